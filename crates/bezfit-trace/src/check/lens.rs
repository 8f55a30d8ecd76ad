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
/// The share of a blur's overlap with itself under which that with another is left out.
const FAINT_OVERLAP: f32 = 0.02;

#[derive(Debug, Clone)]
pub(crate) struct Lens {
    /// The standard deviation of the blur, in pixels.
    pub blur: f64,
    /// Whether compression has left false colours along the edges.
    pub rings: bool,
    /// The height of the halos, as a share of an edge's contrast.
    pub overshoot: f64,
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
            overshoot: 0.0,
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
            overshoot,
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

    /// How much the blurs of two pixels overlap along one axis, for each distance at which they do.
    pub(super) fn overlaps(&self) -> Vec<f32> {
        let mut overlaps = Vec::from_iter((0..self.taps.len()).map(|it| self.overlap(it)));
        let least = FAINT_OVERLAP * overlaps[0];
        while overlaps.last().is_some_and(|last| last.abs() < least) {
            overlaps.pop();
        }
        overlaps
    }

    pub(super) fn overlap(&self, distance: usize) -> f32 {
        let pairs = self.taps.iter().zip(self.taps.iter().skip(distance));
        pairs.map(|(first, second)| first * second).sum()
    }

    /// Some rows of pixels, blurred. Their values may be negative.
    pub(super) fn blurred(&self, pixels: Vec<[f32; 4]>, width: usize) -> Vec<[f32; 4]> {
        if self.taps.len() == 1 {
            return pixels;
        }
        let rows = pixels.len() / width;
        let row = |y: usize| &pixels[y.min(rows - 1) * width..][..width];
        let mut down = vec![[0.0; 4]; width];
        let mut blurred = vec![[0.0; 4]; pixels.len()];
        for (y, across) in blurred.chunks_mut(width).enumerate() {
            self.blur_row(row, y, &mut down, across);
        }
        blurred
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
        self.blur_row(row, y, down, across);
        for value in across.as_flattened_mut() {
            *value = value.clamp(0.0, 1.0);
        }
        across
    }

    /// Blurs the columns into `down`, and that along the row into `across`.
    fn blur_row<'a, const N: usize>(
        &self,
        row: impl Fn(usize) -> &'a [[f32; N]],
        y: usize,
        down: &mut [[f32; N]],
        across: &mut [[f32; N]],
    ) {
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
    }
}
