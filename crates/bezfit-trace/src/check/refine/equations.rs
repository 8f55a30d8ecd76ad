//! The Gauss-Newton equations of some chains in a window.
//!
//! They are summed for the eight coordinates of each curve, and then carried over to the freedoms.

use std::array::from_fn;

use bezfit_curve::Banded;
use kurbo::{CubicBez, Vec2};

use super::chain::{Chain, unit};
use super::freedom::Freedoms;
use super::pixel::dot;
use super::render::Rendering;
use super::window::Window;
use crate::cubics::polygon_length;

/// The step of the differences that give a freedom's effect on the control points, in pixels.
const PROBE: f64 = 1e-5;
/// The second differences of a cubic's control points, which are zero on an even line.
const BENDS: [[f64; 4]; 2] = [[1.0, -2.0, 1.0, 0.0], [0.0, 1.0, -2.0, 1.0]];
/// The length that a shorter curve's bending is measured against, in pixels.
const SHORTEST: f64 = 1.0;

/// A derivative by the x and y of each control point of one curve.
type Slope = [f32; 8];

/// Half the gradient of the cost, and half its Hessian as Gauss and Newton approximate it.
struct ByCurve {
    gradient: Vec<Slope>,
    /// A block for each pair of curves that meet in some pixel. The Hessian is the sum of the
    /// matrix of these and its transpose.
    blocks: Vec<Option<Box<[Slope; 8]>>>,
}

/// The derivative of a vector's product with the sum of the control points, each with a weight.
#[inline]
fn slope(weights: [f64; 4], vector: Vec2) -> Slope {
    from_fn(|at| (weights[at / 2] * [vector.x, vector.y][at % 2]) as f32)
}

#[inline]
fn bernstein(t: f64) -> [f64; 4] {
    let s = 1.0 - t;
    [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t]
}

#[inline]
fn add_scaled(sum: &mut Slope, slope: &Slope, scale: f32) {
    *sum = from_fn(|at| sum[at] + scale * slope[at]);
}

#[inline]
fn product(first: &Slope, second: &Slope) -> f32 {
    (0..8).map(|at| first[at] * second[at]).sum()
}

fn controls(curve: CubicBez) -> [Vec2; 4] {
    [curve.p0, curve.p1, curve.p2, curve.p3].map(|point| point.to_vec2())
}

/// The second differences of a curve over the length of its control polygon, and that length.
fn bends(curve: CubicBez) -> ([Vec2; 2], f64) {
    let points = controls(curve);
    let length = polygon_length(&curve).max(SHORTEST);
    let bend = |weights: [f64; 4]| (0..4).map(|at| points[at] * weights[at]).sum::<Vec2>() / length;
    (BENDS.map(bend), length)
}

/// How far a curve is from a line, whatever its size: 0.15 for a quarter circle, and about 1
/// for a hook.
pub(super) fn bending(curve: CubicBez) -> f64 {
    bends(curve).0.iter().map(|bend| bend.hypot2()).sum()
}

impl ByCurve {
    #[inline]
    fn add_outer(&mut self, curves: [usize; 2], [first, second]: [&Slope; 2], weight: f32) {
        let index = curves[0] * self.gradient.len() + curves[1];
        let block = self.blocks[index].get_or_insert_default();
        for (row, own) in block.iter_mut().zip(first) {
            add_scaled(row, second, weight * own);
        }
    }

    fn add_residual(&mut self, curve: usize, slope: &Slope, residual: f64, weight: f64) {
        add_scaled(&mut self.gradient[curve], slope, (weight * residual) as f32);
        self.add_outer([curve; 2], [slope; 2], 0.5 * weight as f32);
    }

    fn add_pixels(&mut self, window: &Window<'_>, rendering: &Rendering) {
        // The blur is symmetric, so it also carries the residual back to the pixels as drawn.
        let pulls = window
            .lens
            .blurred(rendering.residual.clone(), window.width);
        let mut levers = Vec::from_iter(&rendering.levers);
        levers.sort_by_key(|lever| (lever.row, lever.column));
        let slopes = levers
            .iter()
            .map(|it| slope(bernstein(it.parameter), it.growth));
        let slopes: Vec<Slope> = slopes.collect();
        let overlaps = window.lens.overlaps();
        for (index, (lever, own)) in levers.iter().zip(&slopes).enumerate() {
            let pull = dot(
                pulls[lever.row * window.width + lever.column],
                lever.contrast,
            );
            add_scaled(&mut self.gradient[lever.curve], own, -pull);
            // Neighbours mostly share a curve, and are summed before the outer product is taken.
            let mut partner = lever.curve;
            let mut sum = [0.0; 8];
            for (rank, (other, slope)) in levers[index..].iter().zip(&slopes[index..]).enumerate() {
                let Some(down) = overlaps.get(other.row - lever.row) else {
                    break;
                };
                let Some(across) = overlaps.get(other.column.abs_diff(lever.column)) else {
                    continue;
                };
                if other.curve != partner {
                    self.add_outer([lever.curve, partner], [own, &sum], 1.0);
                    partner = other.curve;
                    sum = [0.0; 8];
                }
                let share = if rank == 0 { 0.5 } else { 1.0 };
                let weight = share * down * across * dot(lever.contrast, other.contrast);
                add_scaled(&mut sum, slope, weight);
            }
            self.add_outer([lever.curve, partner], [own, &sum], 1.0);
        }
    }

    fn add_bending(&mut self, index: usize, curve: CubicBez, weight: f64) {
        let (bends, length) = bends(curve);
        let points = controls(curve);
        let mut stretching = [0.0; 8];
        for leg in (0..3).filter(|_| length > SHORTEST) {
            let ends = from_fn(|at| f64::from(at == leg + 1) - f64::from(at == leg));
            let heading = unit(points[leg + 1] - points[leg]);
            add_scaled(&mut stretching, &slope(ends, heading / length), 1.0);
        }
        for (bend, weights) in bends.into_iter().zip(BENDS) {
            for axis in [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)] {
                let residual = bend.dot(axis);
                let mut own = slope(weights, axis / length);
                add_scaled(&mut own, &stretching, -residual as f32);
                self.add_residual(index, &own, residual, weight);
            }
        }
    }
}

/// For each curve of the chains, the freedoms that move it and how.
fn effects(chains: &[Chain], freedoms: &Freedoms) -> Vec<Vec<(usize, Slope)>> {
    let mut effects = Vec::new();
    for (chain, freedoms) in chains.iter().zip(&freedoms.of_chain) {
        let first = effects.len();
        effects.resize(first + chain.curve_count(), Vec::new());
        let before: Vec<[Vec2; 4]> = chain.curves().map(controls).collect();
        let mut probed = chain.clone();
        for &freedom in freedoms {
            probed.nodes.copy_from_slice(&chain.nodes);
            probed.shift([(freedom, PROBE)].into_iter());
            for (index, (after, before)) in probed.curves().map(controls).zip(&before).enumerate() {
                let change = |at: usize| (after[at / 2] - before[at / 2]) * PROBE.recip();
                let slope: Slope = from_fn(|at| [change(at).x, change(at).y][at % 2] as f32);
                if product(&slope, &slope) > 1e-10 {
                    effects[first + index].push((freedom.unknown, slope));
                }
            }
        }
    }
    effects
}

/// The equations for the freedoms of all chains, in order. There must be some.
pub(super) fn assemble(
    window: &Window<'_>,
    rendering: &Rendering,
    chains: &[Chain],
    freedoms: &Freedoms,
    bending_price: f64,
) -> Banded {
    let effects = effects(chains, freedoms);
    let count = effects.len();
    let mut sums = ByCurve {
        gradient: vec![[0.0; 8]; count],
        blocks: vec![None; count * count],
    };
    sums.add_pixels(window, rendering);
    let mut first = 0;
    for chain in chains {
        for anchor in &chain.anchors {
            let foot = anchor.foot;
            let own = slope(bernstein(foot.parameter), foot.normal);
            sums.add_residual(first + foot.curve, &own, anchor.offset(), anchor.weight);
        }
        for index in (0..chain.curve_count()).filter(|&it| !chain.nodes[it].starts_line) {
            sums.add_bending(first + index, chain.curve(index), bending_price);
        }
        first += chain.curve_count();
    }

    let mut system = Banded::default();
    system.reset(freedoms.count, freedoms.count);
    for (effects, gradient) in effects.iter().zip(&sums.gradient) {
        for (unknown, slope) in effects {
            system.gradient[*unknown] += f64::from(product(slope, gradient));
        }
    }
    for (index, block) in sums.blocks.iter().enumerate() {
        let Some(block) = block else {
            continue;
        };
        for &(row, own) in &effects[index / count] {
            let mut carried = [0.0; 8];
            for (weight, slope) in own.iter().zip(block.iter()) {
                add_scaled(&mut carried, slope, *weight);
            }
            for &(column, other) in &effects[index % count] {
                // The transpose adds the same again: on the diagonal, or across it.
                let times = if row == column { 2.0 } else { 1.0 };
                let entry = system.at(row.max(column), row.min(column));
                *entry += times * f64::from(product(&carried, &other));
            }
        }
    }
    system
}
