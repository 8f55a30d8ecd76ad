//! One Gauss-Newton step over the nodes, tangent directions and handle lengths of a window.

use fearless_simd::dispatch;
use kurbo::Vec2;

use super::distances::Sums;
use super::layout::{END, END_ANGLE, END_LENGTH, LOCAL, Node, START_ANGLE, START_LENGTH};
use super::skyline::solve_dense;
use super::window::{Rim, State, Window, point_after};
use crate::segment::{Segment, norm, unit};

/// The loss for a handle a third as long as usual, roughly. It settles what few points leave open.
const FAIRING: f64 = 0.01;
/// The shortest handle, as a share of its segment's length; below it a join stops looking smooth.
const SHORTEST_HANDLE: f64 = 0.025;
/// The most that one step may shrink a handle.
const FASTEST_SHRINK: f64 = 0.3;
/// Resistance to sliding along the curve, per unit of error over length: the order of the
/// curvature terms that Gauss-Newton drops.
pub(crate) const DRAG: f64 = 0.02;

/// The penalty on a segment's handle lengths, before the window's own scale.
pub(super) fn unfairness(segment: &Segment) -> f64 {
    if segment.line {
        return 0.0;
    }
    let usual = (segment.length() / 3.0).max(f64::MIN_POSITIVE);
    let penalty = |handle: Vec2| {
        let ratio = (norm(handle) / usual).max(1e-3);
        ratio + 1.0 / ratio - 2.0
    };
    FAIRING * (penalty(segment.p[1] - segment.p[0]) + penalty(segment.p[3] - segment.p[2]))
}

impl Window {
    /// Solves for a step, and returns the fall in the objective that it promises.
    pub(super) fn plan_step(&mut self, damping: f64) -> f64 {
        dispatch!(self.level, _simd => self.plan_step_inlined(damping))
    }

    /// Compiled once for each width of vector.
    #[inline(always)]
    fn plan_step_inlined(&mut self, damping: f64) -> f64 {
        if self.rims == [Rim::Loose; 2]
            && self.layout.unknowns == LOCAL
            && self.state.segments.len() == 1
        {
            // Most steps are for a lone cubic, whose unknowns are its local variables.
            let (matrix, gradient) = self.local_system(0, damping);
            let (step, gain) = solve_dense(matrix, gradient.map(|part| -part));
            self.system.vector[..LOCAL].copy_from_slice(&step);
            return gain;
        }
        self.system.reset(self.layout.unknowns);
        for index in 0..self.state.segments.len() {
            self.link(index);
            let (matrix, gradient) = self.local_system(index, damping);
            let links = self.layout.links[index].as_slice();
            let first = links.iter().map(|link| link.unknown).min().unwrap_or(0);
            for a in links {
                self.system.vector[a.unknown] -= a.factor * gradient[a.local];
                self.system.first_column[a.unknown] =
                    self.system.first_column[a.unknown].min(first);
                // Filling both triangles is quicker than a branch, and the upper is never read.
                let (row, source) = (&mut self.system.matrix[a.unknown], &matrix[a.local]);
                for b in links {
                    row[b.unknown] += a.factor * b.factor * source[b.local];
                }
            }
        }
        self.system.solve()
    }

    #[inline(always)]
    fn local_system(&self, index: usize, damping: f64) -> ([[f64; LOCAL]; LOCAL], [f64; LOCAL]) {
        let (segment, sums) = (&self.state.segments[index], &self.state.sums[index]);
        let length = segment.length().max(f64::MIN_POSITIVE);
        let weight = sums
            .weight
            .max(self.samples.tolerance[segment.first].powi(-2));
        let error = ((segment.loss + sums.excess) / weight).sqrt();
        let drag = weight * damping * (DRAG * error / length + 1e-13);
        let (mut matrix, mut gradient) = if segment.line {
            line_system(sums)
        } else {
            cubic_system(segment, sums)
        };
        if sums.is_strained {
            self.strains(segment, |residual, by| {
                let slope = localizer(segment)(by);
                for (row, own) in slope.into_iter().enumerate() {
                    gradient[row] += own * residual;
                    (0..LOCAL).for_each(|column| matrix[row][column] += own * slope[column]);
                }
            });
        }
        for local in [0, 1, END, END + 1] {
            matrix[local][local] += drag;
        }
        if !segment.line {
            let (usual, fairing) = (length / 3.0, FAIRING * self.fairing);
            let handles = [
                (START_ANGLE, START_LENGTH, segment.p[1] - segment.p[0]),
                (END_ANGLE, END_LENGTH, segment.p[3] - segment.p[2]),
            ];
            for (angle, local, handle) in handles {
                let arm = norm(handle).max(1e-3 * usual);
                matrix[angle][angle] += drag * arm * usual;
                matrix[local][local] += drag + fairing * usual / (arm * arm * arm);
                gradient[local] += 0.5 * fairing * (1.0 / usual - usual / (arm * arm));
                if arm < 1.1 * SHORTEST_HANDLE * length && gradient[local] > 0.0 {
                    matrix[local][local] += weight;
                }
            }
        }
        for (node, local) in [(index, 0), (index + 1, END)] {
            let overshoot = self.state.overshoot[node];
            // A loose end is held in place along the curve even while it is exactly there.
            let direction = match (self.rim_at(&self.state.segments, node), local) {
                (Some(Rim::Loose), 0) => segment.start_direction(),
                (Some(Rim::Loose), _) => segment.end_direction(),
                _ if overshoot == Vec2::ZERO => continue,
                _ => unit(overshoot),
            };
            let next = point_after(&self.state.segments, node);
            let slope = [direction.x, direction.y].map(|part| part / self.samples.tolerance[next]);
            let size = overshoot.dot(direction);
            for row in 0..2 {
                gradient[local + row] += slope[row] * size;
                (0..2).for_each(|column| {
                    matrix[local + row][local + column] += slope[row] * slope[column]
                });
            }
        }
        (matrix, gradient)
    }

    /// Writes the segments after the planned step into `trial`.
    pub(super) fn take_step(&self, trial: &mut State) {
        let (step, nodes) = (&self.system.vector, &self.layout.nodes);
        let shift = |node: &Node| {
            (0..node.freedom).fold(Vec2::ZERO, |sum, axis| {
                sum + node.axes[axis] * step[node.place + axis]
            })
        };
        trial.segments.clone_from(&self.state.segments);
        trial.t.clone_from(&self.state.t);
        for (index, segment) in trial.segments.iter_mut().enumerate() {
            let (start, end, old) = (&nodes[index], &nodes[index + 1], *segment);
            segment.p[0] += shift(start);
            segment.p[3] += shift(end);
            if segment.line {
                segment.straighten();
                continue;
            }
            let shortest = SHORTEST_HANDLE * old.length();
            let stepped = |handle: Vec2, angle: Option<usize>, length: usize| {
                let (arm, direction) = (norm(handle), unit(handle));
                let swing = direction.turn_90() * angle.map_or(0.0, |unknown| step[unknown]);
                unit(direction + swing)
                    * (arm + step[length]).max(FASTEST_SHRINK * arm).max(shortest)
            };
            segment.p[1] =
                segment.p[0] + stepped(old.p[1] - old.p[0], start.angles[1], start.lengths);
            segment.p[2] =
                segment.p[3] - stepped(old.p[3] - old.p[2], end.angles[0], start.lengths + 1);
        }
        for (index, node) in nodes.iter().enumerate().take(trial.segments.len()).skip(1) {
            let (before, after) = (trial.segments[index - 1], trial.segments[index]);
            if node.smooth && before.line {
                trial.segments[index].aim_start(before.end_direction());
            } else if node.smooth && after.line {
                trial.segments[index - 1].aim_end(after.start_direction());
            }
        }
    }
}

fn line_system(sums: &Sums) -> ([[f64; LOCAL]; LOCAL], [f64; LOCAL]) {
    let (mut matrix, mut gradient) = ([[0.0; LOCAL]; LOCAL], [0.0; LOCAL]);
    for (i, row) in [0, END].into_iter().enumerate() {
        (gradient[row], gradient[row + 1]) = sums.pull[i].into();
        for (j, column) in [0, END].into_iter().enumerate() {
            let [xx, xy, yy] = sums.moments[i + j];
            matrix[row][column..column + 2].copy_from_slice(&[xx, xy]);
            matrix[row + 1][column..column + 2].copy_from_slice(&[xy, yy]);
        }
    }
    (matrix, gradient)
}

/// Turns derivatives by the four control points into derivatives by the local variables.
#[inline]
fn localizer(segment: &Segment) -> impl Fn([Vec2; 4]) -> [f64; LOCAL] {
    let (first, last) = (segment.p[1] - segment.p[0], segment.p[2] - segment.p[3]);
    let moves = [first.turn_90(), unit(first), unit(last), last.turn_90()];
    let line = segment.line;
    move |by: [Vec2; 4]| {
        // A line's inner control points stay at its thirds.
        let slip = if line {
            (by[2] - by[1]) / 3.0
        } else {
            Vec2::ZERO
        };
        let (start, end) = (by[0] + by[1] + slip, by[2] + by[3] - slip);
        [
            start.x,
            start.y,
            by[1].dot(moves[0]),
            by[1].dot(moves[1]),
            by[2].dot(moves[2]),
            by[2].dot(moves[3]),
            end.x,
            end.y,
        ]
    }
}

/// The normal equations in the control points, turned into the local variables. Every operation
/// is on a whole row, so that it takes one or two vector instructions.
#[inline(always)]
fn cubic_system(segment: &Segment, sums: &Sums) -> ([Row; LOCAL], Row) {
    const BINOMIAL: [f64; 4] = [1.0, 3.0, 3.0, 1.0];
    let (first, last) = (segment.p[1] - segment.p[0], segment.p[2] - segment.p[3]);
    let [a, b, c, d] = [first.turn_90(), unit(first), unit(last), last.turn_90()];
    // How the x and the y of each control point change with the local variables.
    let slopes: [[Row; 2]; 4] = [
        [
            [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
            [0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
        ],
        [
            [1.0, 0.0, a.x, b.x, 0.0, 0.0, 0.0, 0.0],
            [0.0, 1.0, a.y, b.y, 0.0, 0.0, 0.0, 0.0],
        ],
        [
            [0.0, 0.0, 0.0, 0.0, c.x, d.x, 1.0, 0.0],
            [0.0, 0.0, 0.0, 0.0, c.y, d.y, 0.0, 1.0],
        ],
        [
            [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0],
            [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0],
        ],
    ];
    let (mut half, mut gradient) = ([[[0.0; LOCAL]; 2]; 4], [0.0; LOCAL]);
    for (i, [by_x, by_y]) in half.iter_mut().enumerate() {
        for (j, slopes) in slopes.iter().enumerate() {
            let ([xx, xy, yy], factor) = (sums.moments[i + j], BINOMIAL[i] * BINOMIAL[j]);
            *by_x = add_rows(*by_x, mix_rows(slopes, Vec2::new(xx, xy) * factor));
            *by_y = add_rows(*by_y, mix_rows(slopes, Vec2::new(xy, yy) * factor));
        }
        gradient = add_rows(gradient, mix_rows(&slopes[i], sums.pull[i] * BINOMIAL[i]));
    }
    let matrix = [
        add_rows(half[0][0], half[1][0]),
        add_rows(half[0][1], half[1][1]),
        mix_rows(&half[1], a),
        mix_rows(&half[1], b),
        mix_rows(&half[2], c),
        mix_rows(&half[2], d),
        add_rows(half[2][0], half[3][0]),
        add_rows(half[2][1], half[3][1]),
    ];
    (matrix, gradient)
}

type Row = [f64; LOCAL];

#[inline(always)]
fn add_rows(mut sum: Row, other: Row) -> Row {
    for (sum, other) in sum.iter_mut().zip(other) {
        *sum += other;
    }
    sum
}

#[inline(always)]
fn mix_rows([first, second]: &[Row; 2], weights: Vec2) -> Row {
    let mut mixed = [0.0; LOCAL];
    for (mixed, (first, second)) in mixed.iter_mut().zip(first.iter().zip(second)) {
        *mixed = first * weights.x + second * weights.y;
    }
    mixed
}
