//! Tables of points along the curves.

use bezfit_curve::{Bezier, Path};
use bezfit_output::{Format, Options, is_own_table, write};

use crate::read;

/// The samples of the line through each series' two points.
fn sampled(table: &str, format: Format, count: usize) -> String {
    let points = read(table);
    let line = |series: &bezfit_points::Series| {
        Path::new(vec![Bezier::new(series.points.clone()).unwrap()], false).unwrap()
    };
    let drawing = points
        .to_drawing(points.series.iter().map(line).collect())
        .unwrap();
    let options = Options::default().with_points(&points).with_samples(count);
    String::from_utf8(write(&drawing, format, &options).unwrap()).unwrap()
}

fn column(table: &str, index: usize) -> Vec<&str> {
    table
        .lines()
        .skip(1)
        .map(|row| row.split(',').nth(index).unwrap())
        .collect()
}

#[test]
fn x_keeps_its_precision() {
    for [first, middle, last] in [
        [
            "2024-03-05T10:00:00",
            "2024-03-05T10:00:00.000150",
            "2024-03-05T10:00:00.000300",
        ],
        [
            "2024-03-05T10:00:00.000001",
            "2024-03-05T11:00:00.000001",
            "2024-03-05T12:00:00.000001",
        ],
        [
            "2024-03-05T23:59:59.500",
            "2024-03-06T00:00:01",
            "2024-03-06T00:00:02.500",
        ],
        [
            "00:00:01.000000010",
            "00:00:01.000000020",
            "00:00:01.000000030",
        ],
        ["1709632800.00025", "1709632800.125", "1709632800.24975"],
    ] {
        let table = sampled(&format!("{first},1\n{last},1\n"), Format::Csv, 3);
        assert_eq!(column(&table, 0), [first, middle, last]);
    }
}

#[test]
fn a_name_is_no_formula() {
    for (name, cell) in [
        ("=2*3", "'=2*3"),
        ("+9 V", "'+9 V"),
        ("@A1", "'@A1"),
        ("-a", "'-a"),
        ("-5", "-5"),
        ("a=b", "a=b"),
    ] {
        let table = sampled(
            &format!("series,x,y\n{name},0,0\n{name},1,1\nb,0,0\nb,1,1\n"),
            Format::Csv,
            2,
        );
        assert_eq!(column(&table, 2)[0], format!("\"{cell}\""));
    }
}

#[test]
fn our_own_table_is_known_until_it_is_changed() {
    for format in [Format::Csv, Format::Dat] {
        let table = sampled("0,0\n1,2.5\n", format, 2);
        assert_eq!(read(&table).series[0].points[[1, 1]], 2.5);
        assert!(is_own_table(table.as_bytes()));
        assert!(!is_own_table((table + "2,3\n").as_bytes()));
    }
    assert!(!is_own_table(b"x,y\n0,0\n1,2.5\n"));
    assert!(!is_own_table(b"x,y\n0,1.0e+000\n1,2.5e+000\n"));
}
