//! Datasets side by side, in pairs of columns, as WebPlotDigitizer exports them.

use super::clock::Clock;
use super::dialect::Table;
use super::numeral::is_number;
use super::rows::Row;
use super::stamp::is_moment;
use super::{Skipped, read_cell};
use crate::options::Options;
use crate::series::{Kind, Points, Series};
use bezfit_format::{Error, Warning, limits};

pub(crate) const BARS_NUMBERED: &str = "a bar chart has no x, so its bars were numbered from 1";

/// The index of the row that heads every pair of columns with X and Y, or `x1,y1,x2,y2`.
/// There is none if the options choose columns.
pub(super) fn find_header(sample: &[Row<'_>], options: &Options) -> Option<usize> {
    if options.columns.is_some() || options.weights.is_some() {
        return None;
    }
    let index = sample.iter().position(|row| {
        let (pairs, odd) = row.cells.as_chunks::<2>();
        !row.is_comment
            && odd.is_empty()
            && pairs.iter().all(|[x, y]| is_plot(x, y) || is_bars(x, y))
    })?;
    let row = &sample[index];
    // One pair is a plain table, unless its name stands above it or it holds bars.
    let named = index == 1 && row.cells == ["X", "Y"] && sample[0].line + 1 == row.line;
    let data_above = sample[..index.saturating_sub(1)]
        .iter()
        .any(|row| is_number(row.cell(0)));
    (!data_above && (row.cells.len() > 2 || named || is_bars(row.cell(0), row.cell(1))))
        .then_some(index)
}

fn is_plot(x: &str, y: &str) -> bool {
    x.strip_prefix(['x', 'X']).is_some_and(|suffix| {
        y.strip_prefix(['y', 'Y']) == Some(suffix)
            && suffix.bytes().all(|byte| byte.is_ascii_digit())
    })
}

fn is_bars(label: &str, value: &str) -> bool {
    label == "Label" && ["Y", "X", "Value"].contains(&value)
}

/// `sample` starts with the header.
pub(super) fn read(
    table: &Table<'_>,
    above: Option<&Row<'_>>,
    sample: &[Row<'_>],
    options: &Options,
) -> Result<Points, Error> {
    let (header, body) = (&sample[0], &sample[1..]);
    let mut values = vec![Vec::new(); header.cells.len() / 2];
    let bars: Vec<bool> = header
        .cells
        .as_chunks::<2>()
        .0
        .iter()
        .map(|[x, y]| is_bars(x, y))
        .collect();
    let mut warnings = Vec::new();
    let clock = |pair: usize| {
        let first = body
            .iter()
            .find(|row| !row.is_comment && !row.cell(2 * pair).is_empty());
        let first = first.filter(|row| !bars[pair] && is_moment(row.cell(2 * pair)));
        first
            .map(|_| {
                Clock::new(
                    table,
                    body,
                    2 * pair..2 * pair + 1,
                    "",
                    options,
                    &mut warnings,
                )
            })
            .transpose()
    };
    let clocks: Vec<Option<Clock>> = (0..bars.len()).map(clock).collect::<Result<_, _>>()?;
    let (mut skipped, mut count) = (Skipped::new(options), 0);
    let mut rows = table.rows();
    while let Some(row) = rows.advance() {
        if row.line <= header.line || row.is_comment {
            continue;
        }
        for (pair, values) in values
            .iter_mut()
            .enumerate()
            .take(row.cells.len().div_ceil(2))
        {
            if row.cell(2 * pair).is_empty() && row.cell(2 * pair + 1).is_empty() {
                continue;
            }
            let x = match bars[pair] {
                true => Ok((values.len() / 2 + 1) as f64),
                false => read_cell(table, clocks[pair].as_ref(), row, 2 * pair),
            };
            match x.and_then(|x| Ok([x, read_cell(table, None, row, 2 * pair + 1)?])) {
                Ok(point) => values.extend(point),
                Err(error) => skipped.add(row.line, error)?,
            }
            count += 1;
        }
        limits::check_points(count)?;
    }
    warnings.extend(skipped.warning());
    if bars.contains(&true) {
        warnings.push(Warning::new(Some(header.line), BARS_NUMBERED, None));
    }
    let name = |pair: usize| {
        above
            .map(|row| row.cell(2 * pair).to_owned())
            .filter(|name| !name.is_empty())
    };
    let series = values
        .into_iter()
        .enumerate()
        .map(|(pair, values)| Series::new(values, 2, name(pair)));
    Ok(Points {
        digitized: true,
        time: clocks.iter().flatten().next().map(Clock::axis),
        ..Points::new(series.collect(), Kind::Table, warnings)
    })
}
