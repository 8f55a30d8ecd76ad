//! The time zone within a stamp, in lower case.

use super::time::sixtieths;
use super::whole;

/// Abbreviations that mean one offset, in hours.
#[rustfmt::skip]
const NAMES: [(&str, f64); 33] = [
    ("hst", -10.0), ("akst", -9.0), ("akdt", -8.0), ("pst", -8.0), ("pdt", -7.0), ("mst", -7.0),
    ("mdt", -6.0), ("cdt", -5.0), ("est", -5.0), ("edt", -4.0), ("adt", -3.0), ("wet", 0.0),
    ("west", 1.0), ("bst", 1.0), ("cet", 1.0), ("mez", 1.0), ("cest", 2.0), ("mesz", 2.0),
    ("eet", 2.0), ("sast", 2.0), ("eest", 3.0), ("msk", 3.0), ("hkt", 8.0), ("sgt", 8.0),
    ("awst", 8.0), ("jst", 9.0), ("kst", 9.0), ("acst", 9.5), ("aest", 10.0), ("acdt", 10.5),
    ("aedt", 11.0), ("nzst", 12.0), ("nzdt", 13.0),
];
/// Abbreviations that China, Arabia and India use too, with their offset in the region where they
/// alternate with one of the [`NAMES`] or with GMT.
const SHARED_NAMES: [(&str, f64); 3] = [("cst", -6.0), ("ast", -4.0), ("ist", 1.0)];
/// No zone is further from UTC, in hours.
const FARTHEST: u32 = 14;

#[derive(Debug, Clone, PartialEq)]
pub(in crate::table) enum Zone {
    Unstated,
    /// So many seconds ahead of UTC.
    Offset(f64),
    /// A name that does not fix the offset, with the one that it has beside a zone that is known.
    Named(String, Option<f64>),
}

impl Zone {
    pub(super) fn parse(word: &str) -> Option<Self> {
        let mut universal = ["z", "utc", "gmt", "ut"].into_iter();
        let after_name = universal.find_map(|name| word.strip_prefix(name));
        let among =
            |names: &[(&str, f64)]| names.iter().find(|it| it.0 == word).map(|it| 3600.0 * it.1);
        let known = match after_name {
            Some("") => Some(0.0),
            _ => offset(after_name.unwrap_or(word)).or_else(|| among(&NAMES)),
        };
        let is_abbreviation =
            (3..=5).contains(&word.len()) && word.bytes().all(|it| it.is_ascii_alphabetic());
        let is_place = word.starts_with(char::is_alphabetic)
            && word.contains('/')
            && !word.contains(char::is_numeric);
        let named = || {
            (is_abbreviation || is_place)
                .then(|| Self::Named(word.to_uppercase(), among(&SHARED_NAMES)))
        };
        known.map(Self::Offset).or_else(named)
    }

    /// Of two that a stamp states, as Go's `+0100 CET` does, the first that is known.
    pub(super) fn or_better(self, later: Self) -> Self {
        match self {
            Self::Offset(_) => self,
            _ => later,
        }
    }
}

/// Seconds from `+01`, `+0100` or `+1:00`.
fn offset(text: &str) -> Option<f64> {
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    let digits = text.strip_prefix(['+', '-'])?;
    let basic = || digits.split_at_checked(2).filter(|_| digits.len() == 4);
    let (hours, minutes) = digits
        .split_once(':')
        .or_else(basic)
        .unwrap_or((digits, "00"));
    let hours = whole(hours, 1..=2).filter(|&hours| hours <= FARTHEST)?;
    Some(sign * f64::from(3600 * hours + 60 * sixtieths(minutes)?))
}
