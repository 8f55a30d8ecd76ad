//! Gives the pieces that are only noise, fringes or scraps to their neighbours.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::components::{Components, Grid, Span};
use crate::labels::{Labels, Unmixer};
use crate::mix::Candidates;
use crate::paint::{PaintId, UNKNOWN};
use crate::prices;

/// The largest speck in a sharp image, in pixels.
const SPECK: usize = 2;
/// The largest scrap of a line that never fills half a pixel, or of a fringe between two regions.
const SCRAP: usize = 6;
/// The largest speck in texture, in pixels for each level of its noise.
const TEXTURE_SPECK: f32 = 0.8;
/// The area above which a piece is never examined.
const LARGE: usize = 1024;
/// The share of a pixel, out of 255, from which a speck is a dot that was drawn.
const DOT: i32 = 200;

/// The area over the outline, in pixels, under which a piece may be the fringe of a sharp edge.
const FRINGE_DEPTH: f32 = 0.6;
/// The most that the blends of an image stray as a renderer left it, in levels.
const EXACT_BLENDS: f64 = 3.0;
/// The share of a halo's variance that a pixel beside an edge is expected to have.
const HALO_WEIGHT: f32 = 0.5;

/// Which pieces go.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Rule {
    /// Those of at most this many pixels.
    Size(usize),
    /// Those that the image gives too little evidence for.
    Evidence,
}

#[derive(Debug, Clone, Copy, Default)]
struct Piece {
    area: usize,
    /// The largest share of its paint in any pixel.
    purest: i32,
    /// The loudest texture at any of its pixels.
    texture: f32,
    /// The number of pixel sides around it.
    outline: usize,
    /// The paints of the larger pieces beyond them.
    neighbors: Candidates,
    /// How much worse those paints would explain its pixels, in variances.
    worth: f32,
}

pub(crate) fn remove(unmixer: &Unmixer<'_>, labels: &mut Labels, rule: Rule) {
    let image = unmixer.image;
    let components = Components::new(Grid {
        colors: &labels.colors,
        width: image.width,
        height: image.height,
    });
    let pieces = measure(unmixer, labels, &components);
    let is_weak = |piece: &Piece| match rule {
        Rule::Size(size) => piece.area <= size,
        Rule::Evidence if is_exact(unmixer) => piece.is_scrap(true),
        Rule::Evidence => piece.is_scrap(false) || piece.is_noise(),
    };
    let mut weak: Vec<bool> = pieces.iter().map(is_weak).collect();
    weak[(0..pieces.len())
        .max_by_key(|&piece| pieces[piece].area)
        .unwrap_or(0)] = false;
    let mut freed = Vec::new();
    for (y, row) in components.rows().enumerate() {
        for span in row.iter().filter(|span| weak[span.piece as usize]) {
            let (start, neighbors) = (y * image.width, pieces[span.piece as usize].neighbors);
            for index in start + span.left as usize..start + span.right as usize {
                if !neighbors.colors().is_empty() && !is_exact(unmixer) {
                    labels
                        .mixes
                        .set(index, unmixer.unmix(index, &neighbors).mix);
                }
                freed.push(index);
            }
        }
    }
    flood(unmixer, labels, &freed);
}

fn measure(unmixer: &Unmixer<'_>, labels: &Labels, components: &Components) -> Vec<Piece> {
    let (image, mut pieces) = (unmixer.image, vec![Piece::default(); components.count]);
    for span in components.rows().flatten() {
        pieces[span.piece as usize].area += (span.right - span.left) as usize;
    }
    let areas: Vec<usize> = pieces.iter().map(|piece| piece.area).collect();
    for (y, row) in components.rows().enumerate() {
        for &Span {
            left,
            right,
            color,
            piece,
        } in row
        {
            let piece = &mut pieces[piece as usize];
            let indices = y * image.width + left as usize..y * image.width + right as usize;
            for index in indices.take(if piece.area <= LARGE { LARGE } else { 0 }) {
                piece.purest = piece.purest.max(labels.mixes[index].share(color));
                piece.texture = piece.texture.max(unmixer.noise.texture(index));
                for next in image
                    .beside(index)
                    .filter(|&next| labels.colors[next] != color)
                {
                    piece.outline += 1;
                    // Two pieces must not both go because each would explain the other.
                    if areas
                        [components.at((next % image.width) as i32, (next / image.width) as i32)]
                        >= piece.area
                    {
                        piece.neighbors.add(labels.colors[next]);
                    }
                }
            }
        }
    }
    for (y, row) in components.rows().enumerate().filter(|_| !is_exact(unmixer)) {
        for span in row {
            let piece = &mut pieces[span.piece as usize];
            if piece.area <= LARGE && piece.texture == 0.0 {
                let indices =
                    y * image.width + span.left as usize..y * image.width + span.right as usize;
                piece.worth += indices
                    .map(|index| piece.worth_of(unmixer, index, span.color))
                    .sum::<f32>();
            }
        }
    }
    pieces
}

/// Whether an image is as a renderer left it, so that whatever stands out at all was drawn.
fn is_exact(unmixer: &Unmixer<'_>) -> bool {
    let capture = unmixer.image.capture;
    capture.is_as_rendered() && capture.blend_error < EXACT_BLENDS && capture.quantization == 0.0
}

impl Piece {
    /// How much nearer a pixel is to a blend with the piece's paint than to its neighbours alone.
    fn worth_of(&self, unmixer: &Unmixer<'_>, index: usize, color: PaintId) -> f32 {
        let (image, noise) = (unmixer.image, unmixer.noise);
        let mut all = Candidates::default();
        [color]
            .iter()
            .chain(self.neighbors.colors())
            .for_each(|&color| all.add(color));
        // Only a piece as narrow as an edge can be a blend of its neighbours.
        let without = match (self.area as f32) < (FRINGE_DEPTH + image.blur()) * self.outline as f32
        {
            true => unmixer.unmix(index, &self.neighbors).miss,
            false => {
                let tones = self.neighbors.tones(unmixer.paints, image.place(index));
                image
                    .tone(index)
                    .nearest(&tones[..self.neighbors.colors().len()])
                    .1
            }
        };
        (without - unmixer.unmix(index, &all).miss)
            / (noise.calm_variance(0.0) + HALO_WEIGHT * f32::from(noise.halos[index]))
    }

    fn is_noise(&self) -> bool {
        self.area <= LARGE
            && self.texture == 0.0
            && self.worth < prices::BORDER * self.outline as f32 + prices::REGION
    }

    fn is_scrap(&self, is_exact: bool) -> bool {
        let is_fringe =
            self.area <= SPECK || (self.area <= SCRAP && self.neighbors.colors().len() > 1);
        self.area as f32 <= TEXTURE_SPECK * self.texture
            || (is_fringe && self.purest < DOT && (is_exact || self.area <= SPECK))
            || (self.area <= SCRAP && self.purest < 128)
    }
}

/// Fills the freed pixels from their sides, always taking the best match next.
fn flood(unmixer: &Unmixer<'_>, Labels { colors, mixes }: &mut Labels, freed: &[usize]) {
    let image = unmixer.image;
    freed.iter().for_each(|&index| colors[index] = UNKNOWN);
    let offer = |index: usize, color: PaintId| {
        let gap = image
            .tone(index)
            .gap(unmixer.paints[usize::from(color)].at(image.place(index)));
        Reverse((-mixes[index].share(color), gap as u32, index as u32, color))
    };
    let mut offers = BinaryHeap::new();
    for &index in freed {
        let beside = image
            .beside(index)
            .map(|next| colors[next])
            .filter(|&color| color != UNKNOWN);
        offers.extend(beside.map(|color| offer(index, color)).max());
    }
    while let Some(Reverse((_, _, index, color))) = offers.pop() {
        if colors[index as usize] == UNKNOWN {
            colors[index as usize] = color;
            let open = image
                .beside(index as usize)
                .filter(|&next| colors[next] == UNKNOWN);
            offers.extend(open.map(|next| offer(next, color)));
        }
    }
}
