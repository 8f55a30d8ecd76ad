//! Figures as text.

use bezfit_curve::rounded;
use bezfit_io::output::Table;

/// Three significant digits, with an exponent only far from one.
pub(crate) fn number(value: f64) -> String {
    let scientific = format!("{value:.2e}");
    match scientific.parse::<f64>() {
        Ok(short) if short == 0.0 || (1e-4..1e7).contains(&short.abs()) => short.to_string(),
        _ => scientific,
    }
}

/// To `precision` decimals, or else as [`number`].
pub(crate) fn figure(value: f64, precision: Option<usize>) -> String {
    precision.map_or_else(|| number(value), |_| rounded(value, precision).to_string())
}

/// To a hundredth, or to three digits where that shows more.
pub(crate) fn millimeters(length: f64) -> String {
    match (1.0..1e7).contains(&length) {
        true => ((100.0 * length).round() / 100.0).to_string(),
        false => number(length),
    }
}

pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A table of rows under a heading.
pub(crate) fn rows<const N: usize>(
    caption: &str,
    heading: [&str; N],
    body: impl IntoIterator<Item = [String; N]>,
) -> Table {
    let rows = [heading.map(str::to_owned)].into_iter().chain(body);
    Table::new(caption, rows.map(Vec::from).collect())
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_have_three_digits() {
        let values = [0.0, 0.000_123_45, -12.345, 99_960.0, 1.5e-9, 2e9];
        let expected = ["0", "0.000123", "-12.3", "100000", "1.50e-9", "2.00e9"];
        assert_eq!(values.map(super::number), expected);
    }
}
