//! The equalities that make joints smooth and lines straight, and Newton's method to restore them.

use super::route::Joint;
use super::window::Window;
use crate::banded::Banded;
use crate::vector::{distance, dot};

/// The most control points that one condition involves.
pub(super) const WIDEST: usize = 5;
/// The residual, as a share of a handle, at which a condition holds. Rounding adds to it.
const EXACT: f64 = 1e-10;
/// The most Newton steps. From a small violation three are enough.
const MOST_STEPS: usize = 12;

#[derive(Debug, Clone, Copy)]
enum Kind<'a> {
    /// A line's four control points are evenly spaced.
    Straight,
    /// The handles on both sides of a node have one direction.
    Tangent,
    /// The curvature vectors on both sides of a node are equal.
    Curvature,
    /// A handle has this direction.
    Aim(&'a [f64]),
}

#[derive(Debug, Clone, Copy)]
struct Condition<'a> {
    kind: Kind<'a>,
    /// The first control point that it involves, and how many.
    rows: (usize, usize),
    /// The length of a handle there. It makes each residual a length, with slopes near 1.
    arm: f64,
}

impl Condition<'_> {
    fn residuals(&self, coordinates: &[f64], out: &mut Vec<f64>) {
        let dimension = coordinates.len() / self.rows.1;
        let p = |row: usize| &coordinates[row * dimension..(row + 1) * dimension];
        let direction = |from: usize| {
            let (start, end) = (p(from), p(from + 1));
            let factor = self.arm / distance(start, end).max(1e-150);
            start
                .iter()
                .zip(end)
                .map(move |(start, end)| (end - start) * factor)
        };
        // The curvature vector at a cubic's end is 2/3 of the third control point's offset from
        // the tangent, over the squared handle.
        let curvature = |node: usize, handle: usize, third: usize| {
            let (node, handle, third) = (p(node), p(handle), p(third));
            let arm2 = dot([node, handle], [node, handle]).max(1e-300);
            let along = dot([node, handle], [node, third]) / arm2;
            let factor = self.arm * self.arm / arm2;
            (0..dimension).map(move |axis| {
                factor * (third[axis] - node[axis] - along * (handle[axis] - node[axis]))
            })
        };
        let difference = |(a, b): (f64, f64)| a - b;
        out.clear();
        match self.kind {
            Kind::Straight => out.extend((0..2 * dimension).map(|at| {
                coordinates[at] - 2.0 * coordinates[at + dimension]
                    + coordinates[at + 2 * dimension]
            })),
            Kind::Tangent => out.extend(direction(0).zip(direction(1)).map(difference)),
            Kind::Curvature => {
                out.extend(curvature(2, 1, 0).zip(curvature(2, 3, 4)).map(difference))
            }
            Kind::Aim(aim) => {
                out.extend(direction(0).zip(aim).map(|(own, aim)| own - aim * self.arm))
            }
        }
    }
}

impl<'a> Window<'a> {
    fn conditions(&self) -> Vec<Condition<'a>> {
        let leg = |row: usize| distance(&self.control[row], &self.control[row + 1]);
        let mut all = Vec::new();
        let mut add = |kind, rows, arm| all.push(Condition { kind, rows, arm });
        for (node, &(joint, _)) in self.nodes.iter().enumerate() {
            let row = Self::row(node);
            let arm = leg(row - 1).min(leg(row));
            if joint >= Joint::Tangent {
                add(Kind::Tangent, (row - 1, 3), arm);
            }
            if joint == Joint::Curvature {
                add(Kind::Curvature, (row - 2, WIDEST), arm);
            }
            if self.lines.get(node) == Some(&true) {
                add(Kind::Straight, (row, 4), leg(row));
            }
        }
        for (aim, row) in self
            .aims
            .into_iter()
            .zip([Self::row(0), Self::row(self.len()) - 1])
        {
            aim.into_iter()
                .for_each(|aim| add(Kind::Aim(aim), (row, 2), leg(row)));
        }
        all
    }

    /// Adds the conditions to a system, linearised by forward differences.
    pub(super) fn add_conditions(&self, system: &mut Banded, weight: f64) {
        let (mut values, mut moved, mut slopes) = (Vec::new(), Vec::new(), Vec::new());
        let mut coordinates = Vec::new();
        for condition in self.conditions() {
            let (first, count) = condition.rows;
            // Differences from the first point keep their digits when a handle is tiny.
            let origin = self.control[first].iter().cycle();
            coordinates.clear();
            coordinates.extend(
                self.control
                    .span(first, count)
                    .iter()
                    .zip(origin)
                    .map(|(a, b)| a - b),
            );
            condition.residuals(&coordinates, &mut values);
            let (size, step) = (coordinates.len(), 1e-7 * condition.arm + 1e-100);
            slopes.resize(values.len() * size, 0.0);
            for unknown in 0..size {
                let kept = coordinates[unknown];
                coordinates[unknown] += step;
                condition.residuals(&coordinates, &mut moved);
                coordinates[unknown] = kept;
                for (index, (moved, value)) in moved.iter().zip(&values).enumerate() {
                    slopes[index * size + unknown] = (moved - value) / step;
                }
            }
            for (slope, &value) in slopes.chunks_exact(size).zip(&values) {
                system.add_residual(first * self.control.dimension, slope, value, weight);
            }
        }
    }

    fn conforms(&self) -> bool {
        let mut values = Vec::new();
        self.conditions().iter().all(|condition| {
            condition.residuals(
                self.control.span(condition.rows.0, condition.rows.1),
                &mut values,
            );
            values
                .iter()
                .all(|value| value.abs() <= EXACT * condition.arm + 4e-15)
        })
    }

    /// Solves a system for the control points that may move, and returns the fall that it promises.
    pub(super) fn solve<'b>(&self, system: &'b mut Banded) -> (&'b [f64], f64) {
        let dimension = self.control.dimension;
        let unknowns = self
            .fixed_rows()
            .flat_map(|row| row * dimension..(row + 1) * dimension);
        unknowns.for_each(|unknown| system.freeze(unknown));
        system.solve()
    }

    pub(super) fn shift(&mut self, step: &[f64]) {
        let pairs = self.control.values.iter_mut().zip(step);
        pairs.for_each(|(value, step)| *value += step);
    }

    /// Moves the control points as little as makes every condition hold. False if nothing does.
    pub(super) fn conform(&mut self, system: &mut Banded) -> bool {
        for _ in 0..MOST_STEPS {
            if self.conforms() {
                return true;
            }
            let size = self.control.values.len();
            system.reset(size, WIDEST * self.control.dimension);
            (0..size).for_each(|unknown| *system.at(unknown, unknown) = 1e-8);
            self.add_conditions(system, 1.0);
            let (step, _) = self.solve(system);
            self.shift(step);
        }
        false
    }
}
