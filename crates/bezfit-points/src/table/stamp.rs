//! Dates and times as ISO 8601, spreadsheets and programs spell them.

mod date;
mod time;
mod zone;

pub(super) use date::{Days, ORDERS, is_month, is_recent_year};
pub(super) use zone::Zone;

/// No date with a time and the full name of a zone is longer, in bytes.
const LONGEST: usize = 128;

/// A date, a time of day or a duration.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Stamp {
    pub(super) days: Option<Days>,
    /// Since midnight, on the clock as it is written.
    pub(super) seconds: f64,
    pub(super) zone: Zone,
}

impl Stamp {
    /// Whether it has a date that no order makes sense of, such as one without a year.
    pub(super) fn is_unreadable(&self) -> bool {
        self.days == Some(date::UNREADABLE)
    }
}

pub(crate) fn is_stamp(cell: &str) -> bool {
    parse(cell).is_some()
}

/// Whether a cell is a date or a time, even in a form that cannot be read.
pub(super) fn is_moment(cell: &str) -> bool {
    if cell.len() > LONGEST {
        return false;
    }
    let words = Vec::from_iter(cell.split_whitespace());
    let has_foreign_month = |[day, month, year]: &[&str; 3]| {
        whole(day.trim_end_matches('.'), 1..=2).is_some()
            && month.starts_with(char::is_alphabetic)
            && is_recent_year(year)
    };
    let starts_with_year = |(year, rest): (&str, &str)| {
        is_recent_year(year) && (rest.starts_with(['W', 'Q']) || rest.contains(':'))
    };
    is_stamp(cell)
        || words.iter().any(|word| is_stamp(word))
        || words.array_windows().any(has_foreign_month)
        || cell.split_once('-').is_some_and(starts_with_year)
}

pub(super) fn parse(cell: &str) -> Option<Stamp> {
    if cell.len() > LONGEST || !cell.contains(|letter: char| letter.is_ascii_digit()) {
        return None;
    }
    let mut text = without_remarks(cell.trim()).to_ascii_lowercase();
    if !text.is_ascii() {
        // Browsers and Java put a narrow space before AM.
        text = text.replace(char::is_whitespace, " ");
    }
    let read = match text.find(':') {
        Some(colon) => with_colons(&text, colon),
        None => date::parse(&text).map(midnight),
    };
    read.or_else(|| with_basic_time(&text))
}

/// `20240305`, `202403050930` or `20240305093000`, which could as well be plain numbers.
pub(super) fn parse_digits(cell: &str) -> Option<Stamp> {
    let (day, time) = cell.split_at_checked(8)?;
    if time.is_empty() {
        return date::parse_basic(day).map(midnight);
    }
    whole(time, 4..=6).and_then(|_| with_basic_time(&format!("{day}t{time}")))
}

fn midnight(days: Days) -> Stamp {
    Stamp {
        days: Some(days),
        seconds: 0.0,
        zone: Zone::Unstated,
    }
}

/// Without the brackets of a server's log, the zone's name that JavaScript and Java add to an
/// offset, and Go's monotonic clock.
fn without_remarks(text: &str) -> &str {
    let text = text
        .strip_prefix('[')
        .map_or(text, |it| it.trim_end_matches(']'));
    let remark = if text.ends_with([')', ']']) {
        text.find(['(', '['])
    } else {
        text.find(" m=")
    };
    let remark = remark.filter(|&at| text[..at].contains(':'));
    text[..remark.unwrap_or(text.len())].trim_end()
}

fn with_colons(text: &str, colon: usize) -> Option<Stamp> {
    let before = text[..colon].trim_end_matches(|letter: char| letter.is_ascii_digit());
    // A server's log has a colon after the year: `05/Mar/2024:09:30:00`.
    if before.ends_with('/') {
        return with_time(&text[..colon], &text[colon + 1..]);
    }
    // A camera has them within the date: `2024:03:05 09:30:00`.
    if let Some((day, time)) = text
        .split_once(' ')
        .filter(|it| colon == 4 && it.1.contains(':'))
        && before.is_empty()
    {
        return with_time(&day.replace(':', "-"), time);
    }
    let day = before.strip_suffix(['t', ' ', '_']);
    with_time(
        day.or(before.is_empty().then_some(""))?,
        &text[before.len()..],
    )
}

/// A date and a time without colons, as in `20240305T093000Z` and `2024-03-05_09-30-00`.
fn with_basic_time(text: &str) -> Option<Stamp> {
    let mut separators = text
        .match_indices(['t', '_', ' ', '-'])
        .filter(|it| it.0 >= 8);
    separators.find_map(|(at, separator)| {
        let (day, time) = (&text[..at], &text[at + 1..]);
        let digits = time.bytes().take_while(u8::is_ascii_digit).count();
        let time = match (digits, time.as_bytes()) {
            // After a space, a dash is the sign of a number.
            _ if day.ends_with(' ') => return None,
            (6, _) => format!("{}:{}:{}", &time[..2], &time[2..4], &time[4..]),
            (4, _) if separator != " " => format!("{}:{}", &time[..2], &time[2..]),
            (2, [_, _, b'-', _, _, b'-', ..] | [_, _, b'.', _, _, b'.', ..]) => {
                time.replacen(['-', '.'], ":", 2)
            }
            _ => return None,
        };
        with_time(day, &time)
            .filter(|it| it.seconds <= crate::calendar::SECONDS_PER_DAY && !it.is_unreadable())
    })
}

/// `rest` starts with the time. What follows it is AM or PM, a zone, or more of the date.
fn with_time(day: &str, rest: &str) -> Option<Stamp> {
    let (mut seconds, after) = time::parse(rest)?;
    let (mut day, mut zone) = (day.to_owned(), Zone::Unstated);
    for word in after.split_whitespace() {
        if let Some(in_day) = time::with_meridiem(seconds, word) {
            seconds = in_day;
        } else if let Some(stated) = Zone::parse(word).filter(|_| !date::is_name(word)) {
            zone = zone.or_better(stated);
        } else {
            day = format!("{day} {word}");
        }
    }
    let day = day.trim();
    let days = match day {
        "" => None,
        _ => Some(
            date::parse(day)
                .or_else(|| date::parse_basic(day))
                .or_else(|| date::without_year(day))?,
        ),
    };
    // A word after a time alone is more likely a remark than a zone.
    let is_remark = days.is_none() && matches!(zone, Zone::Named(_, None));
    (!is_remark).then_some(Stamp {
        days,
        seconds,
        zone,
    })
}

fn whole(text: &str, digits: std::ops::RangeInclusive<usize>) -> Option<u32> {
    let is_plain = digits.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| is_plain)
}
