//! The distances of one segment's points, and their derivatives. This is all that the solver needs
//! to know of a kind of segment, or of a dimension.

use bezfit_curve::Banded;
use fearless_simd::Level;

use super::layout::Link;
use super::plane;
use crate::model::Rounding;
use crate::samples::Sample;
use crate::segment::{Kind, Segment};
use crate::vector::Vector;

/// The furthest that one Newton step moves a parameter, which keeps a point on its own branch.
pub(super) const LONGEST_SLIDE: f64 = 0.2;
/// The distance along the curve, in tolerances, by which a point may miss its foot.
const UNSEEN_SLIDE: f64 = 0.1;
/// The most Newton steps for one pass.
pub(super) const MOST_PROJECTIONS: usize = 3;
/// Keeps divisions finite where a direction vanishes; far below any squared length that matters.
pub(super) const TINY: f64 = 1e-120;

/// Sums over a segment's points.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sums {
    /// In the plane, for a degree of 1 or 3: the xx, xy and yy parts of the normals' outer
    /// product, times tᵏ(1 − t)^(2·degree − k).
    pub moments: [[f64; 4]; 7],
    /// Likewise the offset along the normal, times tᵏ(1 − t)^(degree − k).
    pub pull: [[f64; 2]; 4],
    /// Squared distances, in tolerances.
    pub loss: f64,
    /// The part of the objective that presses on the largest distances.
    pub excess: f64,
    /// The largest squared distance, in tolerances.
    pub worst: f64,
    /// Whether the segment is pressed against the shape of its points.
    pub is_strained: bool,
    /// One over the squared tolerances.
    pub weight: f64,
}

/// One segment's share of a pass over the points.
pub(super) struct Pass<'a, const N: usize> {
    pub segment: &'a Segment<N>,
    pub length: f64,
    pub samples: &'a [Sample<N>],
    /// The room around its start and its end.
    pub rounding: [Rounding; 2],
    pub pressure: f64,
    pub arc_accuracy: f64,
}

/// One Newton step from `t` towards the foot of a point, given the place and the velocity there.
pub(crate) fn slide_to_foot<const N: usize>(at: [Vector<N>; 2], point: Vector<N>, t: f64) -> f64 {
    let [place, velocity] = at;
    let slide = (point - place).dot(velocity) / (velocity.norm2() + TINY);
    (t + slide.clamp(-LONGEST_SLIDE, LONGEST_SLIDE)).clamp(0.0, 1.0)
}

impl<const N: usize> Pass<'_, N> {
    fn is_vectorized(&self) -> bool {
        N == 2 && self.segment.kind != Kind::Arc
    }

    /// The square of a slide so short that the next one, which is about that square, cannot show.
    pub(super) fn unseen_slide2(&self) -> f64 {
        self.samples[self.segment.first].tolerance * UNSEEN_SLIDE / (self.length + TINY)
    }

    /// A sample's tolerance, with the slack that it has near a rounded corner.
    pub(super) fn tolerance(&self, sample: &Sample<N>) -> f64 {
        let distance2 = |side: usize| (sample.place - self.segment.p[3 * side]).norm2();
        let nearness = |side: usize| 1.0 - distance2(side) * self.rounding[side].fade;
        let slack = |side: usize| self.rounding[side].slack * nearness(side);
        sample.tolerance + slack(0).max(slack(1)).max(0.0)
    }

    /// The part of the tolerance that an arc spends on the cubics that will stand for it.
    pub(super) fn spent(&self) -> f64 {
        let arc = self.segment.circle().and_then(|circle| circle.arc());
        arc.map_or(0.0, |it| it.cubic_error(it.cubic_count(self.arc_accuracy)))
    }

    /// Moves the parameters in `t` to their points' feet, and returns the sums. An arc's distances
    /// need no parameters.
    pub(super) fn measure(&self, level: Level, t: &mut [f64]) -> Sums {
        if self.is_vectorized() {
            return plane::measure(level, self, t);
        }
        let circle = self.segment.circle();
        let motion = self.segment.motion();
        let spent = self.spent();
        let unseen = self.unseen_slide2();
        let mut sums = Sums::default();
        for index in self.segment.points() {
            let point = self.samples[index].place;
            let distance = if let Some(circle) = &circle {
                circle.distance(point).abs()
            } else if self.segment.is_line() {
                let chord = self.segment.chord();
                let along = (point - self.segment.p[0]).dot(chord) / (chord.norm2() + TINY);
                t[index] = along.clamp(0.0, 1.0);
                (self.segment.p[0] + chord * t[index] - point).norm()
            } else {
                for _ in 0..MOST_PROJECTIONS {
                    let before = t[index];
                    t[index] = slide_to_foot(motion(before), point, before);
                    if (t[index] - before).powi(2) <= unseen {
                        break;
                    }
                }
                (motion(t[index])[0] - point).norm()
            };
            let weight = self.tolerance(&self.samples[index]).powi(-2);
            let squared = distance * distance * weight;
            sums.loss += squared;
            sums.excess += 0.25 * self.pressure * squared.powi(4);
            sums.worst = sums.worst.max((distance + spent).powi(2) * weight);
            sums.weight += weight;
        }
        sums
    }

    /// Adds the distances to the normal equations, once they are measured.
    pub(super) fn linearize(&self, sums: &Sums, t: &[f64], links: &[Link<N>], system: &mut Banded) {
        if self.is_vectorized() {
            plane::linearize(sums, self.segment.is_line(), links, system);
        } else if N == 2 {
            self.linearize_arc(links, system);
        } else {
            self.linearize_in_space(t, links, system);
        }
    }

    /// The weights of a squared distance in the second derivative and in the gradient.
    fn weights(&self, sample: &Sample<N>, distance2: f64) -> [f64; 2] {
        let weight = self.tolerance(sample).powi(-2);
        let pressed = self.pressure * (distance2 * weight).powi(3);
        [weight * (1.0 + 7.0 * pressed), weight * (1.0 + pressed)]
    }

    fn linearize_arc(&self, links: &[Link<N>], system: &mut Banded) {
        let Some(circle) = self.segment.circle() else {
            return;
        };
        // Half of the sweep changes by half of the swing of either handle.
        let handles = [0, 1].map(|side| self.segment.handle(side));
        let [first, last] = handles.map(|it| it.turn_90() * (-0.5 / (it.norm2() + TINY)));
        let mut slopes = Vec::from_iter(links.iter().map(|link| (link.unknown, 0.0)));
        for sample in &self.samples[self.segment.points()] {
            let distance = circle.distance(sample.place);
            let ([start, end], by_sweep) = circle.slopes(sample.place);
            let by = [start, first * by_sweep, last * by_sweep, end];
            for (slope, link) in slopes.iter_mut().zip(links) {
                slope.1 = by[link.part].dot(link.by);
            }
            let [stiffness, force] = self.weights(sample, distance * distance);
            system.add_scattered(&slopes, distance * force / stiffness, stiffness);
        }
    }

    /// The second derivative of a distance across the curve is that of the whole offset, less that
    /// of its part along the tangent.
    fn linearize_in_space(&self, t: &[f64], links: &[Link<N>], system: &mut Banded) {
        let motion = self.segment.motion();
        let mut products = [[0.0; 4]; 4];
        let mut pull = [Vector::ZERO; 4];
        let mut slopes = Vec::from_iter(links.iter().map(|link| (link.unknown, 0.0)));
        for index in self.segment.points() {
            let (t, s) = (t[index], 1.0 - t[index]);
            let [place, velocity] = motion(t);
            let mut offset = place - self.samples[index].place;
            let [stiffness, force] = self.weights(&self.samples[index], offset.norm2());
            let [first, last] = [3.0 * s * s * t, 3.0 * s * t * t];
            let basis = match self.segment.kind {
                Kind::Line => [s, 0.0, 0.0, t],
                _ => [s * s * s + first, first, last, last + t * t * t],
            };
            // Beyond an end, the distance runs to that end and not across the curve.
            if t * s > 0.0 {
                for (slope, link) in slopes.iter_mut().zip(links) {
                    slope.1 = basis[link.part] * link.by.dot(velocity);
                }
                system.add_scattered(&slopes, 0.0, -stiffness / (velocity.norm2() + TINY));
                offset = offset.across(velocity.unit());
            }
            for i in 0..4 {
                pull[i] += offset * (force * basis[i]);
                (0..4).for_each(|j| products[i][j] += stiffness * basis[i] * basis[j]);
            }
        }
        for (index, link) in links.iter().enumerate() {
            let product = |it: &Link<N>| products[link.part][it.part] * link.by.dot(it.by);
            system.gradient[link.unknown] += pull[link.part].dot(link.by);
            *system.at(link.unknown, link.unknown) += product(link);
            for other in &links[..index] {
                system.add_pair(link.unknown, other.unknown, product(other));
            }
        }
    }
}
