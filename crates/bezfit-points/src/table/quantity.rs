//! Numbers that carry their unit, such as `12 mm`, `40%` and `$5`.

use std::borrow::Cow;

use super::numeral::is_number;

/// In letters. It bounds the search for a unit in a long text.
const LONGEST_NUMBER: usize = 40;
const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];
const PREFIXES: [char; 12] = ['p', 'n', 'u', 'µ', 'μ', 'm', 'c', 'd', 'h', 'k', 'M', 'G'];
/// Units that take one of the [`PREFIXES`].
const METRIC: &str =
    "m g s A K V W J N F H T L l B Hz Pa Wh Ah eV Nm Ω Ohm ohm bar mol rad lx bit bps iB";
/// Any other word after a number could as well make a label, as in `1st` and `2b`.
const OTHERS: &str = "% ‰ ° °C °F ℃ ℉ C deg h hr hrs min sec d day days yr years in ft mi yd lb lbs oz t \
    psi mph kph kn rpm ppm ppb dB dBm px pt KB TB mmHg $ € £ ¥ ₹ USD EUR GBP CHF";

/// A cell's number as text, and its unit, if it has a unit that is known.
pub(super) fn split(cell: &str) -> Option<(Cow<'_, str>, &str)> {
    if !cell.starts_with(|letter: char| !letter.is_alphabetic()) {
        return None;
    }
    let unsigned = cell.trim_start_matches(['-', '+']);
    let (number, unit) = if let Some(amount) = unsigned.strip_prefix(CURRENCIES) {
        let sign = &cell[..cell.len() - unsigned.len()];
        (
            format!("{sign}{}", amount.trim_start()).into(),
            &unsigned[..unsigned.len() - amount.len()],
        )
    } else {
        let starts_unit = |&(at, _): &(usize, char)| is_unit(&cell[at..]);
        let (at, _) = cell
            .char_indices()
            .take(LONGEST_NUMBER)
            .skip(1)
            .find(starts_unit)?;
        (Cow::from(cell[..at].trim_end()), &cell[at..])
    };
    is_number(&number).then_some((number, unit))
}

/// The number in a cell, with or without a unit.
pub(super) fn bare(cell: &str) -> Cow<'_, str> {
    let has_unit = !is_number(cell);
    has_unit
        .then(|| split(cell))
        .flatten()
        .map_or(cell.into(), |(number, _)| number)
}

/// A known unit, or a product or ratio of them such as `m/s²`.
pub(super) fn is_unit(text: &str) -> bool {
    let is_among = |units: &str, word: &str| units.split_whitespace().any(|unit| unit == word);
    let is_known = |factor: &str| {
        let word = factor.trim_end_matches(['²', '³', '2', '3', '^']);
        let unprefixed = word.strip_prefix(PREFIXES);
        is_among(METRIC, word)
            || is_among(OTHERS, word)
            || unprefixed.is_some_and(|it| is_among(METRIC, it))
    };
    // This turns away the parts of a date quickly.
    let starts_unit =
        |letter: char| letter.is_alphabetic() || !letter.is_ascii() || "%$".contains(letter);
    text.starts_with(starts_unit) && text.split(['/', '·']).all(is_known)
}
