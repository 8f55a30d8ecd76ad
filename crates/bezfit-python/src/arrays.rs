//! NumPy's arrays, from and to their bytes in C order.

use bezfit_job::image::{DynamicImage, ImageBuffer};
use bezfit_job::ndarray::Array2;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::errors;

pub(crate) fn floats(bytes: &[u8]) -> Vec<f64> {
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|&chunk| f64::from_ne_bytes(chunk))
        .collect()
}

pub(crate) fn rows(bytes: &[u8], shape: (usize, usize)) -> PyResult<Array2<f64>> {
    Array2::from_shape_vec(shape, floats(bytes)).map_err(errors::of_input)
}

/// A `bytearray`, so that the array made of it can be written to.
pub(crate) fn of_floats<'py>(py: Python<'py>, values: &[f64]) -> Bound<'py, PyByteArray> {
    PyByteArray::new(
        py,
        &Vec::from_iter(values.iter().flat_map(|value| value.to_ne_bytes())),
    )
}

/// Grey, grey and alpha, RGB or RGBA, by the number of channels. `deep` samples have 16 bits.
pub(crate) fn image(bytes: &[u8], shape: (u32, u32, u8), deep: bool) -> PyResult<DynamicImage> {
    use DynamicImage::{
        ImageLuma8, ImageLuma16, ImageLumaA8, ImageLumaA16, ImageRgb8, ImageRgb16, ImageRgba8,
        ImageRgba16,
    };
    let (height, width, channels) = shape;
    let narrow = || bytes.to_vec();
    let wide = || {
        Vec::from_iter(
            bytes
                .as_chunks()
                .0
                .iter()
                .map(|&pair| u16::from_ne_bytes(pair)),
        )
    };
    let image = match (channels, deep) {
        (1, false) => ImageBuffer::from_raw(width, height, narrow()).map(ImageLuma8),
        (2, false) => ImageBuffer::from_raw(width, height, narrow()).map(ImageLumaA8),
        (3, false) => ImageBuffer::from_raw(width, height, narrow()).map(ImageRgb8),
        (4, false) => ImageBuffer::from_raw(width, height, narrow()).map(ImageRgba8),
        (1, true) => ImageBuffer::from_raw(width, height, wide()).map(ImageLuma16),
        (2, true) => ImageBuffer::from_raw(width, height, wide()).map(ImageLumaA16),
        (3, true) => ImageBuffer::from_raw(width, height, wide()).map(ImageRgb16),
        (4, true) => ImageBuffer::from_raw(width, height, wide()).map(ImageRgba16),
        _ => None,
    };
    image.ok_or_else(|| errors::of_input("the samples do not fill the image"))
}
