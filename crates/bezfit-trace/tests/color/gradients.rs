//! Known gradients come back as they were drawn.

use bezfit_trace::{Drawing, Gradient, Options, Ramp};
use kurbo::Point;

use crate::paint::{as_jpeg, difference, render, svg};
use crate::{PILE, WHITE_PAGE, trace, traced};

const LINEAR: &str = r##"<linearGradient id="a" gradientUnits="userSpaceOnUse" x1="10" y1="20" x2="86" y2="70">
    <stop stop-color="#f80"/><stop offset="1" stop-color="#80f"/></linearGradient>"##;
const DISC: &str = r#"<circle cx="47.6" cy="48.3" r="40" fill="url(#a)"/>"#;

fn gradients(drawing: &Drawing) -> Vec<&Gradient> {
    drawing
        .shapes
        .iter()
        .filter_map(|shape| shape.gradient.as_ref())
        .collect()
}

/// The largest distance of some shape's nodes and middles from the circle of the disc.
fn miss_of_disc(drawing: &Drawing, shape: usize) -> f64 {
    let places = drawing.shapes[shape].paths[0]
        .segments()
        .iter()
        .flat_map(|segment| [0.0, 0.25, 0.5, 0.75].map(|t| segment.eval(t)));
    places
        .map(|place| (Point::new(place[0], place[1]).distance(Point::new(47.6, 48.3)) - 40.0).abs())
        .fold(0.0, f64::max)
}

#[test]
fn a_linear_gradient_has_two_stops_and_an_exact_edge() {
    let body = format!("{LINEAR}{DISC}");
    let drawing = traced(&body).drawing;
    let (&[gradient], 1) = (&gradients(&drawing)[..], drawing.shapes.len()) else {
        panic!("{drawing}");
    };
    let Ramp::Linear { start, end } = gradient.ramp() else {
        panic!("{drawing}");
    };
    assert!(((end - start).atan2() - 50_f64.atan2(76.0)).abs() < 0.01);
    assert_eq!(gradient.stops().len(), 2);
    assert!(miss_of_disc(&drawing, 0) < 0.1);
    assert!(difference(&body, &svg(&drawing)) < 0.35);
    // The disc's centre lies at an offset of 0.518, and so has its mean colour.
    let fill = drawing.shapes[0].fill.unwrap();
    assert!(
        [(fill.r, 193), (fill.g, 66), (fill.b, 132)]
            .iter()
            .all(|&(found, mean)| found.abs_diff(mean) <= 4),
        "{fill}"
    );
}

#[test]
fn radial_gradients_may_be_elliptical_off_centre_and_translucent() {
    for (shape, last) in [
        ("", ""),
        (r#"gradientTransform="matrix(1 .2 0 .6 0 8)""#, ""),
        (r#"fx="28" fy="30""#, ""),
        ("", r#"stop-opacity=".3""#),
    ] {
        let body = format!(
            r##"<radialGradient id="a" gradientUnits="userSpaceOnUse" cx="42" cy="44" r="60" {shape}>
            <stop stop-color="#fd4"/><stop offset="1" stop-color="#e52" {last}/></radialGradient>{DISC}"##
        );
        let drawing = traced(&body).drawing;
        assert_eq!(drawing.shapes.len(), 1, "{shape}{last}");
        assert!(matches!(gradients(&drawing)[0].ramp(), Ramp::Radial { .. }));
        assert!(difference(&body, &svg(&drawing)) < 0.6, "{shape}{last}");
    }
}

#[test]
fn one_gradient_through_several_shapes_is_one_paint() {
    let bars = [6, 28, 50, 72]
        .map(|x| format!(r#"<rect x="{x}.4" y="15.5" width="16" height="64" fill="url(#a)"/>"#));
    let drawing = traced(&format!("{LINEAR}{}", bars.concat())).drawing;
    let found = gradients(&drawing);
    assert!(
        found.len() == 4 && found.iter().all(|gradient| *gradient == found[0]),
        "{drawing}"
    );
}

#[test]
fn a_faint_edge_within_a_gradient_stays() {
    let body = format!(
        r#"{LINEAR}{DISC}<rect x="30.3" y="28.6" width="30" height="36" fill="white" opacity=".06"/>"#
    );
    let drawing = traced(&body).drawing;
    assert_eq!(drawing.shapes.len(), 2);
    let corners = drawing.shapes[1].paths[0].bounding_box().unwrap();
    assert!(
        corners.origin().distance(Point::new(30.3, 28.6)) < 0.4,
        "{corners}"
    );
}

#[test]
fn jpeg_keeps_a_gradient_and_adds_none() {
    let count = |body: &str| {
        let drawing = trace(
            &as_jpeg(&render(&format!("{WHITE_PAGE}{body}"))),
            &Options::default(),
        )
        .drawing;
        (drawing.shapes.len(), gradients(&drawing).len())
    };
    assert_eq!(
        [count(&format!("{LINEAR}{DISC}")), count(PILE)],
        [(2, 1), (4, 0)]
    );
}

#[test]
fn a_soft_shadow_is_a_fade_and_not_bands() {
    let body = format!(
        r##"{WHITE_PAGE}<filter id="f" x="-1" y="-1" width="3" height="3"><feGaussianBlur stdDeviation="4"/></filter>
        <circle cx="50" cy="52" r="28" opacity=".45" filter="url(#f)"/><circle cx="46" cy="46" r="28" fill="#d33"/>"##
    );
    let drawing = traced(&body).drawing;
    assert!(
        drawing.shapes.len() <= 3 && drawing.segment_count() < 40,
        "{drawing}"
    );
    assert!(difference(&body, &svg(&drawing)) < 1.0);
}

#[test]
fn bands_are_flat_and_keep_the_outline() {
    let body = format!("{LINEAR}{DISC}");
    for options in [
        Options::default().with_gradients(false),
        Options::default().with_colors(12),
    ] {
        let drawing = trace(&render(&body), &options).drawing;
        assert!(gradients(&drawing).is_empty() && drawing.shapes.len() >= 8);
        assert!(
            drawing.segment_count() <= 6 * drawing.shapes.len(),
            "{drawing}"
        );
        let [drawn, found] = [&body, &svg(&drawing)].map(|body| render(body).into_rgba8());
        let gaps = drawn
            .pixels()
            .zip(found.pixels())
            .map(|(drawn, found)| f64::from(drawn[3].abs_diff(found[3])));
        // In pixels of area, along an outline of 251.
        assert!(gaps.sum::<f64>() / 255.0 < 12.0);
    }
}
