//! Joins the pieces of a cut line that lie far apart.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;
use kurbo::Point;

use super::{Polygon, outer_rings};

/// About how many corners of a piece are tried as the end of a bridge.
const TRIED: usize = 64;
/// Half the width of the line that a bridge grows from, in distances.
const HALF_WIDTH: f64 = 0.01;

/// The artwork with a thin line for each bridge. They are the shortest that join all the pieces
/// (Prim's algorithm).
pub(super) fn joined(mut artwork: Vec<Polygon>, pieces: &[Polygon]) -> Vec<Polygon> {
    let corners = |piece: &Polygon| {
        let tried = piece.iter().step_by(piece.len() / TRIED + 1);
        Vec::from_iter(tried.map(|&[x, y]| Point::new(x, y)))
    };
    // Each piece that is not joined yet, with its shortest bridge to one that is.
    let mut apart = Vec::from_iter(
        pieces
            .iter()
            .map(|piece| (corners(piece), None::<[Point; 2]>)),
    );
    let length = |bridge: &[Point; 2]| bridge[0].distance_squared(bridge[1]);
    let mut next = 0;
    while !apart.is_empty() {
        let (joined, bridge) = apart.swap_remove(next);
        artwork.extend(bridge.and_then(line));
        for (corners, best) in &mut apart {
            let bridges = corners
                .iter()
                .flat_map(|&from| joined.iter().map(move |&to| [from, to]));
            *best = bridges
                .chain(*best)
                .min_by(|a, b| length(a).total_cmp(&length(b)));
        }
        let lengths = apart
            .iter()
            .map(|piece| piece.1.as_ref().map_or(f64::MAX, length));
        next = lengths
            .enumerate()
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |it| it.0);
    }
    outer_rings(artwork.simplify_shape(FillRule::NonZero))
}

fn line([from, to]: [Point; 2]) -> Option<Polygon> {
    let side = (to - from).normalize().turn_90() * HALF_WIDTH;
    let corners = [from - side, to - side, to + side, from + side];
    side.is_finite()
        .then(|| corners.map(|it| [it.x, it.y]).to_vec())
}
