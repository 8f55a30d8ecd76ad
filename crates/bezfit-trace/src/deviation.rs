//! The error of a trace: how far the edges, as they were read from the image, lie from the
//! finished curves. It knows nothing of how the curves were made.

use bezfit_curve::Path;
use kurbo::{CubicBez, Line, ParamCurve, ParamCurveNearest, Point, Rect};

use crate::cubics::{bend, cubic, polygon_length, project};

/// How far a piece of a curve may be from its chord, in pixels.
const FLATNESS: f64 = 0.1;
/// The Gauss-Newton steps from a point's foot on a chord to its foot on the curve.
const STEPS: usize = 2;
/// The distance between the places at which a curve is measured, in pixels.
const SPACING: f64 = 0.5;
/// How far an edge may bulge between two of its points, as a share of their distance. The fitter
/// allows the same.
const BULGE: f64 = 0.25;

/// Raises the error of each path to the distance of every point that is nearest to it.
pub(crate) fn measure(paths: &mut [&mut Path], points: impl Iterator<Item = Point>) {
    let tree = Tree::new(paths.iter().map(|path| path.segments().iter().map(cubic)));
    if tree.pieces.is_empty() {
        return;
    }
    let mut errors = Vec::from_iter(paths.iter().map(|path| path.max_error()));
    let mut piece = 0;
    for point in points {
        let Some(nearest) = tree.nearest(point, piece, errors[tree.pieces[piece].path]) else {
            continue;
        };
        piece = nearest.piece;
        let error = &mut errors[tree.pieces[piece].path];
        *error = error.max(nearest.distance);
    }
    for (path, error) in paths.iter_mut().zip(errors) {
        **path = std::mem::take(*path).with_max_error(error);
    }
}

/// How far a path strays from the polygon through the points of its edge, as a corner that stands
/// out does.
pub(crate) fn stray(path: &Path, polygon: Path) -> f64 {
    let tree = Tree::new([polygon.segments().iter().map(cubic)]);
    let places = path.segments().iter().map(cubic).flat_map(places_along);
    tree.strays(places).fold(0.0, f64::max)
}

/// The places at which a curve is measured.
pub(crate) fn places_along(curve: CubicBez) -> impl Iterator<Item = Point> + Clone {
    let count = (polygon_length(&curve) / SPACING) as usize + 1;
    (0..=count).map(move |step| curve.eval(step as f64 / count as f64))
}

/// A nearly straight part of a curve.
struct Piece {
    path: usize,
    curve: CubicBez,
    /// The parameters of its ends.
    span: [f64; 2],
    chord: Line,
}

impl Piece {
    /// The distance of a point from the curve here, or infinity if it is surely over `limit`.
    fn distance(&self, point: Point, limit: f64) -> f64 {
        let on_chord = self.chord.nearest(point, 0.0);
        if on_chord.distance_sq > (limit + FLATNESS).powi(2) {
            return f64::INFINITY;
        }
        let [from, to] = self.span;
        let mut parameter = from + on_chord.t * (to - from);
        let mut least = self.curve.eval(parameter).distance_squared(point);
        for _ in 0..STEPS {
            parameter = project(&self.curve, point, parameter);
            least = least.min(self.curve.eval(parameter).distance_squared(point));
        }
        least.sqrt()
    }
}

struct Nearest {
    piece: usize,
    distance: f64,
}

/// A bounding volume hierarchy over pieces in the order of their paths. Node n has the children
/// 2n and 2n + 1, and the last nodes are the pieces.
pub(crate) struct Tree {
    pieces: Vec<Piece>,
    bounds: Vec<Option<Rect>>,
}

impl Tree {
    const ROOT: usize = 1;

    pub(crate) fn new(paths: impl IntoIterator<Item: IntoIterator<Item = CubicBez>>) -> Self {
        let mut pieces = Vec::new();
        for (path, own) in paths.into_iter().enumerate() {
            for curve in own {
                let count = (bend(&curve) / FLATNESS).sqrt() as usize + 1;
                pieces.extend((0..count).map(|index| {
                    let span = [index, index + 1].map(|end| end as f64 / count as f64);
                    Piece {
                        path,
                        curve,
                        span,
                        chord: Line::new(curve.eval(span[0]), curve.eval(span[1])),
                    }
                }));
            }
        }
        let leaves = pieces.len().next_power_of_two();
        let mut bounds = vec![None; 2 * leaves];
        for (bounds, piece) in bounds[leaves..].iter_mut().zip(&pieces) {
            *bounds = Some(Rect::from_points(piece.chord.p0, piece.chord.p1).inset(FLATNESS));
        }
        for node in (Self::ROOT..leaves).rev() {
            let children = bounds[2 * node..][..2].iter().flatten().copied();
            bounds[node] = children.reduce(|first, second| first.union(second));
        }
        Self { pieces, bounds }
    }

    /// The distance of each place from the curves. Places that follow each other are quickest.
    pub(crate) fn distances(
        &self,
        places: impl IntoIterator<Item = Point>,
    ) -> impl Iterator<Item = f64> {
        let nearest = self.nearest_to_each(places);
        nearest.map(|it| it.map_or(f64::INFINITY, |it| it.distance))
    }

    /// How far each place strays from the polygons through the points of some edges. Between two
    /// points the edge itself may bulge, by a share of their distance.
    pub(crate) fn strays(&self, places: impl Iterator<Item = Point>) -> impl Iterator<Item = f64> {
        let stray = |it: Nearest| it.distance - BULGE * self.pieces[it.piece].chord.length();
        let nearest = self.nearest_to_each(places);
        nearest.map(move |it| it.map_or(f64::INFINITY, stray))
    }

    fn nearest_to_each(
        &self,
        places: impl IntoIterator<Item = Point>,
    ) -> impl Iterator<Item = Option<Nearest>> {
        places.into_iter().scan(0, |piece, place| {
            let nearest = self.nearest(place, *piece, -1.0);
            *piece = nearest.as_ref().map_or(0, |it| it.piece);
            Some(nearest)
        })
    }

    pub(crate) fn distance(&self, place: Point) -> f64 {
        self.distances([place]).sum()
    }

    /// The nearest piece, unless the `likely` one is within `near_enough`. Points follow each
    /// other, so the last one's piece usually is, or else rules most others out.
    fn nearest(&self, point: Point, likely: usize, near_enough: f64) -> Option<Nearest> {
        let mut nearest = Nearest {
            piece: likely,
            distance: self.pieces.get(likely)?.distance(point, f64::INFINITY),
        };
        if nearest.distance <= near_enough {
            return None;
        }
        self.search(Self::ROOT, point, &mut nearest);
        Some(nearest)
    }

    fn search(&self, node: usize, point: Point, nearest: &mut Nearest) {
        let Some(bounds) = self.bounds[node] else {
            return;
        };
        let across = (bounds.x0 - point.x).max(point.x - bounds.x1).max(0.0);
        let down = (bounds.y0 - point.y).max(point.y - bounds.y1).max(0.0);
        if across * across + down * down >= nearest.distance * nearest.distance {
            return;
        }
        match node.checked_sub(self.bounds.len() / 2) {
            None => {
                self.search(2 * node, point, nearest);
                self.search(2 * node + 1, point, nearest);
            }
            Some(piece) if piece == nearest.piece => {}
            Some(piece) => {
                let distance = self.pieces[piece].distance(point, nearest.distance);
                if distance < nearest.distance {
                    *nearest = Nearest { piece, distance };
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use bezfit_curve::Primitive;
    use kurbo::Vec2;

    use super::*;

    fn circle(center: Point, radius: f64) -> Path {
        Primitive::Circle { center, radius }.to_path().unwrap()
    }

    #[test]
    fn a_circle_strays_from_a_square_by_what_is_beyond_the_bulge() {
        let square = crate::cubics::rectangle(Rect::new(9.0, 9.0, 11.0, 11.0)).unwrap();
        let found = stray(&circle(Point::new(10.0, 10.0), 10.0), square);
        assert!((found - (9.0 - 2.0 * BULGE)).abs() < 0.005, "{found}");
    }

    #[test]
    fn each_path_gets_the_distance_of_its_own_furthest_point() {
        let centers = [Point::new(20.0, 20.0), Point::new(60.0, 25.0)];
        let mut paths = [
            circle(centers[0], 10.0),
            circle(centers[1], 2.0),
            circle(Point::new(200.0, 0.0), 5.0).with_max_error(0.25),
        ];
        let wavy = |center: Point, radius: f64, height: f64| {
            (0..720).map(move |step| {
                let angle = f64::from(step).to_radians() / 2.0;
                center + Vec2::from_angle(angle) * (radius + height * (5.0 * angle).sin())
            })
        };
        let points = wavy(centers[0], 10.0, 3.0).chain(wavy(centers[1], 2.0, 0.5));
        measure(&mut paths.each_mut(), points);
        for (path, height) in paths.iter().zip([3.0, 0.5, 0.25]) {
            assert!((path.max_error() - height).abs() < 0.005, "{path}");
        }
    }
}
