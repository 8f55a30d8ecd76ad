//! Points along the curves, as a table.

mod cells;

use bezfit_curve::ndarray::Array1;
use bezfit_curve::{Drawing, Path};

use self::cells::Cells;
pub use self::cells::is_own_table;
use crate::band::half_width;
use crate::options::{Format, Options};
use bezfit_format::Error;
use bezfit_points::Kind;

/// The points on each path unless a number is given.
const USUAL_SAMPLES: usize = 200;
/// The most rows in a table, which is about a gigabyte.
const MOST_ROWS: usize = 20_000_000;
/// The steps for each degree of a segment in which its length is measured.
const STEPS_PER_DEGREE: usize = 32;

pub(crate) fn write(
    drawing: &Drawing,
    format: Format,
    options: &Options<'_>,
) -> Result<Vec<u8>, Error> {
    let named = drawing
        .shapes
        .iter()
        .flat_map(|shape| shape.paths.iter().map(|path| (shape.name.as_deref(), path)));
    let paths = Vec::from_iter(named.filter(|(_, path)| !path.segments().is_empty()));
    let count = options.samples.unwrap_or(USUAL_SAMPLES);
    if count < 2 || count.saturating_mul(paths.len()) > MOST_ROWS {
        return Err(Error::InvalidValue(format!(
            "there must be at least 2 samples to a path, and at most {MOST_ROWS} in all"
        )));
    }
    let columns = paths
        .iter()
        .map(|(_, path)| path.segments()[0].dimension())
        .max()
        .unwrap_or(2);
    let heading = |column: usize| {
        ["x", "y", "z"]
            .get(column)
            .map_or(format!("c{}", column + 1), |&name| name.to_owned())
    };
    let (is_csv, is_several) = (format == Format::Csv, paths.len() > 1);
    let separator = if is_csv { "," } else { " " };
    let is_airfoil = options
        .points
        .is_some_and(|points| points.kind == Kind::Airfoil);
    let mut out = match paths.as_slice() {
        // Airfoil programs expect the section's name on the first line.
        [(Some(name), _)] if is_airfoil && !is_csv => name.replace(char::is_control, " "),
        _ => Vec::from_iter((0..columns).map(heading)).join(separator),
    };
    let has_band = (0..paths.len()).any(|index| options.band(index).is_some());
    if has_band {
        out += &["", "lower", "upper"].join(separator);
    }
    out += if is_csv && is_several {
        ",series\n"
    } else {
        "\n"
    };
    let last_path = paths.len().saturating_sub(1);
    for (index, (name, path)) in paths.into_iter().enumerate() {
        let label = name.map_or((index + 1).to_string(), cells::label);
        out += if index > 0 && !is_csv { "\n" } else { "" };
        let places = if options.even_x {
            at_even_x(path, count)
        } else {
            along(path, count, options, is_airfoil)
        };
        let format = Cells::new(&places, options);
        for (row, place) in places.iter().enumerate() {
            let cell = |column: usize| {
                place
                    .get(column)
                    .map_or(String::new(), |&value| format.text(value, column))
            };
            let mut cells = Vec::from_iter((0..columns).map(cell));
            if index == last_path && row + 1 == places.len() {
                cells[1] = cells::signed(&cells[1]);
            }
            if has_band {
                let half = options.band(index).map(|band| half_width(band, place[0]));
                let bound = |side: f64| half.map(|half| format.text(place[1] + side * half, 1));
                cells.extend([-1.0, 1.0].map(|side| bound(side).unwrap_or_default()));
            }
            out += &cells.join(separator);
            out += &if is_csv && is_several {
                format!(",{label}\n")
            } else {
                "\n".to_owned()
            };
        }
    }
    Ok(out.into_bytes())
}

fn at_even_x(path: &Path, count: usize) -> Vec<Array1<f64>> {
    let segments = path.segments();
    let (start, end) = (segments[0].start().x, segments[segments.len() - 1].end().x);
    let xs = (0..count)
        .map(|index| index as f64 / (count - 1) as f64)
        .map(|share| start * (1.0 - share) + end * share);
    xs.filter_map(|x| Some(Array1::from(vec![x, path.y_at(x)?])))
        .collect()
}

/// Places at equal steps of length, from the start to the end. With `follows_bends`, turning counts
/// for as much as length does, so that points crowd round an airfoil's nose.
fn along(
    path: &Path,
    count: usize,
    options: &Options<'_>,
    follows_bends: bool,
) -> Vec<Array1<f64>> {
    let segments = path.segments();
    let place = |at: f64| {
        let segment = (at as usize).min(segments.len() - 1);
        segments[segment].eval(at - segment as f64)
    };
    let mut parameters = vec![0.0];
    for (index, segment) in segments.iter().enumerate() {
        let steps = STEPS_PER_DEGREE * segment.degree();
        parameters.extend((1..=steps).map(|step| index as f64 + step as f64 / steps as f64));
    }
    let units = Array1::from_shape_fn(segments[0].dimension(), |axis| {
        options
            .axis_units
            .and_then(|units| units.get(axis).copied())
            .unwrap_or(1.0)
    });
    let (mut lengths, mut turns, mut heading) = (vec![0.0], vec![0.0], None::<(f64, f64)>);
    for (index, pair) in parameters.windows(2).enumerate() {
        let step = (place(pair[1]) - place(pair[0])) / &units;
        let (x, y) = heading
            .replace((step[0], step[1]))
            .unwrap_or((step[0], step[1]));
        lengths.push(lengths[index] + step.fold(0.0, |length: f64, &part| length.hypot(part)));
        turns.push(
            turns[index]
                + (x * step[1] - y * step[0])
                    .atan2(x * step[0] + y * step[1])
                    .abs(),
        );
    }
    let last = parameters.len() - 1;
    let turn_weight = if follows_bends {
        0.5 * lengths[last] / turns[last].max(1.0)
    } else {
        0.0
    };
    let measure = Vec::from_iter(
        lengths
            .iter()
            .zip(turns)
            .map(|(length, turn)| length + turn_weight * turn),
    );
    let sample = |index: usize| {
        let wanted = measure[last] * index as f64 / (count - 1) as f64;
        let next = measure
            .partition_point(|&reached| reached < wanted)
            .clamp(1, last);
        let share =
            ((wanted - measure[next - 1]) / (measure[next] - measure[next - 1])).clamp(0.0, 1.0);
        match index + 1 == count || share.is_nan() {
            true => place(parameters[if index == 0 { 0 } else { last }]),
            false => {
                place(parameters[next - 1] + share * (parameters[next] - parameters[next - 1]))
            }
        }
    };
    (0..count).map(sample).collect()
}
