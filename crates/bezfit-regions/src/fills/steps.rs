//! Tells a gradient from flat colours of similar hue, whose edges compression has smeared.

use super::sheets::Sheet;
use crate::shading::{Sample, residual};

/// The most pieces that are taken for flat colours. More are the bands of a compressed gradient.
const MOST_STEPS: usize = 8;

/// A gradient's pieces as flat sheets, if those explain it better.
pub(super) fn split<'a>(
    sheet: &Sheet,
    samples_of: impl Fn(u32) -> &'a [Sample],
) -> Option<Vec<Sheet>> {
    sheet
        .axis
        .filter(|_| (2..=MOST_STEPS).contains(&sheet.pieces.len()))?;
    let flat = |&piece: &u32| {
        let mut step = Sheet {
            pieces: vec![piece],
            samples: samples_of(piece).to_vec(),
            ..Sheet::default()
        };
        let mean = step.mean();
        step.residual = residual(&step.samples, |_| mean);
        step
    };
    let steps: Vec<Sheet> = sheet.pieces.iter().map(flat).collect();
    let left: f32 = steps.iter().map(|step| step.residual).sum();
    (left <= sheet.residual).then_some(steps)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shading::{Axis, moments};
    use crate::tone::Tone;

    /// Splits a row of 40 pixels that is in two pieces, and has the best gradient of two stops.
    fn halves(level: fn(f32) -> f32) -> Option<Vec<Sheet>> {
        let sample = |x: u8| Sample {
            place: [x.into(), 0.0],
            tone: Tone([level(x.into()), 0.0, 0.0, 255.0]),
            weight: 1.0,
            halo: 0.0,
        };
        let samples: Vec<Sample> = (0..40).map(sample).collect();
        let slope = moments(&samples).slope();
        let sheet = Sheet {
            pieces: vec![0, 1],
            axis: Some(Axis::Linear(slope.direction)),
            residual: residual(&samples, |place| slope.at(place)),
            ..Sheet::default()
        };
        split(&sheet, |piece| &samples[20 * piece as usize..][..20])
    }

    #[test]
    fn a_smeared_step_is_two_colors_and_a_ramp_is_not() {
        let step = halves(|x| 100.0 + (4.0 * (x - 19.5)).clamp(-8.0, 8.0));
        assert_eq!(step.map(|sheets| sheets.len()), Some(2));
        assert!(halves(|x| 100.0 + 0.4 * x).is_none());
    }
}
