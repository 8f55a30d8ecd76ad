//! Tells a scan or a photograph of writing from artwork, from a thumbnail.
//!
//! A sheet has grain or uneven light, is of one pale hue wherever it is bare, and bears only narrow marks. A logo
//! has neither, a map has several grounds, and a poster or a painting has wide areas of colour.

use bezfit_edges::capture::{Kind, luma};
use ndarray::{Array2, ArrayView3, Axis, s};

use super::page::{self, Page};
use super::shade::Shade;
use crate::subject::Subject;

/// The least side of a sheet, in pixels.
const SMALLEST: usize = 48;
/// The least grain of paper, in levels. Rounding a gradient leaves less.
const GRAIN: f64 = 0.5;
/// The least that uneven light varies by over the ninths of a sheet, in levels, and the pixels
/// along the side of each in which it is read.
const UNEVEN: u8 = 8;
const PROBES: usize = 12;
/// The levels of paper. Pure white is the ground of artwork.
const PAPER: std::ops::Range<f32> = 100.0..251.0;
/// The share of the paper's light that a mark takes or adds.
const MARKED: f32 = 0.16;
/// The share under which a pixel is bare, and free of the hue that spreads from a stroke.
const BARE: f32 = 0.04;
/// The least and the most of a sheet that is marked.
const INKED: std::ops::Range<f64> = 2e-4..0.3;
/// The widest stroke, as a share of the sheet's side, and in pixels of the thumbnail at least.
const WIDEST: f64 = 0.04;
const WIDEST_PIXELS: usize = 8;
/// The share of the marks that may be in squares as wide as that: blots and bullets.
const BLOTS: f64 = 0.12;
/// The cells along the sheet's side in which its hue is read.
const CELLS: usize = 12;
/// How far the hue of bare paper may be from the sheet's, in radians, and the share that is further.
const CAST: f32 = 0.045;
const STRAYS: f64 = 0.08;
/// The step in hue from one cell to the next that no light makes, in radians, and the share of
/// the steps that may be such. The edge of a pale wash has more.
const ABRUPT: f32 = 0.016;
const ABRUPT_SHARE: f64 = 0.03;

pub(crate) fn is_writing(subject: &Subject<'_>) -> bool {
    let image = subject.pixels;
    let (height, width, channels) = image.dim();
    let small = page::thumbnail(image);
    let is_opaque = || {
        channels % 2 == 1
            || small
                .index_axis(Axis(2), channels - 1)
                .iter()
                .all(|&alpha| alpha == u8::MAX)
    };
    if height.min(width) < SMALLEST || !is_opaque() || !is_captured(subject) {
        return false;
    }
    let page = Page::new(small);
    let (rows, columns, _) = small.dim();
    let beyond = |share: f32| {
        let least = share * Shade(page.paper).length();
        Array2::from_shape_fn((rows, columns), |(y, x)| {
            page.shade(y * columns + x).length() > least
        })
    };
    let marks = beyond(MARKED);
    let marked = marks.iter().filter(|&&is_marked| is_marked).count() as f64;
    !page.is_negative
        && PAPER.contains(&luma(page.paper))
        && INKED.contains(&(marked / marks.len() as f64))
        && blots(&marks) <= BLOTS * marked
        && is_one_paper(&hues(small, &beyond(BARE)), unit(Shade(page.paper)))
}

/// Whether an image has grain, or soft edges in uneven light: a camera may smooth its grain away.
fn is_captured(subject: &Subject<'_>) -> bool {
    let image = subject.pixels;
    let (height, width, _) = image.dim();
    let brightest = |y: usize, x: usize| {
        let corner = image.slice(s![
            y * height / 3..(y + 1) * height / 3,
            x * width / 3..(x + 1) * width / 3,
            0
        ]);
        let step = 1 + corner.len().isqrt() / PROBES;
        corner
            .slice(s![..;step, ..;step])
            .iter()
            .copied()
            .max()
            .unwrap_or(0)
    };
    let lights = (0..9).map(|part| brightest(part / 3, part % 3));
    let (dimmest, lightest) = lights.fold((u8::MAX, 0), |(low, high), light| {
        (low.min(light), high.max(light))
    });
    let capture = subject.capture();
    capture.grain >= GRAIN || (capture.kind == Kind::Scan && lightest - dimmest >= UNEVEN)
}

/// The area of the marks that is in squares too wide for a stroke.
fn blots(marks: &Array2<bool>) -> f64 {
    let side = WIDEST_PIXELS.max((WIDEST * (marks.len() as f64).sqrt()) as usize);
    // The side of the largest marked square that ends at each pixel.
    let mut sides = Array2::zeros((marks.nrows() + 1, marks.ncols() + 1));
    let mut in_blot = Array2::from_elem(marks.dim(), false);
    for ((y, x), _) in marks.indexed_iter().filter(|pixel| *pixel.1) {
        let own = 1 + usize::min(sides[[y, x]], sides[[y, x + 1]]).min(sides[[y + 1, x]]);
        sides[[y + 1, x + 1]] = own;
        if own >= side {
            in_blot
                .slice_mut(s![y + 1 - side..=y, x + 1 - side..=x])
                .fill(true);
        }
    }
    in_blot.iter().filter(|&&is_in| is_in).count() as f64
}

/// The hue of the bare pixels in each cell.
fn hues(image: ArrayView3<'_, u8>, marks: &Array2<bool>) -> [[Shade; CELLS]; CELLS] {
    let (rows, columns, channels) = image.dim();
    let mut sums = [[Shade::default(); CELLS]; CELLS];
    for ((y, x), _) in marks.indexed_iter().filter(|pixel| !*pixel.1) {
        let color = [0, 1, 2]
            .map(|channel| f32::from(image[[y, x, if channels < 3 { 0 } else { channel }]]));
        let sum = &mut sums[y * CELLS / rows][x * CELLS / columns];
        *sum = *sum + Shade(color);
    }
    sums.map(|row| row.map(unit))
}

fn unit(color: Shade) -> Shade {
    color * (1.0 / color.length().max(1.0))
}

fn is_one_paper(hues: &[[Shade; CELLS]; CELLS], paper: Shade) -> bool {
    let angle = |first: Shade, second: Shade| Shade::between(first.0, second.0).length();
    let strays = hues
        .as_flattened()
        .iter()
        .filter(|&&hue| angle(hue, paper) > CAST);
    let places = (0..CELLS).flat_map(|line| (1..CELLS).map(move |at| (line, at)));
    let steps = places.flat_map(|(line, at)| {
        [
            angle(hues[line][at - 1], hues[line][at]),
            angle(hues[at - 1][line], hues[at][line]),
        ]
    });
    let abrupt = steps.filter(|&step| step > ABRUPT);
    strays.count() as f64 <= STRAYS * (CELLS * CELLS) as f64
        && abrupt.count() as f64 <= ABRUPT_SHARE * (2 * CELLS * (CELLS - 1)) as f64
}
