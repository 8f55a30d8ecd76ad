//! Paths as the postfix operators of PDF. The EPS prologue defines the same names.

use bezfit_curve::kurbo::{Affine, ParamCurve, PathSeg, Point};
use bezfit_curve::{Bezier, Cap, Color, Join, Path, Shape, Stroke};

use crate::frame::is_filled;
use crate::options::Options;
use crate::placed::Placed;
use bezfit_format::Error;

pub(crate) const POINTS_PER_INCH: f64 = 72.0;

/// Appends a shape's paths, and says whether there were any.
pub(crate) fn push_paths(
    out: &mut Vec<u8>,
    shape: &Shape,
    transform: Affine,
    options: &Options<'_>,
) -> Result<bool, Error> {
    let before = out.len();
    // Only a round end gives a dot any area. Viewers would still paint the pixel that it touches.
    let shows_dots = shape
        .stroke
        .map_or(!is_filled(shape), |it| it.cap != Cap::Butt);
    for path in shape.paths.iter().filter(|it| shows_dots || !is_dot(it)) {
        push_path(out, &Placed::new(path, transform, options)?);
    }
    Ok(out.len() > before)
}

fn is_dot(path: &Path) -> bool {
    let mut points = path.segments().iter().flat_map(Bezier::points);
    let first = points.next();
    points.all(|point| Some(point) == first)
}

fn push_path(out: &mut Vec<u8>, path: &Placed) {
    let Some(first) = path.segments.first() else {
        return;
    };
    let grid = path.grid;
    let node = |point: Point| [grid.snap(point.x), grid.snap(point.y)];
    let handle = |from: Point, to: Point| {
        [
            grid.snap(from.x) + grid.snap(to.x - from.x),
            grid.snap(from.y) + grid.snap(to.y - from.y),
        ]
    };
    let mut operator = |points: &[[i128; 2]], name: &[u8]| {
        for &steps in points.as_flattened() {
            grid.push(out, steps);
            out.push(b' ');
        }
        out.extend_from_slice(name);
    };
    operator(&[node(first.start())], b"m\n");
    for segment in &path.segments {
        match segment {
            PathSeg::Line(line) => operator(&[node(line.p1)], b"l\n"),
            curve => {
                let cubic = curve.to_cubic();
                operator(
                    &[
                        handle(cubic.p0, cubic.p1),
                        handle(cubic.p3, cubic.p2),
                        node(cubic.p3),
                    ],
                    b"c\n",
                );
            }
        }
    }
    if path.closed {
        operator(&[], b"h\n");
    }
}

/// A level from 0 to 1, nudged up so that readers that truncate get the same byte.
pub(crate) fn channel(level: u8) -> f64 {
    (f64::from(level) / 255.0 * 1e4).ceil() / 1e4
}

/// Red, green and blue, each as a [`channel`].
pub(crate) fn rgb(color: Color) -> String {
    [color.r, color.g, color.b]
        .map(|level| channel(level).to_string())
        .join(" ")
}

/// The numbers of a stroke's cap and join, which PDF and PostScript share.
pub(crate) fn cap_and_join(stroke: Stroke) -> [u8; 2] {
    [stroke.cap != Cap::Butt, stroke.join != Join::Miter].map(u8::from)
}

/// The cyan, magenta, yellow and black that stand for a spot colour where it has no ink of its own.
pub(crate) fn process_inks(color: Color) -> [f32; 4] {
    let levels = [color.r, color.g, color.b].map(|level| f32::from(level) / 255.0);
    let lightest = levels.into_iter().fold(0.0, f32::max);
    let [cyan, magenta, yellow] = levels.map(|it| (lightest - it) / lightest.max(f32::EPSILON));
    [cyan, magenta, yellow, 1.0 - lightest]
}
