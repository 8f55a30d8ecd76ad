//! A small part of an image and of its drawing, in which changes are quick to try.

use kurbo::{CubicBez, Point, Rect, Vec2};

use super::chain::Chain;
use super::pixel::{Pixel, coverage, painted};
use crate::check::raster::{self, Piece};
use crate::check::scene::Fill;
use crate::check::{Lens, Picture};

/// The most pixels drawn around the part that is compared, for the blur.
const WIDEST_MARGIN: usize = 6;
/// The winding number that is only rounding.
const NOTHING: f32 = 1e-4;
/// The index of a shape that is not in the stack yet, and so has no chains.
const NEW_SHAPE: usize = usize::MAX;

/// Its lists of pixels go row by row over the part that is drawn.
#[derive(Debug, Clone)]
pub(super) struct Window<'a> {
    /// The part that is compared with the image.
    pub compared: Rect,
    /// The part that is drawn, which has a margin for the blur.
    pub drawn: Rect,
    pub width: usize,
    pub lens: &'a Lens,
    pub seen: Vec<Pixel>,
    /// The shapes that reach the window, in painting order.
    pub layers: Vec<Layer>,
    /// Whether they tile the page, so that their coverages add up.
    pub is_tiled: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Layer {
    /// The index of the shape.
    pub shape: usize,
    /// 1 or -1: the winding number inside the shape.
    pub orientation: f32,
    pub colors: Vec<Pixel>,
    /// The part of each pixel's winding number that comes from the curves that stay.
    pub fixed_winding: Vec<f32>,
}

/// How a shape is filled.
pub(super) struct Paint<'a> {
    pub fill: Fill<'a>,
    /// 1 or -1: the winding number inside the shape.
    pub orientation: f32,
}

impl Layer {
    /// Paints another layer on this one, which then covers every pixel.
    fn absorb(&mut self, above: &Self, is_tiled: bool) {
        let own = self.colors.iter_mut().zip(&mut self.fixed_winding);
        for ((color, winding), (top, top_winding)) in
            own.zip(above.colors.iter().zip(&above.fixed_winding))
        {
            let below = color.map(|value| value * coverage(*winding));
            *color = painted(below, *top, coverage(*top_winding), is_tiled);
            *winding = 1.0;
        }
    }
}

impl<'a> Window<'a> {
    /// A window with no layers yet. `area` must overlap the page.
    pub(super) fn new<const N: usize>(
        picture: &impl Picture<N>,
        lens: &'a Lens,
        area: Rect,
    ) -> Self {
        let page = picture.page();
        let compared = area.expand().intersect(page);
        let margin = lens.radius().min(WIDEST_MARGIN) as f64;
        let drawn = compared.inset(margin).intersect(page);
        let width = drawn.width() as usize;
        let mut seen = vec![[0.0; 4]; drawn.area() as usize];
        for (y, row) in (drawn.y0 as usize..).zip(seen.chunks_mut(width)) {
            picture.read_colors(drawn.x0 as usize, y, row);
        }
        Self {
            compared,
            drawn,
            width,
            lens,
            seen,
            layers: Vec::new(),
            is_tiled: false,
        }
    }

    /// The middle of a pixel, in the image.
    pub(super) fn place(&self, pixel: usize) -> Point {
        let column = (pixel % self.width) as f64;
        let row = (pixel / self.width) as f64;
        self.drawn.origin() + Vec2::new(column + 0.5, row + 0.5)
    }

    /// Adds a shape on top with those of its curves that stay, unless it has no chain and does
    /// not show.
    pub(super) fn add_layer(
        &mut self,
        shape: usize,
        paint: Paint<'_>,
        fixed: impl Iterator<Item = CubicBez>,
        has_chain: bool,
    ) {
        let winding = self.winding(fixed);
        if has_chain || winding.iter().any(|it| it.abs() >= NOTHING) {
            self.layers.push(self.layer(shape, paint, winding));
        }
    }

    /// This window with a new shape, beneath those whose index is at least `height`.
    pub(super) fn with_shape(
        &self,
        height: usize,
        paint: Paint<'_>,
        curves: impl Iterator<Item = CubicBez>,
    ) -> Self {
        let layer = self.layer(NEW_SHAPE, paint, self.winding(curves));
        let beneath = self.layers.partition_point(|layer| layer.shape < height);
        let mut window = self.clone();
        window.layers.insert(beneath, layer);
        window
    }

    fn layer(&self, shape: usize, paint: Paint<'_>, fixed_winding: Vec<f32>) -> Layer {
        let count = self.seen.len();
        let colors = match paint.fill {
            Fill::Flat(color) => vec![color; count],
            Fill::Gradient(_) => (0..count).map(|it| paint.fill.at(self.place(it))).collect(),
        };
        Layer {
            shape,
            orientation: paint.orientation,
            colors,
            fixed_winding,
        }
    }

    fn winding(&self, curves: impl Iterator<Item = CubicBez>) -> Vec<f32> {
        let mut winding = vec![0.0; self.seen.len()];
        self.add_curves(&mut winding, curves);
        winding
    }

    /// This window with some chains drawn in for good. The layers between those of the `moving`
    /// ones are flattened, which makes it quicker to render.
    pub(super) fn holding<'b>(
        &self,
        chains: impl Iterator<Item = &'b Chain> + Clone,
        moving: &[Chain],
    ) -> Self {
        let mut layers: Vec<Layer> = Vec::new();
        for layer in &self.layers {
            let mut layer = layer.clone();
            let shape = layer.shape;
            let own = chains.clone().flat_map(|chain| chain.curves_of(shape));
            self.add_curves(&mut layer.fixed_winding, own);
            let is_still = |layer: &Layer| moving.iter().all(|it| !it.borders(layer.shape));
            match layers
                .last_mut()
                .filter(|last| is_still(last) && is_still(&layer))
            {
                Some(last) => last.absorb(&layer, self.is_tiled),
                None => layers.push(layer),
            }
        }
        Self {
            seen: self.seen.clone(),
            layers,
            ..*self
        }
    }

    fn add_curves(&self, winding: &mut [f32], curves: impl Iterator<Item = CubicBez>) {
        let mut curves = curves.peekable();
        if curves.peek().is_none() {
            return;
        }
        let mut steps = self.no_steps();
        for curve in curves {
            raster::cut(curve, self.drawn, &mut |it| self.add_steps(&mut steps, &it));
        }
        self.wind(winding, &steps);
    }

    /// The changes of the winding number from each pixel's left neighbour, with one more to a row.
    pub(super) fn no_steps(&self) -> Vec<f32> {
        vec![0.0; self.seen.len() / self.width * (self.width + 1)]
    }

    /// Adds those of one piece of an outline.
    #[inline]
    pub(super) fn add_steps(&self, steps: &mut [f32], piece: &Piece) {
        let index = piece.row * (self.width + 1) + piece.column;
        let [own, next] = piece.winding_steps();
        steps[index] += own;
        steps[index + 1] += next;
    }

    /// Adds the sums of some steps along each row to the winding numbers.
    pub(super) fn wind(&self, winding: &mut [f32], steps: &[f32]) {
        let rows = winding.chunks_mut(self.width);
        for (row, steps) in rows.zip(steps.chunks(self.width + 1)) {
            let mut sum = 0.0;
            for (winding, step) in row.iter_mut().zip(steps) {
                sum += step;
                *winding += sum;
            }
        }
    }
}
