//! Strokes and fills in one drawing.

use bezfit_curve::{Cap, Join, Stroke};

use super::*;

const INK: Color = Color::rgb(0x22, 0x33, 0x66);

/// The trace, which must look as the drawing does.
fn stroked(body: &str) -> Drawing {
    let drawing = trace(&render(body), &Options::default().with_strokes(true)).drawing;
    let difference = difference(body, &svg(&drawing));
    assert!(difference < 0.5, "{difference} in {}", svg(&drawing));
    drawing
}

fn strokes(drawing: &Drawing) -> Vec<Stroke> {
    drawing.shapes.iter().filter_map(|it| it.stroke).collect()
}

#[test]
fn a_line_keeps_its_width_caps_and_joins() {
    for (style, cap, join) in [
        (
            "stroke-linecap='round' stroke-linejoin='round'",
            Cap::Round,
            Join::Round,
        ),
        (
            "stroke-linecap='butt' stroke-linejoin='miter'",
            Cap::Butt,
            Join::Miter,
        ),
    ] {
        for width in [3.0, 6.5] {
            let drawing = stroked(&format!(
                "<path d='M12 76L36 22L62 70L84 26' fill='none' stroke='#236' stroke-width='{width}' {style}/>"
            ));
            let [stroke] = strokes(&drawing)[..] else {
                panic!("{}", svg(&drawing));
            };
            assert_eq!((stroke.color, stroke.cap, stroke.join), (INK, cap, join));
            assert!((stroke.width - width).abs() < 0.1, "{stroke:?}");
            assert_eq!((fills(&drawing), drawing.segment_count()), (vec![], 3));
        }
    }
}

#[test]
fn an_outlined_shape_is_one_path_with_a_fill_and_a_stroke() {
    let drawing = stroked(
        "<circle cx='47.6' cy='48.3' r='33' fill='#ffcc4d' stroke='#236' stroke-width='4'/>",
    );
    assert_eq!((drawing.shapes.len(), drawing.segment_count()), (1, 4));
    assert_eq!(
        (fills(&drawing), strokes(&drawing)[0].color),
        (vec![GOLD], INK)
    );
    let bounds = drawing.shapes[0].paths[0].bounding_box().unwrap();
    assert!((bounds.width() - 66.0).abs() < 0.2, "{bounds:?}");
}

#[test]
fn the_head_of_an_arrow_stays_a_fill() {
    let drawing = stroked(
        "<path d='M8 70C20 20 40 48.3 70 48.3' fill='none' stroke='#236' stroke-width='3'/>
        <path d='M68 38L90 48.3L68 58.6Z' fill='#236'/>",
    );
    assert_eq!((fills(&drawing), strokes(&drawing).len()), (vec![INK], 1));
}

#[test]
fn solid_and_tapering_shapes_get_no_stroke() {
    let brush = "<path d='M8 84Q30 10 88 14Q40 26 8 84Z' fill='#236'/><circle cx='66' cy='66' r='14' fill='#236'/>";
    assert_eq!(strokes(&stroked(brush)), []);
}

#[test]
fn the_rings_of_a_wheel_stay_closed_where_its_spokes_meet_them() {
    let spokes = (0..5).map(|it| {
        format!(
            "<path transform='rotate({} 48 48)' d='M62 48H88'/>",
            72 * it + 10
        )
    });
    let wheel = format!(
        "{WHITE_PAGE}<g fill='none' stroke='black' stroke-width='3'>
        <circle cx='48' cy='48' r='40'/><circle cx='48' cy='48' r='14'/>{}</g>",
        String::from_iter(spokes)
    );
    let drawing = trace(&render(&wheel), &Options::default().with_centerline(true)).drawing;
    let rings = drawing.paths().filter(|path| path.is_closed());
    let mut widths = Vec::from_iter(rings.map(|it| it.bounding_box().unwrap().width().round()));
    widths.sort_by(f64::total_cmp);
    assert_eq!((widths, drawing.paths().count()), (vec![28.0, 80.0], 7));
}
