use bezfit_format::Error;
use bezfit_raster::read;
use image::codecs::jpeg::{JpegEncoder, PixelDensity};
use image::{GrayImage, ImageBuffer, ImageEncoder, ImageFormat, Luma, Rgba, RgbaImage};
use proptest::prelude::*;

use crate::samples::{encode, group_4, pbm, tiff};
use crate::seeded;

/// Black in its top left quarter.
fn corner() -> GrayImage {
    GrayImage::from_fn(32, 16, |x, y| Luma([if x < 16 && y < 8 { 0 } else { 255 }]))
}

#[test]
fn every_format_is_told_by_content() {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Pnm, Tiff, WebP};
    let color = image::DynamicImage::from(corner()).into_rgb8();
    for format in [Bmp, Gif, Jpeg, Png, Pnm, Tiff, WebP] {
        let file = encode(color.clone(), format);
        assert_eq!(*read(&file).unwrap().to_gray(), corner(), "{format:?}");
        assert!(read(&file[..30]).is_err(), "{format:?}");
    }
    assert!(matches!(read(b"x,y\n1,2\n"), Err(Error::Unsupported(_))));
}

#[test]
fn sixteen_bits_are_kept() {
    let deep = ImageBuffer::from_pixel(2, 2, Luma([0x1234_u16]));
    assert_eq!(
        read(&encode(deep.clone(), ImageFormat::Png)).unwrap().image,
        deep.into()
    );
}

#[test]
fn a_green_disc_is_as_dark_as_the_tracer_sees_it() {
    // Rec. 601 gives 0.587 * 180 = 106, which is ink at a threshold of 115. Rec. 709 gives 129.
    let disc = RgbaImage::from_fn(9, 7, |x, y| {
        match x.abs_diff(4).pow(2) + y.abs_diff(3).pow(2) {
            ..=6 => Rgba([0, 180, 0, 255]),
            _ => Rgba([255; 4]),
        }
    });
    let disc = image::DynamicImage::from(disc);
    for image in [disc.to_rgb8().into(), disc.to_rgb16().into(), disc] {
        let raster = read(&encode(image, ImageFormat::Png)).unwrap();
        let gray = raster.to_gray();
        assert!(gray[(6, 3)][0].abs_diff(106) <= 1, "{:?}", gray[(6, 3)]);
        assert_eq!(gray[(4, 6)][0], 255);
    }
}

#[test]
fn artwork_on_transparency_becomes_ink() {
    let gray = |pixels: [[u8; 2]; 4]| {
        let image = RgbaImage::from_fn(4, 1, |x, _| {
            let [level, alpha] = pixels[x as usize];
            Rgba([level, level, level, alpha])
        });
        read(&encode(image, ImageFormat::Png))
            .unwrap()
            .to_gray()
            .to_vec()
    };
    assert_eq!(
        gray([[0, 0], [0, 255], [0, 51], [255, 0]]),
        [255, 0, 204, 255]
    );
    assert_eq!(
        gray([[0, 0], [255, 255], [255, 51], [255, 0]]),
        [255, 0, 204, 255]
    );
    assert_eq!(
        gray([[0, 0], [255, 255], [0, 255], [255, 255]]),
        [255, 255, 0, 255]
    );
}

#[test]
fn orientation_turns_the_pixels_and_the_resolution() {
    let mut file = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut file, 100);
    encoder.set_pixel_density(PixelDensity {
        density: (300, 150),
        ..PixelDensity::dpi(1)
    });
    encoder
        .set_exif_metadata(tiff((32, 16), &[(274, &[6])], &[]))
        .unwrap();
    encoder.encode_image(&corner()).unwrap();
    let raster = read(&file).unwrap();
    assert_eq!(raster.dpi, Some([150.0, 300.0]));
    let turned = GrayImage::from_fn(16, 32, |x, y| {
        Luma([if x >= 8 && y < 16 { 0 } else { 255 }])
    });
    assert_eq!(*raster.to_gray(), turned);
}

#[test]
fn pixels_to_the_metre_give_whole_dpi() {
    let mut file = encode(corner(), ImageFormat::Bmp);
    file[38..46].copy_from_slice([11_811_u32, 23_622].map(u32::to_le_bytes).as_flattened());
    assert_eq!(read(&file).unwrap().dpi, Some([300.0, 600.0]));
}

#[test]
fn tiff_has_palettes_shallow_grey_and_cmyk() {
    let rgb = |tags: &[(u16, &[u16])], strip: &[u8]| {
        read(&tiff((2, 1), tags, strip))
            .unwrap()
            .image
            .into_rgb8()
            .into_raw()
    };
    let palette = [0xffff, 0, 0, 0x8080, 0, 0xffff];
    assert_eq!(
        rgb(&[(258, &[1]), (262, &[3]), (320, &palette)], &[0x40]),
        [255, 0, 0, 0, 128, 255]
    );
    assert_eq!(
        rgb(&[(258, &[4]), (262, &[0])], &[0x0c]),
        [255, 255, 255, 51, 51, 51]
    );
    assert_eq!(
        rgb(
            &[(258, &[8; 4]), (262, &[5]), (277, &[4])],
            &[255, 0, 0, 0, 0, 0, 0, 255]
        ),
        [0, 255, 255, 0, 0, 0]
    );
}

#[test]
fn further_pages_get_a_warning() {
    let mut file = group_4(&corner(), false);
    assert_eq!(read(&file).unwrap().warnings, []);
    *file.last_mut().unwrap() = 1;
    assert_eq!(read(&file).unwrap().warnings.len(), 1);
}

#[test]
fn a_huge_header_is_refused_and_an_a3_scan_is_not() {
    let mut bmp = encode(corner(), ImageFormat::Bmp);
    bmp[18..26].copy_from_slice([30_000_u32; 2].map(u32::to_le_bytes).as_flattened());
    let fax = tiff((60_000, 60_000), &[(259, &[4])], &[0]);
    for file in [
        &b"P4 99999 99999999999\n"[..],
        b"P5 30000 30000 255\n",
        &bmp,
        &fax,
    ] {
        assert!(
            matches!(read(file), Err(Error::TooLarge { .. })),
            "{:?}",
            &file[..2]
        );
    }
    let a3 = [&b"P4 7016 9921\n"[..], &vec![0; 877 * 9921]].concat();
    assert_eq!(read(&a3).unwrap().image.height(), 9921);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn bilevel_pixels_read_back(width in 1..200_u32, height in 1..12_u32, runs in prop::collection::vec(1..90_usize, 1..40)) {
        let shades = runs.iter().zip([0, 255].into_iter().cycle()).flat_map(|(&run, shade)| vec![shade; run]);
        let image = GrayImage::from_vec(width, height, shades.cycle().take((width * height) as usize).collect()).unwrap();
        for file in [pbm(&image), group_4(&image, false), group_4(&image, true)] {
            prop_assert_eq!(read(&file).unwrap().image.into_luma8(), image.clone());
        }
    }
}

#[test]
fn a_transparent_gray_is_matched_at_the_depth_of_the_file() {
    // Two pixels each: the transparent level, 15 or 65,535, and the level just below it.
    let four_bits = b"\x89PNG\x0d\x0a\x1a\x0a\x00\x00\x00\x0dIHDR\x00\x00\x00\x02\x00\x00\
        \x00\x01\x04\x00\x00\x00\x00\x14\xb9\xcdW\x00\x00\x00\x02tRNS\x00\x0f\xe6\
        \x2c\xd0\xa9\x00\x00\x00\x0aIDATx\x9cc\xf8\x07\x00\x01\x00\x00\xffh\
        \xb0\xc0\x82\x00\x00\x00\x00IEND\xaeB\x60\x82";
    let sixteen_bits = b"\x89PNG\x0d\x0a\x1a\x0a\x00\x00\x00\x0dIHDR\x00\x00\x00\x02\x00\x00\
        \x00\x01\x10\x00\x00\x00\x00\x81\xd9\xfc\x15\x00\x00\x00\x02tRNS\xff\xff\xc8\
        \xb5\xdf\xc7\x00\x00\x00\x0dIDATx\x9cc\xf8\xff\xff\xff\x3f\x00\x09\xfa\
        \x03\xfcS\x1b\xb3G\x00\x00\x00\x00IEND\xaeB\x60\x82";
    for file in [&four_bits[..], &sixteen_bits[..]] {
        let pixels = read(file).unwrap().image.into_rgba8();
        assert_eq!([pixels[(0, 0)][3], pixels[(1, 0)][3]], [0, 255]);
    }
}
