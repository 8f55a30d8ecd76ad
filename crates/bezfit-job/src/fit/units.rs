//! The units in which distances are measured: the data's own, or shares of each axis's range.

use bezfit_curve::ndarray::{Array1, CowArray, Ix2};
use bezfit_curve::{Bezier, Path};
use bezfit_io::points::{Kind, Points, Series};

use super::artwork::{self, Artwork};
use super::lengths::{Measure, meters_per_degree};
use super::plot::{self, Verdict};
use crate::{Axes, Cause, FitMethod, FitOptions, Warning};

/// The share of an axis's range from which a tolerance hides the detail along it.
const COARSE: f64 = 0.05;
/// The most paths that get the full effort. More share it, as the points of one long path do.
const FULL_EFFORT_PATHS: f64 = 2000.0;

#[derive(Debug)]
pub(super) struct Units {
    /// What each column is divided by, if they are measured separately.
    ranges: Option<Array1<f64>>,
    /// Whether those turn longitude and latitude into metres.
    pub(super) is_ground: bool,
    /// The tolerance that was asked for, in these units.
    pub(super) tolerance: Option<f64>,
    /// What takes its place for each series of a vector drawing, if none was asked for.
    pub(super) artwork: Option<Artwork>,
    /// The effort for each series, unless the fitter's usual one will do.
    pub(super) effort: Option<f64>,
}

impl Units {
    pub(super) fn new(
        points: &Points,
        job: &FitOptions,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self, Cause> {
        let given = job
            .tolerance
            .map(|it| Measure::new(it, "--tolerance", points, job))
            .transpose()?;
        let original = points.original();
        let size = original
            .as_ref()
            .map_or_else(|| points.bounds(), artwork::visible)
            .size();
        let paths = points.series.len() as f64;
        let mut units = Self {
            ranges: None,
            is_ground: false,
            tolerance: None,
            artwork: None,
            effort: job
                .effort
                .or((paths > FULL_EFFORT_PATHS).then(|| FULL_EFFORT_PATHS / paths)),
        };
        if job.function {
            units.tolerance = given.map(|tolerance| in_units(tolerance, size.height));
            return Ok(units);
        }
        if let Some(Measure::Ground(meters, degree)) = given {
            let range = |column: usize| degree.get(column).map_or(1.0, |it| it.recip());
            units.ranges = Some(Array1::from_shape_fn(columns(points), range));
            units.is_ground = true;
            units.tolerance = Some(meters);
            return Ok(units);
        }
        let (shorter, longer) = (size.min_side(), size.max_side());
        let spans = [size.width, size.height];
        let table = points.kind == Kind::Table;
        let verdict = plot::judge(points, job.closed);
        let unrelated = verdict == Verdict::Unrelated;
        let optimal = job.chosen_method() == FitMethod::Optimal;
        // A physical size, or arcs, say that the points are a part, which must keep its proportions.
        let is_part = job.output.is_sized() || job.output.arcs;
        let separate = match (job.axes, given) {
            (Some(axes), _) => axes == Axes::Separate,
            (None, Some(Measure::Share(_))) => table && !job.output.arcs,
            (None, Some(_)) => false,
            (None, None) if job.log.is_some() => true,
            (None, None) => optimal && (unrelated || (verdict == Verdict::Plot && !is_part)),
        };
        let automatic = optimal && job.segments.is_none() && job.tolerance.is_none();
        let artwork = original
            .filter(|_| automatic)
            .map(|it| Artwork::new(&it, &points.series));
        let side = if separate {
            longer.max(f64::MIN_POSITIVE)
        } else {
            1.0
        };
        let given = given.map(|tolerance| in_units(tolerance, if separate { 1.0 } else { longer }));
        let tolerance = given.or(artwork.as_ref().map(|it| it.tolerance / side));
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
        units.ranges = if separate {
            Some(ranges(points))
        } else {
            altitude_in_degrees(points).filter(|_| optimal && job.tolerance.is_none())
        };
        units.tolerance = tolerance;
        units.artwork = artwork.filter(|_| !separate);
        Ok(units)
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
    let [_, north] = meters_per_degree(points)?;
    let side = points.bounds().size().max_side();
    (columns(points) == 3 && side.is_normal()).then(|| Array1::from(vec![side, side, side * north]))
}

/// A tolerance as a number, where a share is one of `whole`.
fn in_units(tolerance: Measure, whole: f64) -> f64 {
    match tolerance {
        Measure::Share(share) if whole > 0.0 => share * whole,
        Measure::Share(value) | Measure::Distance(value) | Measure::Ground(value, _) => value,
    }
}

fn columns(points: &Points) -> usize {
    let widths = points.series.iter().map(|series| series.points.ncols());
    widths.max().unwrap_or(2)
}

/// Each column's range over all series, or 1 where it has none.
fn ranges(points: &Points) -> Array1<f64> {
    Array1::from_shape_fn(columns(points), |column| {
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
