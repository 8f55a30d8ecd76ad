//! Other kinds of image, and the options.

use bezfit_trace::image::{DynamicImage, Rgb, RgbImage, imageops};
use bezfit_trace::{Color, Options, Trace};

use crate::paint::{self, difference, render, svg};
use crate::{BLUE, GOLD, PILE, RED, WHITE_PAGE, fills, trace};

#[test]
fn jpeg_adds_no_colors_or_specks() {
    let body = format!("{WHITE_PAGE}{PILE}");
    let drawing = trace(&paint::as_jpeg(&render(&body)), &Options::default()).drawing;
    assert_eq!(drawing.shapes.len(), 4);
    assert!(difference(&body, &svg(&drawing)) < 1.0);
}

#[test]
fn ringing_beside_thin_lines_is_not_a_second_white() {
    let rings = [12, 26, 40].map(|radius| format!(r##"<circle cx="48" cy="48" r="{radius}" fill="none" stroke="#c81e28" stroke-width="5"/>"##));
    let image = paint::as_jpeg(&render(&format!("{WHITE_PAGE}{}", rings.concat())));
    let Trace {
        drawing, palette, ..
    } = trace(&image, &Options::default());
    assert_eq!((palette.len(), drawing.paths().count()), (2, 7));
}

#[test]
fn black_and_white_is_traced_as_ink() {
    let page = render(&format!(r#"{WHITE_PAGE}<circle cx="48" cy="48" r="30"/>"#));
    let transparent = render(r#"<circle cx="48" cy="48" r="30"/>"#);
    for image in [paint::as_jpeg(&page), page, transparent] {
        assert_eq!(
            trace(&image, &Options::default()),
            trace(&image, &Options::default().with_mono(true))
        );
    }
}

#[test]
fn the_palette_can_be_overridden() {
    let image = render(&format!(
        r##"{PILE}<circle cx="22" cy="22" r="5" fill="#60b0f0"/>"##
    ));
    let colors = |options: Options| fills(&trace(&image, &options).drawing);
    assert_eq!(colors(Options::default()).len(), 4);
    assert_eq!(colors(Options::default().with_colors(3)), [BLUE, GOLD, RED]);
    let given = [
        Color::rgb(0, 128, 255),
        Color::rgb(255, 255, 0),
        Color::rgb(255, 0, 0),
    ];
    assert_eq!(colors(Options::default().with_palette(given)), given);
    assert!(
        colors(Options::default().with_mono(true))
            .iter()
            .all(|&color| color == Color::BLACK)
    );
    assert!(bezfit_trace::trace(&image, &Options::default().with_colors(0)).is_err());
}

#[test]
fn a_given_tolerance_holds_for_faint_edges_too() {
    let faint = r##"<circle cx="26" cy="24" r="9" fill="#60b4f4"/>"##;
    let image = paint::as_jpeg(&render(&format!("{WHITE_PAGE}{PILE}{faint}")));
    for cutout in [false, true] {
        for tolerance in [0.05, 0.1, 0.5] {
            let options = Options::default()
                .with_tolerance(tolerance)
                .with_cutout(cutout);
            let reached = trace(&image, &options).drawing.max_error();
            assert!(reached <= tolerance, "{reached} > {tolerance}");
        }
    }
}

#[test]
fn enlarged_pixel_art_comes_back_exactly() {
    let small = render(PILE).into_rgba8();
    let mut art = imageops::resize(&small, 12, 12, imageops::FilterType::Nearest);
    let drawn = [RED, BLUE, GOLD].map(|color| [color.r, color.g, color.b, color.a]);
    for pixel in art
        .pixels_mut()
        .filter(|pixel| pixel[3] > 0 && !drawn.contains(&pixel.0))
    {
        pixel.0 = [0, 0, 0, 255];
    }
    let image = DynamicImage::from(imageops::resize(
        &art,
        96,
        96,
        imageops::FilterType::Nearest,
    ));
    let found = svg(&trace(&image, &Options::default()).drawing);
    let (drawn, found) = (image.into_rgba8(), render(&found).into_rgba8());
    let wrong: Vec<_> = found
        .enumerate_pixels()
        .filter(|&(x, y, pixel)| pixel != drawn.get_pixel(x, y))
        .collect();
    assert_eq!(wrong, []);
}

#[test]
fn a_grainy_picture_is_traced_alike_on_any_number_of_threads() {
    let image = DynamicImage::from(RgbImage::from_fn(128, 128, |x, y| {
        let grain = (x * 7919 + y * 104_729_u32).wrapping_mul(2_654_435_761) >> 29;
        let wave = 100.0 * (f64::from(x) / 19.0).sin() * (f64::from(y) / 13.0).cos();
        Rgb([
            x * 2 - x / 8 + grain,
            y * 2 - y / 8 + grain,
            (120.0 + wave) as u32,
        ]
        .map(|value| value as u8))
    }));
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| trace(&image, &Options::default()))
    });
    assert!(one.fidelity.mean_difference < 4.0 && one.drawing.segment_count() < 1000);
    assert_eq!(one, three);
}

#[test]
fn any_small_image_is_traced() {
    let mut state = 9_u32;
    let mut random = move |below: u32| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 12) % below
    };
    for case in 0..300 {
        let (width, height, levels) = (random(14), random(14), 2 + random(5).pow(3));
        let image = image::RgbaImage::from_fn(width, height, |_, _| {
            image::Rgba([0; 4].map(|_| (random(levels) * 255 / (levels - 1)) as u8))
        });
        let options = Options::default()
            .with_mono(false)
            .with_cutout(case % 2 == 0);
        let options = if case % 3 == 0 {
            options.with_colors(2)
        } else {
            options
        };
        let drawing = trace(&image.into(), &options).drawing;
        let page = drawing.page.unwrap_or_default().inset(8.0);
        assert!(
            drawing.paths().all(|path| path.is_closed()
                && path
                    .bounding_box()
                    .is_none_or(|bounds| page.contains_rect(bounds))),
            "{case}: {drawing:.1}"
        );
    }
}
