//! `docs/performance.md`: the machine and versions, and the place of the figures in it.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::generated::replaced;

const PAGE: &str = "docs/performance.md";
const BEGIN: &str = "<!-- `cargo xtask bench --write` replaces everything from here... -->";

/// When, on what and with which versions the figures were taken.
pub(super) fn setting(bezfit: &Path) -> Result<String> {
    let lock = fs::read_to_string(crate::root().join("Cargo.lock"))?;
    let programs = [
        bezfit.as_os_str(),
        "potrace".as_ref(),
        "vtracer".as_ref(),
        "rustc".as_ref(),
    ];
    let libraries = ["flo_curves", "kurbo"].map(|name| locked_version(&lock, name));
    let versions = programs.map(program_version).into_iter().chain(libraries);
    Ok(format!(
        "Measured on {}, on {} cores of {} under {}, with\n{}.\n",
        time::OffsetDateTime::now_utc().date(),
        std::thread::available_parallelism()?,
        processor().unwrap_or(std::env::consts::ARCH.into()),
        std::env::consts::OS,
        versions.flatten().collect::<Vec<_>>().join(", "),
    ))
}

fn processor() -> Option<String> {
    let facts = fs::read_to_string("/proc/cpuinfo").ok()?;
    let line = facts.lines().find(|line| line.starts_with("model name"))?;
    Some(line.split_once(':')?.1.trim().into())
}

fn program_version(program: &OsStr) -> Option<String> {
    let output = Command::new(program).arg("--version").output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    let mut words = text.split_whitespace();
    Some(format!(
        "{} {}",
        words.next()?,
        words.next()?.trim_end_matches('.')
    ))
}

fn locked_version(lock: &str, name: &str) -> Option<String> {
    let (_, rest) = lock.split_once(&format!("name = \"{name}\""))?;
    Some(format!("{name} {}", rest.split('"').nth(1)?))
}

pub(super) fn write(figures: &str) -> Result<()> {
    let path = crate::root().join(PAGE);
    let old = fs::read_to_string(&path).with_context(|| format!("could not read {PAGE}"))?;
    let new =
        replaced(&old, BEGIN, figures).with_context(|| format!("{PAGE} has lost its markers"))?;
    fs::write(path, new).with_context(|| format!("could not write {PAGE}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_has_its_markers() {
        let page = fs::read_to_string(crate::root().join(PAGE)).unwrap();
        assert!(replaced(&page, BEGIN, "").is_some());
    }
}
