//! Photographs of drawings on paper.

use bezfit_trace::image::{DynamicImage, Rgb, RgbImage};
use bezfit_trace::{Options, Trace};

use crate::paint::{as_jpeg, render};
use crate::trace;

/// Two rings on paper, with grain, in light that falls by some share from left to right.
fn traced(paper: &str, inks: [&str; 2], fall: f64) -> Trace {
    let rings = [(26, inks[0]), (70, inks[1])].map(|(at, ink)| {
        format!(
            r#"<circle cx="{at}" cy="{at}" r="18" fill="none" stroke="{ink}" stroke-width="2.5"/>"#
        )
    });
    let page = format!(r#"<rect width="96" height="96" fill="{paper}"/>"#);
    let (mut image, mut state) = (render(&(page + &rings.concat())).into_rgb8(), 1_u32);
    for (x, _, pixel) in image.enumerate_pixels_mut() {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let (light, grain) = (1.0 - fall * f64::from(x) / 96.0, f64::from(state >> 29));
        pixel.0 = pixel
            .0
            .map(|value| (f64::from(value) * light + grain) as u8);
    }
    trace(&as_jpeg(&DynamicImage::from(image)), &Options::default())
}

#[test]
fn one_ink_in_uneven_light_is_ink_on_any_paper() {
    for (paper, ink) in [
        ("#e8e4d7", "#239"),
        ("#f5e66e", "#222"),
        ("#f5b4c8", "#227"),
    ] {
        let Trace {
            drawing, palette, ..
        } = traced(paper, [ink; 2], 0.35);
        assert_eq!((palette.len(), drawing.paths().count()), (0, 4), "{paper}");
    }
}

#[test]
fn two_inks_or_even_light_keep_their_colors() {
    assert!(traced("#e8e4d7", ["#239", "#d22"], 0.35).palette.len() > 2);
    assert!(traced("#f5e66e", ["#239"; 2], 0.0).palette.len() >= 2);
}

#[test]
fn flat_grays_are_not_taken_for_light() {
    let bands = [(0, "#fff"), (24, "#ddd"), (48, "#bbb"), (72, "#999")]
        .map(|(x, fill)| format!(r#"<rect x="{x}" width="24" height="96" fill="{fill}"/>"#));
    let line = r##"<path d="M4 4L92 92" stroke="#239" stroke-width="2"/>"##;
    let image = as_jpeg(&render(&(bands.concat() + line)));
    assert!(trace(&image, &Options::default()).palette.len() >= 5);
}

fn is_colored(image: &DynamicImage) -> bool {
    // One ink is listed without its paper.
    trace(image, &Options::default()).palette.len() > 1
}

const PAGE: &str = r##"<rect width="96" height="96" fill="#fff"/>"##;

#[test]
fn a_pastel_map_is_colored() {
    let map = r##"<g stroke="#333"><path d="M0 0H50L44 96H0Z" fill="#e6efdc"/>
        <path d="M50 0H96V50H47Z" fill="#dde8f0"/><path d="M47 50H96V96H44Z" fill="#f2efe9"/></g>"##;
    let clean = render(&[PAGE, map].concat());
    assert!(is_colored(&clean) && is_colored(&as_jpeg(&clean)));
}

#[test]
fn shaded_gray_artwork_is_colored_and_one_gray_is_not() {
    let gradient = r##"<linearGradient id="g"><stop stop-color="#222"/>
        <stop offset="1" stop-color="#ddd"/></linearGradient>"##;
    for (fill, is_shaded) in [("url(#g)", true), ("#777", false)] {
        let disc = format!(r#"<circle cx="48" cy="48" r="30" fill="{fill}"/>"#);
        let clean = render(&[PAGE, gradient, &disc].concat());
        assert_eq!(
            [is_colored(&clean), is_colored(&as_jpeg(&clean))],
            [is_shaded; 2],
            "{fill}"
        );
    }
}

#[test]
fn a_small_mark_is_noticed_at_any_height() {
    for top in (100..130).step_by(3) {
        let page = RgbImage::from_fn(80, 1440, |x, y| match (x, y.wrapping_sub(top)) {
            (10..14, _) => Rgb([0; 3]),
            (40..70, 0..3) => Rgb([220, 30, 30]),
            _ => Rgb([255; 3]),
        });
        assert!(is_colored(&page.into()), "{top}");
    }
}
