//! Dates and times as x. The expected numbers are those of `date -u +%s`.

use bezfit_format::Error;
use bezfit_points::{self as points, Dates, Options, TimeAxis};

use crate::samples::workbook;
use crate::{read, values};

#[test]
fn every_spelling_of_a_date_gives_the_same_day() {
    for [first, second] in [
        ["2024-02-01", "2024-02-29"],
        ["2024/2/1", "2024/2/29"],
        ["01/02/2024", "29/02/2024"],
        ["2/1/24", "2/29/24"],
        ["1.2.2024", "29.02.2024"],
        ["1-Feb-24", "29-Feb-24"],
        ["1 February 2024", "29 February 2024"],
        ["\"Thu, Feb 1, 2024\"", "\"Thursday, February 29, 2024\""],
        ["2024年2月1日", "2024年2月29日"],
        ["2024-02", "2024-02-29T00:00:00Z"],
    ] {
        for text in [
            format!("Day,Level\n{first},1.5\n{second},2\n"),
            format!("{first};1,5\n{second};2\n"),
            format!(",day,level\n0,{first},1.5\n1,{second},2\n"),
            format!("gauge,\nX,Y\n{first},1.5\n{second},2\n"),
        ] {
            let points = read(&text);
            assert_eq!(values(&points), [[19_754.0, 1.5, 19_782.0, 2.0]], "{text}");
            assert_eq!(
                (points.time, points.warnings.len()),
                (Some(TimeAxis::DaysSinceEpoch), 1),
                "{text}"
            );
        }
    }
}

#[test]
fn times_and_zones_give_seconds() {
    for text in [
        "2024-02-29T13:30:00Z,7",
        "2024-02-29 15:00:00.000+01:30,7",
        "2024-02-29 13:30:00, 7",
        "2/29/2024 1:30 PM,7",
        "2/29/2024 1:30:00 PM 7",
        "date;time;level\n29.02.2024;13:30;7",
        "level\twhen\n7\t2024-02-29 13:30",
        r#"[{"at": "2024-02-29T08:30:00-05:00", "level": 7}]"#,
        r#"[["2024-02-29 13:30", 7]]"#,
    ] {
        let points = read(text);
        assert_eq!(values(&points), [[1_709_213_400.0, 7.0]], "{text}");
        assert_eq!(points.time, Some(TimeAxis::SecondsSinceEpoch));
    }
    let night = read("23:59:30,1\n00:00:15.5,2\n");
    assert_eq!(values(&night), [[86_370.0, 1.0, 86_415.5, 2.0]]);
    assert_eq!(night.time, Some(TimeAxis::SecondsSinceMidnight));
    assert_eq!(read("when,x,y\n10:00,1,2\n").time, None);
}

#[test]
fn doubt_about_day_and_month_is_said_and_settled() {
    let text = b"day,level\n01/01/1970,5\n01/02/1970,6\n";
    let error = points::read(text, &Options::default()).unwrap_err();
    assert!(
        matches!(
            error,
            Error::Ambiguous {
                line: Some(3),
                option: "dates",
                ..
            }
        ),
        "{error}"
    );
    for (dates, day) in [(Dates::DayFirst, 31.0), (Dates::MonthFirst, 1.0)] {
        let points = points::read(text, &Options::default().with_dates(dates)).unwrap();
        assert_eq!(values(&points), [[0.0, 5.0, day, 6.0]]);
    }
    let late = "01/02/1970,1\n".repeat(1500) + "01/13/1970,2\n";
    assert_eq!(values(&read(&late))[0][0], 1.0);
    for faulty in ["13/01/1970,3\n", "02/30/1970,3\n", "19000,3\n"] {
        let error = points::read((late.clone() + faulty).as_bytes(), &Options::default());
        assert!(error.unwrap_err().to_string().contains("line 1502"));
    }
}

#[test]
fn a_workbooks_dates_are_read_from_its_serial_numbers() {
    let file = workbook(&[
        ["day", "level"],
        ["date 45351", "1"],
        ["date 45351.5625", "2"],
    ]);
    assert_eq!(
        values(&read(file)),
        [[1_709_164_800.0, 1.0, 1_709_213_400.0, 2.0]]
    );
    let mangled = workbook(&[["1.1", "1"], ["date 45351", "2"], ["3.3", "3"]]);
    assert!(points::read(&mangled, &Options::default()).is_err());
}

/// The table of two rows, with each delimiter and with and without a header.
fn tables(first: &str, second: &str) -> Vec<String> {
    let mut tables = Vec::new();
    for mark in [",", ";", "\t", " "] {
        let quote = if mark == "," && first.contains(',') {
            "\""
        } else {
            ""
        };
        let body = format!("{quote}{first}{quote}{mark}10.5\n{quote}{second}{quote}{mark}11\n");
        tables.extend([format!("When{mark}Level\n{body}"), body]);
    }
    tables
}

#[test]
fn times_are_read_as_programs_print_them() {
    // The minute is 30, and then 31.
    for spelling in [
        "2024-02-29 13:3#:00 +0000 UTC",
        "2024-02-29 14:3#:00.000000000 +0100 CET m=+0.000012301",
        "2024-02-29 10:3#:00 -0300 -03",
        "2024-02-29 19:0#:00 +0530 IST",
        "2024-02-29 08:3#:00 EST",
        "2024-02-29 14:3#:00 +0100",
        "Thu Feb 29 2024 14:3#:00 GMT+0100 (Central European Standard Time)",
        "Thu, 29 Feb 2024 13:3#:00 GMT",
        "2/29/2024, 1:3#:00\u{202f}PM",
        "February 29, 2024 at 1:3# PM",
        "Thu Feb 29 13:3#:00 2024",
        "Thu Feb 29 05:3#:00 AM PST 2024",
        "Thu Feb 29 14:3#:00 2024 +0100",
        "20240229T133#00Z",
        "20240229T143#+0100",
        "20240229T143#00.0+01:00",
        "20240229_133#00",
        "2024-02-29_13-3#-00",
        "2024-02-29T14:3#+01:00[Europe/Paris]",
        "[29/Feb/2024:13:3#:00 +0000]",
        "2024:02:29 13:3#:00",
        "29. Februar 2024 13:3#",
        "2024-02-28 37:3#:00",
    ] {
        for text in tables(&spelling.replace('#', "0"), &spelling.replace('#', "1")) {
            let expected = [[1_709_213_400.0, 10.5, 1_709_213_460.0, 11.0]];
            let points = points::read(text.as_bytes(), &Options::default()).expect(&text);
            assert_eq!(values(&points), expected, "{text}");
            assert_eq!(points.warnings.len(), 1, "{text}");
            if text.starts_with("When") {
                let by_name = Options::default().with_columns(["When", "Level"]);
                assert_eq!(
                    values(&points::read(text.as_bytes(), &by_name).expect(&text)),
                    expected,
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn a_zone_counts_where_it_is_certain() {
    let seconds = |text: &str| values(&read(text))[0][2] - values(&read(text))[0][0];
    assert_eq!(
        seconds("2024-03-10 01:30 CST,1\n2024-03-10 03:30 CDT,2\n"),
        3600.0
    );
    let local = read("2024-02-29 13:30 IST,1\n2024-02-29 13:31 IST,2\n");
    assert_eq!(values(&local)[0][0], 1_709_213_400.0);
    assert!(local.warnings[0].cause.contains("\"IST\""));
    let mixed = points::read(
        b"2024-02-29 13:30 WAT,1\n2024-02-29 13:31 CAT,2\n",
        &Options::default(),
    );
    assert!(mixed.unwrap_err().to_string().contains("time zone"));
    // These are the weather, not Western European Time.
    assert_eq!(
        seconds("2024-02-29 13:30,WEST,1\n2024-02-29 13:31,EAST,2\n"),
        60.0
    );
}

#[test]
fn part_of_a_time_is_never_a_column() {
    let mut texts = tables("Mar  5 09:00:00", "Mar  6 09:00:00");
    texts.extend(tables("2024-W10-2", "2024-W10-3"));
    texts.extend([
        "t,v\n2024-03-05 09:00:00 +0000 on the hour,10\n".to_owned(),
        "t,v\n5 marca 2024,10\n6 marca 2024,11\n".to_owned(),
        "t v\n2024-03-05 09:00:00 +00 10\n2024-03-05 09:01:00 +00 11\n".to_owned(),
        "t v\nMarch 5th, 2024 09:00 10\nMarch 5th, 2024 09:01 11\n".to_owned(),
        "t v\n0 days 09:00:00 10\n0 days 09:01:00 11\n".to_owned(),
        "t v\n2024-03-05 09h00 10\n2024-03-05 09h01 11\n".to_owned(),
        "year,month,day,level\n2024,3,5,10\n2024,3,6,11\n".to_owned(),
        "2024-03-05 09:00:00,045,10.5\n2024-03-05 09:00:01,312,11\n".to_owned(),
    ]);
    for text in texts {
        let error = points::read(text.as_bytes(), &Options::default()).expect_err(&text);
        assert!(
            error.to_string().contains("date or time"),
            "{text}: {error}"
        );
    }
    let gappy = "2024-03-05 09:00:00 +0000 UTC,1.5\n2024-03-05 10:00:00 +0000 UTC,NaN\n";
    let error = points::read(gappy.as_bytes(), &Options::default()).unwrap_err();
    assert!(error.to_string().contains("\"NaN\""), "{error}");
    // A value that could be a year, a time or an offset stays a value.
    for value in [2024, 101_325, -1000] {
        let text = format!("when level wind\n2024-02-29 {value} 3\n");
        assert_eq!(values(&read(&text)), [[19_782.0, f64::from(value)]]);
    }
}

#[test]
fn dates_without_marks_need_a_header_or_the_option() {
    let days = [[19_782.0, 1.0, 19_783.0, 2.0]];
    assert_eq!(values(&read("date,level\n20240229,1\n20240301,2\n")), days);
    assert_eq!(
        values(&read("date time level\n20240229 133000 7\n")),
        [[1_709_213_400.0, 7.0]]
    );
    let bare = b"20240229,1\n20240301,2\n";
    assert_eq!(
        (values(&read(bare))[0][0], read(bare).warnings[0].option),
        (20_240_229.0, Some("dates"))
    );
    let told = Options::default().with_dates(Dates::YearFirst);
    assert_eq!(values(&points::read(bare, &told).unwrap()), days);
}

#[test]
fn a_short_year_may_come_first() {
    let rows = "24-02-01,1\n24-02-28,2\n";
    let days = [[19_754.0, 1.0, 19_781.0, 2.0]];
    assert_eq!(values(&read(format!("Day (yy-mm-dd),level\n{rows}"))), days);
    let unsure = points::read(rows.as_bytes(), &Options::default());
    assert!(matches!(
        unsure,
        Err(Error::Ambiguous {
            option: "dates",
            ..
        })
    ));
    let told = Options::default().with_dates(Dates::YearFirst);
    assert_eq!(values(&points::read(rows.as_bytes(), &told).unwrap()), days);
    assert_eq!(values(&read("70-01-02,1\n"))[0][0], 1.0);
    for day_first in ["13/02/24,1\n28/02/24,2\n", "31/12/23,1\n31/12/24,2\n"] {
        assert!((19_700.0..19_800.0).contains(&values(&read(day_first))[0][0]));
    }
}

#[test]
fn a_workbooks_times_run_past_midnight_and_keep_their_digits() {
    let night = read(workbook(&[
        ["date 0.75", "1"],
        ["date 1", "2"],
        ["date 1.25", "3"],
    ]));
    assert_eq!(
        values(&night),
        [[64_800.0, 1.0, 86_400.0, 2.0, 108_000.0, 3.0]]
    );
    assert_eq!(night.time, Some(TimeAxis::SecondsSinceMidnight));
    let fine = read(workbook(&[
        ["date 45351.5", "1"],
        ["date 45351.5000000023", "2"],
    ]));
    assert!((values(&fine)[0][2] - 1_709_208_000.000_2).abs() < 1e-6);
}

#[test]
fn serial_days_under_a_dates_header_get_a_warning() {
    for (text, warnings) in [
        ("Date,level\n45361,1\n45362.5,2\n", 1),
        ("seconds,level\n45361,1\n45362.5,2\n", 0),
        ("date,level\n2023,1\n2024,2\n", 0),
    ] {
        let points = read(text);
        assert_eq!(points.time, None, "{text}");
        assert_eq!(points.warnings.len(), warnings, "{text}");
    }
}
