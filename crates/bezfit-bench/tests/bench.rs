//! The bench's figures against closed forms, and its documents.
#![cfg(test)]

use std::f64::consts::{PI, TAU};
use std::ops::ControlFlow;
use std::sync::mpsc;

use bezfit_bench::ndarray::{Array2, Axis, array};
use bezfit_bench::{
    Bench, Bezier, Comparison, Error, Failure, Fit, Format, Method, MethodError, Path, Progress,
    Series, Subject, Task,
};

/// Lines between every so many points, and one more for each seed if it is seeded.
struct Polygon {
    step: usize,
    is_seeded: bool,
}

impl Method for Polygon {
    fn fit(&self, task: &Task<'_>) -> Result<Fit, MethodError> {
        let Series { points, closed, .. } = task.series;
        let steps = (0..points.nrows()).step_by(self.step + task.seed as usize);
        let rows = Vec::from_iter(steps.chain(closed.then_some(0)));
        let line = |ends: &[usize]| Bezier::new(points.select(Axis(0), ends));
        let lines = rows.windows(2).map(line).collect::<Result<_, _>>()?;
        Ok(Path::new(lines, *closed)?.into())
    }

    fn is_seeded(&self) -> bool {
        self.is_seeded
    }
}

struct Broken(fn() -> Result<Fit, MethodError>);

impl Method for Broken {
    fn fit(&self, _: &Task<'_>) -> Result<Fit, MethodError> {
        self.0()
    }
}

fn polygon(step: usize, is_seeded: bool) -> Polygon {
    Polygon { step, is_seeded }
}

fn circle(radius: f64) -> Subject {
    let points = Array2::from_shape_fn((120, 2), |(row, axis)| {
        let angle = TAU * row as f64 / 120.0;
        radius * [angle.cos(), angle.sin()][axis]
    });
    Subject::of_points("circle", points, true).unwrap()
}

fn run(bench: &Bench, subjects: &[Subject]) -> Comparison {
    bench.run(subjects, &Progress::default()).unwrap()
}

#[test]
fn a_hexagon_in_a_circle_has_its_sagitta() {
    let comparison = run(&Bench::new().with("6", polygon(20, false)), &[circle(10.0)]);
    let figures = &comparison.tables[0].rows[0].runs().unwrap()[0];
    assert_eq!([figures.segments, figures.control_points], [6, 6]);
    assert_eq!(figures.compression_ratio(), 20.0);
    let height = |step: i32| 10.0 * ((PI * f64::from(step) / 60.0).cos() - (PI / 6.0).cos());
    assert!((figures.max_error - height(0)).abs() < 1e-9);
    assert!((figures.mean_error - (-10..10).map(height).sum::<f64>() / 20.0).abs() < 1e-9);
    assert!((figures.stray / height(0) - 1.0).abs() < 1e-3);
}

#[test]
fn seeds_give_the_median_and_the_range() {
    let bench = Bench::new().with("p", polygon(3, true)).with_seeds(4);
    let comparison = run(&bench, &[circle(1.0)]);
    let row = &comparison.tables[0].rows[0];
    let spread = row.spread(|run| run.segments as f64).unwrap();
    assert_eq!(
        [spread.least, spread.median, spread.most],
        [20.0, 27.0, 40.0]
    );
    assert_eq!(row.paths[0].segments().len(), 40);
}

#[test]
fn a_summary_adds_counts_and_measures_in_tolerances() {
    let subjects = [
        circle(1.0).with_tolerance(0.5),
        circle(100.0).with_tolerance(25.0),
    ];
    let comparison = run(&Bench::new().with("4", polygon(30, false)), &subjects);
    let summary = comparison.summary();
    let figures = &summary.rows[0].runs().unwrap()[0];
    assert_eq!([figures.points, figures.segments], [240, 8]);
    assert!((figures.max_error - 4.0 * (1.0 - 0.5_f64.sqrt())).abs() < 1e-9);
    assert!(comparison.to_string().contains("misses the tolerance on 1"));
}

#[test]
fn a_row_that_fails_says_why_and_the_rest_go_on() {
    let bench = Bench::new()
        .with("error", Broken(|| Err("no luck".into())))
        .with("panic", Broken(|| unreachable!("lost")))
        .with("empty", Broken(|| Ok(Path::default().into())))
        .with("sound", polygon(1, false));
    let comparison = run(&bench, &[circle(1.0)]);
    let [error, panic, empty, sound] = &comparison.tables[0].rows[..] else {
        unreachable!()
    };
    assert_eq!(error.runs(), Err(Failure::Failed("no luck".into())));
    assert!(panic.runs().unwrap_err().to_string().contains("lost"));
    assert!(empty.runs().is_err() && sound.runs().is_ok());
}

#[test]
fn the_standard_rows_suit_what_they_should() {
    let unsuited = |subject: Subject| {
        let table = run(&Bench::standard().with_seeds(1), &[subject])
            .tables
            .remove(0);
        let failures = table.rows.iter().filter_map(|row| row.runs().err());
        assert!(
            failures
                .into_iter()
                .all(|it| matches!(it, Failure::Unsuited(_)))
        );
        let rows = table.rows.into_iter().filter(|row| row.runs().is_err());
        Vec::from_iter(rows.map(|row| row.name)).join(" ")
    };
    let rising = array![[0.0, 0.0], [1.0, 2.0], [2.0, 1.0], [3.0, 3.0]];
    let dot = Series::new(array![[5.0, 5.0], [5.0, 5.0]], false);
    let in_space = array![[0.0, 0.0, 0.0], [1.0, 2.0, 1.0], [2.0, 1.0, 5.0]];
    let image = Array2::from_shape_fn((9, 9), |(y, x)| if x + y < 7 { 0 } else { 255 });
    assert_eq!(
        unsuited(Subject::of_points("", rising.clone(), false).unwrap()),
        ""
    );
    let dotted = Subject::new("", vec![Series::new(rising, false), dot]);
    assert_eq!(unsuited(dotted.unwrap()), "shaped");
    assert_eq!(
        unsuited(Subject::of_image("", image.view()).unwrap()),
        "odr shaped"
    );
    assert_eq!(
        unsuited(Subject::of_points("", in_space, false).unwrap()),
        "nelder-mead stoce sarfraz-khan sarfraz-razzak masood-sarfraz"
    );
}

#[test]
fn no_scale_gives_a_number_that_is_not_finite() {
    for radius in [1e-300, 1e-150, 1.0, 1e150, 1e307] {
        let bench = Bench::standard().with_seeds(1).with_repeats(1);
        let mut comparison = run(&bench, &[circle(radius)]);
        bench.sweep(&mut comparison, &Progress::default()).unwrap();
        for format in [Format::Csv, Format::Latex, Format::Html] {
            let text = comparison.write(format);
            let mut words = text.split(|it: char| !it.is_alphabetic());
            assert!(
                !words.any(|word| ["NaN", "inf"].contains(&word)),
                "{radius}"
            );
        }
    }
}

#[test]
fn bad_subjects_and_settings_are_refused() {
    let points = |rows: Array2<f64>| Subject::of_points("", rows, false).unwrap_err();
    assert_eq!(points(Array2::zeros((0, 2))), Error::NoPoints);
    assert_eq!(points(Array2::zeros((3, 1))), Error::TooFewCoordinates(1));
    assert_eq!(points(array![[0.0, f64::NAN]]), Error::NotFinite);
    let refuses = |bench: Bench, tolerance| {
        let subject = circle(1.0).with_tolerance(tolerance);
        bench.run(&[subject], &Progress::default()).is_err()
    };
    assert!(refuses(Bench::standard(), 0.0));
    assert!(refuses(Bench::standard().with_seeds(0), 1.0));
    assert!(refuses(
        Bench::standard().with("odr", polygon(1, false)),
        1.0
    ));
}

#[test]
fn progress_rises_to_one_and_can_cancel() {
    let bench = Bench::standard().with_seeds(2).with_repeats(1);
    let (sender, heard) = mpsc::channel();
    let watched = Progress::new(move |done| {
        sender.send(done).unwrap();
        ControlFlow::Continue(())
    });
    bench.run(&[circle(1.0), circle(2.0)], &watched).unwrap();
    let shares = Vec::from_iter(heard.try_iter());
    assert!(shares.is_sorted() && shares.last() == Some(&1.0));
    assert!(shares.windows(2).all(|pair| pair[1] - pair[0] < 0.1));
    let cancelled = bench.run(&[circle(1.0)], &Progress::new(|_| ControlFlow::Break(())));
    assert!(matches!(cancelled, Err(Error::Cancelled(_))));
}

/// Names that mean something in every format, and a clock that stands still.
fn awkward() -> Comparison {
    let bench = Bench::new()
        .with("=1+1", polygon(20, false))
        .with("[a_b] & <i>|c", polygon(4, true))
        .with("broken", Broken(|| Err("100% \"lost\",\nfor good".into())))
        .with_seeds(3)
        .with_clock(|| 0.0);
    let mut subject = circle(1e-4);
    subject.name = "my_ring #1.csv".into();
    run(&bench, &[subject])
}

#[test]
fn tables_for_people() {
    let formats = [Format::Text, Format::Markdown, Format::Latex];
    insta::assert_snapshot!(formats.map(|format| awkward().write(format)).join("\n"));
}

#[test]
fn names_stay_text_in_data_and_on_the_page() {
    let comparison = awkward();
    let csv = comparison.write(Format::Csv);
    assert!(csv.contains(",'=1+1,120,1,6,6,20,"));
    assert!(csv.ends_with(",\"failed: 100% \"\"lost\"\",\nfor good\"\n"));
    let json: serde_json::Value = serde_json::from_str(&comparison.write(Format::Json)).unwrap();
    let rows = &json["inputs"][0]["rows"];
    assert_eq!(rows[1]["runs"][2]["segments"], 20);
    assert!(rows[2]["segments"].is_null());
    let page = comparison.write(Format::Html);
    assert!(!page.contains("<i>") && page.contains("&amp; &lt;i&gt;"));
    assert_eq!(page.matches("class=\"picture\"").count(), 2);
}
