//! Undoes the damage that is no blur or noise, so that an edge is a blend of its two sides again.

mod chroma;
mod dither;
mod seams;

use crate::pixels::Pixels;

/// Returns whether it had any such damage.
pub(crate) fn restore(image: &mut Pixels) -> bool {
    let capture = image.capture;
    if capture.is_dithered {
        dither::smooth(image);
    }
    if capture.has_coarse_chroma() {
        chroma::sharpen(image);
    }
    let had_seams = seams::close(image);
    had_seams || capture.is_dithered || capture.has_coarse_chroma()
}
