//! Excel workbooks. A sheet is handed to the table reader, with a line for each row.

use std::io::Cursor;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};

use crate::airfoil;
use crate::options::{Decimal, Options};
use crate::select::find;
use crate::series::Points;
use crate::table::{self, Table};
use bezfit_format::limits::{self, MAX_BYTES, MAX_COLUMNS, MAX_POINTS};
use bezfit_format::quote;
use bezfit_format::{Error, Warning};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::malformed(format!(
        "this is not an xlsx workbook that can be read: {error}"
    ))
}

pub(crate) fn read(bytes: &[u8], options: &Options) -> Result<Points, Error> {
    let unpacked = zip::ZipArchive::new(Cursor::new(bytes))
        .map_err(damaged)?
        .decompressed_size();
    limits::check(
        unpacked.unwrap_or(0).try_into().unwrap_or(u64::MAX),
        MAX_BYTES,
        "bytes when unpacked",
    )?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    if let Some(wanted) = &options.sheet {
        let names = workbook.sheet_names();
        let name = &names[find(&names, names.len(), wanted, "sheet")?];
        return read_sheet(&mut workbook, name, options);
    }
    let sheets = workbook.sheets_metadata().iter();
    let shown = sheets.filter(|sheet| {
        sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
    });
    let names: Vec<String> = shown.map(|sheet| sheet.name.clone()).collect();
    let mut first_fault = None;
    let mut found: Option<(&String, Points)> = None;
    for name in &names {
        match (read_sheet(&mut workbook, name, options), &mut found) {
            // A sheet of notes, or one without the columns asked for.
            (Err(fault @ (Error::Malformed { .. } | Error::InvalidValue(_))), _) => {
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

fn read_sheet(workbook: &mut Workbook<'_>, name: &str, options: &Options) -> Result<Points, Error> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut text, mut at, mut decimal) = (String::new(), (0, 0), options.decimal);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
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
            DataRef::DateTime(moment) => iso_text(moment),
            DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => quoted(text),
        };
        let (row, column) = cell.get_position();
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
    let table = Table::new(&text, Some('\t'), decimal)?;
    airfoil::read(&table, options).map_or_else(|| table::read(&table, options), Ok)
}

/// A date with its time, or a time alone for a duration or a value within the first day.
fn iso_text(moment: &ExcelDateTime) -> String {
    /// Excel's days end with the year 9999.
    const DAYS: f64 = 2_958_466.0;
    let days = moment.as_f64();
    if !(0.0..DAYS).contains(&days) {
        return "#NUM!".to_owned();
    }
    let clock = |milliseconds: u64| {
        let (seconds, rest) = (milliseconds / 1000, milliseconds % 1000);
        format!(
            "{}:{:02}:{:02}.{rest:03}",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60
        )
    };
    let milliseconds = |days: f64| (days * table::SECONDS_PER_DAY * 1000.0).round() as u64;
    if moment.is_duration() || days < 1.0 {
        return clock(milliseconds(days));
    }
    let (year, month, day, hour, minute, second, rest) = moment.to_ymd_hms_milli();
    let seconds = (u64::from(hour) * 60 + u64::from(minute)) * 60 + u64::from(second);
    format!(
        "{year:04}-{month:02}-{day:02}T{}",
        clock(1000 * seconds + u64::from(rest))
    )
}

fn quoted(text: &str) -> String {
    let text = text.replace(['\r', '\n', '\t'], " ");
    match text.contains('"') {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}
