//! Finds where paths cross, by a sweep over the boxes of their segments in each band of rows.

use bezfit_curve::Path;
use kurbo::{CubicBez, ParamCurve, Point, Rect, Vec2};
use rayon::prelude::*;

use crate::cubics::{cubic, hull};

/// The height of a band, in pixels.
const BAND: f64 = 32.0;
/// How flat a piece must be to count as a line, in pixels. Shallower overlaps go unseen.
const FLAT: f64 = 0.004;
/// How near to a shared node, in pixels, two segments may meet without crossing.
const AT_NODE: f64 = 0.02;
/// The most times that a pair of segments is halved.
const DEEPEST: u32 = 40;

#[derive(Debug, Clone, Copy)]
struct Piece {
    path: usize,
    curve: CubicBez,
    bounds: Rect,
}

/// Each crossing that involves a `changed` path, once for each of its two paths.
pub(super) fn find(paths: &[Path], changed: &[bool]) -> Vec<(usize, Point)> {
    let band_at = |y: f64| (y / BAND) as usize;
    let mut bands: Vec<Vec<&Piece>> = Vec::new();
    let mut found = Vec::new();
    let pieces: Vec<Vec<Piece>> = paths
        .par_iter()
        .enumerate()
        .map(|(index, path)| {
            let piece = |curve: CubicBez| Piece {
                path: index,
                curve,
                bounds: hull(&curve),
            };
            path.segments().iter().map(cubic).map(piece).collect()
        })
        .collect();
    let near = near_changes(&pieces, changed);
    bands.resize(near.len(), Vec::new());
    for piece in pieces.iter().flatten() {
        let rows = band_at(piece.bounds.y0)..=band_at(piece.bounds.y1);
        rows.filter(|&band| near.get(band) == Some(&true))
            .for_each(|band| bands[band].push(piece));
    }
    found.par_extend(
        pieces
            .par_iter()
            .flatten_iter()
            .filter(|piece| changed[piece.path])
            .filter_map(|piece| Some((piece.path, own_loop(&piece.curve)?))),
    );
    found.par_extend(
        bands
            .into_par_iter()
            .enumerate()
            .flat_map_iter(|(band, mut pieces)| {
                pieces.sort_by(|a, b| a.bounds.x0.total_cmp(&b.bounds.x0));
                let mut found = Vec::new();
                for (index, a) in pieces.iter().enumerate() {
                    for b in pieces[index + 1..]
                        .iter()
                        .take_while(|b| b.bounds.x0 <= a.bounds.x1)
                    {
                        // A pair belongs to the first band that both reach.
                        let top = a.bounds.y0.max(b.bounds.y0);
                        let ours = top <= a.bounds.y1.min(b.bounds.y1) && band_at(top) == band;
                        if ours && (changed[a.path] || changed[b.path]) {
                            let place = crossing(&a.curve, &b.curve);
                            found.extend(
                                place
                                    .into_iter()
                                    .flat_map(|place| [(a.path, place), (b.path, place)]),
                            );
                        }
                    }
                }
                found
            }),
    );
    found
}

/// Which bands a changed path reaches.
fn near_changes(pieces: &[Vec<Piece>], changed: &[bool]) -> Vec<bool> {
    let mut near = Vec::new();
    for piece in pieces.iter().flatten().filter(|piece| changed[piece.path]) {
        let (top, bottom) = (piece.bounds.y0, piece.bounds.y1);
        let last = (bottom / BAND) as usize;
        near.resize(near.len().max(last + 1), false);
        near[((top / BAND) as usize).min(last)..=last].fill(true);
    }
    near
}

/// How often a few curves cross themselves, each other, and some others.
pub(crate) fn count(few: &[CubicBez], others: impl Iterator<Item = CubicBez>) -> usize {
    let crossed_by = |curves: &[CubicBez], other: &CubicBez| {
        let near = curves.iter().filter(|it| hull(it).overlaps(hull(other)));
        near.filter_map(|curve| crossing(curve, other)).count()
    };
    let loops = few.iter().filter_map(own_loop).count();
    let within = (0..few.len()).map(|index| crossed_by(&few[..index], &few[index]));
    loops + within.sum::<usize>() + others.map(|it| crossed_by(few, &it)).sum::<usize>()
}

/// A place where a ring crosses itself, with the indices of the two curves in rising order.
pub(crate) fn first(ring: &[CubicBez]) -> Option<([usize; 2], Point)> {
    let mut boxes = Vec::from_iter(ring.iter().map(hull).enumerate());
    boxes.sort_by(|a, b| a.1.x0.total_cmp(&b.1.x0));
    for (rank, &(own, bounds)) in boxes.iter().enumerate() {
        if let Some(place) = own_loop(&ring[own]) {
            return Some(([own, own], place));
        }
        let near = boxes[rank + 1..]
            .iter()
            .take_while(|it| it.1.x0 <= bounds.x1);
        for &(other, _) in near.filter(|it| it.1.overlaps(bounds)) {
            if let Some(place) = crossing(&ring[own], &ring[other]) {
                return Some(([own.min(other), own.max(other)], place));
            }
        }
    }
    None
}

/// A place where two curves cross, away from any node that they share.
pub(crate) fn crossing(a: &CubicBez, b: &CubicBez) -> Option<Point> {
    let shared = [a.p0, a.p3].map(|node| [b.p0, b.p3].contains(&node).then_some(node));
    cross(a, b, shared, DEEPEST)
}

/// Where a cubic crosses itself, which it cannot while it runs along its chord.
fn own_loop(curve: &CubicBez) -> Option<Point> {
    let chord = curve.p3 - curve.p0;
    if (curve.p2 - curve.p1).dot(chord) > 0.0 {
        return None;
    }
    let (first, second) = curve.subdivide();
    cross(&first, &second, [Some(first.p3), None], DEEPEST)
}

/// The least and the greatest offset of a curve's control points from a place, along an axis.
fn extent(curve: &CubicBez, origin: Point, axis: Vec2) -> (f64, f64) {
    let [a, b, c, d] =
        [curve.p0, curve.p1, curve.p2, curve.p3].map(|point| (point - origin).dot(axis));
    (a.min(b).min(c).min(d), a.max(b).max(c).max(d))
}

/// A place where two curves cross, away from the given nodes.
fn cross(a: &CubicBez, b: &CubicBez, nodes: [Option<Point>; 2], depth: u32) -> Option<Point> {
    let chords = [a.p3 - a.p0, b.p3 - b.p0];
    let apart = |axis: Vec2| {
        let ((a_low, a_high), (b_low, b_high)) = (extent(a, a.p0, axis), extent(b, a.p0, axis));
        axis != Vec2::ZERO && (a_high <= b_low || b_high <= a_low)
    };
    if chords
        .into_iter()
        .any(|chord| apart(chord) || apart(chord.turn_90()))
    {
        return None;
    }
    let sags = [(a, chords[0]), (b, chords[1])].map(|(curve, chord)| {
        let (low, high) = extent(curve, curve.p0, chord.turn_90());
        (high - low) * (high - low) / chord.hypot2().max(1e-30)
    });
    if sags[0].max(sags[1]) <= FLAT * FLAT || depth == 0 {
        let turn = chords[0].cross(chords[1]);
        let shares = [
            (b.p0 - a.p0).cross(chords[1]) / turn,
            (b.p0 - a.p0).cross(chords[0]) / turn,
        ];
        let place = a.p0 + chords[0] * shares[0];
        let clear = nodes
            .iter()
            .flatten()
            .all(|&node| (place - node).hypot2() > AT_NODE * AT_NODE);
        return (shares.iter().all(|share| (0.0..=1.0).contains(share)) && clear).then_some(place);
    }
    let (bent, other) = if sags[0] > sags[1] { (a, b) } else { (b, a) };
    let (first, second) = bent.subdivide();
    cross(&first, other, nodes, depth - 1).or_else(|| cross(&second, other, nodes, depth - 1))
}
