//! Labels drawn as strokes, so that a picture needs no font.

use bezfit_curve::kurbo::{Affine, BezPath, Point, Vec2};

use crate::axes::Label;

/// The height of a numeral, and the distance from one to the next, on their grid.
const HEIGHT: f64 = 10.0;
const ADVANCE: f64 = 8.0;
/// The height of a numeral, as a share of the text's size.
const CAP_HEIGHT: f64 = 0.72;

/// The strokes of a sign, as path data on a grid 6 wide and 10 high.
fn strokes(sign: char) -> &'static str {
    match sign {
        '0' => "M3 0C-1 0-1 10 3 10C7 10 7 0 3 0",
        '1' => "M1 2L3.5 0V10",
        '2' => "M.3 2C1-1 6-.7 5.7 2.7C5.5 5 2 7 .2 10H6",
        '3' => "M.4 1C3-1.3 7 1 5 3.7Q4 4.7 2.4 4.7C7 4.7 7 10 2.8 10Q1 10 .1 8.8",
        '4' => "M4.6 10V0L0 7H6.2",
        '5' => "M5.4 0H1L.6 4.4C7 2 7.5 10 2.8 10Q1 10 .2 9",
        '6' => "M5.2.5C-1-2-1.3 10 3 10C7 10 6.8 4 3.2 4Q1 4 .2 6",
        '7' => "M0 0H6L2 10",
        '8' => "M3 4.6C-.4 4.4-.4 0 3 0C6.4 0 6.4 4.4 3 4.6C-1 4.8-1 10 3 10C7 10 7 4.8 3 4.6",
        '9' => "M.8 9.5C7 12 7.3 0 3 0C-1 0-.8 6 2.8 6Q5 6 5.8 4",
        '-' => "M1.2 5.6H4.8",
        '.' => "M3 9.6V10",
        ':' => "M3 3.4V3.8M3 9.6V10",
        'e' => "M.4 6.4H5.6C5.6 2 .3 2 .3 6.5C.3 10 3.5 10.6 5.4 9.2",
        _ => "",
    }
}

/// The strokes of a label on the canvas.
pub(crate) fn outline(label: &Label, text_size: f64) -> BezPath {
    let width = ADVANCE * label.text.len() as f64 - (ADVANCE - 6.0);
    let corner = if label.is_on_x {
        Vec2::new(-0.5 * width, 0.0)
    } else {
        Vec2::new(-width, -0.5 * HEIGHT)
    };
    let to_canvas = Affine::translate(label.anchor - Point::ZERO)
        * Affine::scale(CAP_HEIGHT * text_size / HEIGHT);
    let signs = label.text.chars().enumerate().flat_map(|(index, sign)| {
        let shift = Affine::translate(corner + Vec2::new(ADVANCE * index as f64, 0.0));
        to_canvas * shift * BezPath::from_svg(strokes(sign)).unwrap_or_default()
    });
    signs.collect()
}
