//! What a user compiles for each crate.
#![cfg(test)]

use std::collections::BTreeSet;
use std::process::Command;

const GUIDE: &str = include_str!("../../docs/guide.md");

/// The name and the version of each other crate that a package needs.
fn dependencies(package: &str, flags: &[&str]) -> BTreeSet<String> {
    let tree = Command::new(env!("CARGO"))
        .args(["tree", "--locked", "--edges=normal,build", "--prefix=none"])
        .args(["--target=x86_64-unknown-linux-gnu", "--package", package])
        .args(flags)
        .output()
        .unwrap();
    assert!(
        tree.status.success(),
        "{}",
        String::from_utf8_lossy(&tree.stderr)
    );
    let lines = String::from_utf8(tree.stdout).unwrap();
    let name = |line: &str| Vec::from_iter(line.split(' ').take(2)).join(" ");
    lines.lines().skip(1).map(name).collect()
}

#[test]
fn the_guide_counts_them() {
    let (_, table) = GUIDE.split_once("| Without default features |").unwrap();
    let rows = Vec::from_iter(table.lines().skip(2).take_while(|it| !it.is_empty()));
    assert!(rows.len() > 20);
    for row in rows {
        let cells = Vec::from_iter(row.split('|').map(|it| it.trim_matches([' ', '`'])));
        for (stated, flags) in [(cells[3], &[][..]), (cells[4], &["--no-default-features"])] {
            if let Ok(count) = stated.parse::<usize>() {
                assert_eq!(dependencies(cells[2], flags).len(), count, "{row}");
            }
        }
    }
}

#[test]
fn writing_svg_from_points_needs_no_image_decoder() {
    let has_decoder = |package: &str, flags: &[&str]| {
        let decoders = ["png ", "zune-jpeg ", "gif ", "tiff ", "image-webp "];
        let all = dependencies(package, flags);
        all.iter()
            .any(|it| decoders.iter().any(|name| it.starts_with(name)))
    };
    assert!(!has_decoder("bezfit-points", &[]) && !has_decoder("bezfit-output", &[]));
    for package in ["bezfit-io", "bezfit-job"] {
        assert!(has_decoder(package, &[]) && !has_decoder(package, &["--no-default-features"]));
    }
}
