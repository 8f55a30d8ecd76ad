//! What the `image` crate hides of a JPEG image: that its data ends early, and its CMYK inks.

use std::borrow::Cow;

use image::{DynamicImage, ImageBuffer, Rgb};
use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::color::{self, Profile};

fn lenient() -> DecoderOptions {
    let options = DecoderOptions::default().set_strict_mode(false);
    options.set_max_width(usize::MAX).set_max_height(usize::MAX)
}

/// The file with its end marker, which some cameras leave out. After several scans none is added,
/// since it alone says that they are all there.
pub(super) fn with_end_marker(bytes: &[u8]) -> Cow<'_, [u8]> {
    const END_MARKER: &[u8] = b"\xff\xd9";
    let mut headers = JpegDecoder::new_with_options(ZCursor::new(bytes), lenient());
    let is_missing = !bytes.ends_with(END_MARKER)
        && headers.decode_headers().is_ok()
        && headers.buffers_all_coefficients() == Some(false);
    if is_missing {
        [bytes, END_MARKER].concat().into()
    } else {
        bytes.into()
    }
}

/// Whether the data ends before the last block, which a lenient decoder fills with grey. Other
/// faults do not count, as viewers forgive them. The image's size must have been checked.
pub(super) fn is_cut_short(bytes: &[u8]) -> bool {
    let mut headers = JpegDecoder::new_with_options(ZCursor::new(bytes), lenient());
    // Brightness alone is quickest, where it is stored.
    let space = match headers
        .decode_headers()
        .ok()
        .and(headers.input_colorspace())
    {
        Some(ColorSpace::YCbCr) => ColorSpace::Luma,
        Some(own) => own,
        None => return false,
    };
    let options = lenient().jpeg_set_out_colorspace(space);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    if decoder.decode_headers().is_err() {
        return false;
    }
    // Only for the scans: stray bytes between headers are common and harmless.
    decoder.set_options(decoder.options().set_strict_mode(true));
    // An end marker in the middle of a scan has no variant of its own.
    let ends_early =
        |error: DecodeErrors| error.is_recoverable_eof() || error.to_string().contains("Premature");
    decoder.decode().is_err_and(ends_early)
}

/// `None` unless the image has four inks and can be decoded. Its size must have been checked.
pub(super) fn read_inks(bytes: &[u8], profile: &mut Profile) -> Option<DynamicImage> {
    let options = lenient();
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
