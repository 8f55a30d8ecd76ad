//! Makes a path's level, upright, parallel and square lines, and its equal radii and shared
//! centres, exact where the points agree.

use std::f64::consts::FRAC_PI_2;

use kurbo::Vec2;

use super::piece::{Kind, Piece, angle, rotated};
use super::search::Search;
use super::window::Tie;
use crate::segment::norm;

/// The most pieces of a path that is solved as a whole. The work grows with their cube.
const MOST_PIECES: usize = 40;
/// The steepest slope that is removed; a very short line says nothing about its own.
const STEEPEST: f64 = 0.05;
/// The largest difference of two radii that may be one, as a share of the smaller.
const WIDEST_RATIO: f64 = 0.15;

type Relations = Vec<(Tie, [usize; 2])>;

pub(super) fn impose(search: &mut Search<'_>) {
    let count = search.pieces.len();
    if count > MOST_PIECES {
        return;
    }
    search.rewind();
    let (mut window, _) = search.open(count, 0);
    let tolerance = search.model.tolerance;
    let mut groups = directions(&window.pieces, search.worth * tolerance * tolerance);
    groups.extend(radii(&window.pieces, tolerance));
    // Level and upright lines alone are left to the caller, who may know better.
    let is_plain = |group: &Relations| group.iter().all(|(tie, _)| matches!(tie, Tie::Heading(..)));
    if !search.is_changed && groups.iter().all(is_plain) {
        return;
    }
    let mut loss = window.measure(0.0).loss;
    // All at once is the usual case, and costs one fit.
    let all = groups.concat();
    for group in [all.clone()].into_iter().chain(groups) {
        let mut trial = window.clone();
        trial.relations.extend(&group);
        let reached = trial.relax(loss + search.worth * group.len() as f64, &mut search.system);
        if let Some(reached) = reached.filter(|_| trial.verify(search.accuracy)) {
            search.commit(&trial, 0, count);
            (window, loss) = (trial, reached);
            if group.len() == all.len() {
                break;
            }
        }
    }
}

/// For each set of lines that are parallel or square, the ties that say so. `worth` is the sum of
/// squared distances that one tie may cost.
fn directions(pieces: &[Piece], worth: f64) -> Vec<Relations> {
    let mut lines =
        Vec::from_iter((0..pieces.len()).filter(|&piece| pieces[piece].kind == Kind::Line));
    // The sum of squared distances for each squared radian of tilt.
    let stiffness = |line: usize| pieces[line].len as f64 * pieces[line].chord().hypot2() / 12.0;
    lines.sort_by(|&a, &b| stiffness(b).total_cmp(&stiffness(a)));
    let square_turn = |from: Vec2, line: usize| {
        let turn = angle(from, pieces[line].chord());
        let square = (turn / FRAC_PI_2).round() * FRAC_PI_2;
        let tilt = (turn - square).abs();
        (tilt < STEEPEST && tilt * tilt * stiffness(line) <= worth).then_some(square)
    };
    let (x_axis, mut upright) = (Vec2::new(1.0, 0.0), Relations::new());
    let mut sets: Vec<(usize, Relations)> = Vec::new();
    for line in lines {
        if let Some(turn) = square_turn(x_axis, line) {
            upright.push((Tie::Heading(0, rotated(x_axis, turn).round()), [line; 2]));
            continue;
        }
        let set = sets
            .iter_mut()
            .find_map(|set| Some((square_turn(pieces[set.0].chord(), line)?, set)));
        match set {
            Some((turn, (leader, ties))) => ties.push((Tie::Angle(turn), [*leader, line])),
            None => sets.push((line, Relations::new())),
        }
    }
    let sets = sets.into_iter().map(|(_, ties)| ties);
    [upright]
        .into_iter()
        .chain(sets)
        .filter(|ties| !ties.is_empty())
        .collect()
}

/// For each set of arcs with about one radius or one centre, the ties that make it exactly one.
fn radii(pieces: &[Piece], tolerance: f64) -> Vec<Relations> {
    let arcs =
        Vec::from_iter((0..pieces.len()).filter_map(|piece| Some((piece, pieces[piece].arc()?))));
    let (mut equal, mut concentric) = (vec![Relations::new(); arcs.len()], Vec::new());
    let mut leaders = Vec::new();
    for (index, &(piece, arc)) in arcs.iter().enumerate() {
        // A change of radius between fixed tangents moves the middle of an arc by this share of it.
        let leverage = (1.0 / (0.5 * arc.sweep).cos().max(0.5) - 1.0).max(0.05);
        let is_equal = |&leader: &usize| {
            let other: f64 = bezfit_curve::CircularArc::radius(&arcs[leader].1);
            let difference = (other - arc.radius()).abs();
            difference * leverage <= 0.5 * tolerance
                && difference <= WIDEST_RATIO * other.min(arc.radius())
        };
        match leaders.iter().copied().find(is_equal) {
            Some(leader) => equal[leader].push((Tie::Radius, [arcs[leader].0, piece])),
            None => leaders.push(index),
        }
        let shares_center = |(_, other): &&(usize, bezfit_curve::CircularArc)| {
            norm(other.center - arc.center) * leverage <= tolerance
        };
        if let Some(&(other, _)) = arcs[..index].iter().find(shares_center) {
            let axes = [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0)];
            concentric.push(
                axes.map(|axis| (Tie::Center(axis), [other, piece]))
                    .to_vec(),
            );
        }
    }
    equal
        .into_iter()
        .filter(|ties| !ties.is_empty())
        .chain(concentric)
        .collect()
}
