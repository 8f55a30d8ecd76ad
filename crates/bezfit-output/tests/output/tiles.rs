//! A scene with every kind of gradient, and what it must look like.

use bezfit_curve::kurbo::{Affine, Point, Rect, Shape as _};
use bezfit_curve::{Color, Drawing, Gradient, Path, Ramp, Shape, Stop};
use image::RgbaImage;

pub(crate) const PAGE: Rect = Rect::new(0.0, 0.0, 100.0, 100.0);

pub(crate) const GROUND: Rect = Rect::new(5.0, 5.0, 95.0, 95.0);

pub(crate) const RED: Color = Color::rgb(220, 30, 40);

pub(crate) const BLUE: Color = Color::rgb(10, 60, 230);

pub(crate) const YELLOW: Color = Color::rgb(250, 220, 20);

pub(crate) fn gradient(ramp: Ramp, stops: &[(f64, Color)]) -> Gradient {
    let stops = stops.iter().map(|&(at, color)| Stop::new(at, color));
    Gradient::new(ramp, stops.collect()).unwrap()
}

pub(crate) fn linear(start: (f64, f64), end: (f64, f64)) -> Ramp {
    let (start, end) = (start.into(), end.into());
    Ramp::Linear { start, end }
}

pub(crate) fn radial(ellipse: [f64; 6], focus: (f64, f64)) -> Ramp {
    let (ellipse, focus) = (Affine::new(ellipse), focus.into());
    Ramp::Radial { ellipse, focus }
}

/// Nine tiles, of which the first two share a gradient and the last three are translucent.
pub(crate) fn tiles() -> Vec<(Rect, Gradient)> {
    let two = [(0.0, RED), (1.0, BLUE)];
    let inner = [(0.2, RED), (0.45, YELLOW), (0.9, BLUE)];
    let fade = [(0.0, BLUE), (1.0, Color { a: 0, ..BLUE })];
    let veil = [
        (0.1, Color { a: 60, ..RED }),
        (0.6, YELLOW),
        (1.0, Color { a: 128, ..BLUE }),
    ];
    let even = two.map(|(at, color)| (at, Color { a: 100, ..color }));
    let shared = gradient(linear((12.0, 8.0), (55.0, 33.0)), &inner);
    let gradients = [
        shared.clone(),
        shared,
        gradient(radial([12.0, 0.0, 0.0, 12.0, 80.0, 20.0], (0.0, 0.0)), &two),
        gradient(
            radial([16.0, 9.0, -5.0, 11.0, 20.0, 50.0], (0.0, 0.0)),
            &inner,
        ),
        gradient(
            radial([0.0, 18.0, -18.0, 0.0, 50.0, 50.0], (0.4, -0.3)),
            &two,
        ),
        gradient(
            radial([20.0, -4.0, 6.0, -14.0, 80.0, 50.0], (-0.3, 0.3)),
            &two,
        ),
        gradient(
            radial([13.0, 0.0, 0.0, 10.0, 20.0, 80.0], (0.0, 0.0)),
            &fade,
        ),
        gradient(linear((60.0, 92.0), (42.0, 66.0)), &veil),
        gradient(linear((70.0, 80.0), (90.0, 80.0)), &even),
    ];
    let tile = |index: usize| {
        let center = [index % 3, index / 3].map(|step| 20.0 + 30.0 * step as f64);
        Rect::from_center_size((center[0], center[1]), (28.0, 28.0))
    };
    (0..).map(tile).zip(gradients).collect()
}

/// The tiles on a flat ground, on a one-inch page.
pub(crate) fn shaded_scene(ground: Color) -> Drawing {
    // Round corners keep renderers off their special route for rectangles.
    let shape =
        |rect: Rect| Shape::new(Path::from_kurbo(&rect.to_rounded_rect(3.0).to_path(0.1)).unwrap());
    let mut shapes = vec![shape(GROUND).with_fill(ground)];
    for (index, (rect, gradient)) in tiles().into_iter().enumerate() {
        let mut tile = shape(rect).with_gradient(gradient);
        // A gradient needs no fill beside it, and takes no opacity from one.
        tile.fill = (index != 2).then_some(Color::rgba(0, 255, 0, 40));
        shapes.push(tile);
    }
    Drawing::new(shapes).with_page(PAGE).with_dpi([100.0; 2])
}

/// Compares every pixel well inside a tile with the gradient's own formula. `view` runs from the
/// picture's top left corner to its bottom right one.
pub(crate) fn assert_shows_tiles(picture: &RgbaImage, view: Rect, ground: Color, levels: f64) {
    let (tiles, mut compared) = (tiles(), 0);
    for (x, y, found) in picture.enumerate_pixels() {
        let place = Point::new(
            view.x0 + view.width() * (f64::from(x) + 0.5) / f64::from(picture.width()),
            view.y0 + view.height() * (f64::from(y) + 0.5) / f64::from(picture.height()),
        );
        let inside = |(rect, _): &&(Rect, Gradient)| rect.inflate(-2.0, -2.0).contains(place);
        let Some((_, gradient)) = tiles.iter().find(inside) else {
            continue;
        };
        let paint = gradient.channels_at(place);
        for (channel, under) in [ground.r, ground.g, ground.b]
            .map(f64::from)
            .iter()
            .enumerate()
        {
            let expected = under + (paint[channel] - under) * paint[3] / 255.0;
            let gap = (f64::from(found[channel]) - expected).abs();
            assert!(gap <= levels, "{found:?} at {place:?} is {gap} off");
        }
        compared += 1;
    }
    assert!(compared > picture.pixels().len() / 3);
}
