//! Makes the loose pieces of a partition meet, smoothly or in corners.

use crate::chain::Chain;
use crate::model::{CORNER_PRICE, CUBIC_PRICE};
use crate::samples::Samples;
use crate::segment::{Hold, Join, Segment, norm, tangents_meet, turn};
use crate::solve::Window;

/// The variance of a fitted line's direction, times its points and squared length.
const LINE_WOBBLE: f64 = 12.0;
/// The same for the direction at the end of a fitted cubic.
const CUBIC_WOBBLE: f64 = 1200.0;
/// The turn (about 60°) beyond which a join is a corner however loosely its sides are known.
const CERTAIN_TURN: f64 = 1.0;
/// How far from the pieces' ends, in tolerances, their tangents may meet to place a corner.
const CORNER_SHIFT: f64 = 2.0;

/// The cheaper join between two pieces and its price. A smooth one pays the loss that it is
/// expected to add, from how well the points fix each direction.
pub(crate) fn choose_join(
    before: &Segment,
    after: &Segment,
    samples: &Samples,
    window: &Window,
) -> (Join, f64) {
    let turn = turn(before.end_direction(), after.start_direction());
    let between_lines = before.line && after.line;
    let allowed =
        window.model.allows_corner(turn, between_lines) && !samples.is_smooth_at(after.first);
    let corner = window.model.corner_price(turn) + if allowed { 0.0 } else { 2.0 * CUBIC_PRICE };
    let variance = |piece: &Segment| {
        let slope =
            samples.tolerance[piece.first + piece.len / 2] / piece.length().max(f64::MIN_POSITIVE);
        slope
            * slope
            * if piece.line {
                LINE_WOBBLE
            } else {
                CUBIC_WOBBLE
            }
            / (piece.len + 1) as f64
    };
    let smooth = window.model.fidelity * turn * turn / (variance(before) + variance(after))
        + CORNER_PRICE * turn / CERTAIN_TURN;
    match (between_lines, allowed) {
        (true, _) => (Join::Corner, corner),
        (false, true) if corner < smooth => (Join::Corner, corner),
        _ => (Join::Smooth, smooth.min(corner)),
    }
}

/// Makes loose pieces meet, and gives every point a parameter.
pub(crate) fn join_pieces(mut pieces: Vec<Segment>, samples: &Samples) -> Chain {
    let count = pieces.len();
    let loose = pieces.clone();
    for index in usize::from(!samples.closed)..count {
        let previous = (index + count - 1) % count;
        let (before, after) = (&loose[previous], &loose[index]);
        let middle = before.p[3].lerp(after.p[0], 0.5);
        let shift = (CORNER_SHIFT * samples.tolerance[after.first])
            .min(0.3 * before.length().min(after.length()));
        let meeting = tangents_meet(before, after)
            .filter(|&meeting| after.join == Join::Corner && norm(meeting - middle) <= shift);
        let place = meeting.unwrap_or(match (before.line, after.line) {
            (true, false) => before.p[3],
            (false, true) => after.p[0],
            _ => middle,
        });
        pieces[previous].move_end(place);
        pieces[index].move_start(place);
    }
    if !samples.closed {
        pieces[0].hold = Hold::End;
        pieces[0].move_start(samples.point(0));
        pieces[count - 1].move_end(samples.point(samples.len() - 1));
        pieces[count - 1].len += 1;
    }
    for index in 0..count {
        let previous = (index + count - 1) % count;
        if pieces[index].join == Join::Smooth {
            let (mut before, mut after) = (pieces[previous], pieces[index]);
            Segment::align(&mut before, &mut after);
            (pieces[previous], pieces[index]) = (before, after);
        }
    }
    let mut t = vec![0.0; samples.len()];
    for piece in &mut pieces {
        piece.verified = false;
        spread_by_length(piece, samples, &mut t);
    }
    Chain::new(&pieces, t, samples.closed)
}

/// Gives each point the parameter that lies as far along the curve as it does along the points.
fn spread_by_length(piece: &Segment, samples: &Samples, t: &mut [f64]) {
    const STEPS: usize = 8;
    if piece.line {
        return;
    }
    let mut lengths = [0.0; STEPS + 1];
    for step in 0..STEPS {
        lengths[step + 1] = lengths[step]
            + norm(piece.velocity((step as f64 + 0.5) / STEPS as f64))
            + f64::MIN_POSITIVE;
    }
    let points = || crate::samples::wrapped(piece.first, piece.len, samples.len()).flatten();
    let scale = lengths[STEPS]
        / points()
            .map(|point| samples.gap[point])
            .sum::<f64>()
            .max(1e-100);
    let (mut along, mut step) = (0.0, 0);
    for point in points() {
        while step + 1 < STEPS && lengths[step + 1] < along {
            step += 1;
        }
        t[point] = ((step as f64 + (along - lengths[step]) / (lengths[step + 1] - lengths[step]))
            / STEPS as f64)
            .min(1.0);
        along += scale * samples.gap[point];
    }
}
