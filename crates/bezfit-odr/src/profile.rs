//! Curvature along a curve, and its inflection points.

use ndarray::Array1;

use crate::data::{check_points, curve};
use crate::frame::Frame;
use crate::{Bezier, Error};

/// The most samples in a profile; far more than any plot can show.
const MAX_SAMPLES: usize = 1_000_000;
/// Steps per degree in the scan for inflections and the sum of lengths. Two inflections within
/// one step cancel.
const STEPS_PER_DEGREE: usize = 256;
/// Acceleration across a curve of unit size that is only rounding error, times its speed.
const STRAIGHT: f64 = 1e-9;
/// Halving one step this often reaches the resolution of an `f64`.
const BISECTIONS: usize = 48;
/// A curve in space inflects only if its bending falls to this share of that on either side.
/// Otherwise it merely twists.
const VANISHED: f64 = 1e-4;

/// The curvature at one place.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct CurvatureSample {
    /// The parameter.
    pub t: f64,
    /// The length of the curve up to here.
    pub arc_length: f64,
    /// As [`Bezier::curvature`]: signed in the plane, and `None` at a cusp.
    pub curvature: Option<f64>,
}

/// How a curve bends.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CurvatureProfile {
    /// The curvature at equal steps of the parameter, from 0 to 1.
    pub samples: Vec<CurvatureSample>,
    /// The parameters, in order, at which the curve changes the side that it bends to.
    pub inflections: Vec<f64>,
}

/// The curvature of a curve at a number of `samples`, and its inflection points.
///
/// ```
/// use bezfit_odr::{Bezier, curvature_profile, ndarray::array};
///
/// let wave = Bezier::new(array![[0.0, 0.0], [1.0, 1.0], [2.0, -1.0], [3.0, 0.0]])?;
/// assert!((curvature_profile(&wave, 11)?.inflections[0] - 0.5).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Fails unless there are from two to a million samples, and above 256 dimensions.
pub fn curvature_profile(bezier: &Bezier, samples: usize) -> Result<CurvatureProfile, Error> {
    if !(2..=MAX_SAMPLES).contains(&samples) {
        return Err(Error::InvalidCount("samples"));
    }
    let control = bezier.control_points();
    check_points(control)?;
    let frame = Frame::new(control, &Vec::from_iter(0..control.nrows()));
    let values = frame.inward(control);
    let unit = curve(ndarray::Array2::from_shape_fn(
        control.dim(),
        |(row, axis)| values[row * control.ncols() + axis],
    ))?;
    let steps = STEPS_PER_DEGREE * bezier.degree();
    let (mut previous, mut length) = (0.0, 0.0);
    let profile = (0..samples).map(|index| {
        let t = index as f64 / (samples - 1) as f64;
        length += arc_length(&unit, previous, t, steps.div_ceil(samples));
        previous = t;
        CurvatureSample {
            t,
            arc_length: frame.length(length),
            curvature: bezier.curvature(t),
        }
    });
    let straight = STRAIGHT.max(frame.rounding() * (bezier.degree() as f64).powi(3));
    Ok(CurvatureProfile {
        samples: profile.collect(),
        inflections: inflections(&unit, steps, straight),
    })
}

/// Two-point Gauss quadrature of the speed over each step.
fn arc_length(curve: &Bezier, from: f64, to: f64, steps: usize) -> f64 {
    let (width, node) = ((to - from) / steps as f64, 0.5 / 3f64.sqrt());
    let places = (0..steps).flat_map(|step| [0.5 - node, 0.5 + node].map(|x| step as f64 + x));
    places
        .map(|x| norm(&curve.derivative(from + x * width, 1)) * width / 2.0)
        .sum()
}

fn inflections(curve: &Bezier, steps: usize, straight: f64) -> Vec<f64> {
    let scan = (0..=steps)
        .map(|step| step as f64 / steps as f64)
        .map(|t| (t, bending(curve, t)));
    let bent: Vec<_> = scan
        .filter(|(_, bending)| norm(bending) > straight)
        .collect();
    let flips = bent
        .windows(2)
        .filter(|pair| pair[0].1.dot(&pair[1].1) < 0.0);
    let roots = flips.filter_map(|pair| {
        let (mut low, mut high) = (pair[0].0, pair[1].0);
        for _ in 0..BISECTIONS {
            let middle = 0.5 * (low + high);
            let same_side = bending(curve, middle).dot(&pair[0].1) > 0.0;
            *(if same_side { &mut low } else { &mut high }) = middle;
        }
        let floor = straight.max(VANISHED * norm(&pair[0].1).max(norm(&pair[1].1)));
        (norm(&bending(curve, high)) <= floor).then_some(high)
    });
    roots.collect()
}

/// The wedge product of velocity and acceleration: in the plane, their cross product.
fn bending(curve: &Bezier, t: f64) -> Array1<f64> {
    let (v, a) = (curve.derivative(t, 1), curve.derivative(t, 2));
    let pairs = (0..v.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    pairs.map(|(i, j)| v[i] * a[j] - v[j] * a[i]).collect()
}

fn norm(vector: &Array1<f64>) -> f64 {
    vector.dot(vector).sqrt()
}
