//! The stochastic evolution paper's Tables 1 to 4, and its figures.

mod runs;

use anyhow::Result;
use bezfit_methods::stoce::Options;

use super::published::Published;
use super::section::Section;
use super::verdict::Verdict;
use crate::format::{digits, fixed, largest, median, spread};
use crate::timing::{self, milliseconds};
use runs::{Run, SEEDS, Study};

const IMAGES: [&str; 4] = ["plane", "fork", "ilm", "ellipses"];

pub(super) fn section() -> Result<Section> {
    let studies = IMAGES
        .iter()
        .map(|name| Study::new(name))
        .collect::<Result<Vec<_>>>()?;
    let published = Published::read("stoce")?;
    let mut section = Section::new("Stochastic evolution outlines");
    section.text(&format!(
        "Cells give the median and [range] over {SEEDS} seeds, without and with inserted points, at a \
         threshold of\n2 px. The Hermite columns are the same spline with no search, at v = w = ⅓. The \
         paper lists the\nplane in Tables 1 and 2 and the ellipses in Tables 3 and 4; we give all four \
         images in each."
    ));
    contours(&mut section, &studies, &published);
    objectives(&mut section, &studies, &published);
    points_and_times(&mut section, &studies, &published);
    iterations(&mut section, &studies, &published);
    figures(&mut section, &studies)?;
    Ok(section)
}

fn whole(runs: &[Run], measure: fn(&Run) -> f64) -> String {
    spread(&Vec::from_iter(runs.iter().map(measure)), |value| {
        fixed(value, 0)
    })
}

/// The images on which something holds, as a verdict and its evidence.
fn on_all(studies: &[Study], holds: impl Fn(&Study) -> bool) -> (bool, String) {
    let count = studies.iter().filter(|study| holds(study)).count();
    (
        count == studies.len(),
        format!("it does on {count} of {} images", studies.len()),
    )
}

fn contours(section: &mut Section, studies: &[Study], published: &Published) {
    let row = |Study { name, contours, .. }: &Study| {
        let counts = contours
            .iter()
            .map(|contour| contour.points.len().to_string());
        vec![
            name.to_string(),
            published.beside(name, "contours", contours.len()),
            published.beside(name, "points", Vec::from_iter(counts).join(" + ")),
        ]
    };
    section.heading("Table 1: contours");
    section.table("Image | Contours | Points", studies.iter().map(row));
    section.markdown += "This table describes the inputs, and makes no claim.\n";
}

fn objectives(section: &mut Section, studies: &[Study], published: &Published) {
    let error: fn(&Run) -> f64 = |run| run.outcome.squared_error;
    let row = |study: &Study| {
        vec![
            study.name.into(),
            published.beside(
                study.name,
                "objective_without",
                whole(&study.without, error),
            ),
            published.beside(study.name, "objective_with", whole(&study.with, error)),
            fixed(error(&study.hermite_without), 0),
            fixed(error(&study.hermite_with), 0),
            fixed(study.optimal.squared_error, 0),
        ]
    };
    section.heading("Table 2: the objective function");
    section.text("The sum of squared errors, in px². Table 3 gives the segments that each needs.");
    section.table(
        "Image | Without | With | Hermite without | Hermite with | `optimal`",
        studies.iter().map(row),
    );
    let middle = |runs: &[Run]| median(runs.iter().map(error));
    let (holds, evidence) = on_all(studies, |study| {
        middle(&study.with) < middle(&study.without)
    });
    section.claim("inserting points lowers the objective", holds, &evidence);
    let ratios = studies
        .iter()
        .map(|study| middle(&study.without) / error(&study.hermite_without));
    section.claim(
        "without inserted points, searching for v and w improves on the Hermite spline",
        Verdict::Untestable,
        &format!(
            "we solve a lone segment's tangents, and so their lengths, by least squares first, \
             which leaves nothing to find. The search ends within {:.2}% of that optimum",
            100.0 * (largest(ratios) - 1.0)
        ),
    );
    let hermite: f64 = studies.iter().map(|study| error(&study.hermite_with)).sum();
    let total = |seed: usize| studies.iter().map(|study| error(&study.with[seed])).sum();
    let totals: Vec<f64> = (0..SEEDS as usize).map(total).collect();
    let each = studies
        .iter()
        .map(|study| fixed(middle(&study.with) / error(&study.hermite_with), 3));
    let each = Vec::from_iter(each).join(", ");
    section.claim(
        "with inserted points, where neighbours share a tangent, it improves on the Hermite spline",
        Verdict::under_all(totals.iter().map(|&total| total < hermite)),
        &format!(
            "the images add up to {} px², against {hermite:.0}. Image by image the ratio is {each}",
            spread(&totals, |total| fixed(total, 0))
        ),
    );
}

fn points_and_times(section: &mut Section, studies: &[Study], published: &Published) {
    let segments: fn(&Run) -> f64 = |run| run.outcome.segments() as f64;
    let time = |runs: &[Run]| {
        let times = Vec::from_iter(runs.iter().map(|run| 1e3 * run.seconds));
        timing::marked(&format!("{} ms", spread(&times, |time| digits(time, 2))))
    };
    let row = |study: &Study| {
        let inserted = study
            .with
            .iter()
            .map(|run| segments(run) - segments(&study.hermite_without));
        let inserted = spread(&Vec::from_iter(inserted), |count| fixed(count, 0));
        vec![
            study.name.into(),
            published.beside(study.name, "corners", study.hermite_without.corners),
            published.beside(study.name, "inserted", inserted),
            whole(&study.with, segments),
            published.beside(study.name, "time_without", time(&study.without)),
            published.beside(study.name, "time_with", time(&study.with)),
            timing::cell(study.hermite_with.seconds),
            format!(
                "{} in {}",
                study.optimal.segments(),
                timing::cell(study.optimal_seconds)
            ),
        ]
    };
    section.heading("Table 3: inserted points and time");
    section.table(
        "Image | Corners | Inserted points | Segments | Time without | Time with | Hermite with | `optimal` segments",
        studies.iter().map(row),
    );
    let searched: f64 = studies
        .iter()
        .map(|study| median(study.with.iter().map(|run| run.seconds)))
        .sum();
    let solved: f64 = studies.iter().map(|study| study.hermite_with.seconds).sum();
    section.timed_claim(
        "the search is more efficient than least squares",
        searched < solved,
        &format!(
            "{} for all images, against {}",
            milliseconds(searched),
            milliseconds(solved)
        ),
    );
    let (holds, evidence) = on_all(studies, |study| {
        (study.optimal.segments() as f64) < median(study.with.iter().map(segments))
    });
    section.our_claim("`optimal` needs fewer segments", holds, &evidence);
}

fn iterations(section: &mut Section, studies: &[Study], published: &Published) {
    let count: fn(&Run) -> f64 = |run| run.iterations as f64;
    let row = |study: &Study| {
        vec![
            study.name.into(),
            published.beside(
                study.name,
                "iterations_without",
                whole(&study.without, count),
            ),
            published.beside(study.name, "iterations_with", whole(&study.with, count)),
        ]
    };
    section.heading("Table 4: iterations");
    section.table("Image | Without | With", studies.iter().map(row));
    let middle = |runs: &[Run]| median(runs.iter().map(count));
    let (holds, evidence) = on_all(studies, |study| {
        middle(&study.with) > middle(&study.without)
    });
    section.claim("inserting points costs more iterations", holds, &evidence);
}

fn figures(section: &mut Section, studies: &[Study]) -> Result<()> {
    let evolved = studies
        .iter()
        .map(|study| study.with[0].outcome.panel(study.name, &study.contours));
    let optimal = studies
        .iter()
        .map(|study| study.optimal.panel("optimal", &study.contours));
    let caption = "Each image with inserted points, and by optimal";
    section.figure(
        "stoce-outlines",
        caption,
        4,
        &Vec::from_iter(evolved.chain(optimal)),
    )?;

    section.text("The paper's Figure 2 follows the search on Ilm, without inserted points:");
    let [_, _, ilm, _] = studies else {
        anyhow::bail!("expected four images")
    };
    let mut panels = Vec::new();
    for limit in [1, 5, 10] {
        let options = Options::default()
            .with_subdivide(false)
            .with_max_iterations(limit);
        let run = Run::new(&ilm.image, &options)?;
        panels.push(
            run.outcome
                .panel(&format!("Iteration {limit}"), &ilm.contours),
        );
    }
    panels.push(
        ilm.without[0]
            .outcome
            .panel("Last iteration", &ilm.contours),
    );
    section.figure(
        "stoce-iterations",
        "Ilm after 1, 5, 10 and all iterations",
        4,
        &panels,
    )
}
