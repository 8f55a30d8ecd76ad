//! The difference between an image and a drawing that is blurred as the image is, patch by patch.

use std::array::from_fn;

use kurbo::Point;
use rayon::prelude::*;

use super::canvas::Canvas;
use super::scene::{BAND, Scene};
use super::{Lens, Picture};
use crate::Fidelity;

/// The side of a patch, in pixels.
pub(super) const PATCH: usize = 4;
/// The most pixels that are compared, of ink and of colour. Of a larger image only some bands are.
const MOST_PIXELS: [usize; 2] = [1 << 20, 1 << 25];
/// A patch is a fault from this mean difference, of 1, and from this multiple of what is usual
/// where the drawing has a node.
const VISIBLE: f32 = 0.04;
const TIMES_USUAL: f32 = 1.5;
/// The share of the worst fault under which one is left. Mending lesser faults takes most of the
/// time, and hardly changes the mean error.
const SHARE_OF_WORST: f32 = 0.25;
/// The mean difference, of 1, from which a fault is worth mending whatever the worst.
const GLARING: f32 = 0.2;
/// The difference, of 1, that is only the rounding of sums.
const SAME: f32 = 1e-5;
/// The mean difference from the paper, of 1, under which a patch holds only its noise.
const BARE: f32 = 0.016;

#[derive(Debug, Clone, Copy, Default)]
struct Patch {
    /// The sum over its pixels of their largest difference in any channel.
    largest: f32,
    /// The sum over its pixels of their mean squared difference.
    squares: f32,
    /// The sum over its pixels of their largest difference from bare paper.
    artwork: f32,
    has_node: bool,
}

/// Some rows of the image. One that is not compared has no patches.
#[derive(Debug, Clone, Default)]
struct Band {
    patches: Vec<Patch>,
    /// The sum of its differences in all channels, and their number.
    total: f64,
    count: usize,
}

#[derive(Debug)]
pub(crate) struct Residual {
    bands: Vec<Band>,
    /// The patches in a row.
    columns: usize,
}

impl Residual {
    pub(crate) fn new<const N: usize>(picture: &impl Picture<N>, scene: &Scene<'_>) -> Self {
        let [width, height] = picture.size();
        let mut residual = Self {
            bands: vec![Band::default(); height.div_ceil(BAND)],
            columns: width.div_ceil(PATCH).max(1),
        };
        residual.update(picture, None, scene);
        for (_, curve) in &scene.curves {
            if let Some(patch) = residual.patch_at(curve.p0) {
                patch.has_node = true;
            }
        }
        residual
    }

    /// Compares the bands in which a scene has other curves than the one that was compared `before`.
    pub(super) fn update<const N: usize>(
        &mut self,
        picture: &impl Picture<N>,
        before: Option<&Scene<'_>>,
        scene: &Scene<'_>,
    ) {
        let size @ [width, height] = picture.size();
        let lens = picture.lens();
        let paper = picture.paper();
        let (margin, columns) = (lens.radius(), self.columns);
        let curves = scene.bands(height, margin);
        let before = before.map(|before| (before, before.bands(height, margin)));
        let is_unchanged = |band: usize| {
            before.as_ref().is_some_and(|(before, old)| {
                let old = old[band].iter().map(|&it| before.curves[it as usize].1);
                old.eq(curves[band].iter().map(|&it| scene.curves[it as usize].1))
            })
        };
        let stride = 1 + width * height / MOST_PIXELS[usize::from(N > 1)];
        let bands = self.bands.par_iter_mut().enumerate().step_by(stride);
        let bands = bands.filter(|(band, _)| !is_unchanged(*band));
        bands.for_each_init(Canvas::<N>::default, |canvas, (band, compared)| {
            canvas.draw(scene, &curves[band], size, band, margin);
            let rows = band * BAND..((band + 1) * BAND).min(height);
            let mut seen = vec![[0.0; N]; width];
            let mut buffers = [seen.clone(), seen.clone()];
            let mut total = 0.0;
            let mut patches = vec![Patch::default(); columns * rows.len().div_ceil(PATCH)];
            for y in rows.clone() {
                picture.read_row(0, y, &mut seen);
                let drawn = lens.show(|y| canvas.row(y), y, &mut buffers);
                let patches = &mut patches[(y - rows.start) / PATCH * columns..];
                total += f64::from(compare(&lens, paper, [&seen, drawn], patches));
            }
            *compared = Band {
                patches,
                total,
                count: rows.len() * width * N,
            };
        });
    }

    /// The patch that holds a place, unless it is beyond the page.
    fn patch_at(&mut self, place: Point) -> Option<&mut Patch> {
        let [column, row] = [place.x, place.y].map(|at| at as usize / PATCH);
        let band = self.bands.get_mut(row * PATCH / BAND)?;
        let mut rows = band.patches.chunks_mut(self.columns);
        rows.nth(row % (BAND / PATCH))?.get_mut(column)
    }

    /// The patches that were compared, each with its number in reading order.
    fn patches(&self) -> impl Iterator<Item = (usize, &Patch)> {
        let starts = (0..).step_by(self.columns * BAND / PATCH);
        let bands = starts.zip(&self.bands);
        bands.flat_map(|(start, band)| (start..).zip(&band.patches))
    }

    /// The median of some measure over the patches in which the drawing has a node.
    fn usual(&self, measure: impl Fn(&Patch) -> f32) -> f32 {
        let at_nodes = self.patches().filter(|(_, patch)| patch.has_node);
        let mut levels: Vec<f32> = at_nodes.map(|(_, patch)| measure(patch)).collect();
        let middle = levels.len() / 2;
        if levels.is_empty() {
            return 0.0;
        }
        *levels.select_nth_unstable_by(middle, f32::total_cmp).1
    }

    /// The squared residual that is usual in such a patch.
    pub(super) fn usual_cost(&self) -> f32 {
        self.usual(|patch| patch.squares)
    }

    /// The middles of at most so many faults that lie some distance apart, the worst first, and
    /// the summed difference from which a patch is one. `flattening` is how much plainer a fault is
    /// in the drawing as shown than in these pixels.
    pub(super) fn worst_faults(
        &self,
        most: usize,
        distance: f64,
        flattening: f32,
    ) -> (Vec<Point>, f32) {
        let area = (PATCH * PATCH) as f32;
        // Blur and enlarging shrink a corner's fault both across and along its edges.
        let visible = VISIBLE * area / flattening.powi(2);
        let least = visible.max(TIMES_USUAL * self.usual(|patch| patch.largest));
        let worst = self.patches().map(|it| it.1.largest).fold(0.0, f32::max);
        let notable = (SHARE_OF_WORST * worst).min(GLARING * area / flattening);
        let faulty = self
            .patches()
            .filter(|it| it.1.largest > least.max(notable));
        let mut faulty = Vec::from_iter(faulty);
        faulty.sort_by(|a, b| b.1.largest.total_cmp(&a.1.largest));
        let mut places: Vec<Point> = Vec::new();
        for place in faulty.into_iter().map(|(patch, _)| self.middle(patch)) {
            if places.len() == most {
                break;
            }
            if places.iter().all(|other| other.distance(place) > distance) {
                places.push(place);
            }
        }
        (places, least)
    }

    fn middle(&self, patch: usize) -> Point {
        let [x, y] =
            [patch % self.columns, patch / self.columns].map(|at| (at as f64 + 0.5) * PATCH as f64);
        Point::new(x, y)
    }

    pub(crate) fn fidelity(&self) -> Fidelity {
        let mut missed = 0.0;
        let mut artwork = 0.0;
        for (_, patch) in self.patches() {
            if patch.artwork.max(patch.largest) > BARE * (PATCH * PATCH) as f32 {
                missed += f64::from(patch.largest);
                artwork += f64::from(patch.artwork);
            }
        }
        let patches = self.patches().map(|(index, patch)| (index, patch.largest));
        let (worst, largest) = patches
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or_default();
        let total: f64 = self.bands.iter().map(|band| band.total).sum();
        let count: usize = self.bands.iter().map(|band| band.count).sum();
        Fidelity {
            mean_difference: 255.0 * total / count.max(1) as f64,
            worst_difference: 255.0 * f64::from(largest) / (PATCH * PATCH) as f64,
            worst_place: self.middle(worst),
            missed,
            artwork,
            ..Fidelity::default()
        }
    }
}

/// Adds the differences along a row to its patches, and returns their sum over all channels.
fn compare<const N: usize>(
    lens: &Lens,
    paper: [f32; N],
    [seen, drawn]: [&[[f32; N]]; 2],
    patches: &mut [Patch],
) -> f32 {
    let mut total = 0.0;
    for ((seen, drawn), patch) in seen.chunks(PATCH).zip(drawn.chunks(PATCH)).zip(patches) {
        for pixel in seen {
            patch.artwork += largest::<N>(from_fn(|channel| pixel[channel] - paper[channel]));
        }
        // Most of a drawing is flat colour that matches.
        let pairs = seen.as_flattened().iter().zip(drawn.as_flattened());
        if pairs.fold(true, |is_same, (a, b)| is_same & ((a - b).abs() < SAME)) {
            continue;
        }
        for (seen, drawn) in seen.iter().zip(drawn) {
            let gaps = lens.difference(*seen, *drawn);
            patch.largest += largest(gaps);
            patch.squares += gaps.iter().map(|gap| gap * gap).sum::<f32>() / N.min(3) as f32;
            total += gaps.iter().map(|gap| gap.abs()).sum::<f32>();
        }
    }
    total
}

/// The largest difference in any channel.
#[inline]
pub(crate) fn largest<const N: usize>(difference: [f32; N]) -> f32 {
    let larger = |most: f32, gap: f32| if gap.abs() > most { gap.abs() } else { most };
    difference.into_iter().fold(0.0, larger)
}
