//! Numbers and tables as Markdown.

/// Errors below this are mostly rounding, whose digits differ between processors.
const ROUNDING: f64 = 1e-9;

/// A value to this many significant digits, or to the unit if it has more before the point.
pub(crate) fn digits(value: f64, count: usize) -> String {
    let scientific = format!("{value:.0$e}", count - 1);
    let exponent = scientific
        .split_once('e')
        .and_then(|(_, power)| power.parse().ok());
    match exponent {
        _ if value.abs() < ROUNDING => format!("< {ROUNDING:e}"),
        Some(power @ -4..=5_i32) => fixed(value, (count as i32 - 1 - power).max(0) as usize),
        _ => scientific,
    }
}

/// A value to this many decimals, and never a negative zero.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match text.strip_prefix('-') {
        Some(size) if size.chars().all(|c| matches!(c, '0' | '.')) => size.into(),
        _ => text,
    }
}

pub(crate) fn segments(count: usize) -> String {
    format!("{count} segment{}", if count == 1 { "" } else { "s" })
}

/// The share of the cases that hold, to a whole percent.
pub(crate) fn percent(cases: impl IntoIterator<Item = bool>) -> String {
    format!("{:.0}%", 100.0 * share(cases))
}

pub(crate) fn share(cases: impl IntoIterator<Item = bool>) -> f64 {
    let cases = Vec::from_iter(cases);
    cases.iter().filter(|&&holds| holds).count() as f64 / cases.len().max(1) as f64
}

/// The middle value, or the upper of the middle two.
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::NEG_INFINITY, f64::max)
}

pub(crate) fn least(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::INFINITY, f64::min)
}

/// The median, and then the range.
pub(crate) fn spread(values: &[f64], show: impl Fn(f64) -> String) -> String {
    let all = || values.iter().copied();
    let [middle, low, high] = [median(all()), least(all()), largest(all())].map(show);
    format!("{middle} [{low}–{high}]")
}

/// A table whose header's cells are parted by ` | `. All columns but the first align right.
pub(crate) fn table(header: &str, rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rule = "--:|".repeat(header.matches(" | ").count());
    let lines = rows
        .into_iter()
        .map(|row| format!("| {} |\n", row.join(" | ")));
    format!("| {header} |\n|---|{rule}\n{}", lines.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_significant_digits() {
        let shown = [0.0012345, 9.996, -1234.4, 2.5e-5, 3e-13].map(|value| digits(value, 3));
        assert_eq!(shown, ["0.00123", "10.0", "-1234", "2.50e-5", "< 1e-9"]);
        assert_eq!([fixed(-0.001, 2), fixed(-0.01, 2)], ["0.00", "-0.01"]);
        assert_eq!(spread(&[9.0, 1.0, 2.0], |value| fixed(value, 0)), "2 [1–9]");
    }
}
