//! Gives the pieces that are only noise, fringes or scraps to their neighbours.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::components::{Components, Grid, Span};
use crate::labels::{Labels, Unmixer};
use crate::paint::{PaintId, UNKNOWN};
use crate::tune::t;

/// The largest speck in a sharp image, in pixels.
const SPECK: f32 = 2.0;
/// The largest scrap of a line that never fills half a pixel, or of a fringe between two regions.
const SCRAP: f32 = 6.0;
/// The largest speck in texture.
const TEXTURE_SPECK: usize = 4;
/// The area above which a piece is never examined.
const LARGE: usize = 256;
/// The share of a pixel, out of 255, from which a speck is a dot that was drawn.
const DOT: i32 = 200;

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
    has_seed: bool,
    in_texture: bool,
    /// Whether the pixels around it have more than one other paint.
    is_between: bool,
    /// The first of those paints.
    neighbor: Option<PaintId>,
}

/// Returns whether any piece went.
pub(crate) fn remove(
    unmixer: &Unmixer<'_>,
    seeds: &[PaintId],
    labels: &mut Labels,
    rule: Rule,
) -> bool {
    let image = unmixer.image;
    let components = Components::new(Grid {
        colors: &labels.colors,
        width: image.width,
        height: image.height,
    });
    let pieces = measure(unmixer, seeds, labels, &components);
    // Blur and noise make the smallest mark that can be believed larger.
    let scale = 1.0 + t("s1", 2.0) * image.blur() + t("s2", 0.4) * unmixer.noise.level;
    let is_weak = |piece: &Piece| match rule {
        Rule::Size(size) => piece.area <= size,
        Rule::Evidence => piece.is_scrap(scale),
    };
    let mut weak: Vec<bool> = pieces.iter().map(is_weak).collect();
    weak[(0..pieces.len())
        .max_by_key(|&piece| pieces[piece].area)
        .unwrap_or(0)] = false;
    let mut freed = Vec::new();
    for (y, row) in components.rows().enumerate() {
        for span in row.iter().filter(|span| weak[span.piece as usize]) {
            freed.extend(
                y * image.width + span.left as usize..y * image.width + span.right as usize,
            );
        }
    }
    flood(unmixer, labels, &freed);
    !freed.is_empty()
}

fn measure(
    unmixer: &Unmixer<'_>,
    seeds: &[PaintId],
    labels: &Labels,
    components: &Components,
) -> Vec<Piece> {
    let (image, mut pieces) = (unmixer.image, vec![Piece::default(); components.count]);
    for span in components.rows().flatten() {
        pieces[span.piece as usize].area += (span.right - span.left) as usize;
    }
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
                piece.has_seed |= seeds[index] == color;
                piece.in_texture |= unmixer.noise.texture(index) > 0.0;
                for other in image
                    .beside(index)
                    .map(|next| labels.colors[next])
                    .filter(|&other| other != color)
                {
                    piece.is_between |= *piece.neighbor.get_or_insert(other) != other;
                }
            }
        }
    }
    pieces
}

impl Piece {
    /// `scale` multiplies the areas of specks and scraps.
    fn is_scrap(&self, scale: f32) -> bool {
        let [is_speck, is_small] = [SPECK, SCRAP].map(|area| self.area as f32 <= area * scale);
        let is_doubtful = self.purest < DOT || (scale > 1.5 && (is_speck || !self.has_seed));
        (self.in_texture && self.area <= TEXTURE_SPECK)
            || ((is_speck || (is_small && self.is_between)) && is_doubtful)
            || (is_small && self.purest < 128)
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
