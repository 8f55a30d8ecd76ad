//! Mends the worst faults that are left in a stack of shapes, each in a small window.
//!
//! The nodes near a fault move while that lowers the cost. If the fault remains, something is
//! missing there, and a spot of colour is tried: on top, for a highlight or a dot, and beneath
//! everything, for a gap between shapes.

mod nudge;
mod spot;
mod window;

use std::collections::BTreeMap;

use bezfit_curve::{Bezier, Path, Shape};
use kurbo::{CubicBez, Rect, Shape as _};
use rayon::prelude::*;

use super::{Picture, Residual, Scene};
use crate::Error;
use spot::Spot;
use window::Window;

/// The faults mended in one round: in any image, and one more for so many pixels.
const MOST_FAULTS: usize = 10;
const PIXELS_PER_FAULT: usize = 4000;
/// The most in any round, which bounds the work.
const MOST_WORK: usize = 100;

/// What is known of a scene's closed paths.
struct Rings {
    /// The index of the curve after each.
    next: Vec<usize>,
    is_line: Vec<bool>,
    /// The curves of each shape, and their bounds.
    shapes: Vec<(std::ops::Range<usize>, Rect)>,
}

impl Rings {
    fn new(shapes: &[Shape], scene: &Scene<'_>) -> Self {
        let mut rings = Self {
            next: Vec::new(),
            is_line: Vec::new(),
            shapes: Vec::new(),
        };
        for shape in shapes {
            let first = rings.next.len();
            for segments in shape.paths.iter().map(Path::segments) {
                let start = rings.next.len();
                rings
                    .next
                    .extend((1..=segments.len()).map(|step| start + step % segments.len()));
                rings
                    .is_line
                    .extend(segments.iter().map(|segment| segment.degree() == 1));
            }
            let curves = first..rings.next.len();
            let bounds = scene.curves[curves.clone()]
                .iter()
                .map(|(_, curve)| curve.bounding_box())
                .reduce(|a, b| a.union(b));
            rings.shapes.push((curves, bounds.unwrap_or_default()));
        }
        rings
    }
}

/// The shapes with their worst faults mended, unless there are none. All must be filled and closed.
/// The first `grounds` stay beneath all spots.
pub(crate) fn touch_up(
    picture: &impl Picture<4>,
    shapes: &[Shape],
    residual: &Residual,
    grounds: usize,
    with_spots: bool,
) -> Result<Option<Vec<Shape>>, Error> {
    let [width, height] = picture.size();
    // Texture has faults all over, and mending a few more of them would not show.
    let shown = ((width * height) as f64 * picture.zoom().powi(2)) as usize
        * usize::from(!picture.is_textured());
    let most = (MOST_FAULTS + shown / PIXELS_PER_FAULT).min(MOST_WORK);
    let (faults, least) = residual.worst_faults(most, window::INNER as f64);
    if faults.is_empty() {
        return Ok(None);
    }
    let scene = Scene::new(shapes);
    let rings = Rings::new(shapes, &scene);
    let mend = |&place: &kurbo::Point| {
        let mut window = Window::new(picture, &scene, &rings, place);
        let moved = nudge::nudge(&mut window, &rings, grounds, picture.zoom());
        (
            moved,
            with_spots
                .then(|| spot::find(&window, grounds, least))
                .flatten(),
        )
    };
    let (mut changed, mut spots) = (BTreeMap::<usize, CubicBez>::new(), Vec::<Spot>::new());
    for (moved, spot) in faults.par_iter().map(mend).collect::<Vec<_>>() {
        // A long curve may reach into two windows. The worse fault has it.
        if moved.iter().all(|(curve, _)| !changed.contains_key(curve)) {
            changed.extend(moved);
            spots.extend(spot);
        }
    }
    if changed.is_empty() && spots.is_empty() {
        return Ok(None);
    }
    let (mut shapes, mut first) = (shapes.to_vec(), 0);
    for path in shapes.iter_mut().flat_map(|shape| &mut shape.paths) {
        let (mut segments, curves) = (Vec::new(), first..first + path.segments().len());
        for (&index, curve) in changed.range(curves.clone()) {
            if segments.is_empty() {
                segments = path.segments().to_vec();
            }
            segments[index - first] = match rings.is_line[index] {
                true => Bezier::from_points(&[curve.p0, curve.p3])?,
                false => Bezier::from_points(&[curve.p0, curve.p1, curve.p2, curve.p3])?,
            };
        }
        if !segments.is_empty() {
            *path = Path::new(segments, true)?.with_max_error(path.max_error());
        }
        first = curves.end;
    }
    let (above, beneath): (Vec<Spot>, Vec<Spot>) =
        spots.into_iter().partition(|spot| spot.is_on_top);
    let to_shapes = |spots: Vec<Spot>| {
        spots
            .into_iter()
            .map(Spot::to_shape)
            .collect::<Result<Vec<_>, _>>()
    };
    shapes.splice(grounds..grounds, to_shapes(beneath)?);
    shapes.extend(to_shapes(above)?);
    Ok(Some(shapes))
}
