//! SVG files, as pixels and as paths: the sources of the bitmaps, and what the tracers write.

use anyhow::{Context, Result};
use bezfit_curve::kurbo::{Affine, BezPath, Point};
use image::{GrayImage, Rgb, RgbImage};
use resvg::tiny_skia::{self, PathSegment, Pixmap, Transform};
use resvg::usvg;

/// An SVG, and the scale at which it is drawn.
#[derive(Clone)]
pub(crate) struct Artwork {
    tree: usvg::Tree,
    scale: f32,
}

pub(crate) struct Shape {
    /// In pixels.
    pub(crate) path: BezPath,
    /// None for a stroke.
    pub(crate) fill: Option<usvg::FillRule>,
}

impl Artwork {
    pub(crate) fn parse(svg: &[u8]) -> Result<Self> {
        let (options, resolvers) = (usvg::Options::default(), usvg::Resolvers::default());
        let tree = usvg::Tree::from_data(svg, &options, &resolvers)?;
        Ok(Self { tree, scale: 1.0 })
    }

    /// Reads `datasets/sources/NAME.svg`.
    pub(crate) fn source(name: &str) -> Result<Self> {
        Self::parse(&crate::datasets::read(&format!("sources/{name}.svg"))?)
    }

    pub(crate) fn with_width(mut self, pixels: f32) -> Self {
        self.scale = pixels / self.tree.size().width();
        self
    }

    pub(crate) fn with_longer_side(mut self, pixels: f32) -> Self {
        self.scale = pixels / self.tree.size().width().max(self.tree.size().height());
        self
    }

    pub(crate) fn magnified(mut self, factor: f32) -> Self {
        self.scale *= factor;
        self
    }

    /// The width and height of the least canvas that holds it.
    pub(crate) fn size(&self) -> (u32, u32) {
        // The slack keeps rounding from adding a pixel to a side of whole length.
        let pixels = |side: f32| (self.scale * side - 1e-3).ceil() as u32;
        let size = self.tree.size();
        (pixels(size.width()), pixels(size.height()))
    }

    /// Draws it with its top left corner at (`x`, `y`).
    pub(crate) fn draw(&self, canvas: &mut Pixmap, x: f32, y: f32) {
        let transform = Transform::from_scale(self.scale, self.scale).post_translate(x, y);
        resvg::render(&self.tree, transform, &mut canvas.as_mut());
    }

    /// As black ink on white paper.
    pub(crate) fn gray(&self) -> Result<GrayImage> {
        let mut canvas = canvas(self.size())?;
        self.draw(&mut canvas, 0.0, 0.0);
        ink(&canvas)
    }

    /// In its colours, on white paper of this size.
    pub(crate) fn color(&self, size: (u32, u32)) -> Result<RgbImage> {
        let mut canvas = canvas(size)?;
        canvas.fill(tiny_skia::Color::WHITE);
        self.draw(&mut canvas, 0.0, 0.0);
        Ok(RgbImage::from_fn(size.0, size.1, |x, y| {
            let pixel = canvas.pixels()[(y * size.0 + x) as usize];
            Rgb([pixel.red(), pixel.green(), pixel.blue()])
        }))
    }

    /// In its colours on a clear canvas of this size, which it is stretched to fill.
    pub(crate) fn stretched(&self, size: (u32, u32)) -> Result<Pixmap> {
        let (mut canvas, own) = (canvas(size)?, self.tree.size());
        let stretch =
            Transform::from_scale(size.0 as f32 / own.width(), size.1 as f32 / own.height());
        resvg::render(&self.tree, stretch, &mut canvas.as_mut());
        Ok(canvas)
    }

    /// From the top down.
    pub(crate) fn shapes(&self) -> Vec<Shape> {
        let shapes = self.paths().into_iter().map(|path| Shape {
            path: Affine::scale(self.scale.into()) * to_kurbo(path),
            fill: path.fill().map(usvg::Fill::rule),
        });
        shapes.collect()
    }

    /// The paint and opacity of every fill and stroke.
    pub(crate) fn paints(&self) -> impl Iterator<Item = (&usvg::Paint, f32)> {
        self.paths().into_iter().flat_map(|path| {
            let fill = path.fill().map(|it| (it.paint(), it.opacity().get()));
            let stroke = path.stroke().map(|it| (it.paint(), it.opacity().get()));
            fill.into_iter().chain(stroke)
        })
    }

    pub(crate) fn has_filter(&self) -> bool {
        !self.tree.filters().is_empty()
    }

    fn paths(&self) -> Vec<&usvg::Path> {
        let mut paths = Vec::new();
        let mut pending: Vec<_> = self.tree.root().children().iter().collect();
        while let Some(node) = pending.pop() {
            match node {
                usvg::Node::Group(group) => pending.extend(group.children()),
                usvg::Node::Path(path) => paths.push(&**path),
                _ => {}
            }
        }
        paths
    }
}

pub(crate) fn canvas((width, height): (u32, u32)) -> Result<Pixmap> {
    Pixmap::new(width, height).context("the drawing has no area")
}

/// What was drawn on a clear canvas, as black on white.
pub(crate) fn ink(canvas: &Pixmap) -> Result<GrayImage> {
    let levels = canvas.pixels().iter().map(|pixel| !pixel.alpha()).collect();
    GrayImage::from_raw(canvas.width(), canvas.height(), levels).context("the canvas is short")
}

fn to_kurbo(source: &usvg::Path) -> BezPath {
    let at = |point: tiny_skia::Point| Point::new(point.x.into(), point.y.into());
    let mut path = BezPath::new();
    for segment in source.data().segments() {
        match segment {
            PathSegment::MoveTo(a) => path.move_to(at(a)),
            PathSegment::LineTo(a) => path.line_to(at(a)),
            PathSegment::QuadTo(a, b) => path.quad_to(at(a), at(b)),
            PathSegment::CubicTo(a, b, c) => path.curve_to(at(a), at(b), at(c)),
            PathSegment::Close => path.close_path(),
        }
    }
    let t = source.abs_transform();
    Affine::new([t.sx, t.ky, t.kx, t.sy, t.tx, t.ty].map(f64::from)) * path
}

#[cfg(test)]
mod tests {
    use bezfit_curve::kurbo::{Rect, Shape as _};

    use super::*;

    #[test]
    fn paths_and_pixels_agree_under_units_and_transforms() {
        let svg = br#"<svg xmlns="http://www.w3.org/2000/svg" width="10pt" height="5pt"
            viewBox="0 0 10 5"><g transform="translate(0 5) scale(.1 -.1)">
            <path d="M10 10h30v20h-30z"/></g></svg>"#;
        let artwork = Artwork::parse(svg).unwrap().with_width(20.0);
        let bounds = artwork.shapes()[0].path.bounding_box();
        assert_eq!(bounds.round(), Rect::new(2.0, 4.0, 8.0, 8.0));
        let image = artwork.gray().unwrap();
        assert_eq!(image.dimensions(), (20, 10));
        for (x, y, level) in image.enumerate_pixels() {
            let center = (f64::from(x) + 0.5, f64::from(y) + 0.5);
            assert_eq!(level[0] < 128, bounds.contains(center));
        }
    }
}
