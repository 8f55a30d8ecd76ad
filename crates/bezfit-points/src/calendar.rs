//! Times on an x axis as ISO 8601 text.

use crate::TimeAxis;

const SECONDS_PER_DAY: f64 = 86_400.0;

impl TimeAxis {
    /// The seconds in one unit of x.
    #[doc(hidden)]
    pub fn seconds(self) -> f64 {
        if self == Self::DaysSinceEpoch {
            SECONDS_PER_DAY
        } else {
            1.0
        }
    }

    /// The date at an x, unless the axis has none, and the time of day to a millisecond.
    #[doc(hidden)]
    pub fn texts(self, x: f64) -> (Option<String>, String) {
        let milliseconds = (x * self.seconds() * 1e3).round() as i64;
        let (days, rest) = match self {
            Self::SecondsSinceMidnight => (None, milliseconds.max(0)),
            _ => (
                Some(milliseconds.div_euclid(86_400_000)),
                milliseconds.rem_euclid(86_400_000),
            ),
        };
        let time = format!(
            "{:02}:{:02}:{:02}.{:03}",
            rest / 3_600_000,
            rest / 60_000 % 60,
            rest / 1000 % 60,
            rest % 1000
        );
        let date = days
            .map(civil)
            .map(|(year, month, day)| format!("{year:04}-{month:02}-{day:02}"));
        (date, time.trim_end_matches(".000").to_owned())
    }
}

/// The year, month and day some days after 1970-01-01, in the Gregorian calendar.
#[doc(hidden)]
pub fn civil(days: i64) -> (i64, i64, i64) {
    // Years that start in March end with their leap day, and 400 of them are 146,097 days.
    let (era, mut day) = (
        (days + 719_468).div_euclid(146_097),
        (days + 719_468).rem_euclid(146_097),
    );
    let mut year = 400 * era;
    for (years, length, most) in [(100, 36_524, 3), (4, 1_461, 24), (1, 365, 3)] {
        let count = (day / length).min(most);
        (year, day) = (year + years * count, day - length * count);
    }
    // From March on, every five months have 153 days.
    let month = (5 * day + 2) / 153;
    (
        year + i64::from(month >= 10),
        (month + 2) % 12 + 1,
        day - (153 * month + 2) / 5 + 1,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_become_dates() {
        let known = [
            (0, (1970, 1, 1)),
            (-1, (1969, 12, 31)),
            (11_016, (2000, 2, 29)),
            (19_783, (2024, 3, 1)),
        ];
        known
            .into_iter()
            .for_each(|(days, date)| assert_eq!(civil(days), date));
        let (date, time) = TimeAxis::SecondsSinceEpoch.texts(1e9 + 0.25);
        assert_eq!(
            (date.as_deref(), time.as_str()),
            (Some("2001-09-09"), "01:46:40.250")
        );
    }
}
