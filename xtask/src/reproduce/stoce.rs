//! The stochastic evolution paper's Tables 1 to 4, and its figures.

mod study;

use anyhow::Result;
use bezfit_bench::Figures;
use bezfit_methods::stoce::Options;

use super::published::Published;
use super::runs::{Runs, Undivided, by_parameter, custom, seconds};
use super::section::Section;
use super::verdict::Verdict;
use crate::format::{digits, fixed, largest, median, spread};
use crate::timing::{self, milliseconds};
use study::{SEEDS, Study};

pub(super) fn section() -> Result<Section> {
    let plane = Study::new("plane")?;
    let fork = Study::new("fork")?;
    let ilm = Study::new("ilm")?;
    let ellipses = Study::new("ellipses")?;
    let all = [&plane, &fork, &ilm, &ellipses];
    let published = Published::read("stoce")?;
    let mut section = Section::new("Stochastic evolution outlines");
    section.text(&format!(
        "Cells give the median and [range] over {SEEDS} seeds, without and with inserted points, at a \
         threshold of\n2 px. The paper has the plane in Tables 1 and 2, and the ellipses in Tables 3 \
         and 4. Claims are judged on\nall four images."
    ));
    contours(&mut section, &all[..3], &published);
    objectives(&mut section, &all[..3], &published);
    points_and_times(&mut section, &[&ellipses, &fork, &ilm], &published);
    iterations(&mut section, &[&ellipses, &fork, &ilm], &published);
    without_search(&mut section, &all);
    judge_objectives(&mut section, &all);
    judge_work(&mut section, &all);
    figures(&mut section, &all, &ilm)?;
    Ok(section)
}

fn objective(run: &Figures) -> f64 {
    by_parameter(run).rms_error.powi(2) * run.points as f64
}

fn segments(run: &Figures) -> f64 {
    run.segments as f64
}

fn iteration_count(run: &Figures) -> f64 {
    by_parameter(run).iterations as f64
}

fn whole(runs: &Runs, figure: impl Fn(&Figures) -> f64) -> String {
    spread(&runs.each(figure), |value| fixed(value, 0))
}

/// An image's row, with the paper's value beside each of ours.
fn row<const N: usize>(
    study: &Study,
    published: &Published,
    cells: [(&str, String); N],
) -> Vec<String> {
    let cells = cells.map(|(column, ours)| published.beside(study.name, column, ours));
    [study.name.to_owned()].into_iter().chain(cells).collect()
}

fn contours(section: &mut Section, studies: &[&Study], published: &Published) {
    let cells = |study: &&Study| {
        let series = &study.outlines.series;
        let counts = Vec::from_iter(series.iter().map(|it| it.points.nrows().to_string()));
        let cells = [
            ("contours", series.len().to_string()),
            ("points", counts.join(" + ")),
        ];
        row(study, published, cells)
    };
    section.heading("Table 1: contours");
    section.table(
        "Image | Contours | Contour points",
        studies.iter().map(cells),
    );
}

fn objectives(section: &mut Section, studies: &[&Study], published: &Published) {
    let cells = |study: &&Study| {
        let cells = [
            ("objective_without", whole(&study.without, objective)),
            ("objective_with", whole(&study.with, objective)),
        ];
        row(study, published, cells)
    };
    section.heading("Table 2: the objective function");
    section.text("The sum of squared errors, in px².");
    section.table("Image | Without | With", studies.iter().map(cells));
}

fn points_and_times(section: &mut Section, studies: &[&Study], published: &Published) {
    let time = |runs: &Runs| {
        let times = spread(&runs.each(seconds), |time| digits(1e3 * time, 2));
        timing::marked(&format!("{times} ms"))
    };
    let cells = |study: &&Study| {
        let undivided = study.without.first();
        let inserted = |run: &Figures| segments(run) - segments(undivided);
        let cells = [
            ("corners", by_parameter(undivided).corners.to_string()),
            ("inserted", whole(&study.with, inserted)),
            ("time_without", time(&study.without)),
            ("time_with", time(&study.with)),
        ];
        row(study, published, cells)
    };
    section.heading("Table 3: inserted points and time");
    section.table(
        "Image | Initial corner points | Inserted points | Time without | Time with",
        studies.iter().map(cells),
    );
}

fn iterations(section: &mut Section, studies: &[&Study], published: &Published) {
    let cells = |study: &&Study| {
        let cells = [
            ("iterations_without", whole(&study.without, iteration_count)),
            ("iterations_with", whole(&study.with, iteration_count)),
        ];
        row(study, published, cells)
    };
    section.heading("Table 4: iterations");
    section.table("Image | Without | With", studies.iter().map(cells));
}

fn without_search(section: &mut Section, studies: &[&Study]) {
    let cell = |runs: &Runs| {
        let [objective, count] = [objective, segments].map(|it| median(runs.each(it)));
        let time = timing::cell(median(runs.each(seconds)));
        format!("{objective:.0} in {count}, {time}")
    };
    let cells = |study: &&Study| {
        let runs = [
            &study.without,
            &study.hermite_without,
            &study.with,
            &study.hermite_with,
            &study.optimal,
        ];
        Vec::from_iter([study.name.to_owned()].into_iter().chain(runs.map(cell)))
    };
    section.heading("Beside the Hermite spline and `optimal`");
    section.text(
        "The Hermite spline is the same with no search, at v = w = ⅓. Each cell has the medians of the\n\
         objective, of the segments that it is reached in, and of the time.",
    );
    section.table(
        "Image | Without | Hermite without | With | Hermite with | `optimal`",
        studies.iter().map(cells),
    );
}

/// The images on which something holds, as a verdict and its evidence.
fn on_all(studies: &[&Study], holds: impl Fn(&Study) -> bool) -> (bool, String) {
    let count = studies.iter().filter(|study| holds(study)).count();
    (
        count == studies.len(),
        format!("it does on {count} of {} images", studies.len()),
    )
}

fn judge_objectives(section: &mut Section, studies: &[&Study]) {
    let middle = |runs: &Runs| median(runs.each(objective));
    let (holds, evidence) = on_all(studies, |study| {
        middle(&study.with) < middle(&study.without)
    });
    section.claim("inserting points lowers the objective", holds, &evidence);
    let ratios = studies
        .iter()
        .map(|study| middle(&study.without) / middle(&study.hermite_without));
    section.claim(
        "without inserted points, searching for v and w improves on the Hermite spline",
        Verdict::Untestable,
        &format!(
            "we solve a lone segment's tangents, and so their lengths, by least squares first, \
             which leaves nothing to find. The search ends within {:.2}% of that optimum",
            100.0 * (largest(ratios) - 1.0)
        ),
    );
    let hermite: f64 = studies.iter().map(|it| middle(&it.hermite_with)).sum();
    let total = |seed: usize| {
        studies
            .iter()
            .map(|it| objective(&it.with.seeds[seed]))
            .sum()
    };
    let totals: Vec<f64> = (0..SEEDS).map(total).collect();
    let each = studies
        .iter()
        .map(|study| fixed(middle(&study.with) / middle(&study.hermite_with), 3));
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

fn judge_work(section: &mut Section, studies: &[&Study]) {
    let (holds, evidence) = on_all(studies, |study| {
        median(study.with.each(iteration_count)) > median(study.without.each(iteration_count))
    });
    section.claim("inserting points costs more iterations", holds, &evidence);
    let time = |runs: &Runs| median(runs.each(seconds));
    let searched: f64 = studies.iter().map(|it| time(&it.with)).sum();
    let solved: f64 = studies.iter().map(|it| time(&it.hermite_with)).sum();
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
        segments(study.optimal.first()) < median(study.with.each(segments))
    });
    section.our_claim("`optimal` needs fewer segments", holds, &evidence);
}

fn figures(section: &mut Section, studies: &[&Study], ilm: &Study) -> Result<()> {
    let evolved = studies
        .iter()
        .map(|it| it.with.panel(it.name, &it.outlines));
    let optimal = studies
        .iter()
        .map(|it| it.optimal.panel("optimal", &it.outlines));
    let caption = "Each image with inserted points, and by optimal";
    let panels = Vec::from_iter(evolved.chain(optimal));
    section.figure("stoce-outlines", caption, 4, &panels)?;

    section.text("The paper's Figure 2 follows the search on Ilm, without inserted points:");
    let mut panels = Vec::new();
    for limit in [1, 5, 10] {
        let pipeline = Options::default().with_max_iterations(limit).pipeline();
        let runs = Runs::new(&custom(Undivided(pipeline)).with_seeds(1), &ilm.outlines)?;
        panels.push(runs.panel(&format!("Iteration {limit}"), &ilm.outlines));
    }
    panels.push(ilm.without.panel("Last iteration", &ilm.outlines));
    let caption = "Ilm after 1, 5, 10 and all iterations";
    section.figure("stoce-iterations", caption, 4, &panels)
}
