use bezfit_curve::{Bezier, Drawing, FillRule, Gradient, Path, Ramp, YAxis};
use serde::Serialize;

use super::records::{
    Axis, GradientRecord, Page, PathRecord, Rule, ShapeRecord, StopRecord, StrokeRecord, VERSION,
};
use crate::{Error, color};

/// Writes one shape or path to a line, so that the file can be read and compared by eye.
pub(crate) fn write(drawing: &Drawing) -> Result<Vec<u8>, Error> {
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
    let mut out = format!("{{\"version\":{VERSION},{}", page.trim_matches(['{', '}'])).into_bytes();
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
            }),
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
        segments: path.segments().iter().map(rows).collect(),
    }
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
