//! Layouts of TIFF samples, and colour profiles.

use bezfit_raster::read;
use image::codecs::{jpeg::JpegEncoder, png::PngEncoder, webp::WebPEncoder};
use image::{ExtendedColorType, ImageEncoder};
use moxcms::{
    ColorProfile, DataColorSpace, LutDataType, LutStore, LutType, LutWarehouse, Matrix3d,
    ProfileClass,
};

use crate::samples::tiff;

fn rgba(file: &[u8]) -> Vec<u8> {
    let raster = read(file).unwrap();
    assert_eq!(raster.warnings, []);
    raster.image.into_rgba8().into_raw()
}

fn assert_near(found: &[u8], expected: &[u8], slack: u8) {
    let is_near = found
        .iter()
        .zip(expected)
        .all(|(a, b)| a.abs_diff(*b) <= slack);
    assert!(is_near, "{found:?} is not {expected:?}");
}

#[test]
fn reversed_bits_are_read_under_any_compression() {
    let levels = [1, 200, 77];
    for (compression, strip) in [
        (1, levels.to_vec()),
        (8, miniz_oxide::deflate::compress_to_vec_zlib(&levels, 6)),
        (32_773, [&[2], &levels[..]].concat()),
    ] {
        let strip = Vec::from_iter(strip.into_iter().map(u8::reverse_bits));
        let file = tiff(
            (3, 1),
            &[(258, &[8]), (259, &[compression]), (262, &[1]), (266, &[2])],
            &strip,
        );
        assert_eq!(read(&file).unwrap().image.as_bytes(), levels);
    }
}

#[test]
fn planes_of_tiles_are_put_together() {
    let level = |x: u32, y: u32, plane: u32| (7 * x + 3 * y + 50 * plane) as u8;
    // Two by two tiles in each of three planes, which overhang both edges.
    let tile = |index: u32| {
        (0..256).map(move |at| {
            level(
                index % 2 * 16 + at % 16,
                index / 2 % 2 * 16 + at / 16,
                index / 4,
            )
        })
    };
    let offsets = Vec::from_iter((0..12).map(|index| 8 + 256 * index));
    let tags: [(u16, &[u16]); 8] = [
        (258, &[8; 3]),
        (262, &[2]),
        (277, &[3]),
        (284, &[2]),
        (322, &[16]),
        (323, &[16]),
        (324, &offsets),
        (325, &[256; 12]),
    ];
    let file = tiff((19, 18), &tags, &Vec::from_iter((0..12).flat_map(tile)));
    for (x, y, pixel) in read(&file).unwrap().image.into_rgb8().enumerate_pixels() {
        assert_eq!(pixel.0, [0, 1, 2].map(|plane| level(x, y, plane)));
    }
}

#[test]
fn tiles_in_lzw_are_read_however_far_they_overhang() {
    use ::tiff::encoder::compression::{CompressionAlgorithm, Lzw};
    let level = |x: u32, y: u32| {
        if (x / 9 + y / 11).is_multiple_of(3) {
            40
        } else {
            255
        }
    };
    let mut data = Vec::new();
    let tile = Vec::from_iter((0..64 * 64).map(|at| level(at % 64, at / 64)));
    Lzw.write_to(&mut data, &tile).unwrap();
    let length = [data.len() as u16];
    let tags: [(u16, &[u16]); 7] = [
        (258, &[8]),
        (259, &[5]),
        (262, &[1]),
        (322, &[64]),
        (323, &[64]),
        (324, &[8]),
        (325, &length),
    ];
    for width in 1..64 {
        let image = read(&tiff((width, 64), &tags, &data))
            .unwrap()
            .image
            .into_luma8();
        assert!(
            image
                .enumerate_pixels()
                .all(|(x, y, pixel)| pixel.0 == [level(x, y)])
        );
    }
}

#[test]
fn a_further_channel_does_not_upset_the_predictor() {
    let tags: [(u16, &[u16]); 5] = [
        (258, &[8]),
        (262, &[2]),
        (277, &[4]),
        (317, &[2]),
        (338, &[0]),
    ];
    let file = tiff((2, 1), &tags, &[10, 20, 30, 99, 1, 2, 3, 4]);
    assert_eq!(rgba(&file), [10, 20, 30, 255, 11, 22, 33, 255]);
}

#[test]
fn inks_and_alpha_are_read_in_every_layout() {
    let pixel = |photometric: u16, extra: u16, samples: &[u8], is_planar: bool| {
        let count = samples.len() as u16;
        let [offsets, sizes] = [Vec::from_iter(8..8 + count), vec![1; samples.len()]];
        let (photometric, extra, count) = ([photometric], [extra], [count]);
        let mut tags: Vec<(u16, &[u16])> = vec![
            (258, &[8]),
            (262, &photometric),
            (277, &count),
            (338, &extra),
        ];
        if is_planar {
            tags.extend([(273, &offsets[..]), (279, &sizes), (284, &[2])]);
        }
        rgba(&tiff((1, 1), &tags, samples))
    };
    for is_planar in [false, true] {
        assert_eq!(
            pixel(5, 2, &[255, 0, 51, 51, 90], is_planar),
            [0, 204, 163, 90]
        );
        assert_eq!(
            pixel(5, 0, &[255, 0, 0, 0, 90], is_planar),
            [0, 255, 255, 255]
        );
        assert_eq!(pixel(2, 1, &[51, 10, 0, 51], is_planar), [255, 50, 0, 51]);
        assert_eq!(pixel(1, 1, &[10, 51], is_planar), [50, 50, 50, 51]);
        assert_eq!(pixel(0, 2, &[5, 51], is_planar), [250, 250, 250, 51]);
    }
}

fn with_profile(
    mut encoder: impl ImageEncoder,
    profile: &[u8],
    pixel: &[u8],
    color: ExtendedColorType,
) {
    encoder.set_icc_profile(profile.to_vec()).unwrap();
    encoder.write_image(pixel, 1, 1, color).unwrap();
}

#[test]
fn a_profile_gives_the_colours_that_a_viewer_shows() {
    // By the matrices of CSS Color 4, sRGB's (200, 30, 40) is (184, 50, 49) in Display P3.
    let (profile, stored) = (
        ColorProfile::new_display_p3().encode().unwrap(),
        [184, 50, 49],
    );
    let [mut png, mut jpeg, mut webp] = [const { Vec::new() }; 3];
    with_profile(
        PngEncoder::new(&mut png),
        &profile,
        &stored,
        ExtendedColorType::Rgb8,
    );
    with_profile(
        JpegEncoder::new_with_quality(&mut jpeg, 100),
        &profile,
        &stored,
        ExtendedColorType::Rgb8,
    );
    with_profile(
        WebPEncoder::new_lossless(&mut webp),
        &profile,
        &stored,
        ExtendedColorType::Rgb8,
    );
    let shorts = Vec::from_iter(profile.iter().map(|&byte| u16::from(byte)));
    let tiff = tiff(
        (1, 1),
        &[(258, &[8]), (262, &[2]), (277, &[3]), (34_675, &shorts)],
        &stored,
    );
    for file in [png, jpeg, webp, tiff] {
        assert_near(&rgba(&file), &[200, 30, 40, 255], 3);
    }
    let png = |profile: &[u8], pixel: &[u8], color| {
        let mut file = Vec::new();
        with_profile(PngEncoder::new(&mut file), profile, pixel, color);
        file
    };
    // Half of white's light is level 188 in sRGB.
    let linear = ColorProfile::new_gray_with_gamma(1.0).encode().unwrap();
    assert_eq!(
        rgba(&png(&linear, &[128, 9], ExtendedColorType::La8)),
        [188, 188, 188, 9]
    );
    let srgb = ColorProfile::new_srgb().encode().unwrap();
    assert_eq!(
        rgba(&png(&srgb, &[1, 254, 77, 9], ExtendedColorType::Rgba8)),
        [1, 254, 77, 9]
    );
    let damaged = read(&png(&profile[..200], &stored, ExtendedColorType::Rgb8)).unwrap();
    assert_eq!(
        (damaged.image.as_bytes(), damaged.warnings.len()),
        (&stored[..], 1)
    );
}

#[test]
fn inks_go_through_their_profile() {
    // A press whose black has a lightness of 20, and whose other inks have 50. With that black
    // as the screen's, they give (0.1842 - 0.0299) / 0.9701 of the light: level 111 in sRGB.
    let lab = |corner: u16| match (corner, corner % 2) {
        (0, _) => [0xff00, 0x8000, 0x8000],
        (_, 0) => [0x7f80, 0x8000, 0x8000],
        _ => [0x3300, 0x8000, 0x8000],
    };
    let ramps = |count: usize| LutStore::Store16([0, u16::MAX].repeat(count));
    let mut press = ColorProfile::default();
    (press.profile_class, press.color_space, press.pcs) = (
        ProfileClass::OutputDevice,
        DataColorSpace::Cmyk,
        DataColorSpace::Lab,
    );
    press.lut_a_to_b_perceptual = Some(LutWarehouse::Lut(LutDataType {
        num_input_channels: 4,
        num_output_channels: 3,
        num_clut_grid_points: 2,
        matrix: Matrix3d::IDENTITY,
        num_input_table_entries: 2,
        num_output_table_entries: 2,
        input_table: ramps(4),
        clut_table: LutStore::Store16((0..16).flat_map(lab).collect()),
        output_table: ramps(3),
        lut_type: LutType::Lut16,
    }));
    let shorts = Vec::from_iter(press.encode().unwrap().into_iter().map(u16::from));
    let tags: [(u16, &[u16]); 4] = [(258, &[8]), (262, &[5]), (277, &[4]), (34_675, &shorts)];
    let file = tiff((2, 1), &tags, &[255, 0, 0, 0, 0, 0, 0, 255]);
    assert_near(&rgba(&file), &[111, 111, 111, 255, 0, 0, 0, 255], 3);
}
