//! Gradients as the `<defs>` of an SVG document.

use std::collections::HashMap;

use bezfit_curve::kurbo::{Affine, Point};
use bezfit_curve::{Drawing, Gradient, Ramp};

use crate::gradients::{Gradients, Precision};
use crate::number::Grid;
use bezfit_format::{Error, color};

/// Ids have five hexadecimal digits, and more only after a clash.
const ID_COUNT: u32 = 1 << 20;

/// A drawing's gradients, each defined once.
#[derive(Debug)]
pub struct Definitions {
    /// The `<defs>` element, or nothing if there is no gradient.
    pub element: String,
    /// For each shape, the id of its gradient.
    pub ids: Vec<Option<String>>,
}

impl Definitions {
    pub fn new(drawing: &Drawing, transform: Affine) -> Result<Self, Error> {
        let gradients = Gradients::new(drawing, transform)?;
        let (mut element, mut ids) = (String::new(), Vec::new());
        let mut uses_of_hash = HashMap::new();
        for gradient in &gradients.distinct {
            let (tag, content) = describe(gradient);
            // An id made from the content stays right when a web page inlines several drawings.
            let hash = fnv1a(&content) % ID_COUNT;
            let id = match uses_of_hash
                .entry(hash)
                .and_modify(|n| *n += 1)
                .or_insert(0)
            {
                0 => format!("g{hash:05x}"),
                clashes => format!("g{hash:05x}-{clashes}"),
            };
            element +=
                &format!("<{tag} id=\"{id}\" gradientUnits=\"userSpaceOnUse\"{content}</{tag}>\n");
            ids.push(id);
        }
        if !element.is_empty() {
            element = format!("<defs>\n{element}</defs>\n");
        }
        let indices = gradients.of_shape.into_iter();
        let ids = indices.map(|index| Some(ids[index?].clone())).collect();
        Ok(Self { element, ids })
    }
}

fn fnv1a(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |hash, byte| {
        (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
    })
}

/// An element's tag, and its text from the attributes of its geometry to its last stop.
fn describe(gradient: &Gradient) -> (&'static str, String) {
    let Precision { offsets, lengths } = Precision::of(gradient);
    let (tag, mut content) = match gradient.ramp() {
        Ramp::Linear { start, end } => (
            "linearGradient",
            place(["x1", "y1"], start, lengths) + &place(["x2", "y2"], end, lengths),
        ),
        Ramp::Radial { ellipse, focus } => {
            ("radialGradient", radial(ellipse, focus, offsets, lengths))
        }
    };
    content.push('>');
    let opacities = Grid::new(1.0 / 255.0, 1.0);
    for stop in gradient.stops() {
        let (offset, color) = (offsets.text(stop.offset), color::opaque_hex(stop.color));
        content += &format!("<stop offset=\"{offset}\" stop-color=\"{color}\"");
        if stop.color.a < u8::MAX {
            let opacity = opacities.text(f64::from(stop.color.a) / 255.0);
            content += &format!(" stop-opacity=\"{opacity}\"");
        }
        content += "/>";
    }
    (tag, content)
}

/// A circle is written as one, which editors handle best; an ellipse as a transformed unit circle.
fn radial(ellipse: Affine, focus: Point, offsets: Grid, lengths: Grid) -> String {
    let [a, b, c, d, ..] = ellipse.as_coeffs();
    let axes_differ_by = (a + d).hypot(b - c).min((a - d).hypot(b + c));
    let (circle, focus_there) = if lengths.snap(axes_differ_by) == 0 {
        let radius = lengths.text(ellipse.determinant().abs().sqrt());
        let center = place(["cx", "cy"], ellipse.translation().to_point(), lengths);
        (
            format!("{center} r=\"{radius}\""),
            place(["fx", "fy"], ellipse * focus, lengths),
        )
    } else {
        let matrix = ellipse.as_coeffs().map(|value| lengths.text(value));
        let matrix = matrix.join(" ");
        (
            format!(" cx=\"0\" cy=\"0\" r=\"1\" gradientTransform=\"matrix({matrix})\""),
            place(["fx", "fy"], focus, offsets),
        )
    };
    match focus == Point::ZERO {
        true => circle,
        false => circle + &focus_there,
    }
}

fn place([x_name, y_name]: [&str; 2], point: Point, grid: Grid) -> String {
    let [x, y] = [point.x, point.y].map(|value| grid.text(value));
    format!(" {x_name}=\"{x}\" {y_name}=\"{y}\"")
}
