//! One layer for each name or colour, since that is how cutters sort their work.

use std::collections::{HashMap, HashSet};

use bezfit_curve::{Color, Drawing};

/// Letters of a name that are kept, within the 255 bytes of a value.
const NAME_LETTERS: usize = 30;
/// Letters that leave room for a number, within the 31 that R12 allows.
const R12_STEM: usize = 22;
/// The numbered colours that every reader has. Number 7 is black on paper and white on screen.
const NUMBERED: [(u8, Color); 10] = [
    (1, Color::rgb(255, 0, 0)),
    (2, Color::rgb(255, 255, 0)),
    (3, Color::rgb(0, 255, 0)),
    (4, Color::rgb(0, 255, 255)),
    (5, Color::rgb(0, 0, 255)),
    (6, Color::rgb(255, 0, 255)),
    (7, Color::BLACK),
    (8, Color::rgb(128, 128, 128)),
    (9, Color::rgb(192, 192, 192)),
    (30, Color::rgb(255, 127, 0)),
];

pub(super) struct Layer {
    pub(super) name: String,
    pub(super) color: Color,
}

impl Layer {
    /// The number of the nearest colour that every reader has.
    pub(super) fn color_number(&self) -> u8 {
        let gap = |a: u8, b: u8| u32::from(a.abs_diff(b)).pow(2);
        let Color { r, g, b, .. } = self.color;
        let nearest = NUMBERED
            .iter()
            .min_by_key(|(_, known)| gap(r, known.r) + gap(g, known.g) + gap(b, known.b));
        nearest.map_or(7, |(number, _)| *number)
    }
}

/// The layers, of which the first is the `0` that every file has, and each shape's layer.
pub(super) fn assign(drawing: &Drawing, modern: bool) -> (Vec<Layer>, Vec<usize>) {
    let mut layers = vec![Layer {
        name: "0".to_owned(),
        color: Color::BLACK,
    }];
    let mut known = HashMap::from([((None, Color::BLACK), 0)]);
    let mut taken = HashSet::from(["0".to_owned()]);
    let of_shape = drawing.shapes.iter().map(|shape| {
        let fill = shape.fill.filter(|fill| fill.a > 0);
        let color = fill
            .or(shape.stroke.map(|stroke| stroke.color))
            .unwrap_or(Color::BLACK);
        let name = (shape.spot.as_deref())
            .or(shape.name.as_deref())
            .map(str::trim)
            .filter(|name| !name.is_empty());
        *known.entry((name, color)).or_insert_with(|| {
            let mut name = name.map_or_else(
                || format!("RGB_{:02X}{:02X}{:02X}", color.r, color.g, color.b),
                if modern { legal } else { legal_in_r12 },
            );
            let stem = if modern {
                name.clone()
            } else {
                name.chars().take(R12_STEM).collect()
            };
            for number in layers.len().. {
                if taken.insert(name.to_lowercase()) {
                    break;
                }
                name = format!("{stem}_{number}");
            }
            layers.push(Layer { name, color });
            layers.len() - 1
        })
    });
    let of_shape = of_shape.collect();
    (layers, of_shape)
}

/// A name without the signs that AutoCAD forbids, and with its escapes for what is not ASCII.
fn legal(name: &str) -> String {
    let letters = name.chars().take(NAME_LETTERS).map(|letter| match letter {
        _ if letter.is_control() || "<>/\\\":;?*|,=`^%".contains(letter) || letter > '\u{ffff}' => {
            "_".to_owned()
        }
        ' '..='~' => letter.to_string(),
        _ => format!("\\U+{:04X}", u32::from(letter)),
    });
    letters.collect::<String>().trim_end().to_owned()
}

/// A name in capitals, digits, `$`, `-` and `_`, which are all that R12 allows.
fn legal_in_r12(name: &str) -> String {
    let letters = name.chars().take(NAME_LETTERS).map(|letter| match letter {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '$' | '-' => letter.to_ascii_uppercase(),
        _ => '_',
    });
    letters.collect()
}
