//! A small square of an image and of its drawing, in which changes are quick to try.

use std::collections::BTreeMap;
use std::ops::Range;

use kurbo::{Affine, CubicBez, Point, Rect, Vec2};

use super::Rings;
use crate::check::canvas::Canvas;
use crate::check::scene::{Fill, Scene};
use crate::check::{Lens, Picture};
use crate::cubics::{hull, line};

/// The side of the part in which the cost is counted, in pixels.
pub(super) const INNER: usize = 16;
/// The most pixels drawn around it, for the blur.
const WIDEST_MARGIN: usize = 6;

pub(super) type Pixels = Vec<[f32; 4]>;

pub(super) struct Window<'a> {
    /// The part that counts, in the image.
    pub inner: Rect,
    /// The part that is drawn.
    outer: Rect,
    pub lens: Lens,
    /// The pixels of the part that counts.
    pub seen: Pixels,
    /// The shapes that reach the window, in painting order.
    pub layers: Vec<Layer<'a>>,
}

pub(super) struct Layer<'a> {
    /// The index of the shape.
    pub shape: usize,
    pub fill: Fill<'a>,
    /// Its curves that may enter the window, by their indices in the scene.
    pub curves: BTreeMap<usize, CubicBez>,
    /// Lines down the window's sides that wind round its pixels as the other curves do.
    pub beside: Vec<CubicBez>,
}

impl<'a> Layer<'a> {
    /// `None` if the shape leaves the window clear.
    fn new(scene: &Scene<'a>, shape: usize, curves: Range<usize>, window: Rect) -> Option<Self> {
        let (mut near, mut spans) = (BTreeMap::new(), [Vec::<[f64; 2]>::new(), Vec::new()]);
        for index in curves {
            let curve = scene.curves[index].1;
            if hull(&curve).overlaps(window) {
                near.insert(index, curve);
                continue;
            }
            let [from, to] = [curve.p0.y, curve.p3.y].map(|y| y.max(window.y0).min(window.y1));
            let side = &mut spans[usize::from(curve.p0.x > window.x0)];
            match side.last_mut() {
                Some(last) if last[1] == from => last[1] = to,
                _ if from != to => side.push([from, to]),
                _ => {}
            }
        }
        let rise: f64 = spans[0].iter().map(|[from, to]| to - from).sum();
        if near.is_empty() && rise.abs() < 0.5 * window.height() {
            return None;
        }
        let lines = spans
            .iter()
            .zip([window.x0, window.x1])
            .flat_map(|(spans, x)| {
                let spans = spans.iter().filter(|[from, to]| from != to);
                spans.map(move |&[from, to]| line(Point::new(x, from), Point::new(x, to)))
            });
        Some(Self {
            shape,
            fill: scene.fills[shape],
            curves: near,
            beside: lines.collect(),
        })
    }
}

/// The window's pixels as a linear function of one layer's coverage.
pub(super) struct Response {
    /// With none of it.
    pub without: Pixels,
    /// What all of it would add.
    pub added: Pixels,
}

impl<'a> Window<'a> {
    pub(super) fn new(
        picture: &impl Picture<4>,
        scene: &Scene<'a>,
        rings: &Rings,
        center: Point,
    ) -> Self {
        let [width, height] = picture.size();
        let page = Rect::new(0.0, 0.0, width as f64, height as f64);
        let inner =
            Rect::from_center_size(center.round(), (INNER as f64, INNER as f64)).intersect(page);
        let lens = picture.lens();
        let outer = inner
            .inset(lens.radius().min(WIDEST_MARGIN) as f64)
            .intersect(page);
        let mut seen = vec![[0.0; 4]; inner.area() as usize];
        for (y, row) in (inner.y0 as usize..).zip(seen.chunks_mut((inner.width() as usize).max(1)))
        {
            picture.read_row(inner.x0 as usize, y, row);
        }
        let near = rings
            .shapes
            .iter()
            .enumerate()
            .filter(|(_, (_, bounds))| bounds.overlaps(outer));
        let layers =
            near.filter_map(|(shape, (curves, _))| Layer::new(scene, shape, curves.clone(), outer));
        Self {
            inner,
            outer,
            lens,
            seen,
            layers: layers.collect(),
        }
    }

    /// Draws fills within closed curves.
    fn draw<'b, const N: usize>(
        &self,
        layers: impl Iterator<Item = (Fill<'b>, Vec<CubicBez>)>,
    ) -> Canvas<N> {
        let origin = self.outer.origin().to_vec2();
        let mut scene = Scene {
            origin,
            ..Scene::default()
        };
        for (fill, curves) in layers {
            let local = curves
                .into_iter()
                .map(|curve| Affine::translate(-origin) * curve);
            scene.add(fill, local);
        }
        let (mut canvas, all) = (
            Canvas::default(),
            (0..scene.curves.len() as u32).collect::<Vec<_>>(),
        );
        canvas.draw(
            &scene,
            &all,
            [self.outer.width() as usize, self.outer.height() as usize],
            0,
            0,
        );
        canvas
    }

    /// How the window answers to a fill at some height among the layers. It takes the place of the
    /// layer there if `replaces`.
    pub(super) fn response(&self, height: usize, fill: Fill<'_>, replaces: bool) -> Response {
        let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0)].map(|(x, y)| {
            self.outer.origin() + Vec2::new(x * self.outer.width(), y * self.outer.height())
        });
        let all_over: Vec<CubicBez> = corners
            .windows(2)
            .map(|pair| line(pair[0], pair[1]))
            .collect();
        let [without, with] = [Vec::new(), all_over].map(|curves| {
            let own = |layer: &Layer<'a>| {
                (
                    layer.fill,
                    layer
                        .curves
                        .values()
                        .chain(&layer.beside)
                        .copied()
                        .collect(),
                )
            };
            let (below, above) = (
                &self.layers[..height],
                &self.layers[height + usize::from(replaces)..],
            );
            self.draw::<4>(
                below
                    .iter()
                    .map(own)
                    .chain([(fill, curves)])
                    .chain(above.iter().map(own)),
            )
            .into_pixels()
        });
        let added = with
            .iter()
            .zip(&without)
            .map(|(with, without)| std::array::from_fn(|channel| with[channel] - without[channel]));
        Response {
            added: added.collect(),
            without,
        }
    }

    /// The part that counts, as the image would show it if the layer of a response had these curves.
    pub(super) fn show(&self, response: &Response, curves: Vec<CubicBez>) -> Pixels {
        let coverage = self
            .draw::<1>([(Fill::Flat([1.0; 4]), curves)].into_iter())
            .into_pixels();
        let pixels = response.without.iter().zip(&response.added).zip(coverage);
        let drawn: Pixels = pixels
            .map(|((without, added), [share])| {
                std::array::from_fn(|channel| without[channel] + share * added[channel])
            })
            .collect();
        let (width, height) = (self.outer.width() as usize, self.outer.height() as usize);
        let row = |y: usize| &drawn[y.min(height - 1) * width..][..width];
        let local = self.inner - self.outer.origin().to_vec2();
        let (mut shown, mut buffers) = (
            Vec::with_capacity(self.seen.len()),
            [0; 2].map(|_| vec![[0.0; 4]; width]),
        );
        for y in local.y0 as usize..local.y1 as usize {
            shown.extend_from_slice(
                &self.lens.show(row, y, &mut buffers)[local.x0 as usize..local.x1 as usize],
            );
        }
        shown
    }

    /// The sum over the pixels that count of their mean squared difference from the image.
    pub(super) fn cost(&self, shown: &Pixels) -> f32 {
        let gaps = self
            .seen
            .iter()
            .zip(shown)
            .map(|(&seen, &shown)| self.lens.difference(seen, shown));
        let squares = gaps.fold([0.0; 4], |sums: [f32; 4], gaps| {
            std::array::from_fn(|channel| sums[channel] + gaps[channel] * gaps[channel])
        });
        squares.iter().sum::<f32>() / 3.0
    }
}
