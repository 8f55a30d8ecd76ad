//! The holes and radii of a drawing, as a maker would measure them.

use bezfit_curve::kurbo::{Affine, Point};
use bezfit_curve::{Drawing, Path, Primitive, YAxis, rounded};

use crate::dxf;
use crate::frame::{Frame, MILLIMETERS_PER_INCH};
use crate::options::{Format, Options, Table};
use crate::svg::is_physical;
use bezfit_format::Error;

/// The decimals of a length, beyond the magnitude of the drawing: a micron in a part of 10 cm.
const DIGITS: f64 = 5.0;

/// A row for each circle, ellipse and rectangle, and for each arc of any other path, in the
/// coordinates that a format is written in. `None` if there is none.
///
/// # Errors
/// Fails if the drawing is too flat, too large or too small for the size in `options`.
pub fn features(
    drawing: &Drawing,
    format: Format,
    options: &Options<'_>,
) -> Result<Option<Table>, Error> {
    let on_page = |y_axis| {
        Ok::<_, Error>((
            Frame::new(drawing, options, true)?.transform(MILLIMETERS_PER_INCH, y_axis),
            true,
        ))
    };
    let (transform, in_millimeters) = match format {
        Format::Dxf => dxf::placement(drawing, &Frame::new(drawing, options, true)?, options),
        Format::Pdf | Format::Eps => on_page(YAxis::Up)?,
        Format::Svg if is_physical(drawing, options) => on_page(YAxis::Down)?,
        _ => (Affine::IDENTITY, false),
    };
    let bounds = drawing
        .paths()
        .filter_map(Path::bounding_box)
        .reduce(|all, own| all.union(own));
    let side = transform
        .transform_rect_bbox(bounds.unwrap_or_default())
        .size()
        .max_side();
    let decimals = (DIGITS - side.log10().floor()).clamp(0.0, 15.0) as usize;
    let length = |value: f64| rounded(value, Some(decimals)).to_string();
    let mut rows = vec![
        ["Path", "Ring", "Shape", "x", "y", "Radius", "Size"]
            .map(str::to_owned)
            .to_vec(),
    ];
    let mut number = 0;
    for shape in &drawing.shapes {
        let outermost = shape
            .paths
            .iter()
            .map(area)
            .max_by(|a, b| a.abs().total_cmp(&b.abs()));
        for path in &shape.paths {
            number += 1;
            let ring = match path.is_closed() {
                true if area(path) * outermost.unwrap_or(0.0) < 0.0 => "hole",
                true => "outline",
                false => "open",
            };
            let mut row = |kind: &str, center: Point, radius: Option<f64>, size: String| {
                let names = [number.to_string(), ring.to_owned(), kind.to_owned()];
                let figures = [
                    length(center.x),
                    length(center.y),
                    radius.map_or("-".to_owned(), length),
                    size,
                ];
                rows.push(names.into_iter().chain(figures).collect());
            };
            let placed = path
                .transformed(transform)
                .map_err(bezfit_format::cubics::unusable)?;
            let across =
                |width: f64, height: f64| format!("{} x {}", length(width), length(height));
            match placed.primitive() {
                Some(Primitive::Circle { center, radius }) => row(
                    "circle",
                    center,
                    Some(radius),
                    format!("Ø {}", length(2.0 * radius)),
                ),
                Some(Primitive::Ellipse { center, radii, .. }) => row(
                    "ellipse",
                    center,
                    None,
                    across(2.0 * radii.x, 2.0 * radii.y),
                ),
                Some(Primitive::Rectangle {
                    center,
                    size,
                    radius,
                    ..
                }) => {
                    let kind = if 2.0 * radius >= 0.999_999 * size.min_side() {
                        "slot"
                    } else {
                        "rectangle"
                    };
                    row(
                        kind,
                        center,
                        Some(radius).filter(|&radius| radius > 0.0),
                        across(size.width, size.height),
                    );
                }
                _ => placed.arcs().into_iter().for_each(|(_, arc)| {
                    row(
                        "arc",
                        arc.center,
                        Some(arc.radius()),
                        format!("{:.1}°", arc.sweep.abs().to_degrees()),
                    );
                }),
            }
        }
    }
    let unit = match (in_millimeters, drawing.page) {
        (true, _) => "mm",
        (false, Some(_)) => "the page's units",
        (false, None) => "the points' units",
    };
    Ok((rows.len() > 1).then(|| Table::new(format!("Holes and radii, in {unit}"), rows)))
}

/// The signed area of a path's control polygon, whose sign is its direction.
fn area(path: &Path) -> f64 {
    let points = Vec::from_iter(path.segments().iter().flat_map(|segment| segment.points()));
    points
        .windows(2)
        .map(|pair| 0.5 * (pair[0] - points[0]).cross(pair[1] - points[0]))
        .sum()
}
