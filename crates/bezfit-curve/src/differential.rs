//! Derivatives and curvature.

use ndarray::Array1;

use crate::Bezier;
use crate::casteljau::{collapse, magnitude, saturate};

impl Bezier {
    /// The derivative of this `order` with respect to the parameter: 1 for the velocity, 2 for
    /// the acceleration.
    ///
    /// A value too large for an `f64` saturates. NaN counts as 0.
    pub fn derivative(&self, t: f64, order: usize) -> Array1<f64> {
        let t = if t.is_nan() { 0.0 } else { t };
        let control = self.control_points();
        let axes = control.columns().into_iter().map(|column| {
            let mut values = column.to_vec();
            for _ in 0..order.min(values.len()) {
                let degree = values.len() - 1;
                for index in 0..degree {
                    values[index] = saturate(degree as f64 * (values[index + 1] - values[index]));
                }
                values.pop();
            }
            saturate(collapse(&mut values, t))
        });
        axes.collect()
    }

    /// One over the radius of the circle that fits the curve best at `t`, or `None` where the
    /// curve stands still, as at a cusp.
    ///
    /// In the plane it is positive where the curve turns from the x axis towards the y axis. In
    /// more dimensions it has no sign.
    ///
    /// ```
    /// use bezfit_curve::{Bezier, ndarray::array};
    ///
    /// let arch = Bezier::new(array![[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// // At its top it turns clockwise, on a circle of radius ½.
    /// assert_eq!(arch.curvature(0.5), Some(-2.0));
    /// # Ok::<(), bezfit_curve::Error>(())
    /// ```
    pub fn curvature(&self, t: f64) -> Option<f64> {
        let velocity = self.derivative(t, 1);
        let scale = magnitude(&velocity);
        let (velocity, acceleration) = (velocity / scale, self.derivative(t, 2) / scale);
        let speed_squared = velocity.dot(&velocity);
        let sideways = if self.dimension() == 2 {
            (velocity[0] * acceleration[1] - velocity[1] * acceleration[0]) / speed_squared.sqrt()
        } else {
            let normal = &acceleration - &velocity * (velocity.dot(&acceleration) / speed_squared);
            normal.dot(&normal).sqrt()
        };
        Some(sideways / speed_squared / scale).filter(|curvature| curvature.is_finite())
    }
}
