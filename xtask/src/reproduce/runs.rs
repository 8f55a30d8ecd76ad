//! Single rows of the bench, and their pictures.

use anyhow::{Context, Result};
use bezfit_bench::{
    Bench, Figures, Fit, Method, MethodError, PaperFigures, Path, Progress, Subject, Task,
};
use bezfit_methods::pipeline::Pipeline;

use super::figure::{Frame, GRAY, Panel, Style, rows};
use crate::{datasets, format};

/// What one method made of one subject, for each seed.
pub(super) struct Runs {
    /// From seed 0.
    pub(super) paths: Vec<Path>,
    pub(super) seeds: Vec<Figures>,
}

/// A pipeline that inserts no points.
pub(super) struct Undivided(pub(super) Pipeline);

impl Method for Undivided {
    fn fit(&self, task: &Task<'_>) -> Result<Fit, MethodError> {
        let options = task.pipeline_options().with_subdivide(false);
        Ok(self.0.fit(task.series.points.view(), &options)?.into())
    }

    fn is_seeded(&self) -> bool {
        self.0.is_seeded()
    }
}

/// The outlines of `datasets/images/NAME.png`, at the papers' tolerance of 2 px.
pub(super) fn outlines(name: &str) -> Result<Subject> {
    Ok(Subject::of_image(name, datasets::image(name)?.view())?)
}

/// A bench of one of the standard methods.
pub(super) fn standard(name: &str) -> Result<Bench> {
    Ok(Bench::standard().only(&[name])?)
}

/// A bench of any one method.
pub(super) fn custom(method: impl Method + 'static) -> Bench {
    Bench::new().with("custom", method)
}

impl Runs {
    /// Runs a bench of one row, which must not fail.
    pub(super) fn new(bench: &Bench, subject: &Subject) -> Result<Self> {
        let mut comparison = bench.run(std::slice::from_ref(subject), &Progress::default())?;
        let row = comparison.tables[0].rows.pop().context("no row")?;
        let seeds = row.runs()?.to_vec();
        Ok(Self {
            paths: row.paths,
            seeds,
        })
    }

    /// The figures of seed 0, or of the only run.
    pub(super) fn first(&self) -> &Figures {
        &self.seeds[0]
    }

    pub(super) fn each(&self, figure: impl Fn(&Figures) -> f64) -> Vec<f64> {
        self.seeds.iter().map(figure).collect()
    }

    pub(super) fn panel(&self, title: &str, outlines: &Subject) -> Panel {
        let title = format!("{title}, {}", format::segments(self.first().segments));
        let mut panel = Panel::new(title, Frame::Image);
        for series in &outlines.series {
            let mut ring = rows(series.points.view());
            ring.extend(ring.first().copied());
            panel = panel.with(Style::Band, GRAY, ring).labeled("Outline");
        }
        self.paths.iter().fold(panel, Panel::with_path)
    }
}

/// Errors to the curve at each point's own parameter. For `optimal` that is its nearest place.
pub(super) fn by_parameter(figures: &Figures) -> PaperFigures {
    figures.paper.clone().unwrap_or_else(|| {
        let mut nearest = PaperFigures::default();
        nearest.mean_error = figures.mean_error;
        nearest.rms_error = figures.rms_error;
        nearest
    })
}

pub(super) fn seconds(figures: &Figures) -> f64 {
    figures.seconds.unwrap_or_default()
}
