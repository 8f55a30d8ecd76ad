//! The capture as the check applies it to a drawing, before comparing that with the image.

use bezfit_edges::capture::{Capture, luma};

use super::bell::Bell;

/// The highest halo that is allowed for, as a share of an edge's contrast.
const HIGHEST_HALO: f64 = 0.3;
/// The halo that an unsharp mask of strength 1 leaves.
const HALO_PER_STRENGTH: f64 = 0.28;
/// The least radius of such a mask, as a standard deviation in pixels.
const HALO_WIDTH: f64 = 1.2;
/// The weight of a difference in hue, where the image has kept hue less sharp than brightness.
const COARSE_CHROMA: f32 = 0.35;
/// The noise beside edges, in levels, from which they have false colours.
const RINGING: f64 = 2.0;

#[derive(Debug, Clone)]
pub(crate) struct Lens {
    /// The standard deviation of the blur, in pixels.
    pub blur: f64,
    /// Whether compression has left false colours along the edges.
    pub rings: bool,
    /// The weights of a row of pixels around the middle one, halo included.
    taps: Vec<f32>,
    chroma_weight: f32,
}

impl Lens {
    /// A Gaussian blur alone.
    pub(crate) fn blurring(blur: f64) -> Self {
        Self {
            blur,
            rings: false,
            taps: Bell::taps(blur),
            chroma_weight: 1.0,
        }
    }

    /// With an image's halos and coarse hue too.
    pub(crate) fn new(blur: f64, capture: &Capture) -> Self {
        let chroma_weight = if capture.has_coarse_chroma() {
            COARSE_CHROMA
        } else {
            1.0
        };
        let rings = capture.ringing > RINGING;
        let overshoot = capture.overshoot.min(HIGHEST_HALO);
        if overshoot < 0.1 * HIGHEST_HALO {
            return Self {
                rings,
                chroma_weight,
                ..Self::blurring(blur)
            };
        }
        // The mask steepens the edge, whose slope the blur was read from.
        let (strength, soft) = (
            (overshoot / HALO_PER_STRENGTH) as f32,
            blur * (1.0 + 1.5 * overshoot),
        );
        let (narrow, wide) = (Bell::taps(soft), Bell::taps(HALO_WIDTH.hypot(1.8 * soft)));
        let mut taps: Vec<f32> = wide.iter().map(|tap| -strength * tap).collect();
        let middle = taps[(wide.len() - narrow.len()) / 2..].iter_mut();
        middle
            .zip(narrow)
            .for_each(|(tap, narrow)| *tap += (1.0 + strength) * narrow);
        Self {
            blur,
            rings,
            taps,
            chroma_weight,
        }
    }

    /// How many pixels away a pixel still has an effect.
    pub(super) fn radius(&self) -> usize {
        self.taps.len() / 2
    }

    /// The difference between two pixels, as far as the image can tell it.
    #[inline]
    pub(super) fn difference<const N: usize>(&self, seen: [f32; N], shown: [f32; N]) -> [f32; N] {
        let mut gaps: [f32; N] = std::array::from_fn(|channel| seen[channel] - shown[channel]);
        if let ([red, green, blue, _], true) = (&mut gaps[..], self.chroma_weight < 1.0) {
            let light = luma([*red, *green, *blue]);
            [red, green, blue]
                .into_iter()
                .for_each(|gap| *gap = light + (*gap - light) * self.chroma_weight);
        }
        gaps
    }

    /// A row of a drawing as the image would show it. The two buffers are as long as the row.
    pub(super) fn show<'a, 'b: 'a, const N: usize>(
        &self,
        row: impl Fn(usize) -> &'b [[f32; N]],
        y: usize,
        [down, across]: &'a mut [Vec<[f32; N]>; 2],
    ) -> &'a [[f32; N]] {
        if self.taps.len() == 1 {
            return row(y);
        }
        let add = |sums: &mut [[f32; N]], values: &[[f32; N]], tap: f32| {
            let pairs = sums
                .as_flattened_mut()
                .iter_mut()
                .zip(values.as_flattened());
            pairs.for_each(|(sum, value)| *sum += tap * value);
        };
        let (radius, width) = (self.radius(), down.len());
        down.fill([0.0; N]);
        across.fill([0.0; N]);
        for (offset, &tap) in self.taps.iter().enumerate() {
            add(down, row((y + offset).saturating_sub(radius)), tap);
        }
        for (offset, &tap) in self.taps.iter().enumerate() {
            let [before, after] = [radius.saturating_sub(offset), offset.saturating_sub(radius)]
                .map(|reach| reach.min(width));
            add(&mut across[before..], &down[after..], tap);
            // Beyond the page, its last pixel repeats.
            across[..before]
                .chunks_mut(1)
                .for_each(|sum| add(sum, down, tap));
            across[width - after..]
                .chunks_mut(1)
                .for_each(|sum| add(sum, &down[width - 1..], tap));
        }
        across
            .as_flattened_mut()
            .iter_mut()
            .for_each(|value| *value = value.clamp(0.0, 1.0));
        across
    }
}
