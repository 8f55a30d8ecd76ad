//! Follows a paint into a wedge between two others, beyond where its region ended.
//!
//! A strong edge makes the pixels beside it weigh little, so a wedge along it is merged into its
//! neighbour.

use crate::labels::{Unmixer, add_window};
use crate::mix::Candidates;
use crate::paint::PaintId;

/// The share of a pixel's squared distance from its blend that a wedge's paint may leave.
const LEFT: f32 = 0.25;
/// How many times its slack, far from any edge, a pixel may be from a paint that reclaims it.
const PLAIN: f32 = 2.0;

/// Spreads each flat paint's seeds over the pixels of other pieces that plainly have its colour.
/// `colors` are the paints of the pieces.
pub(crate) fn reclaim(unmixer: &Unmixer<'_>, colors: &[PaintId], seeds: &mut [PaintId]) {
    let Unmixer {
        image,
        noise,
        paints,
    } = *unmixer;
    let is_drawn = |color: PaintId| {
        paints
            .get(usize::from(color))
            .is_some_and(|paint| !paint.is_texture)
    };
    let mut pending = Vec::new();
    image.frame().for_each_side(colors, |first, second| {
        pending.extend([(first, colors[second]), (second, colors[first])]);
    });
    pending.retain(|&(_, color)| is_drawn(color) && paints[usize::from(color)].shading.is_none());
    while let Some((index, color)) = pending.pop() {
        let gap = image.tone(index).gap(paints[usize::from(color)].tone);
        if seeds[index] == color
            || colors[index] == color
            || !is_drawn(colors[index])
            || gap > PLAIN * noise.plain_slack(0.0)
        {
            continue;
        }
        // On an edge between two others, a blend may look like it.
        let (mut near, mut others) = (Candidates::default(), Candidates::default());
        near.add(colors[index]);
        add_window(&mut near, image, colors, index, image.reach() + 1);
        near.colors()
            .iter()
            .filter(|&&other| other != color)
            .for_each(|&other| others.add(other));
        if gap + noise.calm_variance(0.0) < LEFT * unmixer.unmix(index, &others).miss {
            seeds[index] = color;
            pending.extend(image.beside(index).map(|next| (next, color)));
        }
    }
}
