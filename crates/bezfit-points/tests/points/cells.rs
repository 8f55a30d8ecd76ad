//! Cells that are not plain numbers: labels that start like comments, and numbers with units.

use bezfit_points::{self as points, Options};

use crate::{read, values};

#[test]
fn a_row_is_a_comment_only_where_it_cannot_be_data() {
    for [first, second] in [
        ["#0a0", "red"],
        ["#1", "#2"],
        ["%RH", "T"],
        ["!", "?"],
        ["Run # 1", "Run # 2"],
    ] {
        for mark in [",", "\t", ";"] {
            let text = format!(
                "# made by hand\n#size|9|9\nname|x|y\n{first}|1|2\n{first}|3|4\n# a note\n{second}|5|6\n"
            );
            let text = text.replace('|', mark);
            let points =
                points::read(text.as_bytes(), &Options::default().with_group("name")).expect(&text);
            assert_eq!(
                values(&points),
                [&[1.0, 2.0, 3.0, 4.0][..], &[5.0, 6.0]],
                "{text}"
            );
            assert_eq!(points.series[0].name.as_deref(), Some(first));
            assert_eq!(points.warnings, []);
        }
    }
    assert!(points::read(b"name,x,y\n#a,about 1,2\nb,3,4\n", &Options::default()).is_err());
    let struck = read("x,y\n1,2\n#3,4\n5,6 # checked\n");
    assert_eq!(
        (values(&struck), struck.warnings.len()),
        (vec![vec![1.0, 2.0, 5.0, 6.0]], 0)
    );
    let doubtful = read("name,x,y\na,1,2\n# a,3,4\n");
    assert_eq!(
        (values(&doubtful), doubtful.warnings[0].line),
        (vec![vec![1.0, 2.0]], Some(3))
    );
}

#[test]
fn units_in_cells_do_not_move_the_columns() {
    for [time, other, last] in [
        ["# s", "#", "#"],
        ["#ms", "# V", "# m/s²"],
        ["#", "# apples", "#%"],
        ["$#", "# °C", "# €"],
    ] {
        for mark in ["\t", ",", ";", " "] {
            let row = |cells: [&str; 3]| {
                let patterns = [time, other, last].into_iter().zip(cells);
                Vec::from_iter(patterns.map(|(it, number)| it.replace('#', number))).join(mark)
            };
            let text = format!(
                "t{mark}v{mark}w\n{}\n{}\n",
                row(["0", "4", "7"]),
                row(["1.5", "5", "8"])
            );
            let chosen = points::read(
                text.as_bytes(),
                &Options::default().with_columns(["t", "w"]),
            );
            assert_eq!(
                values(&chosen.expect(&text)),
                [[0.0, 7.0, 1.5, 8.0]],
                "{text}"
            );
            assert_eq!(values(&read(&text))[0][2], 1.5, "{text}");
        }
    }
    assert_eq!(values(&read("t;v\n0,5 s;1.200,5 €\n")), [[0.5, 1200.5]]);
    assert_eq!(
        values(&read("t,5V,12V\n1,2,3\n4,5,6\n")),
        [[1.0, 2.0, 4.0, 5.0]]
    );
    assert_eq!(values(&read("5V,1,2\n5V,3,4\n")), [[1.0, 2.0, 3.0, 4.0]]);
    let mixed = points::read(b"t,v\n900 ms,1\n1.2 s,2\n", &Options::default());
    assert!(
        mixed
            .unwrap_err()
            .to_string()
            .contains("\"1.2 s\" in column 1 is not in ms")
    );
}

#[test]
fn a_last_row_of_totals_is_no_series() {
    let summed = read("series,x,y\na,1,2\na,3,4\nTotal,4,6\n");
    assert_eq!((summed.series.len(), summed.warnings[0].line), (1, Some(4)));
    assert_eq!(
        read("series,x,y\na,1,2\na,3,4\nMean,1,2\nMean,3,4\n").series[1]
            .points
            .nrows(),
        2
    );
}
