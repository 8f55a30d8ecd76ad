//! Carries further columns along a path that has been fitted to x and y.
//!
//! Each segment keeps its shape in the plane and gains a cubic for every other column. One that
//! then breaks the contract is halved, and at worst becomes lines between its own points.

mod plane;
mod rows;

use std::ops::Range;

use bezfit_curve::{Bezier, Path};
use kurbo::Vec2;
use ndarray::{Array1, Array2, ArrayView2, s};

use crate::prepare::Input;
use crate::segment::norm;
use crate::{Error, Fit, noise};
pub(crate) use plane::{better_order, restore_order};
use rows::Rows;

/// The share of the tolerance that x and y may use when there are more columns.
pub(crate) const PLANE_SHARE: f64 = 0.8;
/// The share that is then left for the others.
const LIFT_SHARE: f64 = 0.6;
/// The share of a fit's progress that the other columns count for.
pub(crate) const WORK_SHARE: f64 = 0.5;

/// A tolerance that leaves room for the noise in the columns after x and y.
pub(crate) fn automatic_tolerance(points: ArrayView2<'_, f64>) -> f64 {
    let place = |row: usize| Vec2::new(points[[row, 0]], points[[row, 1]]);
    let of_column = |column: usize| {
        let profile = (0..points.nrows()).scan(0.0, |run, row| {
            *run += (place(row) - place(row.saturating_sub(1))).hypot();
            Some(Vec2::new(*run, points[[row, column]] - points[[0, column]]))
        });
        noise::automatic_tolerance(&profile.collect::<Vec<_>>()) / LIFT_SHARE
    };
    (2..points.ncols())
        .map(of_column)
        .filter(|tolerance| tolerance.is_finite())
        .fold(0.0, f64::max)
}

/// A cubic in all columns, and the rows that it answers for.
#[derive(Debug, Clone)]
struct Piece {
    control: Array2<f64>,
    rows: Range<usize>,
    /// Whether it is a line in the plane.
    flat_line: bool,
    /// Whether its start and its end are smooth joins.
    smooth: [bool; 2],
}

/// Adds the other columns to a fit. Unless it may `subdivide`, the tolerance need not hold.
pub(crate) fn lift(input: &Input<'_>, flat: Fit, subdivide: bool) -> Result<Fit, Error> {
    let mut rows = Rows::new(input, &flat);
    let mut pending = first_pieces(&flat.path, &rows);
    pending.reverse();
    let (mut segments, mut parameters, mut worst) = (Vec::new(), flat.parameters, 0.0_f64);
    let mut keep = |control: Array2<f64>, span: Range<usize>, rows: &Rows<'_>| {
        let segment = Bezier::new(control)?;
        let share = span.len() as f64 / input.rows.nrows() as f64;
        input.options.progress.advance(WORK_SHARE * share)?;
        for index in span {
            parameters[rows.row(index)] = segments.len() as f64 + rows.t[index];
            worst = worst.max(rows.miss(&segment, index));
        }
        segments.push(segment);
        Ok::<(), Error>(())
    };
    while let Some(piece) = pending.pop() {
        let ends = piece.control.slice(s![..;3, ..]);
        let span = piece.rows.clone();
        if piece.flat_line && piece.smooth == [false; 2] && rows.holds(ends, span.clone()) {
            keep(ends.to_owned(), span, &rows)?;
        } else if !subdivide || rows.holds(piece.control.view(), span.clone()) {
            keep(piece.control, span, &rows)?;
        } else if let Some([first, second]) = halve(&piece, &mut rows) {
            pending.extend([second, first]);
        } else {
            for (line, span) in rows.polygon(ends, span) {
                keep(line, span, &rows)?;
            }
        }
    }
    let path = Path::new(segments, flat.path.is_closed())?.with_max_error(worst);
    Ok(Fit {
        path,
        tolerance: flat.tolerance,
        parameters,
    })
}

fn first_pieces(path: &Path, rows: &Rows<'_>) -> Vec<Piece> {
    let piece = |(index, segment): (usize, &Bezier)| {
        let flat_line = segment.degree() == 1;
        let cubic = if flat_line {
            segment.elevated().elevated()
        } else {
            segment.clone()
        };
        let mut control = Array2::zeros((4, rows.columns()));
        control
            .slice_mut(s![.., ..2])
            .assign(&cubic.control_points());
        let span = rows.of_segment(index);
        rows.regress(&mut control, span.clone());
        Piece {
            control,
            rows: span,
            flat_line,
            smooth: [false; 2],
        }
    };
    let mut pieces: Vec<Piece> = path.segments().iter().enumerate().map(piece).collect();
    let last = pieces.len() - 1;
    for index in 1..=last {
        let (before, after) = pieces.split_at_mut(index);
        join(&mut before[index - 1], &mut after[0], rows);
    }
    if path.is_closed() && last > 0 {
        let (first, rest) = pieces.split_at_mut(1);
        join(&mut rest[last - 1], &mut first[0], rows);
    } else {
        let end = if path.is_closed() {
            0
        } else {
            rows.t.len() - 1
        };
        pieces[0].control.row_mut(0).assign(&rows.point(0));
        pieces[last].control.row_mut(3).assign(&rows.point(end));
    }
    pieces
}

/// Makes two pieces meet in the other columns, smoothly if they do so in the plane.
fn join(before: &mut Piece, after: &mut Piece, rows: &Rows<'_>) {
    let handles: [Array1<f64>; 2] = [
        &before.control.row(3) - &before.control.row(2),
        &after.control.row(1) - &after.control.row(0),
    ];
    let [arriving, leaving] = handles
        .each_ref()
        .map(|handle| Vec2::new(handle[0], handle[1]));
    let mut node = (&before.control.row(3) + &after.control.row(0)) * 0.5;
    node.slice_mut(s![..2])
        .assign(&after.control.slice(s![0, ..2]));
    rows.confine(&mut node, after.rows.start, LIFT_SHARE);
    let smooth = arriving.cross(leaving).abs() < 1e-6 * arriving.dot(leaving);
    if smooth {
        let slope = (&handles[0] + &handles[1]) / (norm(arriving) + norm(leaving));
        before
            .control
            .slice_mut(s![2, 2..])
            .assign(&(&node - &slope * norm(arriving)).slice(s![2..]));
        after
            .control
            .slice_mut(s![1, 2..])
            .assign(&(&node + &slope * norm(leaving)).slice(s![2..]));
    }
    before.control.row_mut(3).assign(&node);
    after.control.row_mut(0).assign(&node);
    (before.smooth[1], after.smooth[0]) = (smooth, smooth);
}

/// Cuts a piece between two of its rows, near the middle, unless they all have one parameter.
fn halve(piece: &Piece, rows: &mut Rows<'_>) -> Option<[Piece; 2]> {
    let Range { start, end } = piece.rows;
    let next = (start + 1..end)
        .filter(|&next| rows.t[next] - rows.t[next - 1] > 1e-9)
        .min_by_key(|next| next.abs_diff(start.midpoint(end)))?;
    let t = rows.t[next - 1].midpoint(rows.t[next]);
    let halves = Bezier::new(piece.control.clone()).ok()?.split(t);
    rows.t[start..next].iter_mut().for_each(|own| *own /= t);
    rows.t[next..end]
        .iter_mut()
        .for_each(|own| *own = (*own - t) / (1.0 - t));
    let half = |old: Bezier, span: Range<usize>, outer: usize| {
        let mut control = old.control_points().to_owned();
        rows.regress(&mut control, span.clone());
        control
            .row_mut(3 * outer)
            .assign(&piece.control.row(3 * outer));
        if piece.smooth[outer] {
            control
                .row_mut(1 + outer)
                .assign(&old.control_points().row(1 + outer));
        }
        Piece {
            control,
            rows: span,
            ..*piece
        }
    };
    let [mut first, mut second] = [half(halves.0, start..next, 0), half(halves.1, next..end, 1)];
    join(&mut first, &mut second, rows);
    Some([first, second])
}
