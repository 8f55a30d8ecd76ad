//! The date within a stamp, in lower case.

use super::whole;
use crate::calendar::days_since_1970;
use crate::options::Dates;

/// In English, German, French, Spanish, Italian, Portuguese and Dutch.
#[rustfmt::skip]
const MONTHS: [&[&str]; 12] = [
    &["january", "januar", "janvier", "enero", "gennaio", "janeiro", "januari"],
    &["february", "februar", "février", "febrero", "febbraio", "fevereiro", "februari"],
    &["march", "märz", "mrz", "mars", "marzo", "março", "maart", "mrt"],
    &["april", "avril", "abril", "aprile"],
    &["may", "mai", "mayo", "maggio", "maio", "mei"],
    &["june", "juni", "juin", "junio", "giugno", "junho"],
    &["july", "juli", "juillet", "julio", "luglio", "julho"],
    &["august", "août", "agosto", "augustus"],
    &["september", "septembre", "septiembre", "settembre", "setembro"],
    &["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
    &["november", "novembre", "noviembre", "novembro"],
    &["december", "dezember", "décembre", "diciembre", "dicembre", "dezembro"],
];
#[rustfmt::skip]
const WEEKDAYS: &[&str] = &[
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday",
];
/// Years of two digits from this one on are of the 1900s, as in Excel.
const CENTURY_PIVOT: u32 = 30;
const MARKS: [char; 6] = ['-', '/', '.', '年', '月', '日'];

pub(in crate::table) const ORDERS: [Dates; 3] =
    [Dates::DayFirst, Dates::MonthFirst, Dates::YearFirst];
/// Days since 1970 in each of the [`ORDERS`]. They are equal where the spelling leaves no doubt,
/// and one is `None` where it gives no valid date.
pub(in crate::table) type Days = [Option<i64>; 3];
pub(super) const UNREADABLE: Days = [None; 3];

/// Whether `word` spells one of some names, or begins it with three letters or more.
fn is_among(names: &[&str], word: &str) -> bool {
    word.len() >= 3
        && word.starts_with(char::is_alphabetic)
        && names.iter().any(|name| name.starts_with(word))
}

fn month(word: &str) -> Option<u32> {
    let mut matches = (1..).zip(MONTHS).filter(|(_, names)| is_among(names, word));
    matches
        .next()
        .filter(|_| matches.next().is_none())
        .map(|(number, _)| number)
}

pub(in crate::table) fn is_month(cell: &str) -> bool {
    parts(&cell.to_lowercase())
        .into_iter()
        .any(|part| month(part).is_some())
}

pub(super) fn is_name(word: &str) -> bool {
    month(word).is_some() || is_among(WEEKDAYS, word)
}

/// Whether a number is likely to be a year where nothing else says so.
pub(in crate::table) fn is_recent_year(text: &str) -> bool {
    long(text).is_some_and(|year| (1900..2100).contains(&year))
}

fn short(text: &str) -> Option<u32> {
    whole(text, 1..=2)
}

fn long(text: &str) -> Option<u32> {
    whole(text, 4..=4)
}

fn year(text: &str) -> Option<u32> {
    let century = |year: u32| if year < CENTURY_PIVOT { 2000 } else { 1900 };
    long(text).or(whole(text, 2..=2).map(|year| century(year) + year))
}

fn parts(text: &str) -> Vec<&str> {
    let parts = text.split(|letter| MARKS.contains(&letter) || letter == ' ' || letter == ',');
    let is_filler = |part: &str| ["", "at", "de"].contains(&part) || is_among(WEEKDAYS, part);
    parts.filter(|part| !is_filler(part)).collect()
}

fn days(year: Option<u32>, month: Option<u32>, day: Option<u32>) -> Option<i64> {
    days_since_1970(year?, month?, day?)
}

pub(super) fn parse(text: &str) -> Option<Days> {
    // Numbers parted by commas or spaces are cells, not a date.
    let marks = text.matches(MARKS).count();
    let is_joined = !text.starts_with('-')
        && !text
            .trim_end_matches(',')
            .rsplit(", ")
            .next()?
            .contains(',');
    let is_month = is_joined && marks > 0 && !text.contains(['.', ' ']);
    let certain = |year, month, day| [days(year, month, day); 3];
    let read = match parts(text)[..] {
        [m, d, y] if month(m).is_some() => certain(year(y), month(m), short(d)),
        [y, m, d] if long(y).is_some() && month(m).is_some() => {
            certain(long(y), month(m), short(d))
        }
        [d, m, y] if month(m).is_some() => {
            let usual = days(year(y), month(m), short(d));
            [
                usual,
                usual,
                if long(y).is_some() {
                    usual
                } else {
                    days(year(d), month(m), short(y))
                },
            ]
        }
        [_, _, _] if !is_joined || marks < 2 => return None,
        [y, m, d] if long(y).is_some() => certain(long(y), short(m), short(d)),
        [a, b, c] => {
            let day_first = days(year(c), short(b), short(a));
            // Wherever dates have dots, the day comes before the month or the year comes first.
            let month_first = if text.contains('.') {
                day_first
            } else {
                days(year(c), short(a), short(b))
            };
            [day_first, month_first, days(year(a), short(b), short(c))]
        }
        [m, y] if month(m).is_some() && (long(y).is_some() || text.contains('-')) => {
            certain(year(y), month(m), Some(1))
        }
        [y, m] if is_month && long(y).is_some() => certain(long(y), short(m).or(month(m)), Some(1)),
        [m, y] if is_month => certain(long(y), short(m), Some(1)),
        _ => return None,
    };
    (read != UNREADABLE).then_some(read)
}

/// `20240305`.
pub(super) fn parse_basic(text: &str) -> Option<Days> {
    whole(text, 8..=8).filter(|_| is_recent_year(&text[..4]))?;
    Some(
        [Some(days(
            long(&text[..4]),
            short(&text[4..6]),
            short(&text[6..]),
        )?); 3],
    )
}

/// `Mar 5`, as in a system's log. It is a date, but not one that can be placed.
pub(super) fn without_year(text: &str) -> Option<Days> {
    let [first, second] = parts(text)[..] else {
        return None;
    };
    let is_day = |name: &str, number: &str| month(name).and(short(number)).is_some();
    (is_day(first, second) || is_day(second, first)).then_some(UNREADABLE)
}
