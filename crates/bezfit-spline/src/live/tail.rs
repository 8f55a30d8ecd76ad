//! The segments of a live stroke that may still change.

use bezfit_curve::Bezier;

use crate::chain::{Chain, Span};

use crate::model::Model;

use crate::Result;
use crate::prepare::{Frame, Input};
use crate::samples::{Sample, Samples};
use crate::search::Search;
use crate::segment::{Hold, Join, Kind};
use crate::shape::Shape;
use crate::solve::{Goal, Outside, Rim, Window};
use crate::vector::{Vector, turn};

/// The distance, in tolerances, under which a point repeats the one before it.
pub(super) const REPEAT: f64 = 1e-3;
/// The mean squared error, in tolerances, over which following the pen gives way to a new fit.
const STRAINED: f64 = 0.3;
/// The turn (about 35°) between the curve and the pen's step from which the pen may have passed a
/// corner.
const SWERVE: f64 = 0.6;

/// The node at which the settled segments end.
#[derive(Debug, Clone, Copy)]
pub(super) struct Lead {
    /// In the caller's units.
    pub place: Vector<2>,
    outside: Outside<2>,
}

#[derive(Debug, Clone)]
pub(super) struct Tail {
    frame: Frame<2>,
    /// After a lead, the first is the last settled point, and no segment answers for it.
    samples: Samples<2>,
    chain: Chain<2>,
    model: Model<2>,
}

impl Tail {
    /// Fits at least two distinct points afresh.
    pub(super) fn fit(mut input: Input<'_, 2>, tolerance: f64, lead: Option<Lead>) -> Self {
        // What holds for the points so far need not hold for the next one.
        input.shape = Shape::FREE;
        let tolerance = tolerance * (1.0 - 2.0 * REPEAT) / input.frame.scale;
        let mut samples = input.samples(tolerance);
        let model = input.model(&samples, tolerance);
        let chain = match lead {
            None => Search::of_run(&samples, model, 1.0).chain,
            Some(lead) => lead.fit_from(&mut samples, &input.frame, model),
        };
        Self {
            frame: input.frame,
            samples,
            chain,
            model,
        }
    }

    /// The tail with its end drawn on to a new point, if that keeps the contract with ease.
    pub(super) fn extended(mut self, point: Vector<2>) -> Option<Self> {
        let last = self.samples.last_mut()?;
        let sample = Sample::end(self.frame.enter(point), last.tolerance);
        let (step, direction) = (sample.place - last.place).polar();
        let ids = self.chain.ids();
        let mut end = self.chain[*ids.last()?];
        let swerves = step > last.tolerance && turn(end.direction(1), direction) > SWERVE;
        // The frame was chosen for the points that there were.
        if swerves || sample.place.norm2() > 64.0 {
            return None;
        }
        last.lead_to(&sample);
        self.samples.push(sample);
        let share = end.length() / (end.length() + step);
        end.points().for_each(|point| self.chain.t[point] *= share);
        self.chain.t.push(1.0);
        end.move_end(1, sample.place);
        end.len += 1;
        self.chain[*ids.last()?] = end;

        let len = ids.len().min(2);
        let first = ids[ids.len() - len];
        let span = Span { first, len };
        let mut window = Window::new(self.model);
        self.chain.open(span, &self.samples, &mut window);
        let mut goal = Goal::least_squares(0.1, 6);
        goal.loss = STRAINED * window.samples.len() as f64;
        if !(window.conform() && window.relax(goal) && window.price().1 == 0 && window.verify()) {
            return None;
        }
        self.chain.commit(span, &window);
        Some(self)
    }

    /// Cuts the only segment, without changing its shape, so that most of it can settle.
    pub(super) fn cut_near_end(&mut self) {
        let mut window = Window::new(self.model);
        let span = self.chain.whole;
        self.chain.open(span, &self.samples, &mut window);
        let near_end = 1 + window.state.segments[0].len * 15 / 16;
        window.cut(0, window.state.t[near_end].clamp(0.5, 0.98));
        window.state.segments[1].kind = Kind::Cubic;
        self.chain.commit(span, &window);
    }

    /// Removes some segments, of which `last` is the last. Returns how they end, and how many
    /// points they took, less the one that stays.
    pub(super) fn drop_first(&mut self, count: usize, last: &Bezier) -> (Lead, usize) {
        let mut segments = Vec::from_iter(self.chain.segments().copied());
        segments[count].hold = Hold::Forced;
        let place = Vector([last.end().x, last.end().y]);
        let outside = Outside::new(&segments[count], &segments[count - 1], 1);
        let settled = &self.samples[..segments[count].first];
        let kept = settled.iter().rposition(|it| !it.is_guide).unwrap_or(0);
        let passed = settled[..kept].iter().filter(|it| !it.is_guide).count();
        self.samples.drain(..kept);
        self.chain.t.drain(..kept);
        segments.drain(..count);
        segments.iter_mut().for_each(|it| it.first -= kept);
        self.chain.replace(&segments);
        self.chain.rims[0] = Rim::Joined(outside);
        (Lead { place, outside }, passed)
    }

    /// The segments in the caller's units, between these ends.
    pub(super) fn curves(&self, ends: [Vector<2>; 2]) -> Result<Vec<Bezier>> {
        let segments = Vec::from_iter(self.chain.segments().copied());
        let mut nodes = vec![ends[0]];
        nodes.extend(segments[1..].iter().map(|it| self.frame.leave(it.p[0])));
        nodes.push(ends[1]);
        self.frame.leave_segments(&segments, &nodes)
    }

    /// The largest distance of a point from the first `count` segments, in the caller's units.
    pub(super) fn error(&self, count: usize) -> f64 {
        let mut worst = 0.0_f64;
        for segment in self.chain.segments().take(count) {
            for point in segment.points().filter(|&it| !self.samples[it].is_guide) {
                let miss = segment.eval(self.chain.t[point]) - self.samples[point].place;
                worst = worst.max(miss.norm());
            }
        }
        worst * self.frame.scale
    }
}

impl Lead {
    /// Fits a chain that starts here, between the first two samples.
    fn fit_from(self, samples: &mut Samples<2>, frame: &Frame<2>, model: Model<2>) -> Chain<2> {
        // The first chord needs the whole room of the contract.
        let guides = samples[1..].iter().take_while(|it| it.is_guide).count();
        samples.drain(1..=guides);
        let next = samples[1];
        samples[0] = Sample::end(samples[0].place, next.tolerance * (1.0 + REPEAT));
        samples[0].lead_to(&next);

        let mut moved = samples.clone();
        moved[0].place = frame.enter(self.place);
        let mut window = Window::new(model);
        let mut chain = window.first_chain(&moved);
        chain.rims[0] = Rim::Joined(self.outside);
        let first = &mut chain[0];
        first.first = 1;
        first.len -= 1;
        first.join = self.outside.join;
        first.hold = Hold::Forced;
        if first.join != Join::Corner {
            first.kind = Kind::Cubic;
            first.aim(0, self.outside.direction);
        }
        Search::new(samples, chain, window).improve(1.0).chain
    }
}
