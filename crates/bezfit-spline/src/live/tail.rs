//! The segments of a live stroke that may still change.

use bezfit_curve::Bezier;
use kurbo::Vec2;
use ndarray::ArrayView2;

use crate::attempt::model;
use crate::chain::Chain;
use crate::joining::join_pieces;
use crate::model::Model;
use crate::partition::partition;
use crate::prepare::{Frame, Input};
use crate::samples::{BULGE, Marks, Samples};

use crate::segment::{Hold, Join, Segment, norm, turn};
use crate::solve::{Goal, Rim, Window, ordered_parameters};
use crate::{Error, Options, pipeline, polygon};

/// The distance, in tolerances, under which a point repeats the one before it.
pub(super) const REPEAT: f64 = 1e-3;
/// The mean squared error, in tolerances, over which following the pen gives way to a new fit.
const STRAINED: f64 = 0.3;
/// The turn (about 35°) between the curve and the pen's step from which the pen may have passed a
/// corner.
const SWERVE: f64 = 0.6;

/// The node at which the settled segments end, in the caller's units.
#[derive(Debug, Clone, Copy)]
pub(super) struct Lead {
    place: Vec2,
    direction: Vec2,
    join: Join,
    is_line: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Tail {
    frame: Frame,
    /// After a lead, the first is the last settled point, and no segment answers for it.
    samples: Samples,
    chain: Chain,
    model: Model,
}

impl Tail {
    /// Fits at least two distinct points afresh.
    pub(super) fn fit(
        points: ArrayView2<'_, f64>,
        options: &Options,
        tolerance: f64,
        lead: Option<Lead>,
    ) -> Result<Self, Error> {
        let input = Input::new(points, options)?;
        let tolerance = tolerance * (1.0 - 2.0 * REPEAT) / input.frame.scale;
        let (mut samples, _) = input.samples(tolerance);
        let mut model = model(&input, &samples, tolerance);
        // What holds for the points so far need not hold for the next one.
        model.shape = Default::default();
        let mut window = Window::new(model);
        let chain = match lead {
            None => pipeline::first_chain(&samples, &mut window),
            Some(lead) => {
                samples = without_first_guides(&samples);
                led_chain(&samples, lead, input.frame.enter(lead.place), &mut window)
            }
        };
        let chain = pipeline::improve(&samples, chain, &mut window, 1.0);
        Ok(Self {
            frame: input.frame,
            samples,
            chain,
            model,
        })
    }

    /// The tail with its end drawn on to a new point, if that keeps the contract with ease.
    pub(super) fn extended(mut self, point: Vec2) -> Option<Self> {
        let (point, last) = (self.frame.enter(point), self.samples.len() - 1);
        let (step, tolerance) = (
            point - self.samples.point(last),
            self.samples.tolerance[last],
        );
        // The frame was chosen for the points that there were.
        if point.hypot2() > 64.0 {
            return None;
        }
        self.samples.gap[last] = norm(step);
        self.samples.allowance[last] = tolerance + BULGE * norm(step);
        self.samples
            .push(point, tolerance, 0.0, tolerance, Marks::default());
        let mut segments = Vec::from_iter(self.chain.segments().copied());
        let end = segments.last_mut()?;
        if norm(step) > tolerance && turn(end.end_direction(), step / norm(step)) > SWERVE {
            return None;
        }
        let (mut t, share) = (
            std::mem::take(&mut self.chain.t),
            end.length() / (end.length() + norm(step)),
        );
        t[end.points()].iter_mut().for_each(|t| *t *= share);
        t.push(1.0);
        end.move_end(point);
        end.len += 1;
        let mut chain = Chain::new(&segments, t, false).with_lead(self.chain.lead());
        let (mut window, (span, _)) = (
            Window::new(self.model),
            chain.span(segments.len() - 1, 1, 0),
        );
        chain.open(&span, &self.samples, &mut window);
        let goal = Goal {
            loss: STRAINED * window.samples.len() as f64,
            precision: 0.1,
            steps: 6,
            press: false,
        };
        (window.conform() && window.relax(goal) && window.price().1 == 0 && window.verify()).then(
            || {
                chain.commit(&span, &window);
                Self { chain, ..self }
            },
        )
    }

    /// Cuts the only segment, without changing its shape, so that most of it can settle.
    pub(super) fn cut_near_end(&mut self) {
        let Some(&whole) = self.chain.segments().next() else {
            return;
        };
        let mut t = self.chain.t.clone();
        let ordered = ordered_parameters(&t[whole.points()], &mut Vec::new()).to_vec();
        let cut = ordered[ordered.len() * 15 / 16].clamp(0.5, 0.98);
        let passed = ordered
            .partition_point(|&t| t < cut)
            .clamp(1, ordered.len() - 1);
        for (index, (new, old)) in t[whole.points()].iter_mut().zip(ordered).enumerate() {
            *new = if index < passed {
                old / cut
            } else {
                (old - cut) / (1.0 - cut)
            }
            .clamp(0.0, 1.0);
        }
        let first = Segment {
            p: whole.part(0.0, cut),
            len: passed,
            ..whole
        };
        let mut second = Segment {
            p: whole.part(cut, 1.0),
            first: whole.first + passed,
            len: whole.len - passed,
            ..whole
        };
        (second.p[3], second.line, second.join, second.hold) =
            (whole.p[3], false, Join::Smooth, Hold::Free);
        self.chain = Chain::new(&[first, second], t, false).with_lead(self.chain.lead());
    }

    /// Removes some segments, of which `last` is the last. Returns how they end, and how many
    /// points they took, less the one that stays.
    pub(super) fn drop_first(&mut self, count: usize, last: &Bezier) -> (Lead, usize) {
        let mut segments = Vec::from_iter(self.chain.segments().copied());
        let (before, after) = (segments[count - 1], segments[count]);
        let lead = Lead {
            place: last.end().to_vec2(),
            direction: before.end_direction(),
            join: after.join,
            is_line: before.line,
        };
        let marks = &self.samples.marks[..after.first];
        let kept = marks.iter().rposition(|marks| !marks.guide).unwrap_or(0);
        let passed = marks[..kept].iter().filter(|marks| !marks.guide).count();
        self.samples = self.samples.run(kept, self.samples.len() - 1 - kept);
        segments
            .iter_mut()
            .skip(count)
            .for_each(|segment| segment.first -= kept);
        self.chain = Chain::new(&segments[count..], self.chain.t[kept..].to_vec(), false)
            .with_lead(lead.rim());
        (lead, passed)
    }

    /// The segments in the caller's units, between the lead or the first point, and the last.
    pub(super) fn curves(&self, lead: Option<Lead>, ends: [Vec2; 2]) -> Result<Vec<Bezier>, Error> {
        let inner = self
            .chain
            .segments()
            .skip(1)
            .map(|segment| self.frame.leave(segment.p[0]));
        let start = lead.map_or(ends[0], |lead| lead.place);
        let nodes = Vec::from_iter([start].into_iter().chain(inner).chain([ends[1]]));
        let curves = self.chain.segments().zip(nodes.windows(2));
        curves
            .map(|(segment, ends)| Ok(segment.between([ends[0], ends[1]], self.frame.scale)?))
            .collect()
    }

    /// The largest distance of a point from the first `count` segments, in the caller's units.
    pub(super) fn error(&self, count: usize) -> f64 {
        let (mut worst, mut scratch) = (0.0_f64, Vec::new());
        for segment in self.chain.segments().take(count) {
            let t = ordered_parameters(&self.chain.t[segment.points()], &mut scratch);
            let points = segment
                .points()
                .zip(t)
                .filter(|&(sample, _)| !self.samples.marks[sample].guide);
            points.for_each(|(sample, &t)| {
                worst = worst.max(norm(segment.eval(t) - self.samples.point(sample)))
            });
        }
        worst * self.frame.scale
    }
}

impl Lead {
    fn rim(&self) -> Rim {
        Rim::Joined {
            join: self.join,
            hold: Hold::Forced,
            direction: self.direction,
            line: self.is_line,
        }
    }
}

/// The samples with the whole room of the contract on their first chord, where the lead lies.
fn without_first_guides(samples: &Samples) -> Samples {
    let next = 1 + samples.marks[1..]
        .iter()
        .take_while(|marks| marks.guide)
        .count();
    let (gap, tolerance) = (
        norm(samples.point(next) - samples.point(0)),
        samples.tolerance[0],
    );
    let mut plain = Samples::with_capacity(samples.len(), false);
    let allowance = tolerance * (1.0 + REPEAT) + BULGE * gap;
    plain.push(
        samples.point(0),
        tolerance,
        gap,
        allowance,
        Marks::default(),
    );
    plain.extend_wrapped(samples, next, samples.len() - next);
    plain
}

/// A first chain that starts at a lead, between the first two samples.
fn led_chain(samples: &Samples, lead: Lead, place: Vec2, window: &mut Window) -> Chain {
    let mut moved = samples.clone();
    (moved.x[0], moved.y[0]) = place.into();
    moved.gap[0] = norm(moved.point(1) - place);
    let loose = join_pieces(
        partition(&moved, &polygon::vertices(&moved), window),
        &moved,
    );
    let mut segments = Vec::from_iter(loose.segments().copied());
    let first = &mut segments[0];
    (first.first, first.len, first.join, first.hold) = (1, first.len - 1, lead.join, Hold::Forced);
    if lead.join == Join::Smooth {
        first.line = false;
        first.aim_start(lead.direction);
    }
    Chain::new(&segments, loose.t, false).with_lead(lead.rim())
}
