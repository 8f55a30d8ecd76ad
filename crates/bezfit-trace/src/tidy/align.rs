//! Makes lines level, upright, parallel or collinear, across all outlines, where they nearly are.
//!
//! The best known lines come first, and each later one takes the direction and then the place of an
//! earlier one that it agrees with.

use kurbo::{Line, PathSeg, Vec2};
use rayon::prelude::*;

use super::line::{Straight, lay_on};
use super::ring::Ring;
use super::sheet::{Edit, Extent, Sheet};
use crate::cubics::closed;
use crate::primitives::agreement;

/// The least length of a line that has a direction of its own, in tolerances.
const SHORTEST: f64 = 12.0;
/// How much less well the end of a line is known than its middle.
const END_ERROR: f64 = 2.0;
/// What each line that is tied to another saves, in cubics.
const TIE_WORTH: f64 = 0.5;
/// The distance that is only rounding, in pixels.
const UNMOVED: f64 = 1e-9;

/// A straight side of an outline.
#[derive(Debug, Clone, Copy)]
struct Side {
    outline: usize,
    segment: usize,
    line: Line,
    /// Whether it belongs to an exact shape or meets an exact arc, which moving it would spoil.
    is_fixed: bool,
}

pub(super) fn align(sheet: &mut Sheet<'_>) {
    let mut sides = Vec::from_iter(sheet.movable().into_iter().flat_map(|it| sides(sheet, it)));
    sides.sort_by(|a, b| {
        let by_length = b.line.length().total_cmp(&a.line.length());
        b.is_fixed.cmp(&a.is_fixed).then(by_length)
    });
    let mut moves = targets(&sides, sheet.evidence.noise);
    moves.sort_by_key(|(side, _)| side.outline);
    let by_outline = moves.par_chunk_by(|a, b| a.0.outline == b.0.outline);
    let edits: Vec<Edit> = by_outline.filter_map(|it| aligned(sheet, it)).collect();
    for edit in edits {
        sheet.apply_if_sound(edit);
    }
}

fn sides(sheet: &Sheet<'_>, outline: usize) -> Vec<Side> {
    let segments = &sheet.ring(outline).segments;
    let count = segments.len();
    let Ok(path) = closed(segments) else {
        return Vec::new();
    };
    let mut is_fixed = vec![count < 3 || path.primitive().is_some(); count];
    for (arc, _) in path.arcs() {
        is_fixed[(arc.start + count - 1) % count] = true;
        is_fixed[arc.end % count] = true;
    }
    let side = |(segment, own): (usize, &PathSeg)| match *own {
        PathSeg::Line(line) if line.length() >= SHORTEST * sheet.evidence.tolerance => Some(Side {
            outline,
            segment,
            line,
            is_fixed: is_fixed[segment],
        }),
        _ => None,
    };
    segments.iter().enumerate().filter_map(side).collect()
}

/// The sides that should move, each with its line.
fn targets(sides: &[Side], noise: f64) -> Vec<(Side, Straight)> {
    // Each direction, with the lines that have it.
    let axes = [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)];
    let mut known: Vec<(Vec2, Vec<Straight>)> = axes.map(|it| (it, Vec::new())).into();
    let mut moves = Vec::new();
    for &side in sides {
        let own = Straight::through(side.line.p0, side.line.p1);
        let length = side.line.length();
        let room = if side.is_fixed {
            UNMOVED
        } else {
            agreement(noise, length)
        };
        let is_parallel =
            |it: Vec2| 0.5 * length * it.cross(own.direction).abs() <= END_ERROR * room;
        let Some((direction, lines)) = known.iter_mut().find(|it| is_parallel(it.0)) else {
            known.push((own.direction, vec![own]));
            continue;
        };
        let collinear = lines.iter().find(|it| it.offset(own.point).abs() <= room);
        let target = collinear.copied().unwrap_or_else(|| {
            *lines.push_mut(Straight {
                direction: *direction,
                ..own
            })
        });
        let is_off = |end| target.offset(end).abs() > UNMOVED;
        if !side.is_fixed && (is_off(side.line.p0) || is_off(side.line.p1)) {
            moves.push((side, target));
        }
    }
    moves
}

/// The outline that some sides belong to, with each on its line, if the pixels allow it.
fn aligned(sheet: &Sheet<'_>, moves: &[(Side, Straight)]) -> Option<Edit> {
    let outline = moves.first()?.0.outline;
    let mut segments = sheet.ring(outline).segments.clone();
    for &(side, line) in moves {
        lay_on(&mut segments, side.segment, line);
    }
    let edit = Edit::new(outline, Ring::new(segments));
    let growth = sheet.growth(std::slice::from_ref(&edit), Extent::Near);
    (growth < TIE_WORTH * moves.len() as f64).then_some(edit)
}
