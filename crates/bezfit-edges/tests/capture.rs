//! The capture of images that are blurred, sharpened and made noisy by known amounts.

use bezfit_edges::capture::{self, Capture, Kind};
use bezfit_edges::ndarray::Array3;

/// The normal distribution function, by Simpson's rule.
fn normal(deviate: f64) -> f64 {
    let step = deviate.clamp(-6.0, 6.0) / 64.0;
    let weight = |n: u32| {
        if n.is_multiple_of(64) {
            1.0
        } else {
            f64::from(2 + 2 * (n % 2))
        }
    };
    let sum: f64 = (0..=64)
        .map(|n| weight(n) * (-0.5 * (f64::from(n) * step).powi(2)).exp())
        .sum();
    0.5 + sum * step / 3.0 / std::f64::consts::TAU.sqrt()
}

/// A disc whose channels are a function of the distance into it, and of the pixel's index.
fn disc(channels: impl Fn(f64, usize) -> [f64; 4]) -> Capture {
    let pixel = |(y, x, channel): (usize, usize, usize)| {
        let depth = 45.0 - (x as f64 - 63.7).hypot(y as f64 - 64.2);
        channels(depth, 128 * y + x)[channel].round() as u8
    };
    capture::measure(Array3::from_shape_fn((128, 128, 4), pixel).view())
}

/// The share of the disc in a pixel, which has a variance of its own.
fn share(depth: f64, blur: f64) -> f64 {
    normal(depth / (blur * blur + 1.0 / 12.0).sqrt())
}

fn gray(level: f64) -> [f64; 4] {
    [level, level, level, 255.0]
}

#[test]
fn blur_is_measured() {
    for blur in [0.6, 1.0, 2.0] {
        let found = disc(|depth, _| gray(60.0 + 140.0 * share(depth, blur)));
        assert!((found.blur / blur - 1.0).abs() < 0.1, "{found:?}");
        assert!(
            found.kind == Kind::Scan && found.noise() < 1.0 && found.overshoot < 0.01,
            "{found:?}"
        );
    }
    assert_eq!(
        disc(|depth, _| gray(60.0 + 140.0 * share(depth, 0.0))).kind,
        Kind::AntiAliased
    );
    assert_eq!(
        disc(|depth, _| gray(if depth > 0.0 { 200.0 } else { 60.0 })).kind,
        Kind::Bilevel
    );
}

#[test]
fn grain_is_measured_on_a_gradient() {
    // The sum of twelve uniform deviates has a variance of 1.
    let deviate = |index: usize| {
        let mix = |state: u64| (state ^ state >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (1..=12)
            .map(|n| mix(mix(mix(12 * index as u64 + n))) as f64 / u64::MAX as f64)
            .sum::<f64>()
            - 6.0
    };
    let found = disc(|_, index| gray(60.0 + (index % 128) as f64 + 4.0 * deviate(index)));
    assert!((found.grain - 4.0).abs() < 0.6, "{found:?}");
}

#[test]
fn a_halo_is_measured() {
    let profile = |depth: f64| 1.8 * share(depth, 0.4) - 0.8 * share(depth, 1.4);
    let highest = (0..400)
        .map(|step| profile(f64::from(step) / 100.0) - 1.0)
        .fold(0.0, f64::max);
    let found = disc(|depth, _| gray(70.0 + 110.0 * profile(depth)));
    assert!(
        (found.overshoot - highest).abs() < 0.05,
        "{highest} {found:?}"
    );
}

#[test]
fn blurred_hue_and_a_matte_are_told_from_clean_edges() {
    let colored = |hue_blur: f64| {
        disc(|depth, _| {
            let (light, hue) = (
                60.0 + 100.0 * share(depth, 0.3),
                70.0 * share(depth, hue_blur),
            );
            [light + hue, light - hue * 77.0 / 150.0, light, 255.0]
        })
    };
    assert!(colored(0.3).chroma_blur < 0.2 && (colored(1.2).chroma_blur - 1.16).abs() < 0.25);
    let on_clear = |matte: f64| {
        disc(|depth, _| {
            let alpha = share(depth, 0.7);
            let level = 200.0 * (1.0 - matte * (1.0 - alpha));
            [level, level, level, 255.0 * alpha]
        })
    };
    assert!(on_clear(0.0).fringe < 1.0 && on_clear(1.0).fringe > 100.0);
}

#[test]
fn ringing_is_measured_where_most_edges_are_level_and_clean() {
    let level = |(y, x, _): (usize, usize, usize)| {
        let depth = 30.0 - (x as f64 - 63.7).hypot(y as f64 - 40.2);
        let ripple = 4.0 * (1.9 * depth).sin();
        match y {
            ..84 => 60.0 + 140.0 * share(depth, 0.0) + if depth.abs() < 8.0 { ripple } else { 0.0 },
            _ => 60.0 + 140.0 * f64::from(y >= 110),
        }
    };
    let image = Array3::from_shape_fn((168, 128, 1), level).mapv(|level| level.round() as u8);
    let found = capture::measure(image.view());
    assert!(found.ringing > 2.0, "{found:?}");
}
