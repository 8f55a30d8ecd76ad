//! bezfit, potrace and vtracer as whole processes, from a bitmap file to an SVG file.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::bitmaps::{Bitmap, Set, Task, Truth, ZOOM};
use super::contest::{Contest, Metric};
use super::process::{self, Usage};
use crate::artwork::Artwork;
use crate::format::{fixed, largest, median};
use crate::outline::{self, Distance};
use crate::timing::milliseconds;

/// Builds the release binary, and returns its path.
pub(super) fn build_bezfit() -> Result<PathBuf> {
    let cargo = std::env::var_os("CARGO").unwrap_or("cargo".into());
    let status = Command::new(cargo)
        .args(["build", "--release", "--package", "bezfit-cli"])
        .current_dir(crate::root())
        .status()
        .context("could not start cargo")?;
    ensure!(status.success(), "could not build bezfit");
    // This is a release build too, so the two lie side by side.
    let name = format!("bezfit{}", std::env::consts::EXE_SUFFIX);
    Ok(std::env::current_exe()?.with_file_name(name))
}

/// Each program's name in the table, and its command line without the files.
fn programs(task: Task) -> &'static [(&'static str, &'static str)] {
    match task {
        Task::Outline => &[
            ("bezfit", "bezfit trace"),
            ("potrace", "potrace --svg"),
            ("vtracer", "vtracer --preset bw"),
            ("vtracer `--simplify 1`", "vtracer --preset bw --simplify 1"),
        ],
        Task::Color => &[
            ("bezfit", "bezfit trace"),
            ("vtracer", "vtracer"),
            ("vtracer `--simplify 1`", "vtracer --simplify 1"),
        ],
        Task::Arcs => &[("bezfit `--arcs`", "bezfit trace --arcs")],
        Task::Centerline => &[("bezfit `--centerline`", "bezfit trace --centerline")],
    }
}

pub(super) fn contest(bezfit: &Path, set: &Set) -> Result<Contest> {
    let pixels = |value| format!("{} px", fixed(value, 3));
    let cpu = Metric::new("Processor time", milliseconds);
    let mut metrics = vec![Metric::TIME, cpu, Metric::MEMORY, Metric::SEGMENTS];
    metrics.extend(match set.task {
        Task::Color => vec![Metric::new("Colour error", |value| fixed(value, 2))],
        _ => vec![
            Metric::new("Mean error", pixels),
            Metric::new("Largest error", pixels),
        ],
    });
    let entries = programs(set.task).iter();
    let entries = entries.map(|&(name, command)| (name.into(), entry(bezfit, command, set)));
    Contest::new(set.title, &set.note, metrics, entries)
}

fn entry(bezfit: &Path, command: &str, set: &Set) -> Result<Vec<f64>> {
    let (mut usages, mut segments, mut errors) = (Vec::new(), 0, Vec::new());
    for bitmap in &set.bitmaps {
        let (usage, svg) = trace(bezfit, command, &bitmap.file)?;
        let traced = Artwork::parse(&svg)?.with_width(bitmap.width as f32);
        let shapes = traced.shapes();
        segments += shapes
            .iter()
            .flat_map(|shape| outline::segments(&shape.path))
            .count();
        errors.push(error(traced, bitmap)?);
        usages.push(usage);
    }
    let count = set.bitmaps.len() as f64;
    Ok(vec![
        usages.iter().map(|usage| usage.seconds).sum::<f64>() / count,
        usages.iter().map(|usage| usage.cpu_seconds).sum::<f64>() / count,
        largest(usages.iter().map(|usage| usage.megabytes)),
        segments as f64,
        errors.iter().map(|error| error.mean).sum::<f64>() / count,
        median(errors.iter().map(|error| error.max)),
    ])
}

/// Runs a command line on a file, and returns its cost and its SVG.
pub(super) fn trace(bezfit: &Path, command: &str, input: &Path) -> Result<(Usage, Vec<u8>)> {
    let output = input.with_extension("svg");
    // Another program's result must not pass for this one's.
    fs::write(&output, "")?;
    let word = |word| {
        if word == "bezfit" {
            bezfit.into()
        } else {
            OsString::from(word)
        }
    };
    let mut words: Vec<OsString> = command.split(' ').map(word).collect();
    words.extend([input.into(), "-o".into(), output.clone().into()]);
    Ok((process::quickest(&words)?, fs::read(output)?))
}

fn error(traced: Artwork, bitmap: &Bitmap) -> Result<Distance> {
    match &bitmap.truth {
        Truth::Curves(truth, length) => {
            let shapes = traced.shapes();
            let chords = shapes
                .iter()
                .flat_map(|shape| outline::chords(&shape.path, *length));
            Ok(outline::between(&chords.collect::<Vec<_>>(), truth))
        }
        Truth::Pixels(truth) => {
            let pixels = traced.magnified(ZOOM as f32).color(truth.dimensions())?;
            let gaps = || {
                pixels
                    .iter()
                    .zip(truth.iter())
                    .map(|(a, b)| f64::from(a.abs_diff(*b)))
            };
            Ok(Distance {
                mean: gaps().sum::<f64>() / truth.len() as f64,
                max: largest(gaps()),
            })
        }
    }
}
