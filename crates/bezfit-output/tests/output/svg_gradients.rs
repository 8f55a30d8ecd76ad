//! Gradients in SVG input, against resvg's reading of the same documents.

use bezfit_curve::{Color, Drawing, Path};
use bezfit_output::{Format, Options, write};
use bezfit_points::{self as points, Error};

use crate::pictures::{render, shape};
use crate::read;

const STOPS: &str = r##"<linearGradient id="stops"><stop offset="10%" stop-color="#d02030"/>
    <stop offset=".6" class="pale"/><stop offset=".9" style="stop-color:currentColor"/>
    </linearGradient><style>.pale { stop-color: gold; stop-opacity: .5 }</style>"##;
const SHAPE: &str = r#"<g transform="rotate(12 50 50) skewX(9)" opacity=".9">
    <path fill="url(#a)" d="M10 20H75V80H10Z"/></g>"#;

fn document(gradient: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
        viewBox="0 0 120 100" color="blue">{SHAPE}<defs>{STOPS}{gradient}</defs></svg>"#
    )
}

/// The document's own curves, which a fit that is no shorter leaves in place.
fn drawing(svg: &str) -> Drawing {
    let points = read(svg);
    let longer: Path = shape("M0 0h1v1h1v1h1v1z").paths.remove(0);
    points
        .to_drawing(vec![longer; points.series.len()])
        .unwrap()
}

#[test]
fn gradients_are_read_as_a_renderer_draws_them() {
    let user = r#"gradientUnits="userSpaceOnUse""#;
    for (tag, attributes) in [
        ("linear", String::new()),
        ("linear", r#"x1="20%" y1=".1" x2=".7" y2="90%""#.into()),
        (
            "linear",
            format!(r#"{user} x1="10%" y2="60%" gradientTransform="skewY(20)""#),
        ),
        (
            "linear",
            r#"x1=".4" x2=".6" y2=".1" spreadMethod="reflect""#.into(),
        ),
        ("linear", r#"x1=".4" x2=".73" spreadMethod="repeat""#.into()),
        ("radial", String::new()),
        (
            "radial",
            r#"fx=".3" fy=".6" r=".6" gradientTransform="rotate(20) scale(1 .7)""#.into(),
        ),
        ("radial", format!(r#"{user} cx="40" r="30%""#)),
        ("radial", r#"fx=".4" fr=".15""#.into()),
        ("radial", r#"r=".2" fx=".45" spreadMethod="reflect""#.into()),
        ("radial", r#"r="0""#.into()),
    ] {
        let svg = document(&format!(
            r##"<{tag}Gradient id="a" xlink:href="#stops" {attributes}/>"##
        ));
        let written = write(&drawing(&svg), Format::Svg, &Options::default()).unwrap();
        let [theirs, ours] = [svg.as_bytes(), &written].map(|svg| render(svg, 240));
        let gaps = theirs.iter().zip(ours.iter()).map(|(a, b)| a.abs_diff(*b));
        // A few pixels may fall on the other side of an edge or a hard stop.
        let wrong = gaps.filter(|&gap| gap > 4).count();
        assert!(wrong < 20, "{wrong} channels differ for {tag} {attributes}");
    }
}

#[test]
fn the_fill_is_the_mean_colour_inside_the_shape() {
    let svg = r#"<svg viewBox="0 0 9 9"><linearGradient id="a"><stop/>
        <stop offset="1" stop-color="red"/></linearGradient>
        <path fill="url(#a)" d="M0 4.5L9 0V9Z"/></svg>"#;
    // The triangle's centroid is two thirds of the way along.
    let fill = drawing(svg).shapes[0].fill.unwrap();
    assert!(
        fill.r.abs_diff(170) <= 4 && (fill.g, fill.a) == (0, 255),
        "{fill:?}"
    );
}

#[test]
fn gradients_without_a_ramp_are_flat() {
    for (gradient, fill) in [
        (
            r##"<linearGradient id="a" href="#a"/>"##,
            Color::rgba(0, 0, 0, 0),
        ),
        (
            r#"<linearGradient id="a"><stop stop-color="red"/></linearGradient>"#,
            Color::rgba(255, 0, 0, 230),
        ),
        (
            r##"<linearGradient id="a" href="#stops" x2="0"/>"##,
            Color::rgba(0, 0, 255, 230),
        ),
        (r#"<pattern id="a"/>"#, Color::rgba(128, 128, 128, 230)),
    ] {
        let shape = drawing(&document(gradient)).shapes.remove(0);
        assert_eq!(
            (shape.fill, shape.gradient),
            (Some(fill), None),
            "{gradient}"
        );
    }
}

#[test]
fn a_long_gradient_on_many_shapes_is_refused_before_it_fills_memory() {
    let svg = format!(
        r#"<svg><linearGradient id="a">{}</linearGradient>{}</svg>"#,
        "<stop/>".repeat(10_000),
        r#"<path fill="url(#a)" d="M0 0h1v1z"/>"#.repeat(10_000)
    );
    let result = points::read(svg.as_bytes(), &points::Options::default());
    assert!(matches!(result, Err(Error::TooLarge { .. })));
}
