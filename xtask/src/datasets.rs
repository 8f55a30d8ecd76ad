//! Regenerates and reads the images and points under `datasets/`.

mod images;
mod letters;
mod points;

use anyhow::{Context, Result};
use ndarray::Array2;

use crate::generated::{self, Mode};
pub(crate) use images::outlines;
pub(crate) use letters::{Letter, letters};
pub(crate) use points::SHARK_FIN;

pub(crate) fn run(mode: Mode) -> Result<()> {
    let mut files = images::files()?;
    files.extend(points::files()?);
    generated::sync(crate::root(), "datasets", &files, mode)
}

/// The grey levels of `datasets/images/NAME.png`.
pub(crate) fn image(name: &str) -> Result<Array2<u8>> {
    images::decode(&read(&format!("images/{name}.png"))?)
}

/// The rows of `datasets/points/NAME.csv`.
pub(crate) fn points(name: &str) -> Result<Array2<f64>> {
    let rows = cells(&format!("points/{name}.csv"))?;
    let values = rows.iter().skip(1).flatten().map(|cell| cell.parse());
    let values = values.collect::<Result<Vec<f64>, _>>()?;
    Ok(Array2::from_shape_vec((values.len() / 2, 2), values)?)
}

/// The cells of a CSV file under `datasets/`, with its header. None of them is quoted.
pub(crate) fn cells(path: &str) -> Result<Vec<Vec<String>>> {
    let text = String::from_utf8(read(path)?)?;
    let row = |line: &str| line.split(',').map(String::from).collect();
    Ok(text.lines().map(row).collect())
}

/// The bytes of a file under `datasets/`.
pub(crate) fn read(path: &str) -> Result<Vec<u8>> {
    std::fs::read(crate::root().join("datasets").join(path))
        .with_context(|| format!("could not read datasets/{path}"))
}
