//! Finds what an image plainly shows and its trace leaves out: edges that have no curve near them.

use bezfit_curve::Drawing;
use bezfit_edges::ink::Kind;
use kurbo::{ParamCurve, Point, Rect};
use ndarray::{Array2, ArrayView3};

use crate::cubics::{cubic, polygon_length};
use crate::subject::Subject;
use crate::{Options, Trace, pixels};

/// The side of a cell, in pixels.
const CELL: usize = 4;
/// How far apart two pixels are compared, so that a soft edge shows its height too.
const STRIDE: usize = 2;
/// The step that a person sees at once in artwork, in levels, and more for each level of noise.
const VISIBLE: f64 = 20.0;
const NOISE_GAIN: f64 = 3.0;
/// The same on scanned paper, whose grain, stains and show-through are dropped on purpose.
const VISIBLE_ON_PAPER: u8 = 96;
/// How far an edge spreads from its curve, in pixels, besides the tolerance.
const SPREAD: f64 = 3.0;
/// The most of a tolerance that is allowed for, in pixels, which bounds the time.
const WIDEST_TOLERANCE: f64 = 24.0;
/// The fewest pixels on the edges of a lost part. Fewer are dust.
const SMALLEST: u32 = 20;

/// Notes in the trace's fidelity where its largest loss is, and what share of the edges is lost.
pub(crate) fn note(trace: &mut Trace, subject: &Subject<'_>, options: &Options) {
    // Texture is simplified everywhere, and a bilevel image loses only specks.
    let keeps_all = trace.kind == Kind::Bilevel && options.is_automatic();
    if trace.posterized || keeps_all {
        return;
    }
    let is_scanned = trace.kind == Kind::Scan && !trace.restored;
    let visible = if is_scanned && (trace.palette.len() < 2 || crate::pens::is_writing(subject)) {
        VISIBLE_ON_PAPER
    } else if trace.palette.is_empty() && !trace.restored {
        VISIBLE as u8
    } else {
        (VISIBLE + NOISE_GAIN * subject.capture().noise()) as u8
    };
    let alpha = options
        .silhouette
        .then(|| pixels::transparency(subject.pixels));
    let image = match &alpha {
        Some(alpha) => alpha.view().insert_axis(ndarray::Axis(2)),
        None => subject.pixels.view(),
    };
    let (height, width, _) = image.dim();
    let reach = SPREAD + trace.tolerance.min(WIDEST_TOLERANCE);
    let (is_drawn, length) = near_curves(&trace.drawing, [height, width], reach);
    let mut steps = steps_away_from(image, &is_drawn, visible);
    let parts = parts(&mut steps);
    let Some(largest) = parts.iter().max_by_key(|part| part.steps) else {
        return;
    };
    // Each pixel of an edge's length has a step across it from `STRIDE` pixels.
    let lost = parts.iter().map(|part| f64::from(part.steps)).sum::<f64>() / STRIDE as f64;
    let page = pixels::page(image);
    trace.fidelity.lost = Some(largest.bounds.intersect(page));
    trace.fidelity.lost_share = lost / (lost + length);
}

/// Whether each cell is within reach of a curve, and the length of all curves off the page's edge.
fn near_curves(drawing: &Drawing, size: [usize; 2], reach: f64) -> (Array2<bool>, f64) {
    let [rows, columns] = size.map(|side| side.div_ceil(CELL));
    let mut is_near = Array2::from_elem((rows, columns), false);
    let inside = Rect::new(0.0, 0.0, size[1] as f64, size[0] as f64).inset(-0.5);
    let mut length = 0.0;
    for shape in &drawing.shapes {
        let reach = reach + shape.stroke.map_or(0.0, |stroke| stroke.width);
        let span = |at: f64, cells: usize| {
            ((at - reach) as usize / CELL).min(cells)..((at + reach) as usize / CELL + 1).min(cells)
        };
        for curve in shape
            .paths
            .iter()
            .flat_map(|path| path.segments())
            .map(cubic)
        {
            let polygon = polygon_length(&curve);
            let count = ((polygon / reach) as usize).min(size[0] + size[1]) + 1;
            for step in 0..=count {
                let place = curve.eval(step as f64 / count as f64);
                length += f64::from(inside.contains(place)) * polygon / (count + 1) as f64;
                for row in span(place.y, rows) {
                    span(place.x, columns).for_each(|column| is_near[[row, column]] = true);
                }
            }
        }
    }
    (is_near, length)
}

/// The number of pixels in each cell away from the curves that step visibly to the right or down.
fn steps_away_from(image: ArrayView3<'_, u8>, is_drawn: &Array2<bool>, visible: u8) -> Array2<u8> {
    let (height, width, channels) = image.dim();
    let bytes = image.as_slice().unwrap_or_default();
    let mut steps = Array2::zeros(is_drawn.dim());
    let pixel = |x: usize, y: usize| pixels::premultiplied(pixels::at(image, x, y));
    for y in 0..height.saturating_sub(STRIDE) {
        let cells = is_drawn.row(y / CELL);
        let mut left = 0;
        for run in cells.as_slice().unwrap_or_default().chunk_by(|a, b| a == b) {
            let columns = left..(left + CELL * run.len()).min(width.saturating_sub(STRIDE));
            left += CELL * run.len();
            if run[0] || columns.is_empty() {
                continue;
            }
            // Nearly every run is plain, which its bytes show far more quickly than its pixels.
            let start = (y * width + columns.start) * channels;
            let own = &bytes[start..][..columns.len() * channels];
            let is_plain = [STRIDE, STRIDE * width].into_iter().all(|offset| {
                let pairs = own.iter().zip(&bytes[start + offset * channels..]);
                pairs.fold(0, |most, (a, b)| a.abs_diff(*b).max(most)) < visible / 2
            });
            for x in columns.filter(|_| !is_plain) {
                let step = |other| pixels::largest_step(pixel(x, y), other);
                let highest = step(pixel(x + STRIDE, y)).max(step(pixel(x, y + STRIDE)));
                steps[[y / CELL, x / CELL]] += u8::from(highest >= visible);
            }
        }
    }
    steps
}

struct Part {
    bounds: Rect,
    steps: u32,
}

/// The connected cells that have steps, without the dust. Clears the cells.
fn parts(steps: &mut Array2<u8>) -> Vec<Part> {
    let (rows, columns) = steps.dim();
    let around = |at: usize, cells: usize| at.saturating_sub(2)..(at + 3).min(cells);
    let corner =
        |[row, column]: [usize; 2]| Point::new((column * CELL) as f64, (row * CELL) as f64);
    let firsts = steps.indexed_iter().filter(|cell| *cell.1 > 0);
    let firsts: Vec<[usize; 2]> = firsts.map(|((row, column), _)| [row, column]).collect();
    let mut parts = Vec::new();
    for first in firsts {
        let mut part = Part {
            bounds: Rect::from_points(corner(first), corner(first)),
            steps: 0,
        };
        let mut pending = vec![first];
        while let Some(cell @ [row, column]) = pending.pop() {
            let own = std::mem::take(&mut steps[cell]);
            if own > 0 {
                part.steps += u32::from(own);
                part.bounds = part
                    .bounds
                    .union_pt(corner(cell))
                    .union_pt(corner([row + 1, column + 1]));
                let near =
                    around(row, rows).flat_map(|y| around(column, columns).map(move |x| [y, x]));
                pending.extend(near.filter(|&near| steps[near] > 0));
            }
        }
        parts.extend((part.steps >= SMALLEST).then_some(part));
    }
    parts
}
