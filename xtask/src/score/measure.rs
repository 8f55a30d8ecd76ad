//! What a drawing costs, and how far its rendering is from another's.

use std::collections::HashMap;

use bezfit_curve::kurbo::PathEl;
use image::{GrayImage, Luma, Rgba};
use ndarray::Array2;
use resvg::usvg::Paint;

use super::pixels::{Rendering, ZOOM};
use crate::artwork::Artwork;
use crate::outline;

/// The side of the window in which a local fault is measured, in pixels of the input.
const PATCH: u32 = 4;
/// The mean difference in such a window, in levels, that a person sees at once.
const FLAW: f64 = 40.0;
/// The longer side at which segments are counted, in pixels, since slivers are left out by length.
const COUNTING_SIDE: f32 = 256.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Counts {
    pub(super) segments: usize,
    /// Subpaths.
    pub(super) paths: usize,
    /// Distinct colours and gradients.
    pub(super) paints: usize,
    /// The stops of the distinct gradients.
    pub(super) stops: usize,
}

impl Counts {
    pub(super) fn of(artwork: &Artwork) -> Self {
        let shapes = artwork.clone().with_longer_side(COUNTING_SIDE).shapes();
        let paths = || shapes.iter().map(|shape| &shape.path);
        let elements = paths().flat_map(|path| path.elements());
        let paints: HashMap<_, _> = artwork.paints().map(describe).collect();
        Self {
            segments: paths().flat_map(outline::segments).count(),
            paths: elements
                .filter(|element| matches!(element, PathEl::MoveTo(_)))
                .count(),
            paints: paints.len(),
            stops: paints.values().sum(),
        }
    }
}

/// A text that equal paints share, whatever their ids, and the paint's number of stops.
fn describe((paint, opacity): (&Paint, f32)) -> (String, usize) {
    let (place, gradient) = match paint {
        Paint::Color(color) => return (format!("{color:?} {opacity}"), 0),
        Paint::Pattern(pattern) => return (pattern.id().to_owned(), 0),
        Paint::LinearGradient(it) => (vec![it.x1(), it.y1(), it.x2(), it.y2()], &***it),
        Paint::RadialGradient(it) => (
            vec![it.cx(), it.cy(), it.r().get(), it.fx(), it.fy()],
            &***it,
        ),
    };
    let (transform, stops) = (gradient.transform(), gradient.stops());
    let text = format!("{place:?} {transform:?} {stops:?} {opacity}");
    (text, stops.len())
}

/// The window in which two renderings differ most.
#[derive(Debug, Clone, Copy)]
pub(super) struct Patch {
    /// The mean over the window of each sample's largest difference in any channel.
    pub(super) level: f64,
    /// In pixels of the input.
    pub(super) center: [f64; 2],
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Difference {
    /// Over all samples and channels, in levels.
    pub(super) mean: f64,
    pub(super) worst: Patch,
}

impl Difference {
    /// With `on_white`, both lie on white paper, which a trace may therefore leave out.
    pub(super) fn between(a: &Rendering, b: &Rendering, on_white: bool) -> Self {
        let (largest, mean) = gaps(a, b, on_white);
        let worst = worst_patch(&largest);
        Self { mean, worst }
    }

    pub(super) fn is_flawed(&self) -> bool {
        self.worst.level > FLAW
    }
}

/// Each sample's largest difference in any channel, and the mean over all channels.
pub(super) fn gaps(a: &Rendering, b: &Rendering, on_white: bool) -> (GrayImage, f64) {
    let shown = |&Rgba([r, g, b, alpha]): &Rgba<u8>| match on_white {
        true => [r, g, b, alpha].map(|level| level.saturating_add(!alpha)),
        false => [r, g, b, alpha],
    };
    let mut largest = GrayImage::new(a.samples.width(), a.samples.height());
    let mut total = 0;
    let pairs = a.samples.pixels().zip(b.samples.pixels());
    for (Luma([gap]), (a, b)) in largest.pixels_mut().zip(pairs) {
        if a != b {
            for (a, b) in shown(a).into_iter().zip(shown(b)) {
                *gap = a.abs_diff(b).max(*gap);
                total += u64::from(a.abs_diff(b));
            }
        }
    }
    let values = largest.len() * if on_white { 3 } else { 4 };
    (largest, total as f64 / values as f64)
}

fn worst_patch(gaps: &GrayImage) -> Patch {
    let [width, height] = [gaps.width(), gaps.height()].map(|side| side as usize);
    // A summed-area table. Its sums may wrap, since the sum in one window is small.
    let mut sums = Array2::<u32>::zeros((height + 1, width + 1));
    for (y, row) in gaps.chunks(width).enumerate() {
        let mut in_row = 0;
        for (x, &gap) in row.iter().enumerate() {
            in_row += u32::from(gap);
            sums[(y + 1, x + 1)] = sums[(y, x + 1)].wrapping_add(in_row);
        }
    }
    let side = ((PATCH * ZOOM) as usize).min(width).min(height);
    let (mut most, mut corner) = (0, [0, 0]);
    for y in 0..=height - side {
        for x in 0..=width - side {
            let strip = |y: usize| sums[(y, x + side)].wrapping_sub(sums[(y, x)]);
            let sum = strip(y + side).wrapping_sub(strip(y));
            if sum > most {
                (most, corner) = (sum, [x, y]);
            }
        }
    }
    Patch {
        level: f64::from(most) / (side * side) as f64,
        center: corner.map(|start| (start + side / 2) as f64 / f64::from(ZOOM)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn artwork(content: &str) -> Artwork {
        let svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 10">{content}</svg>"#
        );
        Artwork::parse(svg.as_bytes()).unwrap()
    }

    fn difference(a: &str, b: &str, on_white: bool) -> Difference {
        let [a, b] = [a, b].map(|content| Rendering::new(&artwork(content), (20, 10)).unwrap());
        Difference::between(&a, &b, on_white)
    }

    #[test]
    fn a_lost_square_is_found_at_its_place_and_strength() {
        let lost = difference(r##"<path fill="#ffff9b" d="M11 3h4v4h-4z"/>"##, "", true);
        assert_eq!((lost.worst.level, lost.worst.center), (100.0, [13.0, 5.0]));
        assert!((lost.mean - 100.0 / 3.0 * 16.0 / 200.0).abs() < 1e-12);
        assert!(lost.is_flawed());
    }

    #[test]
    fn white_paper_counts_only_against_a_transparent_input() {
        let paper = r#"<path fill="white" d="M0 0h20v10H0z"/>"#;
        assert_eq!(difference(paper, "", true).mean, 0.0);
        assert_eq!(difference(paper, "", false).mean, 255.0);
    }

    #[test]
    fn a_shared_gradient_counts_once() {
        let counts = Counts::of(&artwork(
            r#"<linearGradient id="a" gradientUnits="userSpaceOnUse"><stop/>
            <stop offset=".5" stop-color="red"/><stop offset="1"/></linearGradient>
            <path fill="url(#a)" d="M0 0h4v4zM5 0h4v4z"/><circle fill="url(#a)" cx="5" r="2"/>
            <path d="M0 5h4v4z"/>"#,
        ));
        let Counts {
            segments,
            paths,
            paints,
            stops,
        } = counts;
        assert_eq!([segments, paths, paints, stops], [13, 4, 2, 3]);
    }
}
