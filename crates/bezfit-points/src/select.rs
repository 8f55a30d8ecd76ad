//! Columns, sheets and series by name or number.

use crate::series::Series;
use bezfit_format::Error;
use bezfit_format::quote;

pub(crate) fn position(all: &[Series], wanted: &str) -> Result<usize, Error> {
    let names: Vec<&str> = all
        .iter()
        .map(|series| series.name.as_deref().unwrap_or_default())
        .collect();
    find(&names, all.len(), wanted, "series")
}

/// The index of the item with this name or, failing that, with this number from 1 to `count`.
pub(crate) fn find(
    names: &[impl AsRef<str>],
    count: usize,
    wanted: &str,
    what: &str,
) -> Result<usize, Error> {
    let wanted = wanted.trim();
    let names = || names.iter().map(|name| name.as_ref().trim());
    let by_name = names().position(|name| name == wanted);
    let any_case = || names().position(|name| name.to_lowercase() == wanted.to_lowercase());
    let by_number = || {
        wanted
            .parse::<usize>()
            .ok()?
            .checked_sub(1)
            .filter(|&index| index < count)
    };
    by_name.or_else(any_case).or_else(by_number).ok_or_else(|| {
        const LISTED: usize = 12;
        let listed = names().filter(|name| !name.is_empty()).take(LISTED);
        let listed: String = listed.map(|name| format!("{}, ", quote(name))).collect();
        let or = if listed.is_empty() { "" } else { "or " };
        let wanted = quote(wanted);
        Error::InvalidValue(format!(
            "there is no {what} {wanted}; choose from {listed}{or}1 to {count}"
        ))
    })
}
