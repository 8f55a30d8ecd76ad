//! One scene with every kind of gradient, and what it must look like.

use bezfit_curve::kurbo::Rect;
use bezfit_curve::{Color, YAxis};
use bezfit_format::json;
use bezfit_output::{Format, Options, Size, write};

use crate::pictures::render;
use crate::tiles::*;

#[test]
fn svg_places_gradients_in_every_frame() {
    let scene = shaded_scene(YELLOW);
    let plain = Options::default();
    let sized = Options::default().with_size(Size::Width(80.0));
    let upright = Rect::new(0.0, 100.0, 100.0, 0.0);
    let squeezed = scene.clone().with_dpi([100.0, 250.0]);
    for (drawing, options, view) in [
        (scene.clone(), plain.clone(), PAGE),
        (scene.clone(), plain.clone().with_crop(true), GROUND),
        (scene.clone(), sized.clone(), PAGE),
        (scene.clone().with_y_axis(YAxis::Up), plain, upright),
        (squeezed.clone(), sized.clone().with_crop(true), GROUND),
        (squeezed.with_y_axis(YAxis::Up), sized, upright),
    ] {
        let svg = write(&drawing, Format::Svg, &options).unwrap();
        assert_shows_tiles(&render(&svg, 300), view, YELLOW, 2.5);
    }
}

#[test]
fn svg_defines_each_gradient_once_and_briefly() {
    let svg = write(&shaded_scene(YELLOW), Format::Svg, &Options::default()).unwrap();
    let svg = String::from_utf8(svg).unwrap();
    assert_eq!(svg.matches("Gradient id=").count(), 8, "{svg}");
    assert_eq!(svg.matches("fill=\"url(#").count(), 9, "{svg}");
    assert!(
        svg.contains(r#"cx="80" cy="20" r="12"><stop offset="0""#),
        "{svg}"
    );
}

#[test]
fn eps_leaves_out_a_sheen_that_would_hide_the_picture() {
    let shadings = |opacity: u8| {
        let stops = [
            (
                0.0,
                Color {
                    a: opacity,
                    ..Color::WHITE
                },
            ),
            (
                1.0,
                Color {
                    a: opacity - 20,
                    ..Color::WHITE
                },
            ),
        ];
        let mut scene = shaded_scene(YELLOW);
        let sheen = gradient(linear((0.0, 0.0), (100.0, 100.0)), &stops);
        scene
            .shapes
            .push(scene.shapes[0].clone().with_gradient(sheen));
        let eps = write(&scene, Format::Eps, &Options::default()).unwrap();
        String::from_utf8(eps).unwrap().matches("shfill").count()
    };
    assert_eq!([shadings(30), shadings(240)], [9, 10]);
}

#[test]
fn json_keeps_gradients_exactly_beside_the_fill() {
    let scene = shaded_scene(YELLOW);
    let text = write(&scene, Format::Json, &Options::default()).unwrap();
    assert_eq!(json::read(&text).unwrap(), scene);
    let text = String::from_utf8(text).unwrap();
    assert!(text.starts_with(r#"{"version":1,"#));
    // To a reader that knows neither the key nor the type, the drawing is its fills.
    let mut flat = scene;
    flat.shapes
        .iter_mut()
        .for_each(|shape| shape.gradient = None);
    let later_type = text.replace("linear", "mesh").replace("radial", "conic");
    for text in [text.replace("gradient", "unknown"), later_type] {
        assert_eq!(json::read(text.as_bytes()).unwrap(), flat);
    }
    let unordered = text.replace(r#""offset":0.45"#, r#""offset":0.95"#);
    let error = json::read(unordered.as_bytes()).unwrap_err().to_string();
    assert!(
        error.contains("shape 1") && error.contains("stops"),
        "{error}"
    );
}
