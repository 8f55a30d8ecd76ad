//! Excel workbooks. A sheet is handed to the table reader, with a line for each row.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;

use calamine::{DataRef, ExcelDateTime, ExcelDateTimeType, Reader, SheetType, SheetVisible, Xlsx};

use crate::calendar::SECONDS_PER_DAY;
use crate::excerpt::Excerpt;
use crate::options::{Decimal, Options};
use crate::select::find;
use crate::series::Points;
use crate::table::{self, Table};
use crate::{TimeAxis, airfoil};
use bezfit_format::limits::{self, MAX_BYTES, MAX_COLUMNS, MAX_POINTS};
use bezfit_format::quote;
use bezfit_format::{Error, Warning};

/// The days within which a column holds times, and not dates that all lie in 1900.
const LONGEST_TIME: f64 = 366.0;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::malformed(format!(
        "this is not an xlsx workbook that can be read: {error}"
    ))
}

pub(crate) fn read(bytes: &[u8], options: &Options) -> Result<Points, Error> {
    let mut workbook = open(bytes)?;
    let names = candidates(&workbook, options)?;
    let mut first_fault = None;
    let mut found: Option<(&String, Points)> = None;
    for name in &names {
        match (read_sheet(&mut workbook, name, options), &mut found) {
            (Err(fault), _) if is_passed_over(&fault) => {
                first_fault.get_or_insert(fault);
            }
            (result, None) => found = Some((name, result?)),
            (_, Some((first, points))) => {
                let cause = format!(
                    "the sheet {} was read, but {} holds numbers too",
                    quote(first),
                    quote(name)
                );
                points
                    .warnings
                    .push(Warning::new(None, cause, Some("sheet")));
                break;
            }
        }
    }
    found
        .map(|(_, points)| points)
        .ok_or_else(|| first_fault.unwrap_or_else(|| Error::malformed("the workbook has no sheet")))
}

/// Part of the sheet that [`read`] takes, or of the first if it takes none.
pub(crate) fn excerpt(bytes: &[u8], options: &Options, lines: &[usize]) -> Option<Excerpt> {
    let mut workbook = open(bytes).ok()?;
    let names = candidates(&workbook, options).ok()?;
    let is_taken = |name: &&String| {
        names.len() == 1
            || !read_sheet(&mut workbook, name, options).is_err_and(|it| is_passed_over(&it))
    };
    let name = names.iter().find(is_taken).or(names.first())?;
    let sheet = Sheet::read(&mut workbook, name, options).ok()?;
    Some(Excerpt {
        sheets: candidates(&workbook, &Options::default()).ok()?,
        sheet: Some(name.clone()),
        ..table::excerpt(&sheet.text, Some('\t'), sheet.decimal, options, lines)?
    })
}

fn open(bytes: &[u8]) -> Result<Workbook<'_>, Error> {
    let unpacked = zip::ZipArchive::new(Cursor::new(bytes))
        .map_err(damaged)?
        .decompressed_size();
    limits::check(
        unpacked.unwrap_or(0).try_into().unwrap_or(u64::MAX),
        MAX_BYTES,
        "bytes when unpacked",
    )?;
    Xlsx::new(Cursor::new(bytes)).map_err(damaged)
}

/// The name of the sheet that was asked for, or those of all that are shown.
fn candidates(workbook: &Workbook<'_>, options: &Options) -> Result<Vec<String>, Error> {
    if let Some(wanted) = &options.sheet {
        let mut names = workbook.sheet_names();
        let index = find(&names, names.len(), wanted, "sheet")?;
        return Ok(vec![names.swap_remove(index)]);
    }
    let sheets = workbook.sheets_metadata().iter();
    let shown = sheets.filter(|sheet| {
        sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
    });
    Ok(shown.map(|sheet| sheet.name.clone()).collect())
}

/// Whether a fault is that of a sheet of notes, or of one without the columns asked for.
fn is_passed_over(fault: &Error) -> bool {
    matches!(fault, Error::Malformed { .. } | Error::InvalidValue(_))
}

fn read_sheet(workbook: &mut Workbook<'_>, name: &str, options: &Options) -> Result<Points, Error> {
    let sheet = Sheet::read(workbook, name, options)?;
    let table = Table::new(&sheet.text, Some('\t'), sheet.decimal)?;
    airfoil::read(&table, options).map_or_else(|| table::read(&table, options), Ok)
}

/// A sheet with tabs between its cells.
struct Sheet {
    text: String,
    decimal: Option<Decimal>,
    /// The columns of times that run on past 24:00. Cell by cell, those look like dates of 1900.
    long_times: BTreeSet<u32>,
}

impl Sheet {
    fn read(workbook: &mut Workbook<'_>, name: &str, options: &Options) -> Result<Self, Error> {
        let sheet = Self::new(workbook, name, options.decimal, &BTreeSet::new())?;
        match sheet.long_times.is_empty() {
            true => Ok(sheet),
            false => Self::new(workbook, name, options.decimal, &sheet.long_times),
        }
    }

    /// `times` holds the columns that are known to have no dates.
    fn new(
        workbook: &mut Workbook<'_>,
        name: &str,
        mut decimal: Option<Decimal>,
        times: &BTreeSet<u32>,
    ) -> Result<Self, Error> {
        let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        let mut latest = BTreeMap::new();
        let (mut text, mut at) = (String::new(), (0, 0));
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            let value = match cell.get_value() {
                DataRef::Empty => continue,
                DataRef::Int(value) => value.to_string(),
                DataRef::Float(value) if value.fract() == 0.0 => value.to_string(),
                DataRef::Float(value) => match decimal.get_or_insert(Decimal::Point) {
                    Decimal::Point => value.to_string(),
                    Decimal::Comma => value.to_string().replace('.', ","),
                },
                DataRef::String(text) => quoted(text),
                DataRef::SharedString(text) => quoted(text),
                DataRef::Bool(value) => value.to_string(),
                DataRef::Error(error) => quoted(&error.to_string()),
                // As text, so that a number which Excel took for a date does not pass for one.
                DataRef::DateTime(moment) => {
                    let days = latest.entry(column).or_insert(0.0);
                    *days = moment.as_f64().max(*days);
                    iso_text(moment, times.contains(&column))
                }
                DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => quoted(text),
            };
            limits::check(row.into(), MAX_POINTS, "rows")?;
            limits::check(column.into(), MAX_COLUMNS, "columns")?;
            limits::check(text.len() as u64, MAX_BYTES, "bytes when unpacked")?;
            if (row, column) <= at && !text.is_empty() {
                return Err(damaged("its cells are out of order"));
            }
            let skipped_columns = if row == at.0 { column - at.1 } else { column };
            text.extend(std::iter::repeat_n('\n', (row - at.0) as usize));
            text.extend(std::iter::repeat_n('\t', skipped_columns as usize));
            text += &value;
            at = (row, column);
        }
        latest.retain(|_, days| (1.0..LONGEST_TIME).contains(days));
        Ok(Self {
            text,
            decimal,
            long_times: latest.into_keys().collect(),
        })
    }
}

/// A date with its time, or a time alone for a duration or a value within the first day.
fn iso_text(moment: &ExcelDateTime, is_time: bool) -> String {
    /// Excel's days end with the year 9999.
    const DAYS: f64 = 2_958_466.0;
    /// A date's number is saved to 15 digits, which is 9 µs. This near, a whole millisecond was
    /// meant.
    const NOISE: f64 = 2e-5;
    let days = moment.as_f64();
    if !(0.0..DAYS).contains(&days) {
        return "#NUM!".to_owned();
    }
    let clock =
        |seconds: f64, decimals: u32| TimeAxis::SecondsSinceMidnight.texts(seconds, decimals).1;
    if is_time || moment.is_duration() || days < 1.0 {
        return clock(days * SECONDS_PER_DAY, 6);
    }
    let seconds = days.fract() * SECONDS_PER_DAY;
    let is_round = (seconds - (seconds * 1e3).round() / 1e3).abs() < NOISE;
    let noon = days.floor() + 0.5;
    let is_1904 = ExcelDateTime::new(days, ExcelDateTimeType::DateTime, true) == *moment;
    let (year, month, day, ..) =
        ExcelDateTime::new(noon, ExcelDateTimeType::DateTime, is_1904).to_ymd_hms_milli();
    format!(
        "{year:04}-{month:02}-{day:02}T{}",
        clock(seconds, if is_round { 3 } else { 5 })
    )
}

fn quoted(text: &str) -> String {
    let text = text.replace(['\r', '\n', '\t'], " ");
    match text.contains('"') {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}
