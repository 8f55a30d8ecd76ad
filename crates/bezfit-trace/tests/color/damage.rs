//! Drawings that were resized, sharpened or dithered, and faults that the check must not leave.

use bezfit_trace::image::{DynamicImage, Rgba, RgbaImage, imageops};
use bezfit_trace::{Color, Options};
use kurbo::Rect;

use crate::paint::{as_jpeg, difference, render, svg};
use crate::{PILE, WHITE_PAGE, fills, trace, traced};

/// Halves an image and enlarges it again, with its alpha left straight.
fn enlarged(image: &DynamicImage, filter: imageops::FilterType) -> DynamicImage {
    let small = imageops::resize(image, 48, 48, imageops::FilterType::Triangle);
    imageops::resize(&small, 96, 96, filter).into()
}

#[test]
fn resizing_and_sharpening_add_no_shapes() {
    let on_white = format!("{WHITE_PAGE}{PILE}");
    let cases = [
        (
            PILE,
            enlarged(&render(PILE), imageops::FilterType::CatmullRom),
            3,
        ),
        (
            &on_white,
            enlarged(&render(&on_white), imageops::FilterType::Lanczos3),
            4,
        ),
        (&on_white, as_jpeg(&render(&on_white).unsharpen(1.2, 0)), 4),
    ];
    for (case, (body, image, shapes)) in cases.into_iter().enumerate() {
        let drawing = trace(&image, &Options::default()).drawing;
        assert_eq!(drawing.shapes.len(), shapes, "{case}: {drawing}");
        assert!(
            drawing.shapes.iter().all(|shape| shape.gradient.is_none()),
            "{case}"
        );
        assert!(difference(body, &svg(&drawing)) < 1.2, "{case}");
    }
}

#[test]
fn dither_is_the_color_that_it_stands_for() {
    let body = format!("{WHITE_PAGE}{PILE}");
    let mut image = render(&body).into_rgba8();
    // Ordered dither to six levels of each channel.
    for (x, y, pixel) in image.enumerate_pixels_mut() {
        let bayer =
            [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5][(y % 4 * 4 + x % 4) as usize];
        let threshold = (f64::from(bayer) + 0.5) / 16.0;
        pixel.0 = pixel
            .0
            .map(|value| 51 * (f64::from(value) / 51.0 + threshold) as u8);
    }
    let drawing = trace(&image.into(), &Options::default()).drawing;
    assert_eq!(drawing.shapes.len(), 4, "{drawing}");
    assert!(difference(&body, &svg(&drawing)) < 1.5);
}

#[test]
fn corners_on_the_pixel_grid_grow_no_barbs() {
    let drawing = traced(r##"<circle cx="38" cy="40" r="27" fill="#e33"/><rect x="45" y="38" width="38" height="45"/>"##).drawing;
    let outline = &drawing.shapes[1].paths[0];
    let (found, drawn) = (
        outline.bounding_box().unwrap(),
        Rect::new(45.0, 38.0, 83.0, 83.0),
    );
    assert_eq!(outline.segments().len(), 4);
    assert!(found.inset(0.05).contains_rect(drawn) && drawn.inset(0.05).contains_rect(found));
}

#[test]
fn thin_rings_on_transparency_are_whole_and_opaque() {
    let rings = [14, 26, 38].map(|radius| format!(r##"<ellipse cx="48.2" cy="47.7" rx="{}" ry="{radius}" fill="none" stroke="#a0642d" stroke-width="1.2"/>"##, radius + 6));
    let drawing = traced(&rings.concat()).drawing;
    assert_eq!(
        (fills(&drawing), drawing.paths().count()),
        (vec![Color::rgb(0xa0, 0x64, 0x2d); 3], 6)
    );
}

#[test]
fn the_fidelity_says_where_something_was_lost() {
    let image = render(&format!(
        r#"{WHITE_PAGE}{PILE}<rect x="78" y="10" width="8" height="8"/>"#
    ));
    let whole = trace(&image, &Options::default()).fidelity;
    assert!(!whole.is_poor() && whole.mean_difference < 0.2, "{whole:?}");
    let lacking = trace(&image, &Options::default().with_speck_size(80)).fidelity;
    assert!(
        lacking.is_poor() && lacking.worst_place.distance((82.0, 14.0).into()) < 5.0,
        "{lacking:?}"
    );
    // 64 black pixels of 9,216 are missing from three channels of four.
    assert!(
        (lacking.mean_difference - whole.mean_difference - 255.0 * 0.75 * 64.0 / 9216.0).abs()
            < 0.1
    );
}

/// White bars on a plain band, above a painted area.
pub(crate) fn poster() -> DynamicImage {
    let bars = [10, 30, 50, 70]
        .map(|x| format!(r#"<rect x="{x}.3" y="8.6" width="9" height="14" fill="white"/>"#));
    let mut image = render(&format!(
        r##"<rect width="96" height="96" fill="#34496b"/>{}"##,
        bars.concat()
    ))
    .into_rgba8();
    let mut state = 7_u32;
    let blots = RgbaImage::from_fn(32, 22, |_, _| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        Rgba([
            120 + (state >> 26) as u8 * 2,
            60 + (state >> 18) as u8 % 90,
            40 + (state >> 10) as u8 % 60,
            255,
        ])
    });
    imageops::replace(
        &mut image,
        &imageops::resize(&blots, 96, 64, imageops::FilterType::CatmullRom),
        0,
        32,
    );
    image.into()
}

#[test]
fn lettering_stays_exact_beside_texture() {
    let trace = trace(&poster(), &Options::default());
    assert!(trace.posterized);
    let white = trace
        .drawing
        .shapes
        .iter()
        .filter(|shape| shape.fill == Some(Color::WHITE));
    let bars: Vec<Rect> = white
        .flat_map(|shape| &shape.paths)
        .filter_map(|path| path.bounding_box())
        .collect();
    assert_eq!(bars.len(), 4);
    for (bar, x) in bars.iter().zip([10.3, 30.3, 50.3, 70.3]) {
        assert!(
            bar.origin().distance((x, 8.6).into()) < 0.2 && (bar.area() - 126.0).abs() < 4.0,
            "{bar}"
        );
    }
}
