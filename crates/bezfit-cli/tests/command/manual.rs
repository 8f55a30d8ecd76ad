//! The commands that the manual shows, as they stand there.

use crate::{Folder, dataset};

/// Runs the lines of the first shell block after `heading`, and gives their number.
fn run_block(folder: &Folder, page: &str, heading: &str) -> usize {
    let (_, section) = page.split_once(heading).unwrap();
    let (_, block) = section.split_once("```sh").unwrap();
    let lines = block.lines().skip(1).take_while(|line| *line != "```");
    let run = |line: &str| {
        let command = line.split('#').next().unwrap().trim();
        let run = folder.run(command.strip_prefix("bezfit ").unwrap());
        assert_eq!(run.status, 0, "{command}: {}", run.messages);
    };
    lines.map(run).count()
}

#[test]
fn the_front_page_runs() {
    let folder = Folder::with(&[
        ("logo.png", &dataset("images/fork.png")),
        ("points.csv", &dataset("points/function-peak.csv")),
    ]);
    assert_eq!(
        run_block(&folder, include_str!("../../README.md"), "# bezfit-cli"),
        4
    );
}

#[test]
fn the_guide_reaches_a_papers_table_in_three_commands() {
    let guide = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/guide.md");
    let guide = std::fs::read_to_string(guide).unwrap();
    let folder = Folder::with(&[("glyph.png", &dataset("images/fork.png"))]);
    assert_eq!(run_block(&folder, &guide, "## A table for a paper"), 3);
    assert!(folder.read("table.tex").contains("of 11 seeds"));
}
