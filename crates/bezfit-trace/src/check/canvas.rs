//! Draws a scene on some rows of pixels, by the exact area that each shape covers.

use std::ops::Range;

use kurbo::{CubicBez, ParamCurve, Point, Vec2};

use super::scene::{BAND, Fill, Scene};
use crate::cubics::hull;

/// How far the lines that stand for a curve may be from it, in pixels.
const FLATNESS: f64 = 0.005;
/// The coverage that is only rounding.
const NOTHING: f32 = 1e-4;
/// The most lines for a curve that is not halved, in the hope that one half is out of sight.
const MOST_LINES: usize = 12;
/// The pixels in a row over which a gradient is taken to be linear.
const GRADIENT_STEP: usize = 4;

#[derive(Debug, Default)]
pub(super) struct Canvas<const N: usize> {
    pixels: Vec<[f32; N]>,
    /// The change in one shape's coverage from each pixel's left neighbour, with one more to a row.
    steps: Vec<f32>,
    /// The columns of each row that hold such steps.
    touched: Vec<Range<usize>>,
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
        self.rows = (band * BAND).saturating_sub(margin)..((band + 1) * BAND + margin).min(height);
        self.width = width;
        self.pixels.clear();
        self.pixels.resize(width * self.rows.len(), [0.0; N]);
        self.steps.resize((width + 1) * self.rows.len(), 0.0);
        self.touched.resize(self.rows.len(), width..0);
        let fill_of = |curve: &u32| scene.curves[*curve as usize].0;
        for shape in curves
            .chunk_by(|a, b| fill_of(a) == fill_of(b))
            .filter(|_| width > 0)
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

    pub(super) fn into_pixels(self) -> Vec<[f32; N]> {
        self.pixels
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
                columns.start as f64 + 0.5,
                (self.rows.start + row) as f64 + 0.5,
            ) + scene.origin;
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
        let bends = [
            (curve.p2 - curve.p1) - (curve.p1 - curve.p0),
            (curve.p3 - curve.p2) - (curve.p2 - curve.p1),
        ];
        let bend = bends[0].hypot2().max(bends[1].hypot2()).sqrt();
        let lines = (0.75 * bend / FLATNESS).sqrt() as usize + 1;
        let bounds = hull(&curve);
        if bounds.y1 <= self.rows.start as f64 || bounds.y0 >= self.rows.end as f64 {
            return;
        }
        // Beside the canvas, only the rows that a curve passes count.
        if bounds.x1 <= 0.0 || bounds.x0 >= self.width as f64 {
            return self.add_line(curve.p0, curve.p3);
        }
        if lines > MOST_LINES {
            let (first, second) = curve.subdivide();
            self.add_curve(first);
            return self.add_curve(second);
        }
        let mut from = curve.p0;
        for line in 1..=lines {
            let to = if line == lines {
                curve.p3
            } else {
                curve.eval(line as f64 / lines as f64)
            };
            self.add_line(from, to);
            from = to;
        }
    }

    /// Walks a line from row to row, and within each from pixel to pixel.
    fn add_line(&mut self, from: Point, to: Point) {
        let (upper, lower, sign) = if from.y < to.y {
            (from, to, -1.0)
        } else {
            (to, from, 1.0)
        };
        let (mut y, bottom) = (
            upper.y.max(self.rows.start as f64),
            lower.y.min(self.rows.end as f64),
        );
        let (slope, width) = ((lower.x - upper.x) / (lower.y - upper.y), self.width as f64);
        while y < bottom {
            let (row, next) = (
                y as usize - self.rows.start,
                bottom.min((y as usize + 1) as f64),
            );
            let [start, end] =
                [y, next].map(|y| (upper.x + slope * (y - upper.y)).clamp(0.0, width));
            let (mut x, right, rise) = (start.min(end), start.max(end), sign * (next - y));
            let (first, last) = (
                (x as usize).min(self.width - 1),
                (right as usize).min(self.width - 1),
            );
            let per_pixel = rise / (right - x);
            for column in first..=last {
                let leaving = right.min(column as f64 + 1.0);
                let own = if first == last {
                    rise
                } else {
                    per_pixel * (leaving - x)
                };
                let left_of_it = 0.5 * (x + leaving) - column as f64;
                let steps = &mut self.steps[row * (self.width + 1) + column..];
                steps[0] += (own * (1.0 - left_of_it)) as f32;
                steps[1] += (own * left_of_it) as f32;
                x = leaving;
            }
            let touched = &mut self.touched[row];
            (*touched, y) = (touched.start.min(first)..touched.end.max(last + 2), next);
        }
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
