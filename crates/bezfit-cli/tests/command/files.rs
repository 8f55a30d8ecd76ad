use std::io::Write;

use crate::{Folder, table, wave};

#[test]
fn the_extension_picks_the_format() {
    let folder = Folder::with(&[("in.csv", &table(wave))]);
    for (name, mark) in [
        ("a.svg", "<svg"),
        ("a.JSON", "\"version\""),
        ("a.pdf", "%PDF"),
        ("a.eps", "%!PS"),
        ("a.dxf", "SECTION"),
        ("a.html", "<!doctype"),
        ("a.png", "PNG"),
    ] {
        let run = folder.run(&format!("fit in.csv -o {name}"));
        assert_eq!(
            (run.status, run.out.as_str(), run.messages.lines().count()),
            (0, "", 1)
        );
        assert!(
            folder.read(name).find(mark).is_some_and(|place| place < 8),
            "{name}"
        );
    }
}

#[test]
fn a_batch_outlives_a_bad_file_and_shares_no_name() {
    let good = table(wave);
    let folder = Folder::with(&[
        ("a.csv", &good),
        ("A.txt", &good),
        ("b/a.csv", &good),
        ("a-2.csv", &good),
        ("bad.csv", b"1,2\n3,oops\n5,6"),
    ]);
    let run = folder.run("fit a.csv bad.csv A.txt b/a.csv a-2.csv gone.csv -o out/deep -f json");
    assert_eq!(run.status, 1);
    assert_eq!(
        folder.list("out/deep"),
        ["A-3.json", "a-2.json", "a-4.json", "a.json"]
    );
    for part in [
        "bad.csv: line 2",
        "--skip-invalid",
        "error: gone.csv",
        "a-2.csv -> out/deep/a-2.json",
        "2 of 6 files failed",
    ] {
        assert!(
            run.messages.replace('\\', "/").contains(part),
            "{part} in {}",
            run.messages
        );
    }
}

#[test]
fn nothing_of_the_users_is_lost() {
    let drawing = "<svg><path d='M0 0 1 0 2 0'/></svg>";
    let folder = Folder::with(&[
        ("a.svg", drawing.as_bytes()),
        ("a.csv", &table(wave)),
        ("bad.csv", b"?"),
        ("old.svg", b"old"),
        ("old.csv", &table(wave)),
    ]);
    assert_eq!(folder.run("fit a.svg -o ./a.svg").status, 2);
    assert_eq!(folder.run("fit bad.csv -o old.svg").status, 1);
    assert_eq!(folder.run("fit a.csv a.svg -o .").status, 0);
    assert_eq!(folder.run("fit old.csv a.csv").status, 0);
    assert_eq!(
        [folder.read("a.svg"), folder.read("old.svg")],
        [drawing, "old"]
    );
    assert_eq!(
        folder.list("."),
        [
            "a-2.svg",
            "a-3.svg",
            "a-4.svg",
            "a.csv",
            "a.svg",
            "bad.csv",
            "old-2.svg",
            "old.csv",
            "old.svg"
        ]
    );
}

#[test]
fn pipes_work_and_a_closed_one_is_quiet() {
    let folder = Folder::with(&[("in.csv", &table(wave))]);
    assert_eq!(
        folder.pipe("fit - -o -", &table(wave)).out,
        folder.run("fit in.csv").out
    );
    let mut child = folder.command("fit - --quiet").spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(&table(wave)).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn bad_usage_has_status_2_and_says_why() {
    let folder = Folder::with(&[("a.csv", &table(wave))]);
    for (line, cause) in [
        ("fit a.csv -t -1", "above zero"),
        ("fit a.csv -t nan", "number"),
        ("fit a.csv -t 1 -s 2", "cannot be used with"),
        ("fit a.csv -m shaped --closed", "--closed is for"),
        ("fit a.csv -d 3 --rule aic", "--degree auto"),
        ("fit a.csv --width 80", "unit"),
        ("fit a.csv --samples 9", "CSV"),
        ("fit a.csv -o a.docx", "--format"),
        ("fit a.csv a.csv -o a.svg", "folder"),
        ("fit - -", "once"),
        ("trace a.png --seed 1", "nelder-mead or stoce"),
    ] {
        let run = folder.run(line);
        assert!(
            run.status == 2 && run.messages.contains(cause),
            "{line}: {}",
            run.messages
        );
    }
    assert_eq!(folder.list("."), ["a.csv"]);
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    let folder = Folder::with(&[]);
    for command in ["trace", "fit", "compare", "methods"] {
        assert!(
            folder
                .run(&format!("help {command}"))
                .out
                .contains(&format!("Examples:\n  bezfit {command}"))
        );
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(
            folder
                .run(&format!("completions {shell}"))
                .out
                .contains("tolerance")
        );
    }
}

#[cfg(unix)]
#[test]
fn dev_stdout_is_standard_output_and_keeps_a_log() {
    let folder = Folder::with(&[("in.csv", &table(wave)), ("log", b"before\n")]);
    let log = std::fs::File::options()
        .append(true)
        .open(folder.0.path().join("log"));
    let mut command = folder.command("fit in.csv -o /dev/stdout");
    let output = command.stdout(log.unwrap()).output().unwrap();
    assert!(output.status.success() && !output.stderr.windows(2).any(|it| it == b"->"));
    assert_eq!(
        folder.read("log"),
        format!("before\n{}", folder.run("fit in.csv").out)
    );
}

#[test]
fn ambiguous_dates_name_their_flag() {
    let folder = Folder::with(&[("a.csv", b"01/02/1970,1\n01/03/1970,4\n01/04/1970,2\n")]);
    assert!(
        folder
            .run("fit a.csv")
            .messages
            .contains("--dates day-first")
    );
    let drawing = folder.drawing("fit a.csv --dates month-first");
    let start = drawing.shapes[0].paths[0].segments()[0].start();
    assert!((start.x - 1.0).abs() < 0.05, "{start}");
}

#[test]
fn a_tracks_altitude_does_not_drown_its_course() {
    // A quarter circle of 0.01 degrees, with metres of noise in its altitude.
    let position = |step: i32| {
        let (north, east) = (f64::from(step) / 64.0).sin_cos();
        format!(
            "[{}, {}, {}]",
            8.0 + east / 100.0,
            50.0 + north / 100.0,
            300 + step * 7 % 5
        )
    };
    let positions = Vec::from_iter((0..100).map(position)).join(",");
    let track = format!(r#"{{"type": "LineString", "coordinates": [{positions}]}}"#);
    let drawing = Folder::with(&[("a.json", track.as_bytes())]).drawing("fit a.json");
    assert!(drawing.segment_count() < 10, "{drawing}");
    for segment in drawing.shapes[0].paths[0].segments() {
        let middle = segment.eval(0.5);
        assert!(((middle[0] - 8.0).hypot(middle[1] - 50.0) - 0.01).abs() < 1e-4);
        assert!((middle[2] - 302.0).abs() < 10.0);
    }
}
