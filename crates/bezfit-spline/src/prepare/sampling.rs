//! The samples for one tolerance: the points, with guides between those that need them.

use std::cell::OnceCell;

use super::Input;
use super::gaps::Chords;
use crate::samples::{Sample, Samples};
use crate::segment::Hold;
use crate::vector::Vector;

/// The length, in tolerances, under which a chord needs no guide.
const SHORT_GAP: f64 = 4.0;
/// The most parts into which guides cut a polyline's chord.
const MOST_PARTS: f64 = 8.0;
/// The sine of the turn under which three points are in line but for rounding.
const IN_LINE: f64 = 1e-9;
/// The bulge between two points, in tolerances, from which a lump there would show.
const PLAIN_BULGE: f64 = 4.0;
/// The share of a bulge that may be in doubt for it still to guide the curve.
const MOST_DOUBT: f64 = 0.35;
/// The bulge, as a share of its chord, from which it takes three guides and not one.
const FINE_BULGE: f64 = 0.075;
/// The largest share of a chord's allowance that its guides may lie away from it.
const FURTHEST_GUIDE: f64 = 0.85;

/// The guides between two points.
struct Guides<const N: usize> {
    /// The number of parts into which they cut the chord.
    parts: usize,
    /// The offset from the chord's middle of the arc on which they lie.
    bulge: Vector<N>,
    tolerance: f64,
}

impl<const N: usize> Input<'_, N> {
    /// The samples for a tolerance in the frame's units.
    pub(crate) fn samples(&self, tolerance: f64) -> Samples<N> {
        let (count, options) = (self.points.len(), self.options);
        let sample_at = |point: usize| {
            let own = (tolerance * self.tolerance_scale(point)).min(1e3);
            Sample::end(self.points[point], own - self.frame.resolution)
        };
        let reads_gaps = options.noise.is_none() && !options.polyline;
        let mut chords = Chords {
            points: &self.points,
            closed: options.closed,
            is_tool_path: options.only_arcs,
            short: 0.0,
            turns: vec![OnceCell::new(); if options.polyline { 0 } else { count }],
        };
        let mut samples = Samples::default();
        samples.reserve(count + count / 8);
        let mut pending = self.holds.iter().peekable();
        let first_side = |_| (0..count).find_map(|point| self.turns_left(&chords, point));
        let mut turns_left = self.shape.plane.and_then(first_side).unwrap_or(false);
        let mut next_sample = sample_at(0);
        for point in 0..count {
            let held = pending.next_if(|hold| hold.0 == point);
            let held = held.map(|hold| (samples.len(), hold.1));
            samples.holds.extend(held);
            let chord = point as isize;
            let next = chords.index(chord + 1).unwrap_or(point);
            let mut sample = std::mem::replace(&mut next_sample, sample_at(next));
            sample.lead_to(&next_sample);
            turns_left = self.turns_left(&chords, point).unwrap_or(turns_left);
            sample.turns_left = turns_left;
            let is_marked = |point: usize| self.smooth.get(point) == Some(&true);
            sample.is_smooth = is_marked(point) || is_marked(next);

            let widest = sample.tolerance.max(next_sample.tolerance);
            chords.short = SHORT_GAP * widest;
            let gap = (next_sample.place - sample.place).norm();
            let is_long = gap > chords.short;
            let may_turn = is_long && reads_gaps && !options.no_corners;
            let mut guides = Guides {
                parts: 1,
                bulge: Vector::ZERO,
                tolerance: sample.allowance(),
            };
            if options.polyline || (may_turn && chords.is_drawn_line(chord)) {
                sample = sample.with_allowance(widest);
                guides.tolerance = widest;
                guides.parts = (gap / chords.short).ceil().clamp(1.0, MOST_PARTS) as usize;
            } else if is_long {
                guides.parts += usize::from(chords.invites_bulge(chord));
                if reads_gaps && !options.free_shape {
                    sample = sample.with_allowance(widest + chords.most_bulge(chord) * gap);
                    sample.is_smooth |= may_turn && chords.is_in_smooth_curve(chord);
                    let is_held = |at: usize| self.holds.binary_search(&(at, Hold::Forced)).is_ok();
                    if (sample.is_smooth || !may_turn) && !is_held(point) && !is_held(next) {
                        guides = self.fair_guides(&chords, chord, widest).unwrap_or(guides);
                    }
                }
            }
            guides.push(sample, next_sample.place, &mut samples);
        }
        samples.closed = options.closed;
        samples
    }

    /// Guides that hold the curve near the circle which the points beside a chord suggest, if it
    /// bulges plainly and they agree on it.
    fn fair_guides(&self, chords: &Chords<'_, N>, chord: isize, room: f64) -> Option<Guides<N>> {
        let (bulge, doubt) = chords.bulge(chord)?;
        let span = chords.chord(chord)?;
        let (size, furthest) = (bulge.norm(), chords.most_bulge(chord) * span.norm());
        // An arc leaves its chord at four times the slope to its middle.
        let tangents = [-4.0, 4.0].map(|slope| span + bulge * slope);
        let is_onward = |tangent: &Vector<N>| self.shape.is_onward(*tangent);
        let is_plain = size > PLAIN_BULGE * room && doubt < MOST_DOUBT * size;
        let is_large = size > FINE_BULGE * span.norm();
        let kept = size.min(FURTHEST_GUIDE * furthest);
        (is_plain && tangents.iter().all(is_onward)).then(|| Guides {
            parts: if is_large { 4 } else { 2 },
            bulge: bulge * (kept / size),
            tolerance: room + doubt.min(0.5 * (furthest - kept)),
        })
    }

    /// To which side the path turns at a point, unless it runs straight on or ends there.
    fn turns_left(&self, chords: &Chords<'_, N>, point: usize) -> Option<bool> {
        let axes = self.shape.plane?;
        let flat = |chord: Vector<N>| Vector(axes.map(|axis| chord.dot(axis)));
        let chord = |side: usize| chords.chord((point + side) as isize - 1);
        let arriving = flat(chord(0).or_else(|| self.tangent(0))?);
        let leaving = flat(chord(1).or_else(|| self.tangent(1))?);
        let cross = arriving.cross(leaving);
        (cross.abs() > IN_LINE * arriving.dot(leaving).abs()).then_some(cross > 0.0)
    }
}

impl<const N: usize> Guides<N> {
    /// Appends a point's sample and the guides on its way to the next point.
    fn push(&self, sample: Sample<N>, end: Vector<N>, list: &mut Vec<Sample<N>>) {
        if self.parts == 1 {
            return list.push(sample);
        }
        let steepness = self.bulge.norm2() / (end - sample.place).norm2();
        let offset = |part: usize| {
            // A circle stands this much above the parabola with its ends and its middle.
            let across = 4.0 * (part * (self.parts - part)) as f64 / self.parts.pow(2) as f64;
            self.bulge * (across * (1.0 + 4.0 * steepness * (1.0 - across)))
        };
        let share = |part: usize| part as f64 / self.parts as f64;
        let place = |part: usize| sample.place.lerp(end, share(part)) + offset(part);
        for part in 0..self.parts {
            // What stays near the way through the guides then stays near the points' own chord.
            let away = offset(part).norm().max(offset(part + 1).norm());
            let mut own = sample.with_allowance(sample.allowance() - away);
            if part > 0 {
                own.place = place(part);
                own.tolerance = self.tolerance;
                own.is_guide = true;
            }
            list.push(own);
        }
    }
}
