//! Any image as an array of bytes.

use bezfit_edges::capture;
use image::DynamicImage;
use ndarray::{Array2, Array3, ArrayView3, Axis, CowArray, Ix2, Ix3};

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
