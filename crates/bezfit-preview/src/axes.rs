//! Axes with ticks round the preview of a fit.

use bezfit_curve::kurbo::{Line, Point, Rect};

use crate::canvas::Canvas;
use bezfit_output::Options;
use bezfit_points::TimeAxis;
use bezfit_points::calendar::civil;

/// The height of a label, as a share of the plot's longer side.
pub(crate) const TEXT_SHARE: f64 = 0.016;
/// The room for one label along x and along y, in heights of a label.
const LABEL_ROOM: [f64; 2] = [8.0, 4.5];
/// The steps, in seconds, between ticks on a clock.
const CLOCK_STEPS: [f64; 15] = [
    1.0, 2.0, 5.0, 15.0, 30.0, 60.0, 120.0, 300.0, 900.0, 1800.0, 3600.0, 7200.0, 10_800.0,
    21_600.0, 43_200.0,
];

/// A tick's text, and the place on the canvas that it is set beside.
pub(crate) struct Label {
    pub(crate) text: String,
    /// The middle of its top edge under the x axis, or of its right edge beside the y axis.
    pub(crate) anchor: Point,
    pub(crate) is_on_x: bool,
}

#[derive(Default)]
pub(crate) struct Axes {
    /// The frame and the ticks.
    pub(crate) lines: Vec<Line>,
    pub(crate) labels: Vec<Label>,
    /// The height of a label.
    pub(crate) text_size: f64,
}

impl Axes {
    pub(crate) fn new(canvas: &Canvas, options: &Options<'_>) -> Self {
        let Some(plot @ Rect { x0, y0, x1, y1 }) = canvas.plot else {
            return Self::default();
        };
        let (view, size) = (canvas.frame.view, TEXT_SHARE * plot.size().max_side());
        let frame = [(x0, y0), (x0, y1), (x1, y1), (x1, y0), (x0, y0)];
        let mut axes = Self {
            lines: frame
                .windows(2)
                .map(|side| Line::new(side[0], side[1]))
                .collect(),
            labels: Vec::new(),
            text_size: size,
        };
        let ranges = [
            ([view.x0, view.x1], plot.width()),
            ([view.y0, view.y1], plot.height()),
        ];
        for (axis, (range, length)) in ranges.into_iter().enumerate() {
            let most = (length / (LABEL_ROOM[axis] * size)).max(1.5);
            let time = options.points.and_then(|points| points.time);
            let time = time.filter(|_| axis == 0);
            for (value, text) in ticks(range, most, options.log_axes[axis], time) {
                let place = canvas.transform * Point::new(value, value);
                let (foot, out) = [
                    ((place.x, y1), (0.0, 0.4 * size)),
                    ((x0, place.y), (-0.4 * size, 0.0)),
                ][axis];
                let (foot, out) = (Point::from(foot), Point::from(out).to_vec2());
                axes.lines.push(Line::new(foot, foot + out));
                axes.labels.push(Label {
                    text,
                    anchor: foot + 2.0 * out,
                    is_on_x: axis == 0,
                });
            }
        }
        axes
    }
}

/// Round values within a range, about `most` or fewer, each with its label.
pub fn ticks(
    range: [f64; 2],
    most: f64,
    is_logarithmic: bool,
    time: Option<TimeAxis>,
) -> Vec<(f64, String)> {
    match time {
        _ if is_logarithmic => logarithmic(range, most),
        Some(time) => timed(range, most, time),
        None => linear(range, most),
    }
}

/// The least of 1, 2 or 5 times a power of ten that is at least `least`.
fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|factor| factor * power);
    steps
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power)
}

fn multiples([low, high]: [f64; 2], step: f64) -> impl Iterator<Item = f64> {
    let first = (low / step).ceil();
    (0..1000)
        .map(move |index| (first + f64::from(index)) * step)
        .take_while(move |&value| value <= high)
}

/// A value with the digits that tell it from one `step` away.
fn number(value: f64, step: f64) -> String {
    let digits = (value.abs().log10().floor() - step.log10().floor()).clamp(0.0, 15.0) as usize;
    let short: f64 = format!("{value:.digits$e}").parse().unwrap_or(value);
    match short == 0.0 || (1e-4..1e6).contains(&short.abs()) {
        true => (short + 0.0).to_string(),
        false => format!("{short:e}"),
    }
}

fn linear(range: [f64; 2], most: f64) -> Vec<(f64, String)> {
    let step = round_step((range[1] - range[0]) / most);
    multiples(range, step)
        .map(|value| (value, number(value, step)))
        .collect()
}

/// Ticks on an axis whose coordinates are logarithms: at powers of ten, and between if those are few.
fn logarithmic(range @ [low, high]: [f64; 2], most: f64) -> Vec<(f64, String)> {
    if high - low < 1.0 {
        let ticks = linear(range.map(|end| 10_f64.powf(end)), most).into_iter();
        return ticks.map(|(value, text)| (value.log10(), text)).collect();
    }
    let factors: &[f64] = if 3.0 * (high - low) <= most {
        &[1.0, 2.0, 5.0]
    } else {
        &[1.0]
    };
    let decades = multiples([low - 1.0, high], round_step((high - low) / most).max(1.0));
    let ticks =
        decades.flat_map(|decade| factors.iter().map(move |factor| decade + factor.log10()));
    let tick = |at: f64| (at, number(10_f64.powf(at), 10_f64.powf(at)));
    ticks
        .filter(|at| (low..=high).contains(at))
        .map(tick)
        .collect()
}

/// Ticks at round times, days, months or years.
fn timed(range: [f64; 2], most: f64, axis: TimeAxis) -> Vec<(f64, String)> {
    let (day, least) = (86_400.0 / axis.seconds(), (range[1] - range[0]) / most);
    let clock = CLOCK_STEPS
        .map(|seconds| seconds / axis.seconds())
        .into_iter()
        .find(|&step| step >= least);
    let step = match least * axis.seconds() {
        seconds @ ..0.5 => round_step(seconds) / axis.seconds(),
        _ => clock.unwrap_or(day * round_step(least / day).max(1.0)),
    };
    let values = match least / day / 30.0 {
        months if months > 0.6 && axis != TimeAxis::SecondsSinceMidnight => {
            let every = [1.0, 2.0, 3.0, 6.0]
                .into_iter()
                .find(|&every| every >= months);
            let every = every.unwrap_or(12.0 * round_step(months / 12.0).max(1.0)) as i64;
            let starts_period = |&days: &i64| matches!(civil(days), (year, month, 1) if (12 * year + month - 1) % every == 0);
            let days = ((range[0] / day).ceil() as i64..=(range[1] / day) as i64).take(4_000_000);
            Vec::from_iter(days.filter(starts_period).map(|days| days as f64 * day))
        }
        _ => multiples(range, step).collect(),
    };
    let decimals = (-(step * axis.seconds()).log10()).ceil() as u32;
    let label = |value: f64| match axis.texts(value, decimals) {
        (Some(date), time) if time == "00:00:00" => date,
        (_, time) if step * axis.seconds() >= 60.0 => time[..time.len() - 3].to_owned(),
        (_, time) => time,
    };
    values
        .into_iter()
        .map(|value| (value, label(value)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(ticks: Vec<(f64, String)>) -> Vec<String> {
        ticks.into_iter().map(|(_, text)| text).collect()
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(
            texts(linear([-0.12, 0.33], 5.0)),
            ["-0.1", "0", "0.1", "0.2", "0.3"]
        );
        assert_eq!(
            texts(logarithmic([-1.1, 7.0], 4.5)),
            ["1", "100", "10000", "1e6"]
        );
        assert_eq!(
            texts(timed([19_700.0, 19_800.0], 4.0, TimeAxis::DaysSinceEpoch)),
            ["2024-01-01", "2024-02-01", "2024-03-01"]
        );
        assert_eq!(
            texts(timed([3000.0, 9000.0], 3.0, TimeAxis::SecondsSinceMidnight)),
            ["01:00", "02:00"]
        );
    }
}
