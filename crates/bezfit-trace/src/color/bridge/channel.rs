//! Waypoints beside a hidden border, half way across what hides it.

use bezfit_regions::Side;
use kurbo::{CubicBez, Line, ParamCurve, Point, Vec2};

use crate::color::cover::Cover;
use crate::color::marks::{self, Mark};
use crate::cubics::{polygon_length, project};

/// The least distance of a waypoint from its border, in pixels.
const LEAST_OFFSET: f64 = 0.2;
/// How much that distance may change from one waypoint to the next.
const RAMP: f64 = 0.7;
/// The furthest that a curve may be from the waypoints and need no other test, in pixels.
const WIDEST_ROOM: f64 = 0.8;
/// The longest step between waypoints that needs no test, in pixels.
const LONGEST_STEP: f64 = 2.0;
/// The most waypoints that a cubic is fitted to.
const SAMPLES: usize = 24;
/// How often those are projected on the cubic, and it is fitted again.
const ROUNDS: usize = 4;

#[derive(Debug)]
pub(super) struct Channel {
    /// Never empty. A ring repeats its first at the end.
    pub places: Vec<Point>,
    /// How far a curve may be from each.
    pub room: Vec<f64>,
    /// The tips of the strands that it runs between, unless it is a ring.
    pub ends: Option<[Point; 2]>,
}

impl Channel {
    /// The waypoints along some sides: between two `ends`, or round a ring. None is further than
    /// `depth` from its border.
    pub(super) fn new(
        cover: &Cover<'_>,
        layer: usize,
        sides: &[Side],
        ends: Option<[Point; 2]>,
        depth: f64,
    ) -> Self {
        let mut marks: Vec<Mark> = sides.iter().flat_map(|&side| cover.marks(side)).collect();
        for (index, beyond) in marks::tips(&marks, ends.is_none()) {
            if cover.hides_pixel(marks[index].place + beyond, layer) {
                marks[index] = Mark {
                    place: marks[index].place + beyond,
                    left: beyond.normalize(),
                    ..marks[index]
                };
            }
        }
        let mut offsets: Vec<f64> = marks
            .iter()
            .map(|&mark| offset(cover, layer, mark, depth))
            .collect();
        narrow_at_pinches(cover, layer, &marks, &mut offsets, ends.is_none());
        let ramp = |limit: f64, offset: &mut f64| {
            *offset = offset.min(limit + RAMP);
            *offset
        };
        let at_end = if ends.is_some() { 0.0 } else { f64::MAX };
        offsets.iter_mut().fold(at_end, ramp);
        offsets.iter_mut().rev().fold(at_end, ramp);
        let mut waypoints: Vec<(Point, f64)> =
            ends.iter().map(|ends| (ends[0], WIDEST_ROOM)).collect();
        for (mark, offset) in marks.iter().zip(offsets) {
            let is_clear = |&offset: &f64| {
                offset < 1.0
                    || cover.hides_place(
                        mark.place + mark.left * offset,
                        layer,
                        0.6 * offset.min(1.5),
                    )
            };
            let offset = (0..8)
                .map(|halvings| offset / f64::from(1 << halvings))
                .find(is_clear)
                .unwrap_or(LEAST_OFFSET);
            waypoints.push((
                mark.place + mark.left * offset,
                (0.1 + 0.6 * offset).min(WIDEST_ROOM),
            ));
        }
        let last = ends
            .map(|ends| (ends[1], WIDEST_ROOM))
            .or(waypoints.first().copied());
        waypoints.push(last.unwrap_or_default());
        let (places, room) = waypoints.into_iter().unzip();
        Self { places, room, ends }
    }

    /// Whether a line keeps to the waypoints from one to another.
    pub(super) fn runs_along(&self, line: Line, from: usize, to: usize) -> bool {
        let chord = line.p1 - line.p0;
        (from..=to).all(|index| {
            let place = self.places[index];
            let t = ((place - line.p0).dot(chord) / chord.hypot2().max(1e-12)).clamp(0.0, 1.0);
            line.eval(t).distance_squared(place) <= self.room[index].powi(2)
        })
    }

    /// The least-squares cubic from one waypoint to another, and whether it keeps to them.
    pub(super) fn cubic(&self, from: usize, to: usize) -> Option<(CubicBez, bool)> {
        let places = &self.places[from..=to];
        let mut lengths = vec![0.0];
        for pair in places.windows(2) {
            lengths.push(lengths[lengths.len() - 1] + pair[0].distance_squared(pair[1]).sqrt());
        }
        let total = lengths[lengths.len() - 1];
        let all = || {
            places
                .iter()
                .zip(&lengths)
                .map(|(&place, length)| (place, length / total))
        };
        let mut samples: Vec<(Point, f64)> = all().step_by(1 + places.len() / SAMPLES).collect();
        let ends = [places[0], places[places.len() - 1]];
        let mut cubic = least_squares(ends, &samples)?;
        for _ in 0..ROUNDS {
            samples
                .iter_mut()
                .for_each(|(place, t)| *t = project(&cubic, *place, *t));
            cubic = least_squares(ends, &samples)?;
        }
        let hull = polygon_length(&cubic);
        let within = all().zip(&self.room[from..]).all(|((place, t), room)| {
            let t = project(&cubic, place, project(&cubic, place, t));
            cubic.eval(t).distance_squared(place) <= room * room
        });
        (hull <= 3.0 * total).then_some((cubic, within && hull <= 1.6 * total))
    }
}

/// Round a corner, one waypoint is far from the next, and something that shows may lie between.
fn narrow_at_pinches(
    cover: &Cover<'_>,
    layer: usize,
    marks: &[Mark],
    offsets: &mut [f64],
    closed: bool,
) {
    for from in 0..marks.len().saturating_sub(usize::from(!closed)) {
        let pair = [from, (from + 1) % marks.len()];
        loop {
            let [start, end] = pair.map(|at| marks[at].place + marks[at].left * offsets[at]);
            let steps = start.distance(end).ceil();
            let shows =
                |step: usize| !cover.hides_pixel(start.lerp(end, step as f64 / steps), layer);
            let widest = offsets[pair[0]].max(offsets[pair[1]]);
            if widest < 1.0 || steps <= LONGEST_STEP || !(1..steps as usize).any(shows) {
                break;
            }
            pair.into_iter()
                .for_each(|at| offsets[at] = offsets[at].min(0.6 * widest));
        }
    }
}

/// Half the thickness of what hides the left of a mark, up to a depth.
fn offset(cover: &Cover<'_>, layer: usize, mark: Mark, depth: f64) -> f64 {
    let steps = (0..=2 * depth as usize)
        .map(|step| mark.place + mark.left * (mark.play + step as f64 + 0.7));
    let thickness = steps
        .take_while(|&place| cover.hides_pixel(place, layer))
        .count() as f64;
    mark.play + (0.5 * thickness - 0.2).clamp(LEAST_OFFSET, depth)
}

/// The cubic between two ends that comes nearest to places at given parameters.
fn least_squares([start, end]: [Point; 2], samples: &[(Point, f64)]) -> Option<CubicBez> {
    let (mut aa, mut ab, mut bb, mut pull_a, mut pull_b) = (0.0, 0.0, 0.0, Vec2::ZERO, Vec2::ZERO);
    for &(place, t) in samples {
        let (a, b) = (3.0 * t * (1.0 - t) * (1.0 - t), 3.0 * t * t * (1.0 - t));
        let miss = place - start - (end - start) * t.powi(3);
        (aa, ab, bb) = (aa + a * a, ab + a * b, bb + b * b);
        (pull_a, pull_b) = (pull_a + miss * a, pull_b + miss * b);
    }
    let determinant: f64 = aa * bb - ab * ab;
    (determinant > 1e-4).then(|| {
        let handles = [pull_a * bb - pull_b * ab, pull_b * aa - pull_a * ab]
            .map(|pull| start + pull / determinant);
        CubicBez::new(start, handles[0], handles[1], end)
    })
}
