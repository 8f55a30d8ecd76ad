//! The check stage: draw the curves as the image was captured, compare, and repair.
//!
//! Reading an edge from its pixels assumes that it is straight and alone, and fitting it assumes
//! that corners are sharp. Drawing the result assumes nothing. A rough first fit shows where the
//! points are wrong. Wherever the final one then misses the pixels by more than is usual in the
//! image, a stack of colours is refined there, and other drawings are repaired by fitting them
//! again. A change stays only if it lowers the cost.

mod bell;
mod canvas;
mod correct;
mod feet;
mod lens;
mod raster;
mod refine;
mod repair;
mod residual;
mod scene;
mod stored;

use bezfit_curve::{Progress, Shape};
use bezfit_edges::outline::Edge;
use kurbo::{Point, Rect};

pub(crate) use feet::{Foot, Source, feet};
pub(crate) use lens::Lens;
pub(crate) use refine::refine;
pub(crate) use residual::Residual;
pub(crate) use scene::{Scene, premultiplied};
pub(crate) use stored::{Stored, measure_against};

use crate::evidence::Evidence;
use crate::{Error, primitives};
use repair::Attempt;

/// The most points of an image whose curves are repaired. Each repair draws all of it again.
const MOST_REPAIRED_POINTS: usize = 120_000;
/// The most points of undrawn edges that may outnumber the drawn ones in an image that is corrected.
const MOST_UNDRAWN: usize = 4000;

/// The squared deviations by which the match may worsen for each length that becomes another's.
const TIE_WORTH: f64 = 8.0;

/// An image of `N` channels, which are the last of red, green and blue times alpha, and alpha.
pub(crate) trait Picture<const N: usize>: Sync {
    /// Width and height.
    fn size(&self) -> [usize; 2];
    fn page(&self) -> Rect {
        let [width, height] = self.size();
        Rect::new(0.0, 0.0, width as f64, height as f64)
    }
    fn lens(&self) -> Lens;
    /// How many times larger its drawing will be shown, so that smaller faults are seen.
    fn zoom(&self) -> f64 {
        1.0
    }
    /// Whether much of it is texture, which is only approximated.
    fn is_textured(&self) -> bool {
        false
    }
    /// The colour that the artwork lies on.
    fn paper(&self) -> [f32; N];
    /// Pixels side by side, from 0 to 1, starting at a column and row.
    fn read_row(&self, left: usize, y: usize, row: &mut [[f32; N]]);
}

/// Measured edges, and the way to make a drawing of them.
pub(crate) trait Outlines<const N: usize>: Sync {
    fn picture(&self) -> &impl Picture<N>;
    fn edge_count(&self) -> usize;
    fn edge(&self, index: usize) -> &Edge;
    fn edge_mut(&mut self, index: usize) -> &mut Edge;
    /// Whether an edge is a line that somebody drew, and so has a true course to be found.
    fn is_drawn(&self, _edge: usize) -> bool {
        true
    }
    /// Whether the drawing will be refined, which mends all that a repair would.
    fn is_refined(&self) -> bool {
        false
    }
    /// The colour on the right of an edge less the one on its left, at a place.
    fn contrast(&self, edge: usize, place: Point) -> [f32; N];
    /// A pixel as the blend of the drawing's colours that is nearest to it, free of halos.
    fn blend(&self, x: usize, y: usize) -> [f32; N];
    /// `rounding` is the share of the usual licence to rebuild corners that each edge has.
    fn draw(
        &self,
        evidence: &Evidence,
        rounding: &[f64],
        progress: &Progress,
    ) -> Result<Draft, Error>;
}

/// A drawing of some edges.
#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub shapes: Vec<Shape>,
    /// Whether the shapes tile the page, so that their coverages add up.
    pub is_tiled: bool,
    /// Where the points of the edges lie on the curves. Those that no curve was fitted to are missing.
    pub feet: Vec<Foot>,
}

/// The cheapest drawing found for some edges, and how well it matches.
pub(crate) fn settle<const N: usize>(
    outlines: &mut impl Outlines<N>,
    evidence: &Evidence,
    progress: &Progress,
) -> Result<(Vec<Shape>, Residual), Error> {
    let rounding = vec![1.0; outlines.edge_count()];
    let mut evidence = *evidence;
    let mut points = [0, 0];
    (0..rounding.len()).for_each(|edge| {
        points[usize::from(outlines.is_drawn(edge))] += outlines.edge(edge).spread.len()
    });
    // Drawing all of a texture again is not worth what it gains for a few edges.
    let is_mostly_drawn = points[0] <= MOST_UNDRAWN.max(points[1]);
    if let Some([rough, last]) = evidence.two_fits() {
        if is_mostly_drawn {
            let draft = outlines.draw(&rough, &rounding, &progress.part(0.3))?;
            correct::correct(outlines, &draft, |_| true);
        }
        evidence = last;
    }
    let mut best = Attempt::new(outlines, &evidence, rounding, &progress.part(0.6))?;
    // A loose tolerance was asked for to lose detail, which a repair would bring back.
    if !is_mostly_drawn
        || points[1] > MOST_REPAIRED_POINTS
        || evidence.fewest
        || evidence.effort <= 0.0
    {
        return Ok((best.draft.shapes, best.residual));
    }
    // Bilevel pixels and fine detail are too coarse to judge a repair by.
    if evidence.is_corrected && !evidence.is_restored && !outlines.is_refined() {
        best.repair(outlines, &evidence, &progress.part(0.0))?;
    }
    if let Some((shapes, ties)) = primitives::aligned(&best.draft.shapes, &evidence)? {
        let trial = Draft {
            shapes,
            is_tiled: best.draft.is_tiled,
            feet: Vec::new(),
        };
        let left = Residual::new(outlines.picture(), &Scene::of_draft(&trial));
        if left.cost() <= best.residual.cost() + ties as f64 * TIE_WORTH * evidence.noise.powi(2) {
            return Ok((trial.shapes, left));
        }
    }
    Ok((best.draft.shapes, best.residual))
}
