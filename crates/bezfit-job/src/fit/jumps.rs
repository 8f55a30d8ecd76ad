//! Where a series jumps, as a track does when its signal is lost.

use std::mem::take;

use bezfit_curve::ndarray::{ArrayView2, s};
use bezfit_io::points::{Kind, Points, Series};

use super::lengths::{Measure, meters_per_degree};
use crate::{Cause, FitOptions, Warning};

/// How many times longer than each of the steps around it a jump is.
const JUMP_RATIO: f64 = 10.0;
/// The steps on each side that count. Among fewer, randomly spaced points have jumps by chance.
const NEIGHBORS: usize = 5;
/// The shortest jump that is worth a warning, as a share of all the steps together.
const LEAST_SHARE: f64 = 0.02;

/// What each step along x, y and z is multiplied by. A plot jumps only in x.
fn scales(points: &Points, job: &FitOptions, ground: Option<[f64; 2]>) -> [f64; 3] {
    match ground {
        Some([east, north]) => [east, north, 1.0],
        None if job.function || points.time.is_some() => [1.0, 0.0, 0.0],
        None => [1.0, 1.0, f64::from(points.kind != Kind::Map)],
    }
}

/// The distance from each point to the next.
fn steps(points: ArrayView2<'_, f64>, scales: [f64; 3]) -> Vec<f64> {
    let axes = scales.len().min(points.ncols());
    let step = |row: usize| {
        let parts =
            (0..axes).map(|axis| scales[axis] * (points[[row, axis]] - points[[row - 1, axis]]));
        parts.map(|part| part * part).sum::<f64>().sqrt()
    };
    (1..points.nrows()).map(step).collect()
}

/// Starts a new series after each step that is longer than the gap.
pub(super) fn split(points: &mut Points, gap: Measure, job: &FitOptions) -> Result<(), Cause> {
    if points.kind == Kind::Outlines {
        return Err(Cause::Unsuitable(
            "--gap is for points, not for a drawing's outlines".to_owned(),
        ));
    }
    let ground = if let Measure::Ground(_, degree) = gap {
        Some(degree)
    } else {
        None
    };
    let (scales, size) = (scales(points, job, ground), points.bounds().size());
    let longest = match gap {
        Measure::Distance(distance) | Measure::Ground(distance, _) => distance,
        Measure::Share(share) => share * size.width.max(scales[1] * size.height),
    };
    for mut whole in take(&mut points.series) {
        let steps = steps(whole.points.view(), scales);
        let mut starts = vec![0];
        starts.extend((1..=steps.len()).filter(|&row| steps[row - 1] > longest));
        if starts.len() == 1 {
            points.series.push(whole);
            continue;
        }
        starts.push(steps.len() + 1);
        let (rows, weights) = (take(&mut whole.points), whole.weights.take());
        for (index, ends) in starts.windows(2).enumerate() {
            let mut part = whole.clone();
            part.points = rows.slice(s![ends[0]..ends[1], ..]).to_owned();
            part.weights = weights.as_ref().map(|all| all[ends[0]..ends[1]].to_vec());
            part.name = part.name.map(|name| format!("{name} {}", index + 1));
            part.closed = false;
            points.series.push(part);
        }
    }
    Ok(())
}

/// Whether neighbouring rows are neighbours in x.
fn runs_one_way(series: &Series) -> bool {
    let x = series.points.column(0);
    x.iter().is_sorted() || x.iter().rev().is_sorted()
}

/// Says so if an open series has a jump that its curve will bridge.
pub(super) fn missed(points: &Points, job: &FitOptions) -> Option<Warning> {
    let is_track = matches!(points.kind, Kind::Table | Kind::Map | Kind::Pen);
    if !is_track || job.closed || job.polyline || job.output.arcs {
        return None;
    }
    let ground = meters_per_degree(points).filter(|_| !job.function);
    let first_jump = |series: &Series| {
        let steps = steps(series.points.view(), scales(points, job, ground));
        let least = LEAST_SHARE * steps.iter().sum::<f64>();
        (0..steps.len())
            .filter(|&it| steps[it] > least)
            .find_map(|point| {
                let around =
                    point.saturating_sub(NEIGHBORS)..steps.len().min(point + NEIGHBORS + 1);
                let is_known = around.len() > NEIGHBORS;
                let usual = around
                    .filter(|&it| it != point)
                    .map(|it| steps[it])
                    .fold(0.0, f64::max);
                (is_known && usual > 0.0 && steps[point] > JUMP_RATIO * usual).then(|| {
                    Warning::Jump {
                        point,
                        distance: steps[point],
                        gap: (usual * steps[point]).sqrt(),
                        in_meters: ground.is_some(),
                    }
                })
            })
    };
    let open = points
        .series
        .iter()
        .enumerate()
        .filter(|(_, series)| !series.closed && (!job.function || runs_one_way(series)));
    open.into_iter()
        .find_map(|(index, series)| Some(super::in_series(points, index, first_jump(series)?)))
}
