//! The edits that cut a segment in two.

use kurbo::Vec2;

use crate::segment::{Hold, Join, Segment, unit};
use crate::solve::{Window, ordered_parameters};

/// How far a new corner starts from the bend that it replaces, in units of the corner rounding.
const SHARPEN_OUT: f64 = 0.5;
/// The angle between a corner's sides (about 25°) under which a fillet would be nearly a cusp.
const HAIRPIN: f64 = 0.45;

pub(super) fn split(
    window: &mut Window,
    index: usize,
    share: f64,
    lines: [bool; 2],
    join: Join,
) -> bool {
    let whole = window.state.segments[index];
    if whole.len < 2 {
        return false;
    }
    let next = whole.first + ((whole.len as f64 * share) as usize).clamp(1, whole.len - 1);
    let t = (0.5 * (window.state.t[next - 1] + window.state.t[next])).clamp(0.02, 0.98);
    cut(window, index, t, next);
    let place: Vec2 = window.samples.nearest_on_chord(next - 1, whole.eval(t));
    let parts = &mut window.state.segments[index..index + 2];
    parts[1].join = join;
    (parts[0].line, parts[1].line) = (lines[0], lines[1]);
    parts[0].move_end(place);
    parts[1].move_start(place);
    sharpen_between_lines(window);
    true
}

pub(super) fn sharpen(window: &mut Window, index: usize, lines: [bool; 2]) -> bool {
    let whole = window.state.segments[index];
    if whole.len < 2 {
        return false;
    }
    let t = whole.tightest().1;
    let next = whole
        .points()
        .find(|&point| window.state.t[point] > t)
        .unwrap_or(whole.points().end);
    cut(
        window,
        index,
        t,
        next.clamp(whole.first + 1, whole.points().end - 1),
    );
    let parts = &mut window.state.segments[index..index + 2];
    // The corner starts out beyond the bend, where straighter sides would meet.
    let bend = unit(unit(parts[0].velocity(0.5)) - unit(parts[1].velocity(0.5)));
    let place = parts[1].p[0] + bend * (SHARPEN_OUT * window.model.rounding);
    parts[1].join = Join::Corner;
    (parts[0].line, parts[1].line) = (lines[0], lines[1]);
    parts[0].move_end(place);
    parts[1].move_start(place);
    parts[0].aim_end(unit(place - parts[0].p[1]));
    parts[1].aim_start(unit(parts[1].p[2] - place));
    sharpen_between_lines(window);
    true
}

/// Two lines can only meet in a corner.
pub(super) fn sharpen_between_lines(window: &mut Window) {
    let segments = &mut window.state.segments;
    for index in 1..segments.len() {
        if segments[index - 1].line && segments[index].line {
            segments[index].join = Join::Corner;
        }
    }
}

/// Cuts a segment at parameter `t` without changing its shape; `next` is the first point after.
fn cut(window: &mut Window, index: usize, t: f64, next: usize) {
    let whole = window.state.segments[index];
    let (mut left, mut right) = (whole.part(0.0, t), whole.part(t, 1.0));
    (left[0], right[3]) = (whole.p[0], whole.p[3]);
    for point in whole.points() {
        let old = window.state.t[point];
        window.state.t[point] = if point < next {
            (old / t).min(1.0)
        } else {
            ((old - t) / (1.0 - t)).max(0.0)
        };
    }
    let taken = next - whole.first;
    let second = Segment {
        p: right,
        join: Join::Smooth,
        hold: Hold::Free,
        first: next,
        len: whole.len - taken,
        ..whole
    };
    window.state.segments[index] = Segment {
        p: left,
        len: taken,
        ..whole
    };
    window.state.segments.insert(index + 1, second);
}

/// Replaces a corner by a fillet. A pinned corner or a hairpin stays a node, and its sides bend.
pub(super) fn ease(window: &mut Window, index: usize, share: f64) {
    let (before, after) = (
        window.state.segments[index - 1],
        window.state.segments[index],
    );
    // The cuts must not change the order in which the points were proved.
    for points in [before.points(), after.points()] {
        let ordered = ordered_parameters(&window.state.t[points.clone()], &mut Vec::new()).to_vec();
        window.state.t[points].copy_from_slice(&ordered);
    }
    let reach = share * before.length().min(after.length());
    for (side, whole, t) in [
        (index, after, reach / after.length()),
        (index - 1, before, 1.0 - reach / before.length()),
    ] {
        let next = whole
            .points()
            .find(|&point| window.state.t[point] > t)
            .unwrap_or(whole.points().end);
        cut(window, side, t, next);
    }
    let (arriving, leaving) = (before.end_direction(), after.start_direction());
    let sum = arriving + leaving;
    if after.hold == Hold::Free && sum.hypot2() > HAIRPIN * HAIRPIN {
        return fillet(window, index);
    }
    let direction = if sum.hypot2() > 1e-12 {
        unit(sum)
    } else {
        arriving.turn_90()
    };
    let bent = &mut window.state.segments[index..index + 2];
    (bent[0].line, bent[1].line, bent[1].join) = (false, false, Join::Smooth);
    bent[0].aim_end(direction);
    bent[1].aim_start(direction);
}

/// Makes one cubic of the two short segments at `index`, which meet in a corner.
fn fillet(window: &mut Window, index: usize) {
    let second = window.state.segments.remove(index + 1);
    let first = &mut window.state.segments[index];
    window.state.t[first.points()]
        .iter_mut()
        .for_each(|t| *t *= 0.5);
    window.state.t[second.points()]
        .iter_mut()
        .for_each(|t| *t = 0.5 + 0.5 * *t);
    first.p = [
        first.p[0],
        first.p[0].lerp(first.p[1], 2.0),
        second.p[3].lerp(second.p[2], 2.0),
        second.p[3],
    ];
    (first.line, first.len) = (false, first.len + second.len);
}
