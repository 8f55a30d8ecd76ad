use bezfit_curve::{Color, Drawing, Gradient, Ramp, Stop, Stroke};
use bezfit_finish::{Error, Recoloring, paints, recolor};

use crate::{BLUE, RED, disc};

/// A red disc, and a blue one with a red stroke.
fn discs() -> Drawing {
    let outlined = disc(5.0, 0.0, 4.0, BLUE).with_stroke(Stroke::new(RED, 1.0));
    Drawing::new(vec![disc(0.0, 0.0, 9.0, RED), outlined])
}

fn recolored(mut drawing: Drawing, changes: &str) -> Result<Drawing, Error> {
    let changes = changes.split(',').map(str::parse::<Recoloring>);
    recolor(&mut drawing, &changes.collect::<Result<Vec<_>, _>>()?)?;
    Ok(drawing)
}

#[test]
fn near_colours_swap_two_paints_and_move_nothing() {
    let swapped = recolored(discs(), "e03040=55acee,#50b0f0=dd2e44").unwrap();
    assert_eq!(paints(&swapped), [BLUE, RED]);
    assert_eq!(swapped.shapes[1].stroke, Some(Stroke::new(BLUE, 1.0)));
    assert!(swapped.paths().eq(discs().paths()));
}

#[test]
fn a_shape_goes_only_with_its_last_paint() {
    let left = recolored(discs(), "dd2e44=none").unwrap();
    assert_eq!(left.shapes, [disc(5.0, 0.0, 4.0, BLUE)]);
}

#[test]
fn a_paint_keeps_its_opacity_and_a_stop_its_place() {
    let ramp = Ramp::Linear {
        start: (0.0, 0.0).into(),
        end: (9.0, 0.0).into(),
    };
    let shaded = |first: Color| {
        let stops = vec![Stop::new(0.2, first), Stop::new(1.0, BLUE)];
        Some(Gradient::new(ramp, stops).unwrap())
    };
    let mut drawing = Drawing::new(vec![disc(0.0, 0.0, 9.0, RED)]);
    drawing.shapes[0].gradient = shaded(Color { a: 100, ..RED });
    let changed = recolored(drawing, "dd2e44=000000").unwrap();
    assert_eq!(
        changed.shapes[0].gradient,
        shaded(Color::rgba(0, 0, 0, 100))
    );
}

#[test]
fn a_mistake_is_named_and_changes_nothing() {
    let mut drawing = discs();
    let changes = ["dd2e44=none", "00ff00=none"].map(|it| it.parse().unwrap());
    assert_eq!(
        recolor(&mut drawing, &changes).unwrap_err().to_string(),
        "#00ff00 is near none of the drawing's colours, which are: #dd2e44, #55acee"
    );
    assert_eq!(drawing, discs());
    let twice = recolored(discs(), "dd2e44=none,dd2e45=000000");
    assert!(matches!(twice, Err(Error::PaintNamedTwice { .. })));
    for text in ["dd2e44", "dd2e44=", "=none", "none=dd2e44"] {
        assert_eq!(recolored(discs(), text), Err(Error::InvalidRecoloring));
    }
}
