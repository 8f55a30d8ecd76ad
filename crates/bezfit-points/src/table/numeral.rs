//! Numbers as people and their programs spell them.

use crate::options::Decimal;

/// The finite number in a cell, or `None`.
pub(crate) fn parse(cell: &str, decimal: Decimal) -> Option<f64> {
    let plain = decimal == Decimal::Point || !cell.contains('.');
    let value = plain.then(|| cell.parse().ok()).flatten();
    value
        .or_else(|| respell(cell, decimal)?.parse().ok())
        .filter(|value: &f64| value.is_finite())
}

/// Whether a cell is a number with either decimal mark.
pub(crate) fn is_number(cell: &str) -> bool {
    parse(cell, Decimal::Point)
        .or_else(|| parse(cell, Decimal::Comma))
        .is_some()
}

/// Whether a cell stands for a value that is not there, or is not finite.
pub(super) fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 8] = ["", "nan", "na", "n/a", "null", "none", "inf", "infinity"];
    let word = cell.trim_start_matches(['-', '+']);
    WORDS.iter().any(|known| known.eq_ignore_ascii_case(word)) || is_spreadsheet_error(cell)
}

/// Whether text starts with an error such as `#N/A`, which must not pass for a comment.
pub(super) fn is_spreadsheet_error(text: &str) -> bool {
    const ERRORS: [&str; 9] = [
        "#N/A", "#NV", "#DIV/0", "#VALUE!", "#WERT!", "#REF!", "#NAME?", "#NUM!", "#NULL!",
    ];
    ERRORS.iter().any(|error| text.starts_with(error))
}

/// The cell as Rust spells numbers. Digits may be grouped, but only in threes.
fn respell(cell: &str, decimal: Decimal) -> Option<String> {
    let (mark, grouping) = match decimal {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    let mut text = String::with_capacity(cell.len());
    for letter in cell.chars().map(narrow) {
        text.push(match letter {
            '0'..='9' | '+' | '-' => letter,
            '\u{2212}' | '\u{2013}' => '-',
            // Fortran writes the exponent of a double with a D.
            'e' | 'E' | 'd' | 'D' => 'e',
            _ if letter == mark => '.',
            _ if letter == grouping => '_',
            ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '\u{2019}' => '_',
            _ => return None,
        });
    }
    if text.contains('_') {
        let unsigned = text.trim_start_matches(['+', '-']);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let (first, rest) = whole.split_once('_')?;
        let in_threes =
            (1..=3).contains(&first.len()) && rest.split('_').all(|group| group.len() == 3);
        if !in_threes || first.starts_with('0') || fraction.contains('_') || unsigned.contains('e')
        {
            return None;
        }
        text.retain(|letter| letter != '_');
    }
    Some(text)
}

/// The ASCII form of a full-width character, as East Asian keyboards type them.
fn narrow(letter: char) -> char {
    match letter {
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(letter) - 0xfee0).unwrap_or(letter),
        _ => letter,
    }
}
