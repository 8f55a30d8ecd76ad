//! What an output may replace.

use crate::{Folder, dataset, table, wave};

fn folder() -> Folder {
    let image = dataset("images/fork.png");
    let drawing = |corner: &str| format!("<svg><path d='M0 0L5 0L9 0L{corner}Z'/></svg>");
    Folder::with(&[
        ("a.png", &image),
        ("b.png", &image),
        ("a.csv", b"x,y\n0,0\n1,1\n"),
        ("b.csv", &table(wave)),
        ("names.csv", b"first,last\nA,B\n"),
        ("a.dat", b"0 0\n1 1\n"),
        ("a.json", b"{\"version\":[4,2],\"x\":[0,1],\"y\":[0,1]}"),
        ("a.svg", drawing("0 9").as_bytes()),
        ("b.svg", drawing("9 9").as_bytes()),
    ])
}

#[test]
fn an_original_is_replaced_only_by_force() {
    for (line, original) in [
        ("trace -o a.png b.png", "a.png"),
        ("trace b.png -f svg -o a.png", "a.png"),
        ("fit -o a.csv b.csv", "a.csv"),
        ("fit -o names.csv b.csv", "names.csv"),
        ("fit -o a.dat b.csv", "a.dat"),
        ("fit -o a.json b.csv", "a.json"),
        ("fit -o a.svg b.svg", "a.svg"),
        ("fit a.csv b.csv -f png -o ./", "a.png"),
        ("methods --only optimal -o a.csv b.csv", "a.csv"),
    ] {
        let folder = folder();
        let content = || std::fs::read(folder.0.path().join(original)).unwrap();
        let before = content();
        let refused = folder.run(line);
        assert!(
            refused.status == 2 && refused.messages.contains("--force"),
            "{line}: {}",
            refused.messages
        );
        assert!(content() == before, "{line}");
        assert_eq!(folder.run(&format!("{line} --force")).status, 0, "{line}");
        assert!(content() != before, "{line}");
        assert_eq!(folder.run(line).status, 0, "{line}, on its own output");
    }
    assert_eq!(folder().run("fit b.csv -o b.csv --force").status, 2);
}

#[test]
fn every_output_can_be_written_again() {
    let folder = folder();
    let fits = [
        "svg", "json", "pdf", "eps", "dxf", "html", "png", "csv", "dat",
    ]
    .map(|it| format!("fit -o new.{it} b.svg --dpi 96"));
    let tables = ["txt", "csv", "json", "md", "tex", "html"]
        .map(|it| format!("methods --only optimal -o all.{it} a.csv b.csv"));
    for line in fits.iter().chain(&tables) {
        for _ in 0..2 {
            let run = folder.run(line);
            assert_eq!(run.status, 0, "{line}: {}", run.messages);
        }
    }
}
