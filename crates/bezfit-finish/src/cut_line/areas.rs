//! What a drawing paints, as polygons.

use bezfit_curve::{Color, Drawing, Stroke};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;
use kurbo::{Affine, BezPath, PathEl};

use super::{Polygon, outer_rings};
use crate::Error;

/// The outlines of all fills and strokes together, without their holes, after a similarity transform.
pub(super) fn painted(
    drawing: &Drawing,
    transform: Affine,
    accuracy: f64,
) -> Result<Vec<Polygon>, Error> {
    let scale = transform.determinant().abs().sqrt();
    let mut areas: Vec<Polygon> = Vec::new();
    for shape in &drawing.shapes {
        for path in &shape.paths {
            let curve = path.transformed(transform)?.to_kurbo(accuracy)?;
            // Each ring is taken alone, as the holes would be filled anyway.
            let mut add = |outline: &BezPath| {
                let rings = polygons(outline, accuracy);
                areas.extend(outer_rings(rings.simplify_shape(FillRule::NonZero)));
            };
            let is_filled = shape.fill.is_some() || shape.gradient.is_some();
            if is_filled {
                add(&curve);
            }
            if shape.stroke.is_some() || !is_filled {
                let mut stroke = shape.stroke.unwrap_or(Stroke::new(Color::BLACK, 0.0));
                stroke.width = (stroke.width * scale).max(accuracy);
                add(&stroke.outline(curve, accuracy));
            }
        }
    }
    Ok(outer_rings(areas.simplify_shape(FillRule::NonZero)))
}

fn polygons(path: &BezPath, accuracy: f64) -> Vec<Polygon> {
    let mut rings: Vec<Polygon> = Vec::new();
    kurbo::flatten(path, accuracy, |element| {
        match (element, rings.last_mut()) {
            (PathEl::MoveTo(start), _) => rings.push(vec![[start.x, start.y]]),
            (PathEl::LineTo(end), Some(ring)) => ring.push([end.x, end.y]),
            _ => {}
        }
    });
    rings
}
