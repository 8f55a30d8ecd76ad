//! Which edges are fine detail, and how closely to follow them.

use bezfit_edges::ink::Kind;

use bezfit_edges::outline::Edge;

use super::survey::{Survey, mean_width};

/// The length between reversals, in pixels, under which an edge of a rough image is fine detail.
const ROUGH_GRAIN: f64 = 22.0;
/// The same on a page of print or in thin strokes: up to a letter some 80 pixels tall.
const PAGE_GRAIN: f64 = 60.0;
/// The width of ink, in pixels, under which a stroke's end cannot show whether it is square.
const THIN: f64 = 5.5;
/// The width of ink, and the length between reversals, under which a shape is small print.
const TINY_WIDTH: f64 = 2.0;
const TINY_GRAIN: f64 = 12.0;
/// The fewest such shapes that are print, and not the smallest parts of an icon.
const FEWEST_LETTERS: usize = 7;
/// The number of reversals that makes an image a page, too long to search for its designer's nodes.
const PAGE_REVERSALS: f64 = 4000.0;
/// The share of bumps from which a bilevel image was scanned and not drawn.
const ROUGH: f64 = 0.02;
/// The scatter, in pixels, from which small grey shapes were scanned and not drawn.
const RAGGED: f64 = 0.05;
/// The tolerance for bilevel detail, in pixels: just over the half pixel that it is known to.
const BILEVEL_TOLERANCE: f64 = 0.55;
/// The loosest tolerance for grey detail, in pixels; clean edges get half of it.
const GRAY_TOLERANCE: f64 = 0.42;
/// How much grey detail is smoothed, beside bilevel detail.
const GRAY_SCALE: f64 = 0.85;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Detail {
    /// The length between an edge's reversals, in pixels, under which it is fine detail.
    pub grain: f64,
    /// Whether the image has small print, whatever else it has.
    pub has_print: bool,
    /// How much it is smoothed, in pixels.
    pub scale: f64,
    /// How far a curve may be from it.
    pub tolerance: f64,
}

impl Detail {
    /// For an image in which no edge is fine detail.
    pub(super) fn none(tolerance: f64) -> Self {
        Self {
            grain: 0.0,
            has_print: false,
            scale: 1.0,
            tolerance,
        }
    }

    pub(super) fn includes(&self, edge: &Edge) -> bool {
        (edge.length as f64) < self.grain * edge.reversals as f64
            || (self.has_print && is_tiny(edge))
    }

    /// `tolerance` is the one for the image's other edges.
    pub(super) fn new(
        kind: Kind,
        blur: f64,
        tolerance: f64,
        survey: &Survey,
        edges: &[Edge],
    ) -> Self {
        let grain = match kind {
            _ if survey.reversals > PAGE_REVERSALS && survey.grain < PAGE_GRAIN => PAGE_GRAIN,
            Kind::AntiAliased if survey.grain < ROUGH_GRAIN && survey.scatter > RAGGED => {
                ROUGH_GRAIN
            }
            Kind::AntiAliased => 0.0,
            _ if survey.width < THIN && survey.grain < PAGE_GRAIN => PAGE_GRAIN,
            Kind::Scan if survey.grain < ROUGH_GRAIN => ROUGH_GRAIN,
            _ if survey.roughness > ROUGH => ROUGH_GRAIN,
            _ => 0.0,
        };
        let (scale, tolerance) = match kind {
            Kind::Bilevel => (1.0, BILEVEL_TOLERANCE),
            _ => (
                GRAY_SCALE,
                tolerance.clamp(0.5 * GRAY_TOLERANCE, GRAY_TOLERANCE),
            ),
        };
        Self {
            grain,
            has_print: edges.iter().filter(|edge| is_tiny(edge)).count() >= FEWEST_LETTERS,
            scale: scale * blur.max(1.0),
            tolerance: tolerance * blur.max(1.0),
        }
    }
}

fn is_tiny(edge: &Edge) -> bool {
    edge.contour.closed
        && (edge.length as f64) < TINY_GRAIN * edge.reversals as f64
        && mean_width(edge) < TINY_WIDTH
}
