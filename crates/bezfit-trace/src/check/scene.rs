//! A drawing as closed runs of cubics with their fills, sorted into bands of rows.

use bezfit_curve::{Color, Gradient, Shape};
use kurbo::{CubicBez, Point, Rect};

use crate::cubics::{cubic, stroke_outline};

/// The rows drawn at a time, so that memory does not grow with the image.
pub(super) const BAND: usize = 32;

#[derive(Debug, Clone, Copy)]
pub(super) enum Fill<'a> {
    Flat([f32; 4]),
    Gradient(&'a Gradient),
}

impl Fill<'_> {
    pub(super) fn flat(Color { r, g, b, a }: Color) -> Self {
        Self::Flat(premultiplied([r, g, b, a].map(f32::from)))
    }

    /// The last `N` of red, green and blue times alpha, and alpha, from 0 to 1.
    #[inline]
    pub(super) fn at<const N: usize>(&self, place: Point) -> [f32; N] {
        let all = match self {
            Self::Flat(all) => *all,
            Self::Gradient(gradient) => {
                premultiplied(gradient.channels_at(place).map(|value| value as f32))
            }
        };
        std::array::from_fn(|channel| all[4 - N + channel])
    }
}

/// Levels with straight alpha as colours times alpha, from 0 to 1.
#[inline]
pub(crate) fn premultiplied([red, green, blue, alpha]: [f32; 4]) -> [f32; 4] {
    [red, green, blue, 255.0].map(|value| value * alpha * (1.0 / (255.0 * 255.0)))
}

/// Whether a shape hides all that lies beneath its fill.
pub(crate) fn is_opaque(shape: &Shape) -> bool {
    match &shape.gradient {
        Some(gradient) => gradient.is_opaque(),
        None => shape.fill.is_some_and(|fill| fill.a == u8::MAX),
    }
}

#[derive(Debug, Default)]
pub(crate) struct Scene<'a> {
    pub(super) fills: Vec<Fill<'a>>,
    /// Each with the index of its fill, in painting order.
    pub(super) curves: Vec<(usize, CubicBez)>,
    pub(super) is_tiled: bool,
}

impl<'a> Scene<'a> {
    pub(crate) fn new(shapes: &'a [Shape]) -> Self {
        let mut scene = Self::default();
        scene.add_shapes(shapes);
        scene
    }

    /// Fills a rectangle with a premultiplied colour.
    pub(super) fn add_ground(&mut self, color: [f32; 4], page: Rect) {
        let sides = kurbo::Shape::path_segments(&page, 0.0);
        self.add(Fill::Flat(color), sides.map(|side| side.to_cubic()));
    }

    pub(crate) fn add_shapes(&mut self, shapes: &'a [Shape]) {
        let paths = shapes.iter().flat_map(|shape| &shape.paths);
        self.curves
            .reserve(paths.map(|it| it.segments().len()).sum());
        for shape in shapes {
            let curves = shape
                .paths
                .iter()
                .map(|path| path.segments().iter().map(cubic));
            self.add_filled(shape, curves.clone().flatten());
            if let Some(stroke) = shape.stroke {
                let outlines = shape.paths.iter().map(|path| stroke_outline(path, stroke));
                self.add(Fill::flat(stroke.color), outlines.flatten());
            }
        }
    }

    /// Fills some rings as a shape is filled.
    pub(crate) fn add_filled(&mut self, like: &'a Shape, curves: impl Iterator<Item = CubicBez>) {
        let gradient = like.gradient.as_ref().map(Fill::Gradient);
        if let Some(fill) = gradient.or(like.fill.map(Fill::flat)) {
            self.add(fill, curves);
        }
    }

    pub(crate) fn of(shapes: &'a [Shape], is_tiled: bool) -> Self {
        Self {
            is_tiled,
            ..Self::new(shapes)
        }
    }

    fn add(&mut self, fill: Fill<'a>, curves: impl Iterator<Item = CubicBez>) {
        self.curves
            .extend(curves.map(|curve| (self.fills.len(), curve)));
        self.fills.push(fill);
    }

    /// For each band of an image, the indices of the curves within some rows of it.
    pub(super) fn bands(&self, height: usize, margin: usize) -> Vec<Vec<u32>> {
        let mut bands = vec![Vec::new(); height.div_ceil(BAND).max(1)];
        let last = bands.len() - 1;
        let band_at = |y: f64| (y as usize / BAND).min(last);
        for (index, (_, curve)) in self.curves.iter().enumerate() {
            let ys = [curve.p0.y, curve.p1.y, curve.p2.y, curve.p3.y];
            let top = ys.into_iter().fold(f64::MAX, f64::min) - margin as f64;
            let bottom = ys.into_iter().fold(f64::MIN, f64::max) + margin as f64;
            bands[band_at(top)..=band_at(bottom)]
                .iter_mut()
                .for_each(|band| band.push(index as u32));
        }
        bands
    }
}
