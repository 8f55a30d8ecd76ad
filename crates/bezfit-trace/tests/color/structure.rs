//! How a trace is built: whole shapes, twins, symmetry and layers.

use bezfit_curve::{Path, Primitive};
use kurbo::{ParamCurve, ParamCurveNearest, PathSeg, Point, Vec2};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::*;

const COVER: &str = r##"<path d="M52 44L92 52L80 90L47 72Z" fill="#dd2e44"/>"##;
/// Symmetric about x = 0, and 36 wide.
const SHIELD: &str = "M0-20C6-14 12-13 18-14C20 4 12 16 0 22C-12 16-20 4-18-14C-12-13-6-14 0-20Z";

fn outlines(drawing: &Drawing, color: Color) -> Vec<&Path> {
    let shapes = drawing.shapes.iter().filter(|it| it.fill == Some(color));
    shapes.flat_map(|shape| &shape.paths).collect()
}

/// The control points of an outline, from the centre of its bounds.
fn controls(path: &Path) -> Vec<Vec2> {
    let center = path.bounding_box().unwrap().center();
    let points = path.segments().iter().flat_map(|it| it.points());
    points.map(|point| point - center).collect()
}

/// The furthest that one of some points is from the others.
fn gap(points: &[Vec2], others: &[Vec2]) -> f64 {
    let nearest = |&it: &Vec2| {
        others
            .iter()
            .map(|&other| (it - other).hypot())
            .fold(f64::MAX, f64::min)
    };
    points.iter().map(nearest).fold(0.0, f64::max)
}

fn lopsidedness(path: &Path) -> f64 {
    let own = controls(path);
    gap(
        &own,
        &Vec::from_iter(own.iter().map(|it| Vec2::new(-it.x, it.y))),
    )
}

fn assert_is_disc(paths: &[&Path], at: Point, size: f64) {
    let found = Vec::from_iter(paths.iter().map(|it| it.primitive()));
    let is_disc = matches!(found[..], [Some(Primitive::Circle { center, radius })]
        if center.distance(at) < 0.15 && (radius - size).abs() < 0.15);
    assert!(is_disc, "{paths:?}");
}

#[test]
fn a_disc_is_whole_behind_what_covers_it() {
    let mut random = Pcg64::seed_from_u64(5);
    for _ in 0..8 {
        let [x, y, radius] = [38.0, 40.0, 24.0].map(|least| least + random.random_range(0.0..6.0));
        let body = format!(r##"<circle cx="{x}" cy="{y}" r="{radius}" fill="#55acee"/>{COVER}"##);
        let drawing = traced(&body).drawing;
        assert_is_disc(&outlines(&drawing, BLUE), Point::new(x, y), radius);
    }
}

#[test]
fn a_disc_that_a_bar_cuts_in_two_is_one_disc() {
    let drawing = traced(PILE).drawing;
    assert_is_disc(&outlines(&drawing, GOLD), Point::new(58.2, 58.7), 26.0);
}

#[test]
fn a_rim_that_two_bars_cut_is_one_ellipse_beneath_what_it_holds() {
    let body = r##"<ellipse cx="48.3" cy="47.6" rx="42" ry="26" fill="#55acee"/>
        <ellipse cx="48.3" cy="47.6" rx="34" ry="19" fill="#ffcc4d"/>
        <path d="M12 14L17 10L56 54L51 58ZM34 8L39 4L74 48L69 52Z" fill="#dd2e44"/>"##;
    let drawing = traced(body).drawing;
    assert_eq!(fills(&drawing), [BLUE, GOLD, RED, RED]);
    for (shape, truth) in drawing.shapes.iter().zip([(42.0, 26.0), (34.0, 19.0)]) {
        let is_whole = matches!(shape.paths[0].primitive(), Some(Primitive::Ellipse { radii, .. })
            if (radii - Vec2::from(truth)).hypot() < 0.15);
        assert!(is_whole, "{shape:?}");
    }
}

#[test]
fn the_paper_between_legs_is_no_shape() {
    let body = format!(
        r##"{WHITE_PAGE}<ellipse cx="48.3" cy="70.4" rx="43" ry="14" fill="#55acee"/>
        <path d="M16 10H80V72H72V20H52V76H44V20H24V72H16Z" fill="#dd2e44"/>"##
    );
    let drawing = traced(&body).drawing;
    assert_eq!(fills(&drawing), [Color::WHITE, BLUE, RED]);
    let found = outlines(&drawing, BLUE)[0].primitive();
    assert!(
        matches!(found, Some(Primitive::Ellipse { .. })),
        "{found:?}"
    );
    assert_eq!(outlines(&drawing, RED)[0].segments().len(), 12);
}

/// Whether one line of the last outline passes two places.
fn has_line(drawing: &Drawing, places: [(f64, f64); 2]) -> bool {
    let segments = drawing.paths().last().unwrap().segments().iter();
    segments.filter_map(|it| it.to_kurbo()).any(|segment| {
        let passes = |place: (f64, f64)| segment.nearest(place.into(), 1e-6).distance_sq < 0.01;
        matches!(segment, PathSeg::Line(_)) && places.into_iter().all(passes)
    })
}

#[test]
fn a_short_straight_edge_is_no_part_of_the_curve_beside_it() {
    let body = r##"<path d="M12.3 20.4H30Q60 20.4 76 50V80.3H12.3Z" fill="#55acee"/>"##;
    let drawing = traced(body).drawing;
    let is_there = has_line(&drawing, [(13.0, 20.4), (27.0, 20.4)]);
    assert!(is_there, "{}", svg(&drawing));
    assert_eq!(drawing.segment_count(), 5);
}

#[test]
fn a_wide_arc_gets_no_straight_edge() {
    let mut random = Pcg64::seed_from_u64(7);
    for _ in 0..8 {
        let [top, bottom] = [(); 2].map(|()| random.random_range(70.0..160.0));
        let body = format!(
            r##"<path d="M6.3 40.4A{top} {top} 0 0 1 90 52A{bottom} {bottom} 0 0 1 6.3 40.4Z" fill="#55acee"/>"##
        );
        let drawing = traced(&body).drawing;
        let mut segments = drawing.paths().flat_map(|path| path.segments());
        assert!(segments.all(|it| it.degree() == 3), "{}", svg(&drawing));
    }
}

#[test]
fn the_axis_of_a_half_disc_does_not_cut_its_straight_edge() {
    let body = r##"<path d="M18.3 30.4H78.3C78.3 70 18.3 70 18.3 30.4Z" fill="#55acee"/>"##;
    let drawing = traced(body).drawing;
    let is_there = has_line(&drawing, [(19.0, 30.4), (77.0, 30.4)]);
    assert!(is_there, "{}", svg(&drawing));
    assert!(lopsidedness(outlines(&drawing, BLUE)[0]) < 1e-9);
}

#[test]
fn a_hidden_corner_is_as_round_as_the_others() {
    let body =
        format!(r##"<rect x="8.3" y="9.6" width="58" height="54" rx="9" fill="#55acee"/>{COVER}"##);
    let drawing = traced(&body).drawing;
    let found = outlines(&drawing, BLUE)[0].primitive();
    let Some(Primitive::Rectangle { size, radius, .. }) = found else {
        panic!("{}", svg(&drawing));
    };
    assert!((size.to_vec2() - Vec2::new(58.0, 54.0)).hypot() < 0.15);
    assert!((radius - 9.0).abs() < 0.4, "{radius}");
}

#[test]
fn two_discs_of_one_colour_stay_two_behind_a_face() {
    let ears = [(22.3, 47.6), (73.6, 48.2)];
    let discs =
        ears.map(|(x, y)| format!(r##"<circle cx="{x}" cy="{y}" r="14" fill="#55acee"/>"##));
    let face = r##"<path d="M25 8H71L69 88H27Z" fill="#dd2e44"/>"##;
    let drawing = traced(&(discs.concat() + face)).drawing;
    let mut found = outlines(&drawing, BLUE);
    found.sort_by_key(|it| it.bounding_box().unwrap().x0 as i32);
    assert_eq!(found.len(), 2);
    for (path, center) in found.into_iter().zip(ears) {
        assert_is_disc(&[path], center.into(), 14.0);
    }
}

#[test]
fn a_pill_is_whole_though_only_two_sides_are_lines() {
    let body = format!(
        r##"<rect x="6.3" y="30.6" width="82" height="28" rx="14" fill="#55acee"/>{COVER}"##
    );
    let drawing = traced(&body).drawing;
    let pill = Drawing::new(vec![drawing.shapes[0].clone()]);
    assert_eq!(pill.segment_count(), 6);
    assert!(difference(body.strip_suffix(COVER).unwrap(), &svg(&pill)) < 0.1);
}

#[test]
fn the_counter_of_a_letter_on_a_badge_is_a_hole() {
    let body = r##"<circle cx="48.2" cy="47.7" r="42" fill="#55acee"/>
        <path fill-rule="evenodd" d="M48 18L72 68H24ZM48 38L57 59H39Z" fill="#dd2e44"/>"##;
    let drawing = traced(body).drawing;
    let counts = [BLUE, RED].map(|color| outlines(&drawing, color).len());
    assert_eq!((drawing.shapes.len(), counts), (2, [1, 2]));
    assert!(drawing.max_error() < 0.5, "{}", drawing.max_error());
    assert!(difference(body, &svg(&drawing)) < 0.3);
}

#[test]
fn a_faint_dot_in_a_clean_image_is_no_blotch() {
    let body = r##"<rect x="4.3" y="4.6" width="87" height="87" fill="#808080"/>
        <circle cx="20" cy="20" r="1.2" fill="#787878"/><circle cx="60" cy="50" r="1.7" fill="#808088"/>"##;
    let drawing = trace(&crate::paint::render_enlarged(body, 3), &Options::default()).drawing;
    assert_eq!(drawing.shapes.len(), 3);
}

#[test]
fn a_shape_that_repeats_is_one_symmetric_outline() {
    let places = ["24.3 25.1", "70.8 26.6", "47.5 70.9"];
    let shields = places
        .map(|it| format!(r##"<path transform="translate({it})" d="{SHIELD}" fill="#dd2e44"/>"##));
    let drawing = traced(&shields.concat()).drawing;
    let found = outlines(&drawing, RED);
    assert_eq!(found.len(), 3);
    for path in &found {
        assert!(gap(&controls(path), &controls(found[0])) < 1e-6);
        assert!(lopsidedness(path) < 1e-6);
    }
    assert!(difference(&shields.concat(), &svg(&drawing)) < 0.3);
}

#[test]
fn the_bar_of_an_e_stays_off_centre() {
    // Its middle is at 47.8, and the letter's at 48.1.
    let body = r##"<circle cx="48" cy="48" r="46" fill="#ffcc4d"/>
        <path d="M40 38.1H54V41.1H43V46.3H51V49.3H43V55.1H54V58.1H40Z" fill="#55acee"/>"##;
    let options = Options::default().with_restore(false);
    let drawing = trace(&render(body), &options).drawing;
    let points = controls(outlines(&drawing, BLUE)[0]);
    let bar = Vec::from_iter(points.iter().map(|it| it.y).filter(|y| y.abs() < 3.0));
    let middle = bar.iter().sum::<f64>() / bar.len() as f64;
    assert!((middle + 0.3).abs() < 0.1, "{}", svg(&drawing));
}

#[test]
fn a_hand_drawn_shape_keeps_its_faults() {
    let uneven = SHIELD.replace("C20 4 12 16", "C21.5 4 13.5 16");
    let body = format!(
        r##"<g fill="#dd2e44"><path transform="translate(24.3 25.1)" d="{SHIELD}"/>
        <path transform="translate(70.8 26.6)" d="{uneven}"/>
        <path d="M8 60Q48 61.6 88 60V85L8 86Z"/></g>"##
    );
    let drawing = traced(&body).drawing;
    let found = outlines(&drawing, RED);
    let at = |x: f64, y: f64| {
        let holds = |path: &&&Path| path.bounding_box().unwrap().contains((x, y));
        *found.iter().find(holds).unwrap()
    };
    assert!(lopsidedness(at(24.0, 25.0)) < 1e-6);
    assert!(lopsidedness(at(70.0, 26.0)) > 0.3);
    assert!(difference(&body, &svg(&drawing)) < 0.3);
}

#[test]
fn the_edges_of_separate_shapes_lie_on_one_line() {
    let blocks =
        [4, 27, 50, 73].map(|x| format!(r#"<path d="M{x} 30h18l-4 {}H{x}Z"/>"#, 20 + x / 4));
    let body = format!(
        r##"<g fill="#dd2e44" transform="rotate(7 48 48)">{}</g>"##,
        blocks.concat()
    );
    let drawing = traced(&body).drawing;
    let top = |path: &Path| {
        let sides = Vec::from_iter(path.to_kurbo(1e-3).unwrap().segments());
        let height = |side: &PathSeg| side.eval(0.5).y;
        let top = sides
            .iter()
            .min_by(|a, b| height(a).total_cmp(&height(b)))
            .unwrap();
        [top.start(), top.end()]
    };
    let ends = Vec::from_iter(drawing.paths().flat_map(top));
    assert_eq!((ends.len(), drawing.segment_count()), (8, 16));
    let along = (ends[1] - ends[0]).normalize();
    assert!(
        ends.iter()
            .all(|&it| along.cross(it - ends[0]).abs() < 1e-6),
        "{ends:?}"
    );
}

#[test]
fn with_layers_each_colour_is_painted_once() {
    let target = [
        (40, "#dd2e44"),
        (30, "#55acee"),
        (20, "#dd2e44"),
        (10, "#ffcc4d"),
    ];
    let target =
        target.map(|(r, fill)| format!(r#"<circle cx="48" cy="48" r="{r}" fill="{fill}"/>"#));
    let image = render(&target.concat());
    let runs = |options: &Options| {
        let drawing = trace(&image, options).drawing;
        assert!(difference(&target.concat(), &svg(&drawing)) < 0.3);
        fills(&drawing).chunk_by(|a, b| a == b).count()
    };
    assert_eq!(runs(&Options::default()), 4);
    assert_eq!(runs(&Options::default().with_layers(true)), 3);
}
