//! The inks of a CMYK JPEG image, which the `image` crate turns into RGB without their profile.

use image::{DynamicImage, ImageBuffer, Rgb};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::color::{self, Profile};

/// `None` unless the image has four inks and can be decoded. Its size must have been checked.
pub(super) fn read_inks(bytes: &[u8], profile: &mut Profile) -> Option<DynamicImage> {
    let options = DecoderOptions::default().set_strict_mode(false);
    let options = options.set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut headers = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    headers.decode_headers().ok()?;
    let (width, height) = headers.dimensions()?;
    let space = headers
        .input_colorspace()
        .filter(|it| matches!(it, ColorSpace::CMYK | ColorSpace::YCCK))?;
    let options = options.jpeg_set_out_colorspace(space);
    let stored = JpegDecoder::new_with_options(ZCursor::new(bytes), options)
        .decode()
        .ok()?;
    // Adobe stores inks inverted. YCCK inverts the first three again before it converts them.
    let inks = stored.as_chunks::<4>().0.iter().flat_map(|pixel| {
        let [a, b, c, black] = pixel.map(|level| 257 * u16::from(level));
        let [cyan, magenta, yellow] = match space {
            ColorSpace::YCCK => color::from_y_cb_cr([a, b, c]),
            _ => [a, b, c].map(|level| u16::MAX - level),
        };
        [cyan, magenta, yellow, u16::MAX - black]
    });
    let colors = profile.inks_to_rgb(inks.collect());
    let image = ImageBuffer::<Rgb<u16>, _>::from_raw(width as u32, height as u32, colors)?;
    Some(DynamicImage::from(image).into_rgb8().into())
}
