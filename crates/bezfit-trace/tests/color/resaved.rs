//! Logos that were enlarged, cut out of a matte or compressed, and the faults that this invites.

use bezfit_trace::image::{DynamicImage, Rgba, imageops};
use bezfit_trace::{Drawing, Options};
use kurbo::Affine;

use crate::paint::{as_jpeg, difference, render, svg};
use crate::{BLUE, GOLD, PILE, RED, WHITE_PAGE, fills, trace, traced};

fn drawing(image: &DynamicImage) -> Drawing {
    trace(image, &Options::default()).drawing
}

#[test]
fn an_enlarged_logo_is_as_exact_as_its_original() {
    let large = imageops::resize(&render(PILE), 240, 240, imageops::FilterType::Lanczos3);
    let mut found = drawing(&large.into());
    assert_eq!(fills(&found), [BLUE, GOLD, RED]);
    assert_eq!(found.page.map(|page| page.width()), Some(240.0));
    for path in found.shapes.iter_mut().flat_map(|shape| &mut shape.paths) {
        *path = path.transformed(Affine::scale(96.0 / 240.0)).unwrap();
    }
    assert!(difference(PILE, &svg(&found)) < 0.2);
}

#[test]
fn a_white_matte_leaves_no_rim() {
    let body = r##"<circle cx="47.3" cy="48.6" r="37" fill="#dd2e44"/><circle cx="48" cy="48" r="14" fill="white"/>"##;
    let mut image = render(&format!("{WHITE_PAGE}{body}")).into_rgba8();
    for (pixel, alone) in image.pixels_mut().zip(render(body).into_rgba8().pixels()) {
        if alone[3] == 0 {
            *pixel = Rgba([0; 4]);
        }
    }
    let found = drawing(&image.into());
    assert_eq!(found.paths().count(), 2, "{found}");
    assert!(difference(body, &svg(&found)) < 0.2);
}

#[test]
fn a_color_beneath_a_seam_is_no_line() {
    // Where each of two shapes covers half of a pixel, a quarter of the black beneath them is left.
    let found = drawing(&render(&format!(
        r##"{WHITE_PAGE}<path d="M28 8H88V67L28 30Z" fill="#ffcc4d"/><path d="M28 30L88 67V88H28Z" fill="#f2843a"/>
        <path d="M28 30L88 67" stroke="black" stroke-width="0.2"/><rect x="8" y="8" width="20" height="80"/>"##
    )));
    assert_eq!(found.paths().count(), 4, "{found}");
}

#[test]
fn a_faint_wedge_along_a_strong_edge_keeps_its_tip() {
    let body = r##"<rect width="96" height="96" fill="#fbf0df"/><path d="M8 60L96 48V60Z" fill="#f6dece"/>
        <rect y="60" width="96" height="36" fill="#222"/><circle cx="40" cy="22" r="14" fill="#222"/>"##;
    let found = drawing(&render(body).unsharpen(0.6, 0));
    let is_wedge =
        |shape: &&bezfit_curve::Shape| shape.fill.is_some_and(|fill| fill.g.abs_diff(0xde) < 5);
    let wedge = found.shapes.iter().find(is_wedge).unwrap();
    let tip = wedge.paths[0].bounding_box().unwrap().x0;
    assert!(tip < 26.0, "{tip}");
}

#[test]
fn compressed_eyes_are_no_texture() {
    let eyes = [30, 66].map(|x| {
        format!(
            r##"<ellipse cx="{x}" cy="44" rx="15" ry="11" fill="white"/><circle cx="{x}" cy="45" r="9" fill="#7d4533"/>
            <circle cx="{x}" cy="45" r="5.5"/><circle cx="{}" cy="41" r="2" fill="white"/><rect x="{}" y="24" width="22" height="5" rx="2"/>"##,
            x - 4,
            x - 11
        )
    });
    let body = format!(
        r##"{WHITE_PAGE}<circle cx="48" cy="48" r="46" fill="#573739"/>{}"##,
        eyes.concat()
    );
    let found = trace(
        &as_jpeg(&as_jpeg(&render(&body)).blur(0.5)),
        &Options::default(),
    );
    assert!(
        !found.posterized && found.palette.len() <= 5,
        "{:?}",
        found.palette
    );
}

#[test]
fn a_wedge_that_runs_beneath_a_disc_stays_straight() {
    let body = r##"<path d="M20 24.5L92 24.5L92 80L50 80Z" fill="#55acee"/><circle cx="36" cy="54" r="30" fill="#dd2e44"/>"##;
    let found = traced(body).drawing;
    assert!(
        difference(body, &svg(&found)) < 0.1,
        "{}",
        difference(body, &svg(&found))
    );
}
