//! One smooth contour round all of a drawing.
//!
//! The painted areas are united as polygons, grown by more than the distance, and shrunk back to it.
//! That closing rounds the inner corners, which a blade cannot turn in, and joins pieces that lie
//! near each other.

mod areas;
mod bridges;

use bezfit_curve::{Contour, Drawing, Path, Point};
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};

use crate::Error;

/// A ring of corners that turns from x towards y.
type Polygon = Vec<[f64; 2]>;

/// The radii of the inner corners that are tried, in distances. The first that leaves one piece
/// is taken.
const INNER_RADII: [f64; 4] = [0.5, 1.0, 2.0, 4.0];
/// Half the width of the narrowest neck that holds a sticker together, in distances.
const NECK: f64 = 0.4;
/// How far the contour may be from its exact place, as a share of the distance.
const TOLERANCE: f64 = 0.01;
/// The share of that which flattening the curves may take.
const FLATTENING: f64 = 0.2;
/// The turn of each side of an arc, in radians. It is then within 0.0003 of its radius.
const ARC_STEP: f64 = 0.05;
/// The distances that make sense, in sizes of the artwork.
const DISTANCES: std::ops::RangeInclusive<f64> = 1e-4..=100.0;

/// One closed path at some distance round all that a drawing paints, for a cutter. It has no corners,
/// no loops and no holes, and is within about 1% of the distance where the artwork is convex.
///
/// Inner corners get a radius of half the distance, or up to four times it if that joins the
/// artwork's pieces. Pieces that lie further apart are joined by bridges, twice the distance wide.
///
/// ```
/// use bezfit_finish::bezfit_curve::{Color, Drawing, Point, Primitive, Shape};
///
/// let disc = Primitive::Circle { center: Point::ZERO, radius: 10.0 }.to_path()?;
/// let drawing = Drawing::new(vec![Shape::new(vec![disc]).with_fill(Color::BLACK)]);
/// let line = bezfit_finish::cut_line(&drawing, 2.0)?;
/// assert!(line.segments().iter().all(|it| (it.start().distance(Point::ZERO) - 12.0).abs() < 0.1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Fails on a drawing with no curves, and on a distance that is not from a 10,000th of the
/// artwork's size to 100 times it.
pub fn cut_line(drawing: &Drawing, distance: f64) -> Result<Path, Error> {
    let bounds = drawing.paths().filter_map(Path::bounding_box);
    let bounds = bounds
        .reduce(|all, it| all.union(it))
        .ok_or(Error::NoArtwork)?;
    let strokes = drawing.shapes.iter().filter_map(|shape| shape.stroke);
    let size = bounds.size().max_side() + strokes.map(|it| it.width).fold(0.0, f64::max);
    if size == 0.0 {
        return Err(Error::NoArtwork);
    }
    if !DISTANCES.contains(&(distance / size)) {
        return Err(Error::InvalidDistance);
    }
    // In these coordinates the distance is 1, whatever the drawing's unit.
    let to_local = kurbo::Affine::scale(distance.recip())
        * kurbo::Affine::translate(-bounds.center().to_vec2());
    let artwork = areas::painted(drawing, to_local, FLATTENING * TOLERANCE)?;
    let mut pieces = Vec::new();
    let mut cores = Vec::new();
    for radius in INNER_RADII {
        pieces = closed(&artwork, radius);
        // Pieces that hang together by a thread are as good as apart.
        cores = offset(&pieces, -NECK);
        if cores.len() <= 1 {
            break;
        }
    }
    if cores.len() > 1 {
        let bridged = bridges::joined(artwork, &cores);
        pieces = closed(&bridged, INNER_RADII[INNER_RADII.len() - 1]);
    }
    let outline = pieces.into_iter().max_by_key(Vec::len);
    let path = fitted(&outline.ok_or(Error::NoArtwork)?)?;
    Ok(path.transformed(to_local.inverse())?)
}

/// The outlines of some polygons, grown or shrunk, and without their holes.
fn offset(polygons: &[Polygon], distance: f64) -> Vec<Polygon> {
    let style = OutlineStyle::new(distance).line_join(LineJoin::Round(ARC_STEP));
    outer_rings(polygons.outline(&style))
}

fn outer_rings(shapes: Vec<Vec<Polygon>>) -> Vec<Polygon> {
    let outer = shapes.into_iter().filter_map(|it| it.into_iter().next());
    outer.collect()
}

/// The outlines at a distance of 1, with inner corners of some radius.
fn closed(artwork: &[Polygon], radius: f64) -> Vec<Polygon> {
    offset(&offset(artwork, 1.0 + radius), -radius)
}

fn fitted(outline: &Polygon) -> Result<Path, Error> {
    let mut contour = Contour::default();
    contour.points = outline.iter().map(|&[x, y]| Point::new(x, y)).collect();
    let options = bezfit_spline::Options::default()
        .with_closed(true)
        .with_polyline(true)
        .with_corner_detection(false)
        .with_exact_shapes(true)
        .with_shape_preserving(false)
        .with_tolerance((1.0 - 2.0 * FLATTENING) * TOLERANCE);
    Ok(bezfit_spline::fit(contour.to_array().view(), &options)?.path)
}
