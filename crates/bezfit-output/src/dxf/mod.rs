//! DXF with one entity for each path, so that a cutter follows it without lifting.

mod arcs;
mod groups;
mod layers;
mod sections;
mod tables;

use bezfit_curve::kurbo::{Affine, ParamCurve, PathSeg, Point};
use bezfit_curve::{Bezier, Drawing, Path, Primitive, YAxis};
use groups::Groups;
use layers::Layer;

use crate::cuts;
use crate::frame::{Frame, MILLIMETERS_PER_INCH};
use crate::options::Options;
use crate::placed::Placed;
use bezfit_format::Error;
use bezfit_format::cubics::unusable;

/// How far arcs stray from the curves, as a share of the tolerance.
const ARC_SHARE: f64 = 0.1;
/// The same, as a share of the path's size, for a path without a tolerance or an error.
const ARC_UNFITTED: f64 = 1e-5;
/// How far cubics stray from a higher curve in space, as a share of the tolerance.
const SPACE_SHARE: f64 = 0.01;
/// The least that is asked for, as a share of the path's size: a micron in 10 metres.
const ARC_FINEST: f64 = 1e-7;

pub(crate) fn write(drawing: &Drawing, options: &Options<'_>) -> Result<Vec<u8>, Error> {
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
        let layer = &layers[layer_of_shape[shape]];
        if options.writes_z() && path.segments().iter().any(has_height) {
            push_spline(&mut file, &in_space(path, transform, options)?, layer);
            continue;
        }
        let path = Placed::new(path, transform, options)?;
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
            push_spline(&mut file, &in_plane(&path), layer);
        }
    }
    Ok(file.finish())
}

/// From the drawing to the file's coordinates, and whether those are millimetres.
pub(crate) fn placement(drawing: &Drawing, frame: &Frame, options: &Options<'_>) -> (Affine, bool) {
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

fn has_height(segment: &Bezier) -> bool {
    segment.dimension() > 2 && segment.control_points().column(2).iter().any(|&z| z != 0.0)
}

/// The control points of a path as cubics, with each node once, and z at the scale of x.
fn in_space(path: &Path, transform: Affine, options: &Options<'_>) -> Result<Vec<[f64; 3]>, Error> {
    let placed = Placed::new(path, Affine::IDENTITY, options)?;
    let accuracy = (SPACE_SHARE * placed.tolerance).max(ARC_FINEST * placed.size);
    let z_scale = transform.as_coeffs()[0].abs();
    let mut control = Vec::new();
    for segment in path.segments() {
        for cubic in segment.to_cubics(accuracy).map_err(unusable)? {
            for row in cubic
                .control_points()
                .outer_iter()
                .skip(usize::from(!control.is_empty()))
            {
                let point = transform * Point::new(row[0], row[1]);
                control.push([point.x, point.y, z_scale * row[2]]);
            }
        }
    }
    Ok(control)
}

fn in_plane(path: &Placed) -> Vec<[f64; 3]> {
    let mut control = vec![path.segments[0].start()];
    for segment in &path.segments {
        let cubic = segment.to_cubic();
        if is_line(segment) {
            control.extend([1.0, 2.0].map(|third| segment.eval(third / 3.0)));
        } else {
            control.extend([cubic.p1, cubic.p2]);
        }
        control.push(cubic.p3);
    }
    control
        .iter()
        .map(|point| [point.x, point.y, 0.0])
        .collect()
}

/// A cubic B-spline whose inner knots are triple, which is a chain of Bézier curves exactly.
fn push_spline(file: &mut Groups, control: &[[f64; 3]], layer: &Layer) {
    const PLANAR: u8 = 8;
    let count = control.len() / 3;
    let is_plane = control.iter().all(|point| point[2] == 0.0);
    file.entity("SPLINE", "AcDbSpline", layer);
    if is_plane {
        file.put(210, 0).put(220, 0).put(230, 1);
    }
    // The closed flag is left off: some readers take it to mean periodic, and bend the seam.
    file.put(70, if is_plane { PLANAR } else { 0 })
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
    for &[x, y, z] in control {
        if is_plane {
            file.point(Point::new(x, y));
        } else {
            file.real(10, x).real(20, y).real(30, z);
        }
    }
}
