//! Corrects edge points by drawing their curves and comparing the result with the pixels.
//!
//! Where the drawing differs from the image, each point moves by that difference over the length
//! of edge nearby, which shares it fairly between neighbouring edges. Each edge counts by its
//! squared contrast, so a faint one is not blamed for a strong one beside it.

use kurbo::Point;
use rayon::prelude::*;

use super::bell::Bell;
use super::canvas::Canvas;
use super::scene::{BAND, Scene};
use super::{Draft, Foot, Outlines, Picture};

/// The furthest that a point moves from its curve, in pixels, beyond the blur.
const LONGEST_MOVE: f64 = 0.7;
/// The standard deviation with which a blurred image is read between its pixels.
const READING_BLUR: f64 = 0.72;
/// The same for a sharp image; any less and the reading depends on where in its pixel a point is.
const SHARP_READING: f64 = 0.4;

fn dot<const N: usize>(first: [f32; N], second: [f32; N]) -> f32 {
    first
        .iter()
        .zip(second)
        .map(|(first, second)| first * second)
        .sum()
}

/// Moves the points to where the pixels say that their curves should be.
pub(super) fn correct<const N: usize>(outlines: &mut impl Outlines<N>, draft: &Draft) {
    let (size @ [width, height], blur) =
        (outlines.picture().size(), outlines.picture().lens().blur);
    let reading = if blur > 0.0 {
        READING_BLUR
    } else {
        SHARP_READING
    };
    let drawing = blur.hypot(reading);
    let (margin, scene) = (
        Bell::radius(drawing) + 1,
        Scene::of(&draft.shapes, draft.is_tiled),
    );
    let curves = scene.bands(height, margin);
    let mut near: Vec<Vec<(&Foot, [f32; N])>> = vec![Vec::new(); curves.len()];
    let band_at = |y: f64| (y as usize / BAND).min(curves.len() - 1);
    for foot in &draft.feet {
        let contrast = outlines.contrast(foot.point[0], foot.place);
        let bands = band_at(foot.place.y - margin as f64)..=band_at(foot.place.y + margin as f64);
        near[bands]
            .iter_mut()
            .for_each(|band| band.push((foot, contrast)));
    }
    let shared = &*outlines;
    let bands =
        near.par_iter()
            .enumerate()
            .map_init(Canvas::<N>::default, |canvas, (band, feet)| {
                // The page's border is exact.
                let is_free = |&&(foot, _): &&(&Foot, [f32; N])| {
                    let Point { x, y } = foot.measured;
                    let inside = x > 0.0 && y > 0.0 && x < width as f64 && y < height as f64;
                    inside && band_at(foot.place.y) == band && shared.is_drawn(foot.point[0])
                };
                if !feet.iter().any(|foot| is_free(&foot)) {
                    return Vec::new();
                }
                canvas.draw(&scene, &curves[band], size, band, margin);
                let (top, stiffness) = (
                    canvas.rows.start,
                    stiffness(feet, width, canvas.rows.clone()),
                );
                let (mut read, mut drawn) = (Bell::new(reading, size), Bell::new(drawing, size));
                let corrected = |&(foot, contrast): &(&Foot, [f32; N])| {
                    let [seen] = read.mean(foot.place, |x, y| [dot(shared.blend(x, y), contrast)]);
                    let [expected, stiffness] = drawn.mean(foot.place, |x, y| {
                        let row = y.saturating_sub(top).min(canvas.rows.len() - 1);
                        [dot(canvas.row(y)[x], contrast), stiffness[row * width + x]]
                    });
                    let shift = f64::from((seen - expected) / stiffness.max(1e-12));
                    (
                        foot.point,
                        foot.place
                            + foot.left * shift.clamp(-LONGEST_MOVE - blur, LONGEST_MOVE + blur),
                    )
                };
                feet.iter().filter(is_free).map(corrected).collect()
            });
    for ([edge, point], place) in bands.flatten_iter().collect::<Vec<_>>() {
        outlines.edge_mut(edge).contour.points[point] = place;
    }
}

/// The length of edge in each pixel of some rows, times its squared contrast.
fn stiffness<const N: usize>(
    feet: &[(&Foot, [f32; N])],
    width: usize,
    rows: std::ops::Range<usize>,
) -> Vec<f32> {
    let mut cells = vec![0.0; width * rows.len()];
    for &(foot, contrast) in feet {
        let quarter = foot.left.turn_90() * (0.25 * foot.length);
        for place in [foot.place - quarter, foot.place + quarter]
            .into_iter()
            .filter(|place| rows.contains(&(place.y as usize)))
        {
            let cell = (place.y as usize - rows.start) * width + (place.x as usize).min(width - 1);
            cells[cell] += 0.5 * foot.length as f32 * dot(contrast, contrast);
        }
    }
    cells
}
