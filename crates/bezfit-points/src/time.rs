//! Time as x.

use bezfit_curve::ndarray::ArrayViewMut1;

use crate::calendar::SECONDS_PER_DAY;
use crate::series::Points;
use bezfit_format::Warning;

/// What x counts, where a file gives it as dates or times. A time with a zone is converted to UTC,
/// and one without is taken as it stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TimeAxis {
    /// Days since 1970-01-01, for dates without times.
    DaysSinceEpoch,
    /// Seconds since 1970-01-01 00:00, without leap seconds.
    SecondsSinceEpoch,
    /// Seconds since 0:00, for times without dates and for durations. It may pass 24 hours.
    SecondsSinceMidnight,
}

/// Gives x its unit once every series has been read in seconds, and says which that is.
pub(crate) fn settle(points: &mut Points) {
    let Some(axis) = &mut points.time else {
        return;
    };
    let mut columns = Vec::from_iter(points.series.iter_mut().map(|it| it.points.column_mut(0)));
    let cause = if *axis == TimeAxis::SecondsSinceMidnight {
        let crossings = columns.iter_mut().filter_map(run_past_midnight).count();
        match crossings {
            0 => "x holds times, which were read as seconds since 0:00",
            _ => {
                "x holds times that pass midnight, which were read as seconds since 0:00 of the first day"
            }
        }
    } else if columns
        .iter()
        .flatten()
        .all(|seconds| seconds % SECONDS_PER_DAY == 0.0)
    {
        *axis = TimeAxis::DaysSinceEpoch;
        columns
            .iter_mut()
            .for_each(|column| *column /= SECONDS_PER_DAY);
        "x holds dates, which were read as days since 1970-01-01"
    } else {
        "x holds dates and times, which were read as seconds since 1970-01-01"
    };
    points.warnings.push(Warning::new(None, cause, None));
}

/// Adds a day after each midnight, if the times only ever fall by more than half a day.
fn run_past_midnight(times: &mut ArrayViewMut1<'_, f64>) -> Option<()> {
    let falls = (1..times.len()).filter(|&at| times[at] < times[at - 1]);
    let falls = Vec::from_iter(falls);
    let is_midnight = |&at: &usize| {
        (SECONDS_PER_DAY / 2.0..SECONDS_PER_DAY).contains(&(times[at - 1] - times[at]))
    };
    if falls.is_empty() || !falls.iter().all(is_midnight) {
        return None;
    }
    for (at, time) in times.iter_mut().enumerate() {
        *time += SECONDS_PER_DAY * falls.partition_point(|&fall| fall <= at) as f64;
    }
    Some(())
}
