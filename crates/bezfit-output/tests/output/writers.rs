use bezfit_curve::kurbo::{BezPath, ParamCurve, Rect};
use bezfit_curve::ndarray::{Array2, array};
use bezfit_curve::{Bezier, Color, Drawing, Path, Shape, YAxis};
use bezfit_format::json;
use bezfit_output::{Format, Options, Size, write};
use proptest::prelude::*;

use crate::pictures::{HOSTILE_NAME, assert_shows_scene, render, scene, shape};
use crate::seeded;

fn text(drawing: &Drawing, format: Format, options: &Options<'_>) -> String {
    String::from_utf8(write(drawing, format, options).unwrap()).unwrap()
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).unwrap().1.split_once(end).unwrap().0
}

#[test]
fn svg_carries_every_paint() {
    let svg = write(&scene(), Format::Svg, &Options::default()).unwrap();
    assert_shows_scene(&render(&svg, 200));
}

#[test]
fn svg_is_compact_and_has_the_size_asked_for() {
    let square = Drawing::new(vec![shape("M1 1H3V2.5H1Z").with_fill(Color::BLACK)])
        .with_page(Rect::new(0.0, 0.0, 8.0, 4.0));
    let svg = text(
        &square,
        Format::Svg,
        &Options::default().with_size(Size::Width(80.0)),
    );
    assert!(
        svg.contains(r#"width="80mm" height="40mm" viewBox="0 0 8 4""#),
        "{svg}"
    );
    assert!(svg.contains(r#"d="M1 1h2v1.5h-2z""#), "{svg}");
}

#[test]
fn a_shared_edge_is_rounded_alike_on_both_sides() {
    let side = |data: &str, color, error| {
        let path = shape(data).paths.remove(0).with_max_error(error);
        Shape::new(vec![path]).with_fill(color)
    };
    let shapes = vec![
        side(
            "M10.123456 0C20.456789 10 0.987654 20 10.123456 30H0Z",
            Color::BLACK,
            1.0,
        ),
        side(
            "M10.123456 30C0.987654 20 20.456789 10 10.123456 0H30Z",
            Color::WHITE,
            0.01,
        ),
    ];
    let svg = text(&Drawing::new(shapes), Format::Svg, &Options::default());
    let edges = svg.split(" d=").skip(1).map(|rest| {
        BezPath::from_svg(between(rest, "\"", "\""))
            .unwrap()
            .segments()
            .next()
            .unwrap()
    });
    let edges = Vec::from_iter(edges);
    for t in [0.0, 0.25, 0.75, 1.0] {
        assert!(
            edges[0].eval(t).distance(edges[1].eval(1.0 - t)) < 1e-12,
            "{svg}"
        );
    }
}

#[test]
fn data_with_y_up_is_shown_upright_at_any_scale() {
    for (size, offset) in [(1.0, 0.0), (1e-9, 0.0), (1e12, 0.0), (1.0, 1e9)] {
        let [low, high] = [offset, offset + size];
        let wedge = shape(&format!("M{low} {low}H{high}L{low} {high}Z")).with_fill(Color::BLACK);
        let svg = text(
            &Drawing::new(vec![wedge]).with_y_axis(YAxis::Up),
            Format::Svg,
            &Options::default(),
        );
        let picture = render(svg.as_bytes(), 100);
        assert_eq!(
            [picture[(70, 90)][0], picture[(70, 10)][0]],
            [0, 255],
            "{svg}"
        );
    }
}

#[test]
fn names_stay_text() {
    let options = Options::default().with_title(HOSTILE_NAME);
    let written = |format| text(&scene(), format, &options);
    let svg = written(Format::Svg);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let title = document
        .descendants()
        .find(|node| node.has_tag_name("title"));
    assert_eq!(
        title.unwrap().text().unwrap(),
        HOSTILE_NAME.replace('\n', " ")
    );
    assert_eq!(
        written(Format::Dxf)
            .lines()
            .filter(|line| line.starts_with("EOF"))
            .count(),
        1
    );
    assert!(
        written(Format::Eps)
            .lines()
            .all(|line| line.starts_with('%') || !line.contains("alert"))
    );
    assert_eq!(
        json::read(written(Format::Json).as_bytes()).unwrap(),
        scene()
    );
}

fn curves(values: impl Strategy<Value = f64>, dimension: usize) -> impl Strategy<Value = Bezier> {
    prop::collection::vec(prop::collection::vec(values, dimension), 2..9).prop_map(move |rows| {
        Bezier::new(Array2::from_shape_vec((rows.len(), dimension), rows.concat()).unwrap())
            .unwrap()
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn json_reads_back_exactly(curve in curves(prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL, 3), error in 0.0..1.0_f64, name in any::<String>()) {
        let path = Path::new(vec![curve], false).unwrap().with_max_error(error).with_widths(vec![error, 2.0]);
        let drawing = Drawing::new(vec![Shape::new(vec![path]).with_name(name)]).with_y_axis(YAxis::Up);
        prop_assert_eq!(json::read(&write(&drawing, Format::Json, &Options::default()).unwrap()).unwrap(), drawing);
    }

    #[test]
    fn svg_keeps_within_the_room_that_a_fit_leaves(curve in curves(0.0..100.0, 2), exponent in -4..1, used in 0.0..0.999_f64) {
        let tolerance = 10_f64.powi(exponent);
        let path = Path::new(vec![curve.clone()], false).unwrap().with_max_error(used * tolerance);
        let drawing = Drawing::new(vec![Shape::new(vec![path])]).with_page(Rect::new(0.0, 0.0, 100.0, 100.0));
        let svg = text(&drawing, Format::Svg, &Options::default().with_tolerance(tolerance));
        for segment in BezPath::from_svg(between(&svg, " d=\"", "\"")).unwrap().segments() {
            for point in [0.0, 0.3, 0.5, 1.0].map(|t| segment.eval(t)) {
                let moved = curve.nearest(array![point.x, point.y].view()).unwrap().distance;
                prop_assert!(moved <= tolerance * (1.0 - used).min(0.02), "{moved}");
            }
        }
    }
}
