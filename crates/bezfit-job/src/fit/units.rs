//! The units in which distances are measured: the data's own, or shares of each axis's range.

use bezfit_curve::kurbo::Rect;
use bezfit_curve::ndarray::{Array1, CowArray, Ix2};
use bezfit_curve::{Bezier, Path};
use bezfit_io::points::{Kind, Points, Series};

use super::artwork::{self, Artwork};
use super::plot::{self, Verdict};
use crate::{Axes, Cause, FitMethod, FitOptions, Tolerance, Warning};

/// The share of an axis's range from which a tolerance hides the detail along it.
const COARSE: f64 = 0.05;
/// The most paths that get the full effort. More share it, as the points of one long path do.
const FULL_EFFORT_PATHS: f64 = 2000.0;

#[derive(Debug)]
pub(super) struct Units {
    /// What each column is divided by, if they are measured separately.
    ranges: Option<Array1<f64>>,
    /// The tolerance that was asked for, in these units.
    pub(super) tolerance: Option<f64>,
    /// What takes its place for each series of a vector drawing, if none was asked for.
    pub(super) artwork: Option<Artwork>,
    /// The effort for each series, unless the fitter's usual one will do.
    pub(super) effort: Option<f64>,
}

impl Units {
    pub(super) fn new(points: &Points, job: &FitOptions, warnings: &mut Vec<Warning>) -> Self {
        let original = points.original();
        let size = original
            .as_ref()
            .map_or_else(|| points.bounds(), artwork::visible)
            .size();
        if job.function {
            let vertical = |tolerance| match tolerance {
                Tolerance::Share(share) if size.height > 0.0 => share * size.height,
                Tolerance::Share(value) | Tolerance::Distance(value) => value,
            };
            return Self {
                ranges: None,
                tolerance: job.tolerance.map(vertical),
                artwork: None,
                effort: job.effort,
            };
        }
        let (shorter, longer) = (size.min_side(), size.max_side());
        let spans = [size.width, size.height];
        let table = points.kind == Kind::Table;
        let verdict = plot::judge(points, job.closed);
        let unrelated = verdict == Verdict::Unrelated;
        let optimal = job.chosen_method() == FitMethod::Optimal;
        // A physical size, or arcs, say that the points are a part, which must keep its proportions.
        let is_part = job.output.is_sized() || job.output.arcs;
        let separate = match (job.axes, job.tolerance) {
            (Some(axes), _) => axes == Axes::Separate,
            (None, Some(Tolerance::Share(_))) => table && !job.output.arcs,
            (None, Some(Tolerance::Distance(_))) => false,
            (None, None) if job.log.is_some() => true,

            (None, None) => optimal && (unrelated || (verdict == Verdict::Plot && !is_part)),
        };
        let paths = points.series.len() as f64;
        let automatic = optimal && job.segments.is_none() && job.tolerance.is_none();
        let artwork = original
            .filter(|_| automatic)
            .map(|it| Artwork::new(&it, &points.series));
        let tolerance = job.tolerance.or(artwork.as_ref().map(|it| match separate {
            true => Tolerance::Share(it.tolerance / longer.max(f64::MIN_POSITIVE)),
            false => Tolerance::Distance(it.tolerance),
        }));
        let tolerance = tolerance.map(|tolerance| match tolerance {
            Tolerance::Share(share) if !separate && longer > 0.0 => share * longer,
            Tolerance::Share(value) | Tolerance::Distance(value) => value,
        });
        let coarse = tolerance.is_none_or(|tolerance| tolerance > COARSE * shorter);
        if unrelated
            && coarse
            && !separate
            && job.axes.is_none()
            && job.chosen_method() != FitMethod::Shaped
        {
            warnings.push(Warning::LopsidedAxes {
                spans,
                by_tolerance: tolerance.is_some(),
            });
        }
        let undecided = optimal && job.axes.is_none() && tolerance.is_none();
        if undecided && verdict == Verdict::Unsure && !is_part && job.log.is_none() {
            warnings.push(Warning::MaybePlot { spans });
        }
        Self {
            ranges: match separate {
                true => Some(ranges(points)),
                false => altitude_in_degrees(points).filter(|_| optimal && job.tolerance.is_none()),
            },
            tolerance,
            artwork: artwork.filter(|_| !separate),
            effort: job
                .effort
                .or((paths > FULL_EFFORT_PATHS).then(|| FULL_EFFORT_PATHS / paths)),
        }
    }

    /// The lengths that x and y are divided by, if they are.
    pub(super) fn axes(&self) -> Option<[f64; 2]> {
        self.ranges.as_ref().map(|ranges| [ranges[0], ranges[1]])
    }

    pub(super) fn points<'a>(&self, series: &'a Series) -> CowArray<'a, f64, Ix2> {
        match self.ranges_of(series.points.ncols()) {
            Some(ranges) => (&series.points / &ranges).into(),
            None => series.points.view().into(),
        }
    }

    pub(super) fn direction(&self, direction: &[f64]) -> Vec<f64> {
        let range = |axis| {
            self.ranges
                .as_ref()
                .and_then(|ranges| ranges.get(axis))
                .unwrap_or(&1.0)
        };
        direction
            .iter()
            .enumerate()
            .map(|(axis, value)| value / range(axis))
            .collect()
    }

    /// A fitted path in the data's units. Its error stays in these units.
    pub(super) fn restore(&self, path: Path, series: &Series) -> Result<Path, Cause> {
        let Some(ranges) = self.ranges_of(series.points.ncols()) else {
            return Ok(path);
        };
        let segments = path
            .segments()
            .iter()
            .map(|segment| Bezier::new(&segment.control_points() * &ranges));
        let restored = Path::new(segments.collect::<Result<_, _>>()?, path.is_closed())?;
        Ok(restored.with_max_error(path.max_error()))
    }

    fn ranges_of(&self, columns: usize) -> Option<Array1<f64>> {
        Some(
            self.ranges
                .as_ref()?
                .iter()
                .copied()
                .take(columns)
                .collect(),
        )
    }
}

/// Divisors that put a track's metres of altitude on a par with its degrees. As they stand, a
/// metre would count for as much as a degree, and a tolerance for one would ruin the other.
fn altitude_in_degrees(points: &Points) -> Option<Array1<f64>> {
    const METERS_PER_DEGREE: f64 = 111_320.0;
    let bounds = points.bounds();
    let (side, globe) = (
        bounds.size().max_side(),
        Rect::new(-180.0, -90.0, 360.0, 90.0),
    );
    let most_columns = points
        .series
        .iter()
        .map(|series| series.points.ncols())
        .max();
    (points.kind == Kind::Map
        && most_columns == Some(3)
        && side.is_normal()
        && globe.contains_rect(bounds))
    .then(|| Array1::from(vec![side, side, side * METERS_PER_DEGREE]))
}

/// Each column's range over all series, or 1 where it has none.
fn ranges(points: &Points) -> Array1<f64> {
    let columns = points
        .series
        .iter()
        .map(|series| series.points.ncols())
        .max();
    Array1::from_shape_fn(columns.unwrap_or(2), |column| {
        let holders = points
            .series
            .iter()
            .filter(|series| column < series.points.ncols());
        let values = holders.flat_map(|series| series.points.column(column));
        let (least, most) = values.fold((f64::MAX, f64::MIN), |(least, most), &value| {
            (least.min(value), most.max(value))
        });
        Some(most - least)
            .filter(|range| range.is_normal())
            .unwrap_or(1.0)
    })
}
