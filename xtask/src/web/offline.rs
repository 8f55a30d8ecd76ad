//! The list of files that the page keeps for use without a network.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use anyhow::Result;

/// Writes `site.js`. Its version changes with any file, which makes a browser fetch them all again.
pub(super) fn write_list(site: &Path) -> Result<()> {
    let mut files = Vec::new();
    gather(site, "", &mut files)?;
    files.sort();
    let mut hasher = DefaultHasher::new();
    for file in &files {
        (file, fs::read(site.join(file))?).hash(&mut hasher);
    }
    let version = hasher.finish();
    let script = format!("self.SITE = {{ version: \"{version:x}\", files: {files:?} }};\n");
    Ok(fs::write(site.join("site.js"), script)?)
}

/// Adds the URL of each file in a folder, relative to the site.
fn gather(folder: &Path, prefix: &str, files: &mut Vec<String>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let url = format!("{prefix}{}", entry.file_name().to_string_lossy());
        match entry.path().is_dir() {
            true => gather(&entry.path(), &format!("{url}/"), files)?,
            false => files.push(url),
        }
    }
    Ok(())
}
