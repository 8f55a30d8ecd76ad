//! Lines as strokes: one path down the middle of each, with the width of the pen.

mod land;
mod nearest;
mod order;
mod widths;

use bezfit_curve::{Bezier, Color, Drawing, Path, Shape, Stroke};

use bezfit_skeleton::Centerline;
use bezfit_spline::Fit;
use kurbo::Vec2;
use ndarray::ArrayView2;
use rayon::prelude::*;

use crate::check::{Residual, Scene};
use crate::limit::ink_within_limit;
use crate::{Error, Options, Trace, snap};

/// The default tolerance, in deviations of the most certain points.
const TOLERANCE_DEVIATIONS: f64 = 4.5;
/// The least default tolerance, in widths of the finest pen: nobody sees a hundredth of a line.
const TOLERANCE_WIDTHS: f64 = 0.01;
/// How much of a corner is lost before the skeleton notices and rebuilds it, in tolerances.
const ROUNDING: f64 = 1.8;
/// The most, as a share of the room. More would turn the tight bends of handwriting into corners.
const MOST_ROUNDING: f64 = 0.5;
/// The room that a curve has before it leaves a thin stroke's ink: in pixels, and in its widths.
const ROOM: f64 = 0.4;
const ROOM_WIDTHS: f64 = 0.08;
/// The length of a dot, in pixels. Plotters and CAD programs drop a line that has none.
const DOT_LENGTH: f64 = 0.1;
/// The number of points up to which an image gets full effort; twice as many get none.
const FULL_EFFORT_POINTS: f64 = 20000.0;
/// The deviation for which a line is levelled, in those of its points: they share their errors.
const LEVEL_DEVIATIONS: f64 = 2.5;

pub(crate) fn trace(levels: ArrayView2<'_, u8>, options: &Options) -> Result<Trace, Error> {
    let ink = ink_within_limit(levels, options)?;
    let lines = bezfit_skeleton::trace(&ink, &options.outline);
    let deviations = || lines.iter().flat_map(|line| &line.deviations).copied();
    let noise = deviations().reduce(f64::min).unwrap_or(0.0);
    let pens = widths::pens(&lines, noise);
    let finest = pens.iter().copied().reduce(f64::min).unwrap_or(0.0);
    let effort = (2.0 - deviations().count() as f64 / FULL_EFFORT_POINTS).clamp(0.0, 1.0);
    let fitter = Fitter {
        noise,
        natural: (TOLERANCE_DEVIATIONS * noise).max(TOLERANCE_WIDTHS * finest),
        asked: options.tolerance,
        effort: options.effort.unwrap_or(effort),
    };
    let fits = lines.par_iter().map(|line| fitter.fit(line));
    let paths = land::join(&fits.collect::<Result<Vec<_>, _>>()?, &lines)?;
    let paths = paths
        .into_iter()
        .zip(&lines)
        .map(|(path, line)| path.with_widths(widths::along(line)));
    let loosest = deviations()
        .map(|deviation| deviation / noise)
        .fold(1.0, f64::max);
    let drawing = drawing(order::shorten_travel(paths.collect())?, &pens);
    Ok(Trace {
        fidelity: Residual::new(&ink, &Scene::new(&drawing.shapes)).fidelity(),
        drawing,
        kind: ink.kind,
        tolerance: options.tolerance.unwrap_or(fitter.natural * loosest),
        inverted: ink.inverted,
        palette: Vec::new(),
        posterized: false,
    })
}

/// One shape for each run of strokes that are drawn with the same pen.
fn drawing(strokes: Vec<(usize, Path)>, pens: &[f64]) -> Drawing {
    let mut shapes: Vec<Shape> = Vec::new();
    for (index, path) in strokes {
        let stroke = Stroke::new(Color::BLACK, pens[index]);
        match shapes.last_mut() {
            Some(shape) if shape.stroke == Some(stroke) => shape.paths.push(path),
            _ => shapes.push(Shape::new(vec![path]).with_stroke(stroke)),
        }
    }
    Drawing::new(shapes)
}

/// How closely the centrelines of one image are fitted.
struct Fitter {
    /// The deviation of the most certain points.
    noise: f64,
    /// The tolerance that suits them.
    natural: f64,
    /// The caller's tolerance, which holds for all points alike.
    asked: Option<f64>,
    effort: f64,
}

impl Fitter {
    fn scale(&self, deviation: f64) -> f64 {
        self.asked.map_or(deviation / self.noise, |_| 1.0)
    }

    fn fit(&self, line: &Centerline) -> Result<Fit, Error> {
        let room = ROOM + ROOM_WIDTHS * line.width();
        let tolerance = self.asked.unwrap_or(self.natural.min(room));
        let options = bezfit_spline::Options::default()
            .with_closed(line.contour.closed)
            .with_tolerance(tolerance)
            .with_tolerance_scales(
                line.deviations
                    .iter()
                    .map(|&deviation| self.scale(deviation)),
            )
            .with_noise(tolerance / TOLERANCE_DEVIATIONS)
            .with_corner_rounding(
                (ROUNDING * tolerance.min(self.natural)).min(MOST_ROUNDING * room),
            )
            .with_effort(self.effort);
        let mut fit = bezfit_spline::fit(line.contour.to_array().view(), &options)?;
        let deviation = |point: usize| LEVEL_DEVIATIONS * line.deviations[point];
        if let [dot] = line.contour.points[..] {
            let half = Vec2::new(0.5 * DOT_LENGTH, 0.0);
            fit.path = Path::new(vec![Bezier::from_points(&[dot - half, dot + half])?], false)?;
        } else {
            snap::level(&mut fit, &line.contour.points, deviation, tolerance, true)?;
        }
        Ok(fit)
    }
}
