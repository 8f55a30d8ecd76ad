//! Draws some chains in a window, and finds how each piece of them changes its pixel.

use std::array::from_fn;
use std::borrow::Cow;

use kurbo::Vec2;

use super::chain::Chain;
use super::pixel::{Pixel, coverage, dot, over, painted};
use super::window::Window;
use crate::check::raster::{self, Piece};

/// The share of a layer that shows, under which it is hidden.
const HIDDEN: f32 = 1e-4;

/// The window with some chains drawn in.
#[derive(Debug, Clone)]
pub(super) struct Rendering {
    /// The pieces of the chains that show.
    pub levers: Vec<Lever>,
    /// The image less the drawing, as far as the image can tell. It is zero in the margin.
    pub residual: Vec<Pixel>,
    /// The sum of the residual's squares.
    pub cost: f32,
}

/// A piece of a curve that shows, and so changes a pixel as it moves.
#[derive(Debug, Clone, Copy)]
pub(super) struct Lever {
    pub column: usize,
    pub row: usize,
    /// The index of the curve among those of all chains, and the parameter on it.
    pub curve: usize,
    pub parameter: f64,
    /// The area that the shape gains as the piece moves along x, and along y.
    pub growth: Vec2,
    /// The pixel's change for each unit of that area.
    pub contrast: Pixel,
}

/// The way of a chain's curve through one pixel.
struct Passage<'a> {
    chain: &'a Chain,
    /// The index of its shape's layer.
    height: usize,
    /// The index of the curve among those of all chains.
    curve: usize,
    piece: Piece,
}

impl Window<'_> {
    pub(super) fn render(&self, chains: &[Chain]) -> Rendering {
        let mut pixels = vec![[0.0; 4]; self.seen.len()];
        let mut passages: Vec<Passage<'_>> = Vec::with_capacity(8 * self.width);
        let mut windings = Vec::with_capacity(self.layers.len());
        for (height, layer) in self.layers.iter().enumerate() {
            let mut steps = None;
            let mut first = 0;
            for chain in chains {
                for (index, curve) in chain.curves_of(layer.shape).enumerate() {
                    let steps = steps.get_or_insert_with(|| self.no_steps());
                    raster::cut(curve, self.drawn, &mut |piece| {
                        self.add_steps(steps, &piece);
                        // A shared border has its levers on one side.
                        if chain.shape != layer.shape {
                            return;
                        }
                        // One lever serves for all of a curve's way through a pixel.
                        let curve = first + index;
                        let last = passages.last_mut().filter(|last| last.curve == curve);
                        if !last.is_some_and(|last| last.piece.absorb(piece)) {
                            passages.push(Passage {
                                chain,
                                height,
                                curve,
                                piece,
                            });
                        }
                    });
                }
                first += chain.curve_count();
            }
            let mut winding = Cow::from(&layer.fixed_winding);
            if let Some(steps) = steps {
                self.wind(winding.to_mut(), &steps);
            }
            for ((pixel, color), winding) in pixels.iter_mut().zip(&layer.colors).zip(&*winding) {
                *pixel = painted(*pixel, *color, coverage(*winding), self.is_tiled);
            }
            windings.push(winding);
        }
        let residual = self.residual(pixels);
        let add_square = |sums: Pixel, gap: &Pixel| from_fn(|at| sums[at] + gap[at] * gap[at]);
        let squares = residual.iter().fold([0.0; 4], add_square);
        let lever = |passage| self.lever(&windings, passage);
        Rendering {
            levers: passages.iter().filter_map(lever).collect(),
            residual,
            cost: dot(squares, [1.0; 4]),
        }
    }

    fn residual(&self, drawn: Vec<Pixel>) -> Vec<Pixel> {
        let mut pixels = self.lens.blurred(drawn, self.width);
        let part = self.compared - self.drawn.origin().to_vec2();
        let rows = pixels
            .chunks_mut(self.width)
            .zip(self.seen.chunks(self.width));
        for (y, (row, seen)) in rows.enumerate() {
            if !(part.y0..part.y1).contains(&(y as f64)) {
                row.fill([0.0; 4]);
                continue;
            }
            for (pixel, seen) in row.iter_mut().zip(seen) {
                let shown = pixel.map(|value| value.clamp(0.0, 1.0));
                *pixel = self.lens.difference(*seen, shown);
            }
            row[..part.x0 as usize].fill([0.0; 4]);
            row[part.x1 as usize..].fill([0.0; 4]);
        }
        pixels
    }

    /// The lever of a passage, if it shows. `windings` are those of all layers.
    fn lever(&self, windings: &[Cow<'_, [f32]>], passage: &Passage<'_>) -> Option<Lever> {
        let Passage { piece, height, .. } = *passage;
        let parameter = piece.parameter?;
        let pixel = piece.row * self.width + piece.column;
        let contrast = if self.is_tiled {
            self.tiled_contrast(passage, pixel)
        } else {
            self.stacked_contrast(windings, height, pixel)?
        };
        Some(Lever {
            column: piece.column,
            row: piece.row,
            curve: passage.curve,
            parameter,
            growth: -piece.chord.turn_90() * f64::from(self.layers[height].orientation),
            contrast,
        })
    }

    /// In a tiling, the shape on the other side loses the area that one gains.
    fn tiled_contrast(&self, passage: &Passage<'_>, pixel: usize) -> Pixel {
        let mut layers = self.layers.iter();
        let twin = layers.find(|layer| Some(layer.shape) == passage.chain.twin);
        let other = twin.map_or([0.0; 4], |layer| layer.colors[pixel]);
        let own = self.layers[passage.height].colors[pixel];
        self.lens.difference(own, other)
    }

    /// The derivative of a pixel by a layer's coverage is the layer's colour less what it hides, as
    /// far as the layers above let that through. `None` if they hide it.
    fn stacked_contrast(
        &self,
        windings: &[Cow<'_, [f32]>],
        height: usize,
        pixel: usize,
    ) -> Option<Pixel> {
        let paint = |layer: usize| {
            (
                self.layers[layer].colors[pixel],
                coverage(windings[layer][pixel]),
            )
        };
        let above = (height + 1..windings.len()).map(paint);
        let through: f32 = above.map(|(color, share)| 1.0 - share * color[3]).product();
        if through < HIDDEN {
            return None;
        }
        let beneath = (0..height).map(paint);
        let below = beneath.fold([0.0; 4], |below, (color, share)| over(below, color, share));
        let step = self
            .lens
            .difference(over(below, paint(height).0, 1.0), below);
        Some(step.map(|value| value * through))
    }
}
