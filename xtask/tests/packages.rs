//! A package holds only its own folder, so no source may include a file outside it. Verifying the
//! packages themselves would compile every dependency once more.
#![cfg(test)]

use std::fs;
use std::path::{Path, PathBuf};

const INCLUSIONS: [&str; 4] = [
    "#[path = \"",
    "include!(\"",
    "include_bytes!(\"",
    "include_str!(\"",
];

fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = fs::read_dir(folder).unwrap();
    listing.map(|entry| entry.unwrap().path()).collect()
}

/// The files that the sources in a folder and below it include.
fn included(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in entries(folder) {
        if entry.is_dir() {
            files.extend(included(&entry));
        } else if entry.extension().is_some_and(|it| it == "rs") {
            let source = fs::read_to_string(entry).unwrap();
            let starts = INCLUSIONS.iter().flat_map(|it| source.split(it).skip(1));
            for start in starts {
                let (name, _) = start.split_once('"').unwrap();
                files.push(folder.join(name).canonicalize().unwrap());
            }
        }
    }
    files
}

#[test]
fn sources_stay_within_their_package() {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut packages = entries(&xtask.join("../crates"));
    packages.retain(|it| it.is_dir());
    packages.push(xtask.to_owned());
    let mut count = 0;
    for package in packages {
        let package = package.canonicalize().unwrap();
        for file in included(&package.join("src")) {
            assert!(file.starts_with(&package), "{package:?} includes {file:?}");
            count += 1;
        }
    }
    assert!(count > 0, "no inclusion was found");
}
