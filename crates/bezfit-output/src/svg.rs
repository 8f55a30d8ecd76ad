mod definitions;
mod elements;
mod layers;
mod rewrite;

use bezfit_curve::kurbo::{Affine, Rect};
use bezfit_curve::{Cap, Color, Drawing, FillRule, Join, Shape, YAxis};
pub use definitions::Definitions;
use rayon::prelude::*;
pub(crate) use rewrite::Rewrite;

use crate::frame::{Frame, MILLIMETERS_PER_INCH, PIXELS_PER_INCH, is_filled};
use crate::number::{rough, text};
use crate::options::Options;
use crate::path_data;
use crate::placed::Placed;
use bezfit_format::markup::escape;
use bezfit_format::{Error, color};

/// Sizes, in a drawing's units, that renderers working in `f32` draw faithfully.
const SAFE_SIZES: std::ops::RangeInclusive<f64> = 0.1..=1e6;
/// Distance from the origin, in page sizes, at which an `f32` still resolves a 10,000th of it.
const SAFE_OFFSET: f64 = 1e3;
/// The resolution that editors give to images for the screen, whose size is their pixels.
const PLACEHOLDER_DPI: f64 = 72.0;
/// The shapes that one thread writes at a time.
const SHAPES_PER_TASK: usize = 64;
/// Bytes of a typical cubic, to reserve room.
const SEGMENT_BYTES: usize = 40;

pub(crate) fn write(drawing: &Drawing, options: &Options<'_>) -> Result<Vec<u8>, Error> {
    if let Some(document) = Rewrite::new(drawing, options).and_then(Rewrite::document) {
        return Ok(document);
    }
    let physical = is_physical(drawing, options);
    let frame = Frame::new(drawing, options, physical)?;
    let (per_inch, unit) = match physical {
        true => (MILLIMETERS_PER_INCH, "mm"),
        false => (PIXELS_PER_INCH, ""),
    };
    let size = frame.size(per_inch);
    let own_units = keeps_own_units(&frame);
    let flip = own_units && drawing.y_axis == YAxis::Up;
    let (view, transform) = match (own_units, frame.view) {
        (true, view) if flip => (
            Rect::new(view.x0, -view.y1, view.x1, -view.y0),
            Affine::IDENTITY,
        ),
        (true, view) => (view, Affine::IDENTITY),
        (false, _) => (size.to_rect(), frame.transform(per_inch, YAxis::Down)),
    };
    let mut out = Vec::with_capacity(SEGMENT_BYTES * drawing.segment_count());
    let view_box = [view.x0, view.y0, view.width(), view.height()]
        .map(text)
        .join(" ");
    let (width, height) = (text(size.width), text(size.height));
    out.extend(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}{unit}\" height=\"{height}{unit}\" viewBox=\"{view_box}\""
    ).bytes());
    if drawing
        .shapes
        .iter()
        .any(|shape| frame.stroke(shape, transform).is_some())
    {
        out.extend(b" stroke-linecap=\"round\" stroke-linejoin=\"round\"");
    }
    if drawing.shapes.iter().any(|shape| shape.layer.is_some()) {
        out.extend(layers::NAMESPACE.bytes());
    }
    out.extend(b">\n");
    let definitions = Definitions::new(drawing, transform)?;
    out.extend(definitions.element.bytes());
    if flip {
        out.extend(b"<g transform=\"scale(1 -1)\">\n");
    }
    let tasks = drawing.shapes.par_chunks(SHAPES_PER_TASK).enumerate();
    let parts = tasks.map(|(task, shapes)| {
        let mut part = Vec::new();
        for (index, shape) in (task * SHAPES_PER_TASK..).zip(shapes) {
            let id = definitions.ids[index].as_deref();
            layers::open(&mut part, &drawing.shapes, index);
            push_shape(&mut part, shape, id, &frame, transform, options)?;
            layers::close(&mut part, &drawing.shapes, index);
        }
        Ok::<_, Error>(part)
    });
    for part in parts.collect::<Vec<_>>() {
        out.extend(part?);
    }
    if flip {
        out.extend(b"</g>\n");
    }
    out.extend(b"</svg>\n");
    Ok(out)
}

/// Whether the page is sized in millimetres, and not in pixels.
pub fn is_physical(drawing: &Drawing, options: &Options<'_>) -> bool {
    let is_placeholder = |dpi| dpi == [PLACEHOLDER_DPI; 2] && options.points.is_none();
    let is_stated = |dpi| dpi != [PIXELS_PER_INCH; 2] && !is_placeholder(dpi);
    options.size.is_some() || drawing.dpi.is_some_and(is_stated)
}

fn keeps_own_units(frame: &Frame) -> bool {
    let side = frame.view.size().max_side();
    frame.inches.x == frame.inches.y
        && SAFE_SIZES.contains(&side)
        && frame.view.origin().to_vec2().hypot() <= SAFE_OFFSET * side
}

/// Appends a `<path>` element, or the element of the primitive that a shape is.
pub fn push_shape(
    out: &mut Vec<u8>,
    shape: &Shape,
    gradient_id: Option<&str>,
    frame: &Frame,
    transform: Affine,
    options: &Options<'_>,
) -> Result<(), Error> {
    if shape.paths.iter().all(|path| path.segments().is_empty()) {
        return Ok(());
    }
    let place = |path| Placed::new(path, transform, options);
    let paths: Vec<Placed> = shape.paths.iter().map(place).collect::<Result<_, _>>()?;
    let primitive = match paths.as_slice() {
        [only] => elements::of(only, gradient_id.is_none()),
        _ => None,
    };
    let tag = primitive.as_ref().map_or("path", |(tag, _)| tag);
    out.push(b'<');
    out.extend(tag.bytes());
    match (gradient_id, shape.fill) {
        (Some(id), _) => out.extend(format!(" fill=\"url(#{id})\"").bytes()),
        (None, Some(fill)) => push_paint(out, "fill", fill),
        (None, None) => out.extend(b" fill=\"none\""),
    }
    if is_filled(shape) && shape.fill_rule == FillRule::EvenOdd {
        out.extend(b" fill-rule=\"evenodd\"");
    }
    if let Some(stroke) = frame.stroke(shape, transform) {
        push_paint(out, "stroke", stroke.color);
        out.extend(format!(" stroke-width=\"{}\"", rough(stroke.width)).bytes());
        if stroke.cap == Cap::Butt {
            out.extend(b" stroke-linecap=\"butt\"");
        }
        if stroke.join == Join::Miter {
            out.extend(b" stroke-linejoin=\"miter\"");
        }
    }
    if let Some((_, attributes)) = &primitive {
        out.extend(attributes.bytes());
    } else {
        out.extend(b" d=\"");
        paths.iter().for_each(|path| path_data::push(out, path));
        out.push(b'"');
    }
    match &shape.name {
        Some(name) => out.extend(format!("><title>{}</title></{tag}>\n", escape(name)).bytes()),
        None => out.extend(b"/>\n"),
    }
    Ok(())
}

fn push_paint(out: &mut Vec<u8>, property: &str, paint: Color) {
    out.extend(format!(" {property}=\"{}\"", color::opaque_hex(paint)).bytes());
    if paint.a < 255 {
        out.extend(
            format!(
                " {property}-opacity=\"{}\"",
                rough(f64::from(paint.a) / 255.0)
            )
            .bytes(),
        );
    }
}
