//! Airfoils in Selig's layout (one loop from the trailing edge) and Lednicer's (a line of counts,
//! then each surface from the leading edge). Both are known by their shape.

use crate::options::Options;
use crate::series::{Kind, Points, Series};
use crate::table::Table;
use bezfit_format::Warning;

/// More points than any published airfoil has; a longer table is not examined.
const MOST_POINTS: usize = 20_000;
/// The fewest points that outline two surfaces.
const FEWEST_POINTS: usize = 5;
/// How near an end of the chord, as a share of it, a surface starts or ends.
const NEAR_END: f64 = 0.1;
/// Points after the outline that count as litter; more are another shape.
const MOST_STRAYS: usize = 2;
/// The coordinate that parts the elements of a wing in MSES files.
const ELEMENT_BREAK: f64 = 999.0;

#[derive(Clone, Copy)]
struct Entry {
    line: usize,
    x: f64,
    y: f64,
    after_gap: bool,
}

/// `None` if the table is not an airfoil, or has faults that the table reader should report.
pub(crate) fn read(table: &Table<'_>, options: &Options) -> Option<Points> {
    if options.weights.is_some()
        || options.group.is_some()
        || options
            .columns
            .as_ref()
            .is_some_and(|columns| *columns != ["1", "2"])
    {
        return None;
    }
    let (name, entries) = scan(table)?;
    let mut warnings = Vec::new();
    let elements = match lednicer(&entries) {
        Some(outline) => vec![outline],
        // Selig's layout with commas is a plain table, and needs no allowances.
        None if !matches!(table.delimiter, ' ' | '\t') => return None,
        None => {
            let mut elements =
                entries.split(|entry| entry.x == ELEMENT_BREAK && entry.y == ELEMENT_BREAK);
            let main = selig(elements.next()?, &mut warnings)?;
            [main]
                .into_iter()
                .chain(elements.map(<[Entry]>::to_vec))
                .collect()
        }
    };
    let series = elements.into_iter().map(|outline| {
        let values = outline.iter().flat_map(|entry| [entry.x, entry.y]);
        Series::new(values.collect(), 2, name.clone())
    });
    Some(Points::new(series.collect(), Kind::Airfoil, warnings))
}

/// The title and the rows of two numbers. Notes may come before and after, but not between.
fn scan(table: &Table<'_>) -> Option<(Option<String>, Vec<Entry>)> {
    let (mut name, mut entries) = (None, Vec::<Entry>::new());
    let (mut after_gap, mut ended) = (false, false);
    // Reports print an ordinate that was faired in, not computed, in brackets.
    let number = |cell: &str| {
        table.number(
            cell.strip_prefix('(')
                .and_then(|cell| cell.strip_suffix(')'))
                .unwrap_or(cell),
        )
    };
    let mut rows = table.rows();
    while let Some(row) = rows.advance() {
        let numbers: Vec<Option<f64>> = row.cells.iter().map(|cell| number(cell)).collect();
        match numbers[..] {
            [] => after_gap = true,
            _ if row.is_comment => {}
            [Some(x), Some(y)] if !ended && entries.len() < MOST_POINTS => {
                entries.push(Entry {
                    line: row.line,
                    x,
                    y,
                    after_gap,
                });
                after_gap = false;
            }
            // A station without an ordinate.
            [Some(_), None]
                if row.cells[1].len() > 1 && row.cells[1].trim_matches(['.', '-']).is_empty() => {}
            // The bounds of the grid in MSES and ISES files.
            [Some(_), Some(_), Some(_), Some(_), ..] if entries.is_empty() && row.line <= 3 => {}
            [Some(_), Some(_), ..] => return None,
            [Some(_), None] | [None, Some(_)] if !entries.is_empty() => return None,
            _ if !entries.is_empty() => ended = true,
            // A header that puts y first is for the table reader.
            [None, None] if row.text.to_lowercase().starts_with('y') => return None,
            _ => drop(name.get_or_insert_with(|| row.text.trim_end_matches([',', ';']).to_owned())),
        }
    }
    (entries.len() >= FEWEST_POINTS).then_some((name, entries))
}

fn chord(entries: &[Entry]) -> (f64, f64) {
    let xs = || entries.iter().map(|entry| entry.x);
    (
        xs().fold(f64::INFINITY, f64::min),
        xs().fold(f64::NEG_INFINITY, f64::max),
    )
}

/// The surfaces are parted where x starts again, because the counts are sometimes wrong.
fn lednicer(entries: &[Entry]) -> Option<Vec<Entry>> {
    let (counts, points) = entries.split_first()?;
    let (nose, tail) = chord(points);
    let near = NEAR_END * (tail - nose);
    let whole =
        counts.x.fract() == 0.0 && counts.y.fract() == 0.0 && counts.x >= 2.0 && counts.y >= 0.0;
    let adds_up = counts.x + counts.y == points.len() as f64;
    let unit_chord = nose.abs() < near && (tail - 1.0).abs() < near;
    if !whole || !(adds_up || unit_chord) || points[0].x > nose + near {
        return None;
    }
    let restart = (1..points.len())
        .find(|&index| points[index - 1].x - points[index].x > (tail - nose) / 2.0);
    let Some(restart) = restart else {
        // A cowl or a camber line has one surface.
        return unit_chord.then(|| points.to_vec());
    };
    let (upper, lower) = points.split_at(restart);
    let shared_nose = (upper[0].x, upper[0].y) == (lower[0].x, lower[0].y);
    Some(
        upper
            .iter()
            .rev()
            .chain(&lower[usize::from(shared_nose)..])
            .copied()
            .collect(),
    )
}

fn selig(entries: &[Entry], warnings: &mut Vec<Warning>) -> Option<Vec<Entry>> {
    let tail = entries.first()?.x;
    let (nose, _) = chord(entries);
    let near = NEAR_END * tail;
    if nose.abs() > near || ![1.0, 100.0].iter().any(|chord| (tail - chord).abs() < near) {
        return None;
    }
    let turn = entries.iter().position(|entry| entry.x == nose)?;
    let at_tail = |index: usize| entries[index].x >= tail;
    let stray = |index: usize| {
        entries[index].x > tail + 2.0 * tail || (entries[index].after_gap && at_tail(index - 1))
    };
    let end = (turn + 1..entries.len())
        .find(|&index| stray(index))
        .unwrap_or(entries.len());
    let outline = &entries[..end];
    let returns = (outline[end - 1].x - tail).abs() < near;
    if !returns || entries.len() - end > MOST_STRAYS || chord(outline).1 > tail + near {
        return None;
    }
    for Entry { line, x, y, .. } in &entries[end..] {
        let cause = format!("the point ({x}, {y}) comes after the trailing edge and was left out");
        warnings.push(Warning::new(Some(*line), cause, None));
    }
    Some(outline.to_vec())
}
