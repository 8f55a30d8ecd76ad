//! Known drawings are rendered, traced as strokes, and compared with what was drawn.
#![cfg(test)]

use bezfit_curve::{Bezier, Drawing, Path};
use bezfit_edges::{ink, outline};
use bezfit_trace::{Error, Options, trace_array};
use kurbo::{BezPath, ParamCurve, ParamCurveNearest, PathSeg, Point};
use ndarray::Array2;
use resvg::{tiny_skia, usvg};

const SIZE: usize = 160;
const RING: &str = "M30 80A50 50 0 0 1 130 80A50 50 0 0 1 30 80Z";
const HOUSE: &str = "M30.3 70.2L80 22.5L130.4 70.2V138.6H30.3ZM30.3 104.4H130.4M80.3 84V152";

/// Paths with their widths, drawn with a round pen.
fn render(strokes: &[(&str, f64)]) -> Array2<u8> {
    let paths = strokes
        .iter()
        .map(|(data, width)| format!("<path d='{data}' stroke-width='{width}'/>"));
    let svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{SIZE}' height='{SIZE}' fill='none' \
         stroke='black' stroke-linecap='round' stroke-linejoin='round'>{}</svg>",
        paths.collect::<String>()
    );
    let tree =
        usvg::Tree::from_str(&svg, &usvg::Options::default(), &usvg::Resolvers::default()).unwrap();
    // The renderer samples only four rows of a pixel, so draw larger and average.
    let mut large = tiny_skia::Pixmap::new(4 * SIZE as u32, 4 * SIZE as u32).unwrap();
    resvg::render(
        &tree,
        tiny_skia::Transform::from_scale(4.0, 4.0),
        &mut large.as_mut(),
    );
    Array2::from_shape_fn((SIZE, SIZE), |(y, x)| {
        let alpha =
            |part: usize| large.pixels()[(4 * y + part / 4) * 4 * SIZE + 4 * x + part % 4].alpha();
        255 - ((0..16).map(|part| u32::from(alpha(part))).sum::<u32>() / 16) as u8
    })
}

fn strokes(image: &Array2<u8>) -> Drawing {
    let options = Options::default().with_centerline(true);
    trace_array(image.view(), &options).unwrap().drawing
}

fn curves(path: &Path) -> impl Iterator<Item = PathSeg> {
    path.segments().iter().filter_map(Bezier::to_kurbo)
}

fn gap(point: Point, curves: &[PathSeg]) -> f64 {
    let squared = curves
        .iter()
        .map(|curve| curve.nearest(point, 1e-9).distance_sq);
    squared.fold(f64::INFINITY, f64::min).sqrt()
}

/// The largest distance, either way, between a trace and the path that was drawn.
fn error(drawing: &Drawing, data: &str) -> f64 {
    let drawn: Vec<PathSeg> = BezPath::from_svg(data).unwrap().segments().collect();
    let found: Vec<PathSeg> = drawing.paths().flat_map(curves).collect();
    let one_way = |from: &[PathSeg], to: &[PathSeg]| {
        let points = from
            .iter()
            .flat_map(|curve| (0..=20).map(|step| curve.eval(f64::from(step) / 20.0)));
        points.map(|point| gap(point, to)).fold(0.0, f64::max)
    };
    one_way(&drawn, &found).max(one_way(&found, &drawn))
}

/// Traces a drawing and checks the number of strokes and their distance from it.
#[track_caller]
fn check(data: &str, width: f64, count: usize, tolerance: f64) -> Drawing {
    let drawing = strokes(&render(&[(data, width)]));
    assert_eq!(drawing.paths().count(), count, "{data} at width {width}");
    let error = error(&drawing, data);
    assert!(
        error < tolerance,
        "{data} at width {width} is off by {error}"
    );
    drawing
}

#[test]
fn a_square_is_four_level_and_upright_lines() {
    for width in [2.0, 4.5, 9.0, 20.0] {
        let drawing = check("M30.3 30.6H130.3V130.6H30.3Z", width, 1, 0.2);
        let square = drawing.paths().next().unwrap();
        assert!(square.is_closed());
        assert_eq!(square.segments().len(), 4, "width {width}");
        for side in square.segments() {
            let run = side.end() - side.start();
            assert!(side.degree() == 1 && run.x * run.y == 0.0, "{side:?}");
        }
    }
}

#[test]
fn a_cross_is_two_lines_at_any_angle() {
    for rise in [12, 25, 45, 65] {
        let (top, bottom) = (80 - rise, 80 + rise);
        let data = format!("M15 {top}L145 {bottom}M15 {bottom}L145 {top}");
        assert_eq!(check(&data, 6.0, 2, 0.25).segment_count(), 2, "{data}");
    }
}

#[test]
fn a_stem_ends_exactly_on_the_stroke_that_it_meets() {
    let arch = "M20 60C50 20 110 20 140 60M80 30L95 140";
    for data in [
        "M20 40H140M70 40V140",
        "M20 40H140M50 40L140 110",
        arch,
        "M40 90L80 130L120 90M80 20V130",
    ] {
        let drawing = check(data, 7.0, 2, 0.3);
        let paths: Vec<Vec<PathSeg>> = drawing.paths().map(|path| curves(path).collect()).collect();
        let meets = |stem: &[PathSeg], bar| {
            gap(stem[0].start(), bar).min(gap(stem[stem.len() - 1].end(), bar))
        };
        let gap = meets(&paths[0], &paths[1]).min(meets(&paths[1], &paths[0]));
        assert!(gap < 1e-6, "{data} leaves {gap}");
    }
}

#[test]
fn sharp_corners_keep_their_tips() {
    assert_eq!(
        check("M15 140L35 20L55 140L100 30L145 60", 8.0, 1, 0.35).segment_count(),
        4
    );
}

#[test]
fn rings_close_even_where_they_touch() {
    let eight = "M50 50A30 30 0 0 1 110 50A30 30 0 0 1 50 50ZM50 110A30 30 0 0 1 110 110A30 30 0 0 1 50 110Z";
    for (data, count) in [(RING, 1), (eight, 2)] {
        assert!(check(data, 6.0, count, 0.3).paths().all(Path::is_closed));
    }
}

#[test]
fn a_loop_is_one_stroke() {
    check("M20 130C200 10 -40 10 140 130", 5.0, 1, 0.3);
}

#[test]
fn dots_and_dashes_keep_their_length() {
    check("M40.3 40.7h.01M90 40l3 2M40 100l9 -5", 8.0, 3, 0.2);
}

#[test]
fn a_line_that_barely_crosses_another_keeps_its_end() {
    for beyond in [2, 4, 7, 12] {
        check(&format!("M20 60H140M80 {}V140", 60 - beyond), 10.0, 2, 0.5);
    }
}

#[test]
fn each_stroke_has_the_width_of_its_pen() {
    let drawing = strokes(&render(&[
        ("M20 30L140 50M20 130L140 120", 3.0),
        ("M70 15L90 145", 11.0),
    ]));
    let mut pens = Vec::new();
    for shape in &drawing.shapes {
        let pen = shape.stroke.unwrap().width;
        for path in &shape.paths {
            assert!(shape.fill.is_none() && path.widths().len() > 20);
            assert!(
                path.widths().iter().all(|width| (width - pen).abs() < 0.5),
                "{:?}",
                path.widths()
            );
            pens.push(pen);
        }
    }
    pens.sort_by(f64::total_cmp);
    assert_eq!(pens[0], pens[1]);
    assert!(
        (pens[0] - 3.0).abs() < 0.1 && (pens[2] - 11.0).abs() < 0.1,
        "{pens:?}"
    );
}

#[test]
fn widths_follow_the_direction_of_drawing() {
    for thick in ["M20 80H60", "M100 80H140"] {
        let drawing = strokes(&render(&[("M20 80H140", 4.0), (thick, 8.0)]));
        let path = drawing.paths().next().unwrap();
        assert!(path.segments()[0].start().x < 80.0);
        let expected = if thick.starts_with("M20") { 8.0 } else { 4.0 };
        assert!(
            (path.widths()[0] - expected).abs() < 0.2,
            "{:?}",
            path.widths()
        );
    }
}

#[test]
fn hatching_is_drawn_to_and_fro() {
    let data: String = [4, 0, 6, 2, 5, 1, 3]
        .map(|row| format!("M20 {}h120", 20 + 20 * row))
        .concat();
    let lines: Vec<PathSeg> = check(&data, 3.0, 7, 0.2).paths().flat_map(curves).collect();
    let travel: f64 = lines
        .windows(2)
        .map(|pair| pair[0].end().distance(pair[1].start()))
        .sum();
    assert!((travel - 120.0).abs() < 0.5, "{travel}");
}

#[test]
fn bilevel_and_scanned_drawings_give_the_same_strokes() {
    let clean = render(&[(HOUSE, 6.0)]);
    let bilevel = clean.mapv(|level| if level < 128 { 0 } else { 255 });
    let mut state = 1_u32;
    let scanned = Array2::from_shape_fn((SIZE, SIZE), |(y, x)| {
        let near = |part: usize| {
            clean.get([
                (y + part / 3).wrapping_sub(1),
                (x + part % 3).wrapping_sub(1),
            ])
        };
        let blurred = (0..9)
            .map(|part| f64::from(*near(part).unwrap_or(&255)))
            .sum::<f64>()
            / 9.0;
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (30.0 + 0.7 * blurred + f64::from(state >> 28)) as u8
    });
    for (image, tolerance) in [(clean, 0.2), (bilevel, 0.9), (scanned, 0.5)] {
        let drawing = strokes(&image);
        assert_eq!((drawing.paths().count(), drawing.segment_count()), (3, 7));
        let error = error(&drawing, HOUSE);
        assert!(error < tolerance, "{error} is over {tolerance}");
    }
}

#[test]
fn a_filled_area_is_one_wide_stroke() {
    let inside = |(y, x)| (60..100).contains(&y) && (20..140).contains(&x);
    let drawing = strokes(&Array2::from_shape_fn((SIZE, SIZE), |pixel| {
        if inside(pixel) { 0 } else { 255 }
    }));
    assert!(error(&drawing, "M40 80H120") < 0.2);
    assert!((drawing.shapes[0].stroke.unwrap().width - 40.0).abs() < 0.1);
}

#[test]
fn a_looser_tolerance_gives_fewer_segments() {
    let data = "M10 80q10 -9 20 0t20 0t20 0t20 0t20 0t20 0t20 0";
    let image = render(&[(data, 3.0)]);
    let options = Options::default().with_centerline(true).with_tolerance(8.0);
    let loose = trace_array(image.view(), &options).unwrap().drawing;
    assert!(loose.segment_count() < strokes(&image).segment_count());
    assert!(error(&loose, data) <= 8.0);
}

#[test]
fn blank_paper_has_no_strokes() {
    for shape in [(0, 0), (1, 1), (9, 9)] {
        assert_eq!(strokes(&Array2::from_elem(shape, 255)).segment_count(), 0);
    }
}

#[test]
fn a_given_tolerance_holds_at_corners_and_where_strokes_meet() {
    let star = "M80 15L95 62L145 62L105 92L120 140L80 110L40 140L55 92L15 62L65 62ZM80 15V110";
    let arrows = "M20 80H140M110 55L140 80L110 105M30 30L52 81M60 130Q70 100 90 80";
    for (data, width, is_hard) in [
        (HOUSE, 5.0, true),
        (star, 2.0, false),
        (star, 3.0, true),
        (arrows, 1.5, true),
    ] {
        let image = render(&[(data, width)])
            .mapv(|level| if is_hard { 255 * (level / 128) } else { level });
        let ink = ink::measure(image.view(), &ink::Options::default());
        let measured = bezfit_skeleton::trace(&ink, &outline::Options::default());
        for tolerance in [0.03, 0.1, 0.25, 0.6, 2.0] {
            let options = Options::default()
                .with_centerline(true)
                .with_tolerance(tolerance);
            let drawing = trace_array(image.view(), &options).unwrap().drawing;
            let found: Vec<PathSeg> = drawing.paths().flat_map(curves).collect();
            let points = measured.iter().flat_map(|line| &line.contour.points);
            let furthest = points.map(|&point| gap(point, &found)).fold(0.0, f64::max);
            let reported = drawing.max_error();
            assert!(
                furthest <= reported + 1e-6 && reported <= tolerance,
                "{data}: {furthest}, {reported}, {tolerance}"
            );
        }
    }
}

#[test]
fn a_halftone_is_refused_and_close_hatching_is_not() {
    let options = Options::default().with_centerline(true);
    let chequers = Array2::from_shape_fn((400, 400), |(y, x)| 255 * ((x + y) % 2) as u8);
    let refused = trace_array(chequers.view(), &options);
    assert!(matches!(
        refused,
        Err(Error::Halftone {
            dots: 70_000..=80_000
        })
    ));
    let hatching = Array2::from_shape_fn((400, 400), |(y, x)| 255 * u8::from((x + y) % 6 > 0));
    let strokes = trace_array(hatching.view(), &options)
        .unwrap()
        .drawing
        .paths()
        .count();
    assert!((128..=133).contains(&strokes), "{strokes}");
}
