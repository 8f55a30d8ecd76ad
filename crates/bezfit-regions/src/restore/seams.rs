//! Closes the seams between shapes that abut.
//!
//! A renderer that paints two shapes one after the other lets up to a quarter of the transparency
//! through where they meet. Nobody drew that line.

use crate::pixels::Pixels;
use crate::tone::Tone;

/// The least alpha in a seam, which is less where two cross.
const DEEPEST: u8 = 160;
/// The alpha from which a pixel is opaque, but for ringing.
const OPAQUE: u8 = 252;

/// Returns whether there were any.
pub(super) fn close(image: &mut Pixels) -> bool {
    let (width, reach) = (image.width, image.reach() + 1);
    let is_in_seam = |&index: &usize| {
        let (x, y) = (index % width, index / width);
        let is_closed = |dx: isize, dy: isize| {
            let pixels = (1..=reach as isize).map_while(|step| {
                let x = x.checked_add_signed(step * dx).filter(|&x| x < width)?;
                let y = y
                    .checked_add_signed(step * dy)
                    .filter(|&y| y < image.height)?;
                Some(image.values[y * width + x])
            });
            pixels
                .take_while(|pixel| pixel[3] >= DEEPEST)
                .any(|pixel| pixel[3] >= OPAQUE)
        };
        [(1, 0), (0, 1), (1, 1), (1, -1)]
            .into_iter()
            .any(|(dx, dy)| is_closed(dx, dy) && is_closed(-dx, -dy))
    };
    let translucent = image
        .values
        .runs()
        .filter(|(_, pixel)| (DEEPEST..u8::MAX).contains(&pixel[3]))
        .flat_map(|(run, _)| run);
    let within = |&index: &usize| {
        image
            .window(index, 1)
            .flatten()
            .all(|near| image.values[near][3] >= DEEPEST)
    };
    let seams: Vec<usize> = translucent.filter(within).filter(is_in_seam).collect();
    for &index in &seams {
        let pixel = Tone::from(image.values[index]);
        image
            .values
            .set(index, (pixel * (255.0 / pixel.0[3])).rounded());
    }
    !seams.is_empty()
}
