//! Makes the loose pieces of a partition meet, smoothly or in corners.

use crate::chain::Chain;
use crate::model::{CORNER_PRICE, CUBIC_PRICE, Model};
use crate::samples::{Samples, wrapped};
use crate::segment::{Hold, Join, Segment};
use crate::vector::turn;

/// The variance of the direction at the end of a fitted cubic and of a fitted line, times its
/// points and its squared length.
const WOBBLES: [f64; 2] = [1200.0, 12.0];
/// The turn (about 60°) beyond which a join is a corner however loosely its sides are known.
const CERTAIN_TURN: f64 = 1.0;

impl<const N: usize> Samples<N> {
    /// The cheaper join between two pieces and its price. A smooth one pays the loss that it is
    /// expected to add, from how well the points fix each direction.
    pub(crate) fn choose_join(&self, pieces: [&Segment<N>; 2], model: &Model<N>) -> (Join, f64) {
        let [before, after] = pieces;
        let turn = turn(before.direction(1), after.direction(0));
        let between_lines = before.is_line() && after.is_line();
        let is_forbidden = self[after.first].is_smooth && self.before(after.first).is_smooth;
        let allowed = model.allows_corner(turn, between_lines) && !is_forbidden;
        let corner = model.corner_price(turn) + if allowed { 0.0 } else { 2.0 * CUBIC_PRICE };
        if between_lines {
            return (Join::Corner, corner);
        }
        let variance = |piece: &Segment<N>| {
            let tolerance = self[piece.first + piece.len / 2].tolerance;
            let slope = tolerance / piece.length().max(f64::MIN_POSITIVE);
            slope * slope * WOBBLES[usize::from(piece.is_line())] / (piece.len + 1) as f64
        };
        let loss = turn * turn / (variance(before) + variance(after));
        let smooth = model.fidelity * loss + CORNER_PRICE * turn / CERTAIN_TURN;
        if allowed && corner < smooth {
            return (Join::Corner, corner);
        }
        (Join::Smooth, smooth.min(corner))
    }

    /// Makes loose pieces meet, and gives every point a parameter.
    pub(crate) fn join(&self, mut pieces: Vec<Segment<N>>) -> Chain<N> {
        let count = pieces.len();
        let nodes = usize::from(!self.closed)..count;
        let nodes = nodes.map(|index| ((index + count - 1) % count, index));
        for (previous, index) in nodes.clone() {
            // The stiffer piece keeps its end.
            let stiffer = pieces[previous].kind.cmp(&pieces[index].kind);
            let share = 0.5 + 0.5 * f64::from(stiffer as i8);
            let place = pieces[previous].p[3].lerp(pieces[index].p[0], share);
            pieces[previous].move_end(1, place);
            pieces[index].move_end(0, place);
        }
        if !self.closed {
            pieces[0].hold = Hold::End;
            pieces[0].move_end(0, self[0].place);
            pieces[count - 1].move_end(1, self[self.len() - 1].place);
            pieces[count - 1].len += 1;
        }
        for (previous, index) in nodes {
            if pieces[index].join != Join::Corner {
                let direction = Segment::shared_direction(&pieces[previous], &pieces[index]);
                pieces[previous].aim(1, direction);
                pieces[index].aim(0, direction);
            }
        }
        let mut t = vec![0.0; self.len()];
        for piece in &mut pieces {
            piece.verified = false;
            let points = || wrapped(piece.first, piece.len, self.len()).flatten();
            let length: f64 = points().map(|point| self.gap(point)).sum();
            let mut along = 0.0;
            for point in points() {
                t[point] = along / length.max(f64::MIN_POSITIVE);
                along += self.gap(point);
            }
        }
        Chain::new(&pieces, t, self.closed)
    }
}
