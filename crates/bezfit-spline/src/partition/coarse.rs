//! Fewer points for the first cut: dense points are averaged in small groups.

use crate::samples::{Sample, Samples};
use crate::vector::Vector;

/// The fewest groups along a typical edge of the polygon, which still show how it bends.
const GROUPS_PER_EDGE: f64 = 3.0;

/// Samples that stand for a denser open path. The polygon's vertices are among them.
#[derive(Debug)]
pub(super) struct Coarse<const N: usize> {
    pub samples: Samples<N>,
    pub vertices: Vec<usize>,
    /// The number of points that each sample stands for.
    pub group: usize,
}

impl<const N: usize> Coarse<N> {
    /// `None` if the points are too sparse to gain from it.
    pub(super) fn new(dense: &Samples<N>, vertices: &[usize]) -> Option<Self> {
        let edges = vertices.windows(2).map(|edge| (edge[1] - edge[0]) as f64);
        let group = (bezfit_curve::median(edges) / GROUPS_PER_EDGE) as usize;
        if group < 2 {
            return None;
        }
        let mut samples = Samples::default();
        let mut kept = Vec::with_capacity(vertices.len());
        for edge in vertices.windows(2) {
            kept.push(samples.len());
            samples.push(dense[edge[0]]);
            let inner = &dense[edge[0] + 1..edge[1]];
            let groups = ((inner.len() + 1) / group).saturating_sub(1);
            let groups = groups.max(inner.len().min(1));
            let start = |index: usize| index * inner.len() / groups;
            samples.extend((0..groups).map(|index| mean(&inner[start(index)..start(index + 1)])));
        }
        kept.push(samples.len());
        samples.push(dense[vertices[vertices.len() - 1]].as_end());
        for index in 1..samples.len() {
            let next = samples[index];
            samples[index - 1].lead_to(&next);
        }
        Some(Self {
            samples,
            vertices: kept,
            group,
        })
    }
}

fn mean<const N: usize>(members: &[Sample<N>]) -> Sample<N> {
    let mut sum = Vector::ZERO;
    let mut weights = 0.0;
    for member in members {
        let weight = member.tolerance.powi(-2);
        sum += member.place * weight;
        weights += weight;
    }
    let mut mean = members[0];
    mean.place = sum * (1.0 / weights);
    mean.tolerance = (members.len() as f64 / weights).sqrt();
    mean
}
