//! Damaged files give an error or sound points, and never a panic.

use bezfit_io::image::{GrayImage, ImageFormat, Luma};
use bezfit_io::output::{self, Format};
use bezfit_io::{points, raster};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::images;
use crate::pictures::{SVG, scene};
use crate::samples::{self, DATASETS, INKML, LEDNICER, SELIG};

const LITTER: &[&str] = &[
    "", "\n", "\"", ",", ";", " ", "-", ".", "0", "e308", "e-320", "NaN", "#", "é", "<", ">", "[",
    "]", "'", "z",
];

fn damaged(
    files: Vec<Vec<u8>>,
    litter: impl Strategy<Value = Vec<u8>>,
    replaced: std::ops::Range<usize>,
) -> impl Strategy<Value = Vec<u8>> {
    let edits = prop::collection::vec((any::<Index>(), replaced, litter), 1..5);
    (select(files), edits).prop_map(|(mut file, edits)| {
        for (place, length, litter) in edits {
            let start = place.index(file.len() + 1);
            file.splice(start..file.len().min(start + length), litter);
        }
        file
    })
}

fn point_files() -> Vec<Vec<u8>> {
    let table = "Title\nstroke;x;y\n1;\"0,5\";2\n1;3;4\n\n2;5;6\nTotal;8;12\n";
    let json =
        r#"{"name": "a", "strokes": [[{"x": 1, "y": 2}, {"x": 3, "y": 4}], [[5, 6], [7, 8]]]}"#;
    let mut files = [table, json, DATASETS, INKML, LEDNICER, SELIG, SVG]
        .map(Vec::from)
        .to_vec();
    files.push(output::write(&scene(), Format::Json, &output::Options::default()).unwrap());
    files.push(samples::workbook(&[["x", "y"], ["1", "2"]]));
    files
}

fn image_files() -> Vec<Vec<u8>> {
    let image = GrayImage::from_fn(19, 7, |x, y| {
        Luma([if (x / 3 + y) % 3 == 0 { 0 } else { 255 }])
    });
    let palette = images::tiff(
        (2, 1),
        &[
            (258, &[1]),
            (262, &[3]),
            (274, &[6]),
            (282, &[72]),
            (283, &[72]),
            (320, &[0; 6]),
        ],
        &[0x40],
    );
    let [png, jpeg] =
        [ImageFormat::Png, ImageFormat::Jpeg].map(|format| images::encode(image.clone(), format));
    vec![
        images::pbm(&image),
        images::group_4(&image, false),
        palette,
        png,
        jpeg,
    ]
}

fn assert_sound_points(file: &[u8]) {
    match points::read(file, &points::Options::default()) {
        Ok(points) => {
            assert!(!points.series.is_empty());
            for series in &points.series {
                assert!(series.points.nrows() > 0 && series.points.ncols() >= 2);
                assert!(series.points.iter().all(|value| value.is_finite()));
            }
        }
        Err(error) => assert_eq!(error.to_string().lines().count(), 1, "{error}"),
    }
}

fn assert_sound_image(file: &[u8]) {
    match raster::read(file) {
        Ok(raster) => {
            assert!(raster.image.width() > 0 && raster.image.height() > 0);
            assert!(
                raster
                    .dpi
                    .into_iter()
                    .flatten()
                    .all(|dpi| dpi.is_finite() && dpi > 0.0)
            );
        }
        Err(error) => assert_eq!(error.to_string().lines().count(), 1, "{error}"),
    }
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Config::default() })]

    #[test]
    fn damaged_points(file in damaged(point_files(), select(LITTER).prop_map(Vec::from), 0..4)) {
        assert_sound_points(&file);
    }

    #[test]
    fn damaged_images(file in damaged(image_files(), any::<u8>().prop_map(|byte| vec![byte]), 1..2)) {
        assert_sound_image(&file);
    }
}
