//! Any image as an array of bytes.

use bezfit_edges::capture;
use image::DynamicImage;
use kurbo::Rect;
use ndarray::{Array2, Array3, ArrayView2, ArrayView3, Axis, CowArray, Ix2, Ix3};

/// The image as rows, columns and channels of eight bits.
pub(crate) fn channels(image: &DynamicImage) -> CowArray<'_, u8, Ix3> {
    let (rows, columns) = (image.height() as usize, image.width() as usize);
    let count = usize::from(image.color().channel_count());
    let is_bytes = usize::from(image.color().bytes_per_pixel()) == count;
    if let (true, Ok(view)) = (
        is_bytes,
        ArrayView3::from_shape((rows, columns, count), image.as_bytes()),
    ) {
        return view.into();
    }
    let (count, bytes) = match count {
        1 => (1, image.to_luma8().into_raw()),
        _ => (4, image.to_rgba8().into_raw()),
    };
    Array3::from_shape_vec((rows, columns, count), bytes)
        .unwrap_or_default()
        .into()
}

pub(crate) fn page(image: ArrayView3<'_, u8>) -> Rect {
    let (height, width, _) = image.dim();
    Rect::new(0.0, 0.0, width as f64, height as f64)
}

/// The image's grey levels, as it looks on white.
pub(crate) fn levels(image: ArrayView3<'_, u8>) -> CowArray<'_, u8, Ix2> {
    match image.dim().2 {
        1 => image.index_axis_move(Axis(2), 0).into(),
        _ => capture::gray_levels(image).into(),
    }
}

/// How transparent each pixel is, so that all that is not is black.
pub(crate) fn transparency(image: ArrayView3<'_, u8>) -> Array2<u8> {
    let (rows, columns, count) = image.dim();
    match count {
        2 | 4 => image.index_axis(Axis(2), count - 1).mapv(|alpha| !alpha),
        _ => Array2::zeros((rows, columns)),
    }
}

/// Red, green and blue times alpha, and alpha.
pub(crate) type Pixel = [u8; 4];

/// One to four channels as red, green, blue and straight alpha.
#[inline]
pub(crate) fn rgba(channels: &[u8]) -> [u8; 4] {
    match *channels {
        [red, green, blue, alpha] => [red, green, blue, alpha],
        [red, green, blue] => [red, green, blue, u8::MAX],
        [gray, alpha] => [gray, gray, gray, alpha],
        [gray, ..] => [gray, gray, gray, u8::MAX],
        [] => [0; 4],
    }
}

/// The pixel at a column and row of an image in row order, with straight alpha.
#[inline]
pub(crate) fn at(image: ArrayView3<'_, u8>, x: usize, y: usize) -> [u8; 4] {
    let (_, width, channels) = image.dim();
    let start = (y * width + x) * channels;
    let bytes = image
        .to_slice()
        .and_then(|all| all.get(start..start + channels));
    rgba(bytes.unwrap_or_default())
}

#[inline]
pub(crate) fn premultiplied([red, green, blue, alpha]: [u8; 4]) -> Pixel {
    let scaled = |value: u8| ((u32::from(value) * u32::from(alpha) + 127) / 255) as u8;
    [scaled(red), scaled(green), scaled(blue), alpha]
}

/// A row of an image in row order.
pub(crate) fn premultiplied_row(row: ArrayView2<'_, u8>) -> Vec<Pixel> {
    // With the number of channels known, the loop has no branch for each pixel.
    fn convert<const CHANNELS: usize>(bytes: &[u8]) -> Vec<Pixel> {
        let stored = bytes.as_chunks::<CHANNELS>().0.iter();
        stored.map(|pixel| premultiplied(rgba(pixel))).collect()
    }
    let bytes = row.to_slice().unwrap_or_default();
    match row.ncols() {
        1 => convert::<1>(bytes),
        2 => convert::<2>(bytes),
        3 => convert::<3>(bytes),
        _ => convert::<4>(bytes),
    }
}

/// The largest difference in any channel.
#[inline]
pub(crate) fn largest_step(from: Pixel, to: Pixel) -> u8 {
    (0..4).fold(0, |most, at| from[at].abs_diff(to[at]).max(most))
}

pub(crate) fn is_opaque(image: ArrayView3<'_, u8>) -> bool {
    let channels = image.dim().2;
    let alphas = || image.index_axis(Axis(2), channels - 1);
    channels % 2 == 1 || alphas().iter().all(|&alpha| alpha == u8::MAX)
}
