//! A file that lost its end is refused, unless every pixel is still there.

use bezfit_raster::read;
use image::{ImageFormat, Rgb, RgbImage};

use crate::samples::{encode, tiff};

const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];

fn picture() -> RgbImage {
    RgbImage::from_fn(40, 40, |x, y| {
        Rgb([x * 37 + y * y, x * y, 250 - 5 * y].map(|it| it as u8))
    })
}

fn jpeg(set_up: impl Fn(&mut jpeg_encoder::Encoder<&mut Vec<u8>>)) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = jpeg_encoder::Encoder::new(&mut file, 85);
    set_up(&mut encoder);
    encoder
        .encode(&picture(), 40, 40, jpeg_encoder::ColorType::Rgb)
        .unwrap();
    file
}

/// Every shorter file, with `ending` after it, is refused or gives the whole picture.
fn assert_no_part_is_read(name: &str, file: &[u8], ending: &[u8]) {
    let whole = read(file).unwrap();
    for length in 0..file.len() {
        if let Ok(raster) = read(&[&file[..length], ending].concat()) {
            assert!(raster == whole, "{name}: {length} of {} bytes", file.len());
        }
    }
    let error = read(&file[..file.len() * 3 / 4]).unwrap_err();
    assert!(error.to_string().contains("cut short"), "{name}: {error}");
}

#[test]
fn in_every_format() {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Pnm, Tiff, WebP};
    for format in [Bmp, Gif, Jpeg, Png, Pnm, Tiff, WebP] {
        assert_no_part_is_read(&format!("{format:?}"), &encode(picture(), format), &[]);
    }
}

#[test]
fn in_every_kind_of_jpeg() {
    assert_no_part_is_read("progressive", &jpeg(|it| it.set_progressive(true)), &[]);
    assert_no_part_is_read("restarts", &jpeg(|it| it.set_restart_interval(2)), &[]);
    for inks in [
        jpeg_encoder::ColorType::Cmyk,
        jpeg_encoder::ColorType::CmykAsYcck,
    ] {
        let mut file = Vec::new();
        jpeg_encoder::Encoder::new(&mut file, 85)
            .encode(&picture(), 30, 40, inks)
            .unwrap();
        assert_no_part_is_read("four inks", &file, &[]);
    }
    let scans = jpeg(|it| {
        it.set_optimized_huffman_tables(true);
        it.set_sampling_factor(jpeg_encoder::SamplingFactor::F_2_2);
    });
    assert_no_part_is_read("a scan for each component", &scans, &[]);
    assert_no_part_is_read("closed again", &jpeg(|_| ()), &END_OF_IMAGE);
}

#[test]
fn a_jpeg_may_lack_its_end_marker_or_go_on_after_it() {
    let file = jpeg(|_| ());
    let whole = read(&file).unwrap();
    assert!(read(file.strip_suffix(&END_OF_IMAGE).unwrap()).unwrap() == whole);
    assert!(read(&[&file[..], b"a trailer"].concat()).unwrap() == whole);
}

#[test]
fn in_jpeg_data_that_follows_a_tiff_directory() {
    let data = jpeg(|_| ());
    let header = |start: u16| {
        let tags: [(u16, &[u16]); 6] = [
            (258, &[8, 8, 8]),
            (259, &[7]),
            (262, &[6]),
            (273, &[start]),
            (277, &[3]),
            (279, &[data.len() as u16]),
        ];
        tiff((40, 40), &tags, &[])
    };
    let file = [header(header(0).len() as u16), data.clone()].concat();
    assert_no_part_is_read("TIFF", &file, &[]);
}
