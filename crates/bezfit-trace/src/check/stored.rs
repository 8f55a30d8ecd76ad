//! An image's own pixels, as the check stage compares a drawing with them.

use bezfit_edges::capture::{Capture, Kind};
use ndarray::{ArrayView3, Axis};

use super::{Lens, Picture, Residual, Scene, premultiplied};
use crate::subject::Subject;
use crate::{Trace, pixels};

/// The most blur that is measured in a clean rendering, in pixels. More comes from resizing.
const SLIGHT_BLUR: f64 = 0.2;

pub(crate) struct Stored<'a> {
    pub pixels: ArrayView3<'a, u8>,
    pub capture: Capture,
}

impl Picture<4> for Stored<'_> {
    fn size(&self) -> [usize; 2] {
        [self.pixels.dim().1, self.pixels.dim().0]
    }

    fn lens(&self) -> Lens {
        let capture = &self.capture;
        // An edge that is read as sharp may still be softer than any curve can be drawn.
        let is_soft = capture.kind == Kind::AntiAliased && capture.blur > SLIGHT_BLUR;
        let is_blurred = is_soft || !capture.is_sharp();
        Lens::new(if is_blurred { capture.blur } else { 0.0 }, capture)
    }

    fn read_row(&self, left: usize, y: usize, row: &mut [[f32; 4]]) {
        let stored = self.pixels.index_axis(Axis(0), y);
        let stored = stored.as_slice().unwrap_or_default();
        let stored = stored.chunks_exact(self.pixels.dim().2).skip(left);
        for (pixel, stored) in row.iter_mut().zip(stored) {
            *pixel = premultiplied(pixels::rgba(stored).map(f32::from));
        }
    }

    fn paper(&self) -> [f32; 4] {
        let [width, height] = self.size();
        let across = (0..width).flat_map(|x| [[x, 0], [x, height.saturating_sub(1)]]);
        let down = (0..height).flat_map(|y| [[0, y], [width.saturating_sub(1), y]]);
        let read = |[x, y]: [usize; 2]| pixels::premultiplied(pixels::at(self.pixels, x, y));
        let frame = across.chain(down).filter(|_| width * height > 0);
        let mut frame: Vec<pixels::Pixel> = frame.map(read).collect();
        frame.sort_unstable();
        let commonest = frame
            .chunk_by(|a, b| a == b)
            .max_by_key(|equal| equal.len());
        commonest.map_or([0.0; 4], |equal| {
            equal[0].map(|level| f32::from(level) / 255.0)
        })
    }
}

/// Measures a trace in colour against some pixels, in place of those that it was made from.
pub(crate) fn measure_against(trace: &mut Trace, subject: &Subject<'_>) {
    let picture = Stored {
        pixels: subject.pixels,
        capture: subject.capture(),
    };
    // A background that was left out on purpose is no fault.
    let paper = pixels::is_opaque(subject.pixels).then(|| picture.paper());
    let mut scene = Scene::default();
    scene.add_ground(paper.unwrap_or_default(), picture.page());
    scene.add_shapes(&trace.drawing.shapes);
    let lost = trace.fidelity.lost;
    trace.fidelity = Residual::new(&picture, &scene).fidelity();
    trace.fidelity.lost = lost;
}
