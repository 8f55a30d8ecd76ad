//! How much of the way in which a drawing is built comes back in its trace.

use std::iter::Sum;

use bezfit_curve::kurbo::{
    BezPath, Line, ParamCurve, ParamCurveNearest, PathEl, PathSeg, Point, Rect, Shape as _, Vec2,
};

use crate::artwork::Artwork;
use crate::outline;

/// The length of the chords by which outlines are compared, in pixels.
const CHORD: f64 = 1.0;
/// How far a traced outline may be from the drawn one, and a traced line from the drawn line.
const OUTLINE_REACH: f64 = 1.5;
const LINE_REACH: f64 = 0.5;
/// The distance within which control points are equal. Coordinates are written to a hundredth.
const SAME: f64 = 0.04;
/// The shares of an outline that are covered if it counts as partly hidden.
const COVERED: std::ops::Range<f64> = 0.1..0.45;
/// The least length of a line, and the least width of an outline, that count.
const SHORTEST_LINE: f64 = 12.0;
const NARROWEST: f64 = 4.0;

/// How many things of one kind were drawn, and how many of them came back.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Share {
    pub(super) kept: usize,
    pub(super) drawn: usize,
}

impl Share {
    fn of(things: impl Iterator<Item = bool>) -> Self {
        let share = |is_kept: bool| Self {
            kept: is_kept.into(),
            drawn: 1,
        };
        things.map(share).sum()
    }
}

impl Sum for Share {
    fn sum<I: Iterator<Item = Self>>(shares: I) -> Self {
        shares.fold(Self::default(), |all, it| Self {
            kept: all.kept + it.kept,
            drawn: all.drawn + it.drawn,
        })
    }
}

/// The names of the shares that [`compare`] gives.
pub(super) const NAMES: [&str; 4] = ["Whole", "Lines", "Twins", "Mirrors"];

struct Ring {
    path: BezPath,
    bounds: Rect,
    chords: Vec<Line>,
    /// The control points, from the centre of the bounds.
    controls: Vec<Vec2>,
    /// The share of it that lies beneath later shapes.
    covered: f64,
}

impl Ring {
    fn new(path: BezPath, above: &[BezPath]) -> Self {
        let bounds = path.bounding_box();
        let chords = Vec::from_iter(outline::chords(&path, CHORD));
        // A later shape that only abuts it covers one side of its edge.
        let is_covered = |chord: &&Line| {
            let side = (chord.p1 - chord.p0).normalize().turn_90() * LINE_REACH;
            let places = [chord.p0 + side, chord.p0 - side];
            above
                .iter()
                .any(|it| places.iter().all(|&place| it.winding(place) % 2 != 0))
        };
        let controls = outline::segments(&path).flat_map(|segment| match segment {
            PathSeg::Line(line) => vec![line.p0],
            PathSeg::Quad(quad) => vec![quad.p0, quad.p1],
            PathSeg::Cubic(cubic) => vec![cubic.p0, cubic.p1, cubic.p2],
        });
        Self {
            controls: controls.map(|point| point - bounds.center()).collect(),
            covered: chords.iter().filter(is_covered).count() as f64 / chords.len() as f64,
            path,
            bounds,
            chords,
        }
    }

    /// The one of some rings that is this one all the way round.
    fn find_in<'a>(&self, others: &'a [Self]) -> Option<&'a Self> {
        let mut near = others
            .iter()
            .filter(|it| it.bounds.center().distance(self.bounds.center()) <= 2.0 * OUTLINE_REACH);
        near.find(|it| outline::between(&it.chords, &self.chords).max <= OUTLINE_REACH)
    }

    /// Whether its control points are those of another, with each axis scaled by a sign.
    fn equals(&self, other: &Self, [x, y]: [f64; 2]) -> bool {
        let has = |point: Vec2| {
            other
                .controls
                .iter()
                .any(|&it| (it - point).hypot() <= SAME)
        };
        self.controls.len() == other.controls.len()
            && self
                .controls
                .iter()
                .all(|it| has(Vec2::new(x * it.x, y * it.y)))
    }

    fn lines(&self) -> impl Iterator<Item = Line> {
        self.path.segments().filter_map(|segment| match segment {
            PathSeg::Line(line) => Some(line),
            _ => None,
        })
    }
}

/// The filled subpaths, from the top down.
fn rings(artwork: &Artwork) -> Vec<Ring> {
    let mut above = Vec::new();
    let mut rings = Vec::new();
    for shape in artwork.shapes().into_iter().filter(|it| it.fill.is_some()) {
        let goes_on = |_: &PathEl, next: &PathEl| !matches!(next, PathEl::MoveTo(_));
        let subpaths = shape.path.elements().chunk_by(goes_on);
        rings.extend(subpaths.map(|it| Ring::new(BezPath::from_vec(it.to_vec()), &above)));
        above.push(shape.path);
    }
    rings.retain(|ring| ring.bounds.size().min_side() >= NARROWEST);
    rings
}

/// Partly covered outlines that are whole, straight edges that are one line, repeated outlines that
/// are equal, and symmetric ones that are so. The drawing must have the trace's size.
pub(super) fn compare(drawing: &Artwork, trace: &Artwork) -> [Share; 4] {
    let [drawn, traced] = [drawing, trace].map(rings);
    let hidden = drawn.iter().filter(|it| COVERED.contains(&it.covered));
    let in_sight = drawn.iter().filter(|it| it.covered == 0.0);
    let pairs = Vec::from_iter(in_sight.clone().map(|it| (it, it.find_in(&traced))));

    let is_one_line = |line: Line| {
        let places: [Point; 2] = [0.15, 0.85].map(|t| line.eval(t));
        let mut lines = traced.iter().flat_map(Ring::lines);
        lines.any(|it| {
            places
                .iter()
                .all(|&at| it.nearest(at, 0.0).distance_sq.sqrt() <= LINE_REACH)
        })
    };
    let lines = in_sight
        .flat_map(Ring::lines)
        .filter(|it| it.length() >= SHORTEST_LINE);

    let twins = pairs
        .iter()
        .enumerate()
        .filter_map(|(index, &(own, found))| {
            let &(_, first) = pairs[..index]
                .iter()
                .find(|it| own.equals(it.0, [1.0; 2]))?;
            Some(found.zip(first).is_some_and(|(a, b)| a.equals(b, [1.0; 2])))
        });
    let mirrors = pairs.iter().filter_map(|&(own, found)| {
        let flip = [[-1.0, 1.0], [1.0, -1.0]]
            .into_iter()
            .find(|&it| own.equals(own, it))?;
        Some(found.is_some_and(|it| it.equals(it, flip)))
    });
    [
        Share::of(hidden.map(|it| it.find_in(&traced).is_some())),
        Share::of(lines.map(is_one_line)),
        Share::of(twins),
        Share::of(mirrors),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bite_a_broken_line_and_a_moved_corner_are_each_missed() {
        let artwork = |paths: [&str; 3]| {
            let body = String::from_iter(paths.map(|data| format!(r#"<path d="{data}"/>"#)));
            let svg = format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 99 99">{body}</svg>"#
            );
            Artwork::parse(svg.as_bytes()).unwrap()
        };
        let drawing = artwork(["M0 0H40V40H0Z", "M20 20H60V60H20Z", "M50 70h40v40H50Z"]);
        let faulty = artwork([
            "M0 0H40V20H20V40H0Z",
            "M20 20H60V60H20Z",
            "M50 70h20h20.2v40H50Z",
        ]);
        let figures = |trace| compare(&drawing, trace).map(|it| [it.kept, it.drawn]);
        assert_eq!(figures(&drawing), [[1, 1], [8, 8], [1, 1], [2, 2]]);
        assert_eq!(figures(&faulty), [[0, 1], [7, 8], [0, 1], [1, 2]]);
    }
}
