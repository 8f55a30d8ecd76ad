//! How much the original pixels' hue had been damaged, read from what the restorer changed.

use ndarray::ArrayView3;

use crate::pixels::{Pixels, premultiplied, straight};
use crate::tone::Tone;

/// The least step between neighbours that shows which colours an edge blends, in levels.
const LEAST_STEP: f32 = 24.0;

/// The deviation of the original's edges from the blends of their restored colours, in levels.
/// Resizing moves a pixel only between those colours, so it leaves none. JPEG leaves about 10.
pub(crate) fn hue_noise(restored: &Pixels, original: ArrayView3<'_, u8>) -> f32 {
    let (rows, columns, channels) = original.dim();
    let scale = restored.width / columns.max(1);
    let mut shrunk = vec![Tone::default(); rows * columns];
    let share = ((scale * scale) as f32).recip();
    let mut row = vec![[0; 4]; restored.width];
    for y in 0..restored.height {
        restored.values.read(y * restored.width, &mut row);
        for (sum, subpixels) in shrunk[y / scale * columns..]
            .iter_mut()
            .zip(row.chunks(scale))
        {
            *sum = *sum + subpixels.iter().map(|&it| Tone::from(it)).sum::<Tone>() * share;
        }
    }
    let original = original.as_standard_layout();
    let stored = original.as_slice().unwrap_or_default();
    let (mut squares, mut count) = (0.0, 0.0);
    for y in 1..rows.saturating_sub(1) {
        for index in y * columns + 1..((y + 1) * columns).saturating_sub(1) {
            let own = shrunk[index];
            let steps = [index - 1, index + 1, index - columns, index + columns]
                .map(|next| shrunk[next] - own);
            let steepest = steps
                .into_iter()
                .max_by(|a, b| a.norm().total_cmp(&b.norm()));
            let Some(step) = steepest.filter(|step| step.norm() >= LEAST_STEP.powi(2)) else {
                continue;
            };
            let seen = premultiplied(straight(&stored[index * channels..][..channels]));
            let change = Tone::from(seen) - own;
            squares += f64::from(change.norm() - change.dot(step).powi(2) / step.norm());
            count += 1.0;
        }
    }
    // Two of the three channels lie across the blend.
    (squares / (2.0 * f64::max(count, 1.0))).max(0.0).sqrt() as f32
}
