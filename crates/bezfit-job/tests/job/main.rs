//! Whole jobs, as a front end runs them.
#![cfg(test)]

mod borders;
mod inputs;
mod options;
#[cfg(feature = "preview")]
mod page;
mod progress;

use std::f64::consts::TAU;

use bezfit_job::image::{DynamicImage, GrayImage, Luma};
use bezfit_job::ndarray::Array2;

/// Two waves of height 0.002 over a million units of x.
fn plot(count: usize) -> Array2<f64> {
    Array2::from_shape_fn((count, 2), |(row, axis)| {
        let t = row as f64 / (count - 1) as f64;
        [1e6 * t, 1e-3 * (2.0 * TAU * t).sin()][axis]
    })
}

/// A black square from (10, 10) to (50, 50).
fn square() -> DynamicImage {
    let inside = |x: u32, y: u32| (10..50).contains(&x) && (10..50).contains(&y);
    GrayImage::from_fn(60, 60, |x, y| Luma([if inside(x, y) { 0 } else { 255 }])).into()
}
