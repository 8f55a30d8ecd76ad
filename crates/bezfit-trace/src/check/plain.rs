//! Drawings as plain renderings, with no image to compare them with.

use kurbo::Rect;
use ndarray::Array2;

use super::canvas::Canvas;
use super::residual::{PATCH, largest};
use super::scene::{BAND, Scene};

/// How much blue each pixel has, from 0 to 255. It is the coverage of a white shape among black ones.
pub(crate) fn blue_levels(scene: &Scene<'_>, size @ [width, height]: [usize; 2]) -> Array2<u8> {
    let mut levels = Array2::zeros((height, width));
    let mut canvas = Canvas::<2>::default();
    let curves = scene.bands(height, 0);
    for (y, mut row) in levels.rows_mut().into_iter().enumerate() {
        if y % BAND == 0 {
            canvas.draw(scene, &curves[y / BAND], size, y / BAND, 0);
        }
        for (level, [blue, _]) in row.iter_mut().zip(canvas.row(y)) {
            *level = (255.0 * blue + 0.5) as u8;
        }
    }
    levels
}

/// How two renderings differ in the patch where they differ most, from 0 to 1.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Unlikeness {
    /// The mean over its pixels, which an edge that has moved raises.
    pub mean: f32,
    /// The least over its pixels, which only an area of another colour raises.
    pub least: f32,
}

pub(crate) fn unlikeness(scenes: [&Scene<'_>; 2], area: Rect) -> Unlikeness {
    let area = area.expand();
    let columns = area.x0 as usize..area.x1 as usize;
    let height = area.y1 as usize;
    let bands = scenes.map(|scene| scene.bands(height, 0));
    let mut canvases = [Canvas::<4>::default(), Canvas::default()];
    let mut worst = Unlikeness::default();
    for band in area.y0 as usize / BAND..height.div_ceil(BAND) {
        let rows = (band * BAND).max(area.y0 as usize)..((band + 1) * BAND).min(height);
        for ((canvas, scene), bands) in canvases.iter_mut().zip(scenes).zip(&bands) {
            canvas.draw_part(scene, &bands[band], columns.clone(), rows.clone());
        }
        let gap = |x: usize, y: usize| {
            let [first, second] = canvases.each_ref().map(|canvas| canvas.row(y)[x]);
            largest::<4>(std::array::from_fn(|it| first[it] - second[it]))
        };
        for top in rows.clone().step_by(PATCH) {
            for left in (0..columns.len()).step_by(PATCH) {
                // A patch that the area cuts off repeats its last row and column.
                let gaps = (0..PATCH * PATCH)
                    .map(|it| gap((left + it % PATCH).min(columns.len() - 1), top + it / PATCH));
                let (sum, least) =
                    gaps.fold((0.0, 1.0_f32), |(sum, least), it| (sum + it, least.min(it)));
                let is_whole = left + PATCH <= columns.len() && top + PATCH <= rows.end;
                worst.mean = worst.mean.max(sum / (PATCH * PATCH) as f32);
                worst.least = worst.least.max(if is_whole { least } else { 0.0 });
            }
        }
    }
    worst
}
