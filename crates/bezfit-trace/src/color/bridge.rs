//! The hidden part of an outline: the fewest segments that stay well beneath the upper layers.

mod channel;
mod onward;

use std::cmp::min_by_key;

use bezfit_regions::Side;
use kurbo::{CubicBez, Line, ParamCurve, PathSeg, Point};

use super::cover::{Cover, WIDEST_MARGIN};
use super::strand::Tip;
use crate::cubics::polygon_length;
use channel::Channel;
use onward::{continuation, meeting};

/// The step at which a segment is tested, in pixels.
const STEP: f64 = 0.8;
/// The least slope at which a bridge leaves the visible border.
const DIVE: f64 = 0.28;
/// The length at each end that is too near to the junction to test, in pixels.
const UNTESTED: f64 = 1.0;
/// How far beneath the upper shape a straight bridge must stay, in pixels. It is less than a strand's
/// least tuck, so that a shape that abuts another along a line keeps a straight side there.
const LINE_MARGIN: f64 = 0.45;
/// How far from straight two lines may be to become one, in pixels.
pub(super) const STRAIGHT: f64 = 0.08;
/// The longest handles of a cubic that leaves along the strands, in chords.
const HANDLES: [f64; 2] = [0.36, 0.8];
/// How far a bridge goes beneath the upper shape, in pixels, and how far if that saves segments.
/// With a shallow one, a shape is much as it seems when the one above it is moved.
const SHALLOW: f64 = 2.0;
const DEEP: f64 = 8.0;
/// In shading a bridge may go deeper, by a share of its length and up to a limit in pixels. With a
/// fixed depth, the segments beside a seam would grow with the image.
const SHADING_SHARE: f64 = 0.06;
const DEEPEST: f64 = 40.0;
/// The most waypoints from the end at which reaching it with one segment is tried.
const FURTHEST: usize = 1024;

/// What a smooth bridge counts as, in segments.
pub(super) const SMOOTH_COST: f64 = 0.5;

/// What leads from one strand's tail to another's head.
#[derive(Debug, Clone)]
pub(super) enum Bridge {
    /// Both end in lines, which go on to meet at a point; `true` if they are then one line.
    Meet(Point, bool),
    /// One curve that both go on into without a kink.
    Smooth(CubicBez),
    Segments(Vec<PathSeg>),
}

impl Bridge {
    /// How many segments it adds. A smooth one is often absorbed, and is how shapes are drawn.
    pub(super) fn cost(&self) -> f64 {
        match self {
            Self::Meet(_, straight) => -f64::from(*straight),
            Self::Smooth(_) => SMOOTH_COST,
            Self::Segments(segments) => segments.len() as f64,
        }
    }

    /// A polyline along it, with both ends.
    pub(super) fn course(&self, from: Point, to: Point) -> Vec<Point> {
        let mut course = vec![from];
        match self {
            Self::Meet(place, _) => course.extend([*place, to]),
            Self::Smooth(cubic) => course.extend(flattened((*cubic).into())),
            Self::Segments(segments) => course.extend(segments.iter().copied().flat_map(flattened)),
        }
        course
    }
}

/// Builds the bridges of one layer.
#[derive(Clone, Copy)]
pub(super) struct Builder<'a> {
    pub cover: &'a Cover<'a>,
    pub layer: usize,
}

impl Builder<'_> {
    /// The bridge that stands in for hidden sides.
    pub(super) fn replace(self, from: Tip, sides: &[Side], to: Tip) -> Bridge {
        let ends = Some([from.place, to.place]);
        let channel = |depth| Channel::new(self.cover, self.layer, sides, ends, depth);
        let shallow = channel(SHALLOW);
        let mut direct = self.direct(from, to);
        if let Some(bridge) = direct.find(|bridge| self.is_like(bridge, &shallow.places)) {
            return bridge;
        }
        let mut segments = self.follow(&shallow);
        if segments.len() > 1 {
            let map = self.cover.map;
            let is_shaded = sides
                .iter()
                .any(|&it| map.is_shaded(map.regions_beside(it)[0]));
            let share = if is_shaded { SHADING_SHARE } else { 0.0 };
            let depth = (share * shallow.places.len() as f64).clamp(DEEP, DEEPEST);
            segments = min_by_key(segments, self.follow(&channel(depth)), Vec::len);
        }
        Bridge::Segments(segments)
    }

    /// The segments that stand in for a ring that is hidden all the way round.
    pub(super) fn replace_ring(self, ring: &[Side]) -> Vec<PathSeg> {
        self.follow(&Channel::new(self.cover, self.layer, ring, None, DEEP))
    }

    /// The hidden bridges of at most one segment, the cheapest first.
    pub(super) fn direct(self, from: Tip, to: Tip) -> impl Iterator<Item = Bridge> {
        let (start, end) = (from.place, to.place);
        let chord = start.distance(end);
        let cubics = HANDLES.map(|handle| {
            CubicBez::new(
                start,
                start + from.heading * (handle * chord),
                end + to.heading * (handle * chord),
                end,
            )
            .into()
        });
        let singles = [PathSeg::from(Line::new(start, end))]
            .into_iter()
            .chain(cubics);
        let meeting = meeting(from, to).filter(|&(place, _)| {
            [Line::new(start, place), Line::new(place, end)]
                .into_iter()
                .all(|line| self.is_hidden(line.into(), &[start, end], WIDEST_MARGIN))
        });
        let meeting = meeting.map(|(place, straight)| Bridge::Meet(place, straight));
        let singles = singles.filter(move |&segment| {
            let is_line = matches!(segment, PathSeg::Line(_));
            let margin = if is_line { LINE_MARGIN } else { WIDEST_MARGIN };
            self.is_hidden(segment, &[start, end], margin)
        });
        let smooth = continuation(from, to)
            .into_iter()
            .filter(move |&cubic| self.is_hidden(cubic.into(), &[start, end], WIDEST_MARGIN));
        meeting
            .into_iter()
            .chain(smooth.map(Bridge::Smooth))
            .chain(singles.map(|segment| Bridge::Segments(vec![segment])))
    }

    /// Whether taking a bridge in place of a course between the same ends changes nothing that shows.
    fn is_like(self, bridge: &Bridge, course: &[Point]) -> bool {
        let mut polygon = bridge.course(course[0], course[course.len() - 1]);
        polygon.extend(course.iter().rev());
        !self.cover.encloses_visible(&polygon, self.layer, true)
    }

    /// The margin grows from nothing at the `ends` of the bridge.
    fn is_hidden(self, segment: PathSeg, ends: &[Point], widest: f64) -> bool {
        let steps = 2 + (polygon_length(&segment.to_cubic()) / STEP) as usize;
        let is_clear = |step: usize| {
            let place = segment.eval(step as f64 / steps as f64);
            let inward = ends
                .iter()
                .map(|&end| place.distance_squared(end))
                .fold(f64::MAX, f64::min)
                .sqrt()
                - UNTESTED;
            inward < 0.0
                || self.cover.hides_place(
                    place,
                    self.layer,
                    (DIVE * (inward - 0.5 * UNTESTED)).min(widest),
                )
        };
        // A few places spread out refute most candidates.
        (1..8).all(|eighth| is_clear(steps * eighth / 8)) && (0..=steps).all(is_clear)
    }

    /// Goes along a channel, each time as far as one segment can.
    fn follow(self, channel: &Channel) -> Vec<PathSeg> {
        let (mut segments, mut from, last) = (Vec::new(), 0, channel.places.len() - 1);
        while from < last {
            let whole = (last - from <= FURTHEST)
                .then(|| self.span(channel, from, last))
                .flatten();
            let (to, segment) = whole.map_or_else(
                || self.longest_span(channel, from),
                |segment| (last, segment),
            );
            segments.push(segment);
            from = to;
        }
        segments
    }

    /// Doubles the span until it fails, then narrows down on the longest.
    fn longest_span(self, channel: &Channel, from: usize) -> (usize, PathSeg) {
        let mut best = (
            from + 1,
            Line::new(channel.places[from], channel.places[from + 1]).into(),
        );
        let mut failed = channel.places.len();
        while 8 * (failed - best.0 - 1) > best.0 - from {
            let to = (from + 2 * (best.0 - from) + 6).min(best.0.midpoint(failed));
            match self.span(channel, from, to) {
                Some(segment) => best = (to, segment),
                None => failed = to,
            }
        }
        best
    }

    /// One segment from a waypoint to a later one.
    fn span(self, channel: &Channel, from: usize, to: usize) -> Option<PathSeg> {
        let (course, ends) = (
            &channel.places[from..=to],
            [channel.places[from], channel.places[to]],
        );
        let tips = channel.ends.as_ref().map_or(&[][..], |ends| ends);
        // A waypoint in a thin channel has less margin than is usual.
        let widest = channel.room[from].min(channel.room[to]);
        let is_good = |segment: PathSeg| {
            self.is_hidden(segment, tips, widest)
                && self.is_like(&Bridge::Segments(vec![segment]), course)
        };
        let line = Line::new(ends[0], ends[1]);
        if channel.runs_along(line, from, to) || is_good(line.into()) {
            return Some(line.into());
        }
        let (cubic, within) = channel.cubic(from, to)?;
        (within || is_good(cubic.into())).then_some(cubic.into())
    }
}

/// Places along a segment, after its start.
fn flattened(segment: PathSeg) -> impl Iterator<Item = Point> {
    let steps = match segment {
        PathSeg::Line(_) => 1,
        _ => 2 + (polygon_length(&segment.to_cubic()) / 4.0) as usize,
    };
    (1..=steps).map(move |step| segment.eval(step as f64 / steps as f64))
}
