//! A whole ring as one circle or one ellipse.

use std::f64::consts::TAU;

use bezfit_curve::{Conic, Point};

use super::arcs::ARC_BIAS;
use super::trial::{FULL_LOSS, Search};
use crate::chain::Chain;
use crate::segment::{Hold, Join, Kind, Segment};
use crate::solve::Goal;
use crate::vector::Vector;

/// The share of the variance by which a circle and an ellipse may fit worse than more pliant curves.
const BIASES: [f64; 2] = [0.3, 0.1];
/// The points that are enough to tell that a ring is no conic.
const PROBES: usize = 24;
/// The most segments that a circle or an ellipse is cut into, at a fine tolerance.
const MOST_SEGMENTS: usize = 64;
/// How far three cubics are from a circle, as a share of its radius.
const THIRDS_ERROR: f64 = 1.55e-3;

#[derive(Debug, Clone, Copy)]
struct Ellipse<const N: usize> {
    center: Vector<N>,
    half_axes: [Vector<N>; 2],
}

impl<const N: usize> Search<'_, N> {
    /// Replaces a ring by a circle or an ellipse, if its points are one.
    pub(super) fn replace_ring(&mut self) -> bool {
        let (segments, model) = (self.chain.segments(), self.window.model);
        let is_free = segments.clone().all(|it| it.hold == Hold::Free);
        let is_curved = segments.clone().any(|it| !it.is_line());
        if !(self.chain.closed && is_free && is_curved) || self.chain.len() > MOST_SEGMENTS {
            return false;
        }
        let points = self.samples.len() as f64;
        let prices = segments.map(|it| it.kind.price() + model.fidelity * it.loss);
        let mut to_beat = prices.sum();
        if self.takes_any() {
            to_beat = Kind::Arc.price() + model.fidelity * FULL_LOSS * points;
        }
        let real = self.samples.iter().filter(|sample| !sample.is_guide);
        let places = Vec::from_iter(real.map(|it| Point::new(it.place[0], it.place[1])));
        let probes = Vec::from_iter(places.iter().step_by(1 + places.len() / PROBES).copied());
        let reach = 3.0 * model.tolerance;
        let is_near = |conic: &Conic| probes.iter().all(|&it| conic.offset(it).abs() <= reach);
        let conics = Conic::fits(&probes, reach).take(if model.only_arcs { 1 } else { 3 });
        let mut best = None;
        for conic in conics.filter(|it| is_near(it) && it.parameters() + 2 <= places.len()) {
            let is_ellipse = conic.parameters() > 3;
            let ellipse = conic.refitted(&places, reach).and_then(Ellipse::new);
            let Some(mut ring) = ellipse.and_then(|it| it.sectors(self, is_ellipse)) else {
                continue;
            };
            ring.open(ring.whole, self.samples, &mut self.window);
            self.window.relax(Goal::least_squares(0.0, 0));
            let bias = model.bias * BIASES[usize::from(is_ellipse)] / ARC_BIAS;
            let loss = self.window.state.loss - bias * points;
            let price = conic.parameters() as f64 + model.fidelity * loss;
            if price <= to_beat && self.window.unusable() == 0 && self.window.verify() {
                ring.commit(ring.whole, &self.window);
                to_beat = price;
                best = Some(ring);
            }
        }
        best.map(|ring| self.chain = ring).is_some()
    }
}

impl<const N: usize> Ellipse<N> {
    fn new(conic: Conic) -> Option<Self> {
        let (center, radii, rotation) = conic.axes()?;
        let axis = Vector::xy(rotation.cos(), rotation.sin());
        let center = Vector::xy(center.x, center.y);
        let half_axes = [axis * radii.x, axis.turn_90() * radii.y];
        Some(Self { center, half_axes })
    }

    /// A place in the coordinates in which the ellipse is the unit circle.
    fn local(&self, place: Vector<N>) -> Vector<2> {
        let along = |axis: Vector<N>| (place - self.center).dot(axis) / axis.norm2();
        Vector(self.half_axes.map(along))
    }

    /// The ring of equal parts, in the direction of the samples.
    fn sectors(mut self, search: &Search<'_, N>, is_oval: bool) -> Option<Chain<N>> {
        let (samples, model) = (search.samples, &search.window.model);
        let kind = if is_oval { Kind::Cubic } else { Kind::Arc };
        let is_small = THIRDS_ERROR * self.half_axes[0].norm() <= model.arc_accuracy;
        let count = 4 - usize::from(is_small && !is_oval && !model.only_arcs);
        let total = samples.len();
        let offset = |sample: usize| samples.around(sample).place - self.center;
        let area: f64 = (0..total).map(|it| offset(it).cross(offset(it + 1))).sum();
        // The samples then run anticlockwise in local coordinates.
        self.half_axes[1] = self.half_axes[1] * area.signum();
        let local = |sample: usize| self.local(samples.around(sample).place);
        let sweep = TAU / count as f64;
        let spoke = |index: usize| {
            let (sin, cos) = ((index % count) as f64 * sweep).sin_cos();
            Vector([cos, sin].map(|part| if count == 4 { part.round() } else { part }))
        };
        let crosses_axis =
            |&it: &usize| local(it - 1)[1] < 0.0 && local(it)[1] >= 0.0 && local(it)[0] > 0.0;
        let origin = (1..=total).find(crosses_axis)?;
        let handle = 4.0 / 3.0 * (0.25 * sweep).tan();
        let (mut segments, mut t, mut next) = (Vec::new(), vec![0.0; total], origin);
        for index in 0..count {
            let (from, to, first) = (spoke(index), spoke(index + 1), next);
            while next < origin + total && (index + 1 == count || local(next).cross(to) > 0.0) {
                let angle = from.cross(local(next)).atan2(from.dot(local(next)));
                t[next % total] = (angle / sweep).clamp(0.0, 1.0);
                next += 1;
            }
            let tips = [from + from.turn_90() * handle, to - to.turn_90() * handle];
            let [u, v] = self.half_axes;
            segments.push(Segment {
                p: [from, tips[0], tips[1], to].map(|it| self.center + u * it[0] + v * it[1]),
                join: Join::Smooth,
                first: first % total,
                ..Segment::new(kind, [self.center; 2], first..next)
            });
        }
        Some(Chain::new(&segments, t, true))
    }
}
