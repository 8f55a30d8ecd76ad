//! A map of regions as the check stage sees it.

use bezfit_curve::{Color, Progress, Shape};
use bezfit_edges::outline::Edge;
use bezfit_regions::Map;
use kurbo::{Point, Rect};

use super::order::{self, Layers};
use super::sides::Fitter;
use super::{cutout, stack};
use crate::Error;
use crate::check::{self, Draft, Lens, Outlines, Picture, Residual, Scene, Stored};
use crate::evidence::Evidence;
use crate::fit::Memo;

/// The most rounds of touching up. Each draws the whole image again.
const TOUCH_UPS: usize = 2;

pub(super) struct Artwork<'a> {
    pub map: Map,
    pub stored: Stored<'a>,
    /// Whether the caller chose the colours, so that the curves are fitted to the image in those.
    pub is_recolored: bool,
    pub page: Rect,
    /// How many times larger than the page the drawing will be shown.
    pub zoom: f64,
    /// The order of the regions, unless they are cut out.
    pub layers: Option<Layers>,
    /// The widest spread that a point may have.
    pub widest: f64,
    /// Whether each border is one that nobody drew, in texture or shading.
    pub is_undrawn: Vec<bool>,
    pub memo: Memo,
}

impl Artwork<'_> {
    /// Mends the worst faults in a stack of shapes, round after round while that lowers the cost.
    pub(super) fn touch_up(
        &self,
        shapes: &mut Vec<Shape>,
        residual: &mut Residual,
        with_spots: bool,
    ) -> Result<(), Error> {
        let Some(layers) = self.layers.as_ref().filter(|_| !self.map.blocky) else {
            return Ok(());
        };
        for _ in 0..TOUCH_UPS {
            let Some(mended) = check::touch_up(
                self,
                shapes,
                residual,
                layers.ground.iter().len(),
                with_spots,
            )?
            else {
                break;
            };
            let left = Residual::new(self, &Scene::new(&mended));
            if left.cost() >= residual.cost() {
                break;
            }
            (*shapes, *residual) = (mended, left);
        }
        Ok(())
    }

    /// Takes the background of an opaque image out of its shapes.
    pub(super) fn remove_background(&mut self, shapes: &mut Vec<Shape>) {
        let ground = order::layers(&self.map)
            .ground
            .map(|region| self.map.regions[region].color);
        match &self.layers {
            Some(layers) => drop(shapes.drain(..usize::from(layers.ground.is_some()))),
            None => {
                let layers = order::layers(&self.map).of_region;
                let mut regions = cutout::visible_regions(&self.map);
                shapes.retain(|_| {
                    regions
                        .next()
                        .is_some_and(|region| layers[region] != order::GROUND)
                });
            }
        }
        let is_gone = |color: &Color| {
            Some(*color) == ground && shapes.iter().all(|shape| shape.fill != ground)
        };
        self.map.palette.retain(|color| !is_gone(color));
    }
}

impl Picture<4> for Artwork<'_> {
    fn size(&self) -> [usize; 2] {
        [self.page.x1 as usize, self.page.y1 as usize]
    }

    fn lens(&self) -> Lens {
        self.stored.lens()
    }

    fn paper(&self) -> [f32; 4] {
        self.stored.paper()
    }

    fn zoom(&self) -> f64 {
        self.zoom
    }

    fn is_textured(&self) -> bool {
        self.map.posterized
    }

    fn read_row(&self, left: usize, y: usize, row: &mut [[f32; 4]]) {
        if !self.is_recolored {
            return self.stored.read_row(left, y, row);
        }
        for (x, pixel) in (left..).zip(row) {
            *pixel = self.map.blend(x, y);
        }
    }
}

impl Outlines<4> for Artwork<'_> {
    fn picture(&self) -> &impl Picture<4> {
        self
    }

    fn edge_count(&self) -> usize {
        self.map.borders.len()
    }

    fn edge(&self, index: usize) -> &Edge {
        &self.map.borders[index].edge
    }

    fn edge_mut(&mut self, index: usize) -> &mut Edge {
        &mut self.map.borders[index].edge
    }

    fn is_drawn(&self, edge: usize) -> bool {
        !self.is_undrawn[edge]
    }

    fn contrast(&self, edge: usize, place: Point) -> [f32; 4] {
        let [left, right] = self.map.borders[edge]
            .regions
            .map(|region| self.map.color_at(region, place));
        std::array::from_fn(|channel| right[channel] - left[channel])
    }

    fn blend(&self, x: usize, y: usize) -> [f32; 4] {
        self.map.blend(x, y)
    }

    fn draw(
        &self,
        evidence: &Evidence,
        rounding: &[f64],
        progress: &Progress,
    ) -> Result<Draft, Error> {
        let fitter = Fitter::new(
            &self.map,
            evidence,
            rounding,
            &self.is_undrawn,
            self.widest,
            &self.memo,
            progress,
        );
        let shapes = match &self.layers {
            Some(layers) => stack::shapes(&self.map, layers, self.page, &fitter)?,
            None => cutout::shapes(&self.map, &fitter)?,
        };
        Ok(Draft {
            shapes,
            is_tiled: self.layers.is_none(),
            feet: fitter.feet(),
        })
    }
}
