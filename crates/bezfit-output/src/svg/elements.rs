//! Primitives as SVG's own shapes.

use bezfit_curve::Primitive;
use bezfit_curve::kurbo::Point;

use crate::number::text;
use crate::placed::Placed;

/// The tag and the attributes of the primitive that a path is. A transform would turn a gradient
/// too, so a turned shape has an element only if it `may_turn`.
pub(super) fn of(path: &Placed, may_turn: bool) -> Option<(&'static str, String)> {
    let (tag, values, center, rotation): (_, Vec<(&str, f64)>, Point, f64) = match path.primitive? {
        Primitive::Circle { center, radius } => (
            "circle",
            vec![("cx", center.x), ("cy", center.y), ("r", radius)],
            center,
            0.0,
        ),
        Primitive::Ellipse {
            center,
            radii,
            rotation,
        } => (
            "ellipse",
            vec![
                ("cx", center.x),
                ("cy", center.y),
                ("rx", radii.x),
                ("ry", radii.y),
            ],
            center,
            rotation,
        ),
        Primitive::Rectangle {
            center,
            size,
            rotation,
            radius,
        } => {
            let corner = center - 0.5 * size.to_vec2();
            let mut values = vec![
                ("x", corner.x),
                ("y", corner.y),
                ("width", size.width),
                ("height", size.height),
            ];
            values.extend((radius > 0.0).then_some(("rx", radius)));
            ("rect", values, center, rotation)
        }
        _ => return None,
    };
    let attribute = |(name, value): (&str, f64)| format!(" {name}=\"{}\"", path.grid.text(value));
    let mut attributes: String = values.into_iter().map(attribute).collect();
    if rotation != 0.0 {
        let [x, y] = [center.x, center.y].map(|value| path.grid.text(value));
        attributes += &format!(
            " transform=\"rotate({} {x} {y})\"",
            text(rotation.to_degrees())
        );
    }
    (may_turn || rotation == 0.0).then_some((tag, attributes))
}
