//! The types of the Python and npm packages are written by hand, so these tests keep them whole.

use std::collections::BTreeSet;
use std::fmt::Debug;

use bezfit_job::{
    Choice, CompareOptions, FitMethod, FitOptions, MethodsOptions, TraceMethod, TraceOptions,
};

const PYTHON: &str = include_str!("../../crates/bezfit-python/python/bezfit/_options.py");
const TYPESCRIPT: &str = include_str!("../../crates/bezfit-web/lib/options.ts");

/// The names that start indented lines and are followed by a type or a value, but no group.
fn fields(text: &str) -> BTreeSet<String> {
    let lines = text
        .lines()
        .filter(|line| line.starts_with(' ') && !line.ends_with('{'));
    let names =
        lines.filter_map(|line| Some(line.split_once(": ")?.0.trim().trim_end_matches('?')));
    let is_name = |name: &&str| {
        name.chars()
            .all(|it| it.is_ascii_alphanumeric() || it == '_')
    };
    names.filter(is_name).map(str::to_owned).collect()
}

fn options_of(defaults: impl Debug) -> BTreeSet<String> {
    fields(&format!("{defaults:#?}"))
}

#[test]
fn the_types_name_every_option_and_no_other() {
    let mut options = &options_of(TraceOptions::default()) | &options_of(FitOptions::default());
    options.extend(options_of(CompareOptions::default()));
    options.extend(options_of(MethodsOptions::default()));
    // In these languages it is a `tolerance` with a unit.
    assert!(options.remove("physical_tolerance"));
    assert!(options.contains("speck_size") && options.contains("skip_invalid"));
    for (language, types) in [("Python", PYTHON), ("TypeScript", TYPESCRIPT)] {
        let differing = &fields(types) ^ &options;
        assert!(differing.is_empty(), "{language}: {differing:?}");
    }
}

#[test]
fn the_types_name_every_method() {
    let tracers = TraceMethod::NAMES.iter().map(|(name, _)| name);
    for name in tracers.chain(FitMethod::NAMES.iter().map(|(name, _)| name)) {
        let quoted = format!("{name:?}");
        assert!(
            PYTHON.contains(&quoted) && TYPESCRIPT.contains(&quoted),
            "{name}"
        );
    }
}
