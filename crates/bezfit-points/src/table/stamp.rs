//! Dates and times as ISO 8601 and spreadsheets spell them.

pub(crate) const SECONDS_PER_DAY: f64 = 86_400.0;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];
/// Years of two digits from this one on are of the 1900s, as in Excel.
const CENTURY_PIVOT: u32 = 30;
/// No date with a time and a zone is longer, in bytes.
const LONGEST: usize = 64;

/// A date, a time of day or a duration.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Stamp {
    /// Days since 1970 if the day is written before the month, and if after. They are equal where
    /// the spelling leaves no doubt, and one is `None` where it gives no valid date.
    pub(super) days: Option<[Option<i64>; 2]>,
    /// Since midnight, in UTC if a zone is given.
    pub(super) seconds: f64,
}

pub(crate) fn is_stamp(cell: &str) -> bool {
    parse(cell).is_some()
}

pub(super) fn parse(cell: &str) -> Option<Stamp> {
    if cell.len() > LONGEST || !cell.contains(|letter: char| letter.is_ascii_digit()) {
        return None;
    }
    let text = cell.trim().to_ascii_lowercase();
    let Some(colon) = text.find(':') else {
        let days = Some(date(&text)?);
        return Some(Stamp { days, seconds: 0.0 });
    };
    let before = text[..colon].trim_end_matches(|letter: char| letter.is_ascii_digit());
    let seconds = time(&text[before.len()..])?;
    let days = match before.strip_suffix(['t', ' ', '_']) {
        Some(day) => Some(date(day)?),
        None if before.is_empty() => None,
        None => return None,
    };
    Some(Stamp { days, seconds })
}

fn whole(text: &str, digits: std::ops::RangeInclusive<usize>) -> Option<u32> {
    let is_plain = digits.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| is_plain)
}

/// The place from 1 of the name that `word` spells, or begins with three letters or more.
fn place_among(names: &[&str], word: &str) -> Option<u32> {
    let mut numbered = names.iter().zip(1..);
    numbered.find_map(|(name, place)| (word.len() >= 3 && name.starts_with(word)).then_some(place))
}

fn date(text: &str) -> Option<[Option<i64>; 2]> {
    let parts = text.split(['-', '/', '.', ' ', ',', '年', '月', '日']);
    let parts =
        Vec::from_iter(parts.filter(|it| !it.is_empty() && place_among(&WEEKDAYS, it).is_none()));
    let (short, long) = (|it| whole(it, 1..=2), |it| whole(it, 4..=4));
    let named = |word| place_among(&MONTHS, word);
    let year = |text| {
        let recent = whole(text, 2..=2).map(|it| it + if it < CENTURY_PIVOT { 2000 } else { 1900 });
        long(text).or(recent)
    };
    // Numbers parted by commas or spaces are cells, not a date.
    let is_joined =
        !text.contains(',') && text.contains(['-', '/', '.', '年']) && !text.starts_with('-');
    let is_month = is_joined && !text.contains(['.', ' ']);
    let (year, month, day) = match parts[..] {
        [d, m, y] if named(m).is_some() && short(d).is_some() => (year(y), named(m), short(d)),
        [m, d, y] if named(m).is_some() => (year(y), named(m), short(d)),
        [y, m, d] if is_joined && long(y).is_some() => (long(y), short(m).or(named(m)), short(d)),
        // Wherever dates have dots, the day comes first.
        [d, m, y] if is_joined && text.contains('.') => (year(y), short(m), short(d)),
        [a, b, y] if is_joined => {
            let (a, b, year) = (short(a)?, short(b)?, year(y)?);
            return Some([days_since_1970(year, b, a), days_since_1970(year, a, b)])
                .filter(|it| *it != [None; 2]);
        }
        [m, y] if named(m).is_some() && (long(y).is_some() || text.contains('-')) => {
            (year(y), named(m), Some(1))
        }
        [y, m] if is_month && long(y).is_some() => (long(y), short(m).or(named(m)), Some(1)),
        [m, y] if is_month => (long(y), short(m), Some(1)),
        _ => return None,
    };
    Some([Some(days_since_1970(year?, month?, day?)?); 2])
}

/// In the Gregorian calendar; `None` if there is no such day.
fn days_since_1970(year: u32, month: u32, day: u32) -> Option<i64> {
    let days_before = |year: i64| {
        let past = year - 1;
        365 * past + past.div_euclid(4) - past.div_euclid(100) + past.div_euclid(400)
    };
    let (year, day) = (i64::from(year), i64::from(day));
    let february = 28 + days_before(year + 1) - days_before(year) - 365;
    let lengths = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let (length, earlier) = lengths.get(..month as usize)?.split_last()?;
    let in_year = earlier.iter().sum::<i64>() + day - 1;
    (1..=*length)
        .contains(&day)
        .then(|| days_before(year) - days_before(1970) + in_year)
}

/// Seconds from `h:mm`, `h:mm:ss.f` or a stopwatch's `m:ss.f`, with AM, PM or a zone.
fn time(text: &str) -> Option<f64> {
    let end = text.find(|letter: char| !(letter.is_ascii_digit() || ":.,".contains(letter)));
    let (digits, suffix) = text.split_at(end.unwrap_or(text.len()));
    let (digits, fraction) = match digits.split_once(['.', ',']) {
        Some((digits, decimals)) => (digits, Some(format!("0.{decimals}").parse::<f64>().ok()?)),
        None => (digits, None),
    };
    let (hours, minutes, seconds) = match Vec::from_iter(digits.split(':'))[..] {
        [minutes, seconds] if fraction.is_some() => {
            (0, whole(minutes, 1..=6)?, whole(seconds, 2..=2)?)
        }
        [hours, minutes] => (whole(hours, 1..=6)?, sixtieths(minutes)?, 0),
        [hours, minutes, seconds] => (
            whole(hours, 1..=6)?,
            sixtieths(minutes)?,
            whole(seconds, 2..=2)?,
        ),
        _ => return None,
    };
    let (hours, offset) = match suffix.trim() {
        "am" | "a.m." if hours <= 12 => (hours % 12, 0.0),
        "pm" | "p.m." if hours <= 12 => (hours % 12 + 12, 0.0),
        zone => (hours, zone_minutes(zone)?),
    };
    let minutes = 60.0 * f64::from(hours) + f64::from(minutes) - offset;
    // A leap second is the sixtieth.
    (seconds <= 60).then(|| 60.0 * minutes + f64::from(seconds) + fraction.unwrap_or(0.0))
}

fn sixtieths(text: &str) -> Option<u32> {
    whole(text, 2..=2).filter(|&count| count < 60)
}

/// How far a zone is ahead of UTC.
fn zone_minutes(zone: &str) -> Option<f64> {
    let offset = ["z", "utc", "gmt"]
        .iter()
        .find_map(|name| zone.strip_prefix(name))
        .unwrap_or(zone);
    let sign = match offset.bytes().next() {
        None => return Some(0.0),
        Some(b'+') => 1.0,
        Some(b'-') => -1.0,
        Some(_) => return None,
    };
    let (hours, minutes) = offset[1..].split_at_checked(2)?;
    let minutes = match minutes.trim_start_matches(':') {
        "" => 0,
        minutes => sixtieths(minutes)?,
    };
    Some(sign * f64::from(60 * whole(hours, 2..=2)? + minutes))
}
