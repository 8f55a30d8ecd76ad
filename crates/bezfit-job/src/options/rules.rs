//! The checks that options share. Options are named as their fields are.

use super::choice::Choice;
use super::declare::Named;
use super::value::Raw;
use crate::Cause;

pub(super) fn require(holds: bool, rule: impl ToString) -> Result<(), Cause> {
    holds
        .then_some(())
        .ok_or_else(|| Cause::Usage(rule.to_string()))
}

pub(super) fn positive(flag: &str, value: Option<f64>) -> Result<(), Cause> {
    require(
        value.is_none_or(|value| value.is_finite() && value > 0.0),
        format_args!("{flag} must be a number above zero"),
    )
}

pub(super) fn not_negative(flag: &str, value: Option<f64>) -> Result<(), Cause> {
    require(
        value.is_none_or(|value| value.is_finite() && value >= 0.0),
        format_args!("{flag} must be a number, zero or more"),
    )
}

pub(super) fn at_least_one(flag: &str, count: Option<usize>) -> Result<(), Cause> {
    require(count != Some(0), format_args!("{flag} must be 1 or more"))
}

/// Refuses an option of `these` beside one of `those`.
pub(super) fn apart(options: &impl Named, these: &[&str], those: &[&str]) -> Result<(), Cause> {
    match first_given(options, these).zip(first_given(options, those)) {
        Some((this, that)) => Err(Cause::Usage(format!("{this} cannot be used with {that}"))),
        None => Ok(()),
    }
}

/// Refuses more than one of these options.
pub(super) fn at_most_one(options: &impl Named, names: &[&str]) -> Result<(), Cause> {
    (1..names.len()).try_for_each(|split| apart(options, &names[..split], &names[split..]))
}

/// Refuses options that the method would ignore, as it is not among those that they are for.
pub(super) fn only_for<Method: Choice>(
    options: &impl Named,
    method: Method,
    users_and_names: &[(&[Method], &[&str])],
) -> Result<(), Cause> {
    for (users, names) in users_and_names {
        if let Some(flag) = first_given(options, names).filter(|_| !users.contains(&method)) {
            let users = Vec::from_iter(users.iter().filter_map(|user| user.name())).join(" or ");
            let method = method.name().unwrap_or_default();
            return Err(Cause::Usage(format!(
                "{flag} is for --method {users}, not {method}"
            )));
        }
    }
    Ok(())
}

fn first_given<Options: Named>(options: &Options, names: &[&str]) -> Option<String> {
    let exists = |name: &&str| Options::default().set(name, &Raw::Null).is_some();
    debug_assert!(
        names.iter().all(exists),
        "a rule names an unknown option: {names:?}"
    );
    names.iter().find_map(|name| options.given(name))
}
