//! How far each junction reaches along its branches.

use bezfit_curve::median;

use crate::axis::{Disc, least_radius, length, within};
use crate::border::Border;
use crate::graph::{Branch, End, Graph};
use crate::mark::least_by;

/// The least reach, in radii of the node: the arms of a T are disturbed this far.
const LEAST_REACH: f64 = 0.8;
/// The most, which two strokes need to part at about eight degrees.
const MOST_REACH: f64 = 10.0;
/// The length over which discs must have stopped shrinking, in radii.
const LEVEL_RADII: f64 = 3.0;
/// The chord, in diameters, from which a branch is two strokes that merge at a narrow angle.
const TRUNK_CHORD: f64 = 0.92;
/// The longest that two strokes coincide when they touch or cross, in radii.
const SHARED_RADII: f64 = 4.0;
/// The radii, in those of the pen, that a branch has if it is two strokes side by side.
const DOUBLE_RADIUS: std::ops::Range<f64> = 1.15..2.1;

/// Cuts each branch's core back from its nodes, to no less than one disc.
pub(super) fn set_cores(graph: &mut Graph, border: &Border) {
    for branch in &mut graph.branches {
        let count = branch.discs.len();
        let [start, end] = [0, 1].map(|side| {
            let Some(node) = branch.nodes[side].map(|node| graph.nodes[node]) else {
                return 0;
            };
            let near =
                |reach: f64| within(branch.entered(side), node.center, reach * node.radius).count();
            let is_level = |&index: &usize| is_level(branch, side, index, border);
            let most = near(MOST_REACH).min(count - 1);
            (near(LEAST_REACH)..most).find(is_level).unwrap_or(most)
        });
        let middle = (start + count - 1 - end) / 2;
        branch.core = match start + end < count {
            true => start..count - end,
            false => middle..middle + 1,
        };
    }
}

fn is_level(branch: &Branch, side: usize, index: usize, border: &Border) -> bool {
    let ahead = branch.entered_at(side, index);
    ahead.clone().next().is_none_or(|disc| {
        let least = least_radius(within(ahead, disc.center, LEVEL_RADII * disc.radius));
        disc.radius <= least + border.precision.swell(least)
    })
}

/// Which branches are no strokes, but lie wholly inside a junction.
pub(super) fn inner_branches(graph: &Graph, arms: &[Vec<End>], border: &Border) -> Vec<bool> {
    let pen = median(
        graph
            .branches
            .iter()
            .flat_map(|branch| branch.core_from(0))
            .map(|disc| disc.radius),
    );
    let is_inner = |(index, branch): (usize, &Branch)| match branch.nodes {
        [Some(from), Some(to)] => {
            let is_trunk = |node: usize| trunk(graph, &arms[node], border) == Some(index);
            from != to
                && (is_link(branch, pen, border)
                    || is_trunk(from) && is_trunk(to) && is_shared(branch, pen))
        }
        [Some(node), None] => arms[node].len() == 3 && is_tail(branch, 0, border),
        [None, Some(node)] => arms[node].len() == 3 && is_tail(branch, 1, border),
        [None, None] => false,
    };
    graph.branches.iter().enumerate().map(is_inner).collect()
}

/// Whether the branch only joins two nodes of one overlap, as in a crossing.
fn is_link(branch: &Branch, pen: f64, border: &Border) -> bool {
    let least = least_radius(branch.entered(0));
    let (swell, whole) = (border.precision.swell(pen), length(&branch.discs));
    match least - pen {
        excess if excess > swell => length(&branch.discs[branch.core.clone()]) < least,
        excess if excess < -swell => whole < least,
        // As wide as the pen, so a stroke unless it is next to nothing.
        _ => whole < 0.5 * least,
    }
}

/// The arm of a fork into which the other two merge at a narrow angle.
fn trunk(graph: &Graph, arms: &[End], border: &Border) -> Option<usize> {
    let roots = arms.iter().filter_map(|end| {
        Some((
            end.branch,
            graph.branches[end.branch].entered(end.side).next()?,
        ))
    });
    let (branch, root) = least_by(roots, |(_, root)| -root.chord(border))?;
    (arms.len() == 3 && root.chord(border) > 2.0 * TRUNK_CHORD * root.radius).then_some(branch)
}

/// Whether a branch that is a trunk at both ends can be two strokes all along.
fn is_shared(branch: &Branch, pen: f64) -> bool {
    let core = &branch.discs[branch.core.clone()];
    let side_by_side = || {
        core.iter()
            .all(|disc| DOUBLE_RADIUS.contains(&(disc.radius / pen)))
    };
    length(core) < SHARED_RADII * core[0].radius || side_by_side()
}

/// Whether a dead end is only the point of a sharp corner: it narrows all the way, without a notch.
fn is_tail(branch: &Branch, side: usize, border: &Border) -> bool {
    let core = &branch.discs[branch.core.clone()];
    let is_smooth = |root: Disc| {
        !border
            .stretch(root.left, root.right)
            .any(|index| border.is_notch(index))
    };
    length(core) < core[0].radius + 1.0 && branch.entered(side).take(1).all(is_smooth)
}
