//! Error against size, on logarithmic axes, as SVG.

use bezfit_curve::kurbo::Point;

use super::columns::{exact, three_digits};
use super::html::escaped;
use crate::{Figures, Table};

/// Okabe and Ito's colours but yellow, which stay distinct under colour blindness, and two more.
/// The last standard row is blue.
const COLORS: [&str; 9] = [
    "#d55e00", "#009e73", "#cc79a7", "#56b4e9", "#999933", "#e69f00", "#882255", "#555555",
    "#0072b2",
];
/// Marks tell rows apart without colour. Their number shares no factor with that of the colours.
const MARKS: [&str; 4] = [
    "m-3.5,0a3.5,3.5 0 0 0 7,0a3.5,3.5 0 0 0 -7,0",
    "m-3,-3h6v6h-6z",
    "m0,-4.5l4,7h-8z",
    "m0,-4.5l4.5,4.5l-4.5,4.5l-4.5,-4.5z",
];
/// The chart's size, and the pixels between which each axis runs.
const SIZE: [f64; 2] = [380.0, 300.0];
const X_PIXELS: [f64; 2] = [68.0, 356.0];
const Y_PIXELS: [f64; 2] = [256.0, 10.0];
/// The most decades of an axis. An error far below the others is rounding, and is drawn at the foot.
const MOST_DECADES: f64 = 5.0;
/// The decades that an axis reaches beyond its values.
const PADDING: f64 = 0.06;
/// The pixels that a label needs along x for each character, and along y.
const CHARACTER_WIDTH: f64 = 9.0;
const LINE_HEIGHT: f64 = 18.0;

struct Quantity {
    name: &'static str,
    value: fn(&Figures) -> f64,
}

pub(super) struct Chart {
    x: Quantity,
    y: Quantity,
}

const SEGMENTS: Quantity = Quantity {
    name: "Segments",
    value: |run| run.segments as f64,
};
const CONTROL_POINTS: Quantity = Quantity {
    name: "Control points",
    value: |run| run.control_points as f64,
};
const MAX_ERROR: Quantity = Quantity {
    name: "Largest error",
    value: |run| run.max_error,
};
const MEAN_ERROR: Quantity = Quantity {
    name: "Mean error",
    value: |run| run.mean_error,
};

/// Control points are the fair size where degrees differ.
pub(super) const CHARTS: [Chart; 3] = [
    Chart {
        x: SEGMENTS,
        y: MAX_ERROR,
    },
    Chart {
        x: SEGMENTS,
        y: MEAN_ERROR,
    },
    Chart {
        x: CONTROL_POINTS,
        y: MAX_ERROR,
    },
];

pub(super) fn color(row: usize) -> &'static str {
    COLORS[row % COLORS.len()]
}

/// A row's line and mark, for a legend.
pub(super) fn key(row: usize) -> String {
    format!(
        "<svg width=\"26\" height=\"12\" aria-hidden=\"true\">\
         <path d=\"M0,6h26M13,6{}\" fill=\"{1}\" stroke=\"{1}\"/></svg>",
        MARKS[row % MARKS.len()],
        color(row)
    )
}

impl Chart {
    /// A line for each method, through its medians in each of the `tables`.
    pub(super) fn svg(&self, tables: &[&Table]) -> String {
        let medians = |table: &&Table, name: &str| {
            let row = table.row(name)?;
            let [x, y] = [&self.x, &self.y].map(|it| row.spread(it.value));
            Some(Point::new(x.ok()?.median, y.ok()?.median))
        };
        let rows = tables.iter().take(1).flat_map(|table| &table.rows);
        let lines = Vec::from_iter(rows.map(|row| {
            let points = tables.iter().filter_map(|table| medians(table, &row.name));
            (row.name.as_str(), Vec::from_iter(points))
        }));
        let all = || lines.iter().flat_map(|(_, points)| points);
        let x = Axis::new(all().map(|point| point.x), X_PIXELS);
        let y = Axis::new(all().map(|point| point.y), Y_PIXELS);

        let mut svg = self.frame(&x, &y);
        for (index, (name, points)) in lines.iter().enumerate() {
            let place = |point: &Point| format!("{:.1},{:.1}", x.pixel(point.x), y.pixel(point.y));
            let mark = |point: &Point| {
                format!(
                    "<path d=\"M{}{}\"><title>{}: {}, {}</title></path>",
                    place(point),
                    MARKS[index % MARKS.len()],
                    escaped(name),
                    exact(point.x),
                    three_digits(point.y)
                )
            };
            svg += &format!(
                "<g fill=\"{0}\"><polyline fill=\"none\" stroke=\"{0}\" stroke-width=\"1.5\" \
                 points=\"{1}\"/>{2}</g>\n",
                color(index),
                Vec::from_iter(points.iter().map(place)).join(" "),
                String::from_iter(points.iter().map(mark))
            );
        }
        format!(
            "<svg class=\"chart\" role=\"img\" aria-label=\"{} against {}\" viewBox=\"0 0 {} {}\">\n{svg}</svg>",
            self.y.name,
            self.x.name.to_lowercase(),
            SIZE[0],
            SIZE[1]
        )
    }

    /// The rules, their numbers, and the names of the axes.
    fn frame(&self, x: &Axis, y: &Axis) -> String {
        let [left, right] = X_PIXELS;
        let [foot, top] = Y_PIXELS;
        let mut svg = format!(
            "<text x=\"{}\" y=\"{}\" text-anchor=\"middle\">{}</text>\
             <text transform=\"translate(12 {}) rotate(-90)\" text-anchor=\"middle\">{}</text>\n",
            left.midpoint(right),
            foot + 36.0,
            self.x.name,
            foot.midpoint(top),
            self.y.name
        );
        for tick in x.ticks(|tick| CHARACTER_WIDTH * (1 + exact(tick).len()) as f64) {
            svg += &format!(
                "<path class=\"rule\" d=\"M{0:.1},{foot}V{top}\"/>\
                 <text x=\"{0:.1}\" y=\"{1}\" text-anchor=\"middle\">{2}</text>\n",
                x.pixel(tick),
                foot + 16.0,
                exact(tick)
            );
        }
        for tick in y.ticks(|_| LINE_HEIGHT) {
            svg += &format!(
                "<path class=\"rule\" d=\"M{left},{0:.1}H{right}\"/>\
                 <text x=\"{1}\" y=\"{0:.1}\" dy=\"4\" text-anchor=\"end\">{2}</text>\n",
                y.pixel(tick),
                left - 5.0,
                exact(tick)
            );
        }
        svg
    }
}

/// A logarithmic axis.
struct Axis {
    /// The logarithms of its ends.
    decades: [f64; 2],
    pixels: [f64; 2],
}

impl Axis {
    fn new(values: impl Iterator<Item = f64>, pixels: [f64; 2]) -> Self {
        let logarithms = Vec::from_iter(values.map(f64::log10).filter(|it| it.is_finite()));
        let high = logarithms.iter().copied().reduce(f64::max).unwrap_or(0.0);
        let low = logarithms.into_iter().fold(high, f64::min);
        Self {
            decades: [low.max(high - MOST_DECADES) - PADDING, high + PADDING],
            pixels,
        }
    }

    fn pixel(&self, value: f64) -> f64 {
        let [low, high] = self.decades;
        let share = ((value.log10() - low) / (high - low)).clamp(0.0, 1.0);
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    /// Round numbers, as many in each decade as leave each label its `room` in pixels.
    fn ticks(&self, room: impl Fn(f64) -> f64) -> Vec<f64> {
        let [low, high] = self.decades;
        let ticks = |digits: &[u8]| {
            let mut ticks: Vec<f64> = Vec::new();
            for power in low.floor() as i32..=high.floor() as i32 {
                // Parsed, so that each is the number nearest to its label.
                let round = |digit: &u8| format!("{digit}e{power}").parse::<f64>().ok();
                ticks.extend(digits.iter().filter_map(round));
            }
            ticks.retain(|tick| (low..=high).contains(&tick.log10()));
            ticks
        };
        let finer: [&[u8]; 2] = [&[1, 2, 3, 4, 5, 6, 8], &[1, 2, 5]];
        let are_apart =
            |pair: &[f64]| (self.pixel(pair[1]) - self.pixel(pair[0])).abs() >= room(pair[1]);
        let fitting = finer
            .map(ticks)
            .into_iter()
            .find(|it| it.windows(2).all(are_apart));
        fitting.unwrap_or_else(|| ticks(&[1]))
    }
}
