use bezfit_format::Error;

/// The mark between a number's whole and fractional parts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Decimal {
    /// As in `1,234.5`.
    Point,
    /// As in `1.234,5`.
    Comma,
}

/// Which comes first in a date such as `03/04/2025`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dates {
    /// It is the 3rd of April.
    DayFirst,
    /// It is March the 4th.
    MonthFirst,
    /// The year comes first even with two digits, so `25/04/03` is the 3rd of April 2025.
    YearFirst,
}

/// The order to put each series' points in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// As in the file.
    File,
    /// By increasing x, for the graph of a function.
    X,
    /// From neighbour to neighbour, for any curve that does not touch itself.
    Nearest,
}

/// How to read a file of points. By default everything is told from the content.
///
/// A column, sheet or series is given by its name, in either case, or by its number from 1.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    pub(crate) columns: Option<Vec<String>>,
    pub(crate) weights: Option<String>,
    pub(crate) group: Option<String>,
    pub(crate) series: Option<String>,
    pub(crate) sheet: Option<String>,
    pub(crate) delimiter: Option<char>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) dates: Option<Dates>,
    pub(crate) encoding: Option<String>,
    pub(crate) skip_invalid: bool,
    pub(crate) blank_breaks: bool,
    pub(crate) order: Option<Order>,
    pub(crate) rough_outlines: bool,
}

impl Options {
    /// Sets the columns that hold x, y and any further coordinates.
    #[must_use]
    pub fn with_columns(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.columns = Some(columns.into_iter().map(Into::into).collect());
        self
    }

    /// Sets the column that holds each point's weight.
    #[must_use]
    pub fn with_weights(mut self, column: impl Into<String>) -> Self {
        self.weights = Some(column.into());
        self
    }

    /// Sets the column whose value says which series a row belongs to.
    #[must_use]
    pub fn with_group(mut self, column: impl Into<String>) -> Self {
        self.group = Some(column.into());
        self
    }

    /// Keeps one series of several.
    #[must_use]
    pub fn with_series(mut self, series: impl Into<String>) -> Self {
        self.series = Some(series.into());
        self
    }

    /// Sets the sheet of a workbook.
    #[must_use]
    pub fn with_sheet(mut self, sheet: impl Into<String>) -> Self {
        self.sheet = Some(sheet.into());
        self
    }

    /// Sets what separates a table's cells. A space stands for any run of spaces and tabs.
    #[must_use]
    pub fn with_delimiter(mut self, delimiter: char) -> Self {
        self.delimiter = Some(delimiter);
        self
    }

    /// Sets the decimal mark.
    #[must_use]
    pub fn with_decimal(mut self, decimal: Decimal) -> Self {
        self.decimal = Some(decimal);
        self
    }

    /// Sets the order of day, month and year, for dates that do not show it. A column of numbers
    /// such as `20250403` is then read as dates, whatever its header.
    #[must_use]
    pub fn with_dates(mut self, dates: Dates) -> Self {
        self.dates = Some(dates);
        self
    }

    /// Sets the encoding of text without a byte-order mark, by a label such as `windows-1251`.
    #[must_use]
    pub fn with_encoding(mut self, label: impl Into<String>) -> Self {
        self.encoding = Some(label.into());
        self
    }

    /// Leaves out, with a warning, rows in which a coordinate is missing or not a number.
    #[must_use]
    pub fn with_skip_invalid(mut self, skip: bool) -> Self {
        self.skip_invalid = skip;
        self
    }

    /// Follows the curves of a vector drawing to a 500th of each path's size, and not to a 100,000th,
    /// with a fourteenth of the points. [`Series::refined`](super::Series::refined) gives more as needed.
    #[must_use]
    pub fn with_rough_outlines(mut self, rough: bool) -> Self {
        self.rough_outlines = rough;
        self
    }

    /// Starts a new series after each empty row, or row of `NaN`, as gnuplot and MATLAB do.
    #[must_use]
    pub fn with_blank_breaks(mut self, breaks: bool) -> Self {
        self.blank_breaks = breaks;
        self
    }

    /// Sets the order of the points. Without one the file's is kept, with a warning if a table
    /// looks unordered.
    #[must_use]
    pub fn with_order(mut self, order: Order) -> Self {
        self.order = Some(order);
        self
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self
            .columns
            .as_ref()
            .is_some_and(|columns| columns.len() < 2)
        {
            return Err(Error::InvalidValue(
                "points need at least two columns".to_owned(),
            ));
        }
        match self.delimiter {
            Some(mark) if mark.is_alphanumeric() || "\".-+\n".contains(mark) => Err(
                Error::InvalidValue(format!("{mark:?} cannot separate cells")),
            ),
            _ => Ok(()),
        }
    }
}
