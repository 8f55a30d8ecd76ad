use bezfit_job::{Dates, Decimal, Order, ReadOptions};
use clap::Args;

use super::values::choice;

#[derive(Debug, Args)]
#[command(
    next_help_heading = "Reading points (a column, series or sheet is a name, or a number from 1)"
)]
pub(crate) struct Reading {
    /// The columns of x, y and any more to fit along, such as z or pen pressure
    #[arg(long, value_name = "X,Y,...", value_delimiter = ',')]
    columns: Option<Vec<String>>,
    /// The column that says which curve a row belongs to
    #[arg(long, value_name = "COLUMN")]
    group: Option<String>,
    /// Keep one dataset or stroke of several
    #[arg(long)]
    series: Option<String>,
    /// The sheet of a workbook
    #[arg(long)]
    sheet: Option<String>,
    /// Keep the file's order, sort by x, or chain nearest neighbours
    #[arg(long, value_parser = choice::<Order>())]
    order: Option<Order>,
    /// What separates cells: a character, tab or space
    #[arg(long, value_name = "MARK")]
    delimiter: Option<String>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", value_parser = choice::<Decimal>())]
    decimal: Option<Decimal>,
    /// Which comes first in a date such as 03/04/2025
    #[arg(long, value_name = "ORDER", value_parser = choice::<Dates>())]
    dates: Option<Dates>,
    /// The text's encoding, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Leave out rows in which a coordinate is missing or not a number
    #[arg(long)]
    skip_invalid: bool,
    /// Start a new curve after each empty row or row of NaN
    #[arg(long)]
    blank_breaks: bool,
}

impl Reading {
    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.columns.clone_from(&self.columns);
        options.group.clone_from(&self.group);
        options.series.clone_from(&self.series);
        options.sheet.clone_from(&self.sheet);
        options.order = self.order;
        options.delimiter.clone_from(&self.delimiter);
        options.decimal = self.decimal;
        options.dates = self.dates;
        options.encoding.clone_from(&self.encoding);
        options.skip_invalid = self.skip_invalid;
        options.blank_breaks = self.blank_breaks;
        options
    }
}
