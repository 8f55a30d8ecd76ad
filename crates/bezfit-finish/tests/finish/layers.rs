use bezfit_curve::{Drawing, Shape};
use bezfit_finish::layer_by_color;

use crate::{BLUE, RED, disc};

fn layers(shapes: Vec<Shape>) -> Vec<String> {
    let mut drawing = Drawing::new(shapes);
    layer_by_color(&mut drawing);
    let shapes = drawing.shapes.into_iter();
    shapes.map(|shape| shape.layer.unwrap()).collect()
}

#[test]
fn a_shape_joins_its_colour_unless_that_would_hide_it() {
    let with_last_at = |x: f64| {
        let below = [disc(0.0, 0.0, 9.0, RED), disc(0.0, 0.0, 6.0, BLUE)];
        layers([&below[..], &[disc(x, 0.0, 3.0, RED)]].concat())
    };
    assert_eq!(with_last_at(30.0), ["#dd2e44", "#dd2e44", "#55acee"]);
    assert_eq!(with_last_at(0.0), ["#dd2e44", "#55acee", "#dd2e44 (2)"]);
}
