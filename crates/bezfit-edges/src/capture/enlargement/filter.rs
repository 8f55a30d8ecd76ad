//! The filters that programs enlarge with, as weights on the original's pixels.

use std::ops::Range;
use std::sync::LazyLock;

/// The most pixels of the original that one enlarged pixel holds, along an axis.
const MOST_TAPS: usize = 6;
/// The entries for each pixel in the table of Lanczos's filter.
const TABLE_STEPS: usize = 512;

/// Where overshoot was first cut off. A program resizes along one axis and then along the other,
/// and may store bytes in between.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Clipping {
    AfterRows,
    AfterColumns,
    AtTheEnd,
}

/// How an image may have been enlarged.
#[derive(Debug, Clone, Copy)]
pub(super) struct Resize {
    /// The original's width and height.
    pub size: [usize; 2],
    pub filter: Filter,
    pub is_premultiplied: bool,
    pub clipping: Clipping,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Filter {
    Linear,
    /// Mitchell and Netravali's cubic, with their B and C.
    Cubic(f32, f32),
    /// With three lobes.
    Lanczos,
}

/// The cubics are Catmull and Rom's, OpenCV's, and Mitchell's, which ImageMagick enlarges with.
pub(super) const FILTERS: [Filter; 5] = [
    Filter::Linear,
    Filter::Cubic(0.0, 0.5),
    Filter::Cubic(0.0, 0.75),
    Filter::Cubic(1.0 / 3.0, 1.0 / 3.0),
    Filter::Lanczos,
];

static LANCZOS: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let sinc = |angle: f64| {
        if angle == 0.0 {
            1.0
        } else {
            angle.sin() / angle
        }
    };
    let angles =
        (0..=3 * TABLE_STEPS).map(|step| std::f64::consts::PI * step as f64 / TABLE_STEPS as f64);
    angles
        .map(|angle| (sinc(angle) * sinc(angle / 3.0)) as f32)
        .collect()
});

/// One enlarged pixel as a weighted sum of neighbours in a line of the original.
#[derive(Debug, Clone, Copy)]
pub(super) struct Taps {
    first: usize,
    count: usize,
    weights: [f32; MOST_TAPS],
}

impl Taps {
    #[inline]
    pub(super) fn pixels(&self) -> Range<usize> {
        self.first..self.first + self.count
    }

    #[inline]
    pub(super) fn weights(&self) -> &[f32] {
        &self.weights[..self.count]
    }
}

/// Some neighbouring pixels of an enlarged line.
#[derive(Debug)]
pub(super) struct Span {
    /// The pixels of the original that they hold. The taps count from the first of these.
    pub unknowns: Range<usize>,
    pub taps: Vec<Taps>,
}

impl Filter {
    pub(super) fn overshoots(self) -> bool {
        matches!(self, Self::Cubic(..) | Self::Lanczos)
    }

    /// The taps of some pixels of a line that was enlarged from one length to another.
    pub(super) fn span(self, [from, to]: [usize; 2], pixels: Range<usize>) -> Span {
        let scale = from as f64 / to as f64;
        let mut taps: Vec<Taps> = pixels
            .map(|pixel| self.taps((pixel as f64 + 0.5) * scale, from))
            .collect();
        let start = taps.first().map_or(0, |taps| taps.first);
        let end = taps.last().map_or(0, |taps| taps.pixels().end);
        taps.iter_mut().for_each(|taps| taps.first -= start);
        Span {
            unknowns: start..end,
            taps,
        }
    }

    /// The taps at a place in a line of some length. Those beyond its ends are shared out.
    fn taps(self, place: f64, length: usize) -> Taps {
        let radius = match self {
            Self::Linear => 1.0,
            Self::Cubic(..) => 2.0,
            Self::Lanczos => 3.0,
        };
        let first = ((place + 0.5 - radius) as usize).min(length - 1);
        let end = ((place + 0.5 + radius) as usize).clamp(first + 1, length);
        let (count, mut weights) = ((end - first).min(MOST_TAPS), [0.0; MOST_TAPS]);
        for (pixel, weight) in (first..).zip(&mut weights[..count]) {
            *weight = self.weight((pixel as f64 + 0.5 - place).abs() as f32);
        }
        let scale = weights.iter().sum::<f32>().recip();
        Taps {
            first,
            count,
            weights: weights.map(|weight| weight * scale),
        }
    }

    /// The weight at a distance within the filter's radius.
    #[inline]
    fn weight(self, x: f32) -> f32 {
        match self {
            Self::Linear => 1.0 - x,
            Self::Cubic(b, c) if x < 1.0 => {
                ((2.0 - 1.5 * b - c) * x + (2.0 * b + c - 3.0)) * x * x + 1.0 - b / 3.0
            }
            Self::Cubic(b, c) => (2.0 - x) * (2.0 - x) * (b / 6.0 * (2.0 - x) + c * (1.0 - x)),
            Self::Lanczos => {
                LANCZOS[((x * TABLE_STEPS as f32 + 0.5) as usize).min(3 * TABLE_STEPS)]
            }
        }
    }
}
