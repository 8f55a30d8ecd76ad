//! Detail, the background, silhouettes and progress.

use std::ops::ControlFlow;

use bezfit_trace::{Color, Error, Options, Progress};

use crate::damage::poster;
use crate::paint::{difference, render, svg};
use crate::{BLUE, GOLD, PILE, RED, WHITE_PAGE, fills, trace};

#[test]
fn more_detail_matches_better_with_more_segments() {
    let traces = [0, 25, 50, 75, 100]
        .map(|detail| trace(&poster(), &Options::default().with_detail(detail)));
    let figures = traces.map(|trace| {
        (
            trace.drawing.segment_count(),
            trace.fidelity.mean_difference,
        )
    });
    assert!(
        figures
            .windows(2)
            .all(|pair| pair[0].0 < pair[1].0 && pair[0].1 > pair[1].1),
        "{figures:?}"
    );
}

#[test]
fn the_background_can_be_left_out() {
    let image = render(&format!("{WHITE_PAGE}{PILE}"));
    let options = Options::default().with_background(false);
    assert_eq!(fills(&trace(&image, &options).drawing), [BLUE, GOLD, RED]);
    let cut_out = trace(&image, &options.with_cutout(true)).drawing;
    assert!(!fills(&cut_out).contains(&Color::WHITE));
    assert!(difference(PILE, &svg(&cut_out)) < 1.0);
}

#[test]
fn a_silhouette_is_all_that_is_not_transparent() {
    let drawing = trace(
        &render(&PILE.replace("#ffcc4d", "white")),
        &Options::default().with_silhouette(true),
    )
    .drawing;
    let in_black = ["#55acee", "#ffcc4d", "#dd2e44"]
        .iter()
        .fold(PILE.to_owned(), |body, color| body.replace(color, "black"));
    assert_eq!(fills(&drawing), [Color::BLACK]);
    assert!(difference(&in_black, &svg(&drawing)) < 0.2);
}

#[test]
fn a_trace_can_be_cancelled_midway() {
    for options in [Options::default(), Options::default().with_mono(true)] {
        let progress = Progress::new(|done| match done {
            ..0.3 => ControlFlow::Continue(()),
            ..1.0 => ControlFlow::Break(()),
            _ => panic!("the work ran to its end"),
        });
        let result = bezfit_trace::trace(&render(PILE), &options.with_progress(progress));
        assert!(matches!(result, Err(Error::Cancelled(_))));
    }
}

#[test]
fn cut_out_discs_of_one_size_share_their_curves_with_their_holes() {
    let discs = r##"<circle cx="26.2" cy="30.6" r="15" fill="#dd2e44"/>
        <circle cx="68.7" cy="61.3" r="15" fill="#55acee"/>"##;
    let image = render(&format!("{WHITE_PAGE}{discs}"));
    let drawing = trace(&image, &Options::default().with_cutout(true)).drawing;
    let all = Vec::from_iter(drawing.paths().flat_map(|path| path.segments()));
    let alone = all.iter().filter(|it| !all.contains(&&it.reversed()));
    assert_eq!(alone.count(), 4, "only the page's sides have no twin");
}

#[test]
fn every_cut_out_ring_has_an_area() {
    let spoke = |index: u32| {
        let color = ["#dd2e44", "#55acee", "#ffcc4d", "#204020", "#a040c0"][index as usize % 5];
        let turn = 11 * index;
        format!(r#"<path transform="rotate({turn} 48 48)" d="M20 47L90 44V51Z" fill="{color}"/>"#)
    };
    let body = format!("{WHITE_PAGE}{}", String::from_iter((0..33).map(spoke)));
    let image = crate::paint::as_jpeg(&render(&body));
    let drawing = trace(&image, &Options::default().with_cutout(true)).drawing;
    for path in drawing.paths() {
        let curves = path.segments().iter().filter_map(|it| it.to_kurbo());
        let area: f64 = curves
            .map(|it| kurbo::ParamCurveArea::signed_area(&it))
            .sum();
        assert!(area.abs() > 1e-4, "{path}");
    }
}
