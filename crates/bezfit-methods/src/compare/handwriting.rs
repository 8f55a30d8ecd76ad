//! Compares whole characters, of any number of strokes.

use std::sync::OnceLock;

use bezfit_curve::Progress;
use ndarray::{Array2, ArrayView2, Axis, Slice, concatenate};
use rayon::prelude::*;

use super::{Comparison, Signature, ring};
use crate::Error;

/// The most strokes that are tried in every order and direction: five have 3,840 of them.
const MOST_REARRANGED: usize = 5;

/// A character of one stroke or more. As a template it keeps the signatures of its strokes in every
/// order, so that comparing many queries with it is quick.
///
/// ```
/// use bezfit_methods::{Progress, compare::Handwriting, ndarray::array};
///
/// let stem = array![[0.0, 2.0], [0.0, 0.0]];
/// let bar = array![[-1.0, 2.0], [1.0, 2.0]];
/// let query = Handwriting::new(vec![stem.clone(), bar.clone()])?;
/// let template = Handwriting::new(vec![bar, stem])?;
/// let comparison = query.compare(&template, 30_f64.to_radians(), &Progress::default())?;
/// assert!(comparison.distance < 1e-6);
/// # Ok::<(), bezfit_methods::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Handwriting {
    strokes: Vec<Array2<f64>>,
    signature: Signature,
    rearranged: OnceLock<Vec<Signature>>,
}

impl Handwriting {
    /// Takes strokes in the order in which they were drawn, each with a point in each row. The
    /// pen's travel between them counts as part of the shape.
    ///
    /// # Errors
    /// As [`Signature::new`], for all the points together.
    pub fn new(strokes: Vec<Array2<f64>>) -> Result<Self, Error> {
        if let Some(stroke) = strokes.iter().find(|stroke| stroke.ncols() != 2) {
            return Err(Error::NotPlanar(stroke.ncols()));
        }
        let views = Vec::from_iter(strokes.iter().map(|stroke| stroke.view()));
        Ok(Self {
            signature: joined(&views)?,
            strokes,
            rearranged: OnceLock::new(),
        })
    }

    /// The number of strokes.
    pub fn stroke_count(&self) -> usize {
        self.strokes.len()
    }

    /// Whether it has few enough strokes, five at most, to be tried in every order and direction.
    pub fn can_be_rearranged(&self) -> bool {
        self.strokes.len() <= MOST_REARRANGED
    }

    /// The closest match with a turn of at most `max_rotation` radians; π allows any.
    ///
    /// The template's strokes are tried in every order and direction, and two rings from every start.
    ///
    /// # Errors
    /// Fails when cancelled.
    pub fn compare(
        &self,
        template: &Self,
        max_rotation: f64,
        progress: &Progress,
    ) -> Result<Comparison, Error> {
        let compare = |other: &Signature| self.signature.compare_within(other, max_rotation);
        let as_rings = match (self.strokes.as_slice(), template.strokes.as_slice()) {
            ([first], [second]) => ring::compare(first.view(), second.view(), max_rotation),
            _ => None,
        };
        let others = template.rearranged(progress)?.iter().map(compare);
        progress.finish()?;
        let closer = |best: Comparison, other: Comparison| {
            if other.distance < best.distance {
                other
            } else {
                best
            }
        };
        let as_drawn = compare(&template.signature);
        Ok(others.chain(as_rings).fold(as_drawn, closer))
    }

    fn rearranged(&self, progress: &Progress) -> Result<&[Signature], Error> {
        if self.strokes.len() == 1 || !self.can_be_rearranged() {
            return Ok(&[]);
        }
        if let Some(known) = self.rearranged.get() {
            return Ok(known);
        }
        // Computed outside the lock, as a thread that waits for rayon may take up another comparison.
        let arrangements = arrangements(&self.strokes);
        let sign = |strokes: &Vec<_>| {
            progress.advance(1.0 / arrangements.len() as f64)?;
            joined(strokes)
        };
        let signatures: Result<Vec<_>, Error> = arrangements.par_iter().map(sign).collect();
        let signatures = signatures?;
        Ok(self.rearranged.get_or_init(|| signatures))
    }
}

fn joined(strokes: &[ArrayView2<'_, f64>]) -> Result<Signature, Error> {
    let points = concatenate(Axis(0), strokes).unwrap_or_else(|_| Array2::zeros((0, 2)));
    Signature::new(points.view())
}

/// Every order and direction but the first stroke's, which the comparison itself reverses.
fn arrangements(strokes: &[Array2<f64>]) -> Vec<Vec<ArrayView2<'_, f64>>> {
    let mut all = vec![vec![strokes[0].view()]];
    for stroke in &strokes[1..] {
        let backwards = stroke.slice_axis(Axis(0), Slice::new(0, None, -1));
        let mut longer = Vec::new();
        for earlier in &all {
            for place in 0..=earlier.len() {
                for directed in [stroke.view(), backwards] {
                    longer.push([&earlier[..place], &[directed], &earlier[place..]].concat());
                }
            }
        }
        all = longer;
    }
    all
}
