//! What only a whole column of dates can tell: their order, and whether their zone changes.

use std::ops::{Range, RangeInclusive};

use bezfit_format::{Error, Warning, quote};

use crate::calendar::civil;
use crate::options::Dates;
use crate::table::dialect::Table;
use crate::table::moments::{self, joined};
use crate::table::stamp::{Days, ORDERS, Zone};

/// Indices into [`ORDERS`].
const DAY_FIRST: usize = 0;
const MONTH_FIRST: usize = 1;
const YEAR_FIRST: usize = 2;
/// The years that a first number above 12 could be. Below, the day and the month are in doubt
/// anyway.
const LIKELY_YEARS: RangeInclusive<i64> = 2013..=2029;
/// The step, in seconds, that an `f64` still resolves well among seconds since 1970.
const FINEST_STEP: f64 = 0.9e-6;

/// A line, and its date in quotes.
type Example = (usize, String);

#[derive(Default)]
pub(super) struct Survey {
    /// In each order, the earliest and the latest day, and whether any date is invalid.
    ranges: [Option<[i64; 2]>; 3],
    has_invalid: [bool; 3],
    /// The order of day and month in the first date that allows only one.
    shown_order: Option<usize>,
    /// The first date that changes with the order of day and month, and with the place of the year.
    day_doubt: Option<Example>,
    year_doubt: Option<Example>,
    /// The first zone, with its line.
    zone: Option<(usize, Zone)>,
    has_other_zones: bool,
    /// The first line whose time is too close to the one before.
    crowded_line: Option<usize>,
}

impl Survey {
    pub(super) fn new(table: &Table<'_>, first_line: usize, cells: &Range<usize>) -> Self {
        let mut survey = Self::default();
        let mut previous = f64::INFINITY;
        let mut rows = table.rows();
        while let Some(row) = rows.advance() {
            let is_data = row.line >= first_line && !row.is_comment;
            let Some(stamp) = moments::read(row, cells).filter(|_| is_data) else {
                continue;
            };
            if let Some(days) = stamp.days {
                survey.add(days, || (row.line, quote(&joined(row, cells))));
                // Less than this is no step, but the rounding of a fraction.
                if (1e-10..FINEST_STEP).contains(&(stamp.seconds - previous).abs()) {
                    survey.crowded_line.get_or_insert(row.line);
                }
                previous = stamp.seconds;
            }
            match &survey.zone {
                Some((_, first)) => survey.has_other_zones |= *first != stamp.zone,
                None => survey.zone = Some((row.line, stamp.zone)),
            }
        }
        survey
    }

    fn add(&mut self, days: Days, example: impl Fn() -> Example) {
        for (order, day) in days.into_iter().enumerate() {
            let Some(day) = day else {
                self.has_invalid[order] = true;
                continue;
            };
            let [earliest, latest] = self.ranges[order].unwrap_or([day; 2]);
            self.ranges[order] = Some([earliest.min(day), latest.max(day)]);
        }
        match days {
            [Some(_), None, _] => _ = self.shown_order.get_or_insert(DAY_FIRST),
            [None, Some(_), _] => _ = self.shown_order.get_or_insert(MONTH_FIRST),
            [day_first, month_first, _] if day_first != month_first => {
                _ = self.day_doubt.get_or_insert_with(&example)
            }
            _ => {}
        }
        if days[YEAR_FIRST] != days[DAY_FIRST] {
            self.year_doubt.get_or_insert_with(example);
        }
    }

    /// The index of the order that is given, or else of the only one that is likely.
    pub(super) fn order(&self, given: Option<Dates>) -> Result<usize, Error> {
        if let Some(order) = ORDERS.iter().position(|&order| Some(order) == given) {
            return Ok(order);
        }
        if self.has_invalid == [true, true, false] {
            return Ok(YEAR_FIRST);
        }
        let order = self.shown_order.unwrap_or(DAY_FIRST);
        let ((line, cell), rival) = match (&self.day_doubt, &self.year_doubt) {
            (Some(doubt), _) if self.shown_order.is_none() => (doubt, "month"),
            (_, Some(doubt)) if self.may_start_with_year(order) => (doubt, "year"),
            _ => return Ok(order),
        };
        let cause = format!(
            "the date {cell} is ambiguous, as either the day or the {rival} could come first"
        );
        Err(Error::ambiguous(Some(*line), cause, "dates"))
    }

    /// Dates in a table lie close together, so `24-03-05` and `24-03-07` may well be of 2024, while
    /// `24-03-25` and `26-03-25` are taken to be of 2025.
    fn may_start_with_year(&self, usual: usize) -> bool {
        let (Some([first, last]), Some([usual_first, usual_last])) =
            (self.ranges[YEAR_FIRST], self.ranges[usual])
        else {
            return false;
        };
        !self.has_invalid[YEAR_FIRST]
            && LIKELY_YEARS.contains(&civil(last).0)
            && last - first < usual_last - usual_first
    }

    /// The line and the name of the only zone, if that does not fix its offset.
    pub(super) fn lone_zone(&self) -> Option<(usize, &str)> {
        match &self.zone {
            Some((line, Zone::Named(name, _))) if !self.has_other_zones => Some((*line, name)),
            _ => None,
        }
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = Warning> {
        let zone = self.lone_zone().map(|(line, name)| {
            let cause = format!("the offset of the time zone {} is not certain, so its times were taken as they stand", quote(name));
            Warning::new(Some(line), cause, None)
        });
        let cause = "dates are kept to a microsecond, and these lie closer; give the times without their date";
        zone.into_iter().chain(
            self.crowded_line
                .map(|line| Warning::new(Some(line), cause, None)),
        )
    }
}
