//! Arithmetic on colours and their differences.

use std::array::from_fn;

pub(super) use crate::check::largest;

/// Red, green and blue times alpha, and alpha, from 0 to 1.
pub(super) type Pixel = [f32; 4];

/// The product of two differences of colour, scaled so that black to white gives 1.
#[inline]
pub(super) fn dot(first: Pixel, second: Pixel) -> f32 {
    let [red, green, blue, alpha]: Pixel = from_fn(|channel| first[channel] * second[channel]);
    ((red + blue) + (green + alpha)) * (1.0 / 3.0)
}

#[inline]
pub(super) fn square(difference: Pixel) -> f32 {
    dot(difference, difference)
}

/// The share of a pixel that is filled, from its mean winding number.
#[inline]
pub(super) fn coverage(winding: f32) -> f32 {
    if winding.abs() < 1.0 {
        winding.abs()
    } else {
        1.0
    }
}

/// A colour painted over a share of a pixel.
#[inline]
pub(super) fn over(below: Pixel, color: Pixel, coverage: f32) -> Pixel {
    from_fn(|channel| below[channel] + coverage * (color[channel] - color[3] * below[channel]))
}

/// The same, or added to the pixel if the shapes tile the page.
#[inline]
pub(super) fn painted(below: Pixel, color: Pixel, coverage: f32, is_tiled: bool) -> Pixel {
    if is_tiled {
        from_fn(|channel| below[channel] + coverage * color[channel])
    } else {
        over(below, color, coverage)
    }
}
