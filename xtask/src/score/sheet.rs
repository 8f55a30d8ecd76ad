//! The worst results as one picture. Each row has the input, the trace and the trace's difference
//! from the truth; then the input, truth, trace and difference enlarged round the worst patch.

use anyhow::Result;
use image::{DynamicImage, Rgb, RgbImage, Rgba, RgbaImage, imageops};

use super::measure::gaps;
use super::pixels::Rendering;
use super::trial::Trial;
use crate::artwork::Artwork;

const ROWS: usize = 8;
/// The most rows for one drawing, so that one hard drawing does not hide the other faults.
const ROWS_PER_DRAWING: usize = 2;
/// The side of a panel and the gap round it, in pixels of the sheet.
const PANEL: u32 = 256;
const GAP: u32 = 4;
const PANELS_PER_ROW: u32 = 7;
/// The side of an enlarged view, in pixels of the input.
const CLOSE_UP: f64 = 32.0;
/// The side of the squares that show through transparency, in pixels of the sheet.
const CHECKER: u32 = 8;
const BACKDROP: Rgb<u8> = Rgb([96; 3]);

/// The trials with the worst patches, worst first.
pub(super) fn worst<'a>(trials: &'a [Trial<'a>]) -> Vec<&'a Trial<'a>> {
    let mut ranked = Vec::from_iter(trials);
    let level = |trial: &Trial<'_>| trial.difference.worst.level;
    ranked.sort_by(|a, b| level(b).total_cmp(&level(a)));
    let mut chosen: Vec<&Trial<'_>> = Vec::new();
    for trial in ranked {
        let same = chosen.iter().filter(|it| it.truth.name == trial.truth.name);
        if chosen.len() < ROWS && same.count() < ROWS_PER_DRAWING {
            chosen.push(trial);
        }
    }
    chosen
}

pub(super) fn draw(trials: &[&Trial<'_>]) -> Result<RgbImage> {
    let start = |panels: u32| GAP + panels * (PANEL + GAP);
    let mut sheet =
        RgbImage::from_pixel(start(PANELS_PER_ROW), start(trials.len() as u32), BACKDROP);
    for (row, trial) in (0..).zip(trials) {
        for (column, panel) in (0..).zip(panels(trial)?) {
            imageops::replace(&mut sheet, &panel, start(column).into(), start(row).into());
        }
    }
    Ok(sheet)
}

fn panels(trial: &Trial<'_>) -> Result<[RgbImage; PANELS_PER_ROW as usize]> {
    let size = (trial.input.width(), trial.input.height());
    let truth = Rendering::new(&trial.truth.artwork, size)?;
    let trace = Rendering::new(&Artwork::parse(&trial.trace)?, size)?;
    let on_white = !trial.input.has_alpha();
    let (mut difference, _) = gaps(&truth, &trace, on_white);
    imageops::invert(&mut difference);
    let difference = DynamicImage::from(difference).into_rgba8();
    let mut input = trial.input.to_rgba8();
    for Rgba([r, g, b, alpha]) in input.pixels_mut() {
        for level in [r, g, b] {
            *level = (u16::from(*level) * u16::from(*alpha) / 255) as u8;
        }
    }
    let [width, height] = [size.0, size.1].map(f64::from);
    let whole = |image: &RgbaImage| {
        let scale = f64::from(PANEL) / width.max(height);
        let [columns, rows] = [width, height].map(|side| (scale * side).ceil() as u32);
        let filter = imageops::FilterType::Triangle;
        let fitted = imageops::resize(image, columns, rows, filter);
        panel(on_white, |x, y| fitted.get_pixel_checked(x, y).copied())
    };
    let close = |image: &RgbaImage| {
        let zoom = f64::from(image.width()) / width;
        let sample = |center: f64, at: u32| {
            let place = center + CLOSE_UP * ((f64::from(at) + 0.5) / f64::from(PANEL) - 0.5);
            (place >= 0.0).then_some((zoom * place) as u32)
        };
        let [across, down] = trial.difference.worst.center;
        panel(on_white, |x, y| {
            image
                .get_pixel_checked(sample(across, x)?, sample(down, y)?)
                .copied()
        })
    };
    Ok([
        whole(&input),
        whole(&trace.samples),
        whole(&difference),
        close(&input),
        close(&truth.samples),
        close(&trace.samples),
        close(&difference),
    ])
}

/// Premultiplied pixels on white, or on a chequerboard.
fn panel(on_white: bool, pixel: impl Fn(u32, u32) -> Option<Rgba<u8>>) -> RgbImage {
    RgbImage::from_fn(PANEL, PANEL, |x, y| {
        let is_white = on_white || (x / CHECKER + y / CHECKER).is_multiple_of(2);
        let ground: u16 = if is_white { 255 } else { 224 };
        pixel(x, y).map_or(BACKDROP, |Rgba([r, g, b, alpha])| {
            let through = (ground * u16::from(!alpha) / 255) as u8;
            Rgb([r, g, b].map(|level| level.saturating_add(through)))
        })
    })
}
