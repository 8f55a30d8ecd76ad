//! The changes of structure that the search tries on a window.

use super::cut::{ease, sharpen, sharpen_between_lines, split};
use crate::segment::{Join, Segment, norm, tangents_meet, unit};
use crate::solve::Window;

/// The share of a removed segment that a neighbouring line starts with.
const LINE_SHARE: f64 = 0.6;
/// The parameter, from a new corner, at which a cubic shows where it was really heading.
const CREASE_REACH: f64 = 0.3;

/// A change to one segment, or to the node at its start.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Edit {
    /// Nothing: only the shape is fitted again.
    Keep,
    /// Fits its handles afresh, from parameters with this skew.
    Reseed(f64),
    /// Removes its start node, leaving a line or a cubic.
    Merge { line: bool },
    /// Removes the segment, so that its neighbours meet in this join.
    Collapse(Join),
    /// Makes it a line or a cubic.
    Reshape { line: bool },
    /// Changes the join at its start.
    Rejoin(Join),
    /// Cuts it at this share of its points into two parts, each a line or not.
    Split {
        at: f64,
        lines: [bool; 2],
        join: Join,
    },
    /// Cuts a cubic where it bends most, at a corner between two parts that are lines or not.
    Sharpen { lines: [bool; 2] },
    /// Makes its start a corner, and fits the handles on both sides afresh.
    Crease,
    /// Makes it a line between two corners.
    Chamfer,
    /// Smooths the corner at its start by bending this share of the shorter side, on both sides.
    Ease(f64),
}

impl Edit {
    /// How many segments before and after this one the edit changes.
    pub(crate) fn extent(self) -> (usize, usize) {
        match self {
            Self::Merge { .. } | Self::Rejoin(_) | Self::Crease | Self::Ease(_) => (1, 0),
            Self::Collapse(_) | Self::Chamfer => (1, 1),
            _ => (0, 0),
        }
    }

    /// Applies the edit to segment `index` of the window. False if it cannot be done.
    pub(crate) fn apply(self, window: &mut Window, index: usize) -> bool {
        let segments = &mut window.state.segments;
        let (before, after) = self.extent();
        if index < before || index + after >= segments.len() {
            return false;
        }
        match self {
            Self::Keep => {}
            Self::Reseed(skew) => reseed(window, index, skew),
            Self::Merge { line } => {
                let removed = segments.remove(index);
                let merged = &mut segments[index - 1];
                (merged.p[2], merged.p[3]) = (removed.p[2], removed.p[3]);
                (merged.len, merged.line) = (merged.len + removed.len, line);
                reseed(window, index - 1, 0.0);
                sharpen_between_lines(window);
            }
            Self::Collapse(join) => return collapse(window, index, join) && window.conform(),
            Self::Reshape { line } => {
                segments[index].line = line;
                if line {
                    segments[index].straighten();
                    sharpen_between_lines(window);
                }
            }
            Self::Rejoin(join) => {
                segments[index].join = join;
                if join == Join::Smooth && segments[index - 1].line && segments[index].line {
                    let shorter = index
                        - usize::from(segments[index - 1].length() < segments[index].length());
                    segments[shorter].line = false;
                }
            }
            Self::Split { at, lines, join } => {
                return split(window, index, at, lines, join) && window.conform();
            }
            Self::Sharpen { lines } => return sharpen(window, index, lines) && window.conform(),
            Self::Crease => {
                segments[index].join = Join::Corner;
                straighten_near(window, index);
            }
            Self::Chamfer => {
                (segments[index].join, segments[index + 1].join) = (Join::Corner, Join::Corner);
                segments[index].line = true;
                segments[index].straighten();
            }
            Self::Ease(share) => ease(window, index, share),
        }
        window.conform()
    }
}

/// Fits a segment's handles afresh, keeping its direction at smooth joins.
fn reseed(window: &mut Window, index: usize, skew: f64) {
    let old = window.state.segments[index];
    window.seed(index, skew);
    let segments = &mut window.state.segments;
    if !old.line && old.join == Join::Smooth {
        segments[index].aim_start(old.start_direction());
    }
    if !old.line
        && segments
            .get(index + 1)
            .is_some_and(|next| next.join == Join::Smooth)
    {
        segments[index].aim_end(old.end_direction());
    }
}

/// Draws the cubics on both sides of a node away from it as they run further on.
fn straighten_near(window: &mut Window, index: usize) {
    let [before, after] = [index - 1, index].map(|side| window.state.segments[side]);
    let onward = |segment: &Segment, t: f64| unit(segment.velocity(t)) * (segment.length() / 3.0);
    let segments = &mut window.state.segments;
    if !before.line {
        segments[index - 1].p[2] = before.p[3] - onward(&before, 1.0 - CREASE_REACH);
    }
    if !after.line {
        segments[index].p[1] = after.p[0] + onward(&after, CREASE_REACH);
    }
}

fn collapse(window: &mut Window, index: usize, join: Join) -> bool {
    let segments = &mut window.state.segments;
    let removed = segments.remove(index);

    let t = match (join, segments[index - 1].line, segments[index].line) {
        (Join::Smooth, true, _) => LINE_SHARE,
        (Join::Smooth, _, true) => 1.0 - LINE_SHARE,
        _ => 0.5,
    };
    let middle = removed.eval(t);
    let place = match join {
        Join::Smooth => middle,
        Join::Corner => tangents_meet(&segments[index - 1], &segments[index])
            .filter(|&meeting| {
                norm(meeting - middle) <= 2.0 * (removed.length() + window.model.rounding)
            })
            .unwrap_or(middle),
    };
    let given = removed
        .points()
        .take_while(|&point| window.state.t[point] < t)
        .count();
    segments[index - 1].len += given;
    let after = &mut segments[index];
    (after.first, after.len, after.join) =
        (removed.first + given, after.len + removed.len - given, join);
    after.move_start(place);
    segments[index - 1].move_end(place);
    if join == Join::Smooth {
        let direction = unit(removed.velocity(t));
        segments[index - 1].aim_end(direction);
        segments[index].aim_start(direction);
    }
    reseed(window, index - 1, 0.0);
    reseed(window, index, 0.0);
    true
}
