use bezfit_curve::Point;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::pipeline::Sample;

/// The parameters that give the five vertices. The paper leaves them free; these keep clear of 0,
/// ½ and 1, where its formula divides by zero. The best conditioned comes first.
const VERTEX_PARAMETERS: [f64; 5] = [0.25, 0.8, 0.15, 0.7, 0.35];
/// The edge of the full-rank simplex, as a share of the piece's length: about how far the paper's
/// estimate of a control point is from the best one.
const EDGE_SHARE: f64 = 0.05;

/// The five vertices that a search starts from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// As in the paper: cubics through the piece's middle and one other place on it. They share
    /// the sum of their inner control points, so the simplex is flat, and the search finds the
    /// best cubic through the middle rather than the best of all.
    #[default]
    Published,
    /// One of the paper's vertices, and a step from it along each axis. The search then reaches
    /// the least-squares cubic.
    FullRank,
    /// Control points drawn at random, up to the piece's length from their end points.
    Random,
}

impl Start {
    /// The vertices for two points or more, whose polyline has this `length`. Each is two handles.
    pub(super) fn simplex(self, points: &[Point], length: f64, seed: u64) -> [[f64; 4]; 5] {
        match self {
            Self::Published => VERTEX_PARAMETERS.map(|t| through_middle_and(points, t)),
            Self::FullRank => {
                let mut vertices = [through_middle_and(points, VERTEX_PARAMETERS[0]); 5];
                let edge = EDGE_SHARE * length;
                for (axis, vertex) in vertices[1..].iter_mut().enumerate() {
                    vertex[axis] += edge;
                }
                vertices
            }
            Self::Random => {
                let mut rng = Pcg64Mcg::seed_from_u64(seed);
                [[0.0; 4]; 5]
                    .map(|vertex| vertex.map(|_| length * (2.0 * rng.random::<f64>() - 1.0)))
            }
        }
    }
}

/// The handles of the cubic that meets the points at parameters ½ and `t`.
fn through_middle_and(points: &[Point], t: f64) -> [f64; 4] {
    let sum = Sample::handle_sum(points);
    let outward = Sample::between(points, t).outward_handle(sum);
    let inward = sum - outward;
    [outward.x, outward.y, inward.x, inward.y]
}
