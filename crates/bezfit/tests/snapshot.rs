//! The guide's snapshot test, and a check that the guide shows it as it is here.
#![cfg(feature = "spline")]
#![cfg(test)]

#[test]
fn arch() {
    let points = bezfit::ndarray::array![[0., 0.], [1., 3.], [2., 4.], [3., 3.], [4., 0.]];
    let options = bezfit::spline::Options::default().with_segments(1);
    let fit = bezfit::spline::fit(points.view(), &options).unwrap();
    insta::assert_snapshot!(format!("{:.1}", fit.path));
}

#[test]
fn the_guide_shows_that_test_and_its_snapshot() {
    let read = |path: &str| {
        let text = std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR")));
        text.unwrap().replace('\r', "")
    };
    let guide = read("../../docs/guide.md");
    let (source, snapshot) = (
        read("tests/snapshot.rs"),
        read("tests/snapshots/snapshot__arch.snap"),
    );
    let test = source.split("\n\n").nth(1).unwrap();
    let output = snapshot.rsplit("---\n").next().unwrap();
    assert!(guide.contains(&format!("```rust\n{test}\n```")), "{test}");
    assert!(guide.contains(&format!("```text\n{output}```")), "{output}");
}
