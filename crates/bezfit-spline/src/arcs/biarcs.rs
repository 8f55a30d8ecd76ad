//! Valid arcs in place of any cubic: pairs of them, ever shorter until they keep the contract.

use bezfit_curve::{Cancelled, Progress};

use super::piece::{Kind, Piece};
use super::search::Search;
use crate::segment::{Hold, Join, Segment};
use crate::solve::ordered_parameters;

/// The most halvings of a cubic. Its pairs of arcs are then within a ten-millionth of its length.
const MOST_HALVINGS: u32 = 8;
/// The turn at an end, in radians, from which a pair of arcs is a poor likeness.
const WIDEST_TURN: f64 = 1.2;

/// A cubic that no arcs can be proved to replace stays as it is.
pub(super) fn replace_cubics(
    search: &mut Search<'_>,
    progress: &Progress,
) -> Result<(), Cancelled> {
    search.sweep(progress, |search| {
        search.at(0).is_cubic() && (0..=MOST_HALVINGS).any(|halvings| replace(search, halvings))
    })
}

/// Tries a pair of arcs for each part of the cubic at the cursor.
fn replace(search: &mut Search<'_>, halvings: u32) -> bool {
    let (mut window, _) = search.open(1, 0);
    let (cubic, origin) = (window.pieces[0].segment(), window.origin);
    let ordered = ordered_parameters(&window.shares, &mut Vec::new()).to_vec();
    let cut = |count: usize| parts(&cubic, count, |sample| ordered[sample - origin]);
    let halves = cut(2 << halvings);
    let pair = |(part, halves): (Segment, &[Segment])| {
        let is_gentle = |part: &Piece| part.turns.iter().all(|turn| turn.abs() < WIDEST_TURN);
        let part = Piece::new(&part).filter(|part| halvings == MOST_HALVINGS || is_gentle(part))?;
        Some(biarc(&part, halves[0].len))
    };
    let pairs = cut(1 << halvings)
        .into_iter()
        .zip(halves.chunks(2))
        .map(pair);
    let Some(pairs) = pairs.collect::<Option<Vec<[Piece; 2]>>>() else {
        return false;
    };
    window.pieces = pairs.concat();
    // Sharing out the samples by their places is closer, but fails where they double back.
    let mut by_place = window.clone();
    by_place.hand_over();
    let valid = [by_place, window]
        .into_iter()
        .find_map(|mut window| window.verify(search.accuracy).then_some(window));
    valid.map(|window| search.commit(&window, 0, 1)).is_some()
}

/// A cubic that is a loop as four pieces, with its samples' parameters on them.
pub(super) fn quarters(cubic: &Segment, t: &mut [f64]) -> Option<Vec<Piece>> {
    let count = t.len();
    let own = Vec::from_iter(cubic.points().map(|sample| t[sample % count]));
    for (sample, &ordered) in cubic
        .points()
        .zip(ordered_parameters(&own, &mut Vec::new()))
    {
        t[sample % count] = ordered;
    }
    let mut pieces = Vec::new();
    for (index, part) in parts(cubic, 4, |sample| t[sample % count])
        .iter()
        .enumerate()
    {
        part.points().for_each(|sample| {
            t[sample % count] = (4.0 * t[sample % count] - index as f64).clamp(0.0, 1.0)
        });
        pieces.push(Piece {
            first: part.first % count,
            ..Piece::new(part)?
        });
    }
    Some(pieces)
}

/// A cubic cut at even parameters, given the parameter of each sample.
fn parts(cubic: &Segment, count: usize, parameter: impl Fn(usize) -> f64) -> Vec<Segment> {
    let (mut first, mut start) = (cubic.first, cubic.p[0]);
    let part = |index: usize| {
        let (to, is_last) = ((index + 1) as f64 / count as f64, index + 1 == count);
        let len = (first..cubic.points().end)
            .take_while(|&sample| is_last || parameter(sample) < to)
            .count();
        let mut part = Segment {
            p: cubic.part(index as f64 / count as f64, to),
            first,
            len,
            ..*cubic
        };
        (part.p[0], part.p[3]) = (start, if is_last { cubic.p[3] } else { part.p[3] });
        if index > 0 {
            (part.join, part.hold) = (Join::Smooth, Hold::Free);
        }
        (first, start) = (first + len, part.p[3]);
        part
    };
    (0..count).map(part).collect()
}

/// Two arcs with a piece's ends and end directions, which meet over the middle of its chord.
/// The first takes `first_len` of its samples.
fn biarc(whole: &Piece, first_len: usize) -> [Piece; 2] {
    let rise = 0.25 * (whole.turns[0] + whole.turns[1]);
    let joint = whole.start.lerp(whole.end, 0.5) - whole.chord().turn_90() * (0.5 * rise.tan());
    let first = Piece {
        end: joint,
        turns: [whole.turns[0] - rise; 2],
        kind: Kind::Arc,
        len: first_len,
        ..*whole
    };
    let second = Piece {
        start: joint,
        turns: [whole.turns[1] - rise; 2],
        kind: Kind::Arc,
        join: Join::Smooth,
        hold: Hold::Free,
        first: whole.first + first.len,
        len: whole.len - first.len,
        ..*whole
    };
    [first, second]
}
