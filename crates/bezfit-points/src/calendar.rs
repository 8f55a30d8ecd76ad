//! Days and seconds since 1970, to and from the Gregorian calendar.

use crate::TimeAxis;

pub(crate) const SECONDS_PER_DAY: f64 = 86_400.0;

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

    /// The date at an x, unless the axis has none, and the time of day, as in ISO 8601. The seconds
    /// have so many decimals, up to nine, unless all of them are zero.
    #[doc(hidden)]
    pub fn texts(self, x: f64, decimals: u32) -> (Option<String>, String) {
        let decimals = decimals.min(9);
        let per_second = 10_i64.pow(decimals);
        let seconds = match self {
            Self::SecondsSinceMidnight => x.max(0.0),
            _ => x * self.seconds(),
        };
        // The fraction is scaled on its own, since an `f64` has no digits to spare for the whole.
        let ticks = ((seconds - seconds.floor()) * per_second as f64).round() as i64;
        let whole = (seconds.floor() as i64).saturating_add(ticks / per_second);
        let day = SECONDS_PER_DAY as i64;
        let (days, rest) = match self {
            Self::SecondsSinceMidnight => (None, whole),
            _ => (Some(whole.div_euclid(day)), whole.rem_euclid(day)),
        };
        let mut time = format!("{:02}:{:02}:{:02}", rest / 3600, rest / 60 % 60, rest % 60);
        if ticks % per_second > 0 {
            time += &format!(".{ticks:0width$}", width = decimals as usize);
        }
        let date = days
            .map(civil)
            .map(|(year, month, day)| format!("{year:04}-{month:02}-{day:02}"));
        (date, time)
    }
}

/// `None` if there is no such day.
pub(crate) fn days_since_1970(year: u32, month: u32, day: u32) -> Option<i64> {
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

/// The year, month and day some days after 1970-01-01, in the Gregorian calendar.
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
        let (date, time) = TimeAxis::SecondsSinceEpoch.texts(1e9 + 0.25, 3);
        assert_eq!(
            (date.as_deref(), time.as_str()),
            (Some("2001-09-09"), "01:46:40.250")
        );
    }
}
