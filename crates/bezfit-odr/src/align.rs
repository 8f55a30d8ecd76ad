//! The best match in order between points and a curve, over the whole curve.

use ndarray::ArrayView2;

use crate::data::{Data, check_dimension, check_points};
use crate::frame::Frame;
use crate::options::MAX_DEGREE;
use crate::project::{PowerCurve, Rules};
use crate::vector::nearest_on_segment;
use crate::{Bezier, Error};

/// Chords of the curve in [`reproject`]. They part from it by about 10⁻⁵ of its size, so branches
/// further apart than that are told apart.
const FINE_CHORDS: usize = 512;

/// A parameter on `curve` for each point, never decreasing, with the least sum of squared
/// distances.
///
/// All points are matched at once, by dynamic programming, so each stays on its own branch of a
/// loop or hairpin even where another branch is nearer. Time and memory are linear in the number
/// of points.
///
/// ```
/// use bezfit_odr::{Bezier, ndarray::array, reproject};
///
/// let line = Bezier::new(array![[0.0, 0.0], [4.0, 0.0]])?;
/// let parameters = reproject(array![[1.0, 0.5], [3.0, -0.5]].view(), &line)?;
/// assert!((parameters[0] - 0.25).abs() < 1e-9 && (parameters[1] - 0.75).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Fails on NaN or infinity, if the dimensions differ, and above degree 24.
pub fn reproject(points: ArrayView2<'_, f64>, curve: &Bezier) -> Result<Vec<f64>, Error> {
    check_dimension(points.ncols(), curve.dimension())?;
    check_points(points)?;
    let degree = curve.degree();
    if degree > MAX_DEGREE {
        return Err(Error::DegreeOutOfRange {
            degree,
            min: 1,
            max: MAX_DEGREE,
        });
    }
    let frame = Frame::new(curve.control_points(), &Vec::from_iter(0..=degree));
    let data = Data {
        dimension: points.ncols(),
        coordinates: frame.inward(points),
        weights: vec![1.0; points.nrows()],
    };
    let curve = PowerCurve::new(&frame.inward(curve.control_points()), data.dimension);
    let rules = Rules {
        pinned: false,
        ordered: true,
    };
    Ok(curve
        .project(&data, &align(&data, &curve, FINE_CHORDS), rules)
        .parameters())
}

/// Rough parameters, from the cheapest assignment in order of points to equal steps of `curve`.
pub(crate) fn align(data: &Data, curve: &PowerCurve, chords: usize) -> Vec<f64> {
    let dimension = data.dimension;
    let vertices = (0..=chords).flat_map(|step| curve.eval(step as f64 / chords as f64));
    let vertices: Vec<f64> = vertices.collect();
    let nearest = |index: usize, chord: usize| {
        let (start, end) = vertices[chord * dimension..].split_at(dimension);
        nearest_on_segment(data.point(index), start, end)
    };
    // The least cost of the points so far, with the latest on or before each chord.
    let mut costs = vec![0.0; chords];
    // One bit for each point and chord: whether that least cost has the point on that chord.
    let mut taken = vec![0_u64; (data.len() * chords).div_ceil(64)];
    let bit = |index: usize, chord: usize| {
        (
            (index * chords + chord) / 64,
            1 << ((index * chords + chord) % 64),
        )
    };
    for (index, weight) in data.weights.iter().enumerate() {
        let mut least = f64::INFINITY;
        for (chord, cost) in costs.iter_mut().enumerate() {
            let here = *cost + weight * nearest(index, chord).1;
            if here < least {
                least = here;
                let (word, mask) = bit(index, chord);
                taken[word] |= mask;
            }
            *cost = least;
        }
    }
    let mut chord = chords - 1;
    let mut parameters = vec![0.0; data.len()];
    for (index, t) in parameters.iter_mut().enumerate().rev() {
        let is_taken = |&chord: &usize| taken[bit(index, chord).0] & bit(index, chord).1 != 0;
        chord = (0..=chord).rev().find(is_taken).unwrap_or(0);
        *t = (chord as f64 + nearest(index, chord).0) / chords as f64;
    }
    parameters
}
