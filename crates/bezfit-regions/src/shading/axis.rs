//! The shape of a gradient: a position, in about pixels, for every place.

use bezfit_curve::kurbo::{Affine, Vec2};
use bezfit_curve::{Point, Ramp};

/// The number of a radial axis's parameters.
pub(super) const PARAMETERS: usize = 6;
/// The most that the focus may be off centre, as a share of the radius. Renderers disagree near 1.
const MOST_OFF_CENTER: f32 = 0.9;
/// The most that one axis of an ellipse may be longer than the other.
const MOST_OBLONG: f32 = 20.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Axis {
    /// The distance along a unit vector.
    Linear([f32; 2]),
    /// A cone over the focus. With u the place from the focus, sheared and stretched, the position
    /// is |u| + tilt · u: the polar equation of an ellipse about one of its foci.
    Radial {
        focus: [f32; 2],
        shear: f32,
        stretch: f32,
        tilt: [f32; 2],
    },
}

impl Axis {
    pub(super) fn circles(focus: [f32; 2]) -> Self {
        Self::Radial {
            focus,
            shear: 0.0,
            stretch: 1.0,
            tilt: [0.0; 2],
        }
    }

    #[inline]
    pub(crate) fn position(&self, [x, y]: [f32; 2]) -> f32 {
        match *self {
            Self::Linear([across, down]) => x * across + y * down,
            Self::Radial {
                focus,
                shear,
                stretch,
                tilt,
            } => {
                let [u, v] = on_cone([x, y], focus, shear, stretch);
                (u * u + v * v).sqrt() + tilt[0] * u + tilt[1] * v
            }
        }
    }

    /// The derivatives of the position by the parameters: the angle of a linear axis; the focus,
    /// shear, stretch and tilt of a radial one.
    #[inline]
    pub(super) fn derivatives(&self, [x, y]: [f32; 2]) -> [f32; PARAMETERS] {
        match *self {
            Self::Linear([across, down]) => [y * across - x * down, 0.0, 0.0, 0.0, 0.0, 0.0],
            Self::Radial {
                focus,
                shear,
                stretch,
                tilt,
            } => {
                let down = y - focus[1];
                let [u, v] = on_cone([x, y], focus, shear, stretch);
                let scale = (u * u + v * v + 1e-6).sqrt().recip();
                let (by_u, by_v) = (u * scale + tilt[0], v * scale + tilt[1]);
                [
                    -by_u,
                    -by_u * shear - by_v * stretch,
                    by_u * down,
                    by_v * down,
                    u,
                    v,
                ]
            }
        }
    }

    /// The axis with its parameters changed, unless no renderer could draw it.
    pub(super) fn moved(&self, step: [f32; PARAMETERS]) -> Option<Self> {
        match *self {
            Self::Linear([across, down]) => {
                let turned = [across - down * step[0], down + across * step[0]];
                let length = turned[0].hypot(turned[1]);
                length
                    .is_finite()
                    .then(|| Self::Linear(turned.map(|part| part / length)))
            }
            Self::Radial {
                focus,
                shear,
                stretch,
                tilt,
            } => {
                let focus = [focus[0] + step[0], focus[1] + step[1]];
                let (shear, stretch) = (shear + step[2], stretch + step[3]);
                let tilt = [tilt[0] + step[4], tilt[1] + step[5]];
                let is_valid = tilt[0].hypot(tilt[1]) <= MOST_OFF_CENTER
                    && 1.0 + shear * shear + stretch * stretch <= MOST_OBLONG * stretch
                    && focus.iter().all(|at| at.abs() < 1e5);
                is_valid.then_some(Self::Radial {
                    focus,
                    shear,
                    stretch,
                    tilt,
                })
            }
        }
    }

    /// The ramp that reaches across some positions, and the positions at its offsets 0 and 1.
    pub(super) fn to_ramp(self, [first, last]: [f32; 2]) -> (Ramp, [f32; 2]) {
        let vector = |[x, y]: [f32; 2]| Vec2::new(x.into(), y.into());
        match self {
            Self::Linear(direction) => {
                let [start, end] = [first, last]
                    .map(|position| (vector(direction) * f64::from(position)).to_point());
                (Ramp::Linear { start, end }, [first, last])
            }
            Self::Radial {
                focus,
                shear,
                stretch,
                tilt,
            } => {
                let (tilt, eccentricity) = (vector(tilt), vector(tilt).length());
                let squeeze = 1.0 - eccentricity * eccentricity;
                let to_cone = Affine::new([1.0, 0.0, shear.into(), stretch.into(), 0.0, 0.0]);
                let ellipse = Affine::translate(vector(focus))
                    * to_cone.inverse()
                    * Affine::scale(last.into())
                    * Affine::translate(-tilt / squeeze)
                    * Affine::rotate(tilt.atan2())
                    * Affine::scale_non_uniform(squeeze.recip(), squeeze.sqrt().recip());
                let focus = Point::new(eccentricity, 0.0);
                (Ramp::Radial { ellipse, focus }, [0.0, last])
            }
        }
    }
}

/// A place from the focus of a radial axis, sheared and stretched.
#[inline]
fn on_cone([x, y]: [f32; 2], focus: [f32; 2], shear: f32, stretch: f32) -> [f32; 2] {
    let down = y - focus[1];
    [x - focus[0] + shear * down, stretch * down]
}

#[cfg(test)]
mod tests {
    use super::*;

    const AXES: [Axis; 2] = [
        Axis::Linear([0.6, -0.8]),
        Axis::Radial {
            focus: [12.0, 7.0],
            shear: 0.3,
            stretch: 1.4,
            tilt: [0.2, -0.5],
        },
    ];
    const PLACES: [[f32; 2]; 3] = [[0.0, 0.0], [30.0, 11.0], [9.0, 25.0]];

    #[test]
    fn derivatives_agree_with_differences() {
        for (axis, place) in AXES
            .into_iter()
            .flat_map(|axis| PLACES.map(|place| (axis, place)))
        {
            for (parameter, derivative) in axis.derivatives(place).into_iter().enumerate() {
                let [before, after] = [-0.01, 0.01].map(|change| {
                    let step =
                        std::array::from_fn(|own| if own == parameter { change } else { 0.0 });
                    axis.moved(step).unwrap().position(place)
                });
                assert!(
                    ((after - before) / 0.02 - derivative).abs() < 0.01,
                    "{axis:?} {parameter}"
                );
            }
        }
    }

    #[test]
    fn a_ramp_has_the_offsets_of_its_axis() {
        for (axis, place) in AXES
            .into_iter()
            .flat_map(|axis| PLACES.map(|place| (axis, place)))
        {
            let (ramp, [start, end]) = axis.to_ramp([3.0, 40.0]);
            let offset = ramp.offset_at(Point::new(place[0].into(), place[1].into())) as f32;
            assert!((start + offset * (end - start) - axis.position(place)).abs() < 1e-3);
        }
    }
}
