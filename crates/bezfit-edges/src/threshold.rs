use ndarray::ArrayView2;
use rayon::prelude::*;

use crate::PIXELS_PER_TASK;

/// The threshold for an image of one grey level, which is then all dark or all light.
const MID_GRAY: u8 = 128;

/// Otsu's threshold: pixels below it are dark, and the rest are light.
///
/// It maximises the variance between the two classes. Where a gap in the histogram makes several
/// levels equally good it is the middle one, so a black and white image gives 128, as does an
/// image that is empty or of one level.
///
/// ```
/// use bezfit_edges::{ndarray::array, otsu_threshold};
///
/// assert!((61..=190).contains(&otsu_threshold(array![[50, 60, 190, 200]].view())));
/// ```
pub fn otsu_threshold(image: ArrayView2<'_, u8>) -> u8 {
    split(&histogram(image))
}

/// The number of pixels of each level.
pub(crate) type Histogram = [u64; 256];

pub(crate) fn histogram(image: ArrayView2<'_, u8>) -> Histogram {
    let Some(levels) = image.as_slice_memory_order() else {
        return histogram(image.as_standard_layout().view());
    };
    let sum = |a: Histogram, b: Histogram| std::array::from_fn(|level| a[level] + b[level]);
    levels
        .par_chunks(PIXELS_PER_TASK)
        .map(count)
        .reduce(|| [0; 256], sum)
}

fn count(levels: &[u8]) -> Histogram {
    let mut counts = [0; 256];
    let (blocks, rest) = levels.as_chunks::<16>();
    for block in blocks {
        // Most of a page is plain paper, and adding to one count again and again is slow.
        if *block == [block[0]; 16] {
            counts[usize::from(block[0])] += 16;
        } else {
            block
                .iter()
                .for_each(|&level| counts[usize::from(level)] += 1);
        }
    }
    rest.iter()
        .for_each(|&level| counts[usize::from(level)] += 1);
    counts
}

/// Otsu's threshold of a histogram.
pub(crate) fn split(&histogram: &Histogram) -> u8 {
    let count = histogram.iter().sum::<u64>() as f64;
    let sum: f64 = (0..=u8::MAX)
        .zip(histogram)
        .map(|(level, n)| f64::from(level) * n as f64)
        .sum();

    let (mut dark_count, mut dark_sum) = (0.0, 0.0);
    let (mut best_variance, mut first, mut last) = (0.0, MID_GRAY, MID_GRAY);
    for (threshold, added) in (1..=u8::MAX).zip(histogram) {
        dark_count += added as f64;
        dark_sum += f64::from(threshold - 1) * added as f64;
        let light_count = count - dark_count;
        if dark_count == 0.0 || light_count == 0.0 {
            continue;
        }
        let contrast = (sum - dark_sum) / light_count - dark_sum / dark_count;
        let variance = dark_count * light_count * contrast * contrast;
        if variance > best_variance {
            (best_variance, first, last) = (variance, threshold, threshold);
        } else if added == 0 && last == threshold - 1 {
            last = threshold;
        }
    }
    first.midpoint(last)
}
