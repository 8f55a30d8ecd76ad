use serde_json::Value;

use crate::Folder;

fn letters() -> Folder {
    Folder::with(&[
        ("vee.csv", b"0,2\n1,0\n2,2\n"),
        ("wedge.csv", b"0,0\n1,2\n2,0\n"),
        ("wide.csv", b"0,2\n2,0\n4,2\n"),
        ("empty.csv", b""),
    ])
}

#[test]
fn templates_come_closest_first_with_the_figures_of_each_pair() {
    let folder = letters();
    let json = |line: &str| serde_json::from_str::<Value>(&folder.run(line).out).unwrap();
    for (flags, first) in [("", "wedge.csv"), (" --max-rotation 30", "wide.csv")] {
        let ranking = json(&format!("compare vee.csv wide.csv wedge.csv --json{flags}"));
        assert_eq!(ranking[0]["template"], first);
        let pair = json(&format!("compare vee.csv {first} --json{flags}"));
        assert_eq!(ranking[0]["distance"], pair["distance"]);
    }
    assert_eq!(
        folder
            .run("compare vee.csv wide.csv --max-rotation -1")
            .status,
        2
    );
}

#[test]
fn a_template_that_cannot_be_read_does_not_stop_the_others() {
    let run = letters().run("compare vee.csv empty.csv wide.csv wedge.csv");
    assert!(run.status == 1 && run.messages.contains("error: empty.csv"));
    assert!(run.out.lines().nth(1).unwrap().ends_with("wedge.csv"));
}
