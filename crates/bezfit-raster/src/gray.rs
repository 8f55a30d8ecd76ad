//! Any image as dark ink on light paper, by the tracer's own rule.

use std::borrow::Cow;

use bezfit_curve::ndarray::ArrayView3;
use bezfit_edges::capture;
use image::{DynamicImage, GrayImage};

pub(crate) fn flatten(image: &DynamicImage) -> Cow<'_, GrayImage> {
    if let Some(gray) = image.as_luma8() {
        return Cow::Borrowed(gray);
    }
    let mut gray = GrayImage::new(image.width(), image.height());
    let levels = with_channels(image, capture::gray_levels);
    for (out, level) in gray.iter_mut().zip(levels.into_iter().flatten()) {
        *out = level;
    }
    Cow::Owned(gray)
}

/// Whether an image is pale artwork on transparency, which white paper would hide.
pub fn is_pale_on_clear(image: &DynamicImage) -> bool {
    image.has_alpha() && with_channels(image, capture::is_pale_on_clear) == Some(true)
}

/// Calls `work` with the image's rows, columns and 8-bit channels, copied only if they are deeper.
fn with_channels<T>(image: &DynamicImage, work: impl Fn(ArrayView3<'_, u8>) -> T) -> Option<T> {
    let color = image.color();
    let (channels, bytes) = match color.channel_count() {
        count if count == color.bytes_per_pixel() => (count, Cow::Borrowed(image.as_bytes())),
        1 => (1, image.to_luma8().into_raw().into()),
        _ => (4, image.to_rgba8().into_raw().into()),
    };
    let shape = (
        image.height() as usize,
        image.width() as usize,
        channels.into(),
    );
    ArrayView3::from_shape(shape, &bytes).ok().map(work)
}
