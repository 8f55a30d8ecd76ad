//! A given tolerance holds against the drawing behind the pixels, and the error reported is true.

use bezfit_trace::{Drawing, Options};
use kurbo::{ParamCurve, Point, Vec2};

use crate::paint::render_enlarged;
use crate::{WHITE_PAGE, trace};

/// How far an edge as it is read may be from the true one, in pixels.
const READING: f64 = 0.25;
const ZOOM: u32 = 2;

/// A scalloped disc, in pixels.
fn scallops() -> Vec<Point> {
    let place = |step: u32| {
        let angle = (f64::from(step) * 0.1).to_radians();
        Point::new(96.3, 95.8) + Vec2::from_angle(angle) * (70.0 + 3.5 * (14.0 * angle).sin())
    };
    (0..3600).map(place).collect()
}

/// The Hausdorff distance between some points and the last path.
fn distance(truth: &[Point], drawing: &Drawing) -> f64 {
    let segments = drawing.paths().last().unwrap().segments().iter();
    let found = Vec::from_iter(segments.flat_map(|segment| {
        let curve = segment.to_kurbo().unwrap();
        (0..400).map(move |step| curve.eval(f64::from(step) / 400.0))
    }));
    let one_way = |from: &[Point], to: &[Point]| {
        let nearest = |place: &Point| {
            let squares = to.iter().map(|other| other.distance_squared(*place));
            squares.fold(f64::MAX, f64::min)
        };
        from.iter().step_by(5).map(nearest).fold(0.0, f64::max)
    };
    one_way(truth, &found).max(one_way(&found, truth)).sqrt()
}

#[test]
fn a_loose_tolerance_holds_in_every_mode() {
    let truth = scallops();
    let points = truth.iter().map(|it| format!("{} {} ", it.x, it.y));
    let points = String::from_iter(points);
    let shape = format!(r##"<polygon transform="scale(0.5)" points="{points}" fill="#204090"/>"##);
    let image = render_enlarged(&format!("{WHITE_PAGE}{shape}"), ZOOM);
    let modes = [
        Options::default(),
        Options::default().with_mono(true),
        Options::default().with_cutout(true),
        Options::default().with_arcs(true),
    ];
    for mode in modes {
        for tolerance in [1.0, 2.0, 2.5] {
            let drawing = trace(&image, &mode.clone().with_tolerance(tolerance)).drawing;
            let reached = distance(&truth, &drawing);
            let reported = drawing.max_error();
            assert!(reached <= tolerance + READING, "{reached} with {mode:?}");
            assert!(reported <= tolerance, "{reported} with {mode:?}");
            assert!(
                (reached - reported).abs() <= 2.0 * READING,
                "{reached} is reported as {reported}"
            );
        }
    }
}

#[test]
fn a_half_hidden_triangle_comes_back_whole_within_a_tolerance() {
    let shapes = r##"<path d="M12.3 80.4L50.6 14.2L84.8 76.9Z" fill="#204090"/>
        <circle cx="76.4" cy="70.2" r="17" fill="#ffcc4d"/>"##;
    let image = render_enlarged(&format!("{WHITE_PAGE}{shapes}"), 1);
    let drawing = trace(&image, &Options::default().with_tolerance(1.0)).drawing;
    let triangle = drawing.shapes[1].paths[0].segments();
    assert_eq!(triangle.len(), 3, "{triangle:?}");
    let hidden_corner = Point::new(84.8, 76.9);
    let is_there = |it: &bezfit_curve::Bezier| it.start().distance(hidden_corner) < 1.0;
    assert!(triangle.iter().any(is_there), "{triangle:?}");
    assert!(drawing.max_error() <= 1.0);
}
