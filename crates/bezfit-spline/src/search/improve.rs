//! Which edits are worth trying, and in what order.

use std::collections::VecDeque;

use super::edit::Edit;
use super::trial::{Search, Test};
use crate::chain::Id;
use crate::model::{CUBIC_PRICE, LINE_PRICE};
use crate::samples::nearest_on_line;
use crate::segment::{Hold, Join, Segment, norm, tangents_meet, turn};

/// How far a control point may be from the chord, in tolerances, for a line to be worth trying.
pub(crate) const NEARLY_STRAIGHT: f64 = 4.0;
/// The largest turn (about 50°) that is worth trying to smooth or remove.
pub(crate) const NEARLY_SMOOTH: f64 = 0.85;
/// How far a corner may lie from the segment that it replaces, in tolerances.
const NEARLY_SHARP: f64 = 3.0;
/// The length, in tolerances, from which a line is a feature that fewer segments do not outweigh.
pub(crate) const LONG_LINE: f64 = 40.0;

/// The price that a corner must be able to save for it to be tried in a bend.
const SHARPEN_STAKE: f64 = 2.0;
/// The surcharge under which a bend is too even to hide one.
const LEAST_SURCHARGE: f64 = 0.3;
/// The price of the misfit on both sides of a smooth join from which it is tried as a corner.
const CORNER_STAKE: f64 = 3.0;

/// The surcharge from which a bend is worth trying as a corner at its end.
const TIGHT_SURCHARGE: f64 = 0.5;
/// The longest bend that may be a square end, in units of the corner rounding.
const CHAMFER_LENGTH: f64 = 20.0;

/// The edits that a sweep tries.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Sweep {
    /// Those that simplify, where the evidence allows.
    Simplify,
    /// Also those that add detail, where the evidence asks for it.
    Refine,

    /// Those that remove a smooth node, where the tolerance allows.
    Thin,
}

impl Search<'_> {
    /// Edits the given segments, and then whatever that disturbs, until nothing helps or the
    /// window's work reaches `limit`.
    pub(crate) fn sweep(&mut self, sweep: Sweep, ids: impl IntoIterator<Item = Id>, limit: usize) {
        let mut queue: VecDeque<Id> = ids.into_iter().collect();
        let mut queued = Vec::new();
        queue.iter().for_each(|&id| *flag(&mut queued, id) = true);
        let mut edits = Vec::new();
        while let Some(id) = queue.pop_front() {
            queued[id] = false;
            if self.window.work >= limit {
                break;
            }
            if self.chain.get(id).is_none() {
                continue;
            }
            edits.clear();
            self.propose(sweep, id, &mut edits);
            let test = if sweep == Sweep::Thin {
                Test::Valid
            } else {
                Test::Cheaper
            };
            let Some(changed) = edits.iter().find_map(|&edit| self.attempt(id, edit, test)) else {
                continue;
            };
            for &id in &changed.ids()[usize::from(changed.ids().len() > 2)..] {
                if !std::mem::replace(flag(&mut queued, id), true) {
                    queue.push_back(id);
                }
            }
        }
    }

    fn propose(&self, sweep: Sweep, id: Id, edits: &mut Vec<Edit>) {
        let segment = &self.chain[id];
        let before = self.chain.previous(id).map(|id| &self.chain[id]);
        let after = self.chain.next(id).map(|id| &self.chain[id]);
        if sweep == Sweep::Thin {
            return self.propose_thinning(before, segment, after, edits);
        }

        let model = self.window.model;
        let tolerance = self.tolerance_of(segment);
        let straight = |start: &Segment, end: &Segment| {
            let reach = NEARLY_STRAIGHT * tolerance + model.rounding;
            let inner = [start.p[1], start.p[2], start.p[3], end.p[1], end.p[2]];
            inner
                .iter()
                .all(|&p| norm(p - nearest_on_line(start.p[0], end.p[3], p)) <= reach)
        };
        if let Some(before) = before.filter(|_| segment.hold == Hold::Free) {
            if straight(before, segment) {
                edits.push(Edit::Merge { line: true });
            }
            if let Some(after) = after.filter(|after| after.hold == Hold::Free && model.corners) {
                let reach = NEARLY_SHARP * (tolerance + model.rounding);
                let near = tangents_meet(before, after)
                    .is_some_and(|meeting| norm(meeting - segment.eval(0.5)) <= reach);
                if near && segment.length() < before.length().max(after.length()) {
                    edits.push(Edit::Collapse(Join::Corner));
                }
            }
        }
        if !segment.line && straight(segment, segment) {
            edits.push(Edit::Reshape { line: true });
        }
        let gentle = before.is_some_and(|before| {
            turn(before.end_direction(), segment.start_direction()) < NEARLY_SMOOTH
        });
        let thinned_later = model.fewest && segment.join == Join::Smooth;
        if gentle && segment.hold == Hold::Free && !thinned_later {
            edits.push(Edit::Merge { line: false });
        }
        if gentle
            && segment.join == Join::Corner
            && matches!(segment.hold, Hold::Free | Hold::Pinned)
        {
            edits.push(Edit::Rejoin(Join::Smooth));
        }
        if sweep == Sweep::Refine {
            if !model.fewest && is_inner(before, segment, after, 1) {
                edits.push(Edit::Collapse(Join::Smooth));
            }
            self.propose_corners(before, segment, after, edits);
            self.propose_detail(before, segment, edits);
        }
    }

    /// Corners in place of bends that are suspiciously tight.
    fn propose_corners(
        &self,
        before: Option<&Segment>,
        segment: &Segment,
        after: Option<&Segment>,
        edits: &mut Vec<Edit>,
    ) {
        let model = self.window.model;
        let Some(before) = before.filter(|_| model.corners) else {
            return;
        };
        let is_tight = |segment: &Segment| {
            !segment.line && model.segment_price(segment) > CUBIC_PRICE + TIGHT_SURCHARGE
        };
        if segment.join == Join::Smooth && (is_tight(before) || is_tight(segment)) {
            edits.push(Edit::Crease);
        }
        if after.is_some()
            && !segment.line
            && !model.fewest
            && segment.length() < CHAMFER_LENGTH * model.rounding
        {
            edits.push(Edit::Chamfer);
        }
    }

    fn propose_detail(&self, before: Option<&Segment>, segment: &Segment, edits: &mut Vec<Edit>) {
        let model = self.window.model;

        let misfit = |segment: &Segment| {
            model.fidelity * (segment.loss - model.scatter * segment.len as f64)
        };
        let may_pay = |before: &Segment| misfit(before) + misfit(segment) > CORNER_STAKE;
        if before.is_some_and(may_pay) && segment.join == Join::Smooth && model.corners {
            edits.push(Edit::Rejoin(Join::Corner));
        }
        let stake = model.fidelity * segment.loss;
        let surcharge = model.segment_price(segment) - CUBIC_PRICE;
        if !segment.line
            && model.corners
            && surcharge + stake > SHARPEN_STAKE
            && surcharge > LEAST_SURCHARGE
        {
            edits.extend(
                [[true, true], [true, false], [false, true], [false, false]]
                    .map(|lines| Edit::Sharpen { lines }),
            );
        }
        if segment.line && stake > 0.5 * (CUBIC_PRICE - LINE_PRICE) {
            edits.push(Edit::Reshape { line: false });
        }
        if stake > LINE_PRICE && !model.fewest {
            let join = Join::Smooth;
            edits.push(Edit::Split {
                at: 0.5,
                lines: [true, false],
                join,
            });
            edits.push(Edit::Split {
                at: 0.5,
                lines: [false, true],
                join,
            });
            if stake > CUBIC_PRICE {
                edits.push(Edit::Split {
                    at: 0.5,
                    lines: [false, false],
                    join,
                });
            }
        }
    }

    fn propose_thinning(
        &self,
        before: Option<&Segment>,
        segment: &Segment,
        after: Option<&Segment>,
        edits: &mut Vec<Edit>,
    ) {
        let Some(before) = before else { return };
        if segment.join == Join::Smooth
            && segment.hold == Hold::Free
            && !self.is_feature(before)
            && !self.is_feature(segment)
        {
            edits.push(Edit::Merge { line: false });
        }
        if self.reach > 1 && !self.is_feature(segment) && is_inner(Some(before), segment, after, 0)
        {
            edits.push(Edit::Collapse(Join::Smooth));
        }
    }

    fn is_feature(&self, segment: &Segment) -> bool {
        segment.line && segment.len > 2 && segment.length() > LONG_LINE * self.tolerance_of(segment)
    }

    pub(crate) fn tolerance_of(&self, segment: &Segment) -> f64 {
        let at =
            |offset: usize| self.samples.tolerance[(segment.first + offset) % self.samples.len()];
        // Of two neighbouring samples at most one is a guide with a wide tolerance.
        at(segment.len / 2).min(at(segment.len / 2 + 1))
    }
}

fn flag(flags: &mut Vec<bool>, id: Id) -> &mut bool {
    if flags.len() <= id {
        flags.resize(id + 1, false);
    }
    &mut flags[id]
}

/// Whether a segment is joined smoothly and freely on both sides, to at most so many lines.
fn is_inner(
    before: Option<&Segment>,
    segment: &Segment,
    after: Option<&Segment>,
    lines: u8,
) -> bool {
    let free = |segment: &Segment| segment.join == Join::Smooth && segment.hold == Hold::Free;
    let (Some(before), Some(after)) = (before, after) else {
        return false;
    };
    free(segment) && free(after) && u8::from(before.line) + u8::from(after.line) <= lines
}
