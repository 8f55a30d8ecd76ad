//! The check stage: draw the curves as the image was captured, and compare.
//!
//! Reading an edge from its pixels assumes that it is straight and alone, and fitting it assumes
//! that corners are sharp. Drawing the result assumes nothing. A rough first fit shows where the
//! points are wrong, and the final one is refined wherever it misses the pixels by more than is
//! usual in the image.

mod bell;
mod canvas;
mod correct;
mod corridor;
mod cost;
mod feet;
mod lens;
mod plain;
mod points;
mod raster;
mod refine;
mod residual;
mod scene;
mod stored;
mod trial;

use bezfit_curve::{Progress, Shape};
use bezfit_edges::outline::Edge;
use kurbo::{Point, Rect};

pub(crate) use corridor::Corridor;
pub(crate) use cost::LINE_PRICE;
pub(crate) use feet::{Foot, Source, feet};
pub(crate) use lens::Lens;
pub(crate) use plain::{Unlikeness, blue_levels, unlikeness};
pub(crate) use points::Points;
pub(crate) use residual::{Residual, largest};
pub(crate) use scene::{Scene, is_opaque, premultiplied};
pub(crate) use stored::{Stored, measure_against};
pub(crate) use trial::{Footprint, Judge};

use crate::evidence::Evidence;
use crate::readings::Readings;
use crate::{Error, Fidelity};

/// The most points of undrawn edges that may outnumber the drawn ones in an image that is corrected.
const MOST_UNDRAWN: usize = 4000;
/// The share of the work that the rough fit takes.
const ROUGH_SHARE: f64 = 0.3;

/// An image of `N` channels, which are the last of red, green and blue times alpha, and alpha.
pub(crate) trait Picture<const N: usize>: Sync {
    /// Width and height.
    fn size(&self) -> [usize; 2];
    fn page(&self) -> Rect {
        let [width, height] = self.size();
        Rect::new(0.0, 0.0, width as f64, height as f64)
    }
    fn lens(&self) -> Lens;
    /// The colour that the artwork lies on.
    fn paper(&self) -> [f32; N];
    /// Pixels side by side, from 0 to 1, starting at a column and row.
    fn read_row(&self, left: usize, y: usize, row: &mut [[f32; N]]);
    /// The same with all four channels.
    fn read_colors(&self, left: usize, y: usize, row: &mut [[f32; 4]]) {
        let mut buffer = [[0.0; N]; 32];
        for (left, colors) in (left..)
            .step_by(buffer.len())
            .zip(row.chunks_mut(buffer.len()))
        {
            self.read_row(left, y, &mut buffer[..colors.len()]);
            for (color, own) in colors.iter_mut().zip(&buffer) {
                *color = [0.0; 4];
                color[4 - N..].copy_from_slice(own);
            }
        }
    }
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
    /// The colour on the right of an edge less the one on its left, at a place.
    fn contrast(&self, edge: usize, place: Point) -> [f32; N];
    /// A pixel as the blend of the drawing's colours that is nearest to it, free of halos.
    fn blend(&self, x: usize, y: usize) -> [f32; N];
    fn draw(&self, evidence: &Evidence, progress: &Progress) -> Result<Draft, Error>;
    /// What may be done to that drawing afterwards.
    fn scope(&self, evidence: &Evidence) -> Scope;
    /// The finished shapes as an editor would want them, with the same picture.
    fn arrange(&self, shapes: Vec<Shape>) -> Vec<Shape> {
        shapes
    }
}

/// What refining and tidying may do to a drawing.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scope {
    /// Whether the pixels can tell where a curve should move.
    pub is_movable: bool,
    /// The number of shapes at the bottom that stay as they are, and beneath all spots.
    pub grounds: usize,
    /// Whether small marks may be added or dropped. The caller may have chosen the colours or specks.
    pub chooses_marks: bool,
    /// How many times larger than its pixels the drawing is judged, so that smaller faults are seen.
    pub zoom: f64,
    /// Whether much of the picture is texture, which is only approximated.
    pub is_textured: bool,
    /// Whether its squares are what was drawn, as in pixel art.
    pub is_blocky: bool,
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

/// The last drawing of some edges.
pub(crate) struct Fitted {
    pub shapes: Vec<Shape>,
    /// Whether the shapes tile the page.
    pub is_tiled: bool,
    /// How they miss the picture, if they were refined against it.
    residual: Option<Residual>,
    pub scope: Scope,
    /// Where the curves must stay, if a tolerance was given.
    pub corridor: Option<Corridor>,
    /// The points of the edges that the shapes were fitted to, if they may be tidied.
    pub points: Points,
}

impl Fitted {
    /// The judge of further changes to the shapes.
    pub(crate) fn judge<'a, const N: usize>(
        &self,
        picture: &'a impl Picture<N>,
    ) -> impl Judge + 'a {
        let lens = picture.lens();
        let zoom = if self.scope.is_movable {
            self.scope.zoom
        } else {
            1.0
        };
        let price = cost::cubic_price(&lens, self.residual.as_ref(), zoom);
        trial::Pixels {
            picture,
            lens,
            price,
            patch: (residual::PATCH as f64 / zoom.min(1.0)).round() as usize,
        }
    }

    /// Takes other shapes, which are judged against the same picture.
    pub(crate) fn replace<const N: usize>(
        &mut self,
        picture: &impl Picture<N>,
        shapes: Vec<Shape>,
    ) {
        if let Some(residual) = &mut self.residual {
            let before = Scene::of(&self.shapes, self.is_tiled);
            residual.update(picture, Some(&before), &Scene::of(&shapes, self.is_tiled));
        }
        self.shapes = shapes;
    }

    /// How well the shapes match a picture. `is_own` says that they were fitted to that one.
    pub(crate) fn fidelity<const N: usize>(
        &self,
        picture: &impl Picture<N>,
        is_own: bool,
    ) -> Fidelity {
        match &self.residual {
            Some(residual) if is_own => residual.fidelity(),
            _ => Residual::new(picture, &Scene::of(&self.shapes, self.is_tiled)).fidelity(),
        }
    }
}

/// The curves of some edges: corrected, fitted and refined, as far as the evidence allows.
pub(crate) fn fit<const N: usize>(
    outlines: &mut impl Outlines<N>,
    evidence: &Evidence,
    readings: &Readings,
    progress: &Progress,
) -> Result<Fitted, Error> {
    let draft = draw_corrected(outlines, evidence, progress)?;
    let picture = outlines.picture();
    let mut scope = outlines.scope(evidence);
    // Refining knows no arcs.
    scope.is_movable &= evidence.effort > 0.0 && !evidence.only_arcs;
    // A mark would be a curve where no edge was read, and would lie on top of a tiling.
    scope.chooses_marks &= evidence.given.is_none() && !draft.is_tiled;
    scope.zoom /= evidence.looseness;
    let edges = (0..outlines.edge_count()).map(|index| outlines.edge(index));
    let corridor = evidence.given.filter(|_| scope.is_movable).map(|bound| {
        let widths = [bound, evidence.tolerance];
        Corridor::new(widths, edges.clone(), readings, &draft, picture.page())
    });
    let mut fitted = Fitted {
        shapes: draft.shapes,
        is_tiled: draft.is_tiled,
        residual: None,
        scope,
        corridor,
        points: Points::default(),
    };
    if scope.is_movable && !scope.is_textured && !fitted.is_tiled {
        fitted.points = Points::new(edges.flat_map(|edge| edge.contour.points.iter().copied()));
    }
    if scope.is_movable {
        let residual = Residual::new(picture, &Scene::of(&fitted.shapes, fitted.is_tiled));
        let refined = refine::refine(picture, &fitted, &residual)?;
        fitted.residual = Some(residual);
        if let Some(refined) = refined {
            fitted.replace(picture, refined);
        }
    }
    Ok(fitted)
}

fn draw_corrected<const N: usize>(
    outlines: &mut impl Outlines<N>,
    evidence: &Evidence,
    progress: &Progress,
) -> Result<Draft, Error> {
    let Some([rough, last]) = evidence.two_fits() else {
        return outlines.draw(evidence, &progress.part(1.0));
    };
    let count_points = |is_drawn: bool| {
        let edges = (0..outlines.edge_count()).filter(|&it| outlines.is_drawn(it) == is_drawn);
        edges.map(|it| outlines.edge(it).spread.len()).sum()
    };
    // Drawing all of a texture again is not worth what it gains for a few edges.
    if count_points(false) <= MOST_UNDRAWN.max(count_points(true)) {
        let draft = outlines.draw(&rough, &progress.part(ROUGH_SHARE))?;
        correct::correct(outlines, &draft);
    }
    outlines.draw(&last, &progress.part(1.0 - ROUGH_SHARE))
}
