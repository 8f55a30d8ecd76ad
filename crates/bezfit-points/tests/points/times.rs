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
