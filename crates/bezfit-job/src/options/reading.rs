use bezfit_io::points::{Dates, Decimal, Options, Order};

use super::choice::Choice;
use super::declare::{Maybe, options};
use super::value::Value;
use crate::Cause;

options! {
    /// How points are read. By default everything is told from the content.
    ///
    /// A column, series or sheet is given by its name, or by its number from 1.
    ReadOptions {
        /// The columns of x, y and any more to fit along, such as z or pen pressure.
        columns: Option<Vec<String>> = with_columns(Vec<String>);
        /// The column that says which curve a row belongs to.
        group: Option<String> = with_group(String);
        /// The one dataset or stroke to keep.
        series: Option<String> = with_series(String);
        /// The sheet of a workbook.
        sheet: Option<String> = with_sheet(String);
        /// The order to put the points in.
        order: Option<Order> = with_order(Order);
        /// What separates cells: one character, or `tab`, `space`, `comma` or `semicolon`.
        delimiter: Option<String> = with_delimiter(String);
        /// The decimal mark.
        decimal: Option<Decimal> = with_decimal(Decimal);
        /// Which comes first in a date such as `03/04/2025`.
        dates: Option<Dates> = with_dates(Dates);
        /// The text's encoding, such as `windows-1251`.
        encoding: Option<String> = with_encoding(String);
        /// Whether to leave out rows in which a coordinate is missing or not a number.
        skip_invalid: bool = with_skip_invalid(bool);
        /// Whether each empty row, or row of NaN, starts a new curve.
        blank_breaks: bool = with_blank_breaks(bool);
    }
}

impl Choice for Dates {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("day-first", Self::DayFirst),
        ("month-first", Self::MonthFirst),
        ("year-first", Self::YearFirst),
    ];
}

impl Value for Dates {
    fn parse(text: &str) -> Result<Self, String> {
        Self::from_name(text)
            .ok_or_else(|| "expected one of day-first, month-first, year-first".to_owned())
    }
}

impl ReadOptions {
    pub(crate) fn reader(&self, weights: Option<&str>) -> Result<Options, Cause> {
        let delimiter = self.delimiter.as_deref().map(delimiter).transpose()?;
        Ok(Options::default()
            .maybe(self.columns.as_ref(), Options::with_columns)
            .maybe(weights, Options::with_weights)
            .maybe(self.group.as_ref(), Options::with_group)
            .maybe(self.series.as_ref(), Options::with_series)
            .maybe(self.sheet.as_ref(), Options::with_sheet)
            .maybe(self.order, Options::with_order)
            .maybe(delimiter, Options::with_delimiter)
            .maybe(self.decimal, Options::with_decimal)
            .maybe(self.dates, Options::with_dates)
            .maybe(self.encoding.as_ref(), Options::with_encoding)
            .with_skip_invalid(self.skip_invalid)
            .with_blank_breaks(self.blank_breaks))
    }

    pub(crate) fn check(&self) -> Result<(), Cause> {
        self.reader(None).map(drop)
    }
}

fn delimiter(text: &str) -> Result<char, Cause> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        "comma" => Ok(','),
        "semicolon" => Ok(';'),
        _ => text.parse().map_err(|_| {
            Cause::Usage(
                "--delimiter must be one character, or tab, space, comma or semicolon".to_owned(),
            )
        }),
    }
}
