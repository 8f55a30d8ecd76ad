use bezfit_curve::{Bezier, Cap, Drawing, FillRule, Gradient, Join, Path, Primitive, Ramp, YAxis};
use serde::Serialize;

use super::records::{
    ArcRecord, Axis, CapRecord, GradientRecord, JoinRecord, Page, PathRecord, PrimitiveRecord,
    Rule, ShapeRecord, StopRecord, StrokeRecord, VERSIONS,
};
use crate::{Error, color};

/// Writes one shape or path to a line, so that the file can be read and compared by eye.
pub fn write(drawing: &Drawing) -> Result<Vec<u8>, Error> {
    let page = Page {
        y_axis: match drawing.y_axis {
            YAxis::Down => Axis::Down,
            YAxis::Up => Axis::Up,
        },
        page: drawing
            .page
            .map(|page| [page.x0, page.y0, page.x1, page.y1]),
        dpi: drawing.dpi,
    };
    let page = serde_json::to_string(&page).map_err(Error::malformed)?;
    let mut strokes = drawing.shapes.iter().filter_map(|shape| shape.stroke);
    let version = VERSIONS[usize::from(strokes.any(|stroke| !stroke.is_round()))];
    let mut out = format!("{{\"version\":{version},{}", page.trim_matches(['{', '}'])).into_bytes();
    let mut next = 0;
    let shapes = drawing.shapes.iter().map(|shape| {
        next += shape.paths.len();
        ShapeRecord {
            name: shape.name.clone(),
            fill: shape.fill.map(color::hex),
            gradient: shape.gradient.as_ref().map(gradient_record),
            fill_rule: (shape.fill_rule == FillRule::EvenOdd).then_some(Rule::EvenOdd),
            stroke: shape.stroke.map(|stroke| StrokeRecord {
                color: color::hex(stroke.color),
                width: stroke.width,
                cap: (stroke.cap == Cap::Butt).then_some(CapRecord::Butt),
                join: (stroke.join == Join::Miter).then_some(JoinRecord::Miter),
            }),
            layer: shape.layer.clone(),
            spot: shape.spot.clone(),
            paths: (next - shape.paths.len()..next).collect(),
        }
    });
    write_list(&mut out, "shapes", shapes)?;
    write_list(&mut out, "paths", drawing.paths().map(to_record))?;
    out.extend_from_slice(b"}\n");
    Ok(out)
}

fn gradient_record(gradient: &Gradient) -> GradientRecord {
    let stops = Vec::from_iter(gradient.stops().iter().map(|stop| StopRecord {
        offset: stop.offset,
        color: color::hex(stop.color),
    }));
    match gradient.ramp() {
        Ramp::Linear { start, end } => GradientRecord::Linear {
            start: [start.x, start.y],
            end: [end.x, end.y],
            stops,
        },
        Ramp::Radial { ellipse, focus } => GradientRecord::Radial {
            ellipse: ellipse.as_coeffs(),
            focus: [focus.x, focus.y],
            stops,
        },
    }
}

fn to_record(path: &Path) -> PathRecord {
    let rows = |segment: &Bezier| {
        let control = segment.control_points();
        control.outer_iter().map(|row| row.to_vec()).collect()
    };
    PathRecord {
        closed: path.is_closed(),
        max_error: path.max_error(),
        widths: path.widths().to_vec(),
        primitive: path.primitive().and_then(primitive_record),
        arcs: Vec::from_iter(path.arcs().into_iter().map(|(range, arc)| ArcRecord {
            first: range.start,
            count: range.len(),
            center: [arc.center.x, arc.center.y],
            radius: arc.radius(),
            sweep: arc.sweep,
        })),
        segments: path.segments().iter().map(rows).collect(),
    }
}

fn primitive_record(primitive: Primitive) -> Option<PrimitiveRecord> {
    Some(match primitive {
        Primitive::Circle { center, radius } => PrimitiveRecord::Circle {
            center: [center.x, center.y],
            radius,
        },
        Primitive::Ellipse {
            center,
            radii,
            rotation,
        } => PrimitiveRecord::Ellipse {
            center: [center.x, center.y],
            radii: [radii.x, radii.y],
            rotation,
        },
        Primitive::Rectangle {
            center,
            size,
            rotation,
            radius,
        } => PrimitiveRecord::Rectangle {
            center: [center.x, center.y],
            size: [size.width, size.height],
            rotation,
            radius,
        },
        _ => return None,
    })
}

fn write_list(
    out: &mut Vec<u8>,
    key: &str,
    items: impl Iterator<Item = impl Serialize>,
) -> Result<(), Error> {
    out.extend_from_slice(format!(",\n\"{key}\":[").as_bytes());
    for (index, item) in items.enumerate() {
        out.extend_from_slice(if index == 0 { b"\n" } else { b",\n" });
        serde_json::to_writer(&mut *out, &item).map_err(Error::malformed)?;
    }
    out.extend_from_slice(b"\n]");
    Ok(())
}
