//! A job that keeps its input.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use bezfit_job::image::{DynamicImage, GrayImage, Luma};
use bezfit_job::kept::{Job, Task, formats};
use bezfit_job::{Format, Progress};

fn square() -> Job {
    let is_ink = |x, y| (10..30).contains(&x) && (10..30).contains(&y);
    let image = GrayImage::from_fn(40, 40, |x, y| Luma([if is_ink(x, y) { 0 } else { 255 }]));
    Job::new(Task::Trace, DynamicImage::from(image))
}

#[test]
fn a_job_runs_again_only_for_other_curves() {
    let mut job = square();
    let mut runs = |options: &str| {
        let ran = Arc::new(AtomicBool::new(false));
        let seen = Arc::clone(&ran);
        let progress = Progress::new(move |done| {
            seen.fetch_or(done < 1.0, Ordering::Relaxed);
            ControlFlow::Continue(())
        });
        assert_eq!(job.run(options, &progress).unwrap().report.segments, 4);
        ran.load(Ordering::Relaxed)
    };
    assert!(runs("{}"));
    assert!(!runs(r#"{"width": "80mm", "crop": true}"#));
    assert!(!runs(r#"{"recolor": "000000=ff0000"}"#));
    assert!(runs(r#"{"speck-size": 2}"#));
    assert!(!runs("{}"));
}

#[test]
fn new_paints_give_the_file_of_a_new_trace_whatever_came_before() {
    let svg = |job: &mut Job, options: &str| {
        let progress = Progress::default();
        let report = job.run(options, &progress)?.report_json();
        let bytes = job.write(Format::Svg, "{}", &progress)?.bytes;
        Ok::<_, bezfit_job::Error>((report, bytes))
    };
    let mut job = square();
    for options in [
        r#"{"layers": true, "recolor": "000000=ff0000"}"#,
        r#"{"layers": true, "recolor": "000000=none"}"#,
        r#"{"layers": true}"#,
        r#"{"recolor": "000000=00ff00"}"#,
        "{}",
    ] {
        let fresh = svg(&mut square(), options).unwrap();
        assert_eq!(svg(&mut job, options).unwrap(), fresh, "{options}");
        assert!(svg(&mut job, r#"{"recolor": "0000ff=none"}"#).is_err());
        assert_eq!(svg(&mut job, options).unwrap(), fresh, "{options}");
    }
}

#[test]
fn the_jobs_layout_yields_to_the_files_and_to_the_format() {
    let mut job = square();
    job.set_options(r#"{"width": "80mm", "crop": true}"#)
        .unwrap();
    let mut write = |format, layout| job.write(format, layout, &Progress::default());
    assert!(
        write(Format::Svg, "{}")
            .unwrap()
            .summary
            .ends_with("curves 80 x 80 mm")
    );
    let smaller = write(Format::Svg, r#"{"height": "1cm"}"#).unwrap();
    assert!(smaller.summary.ends_with("curves 10 x 10 mm"));
    assert!(write(Format::Json, "{}").is_ok());
    assert!(write(Format::Json, r#"{"crop": true}"#).is_err());
    assert!(write(Format::Svg, r#"{"mono": true}"#).is_err());
}

#[test]
fn the_content_says_whether_to_trace_or_fit() {
    for (content, task) in [
        (&b"P2 2 1 255 0 255\n"[..], Task::Trace),
        (b"\x89PNG\r\n\x1a\n\0\0", Task::Trace),
        (b"\0\0\0\x18ftypheic", Task::Trace),
        (b"BMI,age\n20,30\n21,35\n", Task::Fit),
        (b"\xff\xfe1\0,\x002\0", Task::Fit),
        (b"x,y\n1,one\n", Task::Fit),
    ] {
        assert_eq!(
            Task::for_content(content),
            task,
            "{}",
            content.escape_ascii()
        );
    }
}

#[test]
fn every_format_is_offered() {
    // `Format` keeps its own list private, so all names of up to four letters are tried.
    let mut names = vec![String::new()];
    let mut found = 0;
    for _ in 0..4 {
        let longer = names
            .iter()
            .flat_map(|name| ('a'..='z').map(move |last| format!("{name}{last}")));
        names = longer.collect();
        found += names
            .iter()
            .filter_map(|name| Format::from_extension(name))
            .count();
    }
    assert_eq!(formats().count(), found);
}
