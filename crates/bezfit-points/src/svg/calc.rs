//! The sums and products within CSS's `calc()`.

use super::css::split_outside_brackets;

/// The brackets that may nest. It bounds the recursion.
const DEEPEST: usize = 16;

/// The value of `calc(…)`, given that of a single length or number.
pub(super) fn evaluate(text: &str, single: &impl Fn(&str) -> Option<f64>) -> Option<f64> {
    factor(text, single, DEEPEST)
}

fn factor(text: &str, single: &impl Fn(&str) -> Option<f64>, depth: usize) -> Option<f64> {
    let text = text.trim();
    let Some(inside) = text.strip_prefix("calc").unwrap_or(text).strip_prefix('(') else {
        return single(text);
    };
    sum(inside.strip_suffix(')')?, single, depth.checked_sub(1)?)
}

fn sum(mut text: &str, single: &impl Fn(&str) -> Option<f64>, depth: usize) -> Option<f64> {
    let mut total = 0.0;
    let mut term = 1.0;
    let mut is_divisor = false;
    while !text.is_empty() {
        // CSS asks for spaces round + and -, but not round * and /.
        let (word, rest) = split_outside_brackets(text, b" \t\n*/");
        match word {
            "" => {}
            "+" | "-" => {
                total += term;
                term = if word == "-" { -1.0 } else { 1.0 };
            }
            _ if std::mem::take(&mut is_divisor) => term /= factor(word, single, depth)?,
            _ => term *= factor(word, single, depth)?,
        }
        is_divisor |= text[word.len()..].starts_with('/');
        text = rest;
    }
    Some(total + term)
}
