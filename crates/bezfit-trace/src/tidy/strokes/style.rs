//! The caps and joins of strokes, from where the outline passes their ends and corners.

use bezfit_curve::{Cap, Join, Stroke};
use kurbo::{ParamCurve, PathSeg, Point};

use super::Line;
use crate::Error;
use crate::cubics::{arriving, leaving, path, segments};
use crate::deviation::Tree;
use crate::extend::extended;

/// The least distance between a round join and its mitre that tells them apart, in radii.
const TELLING: f64 = 0.06;
/// How far inside the outline a stroke's tip lies if it runs into a filled area, in radii.
const BURIED: f64 = 0.9;

/// Sets the caps and joins. A stroke that shows neither takes those of the others. `free_ends` says
/// which ends of each lie on no other stroke.
pub(super) fn choose(
    lines: &mut [Line],
    free_ends: &[[bool; 2]],
    outline: &Tree,
) -> Result<(), Error> {
    let votes = lines
        .iter()
        .zip(free_ends)
        .map(|(line, &free)| [butt_votes(line, free, outline), miter_votes(line, outline)]);
    let votes: Vec<[i32; 2]> = votes.collect();
    let usual: [i32; 2] = [0, 1].map(|kind| votes.iter().map(|it| it[kind]).sum());
    for ((line, own), &free) in lines.iter_mut().zip(votes).zip(free_ends) {
        let [is_butt, is_miter] = [0, 1].map(|it| {
            if own[it] == 0 {
                usual[it] > 0
            } else {
                own[it] > 0
            }
        });
        if is_miter {
            line.stroke.join = Join::Miter;
        }
        if is_butt {
            line.stroke.cap = Cap::Butt;
        }
        if let Some(ends) = ends(line) {
            let length = |side: usize| {
                if free[side] {
                    onward(ends[side], line.stroke, outline)
                } else {
                    0.0
                }
            };
            let lengths = [length(0), length(1)];
            lengthen(line, lengths)?;
        }
    }
    Ok(())
}

/// How far a free end goes on. A centreline stops half a width short of its tip, which a butt cap
/// must reach. A stroke that runs into a filled area overlaps it, by up to its width.
fn onward(end: PathSeg, stroke: Stroke, outline: &Tree) -> f64 {
    let radius = 0.5 * stroke.width;
    let has_room =
        |length: &f64| outline.distance(end.end() + arriving(end) * *length) > BURIED * radius;
    let overlap = [radius, stroke.width]
        .into_iter()
        .take_while(has_room)
        .last();
    overlap.unwrap_or(if stroke.cap == Cap::Butt { radius } else { 0.0 })
}

/// 1 if the outline passes a `sharp` place and not a `round` one, -1 if the other way, and else 0.
fn vote(sharp: Point, round: Point, outline: &Tree) -> i32 {
    let half = 0.5 * sharp.distance(round);
    let [to_sharp, to_round] = [sharp, round].map(|place| outline.distance(place));
    // An outline round a sharp corner is nearer to the round place than the corner is.
    i32::from(to_sharp < half) - i32::from(to_sharp >= half && to_round < half)
}

/// The segments that end an open path, each running out to its end.
fn ends(line: &Line) -> Option<[PathSeg; 2]> {
    let segments = segments(&line.path);
    let ends = [segments.first()?.reverse(), *segments.last()?];
    (!line.path.is_closed()).then_some(ends)
}

fn butt_votes(line: &Line, free: [bool; 2], outline: &Tree) -> i32 {
    let radius = 0.5 * line.stroke.width;
    let free = ends(line)
        .into_iter()
        .flatten()
        .zip(free)
        .filter(|end| end.1);
    let votes = free.flat_map(|(end, _)| {
        let ahead = arriving(end);
        [ahead + ahead.turn_90(), ahead - ahead.turn_90()].map(|corner| {
            let round = end.end() + corner.normalize() * radius;
            vote(end.end() + corner * radius, round, outline)
        })
    });
    votes.sum()
}

fn miter_votes(line: &Line, outline: &Tree) -> i32 {
    let radius = 0.5 * line.stroke.width;
    let segments = segments(&line.path);
    let next = segments
        .iter()
        .skip(1)
        .chain(segments.first().filter(|_| line.path.is_closed()));
    let votes = segments.iter().zip(next).map(|(&before, &after)| {
        let [from, to] = [arriving(before), leaving(after)];
        let miter = 2.0 / (from + to).length();
        if !(1.0 + TELLING..Stroke::MITER_LIMIT).contains(&miter) {
            return 0;
        }
        let outward = (from - to).normalize() * radius;
        vote(
            before.end() + outward * miter,
            before.end() + outward,
            outline,
        )
    });
    votes.sum()
}

/// Draws the start and the end on by some lengths.
fn lengthen(line: &mut Line, lengths: [f64; 2]) -> Result<(), Error> {
    let longer = |segment: PathSeg, length: f64| extended(segment, length, length);
    let mut segments = segments(&line.path);
    if let Some(first) = segments.first_mut() {
        *first = longer(first.reverse(), lengths[0]).reverse();
    }
    if let Some(last) = segments.last_mut() {
        *last = longer(*last, lengths[1]);
    }
    line.path = path(&segments, false)?;
    Ok(())
}
