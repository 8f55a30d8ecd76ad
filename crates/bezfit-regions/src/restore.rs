//! Undoes the damage that is no blur or noise, so that an edge is a blend of its two sides again.

mod chroma;
mod dither;
mod fringe;
mod seams;

use ndarray::ArrayView3;

use crate::pixels::Pixels;

/// `stored` is the image before it was premultiplied. Returns whether it had any such damage.
pub(crate) fn restore(image: &mut Pixels, stored: ArrayView3<'_, u8>) -> bool {
    let capture = image.capture;
    let has_fringe = capture.has_fringe();
    if capture.is_dithered {
        dither::smooth(image);
    }
    if capture.has_coarse_chroma() {
        chroma::sharpen(image);
    }
    if has_fringe {
        fringe::remove(image, stored);
    }
    let had_seams = seams::close(image);
    had_seams || has_fringe || capture.is_dithered || capture.has_coarse_chroma()
}
