//! The time of day within a stamp, or a duration.

use super::whole;

const HALF_DAY: f64 = 43_200.0;

/// Seconds from `h:mm`, `h:mm:ss.f` or a stopwatch's `m:ss.f`, and the text that follows.
pub(super) fn parse(text: &str) -> Option<(f64, &str)> {
    let end = text.find(|letter: char| !(letter.is_ascii_digit() || ":.,".contains(letter)));
    let (digits, rest) = text.split_at(end.unwrap_or(text.len()));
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
    let minutes = 60.0 * f64::from(hours) + f64::from(minutes);
    // A leap second is the sixtieth.
    (seconds <= 60).then(|| {
        (
            60.0 * minutes + f64::from(seconds) + fraction.unwrap_or(0.0),
            rest,
        )
    })
}

/// The time of day, if `word` is AM or PM and the time is one of a 12-hour clock.
pub(super) fn with_meridiem(seconds: f64, word: &str) -> Option<f64> {
    let start = match word {
        "am" | "a.m." => 0.0,
        "pm" | "p.m." => HALF_DAY,
        _ => return None,
    };
    (seconds < HALF_DAY + 3600.0).then_some(start + seconds % HALF_DAY)
}

pub(super) fn sixtieths(text: &str) -> Option<u32> {
    whole(text, 2..=2).filter(|&count| count < 60)
}
