//! Reads an image between its pixels.

use kurbo::Point;

/// The deviations, in pixels, that blur a little but are too narrow to sample.
const NARROW: std::ops::Range<f64> = 0.1..0.55;

/// Gaussian weights on the pixels around a place.
pub(super) struct Bell {
    deviation: f64,
    size: [usize; 2],
    taps: [Vec<(usize, f32)>; 2],
}

impl Bell {
    pub(super) fn new(deviation: f64, size: [usize; 2]) -> Self {
        Self {
            deviation,
            size,
            taps: Default::default(),
        }
    }

    pub(super) fn radius(deviation: f64) -> usize {
        (2.8 * deviation + 0.3).ceil() as usize
    }

    /// The weights of a row of pixels around the middle one.
    pub(super) fn taps(deviation: f64) -> Vec<f32> {
        // Samples of a narrow bell have far less than its variance.
        if NARROW.contains(&deviation) {
            let side = (0.5 * deviation * deviation) as f32;
            return vec![side, 1.0 - 2.0 * side, side];
        }
        let radius = (2.8 * deviation) as i32;
        let falloff = (-0.5 / (deviation * deviation).max(1e-6)) as f32;
        let bell = || (-radius..=radius).map(|step| decay(falloff * (step * step) as f32));
        let total: f32 = bell().sum();
        bell().map(|weight| weight / total).collect()
    }

    pub(super) fn mean<const M: usize>(
        &mut self,
        center: Point,
        value: impl Fn(usize, usize) -> [f32; M],
    ) -> [f32; M] {
        let (radius, falloff) = (
            Self::radius(self.deviation) as isize,
            (-0.5 / (self.deviation * self.deviation)) as f32,
        );
        let mut total = 1.0;
        for ((taps, center), size) in self
            .taps
            .iter_mut()
            .zip([center.x, center.y])
            .zip(self.size)
        {
            let nearest = (center + 0.5) as isize;
            taps.clear();
            taps.extend((nearest - radius..nearest + radius).map(|pixel| {
                let distance = (pixel as f64 + 0.5 - center) as f32;
                (
                    pixel.clamp(0, size as isize - 1) as usize,
                    decay(falloff * distance * distance),
                )
            }));
            total *= taps.iter().map(|tap| tap.1).sum::<f32>();
        }
        let mut sums = [0.0; M];
        for &(y, down) in &self.taps[1] {
            for &(x, across) in &self.taps[0] {
                sums.iter_mut()
                    .zip(value(x, y))
                    .for_each(|(sum, value)| *sum += down * across * value);
            }
        }
        sums.map(|sum| sum / total.max(f32::MIN_POSITIVE))
    }
}

/// The exponential of a negative number, to 0.1%, by arithmetic that every platform agrees on.
fn decay(exponent: f32) -> f32 {
    let x = exponent * -0.125;
    let root = 1.0 / (1.0 + x * (1.0 + x * (0.5 + x / 6.0)));
    let fourth = (root * root) * (root * root);
    fourth * fourth
}
