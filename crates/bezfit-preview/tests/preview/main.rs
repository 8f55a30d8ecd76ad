//! Both previews, on the scenes that the other writers are tested with.
#![cfg(test)]

#[expect(dead_code)]
#[path = "../../../bezfit-output/tests/output/pictures.rs"]
mod pictures;
#[allow(dead_code)]
#[path = "../../../bezfit-output/tests/output/tiles.rs"]
mod tiles;

use base64::Engine;
use bezfit_curve::kurbo::Rect;
use bezfit_curve::{Color, Drawing, Gradient, Ramp, Stop};
use bezfit_preview::{Options, Table, html, png};
use image::{DynamicImage, GrayImage, Luma, Rgba, RgbaImage};
use pictures::{HOSTILE_NAME, assert_shows_scene, render, scene, shape};
use tiles::{PAGE, YELLOW, assert_shows_tiles, shaded_scene};

fn page(drawing: &Drawing, options: &Options<'_>) -> String {
    String::from_utf8(html(drawing, options).unwrap()).unwrap()
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).unwrap().1.split_once(end).unwrap().0
}

#[test]
fn previews_carry_every_paint() {
    let picture = png(&scene(), &Options::default()).unwrap();
    assert_shows_scene(&image::load_from_memory(&picture).unwrap().into_rgba8());
    let page = page(&scene(), &Options::default());
    let paint = between(&page, "<g id=\"paint\">", "</g>");
    let alone = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1000 1000" stroke-linecap="round">{paint}</svg>"#
    );
    assert_shows_scene(&render(alone.as_bytes(), 200));
}

#[test]
fn names_stay_text() {
    let tables = [Table::new(
        HOSTILE_NAME,
        vec![vec![HOSTILE_NAME.to_owned()]],
    )];
    let options = Options::default()
        .with_title(HOSTILE_NAME)
        .with_tables(&tables);
    assert_eq!(page(&scene(), &options).matches("<script").count(), 1);
}

#[test]
fn the_png_preview_shows_gradients() {
    let png = png(&shaded_scene(YELLOW), &Options::default()).unwrap();
    let picture = image::load_from_memory(&png).unwrap().into_rgba8();
    assert_shows_tiles(&picture, PAGE, YELLOW, 2.5);
}

/// The pixels that the HTML preview marks as different from the image.
fn marked(traced: &Drawing, image: &DynamicImage) -> Vec<(u32, u32)> {
    let page = page(traced, &Options::default().with_image(image));
    let data = between(
        between(&page, "<g id=\"residuals\">", "</g>"),
        "base64,",
        "\"",
    );
    let png = base64::engine::general_purpose::STANDARD
        .decode(data)
        .unwrap();
    let marks = image::load_from_memory(&png).unwrap().into_rgba8();
    let marked = marks
        .enumerate_pixels()
        .filter(|(_, _, pixel)| pixel[3] > 16)
        .map(|(x, y, _)| (x, y));
    marked.collect()
}

#[test]
fn residuals_see_gradients_and_wrong_colours() {
    let ramp = Ramp::Linear {
        start: (0.0, 0.0).into(),
        end: (16.0, 0.0).into(),
    };
    let stops = vec![
        Stop::new(0.0, Color::rgba(0, 0, 200, 95)),
        Stop::new(1.0, Color::rgb(160, 0, 200)),
    ];
    let flat = shape("M0 0H16V4H0Z").with_fill(Color::rgb(80, 0, 200));
    let shaded = flat
        .clone()
        .with_gradient(Gradient::new(ramp, stops).unwrap());
    let image = RgbaImage::from_fn(16, 4, |x, y| {
        let (rise, blot) = (10 * x as u8 + 5, if (x, y) == (9, 2) { 20 } else { 0 });
        Rgba([rise, blot, 200, 95 + rise])
    });
    assert_eq!(marked(&Drawing::new(vec![shaded]), &image.into()), [(9, 2)]);
    let green = RgbaImage::from_pixel(16, 4, Rgba([0, 200, 0, 255]));
    assert_eq!(marked(&Drawing::new(vec![flat]), &green.into()).len(), 64);
}

#[test]
fn residuals_mark_only_what_a_trace_missed() {
    let traced = Drawing::new(vec![shape("M0 0H8V16H0Z").with_fill(Color::BLACK)])
        .with_page(Rect::new(0.0, 0.0, 16.0, 16.0));
    for (ink, paper) in [(0, 255), (60, 190), (255, 0)] {
        let level = |x, y| {
            Luma([if x < 8 || (x, y) == (12, 3) {
                ink
            } else {
                paper
            }])
        };
        let image = DynamicImage::from(GrayImage::from_fn(16, 16, level));
        assert_eq!(marked(&traced, &image), [(12, 3)]);
    }
}
