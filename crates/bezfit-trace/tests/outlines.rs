//! Known shapes come back as they were drawn, from every kind of image.
#![allow(clippy::unwrap_used)]

mod known;

use bezfit_trace::image::{DynamicImage, GrayAlphaImage, LumaA};
use bezfit_trace::ndarray::{Array2, s};
use bezfit_trace::{Error, Kind, Options, Trace, trace, trace_array};
use known::{blurred, bytes, corners, crossings, error, render, rings};
use kurbo::{ParamCurve, ParamCurveArea, PathSeg};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// A letter D with a triangular hole: five corners, and lines that run smoothly into a bowl.
const LETTER: &str = "M14.3 12.6H60C89 12.6 112.4 35.6 112.4 64C112.4 92.4 89 115.4 60 115.4H14.3ZM38.2 36.1L43.7 93.4L88.5 60.2Z";
const CORNERS: [(f64, f64); 5] = [
    (14.3, 12.6),
    (14.3, 115.4),
    (38.2, 36.1),
    (43.7, 93.4),
    (88.5, 60.2),
];

fn traced(levels: &Array2<f64>) -> Trace {
    trace_array(bytes(levels).view(), &Options::default()).unwrap()
}

/// Checks the letter's structure, its mean error, and how near its corners are.
fn assert_letter(trace: &Trace, mean: f64, corner: f64) {
    assert_eq!(trace.drawing.shapes.len(), 1);
    assert_eq!(rings(trace).len(), 2);
    assert!(trace.drawing.segment_count() <= 8, "{:.1?}", rings(trace));
    assert!(error(trace, LETTER).0 < mean, "{:?}", error(trace, LETTER));
    let found = corners(trace);
    assert_eq!(found.len(), CORNERS.len(), "{found:?}");
    assert!(
        CORNERS.iter().all(|&truth| found
            .iter()
            .any(|found| found.distance(truth.into()) < corner)),
        "{found:?}"
    );
    assert!(trace.drawing.max_error() <= trace.tolerance);
}

fn noise(random: &mut Pcg64, deviation: f64) -> f64 {
    deviation * (0..3).map(|_| random.random_range(-1.0..1.0)).sum::<f64>()
}

#[test]
fn an_anti_aliased_letter_comes_back_to_a_hundredth_of_a_pixel() {
    let trace = traced(&render(LETTER, 128));
    assert_eq!((trace.kind, trace.inverted), (Kind::AntiAliased, false));
    assert_letter(&trace, 0.012, 0.08);
    let areas: Vec<f64> = rings(&trace)
        .iter()
        .map(|ring| ring.iter().map(PathSeg::signed_area).sum())
        .collect();
    assert!(
        areas[0] > 0.0 && areas[1] < 0.0,
        "a hole runs against its shape"
    );
    let lines = rings(&trace)
        .concat()
        .into_iter()
        .filter(|segment| matches!(segment, PathSeg::Line(_)));
    let (exact, slanted): (Vec<PathSeg>, Vec<PathSeg>) =
        lines.partition(|line| line.start().x == line.end().x || line.start().y == line.end().y);
    assert_eq!((exact.len(), slanted.len()), (3, 3));
    insta::assert_snapshot!(format!("{trace:.1}"));
}

#[test]
fn staircases_become_lines_and_curves() {
    let trace = traced(&render(LETTER, 128).mapv(|level| if level < 127.5 { 0.0 } else { 255.0 }));
    assert_eq!(trace.kind, Kind::Bilevel);
    assert_letter(&trace, 0.25, 0.7);
}

#[test]
fn a_blurred_noisy_unevenly_lit_scan_keeps_its_corners() {
    let random = &mut Pcg64::seed_from_u64(3);
    let mut scan = blurred(&render(LETTER, 128), 3);
    scan.indexed_iter_mut().for_each(|((y, x), level)| {
        *level = (40.0 + 0.8 * *level) * (1.0 - (2 * x + y) as f64 / 900.0) + noise(random, 3.0)
    });
    let trace = traced(&scan);
    assert_eq!(trace.kind, Kind::Scan);
    assert_letter(&trace, 0.07, 0.5);
}

#[test]
fn light_on_dark_faint_and_gamma_blended_ink_are_the_same_letter() {
    let levels = render(LETTER, 128);
    let light = traced(&levels.mapv(|level| 255.0 - level));
    assert!(light.inverted);
    assert_letter(&light, 0.012, 0.08);
    assert_letter(
        &traced(&levels.mapv(|level| 180.0 + 0.2 * level)),
        0.02,
        0.15,
    );
    assert_letter(
        &traced(&levels.mapv(|level| 255.0 * (level / 255.0).powf(1.0 / 2.2))),
        0.03,
        0.15,
    );
}

#[test]
fn black_or_white_artwork_on_transparency_is_the_ink() {
    let levels = bytes(&render(LETTER, 128));
    for ink in [0, 255] {
        let image = GrayAlphaImage::from_fn(128, 128, |x, y| {
            LumaA([ink, !levels[[y as usize, x as usize]]])
        });
        assert_letter(
            &trace(
                &DynamicImage::from(image),
                &Options::default().with_mono(true),
            )
            .unwrap(),
            0.012,
            0.08,
        );
    }
}

#[test]
fn a_view_may_have_any_strides() {
    let levels = bytes(&render(LETTER, 128));
    let transposed = levels.t().as_standard_layout().into_owned();
    assert_eq!(
        trace_array(transposed.t(), &Options::default()),
        trace_array(levels.view(), &Options::default())
    );
}

#[test]
fn a_small_hard_edged_square_stays_a_square() {
    for side in 1..7 {
        let mut levels = Array2::from_elem((12, 12), 255.0);
        levels.slice_mut(s![3..3 + side, 2..2 + side]).fill(0.0);
        let (right, bottom) = (2 + side, 3 + side);
        let trace = traced(&levels);
        assert_eq!(trace.drawing.segment_count(), 4, "side {side}");
        assert!(
            error(&trace, &format!("M2 3H{right}V{bottom}H2Z")).1 < 1e-9,
            "side {side}"
        );
    }
}

#[test]
fn dots_and_hairlines_survive() {
    let data =
        "M6 10L58 24.2L57.9 24.6L5.9 10.4ZM9 50a1 1 0 0 0 2 0a1 1 0 0 0-2 0ZM30 36H56V58H30Z";
    let trace = traced(&render(data, 64));
    assert_eq!(trace.drawing.shapes.len(), 3);
    let (mean, largest) = error(&trace, data);
    assert!(mean < 0.08 && largest < 1.0, "{mean} {largest}");
}

#[test]
fn specks_go_unless_they_are_asked_for() {
    let mut levels = bytes(&render(LETTER, 128)).mapv(|level| if level < 128 { 0 } else { 255 });
    (levels[[3, 120]], levels[[60, 20]]) = (0, 255);
    let count = |options: Options| {
        trace_array(levels.view(), &options)
            .unwrap()
            .drawing
            .paths()
            .count()
    };
    assert_eq!(
        (
            count(Options::default()),
            count(Options::default().with_speck_size(0))
        ),
        (2, 4)
    );
}

#[test]
fn a_shape_cut_by_the_border_follows_it() {
    let trace = traced(&render("M-10 20.5L30.2 -8L50.4 40.7L-10 47Z", 64));
    let bounds = trace
        .drawing
        .paths()
        .next()
        .unwrap()
        .bounding_box()
        .unwrap();
    assert!(
        bounds.x0.abs() < 0.02 && bounds.y0.abs() < 0.02,
        "{bounds:?}"
    );
    assert_eq!(trace.drawing.segment_count(), 5);
}

#[test]
fn plain_images_give_nothing_or_the_page() {
    for shape in [(0, 0), (0, 5), (1, 1), (1, 9), (40, 30)] {
        assert_eq!(
            traced(&Array2::from_elem(shape, 255.0))
                .drawing
                .segment_count(),
            0
        );
        let black = traced(&Array2::zeros(shape));
        assert_eq!(
            black
                .drawing
                .paths()
                .next()
                .and_then(|path| path.bounding_box()),
            black.drawing.page.filter(|page| page.area() > 0.0)
        );
    }
    let random = &mut Pcg64::seed_from_u64(1);
    assert_eq!(
        traced(&Array2::from_shape_simple_fn((200, 200), || 200.0 + noise(random, 6.0)))
            .drawing
            .segment_count(),
        0
    );
}

#[test]
fn a_checkerboard_keeps_its_area() {
    for cell in [1, 8] {
        let trace = traced(&Array2::from_shape_fn((32, 32), |(y, x)| {
            255.0 * ((x / cell + y / cell) % 2) as f64
        }));
        assert_eq!(
            rings(&trace)
                .concat()
                .iter()
                .map(PathSeg::signed_area)
                .sum::<f64>(),
            512.0,
            "cells of {cell}"
        );
    }
}

#[test]
fn outlines_of_random_blots_never_cross_and_repeat_on_any_number_of_threads() {
    for seed in 0..18 {
        let random = &mut Pcg64::seed_from_u64(seed);
        let field = blurred(
            &Array2::from_shape_simple_fn((40, 40), || noise(random, 1.0)),
            3 * (seed % 3) as usize,
        );
        let (kind, gain) = [
            (Kind::Bilevel, 1e9),
            (Kind::AntiAliased, 3000.0),
            (Kind::Scan, 900.0),
        ][(seed / 3 % 3) as usize];
        let levels = bytes(&field.mapv(|value| 127.5 + gain * value));
        let options = Options::default().with_kind(kind).with_threshold(128);
        let options = if seed < 9 {
            options
        } else {
            options.with_tolerance(1.5)
        };
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| trace_array(levels.view(), &options).unwrap())
        });
        assert_eq!(one, three);
        assert!(
            one.drawing.segment_count() > 8 && one.drawing.max_error() <= one.tolerance,
            "seed {seed}"
        );
        assert_eq!(crossings(&one), 0, "seed {seed}");
    }
}

#[test]
fn a_looser_tolerance_holds_with_fewer_segments() {
    let wavy: String = (0..180)
        .map(|step| f64::from(2 * step).to_radians())
        .map(|angle| {
            let radius = 50.0 + 0.6 * (11.0 * angle).sin();
            format!(
                "{} {} ",
                64.0 + radius * angle.cos(),
                64.0 + radius * angle.sin()
            )
        })
        .collect();
    let data = format!("M{wavy}Z");
    let levels = bytes(&render(&data, 128));
    let [tight, loose] = [0.1, 1.5].map(|tolerance| {
        let trace =
            trace_array(levels.view(), &Options::default().with_tolerance(tolerance)).unwrap();
        assert!(
            trace.drawing.max_error() <= tolerance && error(&trace, &data).1 <= tolerance + 0.05
        );
        trace.drawing.segment_count()
    });
    assert!(loose <= 4 && tight > 10, "{tight} and {loose}");
    assert!(matches!(
        trace_array(levels.view(), &Options::default().with_tolerance(f64::NAN)),
        Err(Error::InvalidOption { .. })
    ));
}

#[test]
fn a_huge_halftone_is_refused() {
    let levels = Array2::from_shape_fn((2900, 2900), |(_, x)| if x % 2 == 0 { 0 } else { 255 });
    let refusal = trace_array(levels.view(), &Options::default());
    assert!(matches!(
        refusal,
        Err(Error::TooMuchDetail {
            changes: 8_409_999,
            ..
        })
    ));
}

#[test]
fn small_print_grows_no_spikes() {
    let stems: String = (0..12)
        .map(|stem| format!("M{} 50.3h1.2v7h-1.2Z", 4.0 + 4.7 * f64::from(stem)))
        .collect();
    let data = format!("M8 8H56V36H8Z{stems}");
    let trace = traced(&render(&data, 64));
    assert_eq!(trace.drawing.shapes.len(), 13);
    assert!(error(&trace, &data).1 < 0.8, "{:?}", error(&trace, &data));
}

#[test]
fn a_curve_that_grazes_the_border_stays_smooth() {
    let data = "M0.3 32a31.6 31.6 0 0 1 63.2 0a31.6 31.6 0 0 1-63.2 0Z";
    let trace = traced(&render(data, 64));
    assert!(
        corners(&trace).is_empty() && error(&trace, data).1 < 0.1,
        "{:?}",
        error(&trace, data)
    );
}

#[test]
fn a_tiny_code_keeps_every_pixel() {
    let random = &mut Pcg64::seed_from_u64(5);
    let levels =
        Array2::from_shape_simple_fn((29, 29), || 255.0 * f64::from(random.random_bool(0.5)));
    let area: f64 = rings(&traced(&levels))
        .concat()
        .iter()
        .map(PathSeg::signed_area)
        .sum();
    assert_eq!(
        area,
        levels.iter().filter(|&&level| level == 0.0).count() as f64
    );
}

#[test]
fn a_written_sheet_on_a_dark_ground_is_the_paper() {
    let writing: String = (0..150)
        .map(|mark| {
            format!(
                "M{} {}l5 7h1.5l-5-7Z",
                36 + 12 * (mark % 15),
                40 + 18 * (mark / 15)
            )
        })
        .collect();
    assert!(
        !traced(&render(
            &format!("M0 0H256V256H0ZM24 24H232V232H24Z{writing}"),
            256
        ))
        .inverted
    );
}

#[test]
fn refining_gives_small_stars_their_own_sides() {
    for rays in 9..=14 {
        let corner = |index: usize| {
            let radius = [28.0, 13.0][index % 2];
            let (sine, cosine) =
                (index as f64 * std::f64::consts::PI / rays as f64 + 0.2).sin_cos();
            format!("{} {}", 32.3 + radius * cosine, 31.8 + radius * sine)
        };
        let star = format!("M{}Z", Vec::from_iter((0..2 * rays).map(corner)).join(" "));
        let trace = traced(&render(&star, 64));
        assert_eq!(trace.drawing.segment_count(), 2 * rays);
        assert!(error(&trace, &star).1 < 0.2, "{rays} rays");
    }
}

#[test]
fn a_disc_that_a_coarse_renderer_has_bulged_stays_a_circle() {
    let center = kurbo::Point::new(128.1, 127.7);
    for radius in [45.0, 80.0] {
        let coverage = |(y, x): (usize, usize)| {
            let is_inside = |sample: &usize| {
                let [x, y] = [4 * x + sample % 4, 4 * y + sample / 4].map(|it| it as f64 / 4.0);
                let bulge = if (x - center.x).abs() < 8.0 { 0.2 } else { 0.0 };
                center.distance((x, y).into()) < radius + bulge
            };
            (255 - 255 * (0..16).filter(is_inside).count() / 16) as u8
        };
        let levels = Array2::from_shape_fn((256, 256), coverage);
        let trace = trace_array(levels.view(), &Options::default()).unwrap();
        let found = trace.drawing.shapes[0].paths[0].primitive();
        assert!(
            matches!(found, Some(bezfit_curve::Primitive::Circle { .. })),
            "{found:?}"
        );
    }
}
