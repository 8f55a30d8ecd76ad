//! Known drawings in colour, rendered by resvg, traced, and compared with what was drawn.

#![allow(clippy::unwrap_used)]

mod damage;
mod gradients;
mod inputs;
mod lettering;
mod losses;
mod marks;
mod options;
mod paint;
mod pixels;
mod resaved;
mod sheets;
mod steadiness;
mod strokes;
mod structure;
mod tolerance;

use bezfit_trace::image::DynamicImage;
use bezfit_trace::{Color, Drawing, Kind, Options, Trace};
use kurbo::Point;
use paint::{difference, render, svg};

const RED: Color = Color::rgb(0xdd, 0x2e, 0x44);
const BLUE: Color = Color::rgb(0x55, 0xac, 0xee);
const GOLD: Color = Color::rgb(0xff, 0xcc, 0x4d);
const WHITE_PAGE: &str = r#"<rect width="96" height="96" fill="white"/>"#;
/// A square, a disc over its corner, and a bar across both.
const PILE: &str = r##"<rect x="10.3" y="12.6" width="50" height="50" fill="#55acee"/>
    <circle cx="58.2" cy="58.7" r="26" fill="#ffcc4d"/>
    <path d="M5 33L90 70L86 79L1 42Z" fill="#dd2e44"/>"##;

fn trace(image: &DynamicImage, options: &Options) -> Trace {
    bezfit_trace::trace(image, options).unwrap()
}

fn traced(body: &str) -> Trace {
    trace(&render(body), &Options::default())
}

fn fills(drawing: &Drawing) -> Vec<Color> {
    drawing
        .shapes
        .iter()
        .filter_map(|shape| shape.fill)
        .collect()
}

#[test]
fn shapes_are_stacked_as_they_were_drawn() {
    let Trace { drawing, kind, .. } = traced(PILE);
    assert_eq!(
        (fills(&drawing), kind),
        (vec![BLUE, GOLD, RED], Kind::AntiAliased)
    );
    assert!(drawing.segment_count() <= 16, "{}", svg(&drawing));
    assert!(difference(PILE, &svg(&drawing)) < 0.25);
    let bar = drawing.shapes[2].paths[0].segments();
    assert_eq!(bar.len(), 4);
    for corner in [(5.0, 33.0), (90.0, 70.0), (86.0, 79.0), (1.0, 42.0)] {
        assert!(
            bar.iter()
                .any(|side| side.start().distance(corner.into()) < 0.15)
        );
    }
}

#[test]
fn no_hairline_shows_between_shapes() {
    let halves = r##"<circle cx="48" cy="48" r="40" fill="#55acee"/>
        <path d="M48.5 8A40 40 0 0 1 48.5 88Z" fill="#ffcc4d"/>"##;
    let wedge = r##"<circle cx="48" cy="48" r="44" fill="#55acee"/>
        <circle cx="33" cy="48" r="18" fill="#ffcc4d"/><circle cx="67" cy="48" r="18" fill="#dd2e44"/>"##;
    for body in [PILE, halves, wedge] {
        let [drawn, found] =
            [body, &svg(&traced(body).drawing)].map(|body| render(body).into_rgba8());
        let is_inside = |x: u32, y: u32| {
            (0..25).all(|n| {
                drawn
                    .get_pixel_checked((x + n % 5).wrapping_sub(2), (y + n / 5).wrapping_sub(2))
                    .is_some_and(|pixel| pixel[3] == 255)
            })
        };
        let least = found
            .enumerate_pixels()
            .filter(|&(x, y, _)| is_inside(x, y))
            .map(|(.., pixel)| pixel[3])
            .min();
        assert!(least >= Some(240), "{least:?} in {body}");
    }
}

#[test]
fn a_shape_goes_only_a_little_way_beneath_its_neighbour() {
    let body = r##"<path d="M10.3 40.2L50 30.2V54.6L10.3 44.6Z" fill="#55acee"/>
        <path d="M50 30.2H85.4V54.6H50Z" fill="#dd2e44"/>"##;
    let drawing = traced(body).drawing;
    let [lower, upper] = [0, 1].map(|at| drawing.shapes[at].paths[0].bounding_box().unwrap());
    let overlap = lower.intersect(upper).width();
    // Within a pixel of its own outline, and far enough to let under 3% of the paper through the seam.
    let leak = (0.5 * (1.0 - overlap)).powi(2);
    assert!(overlap < 1.0 && leak < 0.03, "{}", svg(&drawing));
}

#[test]
fn cut_out_shapes_share_their_edges_exactly() {
    let body = format!("{WHITE_PAGE}{PILE}");
    let drawing = trace(&render(&body), &Options::default().with_cutout(true)).drawing;
    let all: Vec<_> = drawing.paths().flat_map(|path| path.segments()).collect();
    let alone: Vec<_> = all
        .iter()
        .filter(|segment| !all.contains(&&segment.reversed()))
        .collect();
    assert_eq!(alone.len(), 4, "only the page's sides have no twin");
    assert_eq!(drawing.shapes.len(), 6);
    assert!(difference(&body, &svg(&drawing)) < 0.8);
}

#[test]
fn a_logo_keeps_its_color_and_its_transparency() {
    for (paint, color) in [
        ("#dd2e44", RED),
        ("white", Color::WHITE),
        ("#666", Color::rgb(102, 102, 102)),
    ] {
        let drawing = traced(&format!(
            r#"<circle cx="47.3" cy="48.6" r="30" fill="none" stroke="{paint}" stroke-width="12"/>"#
        ))
        .drawing;
        assert_eq!((fills(&drawing), drawing.paths().count()), (vec![color], 2));
        for segment in drawing.paths().flat_map(|path| path.segments()) {
            let middle = segment.eval(0.5);
            let radius = Point::new(middle[0], middle[1]).distance(Point::new(47.3, 48.6));
            assert!(((radius - 30.0).abs() - 6.0).abs() < 0.15, "{radius}");
        }
    }
}

#[test]
fn a_background_is_one_rectangle_that_shows_through_letters() {
    let letter =
        r##"<circle cx="48" cy="48" r="30" fill="none" stroke="#dd2e44" stroke-width="12"/>"##;
    let drawing = traced(&format!("{WHITE_PAGE}{letter}")).drawing;
    assert_eq!(fills(&drawing), [Color::WHITE, RED]);
    assert_eq!(drawing.shapes[0].paths[0].bounding_box(), drawing.page);
    assert_eq!(
        drawing
            .shapes
            .iter()
            .map(|shape| shape.paths.len())
            .collect::<Vec<_>>(),
        [1, 2]
    );
}

#[test]
fn nothing_hides_beneath_a_translucent_color() {
    let body = r##"<circle cx="40" cy="48" r="30" fill="#55acee" opacity=".5"/>
        <rect x="50.4" y="30.2" width="40" height="36" fill="#dd2e44"/>"##;
    let drawing = traced(body).drawing;
    assert_eq!(
        fills(&drawing)
            .iter()
            .map(|color| color.a)
            .collect::<Vec<_>>(),
        [128, 255]
    );
    assert!(difference(body, &svg(&drawing)) < 0.25);
}

#[test]
fn thin_lines_stay_whole() {
    for width in [0.6, 1.0, 1.6] {
        let body = format!(
            r##"<rect width="96" height="96" fill="#ffcc4d"/><circle cx="75" cy="20" r="8" fill="#123"/>
            <path d="M10 20Q30 80 85 84" fill="none" stroke="#123" stroke-width="{width}"/>"##
        );
        let drawing = traced(&body).drawing;
        assert_eq!(drawing.shapes.len(), 3, "{width}");
        assert!(difference(&body, &svg(&drawing)) < 0.3, "{width}");
    }
}
