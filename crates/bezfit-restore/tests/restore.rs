//! The restorer on known shapes, and on any input.

#![allow(clippy::unwrap_used)]

use std::ops::ControlFlow;

use bezfit_restore::ndarray::{Array3, ArrayView1, ArrayView3, s};
use bezfit_restore::{Error, Options, Progress, SCALE, restore};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ExtendedColorType};
use proptest::prelude::*;

const PAPER: [f64; 3] = [250.0, 244.0, 230.0];
const INK: [f64; 3] = [20.0, 60.0, 150.0];

fn array(image: &DynamicImage) -> Array3<u8> {
    let channels = usize::from(image.color().channel_count());
    let shape = (image.height() as usize, image.width() as usize, channels);
    Array3::from_shape_vec(shape, image.as_bytes().to_vec()).unwrap()
}

fn pixels(image: &Array3<u8>) -> Array3<u8> {
    restore(image.view(), &Options::default()).unwrap().pixels
}

fn mean_gap(first: ArrayView3<'_, u8>, second: ArrayView3<'_, u8>) -> f64 {
    assert_eq!(first.dim(), second.dim());
    let gaps = first.iter().zip(second).map(|(a, b)| a.abs_diff(*b));
    gaps.map(f64::from).sum::<f64>() / first.len() as f64
}

/// The share of a pixel that rings 2 px wide cover, every 40 px, at some times their own size.
fn coverage(x: usize, y: usize, scale: usize) -> f64 {
    let is_inked = |sample: &usize| {
        let at = |pixel: usize, step: usize| {
            (pixel as f64 + (step as f64 + 0.5) / 8.0) / scale as f64 % 40.0
        };
        let radius = (at(x, sample % 8) - 20.3).hypot(at(y, sample / 8) - 19.6);
        (11.0..13.0).contains(&radius) || radius < 6.0
    };
    (0..64).filter(is_inked).count() as f64 / 64.0
}

fn rings(width: usize, scale: usize) -> Array3<u8> {
    Array3::from_shape_fn((40 * scale, width * scale, 3), |(y, x, channel)| {
        (PAPER[channel] + coverage(x, y, scale) * (INK[channel] - PAPER[channel])).round() as u8
    })
}

fn as_jpeg(image: &Array3<u8>) -> Array3<u8> {
    let (height, width, _) = image.dim();
    let mut file = Vec::new();
    let bytes = image.as_slice().unwrap();
    JpegEncoder::new_with_quality(&mut file, 70)
        .encode(bytes, width as u32, height as u32, ExtendedColorType::Rgb8)
        .unwrap();
    array(&image::load_from_memory(&file).unwrap())
}

#[test]
fn a_jpeg_comes_far_nearer_to_its_drawing_than_by_enlarging() {
    let (damaged, truth) = (as_jpeg(&rings(80, 1)), rings(80, SCALE));
    let enlarged = Array3::from_shape_fn(truth.dim(), |(y, x, channel)| {
        damaged[[y / SCALE, x / SCALE, channel]]
    });
    let before = mean_gap(enlarged.view(), truth.view());
    let after = mean_gap(pixels(&damaged).view(), truth.view());
    assert!(after < 0.4 * before, "{before} became {after}");
}

#[test]
fn the_doubt_is_about_the_error_that_is_left() {
    let truth = rings(80, SCALE);
    let found = restore(as_jpeg(&rings(80, 1)).view(), &Options::default()).unwrap();
    let doubt = found.doubt.mapv(f64::from).mean().unwrap();
    let error = mean_gap(found.pixels.view(), truth.view());
    assert!((0.5..2.0).contains(&(error / doubt)), "{error} for {doubt}");
}

#[test]
fn a_clean_image_stays_as_it_is() {
    let clean = rings(80, 1);
    let options = Options::default().with_enlarging(false);
    let found = restore(clean.view(), &options).unwrap().pixels;
    let gap = mean_gap(found.view(), clean.view());
    assert!(gap < 0.5, "{gap}");
}

#[test]
fn a_gradient_goes_on_between_its_pixels() {
    let ramp = Array3::from_shape_fn((16, 80, 1), |(_, x, _)| 3 * x as u8 + 1);
    for ((_, x, _), &level) in pixels(&ramp).indexed_iter() {
        assert!(usize::from(level).abs_diff(x) <= 1, "{level} at {x}");
    }
}

#[test]
fn ink_on_transparency_keeps_its_color_and_its_outline() {
    let on_clear = |scale: usize| {
        Array3::from_shape_fn((40 * scale, 40 * scale, 4), |(y, x, channel)| {
            let level = INK.get(channel).copied();
            level.unwrap_or(255.0 * coverage(x, y, scale)).round() as u8
        })
    };
    let (found, truth) = (pixels(&on_clear(1)), on_clear(SCALE));
    let alpha = s![.., .., 3..];
    assert!(mean_gap(found.slice(alpha), truth.slice(alpha)) < 1.5);
    let solid = found.rows().into_iter().filter(|pixel| pixel[3] > 128);
    let gap = |pixel: ArrayView1<'_, u8>| {
        let gaps = INK
            .iter()
            .zip(pixel)
            .map(|(ink, &own)| ink - f64::from(own));
        gaps.map(f64::abs).fold(0.0, f64::max)
    };
    let gaps: Vec<f64> = solid.map(gap).collect();
    let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
    assert!(mean < 6.0, "{mean}");
}

#[test]
fn tiles_leave_no_seam() {
    // Two tiles meet at column 168, in the fifth of the equal rings.
    let found = pixels(&rings(320, 1));
    let ring = |index: usize| found.slice(s![.., 120 * index..120 * (index + 1), ..]);
    assert!(mean_gap(ring(4), ring(2)) < 0.1);
}

#[test]
fn threads_do_not_change_a_byte() {
    let damaged = as_jpeg(&rings(80, 1));
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        let pool = pool.build().unwrap();
        pool.install(|| restore(damaged.view(), &Options::default()))
    });
    assert_eq!(one, three);
}

#[test]
fn bad_input_and_cancelling_are_errors() {
    let options = Options::default();
    let five = Array3::zeros((4, 4, 5));
    assert_eq!(restore(five.view(), &options), Err(Error::Channels(5)));
    let one = Array3::zeros((1, 1, 4));
    let huge = one.broadcast((1 << 29, 1 << 29, 4)).unwrap();
    assert_eq!(restore(huge, &options), Err(Error::TooLarge(1 << 58)));
    let stopping = options.with_progress(Progress::new(|_| ControlFlow::Break(())));
    let stopped = restore(rings(40, 1).view(), &stopping);
    assert!(matches!(stopped, Err(Error::Cancelled(_))));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// Noise is nothing like what the network was trained on.
    #[test]
    fn no_guess_moves_the_brightness_of_a_cell_far(
        shape in (0..20_usize, 0..20_usize, 1..=4_usize),
        bytes in prop::collection::vec(prop_oneof![Just(0), Just(255), any::<u8>()], 1..60),
    ) {
        let mut levels = bytes.iter().cycle();
        let image = Array3::from_shape_simple_fn(shape, || *levels.next().unwrap());
        let found = pixels(&image);
        prop_assert_eq!(found.dim(), (SCALE * shape.0, SCALE * shape.1, shape.2));
        if shape.0 >= 8 && shape.1 >= 8 && shape.2 % 2 == 1 {
            let brightness = |image: &Array3<u8>, side: usize| {
                let cell = image.slice(s![..side, ..side, ..]);
                let weight = |channel: usize| if shape.2 == 1 { 1.0 } else { [0.3, 0.59, 0.11][channel] };
                let terms = cell.indexed_iter().map(|((.., channel), &it)| weight(channel) * f64::from(it));
                terms.sum::<f64>() / (side * side) as f64
            };
            prop_assert!((brightness(&found, 8 * SCALE) - brightness(&image, 8)).abs() <= 33.0);
        }
    }
}
