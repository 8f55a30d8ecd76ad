//! The corners of a stroke's own outline. They swing with the path's direction, so they can move
//! far more than the path does.

use bezfit_curve::kurbo::{self, Point, Vec2};
use bezfit_curve::{Bezier, Path};
#[cfg(feature = "svg-input")]
use bezfit_curve::{Cap, Color, Join, Stroke};

/// How a stroke is drawn: its width, ends and corners.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pen {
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
    /// The stroke of a drawing that is nearest to this pen on some paths. It is round unless that
    /// shows by more than `slack`.
    #[cfg(feature = "svg-input")]
    pub(crate) fn stroke(self, color: Color, paths: &[Path], slack: f64) -> Stroke {
        let round = Stroke::new(color, 2.0 * self.half_width);
        if self.is_drawn_by(round, paths, slack) {
            return round;
        }
        let cap = if self.cap == kurbo::Cap::Butt {
            Cap::Butt
        } else {
            Cap::Round
        };
        let join = if self.join == kurbo::Join::Miter {
            Join::Miter
        } else {
            Join::Round
        };
        round.with_cap(cap).with_join(join)
    }

    /// Whether a stroke of the same width draws some paths as this pen does, within `slack`.
    #[cfg(feature = "svg-input")]
    pub(crate) fn is_drawn_by(self, stroke: Stroke, paths: &[Path], slack: f64) -> bool {
        let other = Self {
            cap: if stroke.cap == Cap::Butt {
                kurbo::Cap::Butt
            } else {
                kurbo::Cap::Round
            },
            join: if stroke.join == Join::Miter {
                kurbo::Join::Miter
            } else {
                kurbo::Join::Round
            },
            miter_limit: Stroke::MITER_LIMIT,
            ..self
        };
        paths
            .iter()
            .all(|path| are_alike([self.corners(path), other.corners(path)], slack))
    }

    /// Whether the stroke of a new path has its corners within `slack` of the old one's.
    pub(crate) fn draws_alike(self, old: &Path, new: &Path, slack: f64) -> bool {
        are_alike([old, new].map(|path| self.corners(path)), slack)
    }

    fn corners(self, path: &Path) -> Vec<Corner> {
        let legs = Vec::from_iter(path.segments().iter().filter_map(Leg::new));
        let (Some(first), Some(last)) = (legs.first(), legs.last()) else {
            let dot = path.segments().first().map(Bezier::start);
            return Vec::from_iter(dot.and_then(|dot| self.cap_corner(dot, Vec2::new(1.0, 0.0))));
        };
        let joins = legs.iter().zip(&legs[1..]);
        let joins = joins.chain(path.is_closed().then_some((last, first)));
        let mut corners = Vec::from_iter(joins.filter_map(|(from, to)| self.join_corner(from, to)));
        if !path.is_closed() {
            corners.extend(self.cap_corner(first.start, -first.leaving));
            corners.extend(self.cap_corner(last.end, last.arriving));
        }
        corners
    }

    /// One corner of a flat end.
    fn cap_corner(self, end: Point, outward: Vec2) -> Option<Corner> {
        let offset = match self.cap {
            kurbo::Cap::Round => return None,
            kurbo::Cap::Butt => outward.turn_90(),
            kurbo::Cap::Square => outward.turn_90() + outward,
        };
        Some(Corner {
            place: end + offset * self.half_width,
            excess: self.half_width,
        })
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

/// Whether each corner that either list shows is within `slack` of one of the other's.
fn are_alike(lists: [Vec<Corner>; 2], slack: f64) -> bool {
    let [old, new] = lists.map(|mut corners| {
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
