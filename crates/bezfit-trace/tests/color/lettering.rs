//! Small lettering, which is restored before it is traced.

use bezfit_trace::image::{DynamicImage, Rgb, RgbImage, imageops};
use bezfit_trace::{Color, Options, Trace};

use crate::paint::{as_jpeg, difference, render, svg};
use crate::{PILE, RED, WHITE_PAGE, fills, trace};

/// The middles of the strokes of letters 4 units wide and 6 high, each with its number of outlines.
const LETTERS: [(&str, usize); 5] = [
    ("M0 0V6M4 0V6M0 3H4", 1),
    ("M2 0A2 3 0 0 1 2 6A2 3 0 0 1 2 0Z", 2),
    ("M0 0H4M2 0V6", 1),
    ("M4 0H0V6H4M0 3H3", 1),
    ("M0 0V6H4", 1),
];

/// The word HOTEL, so many times over, with a unit of some pixels.
fn words(count: usize, top: f64, unit: f64, paint: &str) -> String {
    let letters = LETTERS.iter().cycle().take(5 * count).zip(0..);
    let letters = letters.map(|((data, _), index)| {
        let left = 4.3 + 6.7 * unit * f64::from(index);
        format!(r#"<path transform="translate({left} {top}) scale({unit})" d="{data}"/>"#)
    });
    let letters = String::from_iter(letters);
    format!(r#"<g fill="none" stroke="{paint}" stroke-linecap="square">{letters}</g>"#)
}

/// A red name above a black tagline whose strokes are 0.9 px wide.
fn logo() -> String {
    words(1, 20.4, 2.6, "#dd2e44") + &words(3, 50.2, 0.9, "black")
}

fn on_white(body: &str) -> String {
    format!("{WHITE_PAGE}{body}")
}

fn distance(first: Color, second: Color) -> u8 {
    let pairs = [
        (first.r, second.r),
        (first.g, second.g),
        (first.b, second.b),
    ];
    pairs
        .iter()
        .fold(0, |most, (a, b)| a.abs_diff(*b).max(most))
}

fn has_color(trace: &Trace, color: Color, within: u8) -> bool {
    let mut palette = trace.palette.iter();
    palette.any(|&own| distance(own, color) <= within)
}

#[test]
fn a_compressed_logo_has_its_letters_and_one_paint_for_each_ink() {
    let body = on_white(&logo());
    let found = trace(&as_jpeg(&render(&body)), &Options::default());
    assert!(found.restored);
    assert_eq!(found.palette.len(), 3, "{:?}", found.palette);
    assert!(has_color(&found, RED, 8) && has_color(&found, Color::BLACK, 20));
    let outlines: usize = LETTERS.iter().map(|letter| letter.1).sum();
    assert_eq!(found.drawing.paths().count(), 1 + 4 * outlines);
    assert_eq!(found.fidelity.lost, None);

    let plain = trace(
        &as_jpeg(&render(&body)),
        &Options::default().with_restore(false),
    );
    assert!(!plain.restored);
    let [restored, plain] = [found, plain].map(|it| difference(&body, &svg(&it.drawing)));
    assert!(restored < 0.7 * plain, "{restored} beside {plain}");
}

#[test]
fn a_dot_in_the_color_of_the_mark_does_not_join_its_word() {
    let mark = r##"<circle cx="48" cy="20" r="14" fill="#fd4b05"/>"##;
    let dot = r##"<circle cx="65.3" cy="61.3" r="0.7" fill="#fd4b05"/>"##;
    let body = on_white(&format!("{mark}{}{dot}", words(1, 50.4, 1.8, "black")));
    let found = trace(&as_jpeg(&render(&body)), &Options::default());
    assert!(found.restored);
    let is_orange = |fill: &Color| distance(*fill, Color::rgb(0xfd, 0x4b, 0x05)) <= 8;
    let orange = fills(&found.drawing).into_iter().filter(is_orange);
    assert_eq!(orange.count(), 2, "{}", svg(&found.drawing));
}

#[test]
fn faint_ripples_beside_letters_are_no_shapes() {
    let mut image = render(&on_white(&words(1, 20.4, 2.6, "#dd2e44"))).into_rgb8();
    for x in (6..90).step_by(9) {
        image.put_pixel(x, 44 + x % 4, Rgb([246; 3]));
    }
    let found = trace(&image.into(), &Options::default().with_restore(true));
    assert_eq!(found.palette, [Color::WHITE, RED]);
}

/// The numbers of sides of the red letters that have only straight ones.
fn straight_letters(trace: &Trace) -> Vec<usize> {
    let shapes = trace.drawing.shapes.iter();
    let letters = shapes.filter(|shape| distance(shape.fill.unwrap(), RED) <= 8);
    let mut sides: Vec<usize> = letters
        .map(|shape| shape.paths[0].segments())
        .filter(|sides| sides.iter().all(|side| side.degree() == 1))
        .map(<[_]>::len)
        .collect();
    sides.sort_unstable();
    sides
}

#[test]
fn a_straight_stem_is_one_line() {
    let found = trace(&as_jpeg(&render(&on_white(&logo()))), &Options::default());
    assert_eq!(straight_letters(&found), [6, 8, 12, 12], "L, T, H and E");
}

#[test]
fn lettering_on_transparency_has_its_very_colors() {
    let found = trace(&render(&logo()), &Options::default());
    assert!(found.restored);
    assert_eq!(found.palette, [RED, Color::BLACK]);
}

#[test]
fn text_that_was_smoothed_for_a_screen_is_one_ink() {
    let squeezed = |shift: f64| {
        let text = words(3, 40.3, 0.9, "black");
        render(&on_white(&format!(
            r#"<g transform="translate({shift})">{text}</g>"#
        )))
        .into_rgb8()
    };
    // Each channel is sampled at its own third of the pixel.
    let thirds = [1.0 / 3.0, 0.0, -1.0 / 3.0].map(squeezed);
    let pixel = |x, y| Rgb([0, 1, 2].map(|channel| thirds[channel].get_pixel(x, y)[channel]));
    let found = trace(
        &RgbImage::from_fn(96, 96, pixel).into(),
        &Options::default(),
    );
    let [Color { r, g, b, .. }] = found.palette[..] else {
        panic!("{:?}", found.palette);
    };
    // No stroke fills a pixel, so they may be a little paler and wider.
    assert!(r == g && g == b && r < 48, "{r} {g} {b}");
}

#[test]
fn a_halftone_is_its_tint() {
    let screen = r##"<pattern id="dots" width="4" height="4" patternUnits="userSpaceOnUse"
        patternTransform="rotate(45)"><circle cx="2" cy="2" r="1.2" fill="#0050c8"/></pattern>
        <rect x="16.3" y="18.6" width="62" height="56" fill="url(#dots)" stroke="black" stroke-width="2"/>"##;
    let found = trace(&render(&on_white(screen)), &Options::default());
    // The dots cover 28% of the paper.
    assert!(
        has_color(&found, Color::rgb(183, 206, 239), 12),
        "{:?}",
        found.palette
    );
    assert_eq!(found.palette.len(), 3, "{:?}", found.palette);
}

#[test]
fn letters_that_the_page_cuts_leave_no_slivers() {
    let whole = render(&on_white(&words(1, 20.6, 2.6, "#dd2e44"))).into_rgb8();
    let cut = imageops::crop_imm(&whole, 0, 19, 96, 19).to_image();
    let found = trace(&as_jpeg(&DynamicImage::from(cut)), &Options::default());
    assert_eq!(found.palette.len(), 2, "{:?}", found.palette);
}

#[test]
fn letters_lie_whole_on_a_faint_disc() {
    let disc = r##"<circle cx="48" cy="60" r="33" fill="#f8f8f6"/>"##;
    let body = on_white(&format!("{disc}{}", words(1, 30.4, 2.6, "#dd2e44")));
    for restore in [false, true] {
        let found = trace(&render(&body), &Options::default().with_restore(restore));
        assert_eq!(straight_letters(&found), [6, 8, 12, 12], "{restore}");
    }
}

#[test]
fn large_shapes_are_restored_only_when_asked() {
    assert!(!trace(&render(PILE), &Options::default()).restored);
    let asked = trace(&render(PILE), &Options::default().with_restore(true));
    assert!(asked.restored);
    assert_eq!(fills(&asked.drawing), [crate::BLUE, crate::GOLD, RED]);
    assert!(difference(PILE, &svg(&asked.drawing)) < 0.4);
}

#[test]
fn lengths_stay_in_the_pixels_of_the_image() {
    let restoring = Options::default().with_restore(true);
    let line = r#"<path d="M10 40.3H80" stroke="black" stroke-width="4"/>"#;
    let strokes = trace(&render(line), &restoring.clone().with_centerline(true));
    let width = strokes.drawing.shapes[0].stroke.unwrap().width;
    assert!((width - 4.0).abs() < 0.2, "{width}");

    let dots =
        r##"<g fill="#dd2e44"><circle cx="30" cy="40" r="2"/><circle cx="60" cy="40" r="4"/></g>"##;
    let options = restoring.with_speck_size(25).with_tolerance(0.5);
    let found = trace(&render(dots), &options);
    assert_eq!((found.drawing.paths().count(), found.tolerance), (1, 0.5));
    assert!(found.drawing.max_error() <= 0.5);
}

#[test]
fn mono_restores_too_and_gives_black() {
    let image = as_jpeg(&render(&on_white(&logo())));
    let found = trace(&image, &Options::default().with_mono(true));
    assert!(found.restored);
    let fills = fills(&found.drawing);
    assert!(fills.iter().all(|&fill| fill == Color::BLACK));
    // Of the 20 letters, a tiny one may break at its crossbar.
    assert!((20..=22).contains(&fills.len()), "{}", fills.len());
}

#[test]
fn threads_do_not_change_a_restored_trace() {
    let image = as_jpeg(&render(&on_white(&logo())));
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        let pool = pool.build().unwrap();
        pool.install(|| trace(&image, &Options::default()))
    });
    assert_eq!(one, three);
}

#[test]
fn lettering_is_restored_whichever_way_it_runs() {
    let image = render(&on_white(&words(2, 50.2, 1.2, "#204090")));
    let [level, upright] = [image.clone(), image.rotate90()].map(|image| {
        let found = trace(&image, &Options::default());
        assert!(found.restored);
        found.drawing.paths().count()
    });
    assert_eq!(level, upright);
}
