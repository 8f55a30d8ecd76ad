//! Cropping, cut lines, layers and other colours.

use bezfit_curve::Color;
use bezfit_curve::kurbo::{Circle, Rect, Shape};

use crate::Folder;
use crate::parts::{entities, picture};

const NAVY: [u8; 3] = [0x10, 0x20, 0x60];
const GOLD: [u8; 3] = [0xf2, 0xa9, 0x00];

/// A navy rectangle of 100 by 60 on some paper, with a gold disc on it.
fn badge(paper: [u8; 3]) -> Folder {
    let color = |place| match () {
        () if Circle::new((50.0, 45.0), 15.0).contains(place) => GOLD,
        () if Rect::new(14.5, 18.25, 114.5, 78.25).contains(place) => NAVY,
        () => paper,
    };
    Folder::with(&[("badge.ppm", &picture(color))])
}

/// The width and height of an SVG file, in millimetres.
fn page(svg: &str) -> [f64; 2] {
    ["width", "height"].map(|name| {
        let (_, rest) = svg.split_once(&format!(" {name}=\"")).unwrap();
        rest.split_once("mm").unwrap().0.parse().unwrap()
    })
}

fn assert_near(found: [f64; 2], expected: [f64; 2]) {
    let is_near = |axis: usize| (found[axis] - expected[axis]).abs() < 0.1;
    assert!(is_near(0) && is_near(1), "{found:?}");
}

#[test]
fn cropping_finds_the_part_on_paper_of_any_colour() {
    for paper in [[255; 3], [0xc8, 0xe6, 0xc9]] {
        let folder = badge(paper);
        let line = "trace badge.ppm --crop --width 80mm";
        assert_near(page(&folder.run(line).out), [80.0, 48.0]);
        let dxf = folder.run(&format!("{line} --arcs --format dxf")).out;
        let outlines = entities(&dxf).into_iter().filter(|&it| it != "VERTEX");
        assert_eq!(Vec::from_iter(outlines), ["CIRCLE", "POLYLINE"]);
    }
}

#[test]
fn a_cut_line_grows_the_page_and_not_the_artwork() {
    let folder = badge([255; 3]);
    let run = folder.run("trace badge.ppm --crop --width 80mm --cut-line 3mm");
    // Its own width is a quarter of a point.
    assert_near(page(&run.out), [86.09, 54.09]);
    assert!(run.messages.contains("curves 80"), "{}", run.messages);

    let drawing = folder.drawing("trace badge.ppm --dpi 25.4 --cut-line 20mm");
    let cut = drawing.shapes.last().unwrap();
    assert_eq!(cut.spot.as_deref(), Some("CutContour"));
    let bounds = cut.paths[0].bounding_box().unwrap();
    assert!((bounds.width() - 140.0).abs() < 0.4, "{bounds:?}");
    assert!(drawing.page.unwrap().contains_rect(bounds));
}

#[test]
fn layers_are_named_by_the_new_colours_and_no_curve_moves() {
    let folder = badge([255; 3]);
    let plain = folder.drawing("trace badge.ppm --layers");
    let changed = folder.drawing("trace badge.ppm --layers --recolor f0aa00=0055ff,ffffff=none");
    let layers = changed.shapes.iter().map(|it| it.layer.as_deref().unwrap());
    assert_eq!(Vec::from_iter(layers), ["#102060", "#0055ff"]);
    assert_eq!(changed.shapes[1].fill, Some(Color::rgb(0, 0x55, 0xff)));
    assert!(plain.paths().skip(1).eq(changed.paths()));
}

#[test]
fn what_cannot_be_done_says_what_to_give() {
    let folder = badge([255; 3]);
    for (flags, advice) in [
        ("--cut-line 3mm", "--width, --height or --dpi"),
        ("--cut-line 3 --width 80mm", "mm"),
        (
            "--cut-line 3mm --dpi 300 --format csv",
            "SVG, PDF, EPS, DXF and JSON",
        ),
        ("--recolor 00ff00=none", "#102060, #f2a900"),
        ("--recolor f2a900", "f2a900=0055ff"),
        ("--strokes --centerline", "--centerline"),
        ("--strokes --cutout", "--cutout"),
    ] {
        let run = folder.run(&format!("trace badge.ppm {flags}"));
        assert!(run.status != 0 && run.out.is_empty(), "{flags}");
        assert!(run.messages.contains(advice), "{flags}: {}", run.messages);
    }
}
