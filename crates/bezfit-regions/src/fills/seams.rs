//! Moves each seam within a shaded surface to where its two paints agree, so that it does not show.
//!
//! In a large image the seams first settle on a coarse lattice of its pixels. They then travel as
//! far, and become as smooth, as in a small image of the same drawing.

use std::collections::VecDeque;

use super::Fills;
use crate::frame::Frame;
use crate::noise::Noise;
use crate::paint::{Paint, PaintId, UNKNOWN};
use crate::pixels::Pixels;

/// The step, in levels over all channels, above which two paints meet in an edge, if the pixels
/// there show one too.
const WIDEST_STEP: f32 = 14.0;
/// The radius within which a point's neighbours vote for their paints, in steps of the lattice.
const VOTING: usize = 3;
/// What a vote is worth, in squared levels. It keeps a seam smooth where both paints serve.
const VOTE: f32 = 0.5;
/// How much more for each level between the paints, by which the pixels' rounding sways the cost.
const VOTE_PER_LEVEL: f32 = 0.1;
/// The most visits for each point of seam, which bounds how far it travels.
const VISITS: usize = 24;

pub(super) fn settle(image: &Pixels, noise: &Noise, Fills { colors, paints }: &mut Fills) {
    let seams = Seams {
        image,
        noise,
        paints,
    };
    let stride = image.relative_area().sqrt().round() as usize;
    if stride > 1 {
        let lattice = Frame {
            width: image.width.div_ceil(stride),
            height: image.height.div_ceil(stride),
        };
        let pixel_of = |point: usize| {
            let [column, row] = lattice.position(point);
            stride * (row * image.width + column)
        };
        let points = 0..lattice.width * lattice.height;
        let mut coarse = Vec::from_iter(points.map(|point| colors[pixel_of(point)]));
        seams.relax(lattice, pixel_of, &mut coarse);
        seams.interpolate(lattice, stride, &coarse, colors);
    } else {
        seams.relax(image.frame(), |pixel| pixel, colors);
    }
}

struct Seams<'a> {
    image: &'a Pixels,
    noise: &'a Noise,
    paints: &'a [Paint],
}

impl Seams<'_> {
    /// How much the cost falls if a pixel takes another paint, which has a `lead` of so many votes.
    /// It may not take one that meets its own in an edge.
    fn gain(&self, pixel: usize, pair: [PaintId; 2], lead: impl FnOnce() -> f32) -> Option<f32> {
        if pair[0] == pair[1] || pair.contains(&UNKNOWN) {
            return None;
        }
        let pair = pair.map(|paint| &self.paints[usize::from(paint)]);
        if pair.iter().any(|it| it.is_texture) || pair.iter().all(|it| it.shading.is_none()) {
            return None;
        }
        let [own, other] = pair.map(|paint| paint.at(self.image.place(pixel)));
        if own.gap(other) > WIDEST_STEP.powi(2) && !self.noise.is_smooth(self.image, pixel) {
            return None;
        }
        let tone = self.image.tone(pixel);
        // A pixel on a stronger edge says nothing about the seam that ends there.
        let trust = 1.0 / (1.0 + self.noise.edge_variance(pixel) / WIDEST_STEP.powi(2));
        let vote = (VOTE + VOTE_PER_LEVEL * own.gap(other).sqrt()) * (1.0 + self.noise.level);
        Some(trust * trust * (tone.gap(own) - tone.gap(other)) + vote * lead())
    }

    /// Gives each point along a seam the paint of a neighbour, for as long as that gains.
    fn relax(&self, lattice: Frame, pixel_of: impl Fn(usize) -> usize, colors: &mut [PaintId]) {
        let mut queue = VecDeque::new();
        let mut is_queued = vec![false; colors.len()];
        lattice.for_each_side(colors, |first, second| {
            let pair = [colors[first], colors[second]];
            if self.gain(pixel_of(first), pair, || 0.0).is_some() {
                let sides = [first, second].into_iter();
                queue.extend(sides.filter(|&it| !std::mem::replace(&mut is_queued[it], true)));
            }
        });
        for _ in 0..VISITS * queue.len() {
            let Some(point) = queue.pop_front() else {
                break;
            };
            is_queued[point] = false;
            let own = colors[point];
            let offer = |other: PaintId| {
                let lead = || {
                    let voters = lattice.window(point, VOTING).flat_map(|row| &colors[row]);
                    let votes = voters.map(|&it| i32::from(it == other) - i32::from(it == own));
                    // The point's own vote does not count.
                    (votes.sum::<i32>() + 1) as f32
                };
                Some((self.gain(pixel_of(point), [own, other], lead)?, other))
            };
            let offers = lattice.beside(point).filter_map(|next| offer(colors[next]));
            if let Some((_, other)) = best(offers) {
                colors[point] = other;
                queue.extend(lattice.window(point, 1).flatten().filter(|&next| {
                    colors[next] != other && !std::mem::replace(&mut is_queued[next], true)
                }));
            }
        }
    }

    /// Lets the four points of a lattice round each pixel vote for its paint, by their nearness.
    fn interpolate(
        &self,
        lattice: Frame,
        stride: usize,
        coarse: &[PaintId],
        colors: &mut [PaintId],
    ) {
        let voters = ((2 * VOTING + 1) * (2 * VOTING + 1)) as f32;
        for (y, row) in colors.chunks_mut(self.image.width).enumerate() {
            let [above, below] = [y / stride, (y / stride + 1).min(lattice.height - 1)];
            for (column, cell) in row.chunks_mut(stride).enumerate() {
                let right = (column + 1).min(lattice.width - 1);
                let corners = [
                    (column, above),
                    (right, above),
                    (column, below),
                    (right, below),
                ]
                .map(|(column, row)| coarse[row * lattice.width + column]);
                for (offset, own) in cell.iter_mut().enumerate() {
                    if corners == [*own; 4] {
                        continue;
                    }
                    let [u, v] = [offset, y % stride].map(|it| it as f32 / stride as f32);
                    let weights = [(1.0 - u) * (1.0 - v), u * (1.0 - v), (1.0 - u) * v, u * v];
                    let share = |paint: PaintId| {
                        let own = (0..4).filter(|&corner| corners[corner] == paint);
                        own.map(|corner| weights[corner]).sum::<f32>()
                    };
                    let pixel = y * self.image.width + column * stride + offset;
                    let offers = corners.into_iter().filter_map(|other| {
                        let lead = share(other) - share(*own);
                        let gain = self.gain(pixel, [*own, other], || voters * lead)?;
                        // Away from edges, a pixel knows no more than the lattice does.
                        let is_smooth = self.noise.is_smooth(self.image, pixel);
                        Some((if is_smooth { lead } else { gain }, other))
                    });
                    *own = best(offers).map_or(*own, |offer| offer.1);
                }
            }
        }
    }
}

/// The paint that gains most, if any does.
fn best(offers: impl Iterator<Item = (f32, PaintId)>) -> Option<(f32, PaintId)> {
    offers
        .filter(|it| it.0 > 0.0)
        .max_by(|a, b| a.0.total_cmp(&b.0))
}
