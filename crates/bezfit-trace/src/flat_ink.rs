//! Gives artwork in one grey its own colour. A scan has no flat ink, and stays black.

use bezfit_curve::{Color, Shape};
use ndarray::{ArrayView2, ArrayView3, s};

use crate::cubics::rectangle;
use crate::{Error, Options, Trace, pixels};

/// The most rows that are read.
const ROWS: usize = 128;
/// The share of the paper, and of the ink, that is within a level of its commonest in artwork.
/// Much of the ink may lie on edges.
const FLAT_PAPER: f64 = 0.6;
const FLAT_INK: f64 = 0.25;
/// How far compression and resizing move ink beyond its own level, and the share that goes further.
const RINGING: usize = 16;
const BEYOND: f64 = 0.1;
/// The levels from black within which a damaged ink is black, and from white within which it is white.
const PURE: u8 = 4;

/// `levels` are the greys of the `image`, which was traced as black ink.
pub(crate) fn paint(
    trace: &mut Trace,
    image: ArrayView3<'_, u8>,
    levels: ArrayView2<'_, u8>,
    options: &Options,
) -> Result<(), Error> {
    let step = levels.nrows().div_ceil(ROWS).max(1);
    let sample = levels.slice(s![..;step, ..]);
    // With the ink dark, whichever it is in the image.
    let upright = |level: u8| if trace.inverted { !level } else { level };
    let mut counts = [0; 256];
    sample.for_each(|&level| counts[usize::from(upright(level))] += 1);
    let Some([ink, paper]) = flat_levels(&counts).map(|both| both.map(upright)) else {
        return Ok(());
    };
    // White on black is a mask, whose white marks the shapes.
    let is_mask = trace.inverted && ink >= u8::MAX - PURE && paper <= PURE;
    if is_mask || ink <= PURE || trace.drawing.shapes.is_empty() {
        return Ok(());
    }
    let color_of = |level: u8| {
        let places = sample.indexed_iter().filter(|pixel| *pixel.1 == level);
        mean(places.map(|((row, x), _)| pixels::at(image, x, row * step)))
    };
    let ink = color_of(ink);
    for shape in &mut trace.drawing.shapes {
        shape.repaint(ink);
    }
    trace.palette = vec![ink];
    // Light ink needs its ground to be seen.
    if trace.inverted && !options.without_background {
        let paper = color_of(paper);
        let ground = Shape::new(vec![rectangle(pixels::page(image))?]).with_fill(paper);
        trace.drawing.shapes.insert(0, ground);
        trace.palette.insert(0, paper);
    }
    Ok(())
}

/// The levels of the ink and of the paper, if both are flat.
fn flat_levels(counts: &[usize; 256]) -> Option<[u8; 2]> {
    let darkest = counts.iter().position(|&count| count > 0)?;
    let lightest = counts.iter().rposition(|&count| count > 0)?;
    let middle = darkest.midpoint(lightest) + 1;
    let commonest = |levels: std::ops::Range<usize>, least_share: f64| {
        let total = counts[levels.clone()].iter().sum::<usize>() as f64;
        let peak = levels.max_by_key(|&level| counts[level])?;
        let near: usize = counts[peak.saturating_sub(1)..(peak + 2).min(256)]
            .iter()
            .sum();
        (near as f64 >= least_share * total).then_some((peak, total))
    };
    let (ink, inked) = commonest(0..middle, FLAT_INK)?;
    let (paper, _) = commonest(middle..256, FLAT_PAPER)?;
    let darker: usize = counts[..ink.saturating_sub(RINGING)].iter().sum();
    (darker as f64 <= BEYOND * inked).then_some([ink as u8, paper as u8])
}

fn mean(colors: impl Iterator<Item = [u8; 4]>) -> Color {
    let (mut sums, mut count) = ([0; 4], 0);
    for color in colors {
        sums = std::array::from_fn(|channel| sums[channel] + usize::from(color[channel]));
        count += 1;
    }
    let [red, green, blue, alpha] = sums.map(|sum| ((sum + count / 2) / count.max(1)) as u8);
    Color::rgba(red, green, blue, alpha)
}
