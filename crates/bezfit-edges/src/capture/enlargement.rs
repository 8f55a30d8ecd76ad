//! Undoes an enlargement: finds the smaller image that a known filter turns into these very pixels.
//!
//! Enlarging is linear but for clipping, and makes more pixels than it has unknowns. The right size
//! and filter therefore leave only rounding unexplained, and wrong ones several levels. Solving for
//! the original takes away the blur, the ringing and any matte at once.

mod descent;
mod filter;
mod size;
mod tile;

use ndarray::{Array3, ArrayView3};
use rayon::prelude::*;

use super::source::Source;
use super::{ROUNDING, measure};
use filter::{Clipping, Resize};
use tile::{Solved, TILE};

/// The mean squared residual on edges up to which a resize explains an image, in squared levels.
/// Rounding after each pass leaves about 0.3.
const EXPLAINED: f32 = 1.5;
/// The most tiles on which the ways of resizing are compared.
const TRIAL_TILES: usize = 3;
/// The weight of an original's roughness beside that residual. At a whole factor, two filters may
/// explain the same pixels, and the wrong one leaves halos or tails along the edges.
const ROUGHNESS_PRICE: f32 = 1.0;
/// The share of that residual under which a rarer way of clipping is taken.
const CLOSER: f32 = 0.9;
/// The blur, in pixels, from which an original is soft too. Any filter explains a blurred image.
const SOFT_ORIGINAL: f64 = 0.5;
/// The factor under which a noisy image was only compressed: JPEG drops its finest waves too.
const COMPRESSED: f64 = 1.4;

/// The image that this one was enlarged from, with the same channels, if there is one.
///
/// The whole of a sharp image must have been enlarged by 1.15 to 8 times with a common filter, and
/// saved without loss. Repeated pixels are meant to show, and are not undone.
pub fn before_enlarging(image: ArrayView3<'_, u8>) -> Option<Array3<u8>> {
    let (channels, image) = (image.dim().2, image.as_standard_layout());
    let source = Source::new(&image.view());
    let found = size::find(&source).filter(|_| channels <= 4)?;
    let resize = likeliest(&source, &found)?;
    let original = solve(&source, resize, channels)?;
    let capture = measure(original.view());
    let is_compressed =
        capture.noise() > ROUNDING && (source.width as f64) < COMPRESSED * resize.size[0] as f64;
    (capture.blur < SOFT_ORIGINAL && !is_compressed).then_some(original)
}

/// The filter, the treatment of alpha and the clipping that best explain a few tiles with edges.
fn likeliest(source: &Source<'_>, found: &size::Found) -> Option<Resize> {
    let sizes = [source.width, source.height];
    let tile_at =
        |place: &[usize; 2]| [0, 1].map(|axis| place[axis] * found.size[axis] / sizes[axis] / TILE);
    let mut tiles: Vec<[usize; 2]> = found.edges.iter().map(tile_at).collect();
    tiles.sort_unstable();
    tiles.dedup();
    let tiles = tiles
        .par_iter()
        .step_by(tiles.len().div_ceil(TRIAL_TILES).max(1));
    let trial = |resize: Resize| {
        let solved: Vec<Solved> = tiles.clone().map(|&at| resize.solve(source, at)).collect();
        let cost = per_edge(&solved, |tile| {
            tile.residual + ROUGHNESS_PRICE * tile.roughness
        });
        (resize, cost, per_edge(&solved, |tile| tile.residual))
    };
    let cheaper = |a: &(Resize, f32, f32), b: &(Resize, f32, f32)| a.1.total_cmp(&b.1);
    let has_alpha = (0..sizes[0] * sizes[1]).any(|index| source.rgba(index)[3] < u8::MAX);
    let resizes = found.filters.iter().flat_map(|&filter| {
        let ways = [false, true].into_iter().take(1 + usize::from(has_alpha));
        ways.map(move |is_premultiplied| Resize {
            size: found.size,
            filter,
            is_premultiplied,
            clipping: Clipping::AfterRows,
        })
    });
    let first = resizes.map(trial).min_by(cheaper)?;
    let others = [Clipping::AfterColumns, Clipping::AtTheEnd]
        .into_iter()
        .filter(|_| first.0.filter.overshoots())
        .map(|clipping| {
            trial(Resize {
                clipping,
                ..first.0
            })
        });
    // Tiles in which nothing was clipped leave the commonest way standing.
    let closer = |best: (Resize, f32, f32), next: (Resize, f32, f32)| match next.2 < CLOSER * best.2
    {
        true => next,
        false => best,
    };
    let (resize, _, residual) = others.fold(first, closer);
    (residual <= EXPLAINED).then_some(resize)
}

/// The sum of a figure over some tiles, for each of their pixels on an edge.
fn per_edge(tiles: &[Solved], figure: impl Fn(&Solved) -> f32) -> f32 {
    let edges: usize = tiles.iter().map(|tile| tile.edges).sum();
    tiles.iter().map(figure).sum::<f32>() / edges.max(1) as f32
}

/// The whole original, if the resize explains the whole image.
fn solve(source: &Source<'_>, resize: Resize, channels: usize) -> Option<Array3<u8>> {
    let [width, height] = resize.size;
    let columns = width.div_ceil(TILE);
    let tiles: Vec<Solved> = (0..columns * height.div_ceil(TILE))
        .into_par_iter()
        .map(|tile| resize.solve(source, [tile % columns, tile / columns]))
        .collect();
    let stored = |(y, x, channel): (usize, usize, usize)| {
        let pixel = tiles[y / TILE * columns + x / TILE].pixels[y % TILE * TILE + x % TILE];
        pixel[if (channels, channel) == (2, 1) {
            3
        } else {
            channel
        }]
    };
    (per_edge(&tiles, |tile| tile.residual) <= EXPLAINED)
        .then(|| Array3::from_shape_fn((height, width, channels), stored))
}
