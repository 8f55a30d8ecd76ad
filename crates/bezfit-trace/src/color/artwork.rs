//! A map of regions as the check stage sees it.

use bezfit_curve::{Progress, Shape};
use bezfit_edges::outline::Edge;
use bezfit_regions::Map;
use kurbo::{Point, Rect};

use super::order::{self, Layers};
use super::sides::Fitter;
use super::{cutout, stack};
use crate::Error;
use crate::check::{Draft, Lens, Outlines, Picture, Scope, Stored};
use crate::evidence::Evidence;

pub(super) struct Artwork<'a> {
    pub map: Map,
    pub stored: Stored<'a>,
    /// Whether the caller chose the colours, so that the curves are fitted to the image in those.
    pub is_recolored: bool,
    /// Whether small shapes may be added or dropped.
    pub chooses_marks: bool,
    pub page: Rect,
    /// How many times larger than the page the drawing will be shown.
    pub zoom: f64,
    /// The order of the regions, unless they are cut out.
    pub layers: Option<Layers>,
    /// Whether each border is one that nobody drew, in texture or shading.
    pub is_undrawn: Vec<bool>,
}

impl Artwork<'_> {
    /// Whether its pixels are those that were stored.
    pub(super) fn is_as_stored(&self) -> bool {
        !self.is_recolored && !self.map.is_cleaned()
    }

    /// Takes the background of an opaque image out of its shapes.
    pub(super) fn remove_background(&self, shapes: &mut Vec<Shape>) {
        if let Some(layers) = &self.layers {
            shapes.drain(..usize::from(layers.ground.is_some()));
            return;
        }
        let layers = order::layers(&self.map, false);
        let mut regions = cutout::visible_regions(&self.map);
        let is_artwork = |region: usize| layers.of_region[region] != order::GROUND;
        shapes.retain(|_| regions.next().is_some_and(is_artwork));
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

    fn read_row(&self, left: usize, y: usize, row: &mut [[f32; 4]]) {
        if self.is_as_stored() {
            self.stored.read_row(left, y, row);
        } else if self.is_recolored {
            for (x, pixel) in (left..).zip(row) {
                *pixel = self.map.blend(x, y);
            }
        } else {
            self.map.read_cleaned(left, y, row);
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

    fn draw(&self, evidence: &Evidence, progress: &Progress) -> Result<Draft, Error> {
        let fitter = Fitter::new(&self.map, evidence, &self.is_undrawn, progress);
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

    fn scope(&self, _: &Evidence) -> Scope {
        Scope {
            is_movable: !self.map.blocky,
            grounds: self.layers.iter().flat_map(|it| it.ground).count(),
            chooses_marks: self.chooses_marks,
            zoom: self.zoom,
            is_textured: self.map.posterized,
            is_blocky: self.map.blocky,
        }
    }
}
