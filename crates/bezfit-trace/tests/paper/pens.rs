//! Writing in several colours.

use bezfit_curve::Shape;
use bezfit_trace::{Color, Drawing, Error, Options, Trace, trace};
use image::{DynamicImage, Rgba, RgbaImage};

use crate::sheet::{BLACK, Sheet, WHITE, distances};

const WIDTH: f64 = 4.0;
const PENS: [(&str, [u8; 3]); 3] = [
    ("M15 120C50 10 80 20 100 100S160 190 185 60", [215, 35, 40]),
    ("M20 40L185 110", [35, 55, 190]),
    ("M118 20V185", BLACK),
];

fn notes() -> Sheet {
    let back = Sheet::new().show_through("M20 170q10 -14 20 0t20 0t20 0", 0.15);
    PENS.iter()
        .fold(back, |sheet, &(data, ink)| sheet.write(data, WIDTH, ink))
}

fn color_of(shape: &Shape) -> Color {
    shape
        .fill
        .or(shape.stroke.map(|stroke| stroke.color))
        .unwrap()
}

/// The shapes whose colour is near that of an ink on some paper.
fn drawn_in(drawing: &Drawing, ink: [u8; 3], paper: [u8; 3]) -> Vec<&Shape> {
    let is_near = |shape: &&Shape| {
        let Color { r, g, b, .. } = color_of(shape);
        let expected = |channel: usize| f64::from(ink[channel]) * f64::from(paper[channel]) / 255.0;
        (0..3).all(|channel| (f64::from([r, g, b][channel]) - expected(channel)).abs() < 32.0)
    };
    drawing.shapes.iter().filter(is_near).collect()
}

#[test]
fn each_pen_keeps_its_color_on_one_shape_of_paper() {
    for paper in [WHITE, [235, 230, 170]] {
        let Trace {
            drawing, palette, ..
        } = trace(&notes().photograph(paper, 0.3), &Options::default()).unwrap();
        assert_eq!((palette.len(), drawing.shapes.len()), (4, 4), "{palette:?}");
        assert_eq!(drawn_in(&drawing, [255; 3], paper), [&drawing.shapes[0]]);
        for (data, ink) in PENS {
            let furthest = distances(drawn_in(&drawing, ink, paper), data)[1];
            assert!(furthest < WIDTH + 1.0, "{data} is off by {furthest}");
        }
    }
}

#[test]
fn ruled_lines_are_not_the_pen_of_their_hue() {
    let rules: String = (1..7).map(|line| format!("M0 {}H200", 28 * line)).collect();
    let (data, ink, pale) = ("M30 15L150 185", PENS[1].1, [165, 175, 230]);
    let sheet = Sheet::new()
        .write(&rules, 3.0, pale)
        .write(data, WIDTH, ink);
    let drawing = trace(&sheet.photograph(WHITE, 0.0), &Options::default())
        .unwrap()
        .drawing;
    assert!(distances(drawn_in(&drawing, ink, WHITE), data)[1] < WIDTH + 1.0);
    assert!(distances(drawn_in(&drawing, pale, WHITE), &rules)[1] < WIDTH + 1.0);
}

#[test]
fn a_palette_or_a_number_of_colors_keeps_the_writing() {
    let image = notes().photograph([170; 3], 0.4);
    let given = [
        Color::rgb(255, 0, 0),
        Color::rgb(0, 0, 255),
        Color::BLACK,
        Color::WHITE,
    ];
    for count in [3, 4] {
        let options = Options::default().with_palette(given[..count].to_vec());
        let traced = trace(&image, &options).unwrap();
        assert!(traced.palette.iter().all(|color| given.contains(color)));
        for ((data, _), color) in PENS.iter().zip(given) {
            let shapes = traced
                .drawing
                .shapes
                .iter()
                .filter(|shape| color_of(shape) == color);
            assert!(
                distances(shapes, data)[1] < WIDTH + 1.0,
                "{data} in {count}"
            );
        }
    }
    let written: String = PENS.map(|pen| pen.0).concat();
    for count in [1, 2, 3] {
        let traced = trace(&image, &Options::default().with_colors(count)).unwrap();
        assert_eq!(traced.palette.len(), count);
        assert!(distances(&traced.drawing.shapes, &written)[1] < WIDTH + 1.0);
    }
}

#[test]
fn centerlines_pass_through_other_pens_in_their_own_color() {
    let (image, options) = (
        notes().photograph(WHITE, 0.3),
        Options::default().with_centerline(true),
    );
    let black = trace(&image, &options).unwrap().drawing;
    assert!(
        black
            .shapes
            .iter()
            .all(|shape| color_of(shape) == Color::BLACK)
    );
    let drawing = trace(&image, &options.with_colors(3)).unwrap().drawing;
    assert_eq!(drawing.paths().count(), 3);
    for (data, ink) in PENS {
        let furthest = distances(drawn_in(&drawing, ink, WHITE), data)[1];
        assert!(furthest < 1.5, "{data} is off by {furthest}");
    }
}

#[test]
fn clean_lines_on_any_ground_give_centerlines_in_their_colors() {
    let inks = [[255, 60, 60], [60, 220, 90]];
    for ground in [[255; 4], [0; 4], [0, 0, 0, 255]] {
        let image = RgbaImage::from_fn(80, 60, |x, y| match (x, y) {
            (10..70, 18..22) => Rgba([inks[0][0], inks[0][1], inks[0][2], 255]),
            (10..70, 38..42) => Rgba([inks[1][0], inks[1][1], inks[1][2], 255]),
            _ => Rgba(ground),
        });
        let options = Options::default().with_centerline(true).with_colors(4);
        let drawing = trace(&image.into(), &options).unwrap().drawing;
        for (ink, data) in inks.into_iter().zip(["M12 20H68", "M12 40H68"]) {
            assert!(
                distances(drawn_in(&drawing, ink, [255; 3]), data)[1] < 1.0,
                "{ground:?}"
            );
        }
    }
}

#[test]
fn a_wide_area_of_color_is_not_writing() {
    let image = notes()
        .write("M60 150h1", 70.0, [60, 150, 70])
        .photograph(WHITE, 0.0);
    // Of the two tracers, only that of regions cuts the paper out.
    let drawing = trace(&image, &Options::default().with_cutout(true))
        .unwrap()
        .drawing;
    assert!(!drawn_in(&drawing, [255; 3], WHITE).is_empty());
}

#[test]
fn a_blank_or_tiny_image_has_no_pens_and_no_colors_is_an_error() {
    let options = Options::default().with_centerline(true);
    for (width, height) in [(0, 0), (0, 5), (1, 1), (1, 40), (40, 1), (60, 60)] {
        let blank =
            DynamicImage::from(RgbaImage::from_pixel(width, height, Rgba([250; 4]))).into_rgb8();
        let traced = trace(&blank.into(), &options.clone().with_colors(2)).unwrap();
        assert_eq!((traced.drawing.shapes.len(), traced.palette.len()), (0, 0));
    }
    let refused = trace(&notes().photograph(WHITE, 0.0), &options.with_colors(0));
    assert!(matches!(refused, Err(Error::InvalidOption { .. })));
}
