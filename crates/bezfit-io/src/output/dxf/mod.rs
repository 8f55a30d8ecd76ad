//! DXF with one entity for each path, so that a cutter follows it without lifting.

mod arcs;
mod groups;
mod layers;
mod sections;
mod tables;

use bezfit_curve::kurbo::{Affine, ParamCurve, PathSeg};
use bezfit_curve::{Drawing, Primitive, YAxis};
use groups::Groups;
use layers::Layer;

use super::cuts;
use super::frame::{Frame, MILLIMETERS_PER_INCH};
use super::options::Options;
use super::placed::Placed;
use crate::Error;

/// How far arcs stray from the curves, as a share of the tolerance.
const ARC_SHARE: f64 = 0.1;
/// The same, as a share of the path's size, for a path without a tolerance or an error.
const ARC_UNFITTED: f64 = 1e-5;
/// The least that is asked for, as a share of the path's size: a micron in 10 metres.
const ARC_FINEST: f64 = 1e-7;

pub(super) fn write(drawing: &Drawing, options: &Options<'_>) -> Result<Vec<u8>, Error> {
    let frame = Frame::new(drawing, options, true)?;
    let (transform, in_millimeters) = placement(drawing, &frame, options);
    let (layers, layer_of_shape) = layers::assign(drawing, !options.arcs);
    let mut file = Groups::start(
        !options.arcs,
        transform.transform_rect_bbox(frame.view),
        in_millimeters,
        &layers,
    );
    let shapes = drawing.shapes.iter().enumerate();
    let paths = match options.single_cut {
        true => shapes
            .flat_map(|(index, shape)| shape.paths.iter().map(move |path| (index, path)))
            .collect(),
        false => cuts::in_order(drawing),
    };
    for (shape, path) in paths
        .into_iter()
        .filter(|(_, path)| !path.segments().is_empty())
    {
        let (path, layer) = (
            Placed::new(path, transform, options)?,
            &layers[layer_of_shape[shape]],
        );
        let start = path.segments[0].start();
        if path
            .segments
            .iter()
            .all(|segment| segment.end() == start && is_line(segment))
        {
            file.entity("POINT", "AcDbPoint", layer).point(start);
        } else if let Some(Primitive::Circle { center, radius }) = path.primitive {
            file.entity("CIRCLE", "AcDbCircle", layer)
                .point(center)
                .real(40, radius);
        } else if options.arcs {
            push_arcs(&mut file, &path, layer);
        } else if path.segments.iter().all(is_line) {
            push_lines(&mut file, &path, layer);
        } else {
            push_spline(&mut file, &path, layer);
        }
    }
    Ok(file.finish())
}

/// From the drawing to the file's coordinates, and whether those are millimetres.
pub(super) fn placement(drawing: &Drawing, frame: &Frame, options: &Options<'_>) -> (Affine, bool) {
    if drawing.page.is_some() {
        return (frame.transform(MILLIMETERS_PER_INCH, YAxis::Up), true);
    }
    // Data keeps its origin, and its units unless it has a size.
    let is_sized = drawing.dpi.is_some() || options.size.is_some();
    let scale = if is_sized {
        frame.inches * MILLIMETERS_PER_INCH
    } else {
        (1.0, 1.0).into()
    };
    let flip = if drawing.y_axis == YAxis::Up {
        1.0
    } else {
        -1.0
    };
    (Affine::scale_non_uniform(scale.x, flip * scale.y), is_sized)
}

fn is_line(segment: &PathSeg) -> bool {
    matches!(segment, PathSeg::Line(_))
}

/// The vertices of a polyline, which does not repeat its start if it is closed.
fn vertices(path: &Placed) -> Vec<arcs::Vertex> {
    let accuracy = if path.tolerance > 0.0 {
        ARC_SHARE * path.tolerance
    } else {
        ARC_UNFITTED * path.size
    };
    let mut vertices = Vec::new();
    let (mut exact, mut index) = (path.arcs.iter().peekable(), 0);
    while let Some(&segment) = path.segments.get(index) {
        let Some((range, arc)) = exact.next_if(|(range, _)| range.start == index) else {
            arcs::push(&mut vertices, segment, accuracy.max(ARC_FINEST * path.size));
            index += 1;
            continue;
        };
        arcs::push_exact(&mut vertices, arc);
        index = range.end;
    }
    let last = path.segments.last().filter(|_| !path.closed);
    vertices.extend(last.map(|segment| arcs::Vertex {
        point: segment.end(),
        bulge: 0.0,
    }));
    vertices
}

fn push_arcs(file: &mut Groups, path: &Placed, layer: &Layer) {
    file.entity("POLYLINE", "", layer)
        .put(66, 1)
        .point((0.0, 0.0).into())
        .put(70, u8::from(path.closed));
    for vertex in vertices(path) {
        file.put(0, "VERTEX")
            .put(8, &layer.name)
            .point(vertex.point);
        if vertex.bulge != 0.0 {
            file.real(42, vertex.bulge);
        }
    }
    file.put(0, "SEQEND").put(8, &layer.name);
}

fn push_lines(file: &mut Groups, path: &Placed, layer: &Layer) {
    let vertices = vertices(path);
    file.entity("LWPOLYLINE", "AcDbPolyline", layer)
        .put(90, vertices.len())
        .put(70, u8::from(path.closed));
    for vertex in vertices {
        file.real(10, vertex.point.x).real(20, vertex.point.y);
    }
}

/// A cubic B-spline whose inner knots are triple, which is a chain of Bézier curves exactly.
fn push_spline(file: &mut Groups, path: &Placed, layer: &Layer) {
    const PLANAR: u8 = 8;
    let count = path.segments.len();
    // The closed flag is left off: some readers take it to mean periodic, and bend the seam.
    file.entity("SPLINE", "AcDbSpline", layer)
        .put(210, 0)
        .put(220, 0)
        .put(230, 1);
    file.put(70, PLANAR)
        .put(71, 3)
        .put(72, 3 * count + 5)
        .put(73, 3 * count + 1)
        .put(74, 0);
    for knot in [0]
        .into_iter()
        .chain((0..=count).flat_map(|knot| [knot; 3]))
        .chain([count])
    {
        file.real(40, knot as f64);
    }
    file.point(path.segments[0].start());
    for segment in &path.segments {
        let cubic = segment.to_cubic();
        let handles = match is_line(segment) {
            true => [1.0, 2.0].map(|third| segment.eval(third / 3.0)),
            false => [cubic.p1, cubic.p2],
        };
        file.point(handles[0]).point(handles[1]).point(cubic.p3);
    }
}
