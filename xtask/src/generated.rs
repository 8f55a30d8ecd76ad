//! Files that a task generates and the repository keeps: writing them, and checking them.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// Ends the generated part of a page that is otherwise written by hand.
const END: &str = "<!-- ...to here. -->";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Write,
    Check,
}

pub(crate) struct File {
    /// Relative to the top of the workspace.
    pub(crate) path: String,
    pub(crate) bytes: Vec<u8>,
    /// Says how committed bytes differ from fresh ones, unless they count as the same.
    pub(crate) difference: fn(&[u8], &[u8]) -> Option<String>,
}

/// Writes or checks the `files` of the named task, under `root`.
pub(crate) fn sync(root: &Path, task: &str, files: &[File], mode: Mode) -> Result<()> {
    let mut stale = Vec::new();
    for file in files {
        let path = root.join(&file.path);
        if mode == Mode::Write {
            fs::create_dir_all(path.parent().unwrap_or(root))
                .and_then(|()| fs::write(&path, &file.bytes))
                .with_context(|| format!("could not write {}", file.path))?;
            continue;
        }
        let difference = match fs::read(&path) {
            Ok(committed) => (file.difference)(&committed, &file.bytes),
            Err(error) => Some(error.to_string()),
        };
        stale.extend(difference.map(|difference| format!("{}: {difference}", file.path)));
    }
    ensure!(
        stale.is_empty(),
        "out of date; run `cargo xtask {task}`\n{}",
        stale.join("\n")
    );
    let done = if mode == Mode::Write {
        "written"
    } else {
        "up to date"
    };
    eprintln!("{task}: {} files {done}", files.len());
    Ok(())
}

/// A page with `text` in place of what stands between the comment `begin` and the next end mark.
pub(crate) fn replaced(page: &str, begin: &str, text: &str) -> Option<String> {
    let (before, rest) = page.split_once(begin)?;
    let (_, after) = rest.split_once(END)?;
    Some(format!("{before}{begin}\n\n{text}\n{END}{after}"))
}

/// The first pair of lines that are not the `same`. Line endings do not count.
pub(crate) fn line_difference(
    committed: &[u8],
    fresh: &[u8],
    same: fn(&str, &str) -> bool,
) -> Option<String> {
    let (committed, fresh) = (
        String::from_utf8_lossy(committed),
        String::from_utf8_lossy(fresh),
    );
    let mut pairs = committed.lines().zip(fresh.lines()).enumerate();
    if let Some((index, (old, new))) = pairs.find(|(_, (old, new))| !same(old, new)) {
        return Some(format!(
            "line {} is\n  {old:.200}\nbut a fresh run gives\n  {new:.200}",
            index + 1
        ));
    }
    let (old, new) = (committed.lines().count(), fresh.lines().count());
    (old != new).then(|| format!("has {old} lines, but a fresh run gives {new}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_text_between_the_markers_is_replaced() {
        let new = replaced(&format!("a{END}<b>old{END}c{END}"), "<b>", "new\n");
        assert_eq!(new.unwrap(), format!("a{END}<b>\n\nnew\n\n{END}c{END}"));
        assert_eq!(replaced("a<b>old", "<b>", "new"), None);
    }

    #[test]
    fn checking_passes_only_on_what_was_written() {
        let root = std::env::temp_dir().join(format!("bezfit-xtask-{}", std::process::id()));
        let sync = |text: &str, mode| {
            let difference = |old: &[u8], new: &[u8]| line_difference(old, new, |a, b| a == b);
            let file = File {
                path: "a/b.txt".into(),
                bytes: text.into(),
                difference,
            };
            sync(&root, "task", &[file], mode).map_err(|error| error.to_string())
        };
        assert!(sync("1\n2\n", Mode::Check).unwrap_err().contains("a/b.txt"));
        sync("1\r\n2\r\n", Mode::Write).unwrap();
        assert!(sync("1\n3\n", Mode::Check).unwrap_err().contains("line 2"));
        assert!(
            sync("1\n", Mode::Check)
                .unwrap_err()
                .contains("has 2 lines")
        );
        sync("1\n2\n", Mode::Check).unwrap();
        fs::remove_dir_all(root).unwrap();
    }
}
