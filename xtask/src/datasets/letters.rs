//! Reads the handwritten letters, whose format datasets/README.md gives.

use std::io;

use anyhow::{Context, Result};
use flate2::read::GzDecoder;
use ndarray::{Array2, Axis};

/// One letter as one person wrote it.
pub(crate) struct Letter {
    pub(crate) name: char,
    /// From 1.
    pub(crate) writer: usize,
    /// Rows of x and y in pixels, with y up.
    pub(crate) strokes: Vec<Array2<f64>>,
}

pub(crate) fn letters() -> Result<Vec<Letter>> {
    let packed = super::read("handwriting/latin.txt.gz")?;
    let mut letters: Vec<Letter> = Vec::new();
    for line in io::read_to_string(GzDecoder::new(packed.as_slice()))?.lines() {
        let mut words = line.split(' ');
        let name = words.next().context("no letter")?.parse()?;
        let writer = words.next().context("no writer")?.parse()?;
        let steps = words.map(str::parse).collect::<Result<Vec<f64>, _>>()?;
        let mut stroke = Array2::from_shape_vec((steps.len() / 2, 2), steps)?;
        stroke.accumulate_axis_inplace(Axis(0), |before, step| *step += before);
        match letters.last_mut() {
            Some(last) if last.name == name && last.writer == writer => last.strokes.push(stroke),
            _ => letters.push(Letter {
                name,
                writer,
                strokes: vec![stroke],
            }),
        }
    }
    Ok(letters)
}

#[cfg(test)]
mod tests {
    #[test]
    fn twenty_people_wrote_each_letter() {
        let letters = super::letters().unwrap();
        let found = letters.iter().map(|it| (it.name, it.writer));
        assert!(found.eq(('a'..='z').flat_map(|name| (1..=20).map(move |writer| (name, writer)))));
        // The third row of Omniglot's first file.
        let point = letters[0].strokes[0].row(2);
        assert!(point[0] == 68.75 && (point[1] + 31.859_438).abs() < 1e-9);
    }
}
