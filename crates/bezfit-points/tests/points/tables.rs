use bezfit_format::Error;
use bezfit_points::{self as points, Decimal, Kind, Options, Order};
use proptest::prelude::*;

use crate::samples::{DATASETS, LEDNICER, SELIG, workbook};
use crate::{read, seeded, values};

const POINTS: [f64; 6] = [0.5, 1.25, 2.0, -3.5, 4.75, 6.0];

fn read_with(text: &str, options: Options) -> Vec<Vec<f64>> {
    values(&points::read(text.as_bytes(), &options).unwrap())
}

#[test]
fn every_spelling_gives_the_same_points() {
    for text in [
        "0.5,1.25\n2,-3.5\n4.75,6",
        "\u{feff}x;y\r\n0,5;1,25\r\n2;-3,5\r\n4,75;6\r\n;\r\n",
        "Run 7\r\rx\ty\r0.5\t1.25\r2\t\u{2212}3.5\r4.75\t6\r",
        "# x y\n  5e-1   1.25\n# a note\n 2.0D0  -3.5\n 4.75  +6\n",
        "\"x\",\"y\"\n\"0,5\",\"1,25\"\n\"2\",\"-3,5\"\n\"4,75\",\"6\"\n",
        "Y [mm],label,X [mm]\n1.25,a,0.5\n-3.5,b,2\n6,c,4.75\n",
        ",time,height\n0,0.5,1.25\n1,2,-3.5\n2,4.75,6\n",
        "x,y\n-,-\n0.5,1.25\n2,-3.5\n4.75,6\n",
        "x,y\nmm,mm\n0.5,1.25\n2,-3.5\n4.75,6\n",
        "sep=;\n0,5;1,25\n2;-3,5\n4,75;6\n",
        "(0.5, 1.25)\n(2, -3.5)\n(4.75, 6)\n",
    ] {
        let points = read(text);
        assert_eq!(values(&points), [POINTS], "{text:?}");
        assert_eq!(points.warnings, [], "{text:?}");
    }
}

#[test]
fn doubt_names_its_line_and_its_option() {
    for (text, place, flag) in [
        ("x\ty\n1,234\t2\n3\t4\n", 2, "decimal"),
        ("x,y\n1,2\n3,NaN\n5,6\n", 3, "skip_invalid"),
        ("x,y\n1,2\n#N/A,4\n5,6\n", 3, "skip_invalid"),
        (",2\n3,4\n5,6\n", 1, "skip_invalid"),
        ("x,y\n1,2\n3,5,4\n", 3, "columns"),
        ("1 0.5 7\n2 0.6 9\n3 0.9 4\n4 1.5 2\n", 1, "columns"),
    ] {
        let error = points::read(text.as_bytes(), &Options::default()).unwrap_err();
        let named = matches!(error, Error::Ambiguous { line, option, .. } if (line, option) == (Some(place), flag));
        assert!(named, "{text:?}: {error:?}");
    }
}

#[test]
fn options_settle_doubt() {
    let plain = Options::default;
    assert_eq!(
        read_with("1,234\t2", plain().with_decimal(Decimal::Point)),
        [[1234.0, 2.0]]
    );
    assert_eq!(
        read_with("1,234\t2", plain().with_decimal(Decimal::Comma)),
        [[1.234, 2.0]]
    );
    assert_eq!(
        read_with("1,2\n3,?\n5,6", plain().with_skip_invalid(true)),
        [[1.0, 2.0, 5.0, 6.0]]
    );
    assert_eq!(
        read_with("a,b,c\n1,2,3", plain().with_columns(["C", "1", "b"])),
        [[3.0, 1.0, 2.0]]
    );
    assert_eq!(
        read_with("1 2\n\n3 4", plain().with_blank_breaks(true)),
        [[1.0, 2.0], [3.0, 4.0]]
    );
    assert_eq!(
        read_with(
            "k,x,y\na,1,2\nb,3,4",
            plain().with_group("k").with_series("b")
        ),
        [[3.0, 4.0]]
    );
    let weighted = points::read(b"x,w,y\n1,9,2", &plain().with_weights("w")).unwrap();
    assert_eq!(weighted.series[0].weights, Some(vec![9.0]));
}

#[test]
fn whatever_is_left_out_gets_a_warning() {
    for (text, line) in [
        ("about 1,2\n3,4\n5,6\n", 1),
        ("x,y\n3,4\n5,6\nTotal,10\n", 4),
        ("a,b,c\n3,4,9\n5,6,1\n", 2),
    ] {
        let points = read(text);
        assert_eq!(values(&points), [[3.0, 4.0, 5.0, 6.0]]);
        assert_eq!(
            Vec::from_iter(points.warnings.iter().map(|warning| warning.line)),
            [Some(line)]
        );
    }
}

#[test]
fn names_survive_code_pages() {
    let western = read(b"H\xf6he,\nX,Y\n1,2\n");
    assert_eq!(western.series[0].name.as_deref(), Some("Höhe"));
    assert_eq!(western.warnings[0].option, Some("encoding"));
    let cyrillic = points::read(
        b"\xc4\xe0,\nX,Y\n1,2\n",
        &Options::default().with_encoding("windows-1251"),
    );
    assert_eq!(cyrillic.unwrap().series[0].name.as_deref(), Some("Да"));
}

#[test]
fn datasets_and_strokes_stay_apart() {
    let plots = read(DATASETS);
    assert_eq!(
        values(&plots),
        [
            &[1.0, 2.0, 3.0, 4.0][..],
            &[10.0, 20.0, 30.0, 40.0, 50.0, 60.0]
        ]
    );
    assert_eq!(plots.series[0].name.as_deref(), Some("a, b"));
    let pen = read("START\n1,2,0\n3,4,8\nBREAK\n5,6,90\n7,8,99\nBREAK\n");
    assert_eq!(pen.kind, Kind::Pen);
    assert_eq!(values(&pen), [[1.0, 2.0, 3.0, 4.0], [5.0, 6.0, 7.0, 8.0]]);
}

#[test]
fn an_airfoil_is_one_shape_in_every_layout() {
    let expected = [[
        1.0, 0.0, 0.5, 0.08, 0.1, 0.05, 0.0, 0.0, 0.1, -0.03, 0.5, -0.04, 1.0, 0.0,
    ]];
    for text in [
        SELIG.to_owned(),
        LEDNICER.to_owned(),
        LEDNICER.replace("4. 4.", "17. 17."),
        LEDNICER.replace("\n\n", "\n"),
        SELIG.replace(
            "\n1.0 0.0\n0.5 0.08",
            "\n-2 3 -2.5 3.5\n1.0 ......\n1.0 0.0\n0.5 (0.08)",
        ),
        format!("{SELIG}\nthickness 12 percent\n"),
    ] {
        let airfoil = read(&text);
        assert_eq!(
            (airfoil.kind, airfoil.series[0].name.as_deref()),
            (Kind::Airfoil, Some("Test 12"))
        );
        assert_eq!(values(&airfoil), expected, "{text}");
    }
}

#[test]
fn a_workbook_is_read_from_its_sheet_of_numbers() {
    let file = workbook(&[["y", "x"], ["1.25", "0.5"], ["-3.5", "2"], ["6", "4.75"]]);
    assert_eq!(values(&read(&file)), [POINTS]);
    assert!(points::read(&file, &Options::default().with_sheet("Notes")).is_err());
}

#[test]
fn shuffled_points_are_noticed_and_chained() {
    let place = |step: u32| f64::from(step) / 10.0;
    let line = |step: u32| format!("{},{}\n", -place(step).cos(), place(step).sin());
    let (ordered, shuffled): (String, String) = (0..41)
        .map(|step| (line(step), line(step * 17 % 41)))
        .unzip();
    assert_eq!(read(&ordered).warnings, []);
    assert_eq!(read(&shuffled).warnings[0].option, Some("order"));
    assert_eq!(
        read_with(&shuffled, Options::default().with_order(Order::Nearest)),
        values(&read(&ordered))
    );
    assert_eq!(
        read_with("3,1\n1,2\n2,0", Options::default().with_order(Order::X)),
        [[1.0, 2.0, 2.0, 0.0, 3.0, 1.0]]
    );
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_dialect_reads_back_exactly(
        rows in prop::collection::vec([-1e4..1e4_f64, -1e-3..1e-3_f64], 1..30),
        (delimiter, mark) in prop::sample::select(&[(",", "."), (", ", "."), (";", "."), (";", ","), ("\t", "."), ("\t", ","), ("  ", "."), (" ", ",")][..]),
        line_end in prop::sample::select(&["\n", "\r\n", "\r", "\n\n"][..]),
        (title, header, quoted, scientific) in any::<(bool, bool, bool, bool)>(),
        encoding in 0..4,
    ) {
        let quote = if quoted { "\"" } else { "" };
        let number = |value: f64| if scientific { format!("{value:E}") } else { value.to_string() };
        let mut lines = Vec::from_iter(title.then(|| "Größe über Zeit".to_owned()));
        lines.extend(header.then(|| ["x", "y"].join(delimiter)));
        lines.extend(rows.iter().map(|row| row.map(|value| format!("{quote}{}{quote}", number(value).replace('.', mark))).join(delimiter)));
        let text = lines.join(line_end);
        let bytes: Vec<u8> = match encoding {
            0 => text.bytes().collect(),
            1 => text.chars().map(|letter| letter as u8).collect(),
            2 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        };
        prop_assert_eq!(values(&read(bytes)), [rows.as_flattened()]);
    }

    #[test]
    fn both_airfoil_layouts_agree(upper in 3..40_u32, lower in 3..40_u32, thickness in 0.01..0.4_f64) {
        let surface = |count: u32, side: f64| Vec::from_iter((0..count).map(|index| {
            let x = f64::from(index) / f64::from(count - 1);
            format!("{x:.5} {:.5}\n", side * x.sqrt() * (1.0 - x) + 0.0)
        }));
        let (top, bottom) = (surface(upper, thickness), surface(lower, -thickness));
        let selig: String = top.iter().rev().chain(&bottom[1..]).map(String::as_str).collect();
        let lednicer = read(format!("2032\n{upper}. {lower}.\n\n{}\n{}", top.concat(), bottom.concat()));
        prop_assert_eq!(lednicer.series[0].points.nrows() as u32, upper + lower - 1);
        prop_assert_eq!(values(&lednicer), values(&read(format!("2032\n{selig}"))));
    }
}

#[test]
fn a_long_table_is_read_whole_and_a_late_fault_keeps_its_line() {
    let numbers: Vec<f64> = (0..120_000)
        .map(|index| f64::from(index) * 0.37 - 9.0)
        .collect();
    let text: String = numbers
        .chunks(2)
        .map(|pair| format!("{},{:e}\r\n", pair[0], pair[1]))
        .collect();
    assert_eq!(values(&read(&text)), [numbers.as_slice()]);
    assert_eq!(
        values(&read(format!("{text}Total,5\n"))),
        [numbers.as_slice()]
    );
    let fault = points::read(
        format!("{text}7,1e999\n8,9\n").as_bytes(),
        &Options::default(),
    );
    assert!(fault.unwrap_err().to_string().contains("60001"));
}
