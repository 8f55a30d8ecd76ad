//! Tells shaded grey artwork and grey photographs from ink.
//!
//! Once the light is evened out, a scan of ink has paper, solid ink, and narrow strokes of any
//! level. A picture has wide areas of the levels in between.

use bezfit_edges::{capture, ink};
use ndarray::{Array2, ArrayView3, s};

/// About the most pixels along the side of the thumbnail that is examined.
const THUMBNAIL: usize = 400;
/// The places along the thumbnail's side at which it is probed.
const PROBES: usize = 64;
/// Half the width of a wide area, as a share of the image's side, and in pixels at least.
const WIDE: f64 = 0.02;
const WIDE_PIXELS: usize = 3;
/// The coverage, from 0 to 255, up to which a pixel is paper, and from which it is solid ink.
const PAPER: u8 = 24;
const SOLID: u8 = 205;
/// The least step in the paper that is no change of light, in levels: outright, and for noise as
/// great as the contrast, which is four deviations of it.
const STEP: f64 = 48.0;
const STEP_NOISE: f64 = 1020.0;
/// The share of the image's side at its border that is left out, where a scan has shadows.
const MARGIN: f64 = 0.06;
/// The least share of a picture that is wide and grey, and the share that is enough among any
/// number of narrow marks.
const SHADED: [f64; 2] = [0.012, 0.04];
/// The least of it beside the narrow marks, and beside the solid ink, which may be uneven.
const BESIDE_STROKES: f64 = 0.5;
const BESIDE_SOLID: f64 = 0.25;

pub(super) fn is_shaded(image: ArrayView3<'_, u8>) -> bool {
    let step = 1 + (image.dim().0 * image.dim().1).isqrt() / THUMBNAIL;
    let levels = capture::gray_levels(image.slice(s![..;step, ..;step, ..]));
    // Only the levels are wanted, and this kind needs the least work.
    let ink = ink::measure(
        levels.view(),
        &ink::Options::default().with_kind(ink::Kind::Bilevel),
    );
    let coverage = &ink.coverage;
    let (height, width) = coverage.dim();
    let side = coverage.len().isqrt();
    let reach = WIDE_PIXELS.max((WIDE * side as f64) as usize);
    let probes = |size: usize| {
        let margin = reach.max((MARGIN * size as f64) as usize);
        (margin..size.saturating_sub(margin)).step_by(1 + side / PROBES)
    };
    // Light has no edges, so a step between two places that were taken as paper is drawn.
    let has_step = |place: [usize; 2]| {
        let steps = nine(place, reach)
            .into_iter()
            .filter(|&near| coverage[near] <= PAPER);
        steps
            .map(|near| levels[near].abs_diff(levels[place]))
            .any(|step| f64::from(step) > STEP + STEP_NOISE * ink.noise)
    };
    let (mut all, mut strokes, mut solid, mut shaded) = (0.0, 0.0, 0.0, 0.0);
    for place in probes(height).flat_map(|y| probes(width).map(move |x| [y, x])) {
        all += 1.0;
        match around(coverage, place, reach) {
            _ if coverage[place] <= PAPER => shaded += f64::from(u8::from(has_step(place))),
            [..=PAPER, _] => strokes += 1.0,
            [_, SOLID..=u8::MAX] => solid += 1.0,
            _ => shaded += 1.0,
        }
    }
    shaded > (BESIDE_STROKES * strokes).clamp(SHADED[0] * all, SHADED[1] * all)
        && shaded > BESIDE_SOLID * solid
}

/// A place and the eight around it, some way off.
fn nine([y, x]: [usize; 2], reach: usize) -> [[usize; 2]; 9] {
    std::array::from_fn(|at| [y + at / 3 * reach - reach, x + at % 3 * reach - reach])
}

/// The least and the median coverage around a place.
fn around(coverage: &Array2<u8>, place: [usize; 2], reach: usize) -> [u8; 2] {
    let mut levels = nine(place, reach).map(|near| coverage[near]);
    levels.sort_unstable();
    [levels[0], levels[4]]
}
