//! The command in each of its modes, on an input and on one ten times as large.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::contest::megabytes;
use super::scaling::growth;
use super::{bitmaps, tracers};
use crate::artwork::{self, Artwork};
use crate::format;
use crate::timing::milliseconds;

/// Writes an input of some multiple of the small size into a folder.
type Input = fn(&Path, u32) -> Result<PathBuf>;

/// The small input's name, the command, and the input.
const MODES: [(&str, &str, Input); 12] = [
    ("A noisy plot, 10,000 points", "fit", plot),
    ("The same", "fit --function", plot),
    ("A coil, 2,000 points", "fit -t 0.01", |folder, times| {
        coil(folder, times, 2)
    }),
    ("The same", "fit -t 0.01 --arcs", |folder, times| {
        coil(folder, times, 2)
    }),
    ("The same", "fit -t 0.01 --g2", |folder, times| {
        coil(folder, times, 2)
    }),
    ("The same in space", "fit -t 0.01", |folder, times| {
        coil(folder, times, 3)
    }),
    ("An SVG of 10,000 paths", "fit", paths),
    ("Lettering, 0.13 megapixels", "trace", |folder, times| {
        sheet(folder, times, "kanji")
    }),
    ("The same", "trace --arcs", |folder, times| {
        sheet(folder, times, "kanji")
    }),
    (
        "Line drawings, 0.13 megapixels",
        "trace --centerline",
        |folder, times| sheet(folder, times, "bicycle"),
    ),
    ("Flat colour, 0.13 megapixels", "trace", |folder, times| {
        sheet(folder, times, "lighthouse")
    }),
    ("A painting, 0.13 megapixels", "trace", painting),
];

pub(super) fn table(bezfit: &Path, folder: &Path) -> Result<String> {
    let mut rows = Vec::new();
    for (name, command, input) in MODES {
        let run = |times: u32| {
            tracers::trace(bezfit, &format!("bezfit {command}"), &input(folder, times)?)
        };
        let (small, large) = (run(1)?.0, run(10)?.0);
        rows.push(vec![
            name.to_owned(),
            format!("`{command}`"),
            growth(small.seconds, large.seconds, milliseconds),
            growth(small.megabytes, large.megabytes, megabytes),
        ]);
    }
    let table = format::table("Input | Command | Time | Peak memory", rows);
    Ok(format!(
        "The whole command on two threads, from an input to one ten times as large:\n\n{table}"
    ))
}

fn text(folder: &Path, name: &str, lines: impl Iterator<Item = String>) -> Result<PathBuf> {
    let file = folder.join(name);
    fs::write(&file, lines.collect::<String>())?;
    Ok(file)
}

fn plot(folder: &Path, times: u32) -> Result<PathBuf> {
    let (mut rng, count) = (Pcg64Mcg::seed_from_u64(1), 10_000 * times);
    let row = |index: u32| {
        let x = 20.0 * f64::from(index) / f64::from(count);
        format!(
            "{x},{:.5}\n",
            x.sin() * (-0.1 * x).exp() + rng.random_range(-0.03..0.03)
        )
    };
    text(folder, "plot.csv", (0..count).map(row))
}

/// Loops of a hundred points each, along a line.
fn coil(folder: &Path, times: u32, columns: usize) -> Result<PathBuf> {
    let row = |index: u32| {
        let angle = f64::from(index) / 16.0;
        let place = [0.4 * angle + angle.cos(), angle.sin(), (0.7 * angle).sin()];
        place.map(|value| format!("{value:.6}"))[..columns].join(",") + "\n"
    };
    text(folder, "coil.csv", (0..2000 * times).map(row))
}

/// Small shapes on a grid, by turns of four cubics and of twelve lines.
fn paths(folder: &Path, times: u32) -> Result<PathBuf> {
    let path = |index: u32| {
        let shape = [
            "c3-4 8-4 12 0s4 8 0 11s-8 3-12 0s-3-8 0-11z",
            "h4h4h4v4v4v4h-4h-4h-4v-4v-4z",
        ][index as usize % 2];
        format!(
            "<path fill='#c33' d='M{} {}{shape}'/>\n",
            10 + index % 100 * 25,
            10 + index / 100 * 25
        )
    };
    let start = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='2500' height='{}'>\n",
        2500 * times
    );
    let lines = [start].into_iter().chain((0..10_000 * times).map(path));
    // The result takes the input's name with the extension of SVG.
    text(folder, "paths.xml", lines.chain(["</svg>".to_owned()]))
}

/// Rows of two copies of a drawing, each a little apart from the pixel grid.
fn sheet(folder: &Path, rows: u32, name: &str) -> Result<PathBuf> {
    let (artwork, mut rng) = (
        Artwork::source(name)?.with_longer_side(240.0),
        Pcg64Mcg::seed_from_u64(1),
    );
    let mut canvas = artwork::canvas((512, 256 * rows))?;
    canvas.fill(resvg::tiny_skia::Color::WHITE);
    for cell in 0..2 * rows {
        let [x, y] =
            [cell % 2, cell / 2].map(|index| (256 * index) as f32 + rng.random_range(6.0..9.0));
        artwork.draw(&mut canvas, x, y);
    }
    let file = folder.join("sheet.png");
    image::save_buffer(
        &file,
        canvas.data(),
        canvas.width(),
        canvas.height(),
        image::ColorType::Rgba8,
    )?;
    Ok(file)
}

fn painting(folder: &Path, times: u32) -> Result<PathBuf> {
    let side = (131_072.0 * f64::from(times)).sqrt() as u32;
    Ok(bitmaps::painted(folder, side)?.bitmaps.remove(0).file)
}
