//! Draws a scene on some rows of pixels, by the exact area that each shape covers.

use std::ops::Range;

use kurbo::{CubicBez, Point, Rect, Vec2};

use super::raster;
use super::scene::{BAND, Fill, Scene};

/// The coverage that is only rounding.
const NOTHING: f32 = 1e-4;
/// The pixels in a row over which a gradient is taken to be linear.
const GRADIENT_STEP: usize = 4;

#[derive(Debug, Default)]
pub(super) struct Canvas<const N: usize> {
    pixels: Vec<[f32; N]>,
    /// The change in one shape's coverage from each pixel's left neighbour, with one more to a row.
    steps: Vec<f32>,
    /// The columns of each row that hold such steps.
    touched: Vec<Range<usize>>,
    left: usize,
    width: usize,
    pub rows: Range<usize>,
}

impl<const N: usize> Canvas<N> {
    /// Draws a band with some more rows above and below it. `curves` are those that reach them.
    pub(super) fn draw(
        &mut self,
        scene: &Scene<'_>,
        curves: &[u32],
        [width, height]: [usize; 2],
        band: usize,
        margin: usize,
    ) {
        let top = (band * BAND).saturating_sub(margin);
        let bottom = ((band + 1) * BAND + margin).min(height);
        self.draw_part(scene, curves, 0..width, top..bottom);
    }

    /// Draws some columns of some rows. `curves` are those that reach the rows.
    pub(super) fn draw_part(
        &mut self,
        scene: &Scene<'_>,
        curves: &[u32],
        columns: Range<usize>,
        rows: Range<usize>,
    ) {
        let width = columns.len();
        let height = rows.len();
        self.left = columns.start;
        self.width = width;
        self.rows = rows;
        self.pixels.clear();
        self.pixels.resize(width * self.rows.len(), [0.0; N]);
        self.steps.resize((width + 1) * self.rows.len(), 0.0);
        self.touched.resize(self.rows.len(), width..0);
        let fill_of = |curve: &u32| scene.curves[*curve as usize].0;
        for shape in curves
            .chunk_by(|a, b| fill_of(a) == fill_of(b))
            .filter(|_| width * height > 0)
        {
            shape
                .iter()
                .filter(|&&curve| scene.curves[curve as usize].1.is_finite())
                .for_each(|&curve| self.add_curve(scene.curves[curve as usize].1));
            self.fill(&scene.fills[fill_of(&shape[0])], scene);
        }
    }

    /// A row of the image, or the nearest that was drawn.
    #[inline]
    pub(super) fn row(&self, y: usize) -> &[[f32; N]] {
        let row = y.saturating_sub(self.rows.start).min(self.rows.len() - 1);
        &self.pixels[row * self.width..][..self.width]
    }

    /// Paints the shape whose steps have been gathered, and clears them.
    fn fill(&mut self, fill: &Fill<'_>, scene: &Scene<'_>) {
        for (row, touched) in self
            .touched
            .iter_mut()
            .enumerate()
            .filter(|(_, touched)| touched.start < touched.end)
        {
            let columns = std::mem::replace(touched, self.width..0);
            let steps = &mut self.steps[row * (self.width + 1)..][columns.clone()];
            let pixels = &mut self.pixels[row * self.width..][columns.start..self.width];
            let start = Point::new(
                (self.left + columns.start) as f64 + 0.5,
                (self.rows.start + row) as f64 + 0.5,
            );
            let (mut winding, mut x, end) = (0.0_f32, 0, steps.len().min(pixels.len()));
            while x < end {
                winding += steps[x];
                let run = 1 + steps[x + 1..end]
                    .iter()
                    .take_while(|&&step| step == 0.0)
                    .count();
                let coverage = winding.abs();
                if coverage > NOTHING {
                    let coverage = if coverage > 1.0 - NOTHING {
                        1.0
                    } else {
                        coverage
                    };
                    let place = start + Vec2::new(x as f64, 0.0);
                    paint(
                        &mut pixels[x..x + run],
                        fill,
                        place,
                        coverage,
                        scene.is_tiled,
                    );
                }
                x += run;
            }
            steps.fill(0.0);
        }
    }

    fn add_curve(&mut self, curve: CubicBez) {
        let [top, bottom] = [self.rows.start, self.rows.end].map(|row| row as f64);
        let area = Rect::new(
            self.left as f64,
            top,
            (self.left + self.width) as f64,
            bottom,
        );
        raster::cut(curve, area, &mut |piece| {
            let steps = &mut self.steps[piece.row * (self.width + 1) + piece.column..];
            let [own, next] = piece.winding_steps();
            steps[0] += own;
            steps[1] += next;
            let touched = &mut self.touched[piece.row];
            *touched = touched.start.min(piece.column)..touched.end.max(piece.column + 2);
        });
    }
}

/// Paints pixels side by side that have one coverage. `place` is the middle of the first.
#[inline]
fn paint<const N: usize>(
    pixels: &mut [[f32; N]],
    fill: &Fill<'_>,
    place: Point,
    coverage: f32,
    is_tiled: bool,
) {
    let hidden = if is_tiled { 0.0 } else { coverage };
    let over = |pixel: &mut [f32; N], color: [f32; N]| {
        let kept = 1.0 - hidden * color[N - 1];
        *pixel = std::array::from_fn(|channel| pixel[channel] * kept + color[channel] * coverage);
    };
    let mut color: [f32; N] = fill.at(place);
    match fill {
        Fill::Flat(_) if hidden * color[N - 1] == 1.0 => pixels.fill(color),
        Fill::Gradient(_) if pixels.len() > 1 => {
            for (index, pixels) in pixels.chunks_mut(GRADIENT_STEP).enumerate() {
                let beyond = (index * GRADIENT_STEP + pixels.len()) as f64;
                let (next, step): ([f32; N], _) = (
                    fill.at(place + Vec2::new(beyond, 0.0)),
                    (pixels.len() as f32).recip(),
                );
                for (pixel, steps) in pixels.iter_mut().zip(0_u8..) {
                    let share = step * f32::from(steps);
                    over(
                        pixel,
                        std::array::from_fn(|channel| {
                            color[channel] + share * (next[channel] - color[channel])
                        }),
                    );
                }
                color = next;
            }
        }
        _ => pixels.iter_mut().for_each(|pixel| over(pixel, color)),
    }
}
