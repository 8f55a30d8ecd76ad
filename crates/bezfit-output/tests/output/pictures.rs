//! One scene with every kind of paint, and what it must look like.

use bezfit_curve::kurbo::{BezPath, Rect};
use bezfit_curve::{Cap, Color, Drawing, FillRule, Join, Path, Shape, Stroke};
use image::RgbaImage;
use resvg::{tiny_skia, usvg};

pub(crate) const HOSTILE_NAME: &str =
    "</title><script>alert(1)</script>) showpage %\n  0\nEOF \"Höhe\" 高";

/// A document with a style rule, a transform, every path command and a rounded box.
pub(crate) const SVG: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="50mm" height="50mm" viewBox="0 0 100 100">
<style>polygon { fill: #00f }</style><!-- kept -->
<g transform="translate(10 10) scale(2)"><polygon class="a" points="0,0 5,0 10,0 10,10 0,10"/></g>
<path fill="none" stroke="red" stroke-width="4" d="m10 60h20q10 0 10 10t10 10c5 0 9-9 9-20s9-9 9-9a12 8 30 0 1 20 9"/>
<rect x="50" y="5" width="30" height="20" rx="6" fill="green" opacity=".5"/></svg>"##;

/// Places in the scene, and their colours on white.
const PROBES: [([f64; 2], [u8; 3]); 13] = [
    ([8.0, 8.0], [200, 30, 40]),
    ([25.0, 25.0], [255, 255, 255]),
    ([40.0, 40.0], [10, 120, 250]),
    ([70.0, 8.0], [0, 160, 0]),
    ([75.0, 20.0], [255, 255, 255]),
    ([80.0, 45.0], [127, 127, 255]),
    ([30.0, 65.0], [90, 0, 90]),
    ([8.5, 80.0], [90, 0, 90]),
    ([30.0, 75.0], [255, 255, 255]),
    ([82.0, 80.0], [250, 140, 0]),
    ([87.0, 80.0], [255, 255, 255]),
    ([4.0, 52.0], [255, 255, 255]),
    ([26.5, 49.5], [0, 90, 90]),
];

pub(crate) fn shape(data: &str) -> Shape {
    Shape::new(Path::from_kurbo(&BezPath::from_svg(data).unwrap()).unwrap())
}

/// Stacked fills, holes by both rules, translucency, a pen stroke, a dot and a square-ended stroke,
/// on a one-inch page.
pub(crate) fn scene() -> Drawing {
    let pen = |data, color, width| shape(data).with_stroke(Stroke::new(color, width));
    let square = Stroke::new(Color::rgb(0, 90, 90), 6.0);
    let shapes = vec![
        shape("M5 5H45V45H5Z M20 20V30H30V20Z")
            .with_fill(Color::rgb(200, 30, 40))
            .with_name(HOSTILE_NAME),
        shape("M35 35H55V55H35Z").with_fill(Color::rgb(10, 120, 250)),
        shape("M60 5H90V35H60Z M70 15H80V25H70Z")
            .with_fill(Color::rgb(0, 160, 0))
            .with_fill_rule(FillRule::EvenOdd),
        shape("M70 40H90V50H70Z").with_fill(Color::rgba(0, 0, 255, 128)),
        pen(
            "M10 80C10 60 50 60 50 80Q50 90 60 90L65 90",
            Color::rgb(90, 0, 90),
            6.0,
        ),
        pen("M80 80L80 80", Color::rgb(250, 140, 0), 10.0),
        shape("M6 52H24V58").with_stroke(square.with_cap(Cap::Butt).with_join(Join::Miter)),
    ];
    Drawing::new(shapes)
        .with_page(Rect::new(0.0, 0.0, 100.0, 100.0))
        .with_dpi([100.0; 2])
}

pub(crate) fn assert_shows_scene(picture: &RgbaImage) {
    for (place, expected) in PROBES {
        let [x, y] = place.map(|value| (value / 100.0 * f64::from(picture.width())) as u32);
        let found = picture[(x, y)].0;
        let near = found
            .iter()
            .zip(expected)
            .all(|(found, expected)| found.abs_diff(expected) <= 2);
        assert!(near, "{found:?} at {place:?} is not {expected:?}");
    }
}

/// An SVG file on white, by resvg.
pub(crate) fn render(svg: &[u8], width: u32) -> RgbaImage {
    let tree =
        usvg::Tree::from_data(svg, &usvg::Options::default(), &usvg::Resolvers::default()).unwrap();
    let scale = width as f32 / tree.size().width();
    let height = (scale * tree.size().height()).round() as u32;
    let mut pixmap = tiny_skia::Pixmap::new(width, height).unwrap();
    pixmap.fill(tiny_skia::Color::WHITE);
    resvg::render(
        &tree,
        tiny_skia::Transform::from_scale(scale, scale),
        &mut pixmap.as_mut(),
    );
    RgbaImage::from_raw(width, height, pixmap.take()).unwrap()
}

/// The number of channels that differ by more than anti-aliasing explains.
pub(crate) fn mismatch(a: &RgbaImage, b: &RgbaImage) -> usize {
    assert_eq!(a.dimensions(), b.dimensions());
    a.iter()
        .zip(b.iter())
        .filter(|(a, b)| a.abs_diff(**b) > 96)
        .count()
}
