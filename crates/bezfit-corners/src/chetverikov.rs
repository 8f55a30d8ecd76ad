//! Chetverikov and Szabó's detector of high-curvature points.
//!
//! Each point is the tip of triangles whose two arms end on the contour, one on either side, and
//! are between `min_arm` and `max_arm` long. It is a candidate if the narrowest opens by at most
//! `max_angle`, and a corner unless a sharper candidate lies within `min_arm` along the contour.
//! Points must be dense enough for some to fall between the two arm lengths.

use bezfit_curve::{Contour, kurbo::Vec2};

use crate::corner::{Side, local_maxima, walk};
use crate::error::check;
use crate::{Corner, Error};

/// The most arms tried on one side, evenly chosen. A pixel outline has about three, so this only
/// stops very dense points from costing the square of their density.
const MAX_ARMS: usize = 16;

/// Settings for [`detect`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The shortest arm, and the least distance between corners along the contour. Default 7.
    pub min_arm: f64,
    /// The longest arm. Default 9.
    pub max_arm: f64,
    /// The widest opening that is a corner, in degrees. Default 150.
    pub max_angle: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            min_arm: 7.0,
            max_arm: 9.0,
            max_angle: 150.0,
        }
    }
}

impl Options {
    /// Sets the shortest and longest arm.
    #[must_use]
    pub fn with_arms(self, min_arm: f64, max_arm: f64) -> Self {
        Self {
            min_arm,
            max_arm,
            ..self
        }
    }

    /// Sets the widest opening that is a corner, in degrees.
    #[must_use]
    pub fn with_max_angle(self, max_angle: f64) -> Self {
        Self { max_angle, ..self }
    }
}

/// Finds the corners of `contour`, in order. A corner's strength is 180° less its opening angle.
///
/// ```
/// use bezfit_corners::{Contour, Point, chetverikov};
///
/// let ell = (-20..=20).map(|step: i32| Point::new(step.min(0).into(), step.max(0).into()));
/// let corners = chetverikov::detect(&Contour::open(ell.collect()), &chetverikov::Options::default())?;
/// assert!((corners[0].strength - 90.0).abs() < 1e-6);
/// # Ok::<(), bezfit_corners::Error>(())
/// ```
///
/// # Errors
/// Fails on a point that is not finite, or an option out of range.
pub fn detect(contour: &Contour, options: &Options) -> Result<Vec<Corner>, Error> {
    check(
        contour,
        &[
            (options.min_arm > 0.0, "min_arm", "positive"),
            (
                (options.min_arm..f64::INFINITY).contains(&options.max_arm),
                "max_arm",
                "finite and at least min_arm",
            ),
            (
                (0.0..=180.0).contains(&options.max_angle),
                "max_angle",
                "from 0 to 180",
            ),
        ],
    )?;
    // Points are ranked by cosine, which rounds alike on every processor; an angle may not.
    let least_cosine = options.max_angle.to_radians().cos();
    let (mut before, mut after) = (Vec::new(), Vec::new());
    let scores: Vec<Option<f64>> = (0..contour.points.len())
        .map(|index| {
            find_arms(contour, index, Side::Before, options, &mut before);
            find_arms(contour, index, Side::After, options, &mut after);
            let cosines = thinned(&before).flat_map(|a| thinned(&after).map(move |b| a.dot(b)));
            cosines
                .reduce(f64::max)
                .filter(|&cosine| cosine >= least_cosine)
        })
        .collect();

    let mut corners = local_maxima(&scores, |index, side| {
        let (mut last, mut travelled) = (contour.points[index], 0.0);
        walk(contour, index, side).take_while(move |&other| {
            travelled += last.distance(contour.points[other]);
            last = contour.points[other];
            travelled <= options.min_arm
        })
    });
    for corner in &mut corners {
        corner.strength = 180.0 - corner.strength.clamp(-1.0, 1.0).acos().to_degrees();
    }
    Ok(corners)
}

/// Fills `arms` with the directions of the admissible arms on one side of a point.
fn find_arms(contour: &Contour, index: usize, side: Side, options: &Options, arms: &mut Vec<Vec2>) {
    arms.clear();
    for other in walk(contour, index, side) {
        let arm = contour.points[other] - contour.points[index];
        let length = arm.length();
        if length > options.max_arm {
            break;
        }
        if length >= options.min_arm {
            arms.push(arm / length);
        }
    }
}

fn thinned(arms: &[Vec2]) -> impl Iterator<Item = Vec2> {
    arms.iter()
        .copied()
        .step_by(arms.len().div_ceil(MAX_ARMS).max(1))
}
