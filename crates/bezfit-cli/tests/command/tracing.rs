use std::collections::BTreeSet;

use bezfit_curve::kurbo::Shape;
use bezfit_curve::{Color, Drawing};

use crate::Folder;
use crate::fitting::distance;

/// A 64-pixel PGM file, black where `ink` holds at a pixel's centre.
pub(crate) fn picture(ink: impl Fn(f64, f64) -> bool) -> Vec<u8> {
    let centers =
        (0..64 * 64).map(|index| [index % 64, index / 64].map(|place| f64::from(place) + 0.5));
    b"P5 64 64 255\n"
        .iter()
        .copied()
        .chain(centers.map(|[x, y]| if ink(x, y) { 0 } else { 255 }))
        .collect()
}

pub(crate) fn in_ring(x: f64, y: f64) -> bool {
    (12.0..26.0).contains(&(x - 32.0).hypot(y - 32.0))
}

fn area(drawing: &Drawing) -> f64 {
    drawing
        .paths()
        .map(|path| path.to_kurbo(0.01).unwrap().area())
        .sum::<f64>()
        .abs()
}

#[test]
fn each_method_keeps_the_hole_of_a_ring() {
    let folder = Folder::with(&[("ring.pgm", &picture(in_ring))]);
    let expected = std::f64::consts::PI * (26.0 * 26.0 - 12.0 * 12.0);
    for flags in [
        "",
        " -m nelder-mead -t 1",
        " -m stoce -t 1",
        " -m nelder-mead -t 1 --canny",
    ] {
        let drawing = folder.drawing(&format!("trace ring.pgm{flags}"));
        assert_eq!(drawing.paths().count(), 2, "{flags}");
        assert!((area(&drawing) / expected - 1.0).abs() < 0.05, "{flags}");
    }
    let inverse = folder.drawing("trace ring.pgm --invert");
    assert!((area(&inverse) / (64.0 * 64.0 - expected) - 1.0).abs() < 0.05);
}

#[test]
fn a_picture_of_a_letter_is_a_stroke_that_matches_its_pen_path() {
    let in_ell = |x: f64, y: f64| {
        let from_stem = (x - 15.0).hypot(y - y.clamp(8.0, 54.0));
        from_stem.min((x - x.clamp(15.0, 40.0)).hypot(y - 54.0)) < 2.0
    };
    let folder = Folder::with(&[
        ("ell.pgm", &picture(in_ell)),
        ("ell.csv", b"0,46\n0,0\n25,0\n"),
        ("mirrored.csv", b"0,46\n0,0\n-25,0\n"),
    ]);
    let drawing = folder.drawing("trace ell.pgm --centerline");
    assert_eq!((drawing.paths().count(), drawing.shapes[0].fill), (1, None));
    assert!((drawing.shapes[0].stroke.unwrap().width - 4.0).abs() < 0.3);
    assert!(distance(&folder, "ell.csv ell.pgm") < 0.05);
    assert!(distance(&folder, "mirrored.csv ell.pgm") > 0.15);
}

#[test]
fn colour_is_noticed_and_can_be_overridden() {
    let shade = |level: &u8| {
        if *level == 0 {
            [200, 20, 30]
        } else {
            [250, 240, 90]
        }
    };
    let pixels = Vec::from_iter(picture(in_ring)[13..].iter().flat_map(shade));
    let folder = Folder::with(&[("ring.ppm", &[b"P6 64 64 255\n", &pixels[..]].concat())]);
    let fills = |flags: &str| {
        let shapes = folder.drawing(&format!("trace ring.ppm{flags}")).shapes;
        BTreeSet::from_iter(shapes.iter().filter_map(|shape| shape.fill))
    };
    let own = BTreeSet::from([Color::rgb(200, 20, 30), Color::rgb(250, 240, 90)]);
    assert_eq!([fills(""), fills(" --cutout")], [own.clone(), own]);
    assert_eq!(fills(" --mono"), [Color::BLACK].into());
    assert_eq!(fills(" --colors 1").len(), 1);
    assert_eq!(
        fills(" --palette #f00,ffff80"),
        [Color::rgb(255, 0, 0), Color::rgb(255, 255, 128)].into()
    );
    assert_eq!(folder.run("trace ring.ppm --mono --colors 2").status, 2);
}

#[test]
fn threads_do_not_change_the_bytes() {
    let folder = Folder::with(&[(
        "dots.pgm",
        &picture(|x, y| (x / 3.0).sin() * (y / 4.0).sin() > 0.3),
    )]);
    let [one, three] = [1, 3].map(|threads| {
        folder
            .run(&format!("trace dots.pgm --threads {threads}"))
            .out
    });
    assert!(one.contains("viewBox=\"0 0 64 64\"") && one == three);
}

#[test]
fn a_physical_size_comes_from_a_width_or_a_resolution() {
    let folder = Folder::with(&[("ring.pgm", &picture(in_ring))]);
    for flags in ["--width 2in", "--height 5.08cm", "--dpi 32"] {
        assert!(
            folder
                .run(&format!("trace ring.pgm {flags}"))
                .out
                .contains("width=\"50.8mm\""),
            "{flags}"
        );
    }
}

#[test]
fn a_broken_image_gets_one_line_that_names_it() {
    let folder = Folder::with(&[("cut.pgm", &picture(in_ring)[..99]), ("empty.png", b"")]);
    for name in ["cut.pgm", "empty.png", "gone.png"] {
        let run = folder.run(&format!("trace {name} -o out.svg"));
        assert_eq!((run.status, run.messages.lines().count()), (1, 1));
        assert!(run.messages.starts_with(&format!("error: {name}: ")));
    }
    assert_eq!(folder.list("."), ["cut.pgm", "empty.png"]);
}

#[test]
fn each_pen_has_its_own_dxf_layer() {
    let shade = |pixel: usize| match (pixel % 64, pixel / 64) {
        (8..56, 18..22) => [220, 30, 30],
        (8..56, 38..42) => [30, 30, 220],
        _ => [255; 3],
    };
    let pixels = (0..64 * 64).flat_map(shade);
    let image: Vec<u8> = b"P6 64 64 255\n".iter().copied().chain(pixels).collect();
    let folder = Folder::with(&[("pens.ppm", &image)]);
    folder.run("trace pens.ppm --centerline --colors 2 -o pens.dxf");
    let plot = folder.read("pens.dxf");
    assert!(plot.contains("RGB_DC1E1E") && plot.contains("RGB_1E1EDC"));
}

#[test]
fn the_summary_says_when_the_image_was_restored() {
    let folder = Folder::with(&[("ring.pgm", &picture(in_ring))]);
    let is_restored = |flag: &str| {
        let run = folder.run(&format!("trace ring.pgm {flag} -o ring.svg"));
        assert_eq!(run.status, 0, "{}", run.messages);
        run.messages.contains("restored")
    };
    assert!(is_restored("--restore") && !is_restored("--no-restore"));
    assert_eq!(folder.run("trace ring.pgm --restore -m stoce").status, 2);
}

#[test]
fn a_part_that_a_flag_drops_gets_a_warning_with_its_place() {
    let has_bar = |x: f64, y: f64| (4.0..20.0).contains(&x) && (8.0..9.0).contains(&y);
    let image = picture(|x, y| has_bar(x, y) || (x - 44.0).hypot(y - 44.0) < 14.0);
    let folder = Folder::with(&[("bar.pgm", &image)]);
    let run = folder.run("trace bar.pgm --speck-size 20 -o bar.svg");
    let expected =
        "loses a part of the image from pixel (0, 4) to (20, 12); try a smaller --speck-size";
    assert!(run.messages.contains(expected), "{}", run.messages);
    assert!(
        !folder
            .run("trace bar.pgm -o bar.svg")
            .messages
            .contains("warning")
    );
}
