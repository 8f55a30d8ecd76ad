use std::ops::ControlFlow;
use std::sync::mpsc;

use bezfit_job::{Cause, Error, FitOptions, Outcome, Progress, TraceOptions, fit, trace};

use crate::{plot, square};

type Job<'a> = &'a dyn Fn(&Progress) -> Result<Outcome, Error>;

/// Runs a job whose watcher breaks at a share, and gives all the shares that it heard.
fn watch(job: Job<'_>, stop_at: f64) -> (Result<Outcome, Error>, Vec<f64>) {
    let (tell, heard) = mpsc::channel();
    let result = job(&Progress::new(move |done| {
        tell.send(done).unwrap();
        match done < stop_at {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        }
    }));
    (result, heard.try_iter().collect())
}

/// Progress must rise to one in steps of at most `longest`, change nothing, and stop when told.
fn check(job: Job<'_>, longest: f64) {
    let (watched, shares) = watch(job, f64::INFINITY);
    assert_eq!(
        watched.unwrap().drawing(),
        job(&Progress::default()).unwrap().drawing()
    );
    assert_eq!(shares.last(), Some(&1.0));
    let mut steps = shares.windows(2).map(|pair| pair[1] - pair[0]);
    assert!(
        steps.all(|step| (0.0..=longest).contains(&step)),
        "{longest}: {:.2?}",
        shares
            .windows(2)
            .filter(|pair| pair[1] - pair[0] > 0.1)
            .collect::<Vec<_>>()
    );

    let (stopped, shares) = watch(job, 0.3);
    assert!(matches!(stopped.unwrap_err().cause, Cause::Cancelled(_)));
    assert_eq!(shares.iter().filter(|&&done| done >= 0.3).count(), 1);
}

#[test]
fn a_trace_reports_and_stops() {
    check(
        &|progress| trace(square(), &TraceOptions::default(), progress),
        1.0,
    );
}

#[test]
fn each_of_many_series_counts() {
    let points = plot(400);
    let rows = points.rows().into_iter().enumerate();
    let table = String::from_iter(
        rows.map(|(index, row)| format!("{},{},{}\n", row[0], row[1], index / 20)),
    );
    let options: FitOptions = serde_json::from_str(r#"{"group": 3}"#).unwrap();
    check(&|progress| fit(table.as_bytes(), &options, progress), 0.06);
}

#[test]
fn every_method_reports_from_within_one_series() {
    for (count, options, longest) in [
        (100_000, r#"{"tolerance": "0.1%"}"#, 0.2),
        (500, r#"{"segments": 6}"#, 0.5),
        (500, r#"{"degree": 7, "axes": "separate"}"#, 0.7),
        (
            200,
            r#"{"degree": "auto", "max_degree": 6, "axes": "separate"}"#,
            0.5,
        ),
        (
            1500,
            r#"{"degree": "auto", "max_degree": 4, "axes": "separate"}"#,
            0.3,
        ),
        (
            300,
            r#"{"method": "nelder-mead", "tolerance": "0.1%"}"#,
            0.3,
        ),
        (300, r#"{"method": "stoce", "tolerance": "0.1%"}"#, 0.6),
        (
            300,
            r#"{"method": "newton-lagrange", "tolerance": "0.001%"}"#,
            0.4,
        ),
        (8, r#"{"method": "shaped"}"#, 0.95),
    ] {
        let (points, options) = (plot(count), serde_json::from_str(options).unwrap());
        check(&|progress| fit(points.view(), &options, progress), longest);
    }
}

#[test]
fn a_published_trace_reports_from_within() {
    let options = TraceOptions::default().with_method(bezfit_job::TraceMethod::NelderMead);
    check(&|progress| trace(square(), &options, progress), 0.3);
}

#[test]
fn a_long_search_stops_soon_after_it_is_told() {
    // Left alone, this search makes some hundred thousand evaluations.
    let options = FitOptions::default().with_method(bezfit_job::FitMethod::Shaped);
    let (result, shares) = watch(&|progress| fit(plot(100).view(), &options, progress), 0.051);
    assert!(matches!(result.unwrap_err().cause, Cause::Cancelled(_)));
    assert!(shares.len() > 10 && shares.last() < Some(&0.052));
}
