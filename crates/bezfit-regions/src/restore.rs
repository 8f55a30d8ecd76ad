//! Undoes the damage that is no blur or noise, so that an edge is a blend of its two sides again.

mod chroma;
mod dither;
mod fringe;
mod seams;

use ndarray::ArrayView3;

use crate::pixels::Pixels;

/// The fringe, in levels, that rounding leaves at the edge of transparency.
pub(crate) const FAINTEST_FRINGE: f64 = 12.0;

/// `stored` is the image before it was premultiplied.
pub(crate) fn restore(image: &mut Pixels, stored: ArrayView3<'_, u8>) {
    if image.capture.is_dithered {
        dither::smooth(image);
    }
    if image.capture.has_coarse_chroma() {
        chroma::sharpen(image);
    }
    if image.capture.fringe > FAINTEST_FRINGE {
        fringe::remove(image, stored);
    }
    seams::close(image);
}
