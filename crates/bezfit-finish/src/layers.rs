//! One layer for each colour.

use std::collections::HashMap;

use bezfit_curve::{Color, Drawing, Shape, Stroke};
use kurbo::Rect;

/// The most layers that a shape sinks past to join its own. It keeps the time linear.
const DEEPEST: usize = 64;

struct Layer {
    name: String,
    shapes: Vec<Shape>,
    /// The bounds of each shape.
    bounds: Vec<Rect>,
}

/// Puts each shape in a layer that is named by its colour, such as `#f2a900`, and leaves the picture
/// as it is. A gradient is named by its first and last colours.
///
/// A shape joins earlier ones of its colour if it is clear of all that is painted between them.
/// Otherwise it starts another layer, such as `#f2a900 (2)`. The tracer's `with_layers` stacks its
/// shapes so that this is not needed.
///
/// ```
/// use bezfit_finish::bezfit_curve::{Color, Drawing, Point, Primitive, Shape};
///
/// let disc = Primitive::Circle { center: Point::ZERO, radius: 10.0 }.to_path()?;
/// let mut drawing = Drawing::new(vec![Shape::new(vec![disc]).with_fill(Color::BLACK)]);
/// bezfit_finish::layer_by_color(&mut drawing);
/// assert_eq!(drawing.shapes[0].layer.as_deref(), Some("#000000"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn layer_by_color(drawing: &mut Drawing) {
    let mut layers: Vec<Layer> = Vec::new();
    let mut of_color: HashMap<String, Vec<usize>> = HashMap::new();
    for shape in std::mem::take(&mut drawing.shapes) {
        let color = color_name(&shape);
        let bounds = bounds(&shape);
        let own = of_color.entry(color.clone()).or_default();
        let is_clear = |layer: &Layer| layer.bounds.iter().all(|it| !it.overlaps(bounds));
        let reachable = own.last().copied().filter(|&last| {
            let above = &layers[last + 1..];
            above.len() <= DEEPEST && above.iter().all(is_clear)
        });
        let index = reachable.unwrap_or_else(|| {
            own.push(layers.len());
            layers.push(Layer {
                name: match own.len() {
                    1 => color,
                    number => format!("{color} ({number})"),
                },
                shapes: Vec::new(),
                bounds: Vec::new(),
            });
            layers.len() - 1
        });
        layers[index].shapes.push(shape);
        layers[index].bounds.push(bounds);
    }
    for Layer { name, shapes, .. } in layers {
        let named = shapes.into_iter().map(|shape| shape.with_layer(&name));
        drawing.shapes.extend(named);
    }
}

fn color_name(shape: &Shape) -> String {
    match shape.gradient.as_ref().map(|gradient| gradient.stops()) {
        Some([first, .., last]) => format!("{} to {}", first.color, last.color),
        _ => shape.color().unwrap_or(Color::BLACK).to_string(),
    }
}

/// A rectangle that holds all that a shape paints.
fn bounds(shape: &Shape) -> Rect {
    let paths = shape.paths.iter().filter_map(|path| path.bounding_box());
    let reach = match shape.stroke {
        Some(stroke) if stroke.is_round() => 0.5 * stroke.width,
        Some(stroke) => 0.5 * stroke.width * Stroke::MITER_LIMIT,
        None => 0.0,
    };
    paths
        .reduce(|all, it| all.union(it))
        .unwrap_or_default()
        .inset(reach)
}
