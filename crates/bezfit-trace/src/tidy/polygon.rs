//! The convex polygon, with sharp or round corners, whose sides some visible lines lie on.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI, TAU};

use bezfit_curve::{CircularArc, Primitive};
use kurbo::{Line, ParamCurve, PathSeg, Point, Size, Vec2};

use super::line::Straight;
use super::ring::{Ring, Sample};

/// The least length of a visible side, in reaches.
const SHORTEST: f64 = 6.0;
/// The least and the greatest turn at a corner, in radians.
const TURNS: [f64; 2] = [0.3, 2.8];
/// How near to a corner a sample shows that it is sharp, in pixels.
const TIP: f64 = 2.5;
/// The most sides.
const MOST_SIDES: usize = 8;
/// The most segments in one of a ring's own corners.
const MOST_IN_CORNER: usize = 2;

/// The visible places on one straight side, in order.
struct Side {
    places: Vec<Point>,
    line: Straight,
    /// The ring's segments that lie on it.
    segments: Vec<usize>,
}

/// The polygons that the `seen` samples of a ring lie on, which turn from x towards y: an exact
/// one, and one that keeps the ring's own corners where they show.
pub(super) fn fits(ring: &Ring, seen: &[Sample], reach: f64) -> Vec<Ring> {
    let mut sides = sides(ring, seen, reach);
    sides.sort_by(|a, b| heading(a).total_cmp(&heading(b)));
    let count = sides.len();
    let turn = |index: usize| {
        (heading(&sides[(index + 1) % count]) - heading(&sides[index])).rem_euclid(TAU)
    };
    let is_corner = |index: usize| (TURNS[0]..TURNS[1]).contains(&turn(index));
    if !(3..=MOST_SIDES).contains(&count) || !(0..count).all(is_corner) {
        return Vec::new();
    }
    let lines = squared(&sides, reach);
    let is_rectangle = lines.is_some();
    let lines = lines.unwrap_or_else(|| sides.iter().map(|side| side.line).collect());
    let corners = Vec::from_iter((0..count).map(|it| Corner {
        place: lines[it].meet(lines[(it + 1) % count]),
        directions: [lines[it].direction, lines[(it + 1) % count].direction],
    }));
    let radii = radii(&corners, seen, reach);
    let mut turns = Vec::from_iter(
        corners
            .iter()
            .zip(&radii)
            .map(|(it, &radius)| it.rounded(radius)),
    );
    let exact = if is_rectangle && radii.iter().all(|&radius| radius == radii[0]) {
        rectangle(&corners, radii[0])
    } else {
        joined(&corners, &turns)
    };
    for (index, turn) in turns.iter_mut().enumerate() {
        if let Some(own) = own_turn(ring, seen, [&sides[index], &sides[(index + 1) % count]]) {
            *turn = own;
        }
    }
    exact.into_iter().chain(joined(&corners, &turns)).collect()
}

/// The segments of a ring from one side to the next, if there are some and they all show.
fn own_turn(ring: &Ring, seen: &[Sample], [from, to]: [&Side; 2]) -> Option<Vec<PathSeg>> {
    let count = ring.segments.len();
    let is_seen = |segment: &usize| seen.iter().any(|sample| sample.segment == *segment);
    from.segments.iter().find_map(|start| {
        let after = (1..=MOST_IN_CORNER + 1).map(|step| (start + step) % count);
        let length = after.clone().position(|it| to.segments.contains(&it))?;
        let between = after.take(length);
        let is_turn = length > 0
            && between
                .clone()
                .all(|it| is_seen(&it) && !from.segments.contains(&it));
        is_turn.then(|| between.map(|it| ring.segments[it]).collect())
    })
}

fn heading(side: &Side) -> f64 {
    side.line.direction.atan2()
}

/// The ring's visible lines, with those that lie on one line together.
fn sides(ring: &Ring, seen: &[Sample], reach: f64) -> Vec<Side> {
    let mut sides: Vec<Side> = Vec::new();
    for own in seen.chunk_by(|a, b| a.segment == b.segment) {
        let length: f64 = own.iter().map(|sample| sample.length).sum();
        let PathSeg::Line(segment) = ring.segments[own[0].segment] else {
            continue;
        };
        if length < SHORTEST * reach {
            continue;
        }
        let places = Vec::from_iter(own.iter().map(|sample| sample.place));
        let line = Straight::through(segment.p0, segment.p1);
        let joined = |side: &Side| {
            let places = [&side.places[..], &places].concat();
            let mut both = Straight::fitted(&places);
            both.direction *= both.direction.dot(line.direction).signum();
            let is_one = side.line.direction.dot(line.direction) > 0.0
                && places.iter().all(|&it| both.offset(it).abs() <= reach);
            is_one.then(|| Side {
                places,
                line: both,
                segments: [&side.segments[..], &[own[0].segment]].concat(),
            })
        };
        match sides
            .iter_mut()
            .find_map(|side| Some((joined(side)?, side)))
        {
            Some((both, side)) => *side = both,
            None => sides.push(Side {
                places,
                line,
                segments: vec![own[0].segment],
            }),
        }
    }
    sides
}

/// The sides as those of a rectangle, if they are: a level one, or one that lies as the longest does.
fn squared(sides: &[Side], reach: f64) -> Option<Vec<Straight>> {
    let longest = sides.iter().max_by_key(|side| side.places.len())?;
    let along = |axis: Vec2| {
        let line = |side: &Side| {
            let mut ways = [axis, axis.turn_90(), -axis, -axis.turn_90()].into_iter();
            let direction = ways.find(|way| way.dot(side.line.direction) > FRAC_1_SQRT_2)?;
            let point = Straight::fitted(&side.places).point;
            let line = Straight { point, direction };
            let is_on = |&place: &Point| line.offset(place).abs() <= 0.5 * reach;
            side.places.iter().all(is_on).then_some(line)
        };
        sides.iter().map(line).collect::<Option<Vec<_>>>()
    };
    let lines = along(Vec2::new(1.0, 0.0)).or_else(|| along(longest.line.direction))?;
    (lines.len() == 4).then_some(lines)
}

struct Corner {
    place: Point,
    /// Of the side that arrives, and of the one that leaves.
    directions: [Vec2; 2],
}

impl Corner {
    fn turn(&self) -> f64 {
        let [from, to] = self.directions;
        from.cross(to).atan2(from.dot(to))
    }

    /// The cubics of the arc that rounds it; none if it is sharp.
    fn rounded(&self, radius: f64) -> Vec<PathSeg> {
        if radius == 0.0 {
            return Vec::new();
        }
        let length = radius * (0.5 * self.turn()).tan();
        let [from, to] = self.directions;
        let arc = CircularArc::between(
            self.place - from * length,
            self.place + to * length,
            self.turn(),
        );
        let cubics = arc.to_cubics(1 + usize::from(self.turn() > 0.75 * PI));
        cubics
            .iter()
            .flatten()
            .filter_map(|it| it.to_kurbo())
            .collect()
    }

    /// How far a place is from the nearer of its sides.
    fn depth(&self, place: Point) -> f64 {
        let [first, second] = self.directions.map(|side| side.cross(place - self.place));
        first.min(second)
    }

    /// The radius that some samples near it show, if they show any.
    fn radius(&self, near: &[Point], reach: f64) -> Option<f64> {
        let deepest = near
            .iter()
            .max_by(|a, b| self.depth(**a).total_cmp(&self.depth(**b)))?;
        if self.depth(*deepest) < reach {
            let is_at_tip = |place: &Point| place.distance(self.place) <= TIP + reach;
            return near.iter().any(is_at_tip).then_some(0.0);
        }
        // The circle that touches both sides and passes through the sample.
        let [from, to] = self.directions;
        let offset = *deepest - self.place;
        let secant = (0.5 * self.turn()).cos().recip();
        let inward = secant * offset.dot((to - from).normalize());
        let excess = secant * secant - 1.0;
        let root = (inward * inward - excess * offset.hypot2()).max(0.0).sqrt();
        Some((inward + root) / excess)
    }
}

/// The radius of each corner. One that is hidden has the usual radius of those in sight.
fn radii(corners: &[Corner], seen: &[Sample], reach: f64) -> Vec<f64> {
    let mut near = vec![Vec::new(); corners.len()];
    for sample in seen {
        let distance = |corner: &usize| corners[*corner].place.distance_squared(sample.place);
        let nearest = (0..corners.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        near[nearest.unwrap_or(0)].push(sample.place);
    }
    let own = corners
        .iter()
        .zip(&near)
        .map(|(corner, near)| corner.radius(near, reach));
    let own: Vec<Option<f64>> = own.collect();
    let mut known = Vec::from_iter(own.iter().flatten().copied());
    known.sort_by(f64::total_cmp);
    let usual = known.get(known.len() / 2).copied().unwrap_or(0.0);
    // The middle of a right-angled corner moves by 0.41 of a change in its radius.
    let is_other = |radius: &f64| 0.41 * (radius - usual).abs() > reach;
    own.iter()
        .map(|it| it.filter(is_other).unwrap_or(usual))
        .collect()
}

fn rectangle(corners: &[Corner], radius: f64) -> Option<Ring> {
    let across = corners[1].place - corners[0].place;
    let down = corners[2].place - corners[1].place;
    let quarters = (across.atan2() / FRAC_PI_2).round();
    let mut size = Size::new(across.hypot(), down.hypot());
    if quarters % 2.0 != 0.0 {
        size = Size::new(size.height, size.width);
    }
    let rectangle = Primitive::Rectangle {
        center: corners[0].place.midpoint(corners[2].place),
        size,
        rotation: across.atan2() - quarters * FRAC_PI_2,
        radius,
    };
    Some(Ring::of_path(&rectangle.to_path().ok()?))
}

/// The ring of the turn at each corner and the lines between them, unless two turns overlap.
fn joined(corners: &[Corner], turns: &[Vec<PathSeg>]) -> Option<Ring> {
    let mut segments: Vec<PathSeg> = Vec::new();
    for (index, (corner, turn)) in corners.iter().zip(turns).enumerate() {
        let next = (index + 1) % corners.len();
        let side = Line::new(
            turn.last().map_or(corner.place, PathSeg::end),
            turns[next]
                .first()
                .map_or(corners[next].place, PathSeg::start),
        );
        if (side.p1 - side.p0).dot(corner.directions[1]) <= 0.0 {
            return None;
        }
        segments.extend(turn);
        segments.push(side.into());
    }
    Some(Ring::new(segments))
}
