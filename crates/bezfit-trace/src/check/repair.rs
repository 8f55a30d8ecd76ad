//! Fits the edges at a drawing's faults again, and keeps what lowers the cost.

use bezfit_curve::Progress;
use bezfit_edges::outline::Edge;
use kurbo::Point;

use super::{Draft, Outlines, Residual, Scene, correct};
use crate::Error;
use crate::evidence::Evidence;

/// The widest spread that a point at a fault starts from, however much of a third colour it shows.
const WIDEST_SPREAD: f64 = 1.5;
/// How far from a fault points are changed, in pixels.
const REACH: f64 = 4.0;

/// The ways in which the curves at a fault are tried again, in order.
const REPAIRS: [Repair; 3] = [
    Repair {
        tightening: 0.6,
        rounding: 1.0,
    },
    Repair {
        tightening: 0.6,
        rounding: 0.3,
    },
    Repair {
        tightening: 0.4,
        rounding: 0.0,
    },
];

#[derive(Debug, Clone, Copy)]
struct Repair {
    /// The share of their tolerance that the points near the fault keep.
    tightening: f64,
    /// The share of the usual licence to rebuild corners that their edges keep.
    rounding: f64,
}

/// A drawing of some edges, and how well it matches.
pub(super) struct Attempt {
    pub draft: Draft,
    pub residual: Residual,
    /// The share of the usual licence to rebuild corners that each edge has.
    rounding: Vec<f64>,
}

impl Attempt {
    pub(super) fn new<const N: usize>(
        outlines: &impl Outlines<N>,
        evidence: &Evidence,
        rounding: Vec<f64>,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let draft = outlines.draw(evidence, &rounding, progress)?;
        Ok(Self {
            residual: Residual::new(outlines.picture(), &Scene::of_draft(&draft)),
            draft,
            rounding,
        })
    }

    /// Tries each repair, and ends with the cheapest drawing found.
    pub(super) fn repair<const N: usize>(
        &mut self,
        outlines: &mut impl Outlines<N>,
        evidence: &Evidence,
        progress: &Progress,
    ) -> Result<(), Error> {
        let mut is_mixed = false;
        for repair in REPAIRS {
            is_mixed |= self.try_repair(repair, outlines, evidence, progress)?;
        }
        if is_mixed {
            self.keep_if_cheaper(Self::new(
                outlines,
                evidence,
                self.rounding.clone(),
                progress,
            )?);
        }
        Ok(())
    }

    fn keep_if_cheaper(&mut self, trial: Self) {
        if trial.residual.cost() < self.residual.cost() {
            *self = trial;
        }
    }

    /// Tries one repair at every fault, and undoes it on the edges that it does not improve.
    /// Returns whether that leaves a mix of old and new edges, which has not been drawn.
    fn try_repair<const N: usize>(
        &mut self,
        repair: Repair,
        outlines: &mut impl Outlines<N>,
        evidence: &Evidence,
        progress: &Progress,
    ) -> Result<bool, Error> {
        let faults = self.residual.faults();
        let is_near = |place: Point| faults.is_near(place, REACH);
        let is_faulty = |&index: &usize| {
            let edge = outlines.edge(index);
            outlines.is_drawn(index)
                && !(evidence.is_exact(edge) || evidence.is_fine(edge))
                && edge.contour.points.iter().any(|&point| is_near(point))
        };
        let faulty = (0..outlines.edge_count()).filter(is_faulty);
        let before: Vec<(usize, Edge)> = faulty
            .map(|index| (index, outlines.edge(index).clone()))
            .collect();
        if before.is_empty() {
            return Ok(false);
        }
        correct::correct(outlines, &self.draft, |foot| is_near(foot.measured));
        let mut rounding = self.rounding.clone();
        for &(index, _) in &before {
            let edge = outlines.edge_mut(index);
            for (spread, &point) in edge.spread.iter_mut().zip(&edge.contour.points) {
                if is_near(point) {
                    *spread = spread.min(WIDEST_SPREAD) * repair.tightening;
                }
            }
            rounding[index] = repair.rounding;
        }
        let mut trial = Self::new(outlines, evidence, rounding, progress)?;
        let (count, mut undone) = (before.len(), 0);
        for (index, edge) in before {
            let cost = |attempt: &Self| attempt.residual.cost_along(&edge.contour.points);
            if cost(&trial) >= cost(self) {
                (*outlines.edge_mut(index), trial.rounding[index]) = (edge, self.rounding[index]);
                undone += 1;
            }
        }
        if undone < count {
            self.rounding.clone_from(&trial.rounding);
            self.keep_if_cheaper(trial);
        }
        Ok((1..count).contains(&undone))
    }
}
