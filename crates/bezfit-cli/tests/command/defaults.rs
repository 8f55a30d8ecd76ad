//! What the command guesses, and what it says about it.

use std::f64::consts::TAU;

use crate::{Folder, table, wave};

fn messages(content: &[u8], flags: &str) -> String {
    let run = Folder::with(&[("a.csv", content)]).run(format!("fit a.csv {flags}").trim());
    assert_eq!(run.status, 0, "{}", run.messages);
    run.messages
}

fn airfoil(t: f64) -> [f64; 2] {
    let x = (2.0 * t - 1.0).powi(2);
    [x, 0.15 * (1.0 - 2.0 * t) * (1.0 - x)]
}

#[test]
fn passing_over_a_column_is_announced() {
    let dated = b"Date,Open,Close\n2024-01-01,3,4\n2024-01-02,4,3.5\n2024-01-03,6,7\n";
    assert!(messages(dated, "").contains("were read as x and y"));
    let named = b"Name,Open,Close\nash,3,4\nelm,4,3.5\noak,6,7\n";
    assert!(messages(named, "").contains("does not hold plain numbers"));
    assert!(!messages(dated, "--columns Open,Close").contains("warning"));
}

#[test]
fn plots_get_separate_axes_and_shapes_equal_ones() {
    assert!(messages(&table(wave), "").contains("of each axis"));
    let digitized = b"a,,b,\nX,Y,X,Y\n9,0.5,0,0\n20,1,10,0.2\n0,0,20,0.3\n";
    assert!(messages(digitized, "").contains("of each axis"));
    let ring = |t: f64| [10.0 * (0.98 * TAU * t).cos(), (0.98 * TAU * t).sin()];
    for (content, flags) in [
        (table(wave), "-t 0.01"),
        (table(wave), "--width 80mm"),
        (table(airfoil), ""),
        (table(ring), ""),
    ] {
        let said = messages(&content, flags);
        assert!(
            !said.contains("of each axis") && !said.contains("warning"),
            "{said}"
        );
    }
    let said = messages(&table(|t| [10.0 * (4.0 * t).sin(), t]), "");
    assert!(said.contains("--axes separate") && !said.contains("of each axis"));
}

#[test]
fn an_open_ring_and_dropped_columns_are_announced() {
    let rectangle = b"x,y\n0,0\n100,0\n100,20\n0,20\n0,0\n";
    assert!(messages(rectangle, "").contains("--closed"));
    assert!(!messages(rectangle, "--closed").contains("warning"));
    let spatial = b"x,y,z\n0,0,0\n1,2,1\n2,3,4\n3,3,9\n";
    assert!(messages(spatial, "-f pdf").contains("1 further column"));
    assert!(!messages(spatial, "-f json").contains("further column"));
}

#[test]
fn cropping_sizes_the_part() {
    let ink = |i: usize| (10..30).contains(&(i % 40)) && (10..20).contains(&(i / 40));
    let mut image = b"P5 40 40 255\n".to_vec();
    image.extend((0..1600).map(|i| if ink(i) { 0 } else { 255 }));
    let folder = Folder::with(&[("a.pgm", &image)]);
    let whole = folder.run("trace a.pgm --width 80mm");
    assert!(
        whole.messages.contains("curves 40 x 20 mm"),
        "{}",
        whole.messages
    );
    let part = folder.run("trace a.pgm --width 80mm --crop");
    assert!(
        part.messages.contains("curves 80 x 40 mm"),
        "{}",
        part.messages
    );
    assert!(
        part.out.contains(r#"width="80mm" height="40mm""#),
        "{}",
        part.out
    );
}
