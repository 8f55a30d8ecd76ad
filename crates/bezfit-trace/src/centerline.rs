//! Lines as strokes: one path down the middle of each, with the width of the pen.

mod cut;
mod land;
mod nearest;
mod order;
mod pens;
mod widths;

use bezfit_curve::{Bezier, Color, Drawing, Path, Shape, Stroke};
use bezfit_edges::ink::Ink;
use bezfit_skeleton::Centerline;
use bezfit_spline::Fit;
use kurbo::Vec2;
use ndarray::ArrayView2;
use rayon::prelude::*;

use crate::check::{Residual, Scene};
use crate::evidence::{CORNER_SLACK, corner_slack};
use crate::limit::{ink_within_limit, refuse_halftone};
use crate::{Error, Options, Trace, snap};
pub(crate) use cut::{Stretch, cut};
pub(crate) use pens::Pens;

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
    trace_ink(&ink_within_limit(levels, options)?, None, options)
}

/// Without pens, all strokes are black.
pub(crate) fn trace_ink(
    ink: &Ink,
    pens: Option<&dyn Pens>,
    options: &Options,
) -> Result<Trace, Error> {
    refuse_halftone(ink)?;
    let lines = bezfit_skeleton::trace(ink, &options.outline);
    let (colors, (lines, pen_of_line)) = match pens {
        Some(pens) => (pens.colors(), pens::split(&lines, pens)),
        None => (vec![Color::BLACK], (lines, Vec::new())),
    };
    let Fitted {
        paths,
        widths,
        tolerance,
    } = fit(&lines, options)?;
    let mut by_pen = vec![(Vec::new(), Vec::new()); colors.len()];
    for (line, (path, width)) in paths.into_iter().zip(widths).enumerate() {
        let (paths, widths) = &mut by_pen[pen_of_line.get(line).copied().unwrap_or(0)];
        paths.push(path);
        widths.push(width);
    }
    let mut drawing = Drawing::default();
    for ((paths, widths), color) in by_pen.into_iter().zip(colors) {
        drawing
            .shapes
            .extend(shapes(order::shorten_travel(paths)?, &widths, color));
    }
    Ok(Trace {
        fidelity: Residual::new(ink, &Scene::new(&drawing.shapes)).fidelity(),
        drawing,
        kind: ink.kind,
        tolerance,
        inverted: ink.inverted,
        palette: Vec::new(),
        posterized: false,
        restored: false,
    })
}

/// The curves of some centrelines.
pub(crate) struct Fitted {
    pub paths: Vec<Path>,
    /// The width of each path's pen.
    pub widths: Vec<f64>,
    pub tolerance: f64,
}

pub(crate) fn fit(lines: &[Centerline], options: &Options) -> Result<Fitted, Error> {
    let deviations = || lines.iter().flat_map(|line| &line.deviations).copied();
    let noise = deviations().reduce(f64::min).unwrap_or(0.0);
    let widths = widths::pens(lines, noise);
    let finest = widths.iter().copied().reduce(f64::min).unwrap_or(0.0);
    let effort = (2.0 - deviations().count() as f64 / FULL_EFFORT_POINTS).clamp(0.0, 1.0);
    let fitter = Fitter {
        noise,
        natural: (TOLERANCE_DEVIATIONS * noise).max(TOLERANCE_WIDTHS * finest),
        asked: options.tolerance,
        effort: options.effort.unwrap_or(effort),
        only_arcs: options.arcs,
    };
    let fits = lines.par_iter().map(|line| {
        options.progress.advance(0.5 / lines.len() as f64)?;
        fitter.fit(line)
    });
    let paths = land::join(
        &fits.collect::<Result<Vec<_>, _>>()?,
        lines,
        options.tolerance,
    )?;
    let paths = paths
        .into_iter()
        .zip(lines)
        .map(|(path, line)| path.with_widths(widths::along(line)));
    let loosest = deviations()
        .map(|deviation| deviation / noise)
        .fold(1.0, f64::max);
    Ok(Fitted {
        paths: paths.collect(),
        widths,
        tolerance: options.tolerance.unwrap_or(fitter.natural * loosest),
    })
}

/// One shape for each run of strokes that have the same width.
fn shapes(strokes: Vec<(usize, Path)>, widths: &[f64], color: Color) -> Vec<Shape> {
    let mut shapes: Vec<Shape> = Vec::new();
    for (index, path) in strokes {
        let stroke = Stroke::new(color, widths[index]);
        match shapes.last_mut() {
            Some(shape) if shape.stroke == Some(stroke) => shape.paths.push(path),
            _ => shapes.push(Shape::new(vec![path]).with_stroke(stroke)),
        }
    }
    shapes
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
    only_arcs: bool,
}

impl Fitter {
    fn scale(&self, deviation: f64) -> f64 {
        self.asked.map_or(deviation / self.noise, |_| 1.0)
    }

    fn fit(&self, line: &Centerline) -> Result<Fit, Error> {
        let room = ROOM + ROOM_WIDTHS * line.width();
        let tolerance = self.asked.unwrap_or(self.natural.min(room));
        let rounding = (ROUNDING * tolerance.min(self.natural)).min(MOST_ROUNDING * room);
        let mut fit = self.fit_points(line, tolerance, rounding)?;
        if self.asked.is_some() && fit.path.max_error() > tolerance {
            let slack = corner_slack(rounding, tolerance);
            fit = self.fit_points(line, tolerance - slack, slack / CORNER_SLACK)?;
        }
        let deviation = |point: usize| LEVEL_DEVIATIONS * line.deviations[point];
        if let [dot] = line.contour.points[..] {
            let half = Vec2::new(0.5 * DOT_LENGTH, 0.0);
            fit.path = Path::new(vec![Bezier::from_points(&[dot - half, dot + half])?], false)?;
        } else {
            snap::level(&mut fit, &line.contour.points, deviation, tolerance, true)?;
        }
        Ok(fit)
    }

    fn fit_points(&self, line: &Centerline, tolerance: f64, rounding: f64) -> Result<Fit, Error> {
        let scales = line
            .deviations
            .iter()
            .map(|&deviation| self.scale(deviation));
        let options = bezfit_spline::Options::default()
            .with_shape_preserving(false)
            .with_exact_shapes(self.effort > 0.0)
            .with_arcs(self.only_arcs)
            .with_closed(line.contour.closed)
            .with_tolerance(tolerance)
            .with_tolerance_scales(scales)
            .with_noise(tolerance / TOLERANCE_DEVIATIONS)
            .with_corner_rounding(rounding)
            .with_effort(self.effort);
        Ok(bezfit_spline::fit(
            line.contour.to_array().view(),
            &options,
        )?)
    }
}
