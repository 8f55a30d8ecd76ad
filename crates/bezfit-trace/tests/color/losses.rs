//! One ink keeps its colour, and whatever is lost is reported with its place.

use bezfit_trace::image::DynamicImage;
use bezfit_trace::{Color, Options};
use kurbo::{Point, Rect};
use rand::{RngExt, SeedableRng};

use crate::paint::{as_jpeg, render};
use crate::{WHITE_PAGE, fills, trace, traced};

const GRAY: Color = Color::rgb(0x4d, 0x4d, 0x4d);
const PINK: Color = Color::rgb(0xff, 0xc8, 0xdc);
/// Two large inks, and a small, pale one from (70, 70) to (84, 82).
const INKS: &str = r##"<rect width="96" height="96" fill="white"/>
    <circle cx="30.2" cy="30.4" r="22" fill="#008aa0"/><rect x="60.3" y="10.4" width="28" height="40" fill="#703010"/>
    <rect x="70" y="70" width="14" height="12" fill="#ffc8dc"/>"##;

fn disc(paper: &str, ink: &str) -> DynamicImage {
    render(&format!(
        r#"<rect width="96" height="96" fill="{paper}"/><circle cx="47.3" cy="48.6" r="24" fill="{ink}"/>"#
    ))
}

fn fills_of(image: &DynamicImage, options: &Options) -> Vec<Color> {
    fills(&trace(image, options).drawing)
}

#[test]
fn one_gray_ink_keeps_its_color_unless_black_is_asked_for() {
    let image = disc("white", "#4d4d4d");
    for image in [as_jpeg(&image), image] {
        assert_eq!(fills_of(&image, &Options::default()), [GRAY]);
        let mono = Options::default().with_mono(true);
        assert_eq!(fills_of(&image, &mono), [Color::BLACK]);
    }
}

#[test]
fn light_ink_keeps_its_ground_unless_it_is_a_mask() {
    let options = Options::default();
    assert_eq!(
        fills_of(&disc("#4d4d4d", "white"), &options),
        [GRAY, Color::WHITE]
    );
    assert_eq!(fills_of(&disc("black", "white"), &options), [Color::BLACK]);
}

#[test]
fn a_scan_of_gray_print_is_black() {
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    let mut scan = disc("#e6e6e6", "#4d4d4d").blur(0.8).into_luma8();
    for level in scan.iter_mut() {
        *level = level.saturating_add_signed(random.random_range(-6..=6));
    }
    assert_eq!(fills_of(&scan.into(), &Options::default()), [Color::BLACK]);
}

#[test]
fn without_a_background_the_colors_count_only_inks() {
    let options = Options::default().with_background(false).with_colors(3);
    let found = trace(&render(INKS), &options);
    assert_eq!((found.palette.len(), found.fidelity.lost), (3, None));
    assert!(fills(&found.drawing).contains(&PINK));
}

#[test]
fn each_way_to_lose_a_part_says_where_and_lowers_the_match() {
    let whole = traced(INKS).fidelity;
    assert!(whole.lost.is_none() && whole.percent() > 99.0, "{whole:?}");
    let inks = [Color::rgb(0, 0x8a, 0xa0), Color::rgb(0x70, 0x30, 0x10)];
    for options in [
        Options::default().with_colors(3),
        Options::default().with_palette(inks.into_iter().chain([Color::WHITE])),
        Options::default().with_speck_size(200),
        Options::default().with_threshold(160),
    ] {
        let fidelity = trace(&render(INKS), &options).fidelity;
        let lost = fidelity.lost.unwrap();
        let around = Rect::new(64.0, 64.0, 90.0, 88.0);
        assert!(
            lost.contains(Point::new(77.0, 76.0)) && around.contains_rect(lost),
            "{lost:?}"
        );
        assert!(fidelity.percent() < 95.0, "{fidelity:?}");
    }
}

#[test]
fn a_trace_without_the_artwork_matches_nothing() {
    let mark = format!(r##"{WHITE_PAGE}<circle cx="48" cy="48" r="6" fill="#ffc8dc"/>"##);
    for options in [
        Options::default().with_colors(1),
        Options::default().with_threshold(100),
    ] {
        assert_eq!(trace(&render(&mark), &options).fidelity.percent(), 0.0);
    }
    assert_eq!(traced(WHITE_PAGE).fidelity.percent(), 100.0);
}
