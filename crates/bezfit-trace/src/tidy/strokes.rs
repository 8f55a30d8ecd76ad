//! Turns the fills that are lines of even width into strokes.
//!
//! What shows of each shape is drawn alone, and thinned to centrelines. Those of even width become
//! strokes, and what they leave unexplained stays a fill. Where strokes close round another shape,
//! that shape becomes their fill. Each change stays only if the drawing still looks as it did.

mod even;
mod faces;
mod network;
mod piece;
mod remnant;
mod stack;
mod style;

use bezfit_curve::{Path, Shape, Stroke};
use kurbo::Rect;
use rayon::prelude::*;

use crate::evidence::Evidence;
use crate::{Error, Options};
use piece::Piece;
use stack::Stack;

/// How far a stroke's edge may be from the fill's: in the fit's bounds, and more for a wide stroke,
/// in its widths.
const SLACK: f64 = 0.6;
const SLACK_WIDTHS: f64 = 0.02;

/// A stroke along one path.
#[derive(Debug, Clone)]
struct Line {
    path: Path,
    stroke: Stroke,
}

/// What one shape can be drawn with instead.
#[derive(Debug)]
struct Stroked {
    /// The index of the shape.
    shape: usize,
    lines: Vec<Line>,
    /// The rings of what stays a fill.
    remnants: Vec<Path>,
    /// The widest stroke, and how far its edge may be from the shape's, in pixels.
    width: f64,
    slack: f64,
}

/// The shapes with strokes in the place of lines. The first `grounds` stay as they are.
pub(crate) fn find(
    shapes: &[Shape],
    grounds: usize,
    evidence: &Evidence,
    options: &Options,
) -> Result<Vec<Shape>, Error> {
    let bounds: Vec<Rect> = shapes.iter().map(bounds).collect();
    let pieces = (grounds..shapes.len()).into_par_iter().map(|index| {
        options.progress.advance(0.0)?;
        Piece::new(shapes, &bounds, index)
    });
    let pieces: Vec<Option<Piece>> = pieces.collect::<Result<_, _>>()?;
    let pens = even::pens(pieces.iter().flatten().map(|it| (&it.lines[..], it.zoom)));
    let stroked = pieces.par_iter().flatten().map(|piece| {
        let shape = &shapes[piece.shape];
        let error = shape.paths.iter().map(Path::max_error).fold(0.0, f64::max);
        let slack = |width: f64| {
            let own = SLACK * evidence.bound() + (SLACK_WIDTHS * width).min(evidence.bound());
            options.tolerance.map_or(own, |given| given - error)
        };
        piece.stroked(shape, &pens, slack, options)
    });
    let stroked: Vec<Option<Stroked>> = stroked.collect::<Result<_, _>>()?;
    let mut stroked = Vec::from_iter(stroked.into_iter().flatten());
    // What lies between two thin strokes is their fill, however even its width.
    stroked.sort_by(|a, b| a.width.total_cmp(&b.width));
    let mut stack = Stack::new(shapes, &bounds, grounds);
    for stroked in &stroked {
        stack.put(stroked, options.layers)?;
    }
    Ok(stack.into_shapes())
}

fn bounds(shape: &Shape) -> Rect {
    let boxes = shape.paths.iter().filter_map(Path::bounding_box);
    boxes.reduce(|all, it| all.union(it)).unwrap_or_default()
}
