//! Sweeps that remove pieces.

use bezfit_curve::{Cancelled, Progress};

use super::relax::Until;
use super::route::{Joint, Piece, Route};
use super::window::Window;
use super::{Problem, cubic};
use crate::banded::Banded;
use crate::search::{LONG_LINE, NEARLY_SMOOTH, NEARLY_STRAIGHT};
use crate::segment::Hold;
use crate::vector::nearest_on_chord;

/// The length, in tolerances, under which a side of the polygon may be only noise.
const SHORT_SIDE: f64 = 8.0;
/// How many times longer than its neighbours a side of the polygon must be to be a straight run.
/// At an inflection it is about twice as long.
const STRAIGHT_RUN: f64 = 2.8;
/// The most pieces that are redrawn as one fewer.
const LONGEST_REDRAW: usize = 5;
/// The number of pieces, at unit effort, up to which longer redrawings are tried too.
const THOROUGH: f64 = 400.0;
/// About how many sweeps a fit takes, to share its progress among them.
const USUAL_SWEEPS: f64 = 8.0;

pub(super) struct Search<'a> {
    pub problem: &'a Problem,
    pub route: Route,
    pub system: Banded,
    progress: &'a Progress,
    sweeps: usize,
    /// Whether the lines are still the sides of the first polygon.
    is_polygon: bool,
}

impl<'a> Search<'a> {
    pub(super) fn new(problem: &'a Problem, route: Route, progress: &'a Progress) -> Self {
        Self {
            problem,
            route,
            system: Banded::default(),
            progress,
            sweeps: 0,
            is_polygon: false,
        }
    }

    /// Tries a change at the cursor, all round the path, until it succeeds nowhere.
    pub(super) fn sweep(&mut self, change: impl Fn(&mut Self) -> bool) -> Result<(), Cancelled> {
        self.sweeps += 1;
        let (progress, mut quiet) = (self.progress.part(1.0 / USUAL_SWEEPS), 0);
        let share = 0.5 / self.route.len() as f64;
        while quiet < self.route.len() {
            if self.route.at(0).tried == self.sweeps {
                quiet += 1;
            } else if change(self) {
                quiet = 0;
            } else {
                progress.advance(share)?;
                self.route.pieces[0].tried = self.sweeps;
            }
            self.route.move_cursor(1);
        }
        Ok(())
    }

    /// Edits `count` pieces from `back` before the cursor, refits them with `reach` more on each
    /// side, and keeps the result if it is valid.
    pub(super) fn attempt(
        &mut self,
        (back, count): (usize, usize),
        reach: usize,
        edit: impl Fn(&mut Window<'a>, usize),
    ) -> bool {
        let Some((mut window, start)) =
            Window::open(self.problem, &self.route, (back, count), reach)
        else {
            return false;
        };
        edit(&mut window, start);
        let is_valid = window.relax(Until::Inside, &mut self.system);
        if is_valid {
            window.commit(&mut self.route, start);
        }
        is_valid
    }

    /// Tries one piece fewer in place of `count` from the cursor on.
    fn drop_one(&mut self, count: usize, reach: usize, line: bool) -> bool {
        let is_free = (1..count).all(|node| self.route.at(node as isize).hold == Hold::Free);
        is_free
            && self.route.len() > 1 + usize::from(self.problem.samples.closed)
            && self.attempt((0, count), reach, |window, start| {
                window.redraw(start..start + count, count - 1, line);
            })
    }

    /// Whether the pieces from the cursor on lie near one line, which no line joins smoothly.
    fn is_nearly_straight(&self, count: isize) -> bool {
        let route = &self.route;
        let chord = [&route.at(0).control[0], &route.at(count - 1).control[3]];
        let reach2 = (NEARLY_STRAIGHT * self.problem.tolerance).powi(2);
        let meets_line = |node: isize, outside: isize| {
            route.at(node).joint > Joint::Corner && route.at(outside).line
        };
        let mut control = (0..count).flat_map(|piece| route.at(piece).control.iter());
        control.all(|point| nearest_on_chord(chord, point).1 <= reach2)
            && !(meets_line(0, -1) || meets_line(count, count))
    }

    /// Whether a piece is a straight run, which fewer segments do not outweigh.
    pub(super) fn is_feature(&self, steps: isize) -> bool {
        let (route, piece) = (&self.route, self.route.at(steps));
        let stands_out = |node: isize, neighbor: isize| {
            route.at(node).joint == Joint::End
                || route.turn(node) >= NEARLY_SMOOTH
                || !route.at(neighbor).line
                || piece.length() > STRAIGHT_RUN * route.at(neighbor).length()
        };
        piece.line
            && piece.len > 2
            && piece.length() > LONG_LINE * self.problem.tolerance
            && (!self.is_polygon
                || (stands_out(steps, steps - 1) && stands_out(steps + 1, steps + 1)))
    }

    /// Whether the node at the start of a piece is on a chord where no corner may be.
    pub(super) fn is_marked_smooth(&self, piece: &Piece) -> bool {
        self.problem.samples.marks[self.problem.index(piece.first, -1)].smooth
    }

    /// Makes cubics of the polygon's sides, where they are neither straight runs nor meet in corners.
    pub(super) fn merge_polygon(&mut self) -> Result<(), Cancelled> {
        self.sweep(|search| search.is_nearly_straight(2) && search.drop_one(2, 1, true))?;
        self.is_polygon = true;
        let features =
            Vec::from_iter((0..self.route.len() as isize).map(|side| self.is_feature(side)));
        self.is_polygon = false;
        let sides = self.route.pieces.iter_mut().zip(features);
        sides.for_each(|(side, is_feature)| side.line = is_feature);
        self.sweep(|search| {
            let (first, second) = (search.route.at(0), search.route.at(1));
            let may_vanish = search.route.turn(1) < NEARLY_SMOOTH
                || search.is_marked_smooth(second)
                || first.length().min(second.length()) < SHORT_SIDE * search.problem.tolerance;
            // Leaving the neighbours alone is much quicker, and mostly enough.
            may_vanish
                && !(first.line || second.line)
                && (search.drop_one(2, 0, false) || search.drop_one(2, 1, false))
        })?;
        self.straighten()
    }

    /// Makes lines of the cubics that are straight within the tolerance.
    fn straighten(&mut self) -> Result<(), Cancelled> {
        self.sweep(|search| {
            let piece = search.route.at(0);
            let [start, first, second, end] = cubic::points(&piece.control.values);
            let bow2 = [first, second].map(|point| nearest_on_chord([start, end], point).1);
            let is_flat = bow2[0].max(bow2[1]) <= search.problem.tolerance.powi(2);
            let is_sparse = piece.len <= 2 && search.is_marked_smooth(search.route.at(1));
            !piece.line
                && is_flat
                && !is_sparse
                && search.is_nearly_straight(1)
                && search.attempt((0, 1), 1, |window, at| window.redraw(at..at + 1, 1, true))
        })
    }

    /// Removes every smooth node that the tolerance can spare, then fits by least squares.
    pub(super) fn thin(&mut self, effort: f64) -> Result<(), Cancelled> {
        let is_thorough = self.route.len() as f64 <= THOROUGH * effort;
        for longest in [2, LONGEST_REDRAW]
            .into_iter()
            .take(1 + usize::from(is_thorough))
        {
            self.sweep(|search| {
                (2..=longest).any(|count| {
                    let (route, last) = (&search.route, count as isize - 1);
                    (1..=last).all(|node| route.at(node).joint > Joint::Corner)
                        && !(0..=last).any(|piece| search.is_feature(piece))
                        && search.drop_one(count, if longest > 2 { 2 } else { 1 }, false)
                })
            })?;
        }
        self.straighten()?;
        self.sweep(|search| {
            let opened = Window::open(search.problem, &search.route, (0, 1), 1);
            if let Some((mut window, start)) = opened.filter(|_| effort > 0.0)
                && window.relax(Until::Settled, &mut search.system)
            {
                // This is no change that its neighbours need to try again after.
                let tried = [-1, 1].map(|side| search.route.at(side).tried);
                window.commit(&mut search.route, start);
                let last = search.route.len() - 1;
                search.route.pieces[last].tried = tried[0];
                search.route.pieces[1.min(last)].tried = tried[1];
            }
            false
        })
    }
}
