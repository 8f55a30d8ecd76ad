//! The changes of structure that are tried on a window.

use std::ops::Range;

use super::cubic;
use super::route::Joint;
use super::window::Window;
use crate::segment::Hold;
use crate::vector::{Rows, distance};

/// The steps for each piece in which lengths are measured.
const STEPS: usize = 8;

impl Window<'_> {
    /// Puts the control points of other pieces in place of some, between the same two nodes.
    fn replace(&mut self, pieces: Range<usize>, control: &Rows, joint: Joint, line: bool) {
        let (dimension, count) = (self.control.dimension, control.len() / 3);
        let inner = (Self::row(pieces.start) + 1) * dimension..Self::row(pieces.end) * dimension;
        let new = control.span(1, 3 * count - 1);
        self.control.values.splice(inner, new.iter().copied());
        self.nodes.splice(
            pieces.start + 1..pieces.end,
            vec![(joint, Hold::Free); count - 1],
        );
        self.lines.splice(pieces, vec![line; count]);
    }

    /// Cuts a piece at `t` without changing its shape.
    pub(super) fn cut(&mut self, piece: usize, t: f64) {
        let mut parts = cubic::part(self.cubic(piece), 0.0, t);
        parts.push(cubic::part(self.cubic(piece), t, 1.0).span(1, 3));
        self.replace(
            piece..piece + 1,
            &parts,
            self.problem.smooth,
            self.lines[piece],
        );
        for along in &mut self.along {
            *along = match *along - piece as f64 {
                ..=0.0 => *along,
                1.0.. => *along + 1.0,
                own if own < t => piece as f64 + own / t,
                own => piece as f64 + 1.0 + (own - t) / (1.0 - t),
            };
        }
    }

    /// Spreads `count` smooth cubics, or one line, over the course of some pieces.
    pub(super) fn redraw(&mut self, pieces: Range<usize>, count: usize, line: bool) {
        let mut lengths = vec![0.0];
        for step in 0..pieces.len() * STEPS {
            let (piece, t) = self.locate(pieces.start as f64 + (step as f64 + 0.5) / STEPS as f64);
            lengths
                .push(lengths[step] + cubic::speed(self.cubic(piece), t) / STEPS as f64 + 1e-300);
        }
        let length_at = |own: f64| {
            let step = ((own * STEPS as f64) as usize).min(lengths.len() - 2);
            lengths[step] + (own * STEPS as f64 - step as f64) * (lengths[step + 1] - lengths[step])
        };
        let cuts =
            Vec::from_iter((0..=count).map(|node| (node * pieces.len()) as f64 / count as f64));
        let marks = Vec::from_iter(cuts.iter().map(|&cut| length_at(cut)));
        let mut control = Rows::new(self.control.dimension);
        for (node, &cut) in cuts.iter().enumerate() {
            let piece = pieces.start + (cut as usize).min(pieces.len() - 1);
            let t = cut - (piece - pieces.start) as f64;
            let speed = cubic::speed(self.cubic(piece), t).max(1e-150);
            let toward = |other: usize| marks.get(other).map(|mark| (mark - marks[node]) / 3.0);
            for reach in [toward(node.wrapping_sub(1)), Some(0.0), toward(node + 1)]
                .into_iter()
                .flatten()
            {
                let motion = cubic::motion(self.cubic(piece), t);
                control
                    .values
                    .extend(motion.map(|(at, velocity)| at + velocity * reach / speed));
            }
        }
        if line {
            control = cubic::line(&control[0], &control[3]);
        }
        for along in &mut self.along {
            let own = *along - pieces.start as f64;
            if own >= pieces.len() as f64 {
                *along += count as f64 - pieces.len() as f64;
            } else if own > 0.0 {
                let length = length_at(own);
                let new = marks[1..count].partition_point(|&mark| mark <= length);
                let t = (length - marks[new]) / (marks[new + 1] - marks[new]).max(1e-300);
                *along = (pieces.start + new) as f64 + t.min(1.0);
            }
        }
        self.replace(pieces, &control, self.problem.smooth, line);
    }

    /// Turns the handle between a node and its neighbour `side` rows away to a direction of travel.
    pub(super) fn aim(&mut self, node: usize, side: isize, direction: &[f64]) {
        let (row, handle) = (Self::row(node), Self::row(node).wrapping_add_signed(side));
        let arm = side as f64 * distance(&self.control[row], &self.control[handle]);
        for (axis, part) in direction.iter().enumerate() {
            self.control[handle][axis] = self.control[row][axis] + arm * part;
        }
    }

    /// Gives a node a smoother joint, and the handles beside it one direction. A line decides it.
    pub(super) fn raise(&mut self, node: usize, joint: Joint) {
        let [before, at, after] = [0, 1, 2].map(|row| &self.control[Self::row(node) + row - 1]);
        let weights = match (self.lines[node - 1], self.lines[node]) {
            (true, false) => [1.0, 0.0],
            (false, true) => [0.0, 1.0],
            _ => [1.0; 2],
        };
        let [arriving, leaving] = [distance(before, at), distance(at, after)];
        let blend = |axis: usize| {
            weights[0] * (at[axis] - before[axis]) / arriving
                + weights[1] * (after[axis] - at[axis]) / leaving
        };
        let mut direction = Vec::from_iter((0..at.len()).map(blend));
        let origin = vec![0.0; at.len()];
        if distance(&direction, &origin) < 1e-6 {
            // At a hairpin any direction across it will do.
            let run = |axis: &usize| (at[*axis] - before[*axis]).abs();
            let least = (0..at.len()).min_by(|a, b| run(a).total_cmp(&run(b)));
            direction[least.unwrap_or(0)] = 1.0;
        }
        let length = distance(&direction, &origin);
        direction.iter_mut().for_each(|part| *part /= length);
        if std::mem::replace(&mut self.nodes[node].0, joint) == Joint::Corner {
            self.aim(node, -1, &direction);
            self.aim(node, 1, &direction);
        }
    }
}
