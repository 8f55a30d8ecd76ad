//! The corners of a stroke's own outline. They swing with the path's direction, so they can move
//! far more than the path does.

use bezfit_curve::kurbo::{self, Point, Vec2};
use bezfit_curve::{Bezier, Path};

/// How a stroke is drawn: its width, ends and corners.
#[derive(Debug, Clone, Copy)]
pub struct Pen {
    pub(crate) half_width: f64,
    pub(crate) cap: kurbo::Cap,
    pub(crate) join: kurbo::Join,
    pub(crate) miter_limit: f64,
}

/// A place where a stroke reaches beyond a round one, or falls short of it.
#[derive(Debug, Clone, Copy)]
struct Corner {
    place: Point,
    /// By how much.
    excess: f64,
}

impl Pen {
    /// Whether round caps and joins would draw a path the same, within `slack`.
    pub fn is_round_on(self, path: &Path, slack: f64) -> bool {
        self.corners(path)
            .iter()
            .all(|corner| corner.excess <= slack)
    }

    /// Whether each corner that either path shows is within `slack` of one of the other's.
    pub fn draws_alike(self, old: &Path, new: &Path, slack: f64) -> bool {
        let [old, new] = [old, new].map(|path| {
            let mut corners = self.corners(path);
            corners.sort_by(|a, b| a.place.x.total_cmp(&b.place.x));
            corners
        });
        let are_among = |these: &[Corner], those: &[Corner]| {
            these.iter().filter(|it| it.excess > slack).all(|corner| {
                let first = those.partition_point(|it| it.place.x < corner.place.x - slack);
                let near = those[first..].iter();
                let mut near = near.take_while(|it| it.place.x <= corner.place.x + slack);
                near.any(|other| other.place.distance(corner.place) <= slack)
            })
        };
        are_among(&old, &new) && are_among(&new, &old)
    }

    fn corners(self, path: &Path) -> Vec<Corner> {
        let legs = Vec::from_iter(path.segments().iter().filter_map(Leg::new));
        let (Some(first), Some(last)) = (legs.first(), legs.last()) else {
            return Vec::new();
        };
        let joins = legs.iter().zip(&legs[1..]);
        let joins = joins.chain(path.is_closed().then_some((last, first)));
        let mut corners = Vec::from_iter(joins.filter_map(|(from, to)| self.join_corner(from, to)));
        if !path.is_closed() && self.cap != kurbo::Cap::Round {
            for (end, direction) in [(first.start, first.leaving), (last.end, last.arriving)] {
                corners.push(Corner {
                    place: end + direction.turn_90() * self.half_width,
                    excess: self.half_width,
                });
            }
        }
        corners
    }

    /// The tip of a miter, or the middle of a bevel.
    fn join_corner(self, from: &Leg, to: &Leg) -> Option<Corner> {
        let outward = (from.arriving - to.leaving).normalize();
        let half_turn_cosine = (from.arriving + to.leaving).hypot() / 2.0;
        let miter = 1.0 / half_turn_cosine;
        let reach = match self.join {
            kurbo::Join::Round => return None,
            kurbo::Join::Miter if miter <= self.miter_limit => miter,
            _ => half_turn_cosine,
        };
        outward.is_finite().then(|| Corner {
            place: to.start + outward * (reach * self.half_width),
            excess: (reach - 1.0).abs() * self.half_width,
        })
    }
}

/// A segment's ends, and its unit tangents there.
struct Leg {
    start: Point,
    end: Point,
    leaving: Vec2,
    arriving: Vec2,
}

impl Leg {
    /// `None` for a segment of no length.
    fn new(segment: &Bezier) -> Option<Self> {
        let (start, end) = (segment.start(), segment.end());
        Some(Self {
            start,
            end,
            leaving: (segment.points().find(|&it| it != start)? - start).normalize(),
            arriving: (end - segment.points().rfind(|&it| it != end)?).normalize(),
        })
    }
}
