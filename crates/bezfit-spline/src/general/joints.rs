//! Makes joints as smooth as they must be, and gives the ends their tangents.

use bezfit_curve::Cancelled;

use super::cubic;
use super::route::Joint;
use super::search::Search;
use super::window::Window;
use crate::Error;
use crate::model::LEAST_TURN;
use crate::search::NEARLY_SMOOTH;
use crate::segment::Hold;

/// The shares of the shorter side that are cut off beside a node, and refitted to the samples.
const REFITTED_SHARES: [f64; 3] = [0.5, 0.2, 0.05];
/// How often a smaller share is quartered, when the samples no longer have a say.
const QUARTERINGS: i32 = 9;

impl<'a> Search<'a> {
    /// Smooths each corner that can be or must be, then makes the curvature continuous if asked.
    pub(super) fn smooth_joints(&mut self) -> Result<(), Cancelled> {
        self.sweep(Self::smooth_corner)?;
        self.sweep(|search| {
            let raise = |window: &mut Window<'a>, node| window.raise(node, Joint::Curvature);
            search.route.at(0).joint == Joint::Tangent
                && search.problem.smooth == Joint::Curvature
                && (search.try_at_node([true; 2], raise) || search.insist([true; 2], raise))
        })
    }

    fn smooth_corner(&mut self) -> bool {
        let (before, after, turn) = (self.route.at(-1), self.route.at(0), self.route.turn(0));
        if after.joint != Joint::Corner || after.hold == Hold::Forced {
            return false;
        }
        let between_lines = before.line && after.line;
        let must = !self.problem.corners
            || self.is_marked_smooth(after)
            || (turn < LEAST_TURN && !between_lines);
        let raise = |window: &mut Window<'a>, node| window.raise(node, Joint::Tangent);
        let may = !between_lines && (must || turn < NEARLY_SMOOTH);
        (may && self.try_at_node([true; 2], raise)) || (must && self.insist([true; 2], raise))
    }

    /// Gives the ends of an open path the directions that were asked for.
    pub(super) fn aim_ends(&mut self) -> Result<(), Error> {
        for (end, tangent) in self.problem.tangents.iter().enumerate() {
            let Some(tangent) = tangent else { continue };
            let aim = |window: &mut Window<'a>, node: usize| {
                window.aims[end] = Some(tangent);
                window.lines[node - end] = false;
                window.aim(node, [1, -1][end], tangent);
            };
            let sides = [end == 1, end == 0];
            self.route.rewind();
            if !(self.try_at_node(sides, aim) || self.insist(sides, aim)) {
                return Err(Error::Conflict(
                    "an end tangent points back along the path; it gives the direction of travel",
                ));
            }
            self.route.is_aimed[end] = true;
        }
        Ok(())
    }

    /// Tries a change to the node at the cursor with the pieces that there are. `sides` says
    /// whether it concerns the piece before and the piece after.
    fn try_at_node(&mut self, sides: [bool; 2], change: impl Fn(&mut Window<'a>, usize)) -> bool {
        let span @ (back, count) = span(sides);
        let plain_lines = Vec::from_iter((0..count).filter(|&piece| {
            let steps = piece as isize - back as isize;
            self.route.at(steps).line && !self.is_feature(steps)
        }));
        self.attempt(span, 2, |window, start| {
            plain_lines
                .iter()
                .for_each(|piece| window.lines[start + piece] = false);
            change(window, start + back);
        })
    }

    /// Makes the change on ever shorter pieces, cut off beside the node. The shorter they are, the
    /// less the curve moves, so this all but surely ends inside the tolerance.
    fn insist(&mut self, sides: [bool; 2], change: impl Fn(&mut Window<'a>, usize)) -> bool {
        let span @ (back, count) = span(sides);
        let cut_and_change = |window: &mut Window<'a>, start: usize, share: f64| {
            let lengths = Vec::from_iter(
                (start..start + count).map(|piece| cubic::length(window.cubic(piece))),
            );
            let reach = share * lengths.iter().copied().fold(f64::MAX, f64::min);
            if sides[1] {
                window.cut(start + back, reach / lengths[back]);
                window.lines[start + back] = false;
            }
            if sides[0] {
                window.cut(start, 1.0 - reach / lengths[0]);
                window.lines[start + 1] = false;
            }
            change(window, start + 2 * back);
        };
        let refitted = |&share: &f64| {
            self.attempt(span, 1, |window, start| {
                cut_and_change(window, start, share)
            })
        };
        if REFITTED_SHARES.iter().any(refitted) {
            return true;
        }
        // What was asked for outright matters more than a flaw of shape too small to see.
        let shapes = self.problem.shape.concessions();
        let shares = (0..QUARTERINGS).map(|quarterings| 0.2 * 0.25_f64.powi(quarterings));
        for (shape, share) in shapes
            .into_iter()
            .flat_map(|shape| shares.clone().map(move |share| (shape, share)))
        {
            let Some((mut window, start)) = Window::open(self.problem, &self.route, span, 0) else {
                return false;
            };
            window.shape = shape;
            cut_and_change(&mut window, start, share);
            if window.conform(&mut self.system) && window.verify() {
                window.commit(&mut self.route, start);
                return true;
            }
        }
        false
    }
}

/// How many pieces before the cursor the sides of its node start, and how many they are.
fn span(sides: [bool; 2]) -> (usize, usize) {
    let [before, after] = sides.map(usize::from);
    (before, before + after)
}
