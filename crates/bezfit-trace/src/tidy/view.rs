//! What shows of an outline that is partly covered.

use super::ring::Sample;
use super::sheet::Sheet;

/// The distance between the samples of an outline, in pixels, and the most that it gets.
const SPACING: f64 = 1.0;
const MOST_SAMPLES: f64 = 400.0;
/// How far outside an outline it is seen to be covered, in pixels. Where it only abuts a shape above
/// it, its own edge is hidden too.
const OUTSIDE: f64 = 0.3;

pub(super) struct View {
    pub outline: usize,
    /// The stretches that show.
    pub strands: Vec<Vec<Sample>>,
}

impl View {
    pub(super) fn new(sheet: &Sheet<'_>, outline: usize) -> Option<Self> {
        let ring = sheet.ring(outline);
        let is_covered = sheet.cover_of(outline).filter(|_| !ring.is_primitive())?;
        let samples = ring.samples(SPACING.max(ring.length() / MOST_SAMPLES));
        let count = samples.len();
        let is_hidden = Vec::from_iter((0..count).map(|index| {
            let chord =
                samples[(index + 1) % count].place - samples[(index + count - 1) % count].place;
            let across = chord.turn_90() * (OUTSIDE / chord.hypot().max(1e-9));
            is_covered(samples[index].place + across) || is_covered(samples[index].place - across)
        }));
        let first = is_hidden.iter().position(|&is_hidden| is_hidden)?;
        let in_order = Vec::from_iter((first..count).chain(0..first));
        let strands = in_order.split(|&index| is_hidden[index]);
        // The sample next to what covers it may already bend beneath.
        let strands = strands.filter(|strand| strand.len() > 2);
        let inner = |strand: &[usize]| {
            strand[1..strand.len() - 1]
                .iter()
                .map(|&it| samples[it])
                .collect()
        };
        Some(Self {
            outline,
            strands: strands.map(inner).collect(),
        })
    }

    pub(super) fn samples(&self) -> impl Iterator<Item = &Sample> {
        self.strands.iter().flatten()
    }
}
