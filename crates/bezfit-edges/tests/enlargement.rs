//! Images that another program has enlarged, and their originals.

#![allow(clippy::unwrap_used)]

use bezfit_edges::capture::before_enlarging;
use bezfit_edges::ndarray::{Array3, ArrayView3};
use image::imageops::{self, FilterType};
use image::{Rgba, RgbaImage};

/// Two discs on white, or on transparency, by 8×8 samples in each pixel.
fn discs(width: u32, height: u32, ground: [u8; 4]) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        let color = |sample: u32| {
            let [x, y] = [8 * x + sample % 8, 8 * y + sample / 8].map(|at| f64::from(at) / 8.0);
            match () {
                () if (x - 44.3).hypot(y - 31.6) < 13.0 => [20, 40, 90, 255],
                () if (x - 27.7).hypot(y - 25.2) < 19.5 => [230, 60, 40, 255],
                () => ground,
            }
        };
        let sum = |channel: usize| (0..64).map(|n| u32::from(color(n)[channel])).sum::<u32>();
        Rgba([0, 1, 2, 3].map(|channel| ((sum(channel) + 32) / 64) as u8))
    })
}

fn view(image: &RgbaImage) -> ArrayView3<'_, u8> {
    ArrayView3::from_shape((image.height() as usize, image.width() as usize, 4), image).unwrap()
}

#[test]
fn the_original_comes_back_under_every_filter() {
    let filters = [
        FilterType::Triangle,
        FilterType::CatmullRom,
        FilterType::Lanczos3,
    ];
    for (filter, ground) in filters
        .into_iter()
        .flat_map(|filter| [[255; 4], [0; 4]].map(|ground| (filter, ground)))
    {
        let original = discs(64, 52, ground);
        for (width, height) in [(90, 73), (128, 104), (221, 180)] {
            let case = format!("{filter:?} {ground:?} {width}");
            let found = before_enlarging(view(&imageops::resize(&original, width, height, filter)));
            let found = found.expect(&case);
            assert_eq!(found.dim(), (52, 64, 4), "{case}");
            let misses = found
                .iter()
                .zip(original.iter())
                .map(|(a, b)| a.abs_diff(*b));
            let worst = misses.max().unwrap();
            assert!(worst <= 6, "{case}: {worst}");
        }
    }
}

#[test]
fn repeated_pixels_are_left_to_show() {
    let original = discs(64, 52, [255; 4]);
    for times in [2, 3, 6] {
        let blocks = imageops::resize(&original, 64 * times, 52 * times, FilterType::Nearest);
        assert_eq!(before_enlarging(view(&blocks)), None, "{times}");
    }
}

#[test]
fn sharp_blurred_and_empty_images_have_no_original() {
    let sharp = discs(64, 52, [255; 4]);
    let images = [
        imageops::blur(&sharp, 0.8),
        imageops::blur(&sharp, 2.0),
        sharp,
        RgbaImage::new(40, 40),
    ];
    for (case, image) in images.iter().enumerate() {
        assert_eq!(before_enlarging(view(image)), None, "{case}");
    }
    for shape in [(0, 0, 4), (30, 30, 0), (1, 500, 3), (30, 30, 7)] {
        let stripes = Array3::from_shape_fn(shape, |(y, x, _)| ((x / 5 + y / 5) % 2 * 255) as u8);
        assert_eq!(before_enlarging(stripes.view()), None, "{shape:?}");
    }
}
