//! The text of a table's cells.

use bezfit_curve::ndarray::Array1;
use bezfit_points::TimeAxis;

use crate::Options;

/// The significant digits of a number, unless it is far from zero for the range of its column.
const DIGITS: f64 = 12.0;
/// The digits that are then kept of that range.
const RANGE_DIGITS: f64 = 7.0;
/// The most digits that an `f64` has.
const MOST_DIGITS: f64 = 16.0;
/// Times are placed to this share of the step between two samples, or better.
const STEP_SHARE: f64 = 0.01;

/// How the samples of one path are written.
pub(super) struct Cells {
    /// What x counts, and the decimals of its seconds.
    time: Option<(TimeAxis, u32)>,
    log_axes: [bool; 2],
    /// The range of each column.
    ranges: Vec<f64>,
}

impl Cells {
    pub(super) fn new(places: &[Array1<f64>], options: &Options<'_>) -> Self {
        let range = |column: usize| {
            let values = || places.iter().map(|place| place[column]);
            values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
        };
        let ranges = Vec::from_iter((0..places.first().map_or(0, Array1::len)).map(range));
        let step = ranges.first().unwrap_or(&0.0) / places.len() as f64;
        let time = options.points.and_then(|points| {
            let axis = points.time?;
            let given = points.series.iter().flat_map(|it| it.points.column(0));
            Some((axis, decimals(axis, given, step * axis.seconds())))
        });
        Self {
            time,
            log_axes: options.log_axes,
            ranges,
        }
    }

    /// A value in the data's own unit.
    pub(super) fn text(&self, value: f64, column: usize) -> String {
        if let Some((axis, decimals)) = self.time.filter(|_| column == 0) {
            let (date, time) = axis.texts(value, decimals);
            return date.map_or(time.clone(), |date| format!("{date}T{time}"));
        }
        let is_logarithm = self.log_axes.get(column) == Some(&true);
        let offset_digits = (value.abs() / self.ranges[column]).log10().ceil();
        let digits = match offset_digits + RANGE_DIGITS {
            // Beyond this, the range of a constant column is only rounding.
            needed if offset_digits < MOST_DIGITS - 2.0 => needed.clamp(DIGITS, MOST_DIGITS + 1.0),
            _ => DIGITS,
        };
        let value = if is_logarithm {
            10_f64.powf(value).min(f64::MAX)
        } else {
            value
        };
        let short = format!("{value:.*e}", digits as usize - 1)
            .parse()
            .unwrap_or(value)
            + 0.0;
        if short == 0.0 || (1e-6..1e15).contains(&short.abs()) {
            short.to_string()
        } else {
            format!("{short:e}")
        }
    }
}

/// The decimals of a second that hold the `given` times, and tell samples `step` seconds apart.
fn decimals<'a>(axis: TimeAxis, given: impl Iterator<Item = &'a f64> + Clone, step: f64) -> u32 {
    let suffices = |&decimals: &u32| {
        let unit = 0.1_f64.powi(decimals as i32);
        let is_whole = |&x: &f64| {
            let seconds = x * axis.seconds();
            let rest = seconds.fract() - (seconds.fract() / unit).round() * unit;
            rest.abs() <= (2.0 * f64::EPSILON * seconds.abs()).max(1e-10)
        };
        (unit <= STEP_SHARE * step || step == 0.0) && given.clone().all(is_whole)
    };
    let finest = match axis {
        TimeAxis::SecondsSinceMidnight => 9,
        // Seconds since 1970 are a quarter of a microsecond apart in an `f64`.
        _ if step > 0.0 && step < 1e-6 => 7,
        _ => 6,
    };
    [3, 6].into_iter().find(suffices).unwrap_or(finest)
}

/// A name as a quoted cell. An apostrophe keeps a spreadsheet from running it as a formula.
pub(super) fn label(name: &str) -> String {
    let is_formula =
        name.trim_start().starts_with(['=', '+', '-', '@']) || name.starts_with(['\t', '\r']);
    let is_number = name.parse::<f64>().is_ok_and(f64::is_finite);
    let guard = if is_formula && !is_number { "'" } else { "" };
    format!("\"{guard}{}\"", name.replace('"', "\"\""))
}

/// The same number with an exponent of three digits, as in `2.5e+000`. That signs a table as ours,
/// where a comment would stop other programs from reading it.
pub(super) fn signed(number: &str) -> String {
    let (mantissa, exponent) = number.split_once('e').unwrap_or((number, "0"));
    format!("{mantissa}e{:+04}", exponent.parse::<i32>().unwrap_or(0))
}

/// Whether this is a CSV or DAT file of samples as it was written: its last y alone is signed.
pub fn is_own_table(bytes: &[u8]) -> bool {
    let is_signed = |row: &str| {
        let y = row.split([',', ' ']).nth(1).unwrap_or_default();
        y.contains('e') && signed(y) == y
    };
    let mut rows = std::str::from_utf8(bytes).unwrap_or_default().lines().rev();
    rows.next().is_some_and(is_signed) && !rows.any(is_signed)
}
