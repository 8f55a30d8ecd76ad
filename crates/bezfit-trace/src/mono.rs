//! Outlines of ink on paper.

use bezfit_curve::{Color, Drawing, Path, Progress, Shape};
use bezfit_edges::ink::Ink;
use bezfit_edges::outline::{self, Edge};
use kurbo::Point;
use ndarray::ArrayView2;
use rayon::prelude::*;

use crate::check::{self, Draft, Lens, Outlines, Picture, Scope};
use crate::evidence::{Evidence, THIN, THIN_SPREAD, mean_width};
use crate::fit::{Curve, fit_edge};
use crate::limit::ink_within_limit;
use crate::readings::Readings;
use crate::{Error, Options, Trace, method, primitives, uncross};

/// The share of the work that fitting and checking take.
const FITTING_SHARE: f64 = 0.7;
/// How many times larger than its pixels ink is judged. Its two colours are known, so a smaller
/// residual than in colour is the fault of its curves.
const SCRUTINY: f64 = 3.0;

pub(crate) fn trace(levels: ArrayView2<'_, u8>, options: &Options) -> Result<Trace, Error> {
    trace_ink(&ink_within_limit(levels, options)?, options)
}

pub(crate) fn trace_ink(ink: &Ink, options: &Options) -> Result<Trace, Error> {
    let (mut edges, nesting): (Vec<_>, Vec<_>) = outline::trace(ink, &options.outline)
        .into_iter()
        .map(|outline| (outline.edge, outline.parent.filter(|_| outline.is_hole)))
        .unzip();
    let evidence = Evidence::new(ink.kind, ink.blur, ink.noise, &edges, options);
    if evidence.is_restored {
        for edge in edges.iter_mut().filter(|edge| mean_width(edge) < THIN) {
            edge.spread
                .iter_mut()
                .for_each(|spread| *spread *= THIN_SPREAD);
        }
    }
    let tolerance = evidence.bound_for(&edges);
    let mut readings = Readings::default();
    for edge in edges
        .iter()
        .filter(|edge| !is_measured_by_fit(edge, &evidence))
    {
        readings.add(Color::BLACK, edge.contour.points.iter().copied());
    }
    let mut rings = Rings {
        ink,
        edges,
        nesting,
    };
    let progress = options.progress.part(FITTING_SHARE);
    let fitted = method::trace(&mut rings, &evidence, &readings, options, &progress)?;
    let fidelity = fitted.fidelity(ink, true);
    let drawing = Drawing::new(fitted.shapes);
    Ok(Trace {
        tolerance: options
            .tolerance
            .unwrap_or(tolerance.max(drawing.max_error())),
        drawing,
        kind: ink.kind,
        inverted: ink.inverted,
        palette: Vec::new(),
        posterized: false,
        restored: false,
        fidelity,
    })
}

/// Whether the fit of a ring has its final error: nothing moves a polygon, or the points of bilevel detail.
fn is_measured_by_fit(edge: &Edge, evidence: &Evidence) -> bool {
    evidence.is_exact(edge) || (evidence.is_fine(edge) && edge.sides.is_empty())
}

struct Rings<'a> {
    ink: &'a Ink,
    edges: Vec<Edge>,
    /// The ring around each hole.
    nesting: Vec<Option<usize>>,
}

impl Picture<1> for Ink {
    fn size(&self) -> [usize; 2] {
        [self.coverage.ncols(), self.coverage.nrows()]
    }

    fn lens(&self) -> Lens {
        Lens::blurring(self.blur)
    }

    fn paper(&self) -> [f32; 1] {
        [0.0]
    }

    fn read_row(&self, left: usize, y: usize, row: &mut [[f32; 1]]) {
        let shares = self.coverage.row(y);
        let pairs = row
            .iter_mut()
            .zip(shares.as_slice().unwrap_or_default().iter().skip(left));
        pairs.for_each(|(pixel, &share)| *pixel = [f32::from(share) / 255.0]);
    }
}

impl Outlines<1> for Rings<'_> {
    fn picture(&self) -> &impl Picture<1> {
        self.ink
    }

    fn edge_count(&self) -> usize {
        self.edges.len()
    }

    fn edge(&self, index: usize) -> &Edge {
        &self.edges[index]
    }

    fn edge_mut(&mut self, index: usize) -> &mut Edge {
        &mut self.edges[index]
    }

    fn contrast(&self, _: usize, _: Point) -> [f32; 1] {
        [1.0]
    }

    fn blend(&self, x: usize, y: usize) -> [f32; 1] {
        [f32::from(self.ink.coverage[[y, x]]) / 255.0]
    }

    fn draw(&self, evidence: &Evidence, progress: &Progress) -> Result<Draft, Error> {
        let fitted = self.edges.par_iter().map(|edge| {
            progress.advance(1.0 / self.edges.len() as f64)?;
            fit_edge(edge, evidence)
        });
        let curves: Vec<Curve> = fitted.collect::<Result<_, _>>()?;
        let own_feet = |(index, curve): (usize, &Curve)| {
            check::feet(curve, &self.edges[index], |point| {
                Some(([index, point], false))
            })
        };
        let feet = curves
            .par_iter()
            .enumerate()
            .filter(|_| evidence.is_rough)
            .flat_map_iter(own_feet)
            .collect();
        let mut paths: Vec<Path> = curves.into_iter().map(|curve| curve.path).collect();
        if !evidence.is_rough {
            uncross::separate(&mut paths, &self.edges, evidence)?;
            let drawn = paths
                .iter_mut()
                .zip(&self.edges)
                .filter(|(_, edge)| !evidence.is_fine(edge));
            primitives::align(&mut Vec::from_iter(drawn.map(|(path, _)| path)), evidence)?;
        }
        Ok(Draft {
            // As one shape, so that refining lets no two rings cross.
            shapes: vec![Shape::new(paths).with_fill(Color::BLACK)],
            is_tiled: false,
            feet,
        })
    }

    fn scope(&self, evidence: &Evidence) -> Scope {
        Scope {
            // Bilevel pixels give no gradient, and fine detail is too much work.
            is_movable: evidence.shows_coverage,
            grounds: 0,
            chooses_marks: false,
            zoom: if evidence.is_restored { 1.0 } else { SCRUTINY },
            is_textured: false,
            is_blocky: false,
        }
    }

    /// One shape for each piece of ink, with its holes.
    fn arrange(&self, all: Vec<Shape>) -> Vec<Shape> {
        let paths = all.into_iter().flat_map(|shape| shape.paths);
        let mut shapes = Vec::new();
        let mut shape_of = Vec::with_capacity(self.nesting.len());
        for (path, around) in paths.zip(&self.nesting) {
            let shape = around.map_or(shapes.len(), |outer| shape_of[outer]);
            if shape == shapes.len() {
                shapes.push(Shape::default().with_fill(Color::BLACK));
            }
            shapes[shape].paths.push(path);
            shape_of.push(shape);
        }
        shapes
    }
}
