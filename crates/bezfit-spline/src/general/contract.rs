//! Proves that a window keeps the contract, by the same bounds as in the plane.

use super::cubic;
use super::window::Window;
use crate::solve::{DEEPEST_SPLIT, ordered_parameters};
use crate::vector::nearest_on_chord;

impl Window<'_> {
    /// Puts the samples in order, and checks them, the curve between them, and each piece's shape.
    pub(super) fn verify(&mut self) -> bool {
        for piece in (0..self.lines.len()).filter(|&piece| self.lines[piece]) {
            let first = Self::row(piece);
            let line = cubic::line(&self.control[first], &self.control[first + 3]);
            [1, 2]
                .into_iter()
                .for_each(|row| self.control[first + row].copy_from_slice(&line[row]));
        }
        let mut scratch = Vec::new();
        if !self.along.is_sorted() {
            self.along = ordered_parameters(&self.along, &mut scratch).to_vec();
        }
        let is_sound = |piece: usize| {
            let (plane, bends) = self.shape_of(piece);
            cubic::is_regular(self.cubic(piece)) && self.shape.allows(plane, bends)
        };
        let is_inside = |(local, &along): (usize, &f64)| {
            let ((piece, t), sample) = (self.locate(along), self.sample(local as isize));
            let tolerance = self.problem.samples.tolerance[sample];
            cubic::miss2(self.cubic(piece), t, &self.problem.places[sample])
                <= tolerance * tolerance
        };
        (0..self.len()).all(is_sound)
            && self.along.iter().enumerate().all(is_inside)
            && (0..self.len()).all(|piece| self.follows_chords(piece))
    }

    fn follows_chords(&self, piece: usize) -> bool {
        let (control, own) = (self.cubic(piece), self.samples_of(piece));
        let [a, b, c, d] = cubic::points(control);
        let swerve = |a: &[f64], b: &[f64], c: &[f64]| {
            let squares = (0..a.len()).map(|axis| (a[axis] - 2.0 * b[axis] + c[axis]).powi(2));
            squares.sum::<f64>().sqrt()
        };
        // A part sags from its own chord by at most an eighth of the largest second derivative.
        let bend = 0.75 * swerve(a, b, c).max(swerve(b, c, d));
        let (mut from, mut from_miss2) = (0.0, f64::MAX);
        (own.start..=own.end).all(|local| {
            let chord = self.chord_before(local);
            let (to, to_miss2) = match local < own.end {
                true => {
                    let t = self.along[local] - piece as f64;
                    (t, cubic::miss2(control, t, chord[1]))
                }
                false => (1.0, f64::MAX),
            };
            let allowance = self.problem.samples.allowance[self.sample(local as isize - 1)];
            let allowance = match chord[0] == chord[1] {
                true => self.problem.samples.tolerance[self.sample(local as isize)],
                false => allowance,
            };
            let room = allowance - bend * (to - from) * (to - from);
            let is_near = (room > 0.0 && from_miss2.max(to_miss2) <= room * room)
                || stays_near(control, [from, to], chord, allowance, DEEPEST_SPLIT);
            (from, from_miss2) = (to, to_miss2);
            is_near
        })
    }
}

/// Whether the part between two parameters is within `allowance` of a chord, by its control points.
fn stays_near(
    control: &[f64],
    [from, to]: [f64; 2],
    chord: [&[f64]; 2],
    allowance: f64,
    splits: u32,
) -> bool {
    let part = cubic::part(control, from, to);
    let is_near = |row: usize| nearest_on_chord(chord, &part[row]).1 <= allowance * allowance;
    let halves = [[from, from.midpoint(to)], [from.midpoint(to), to]];
    is_near(0)
        && is_near(3)
        && ((is_near(1) && is_near(2))
            || (splits > 0
                && halves
                    .into_iter()
                    .all(|half| stays_near(control, half, chord, allowance, splits - 1))))
}
