//! What the two published outline methods take and give, in a trace and in a fit.

use bezfit_curve::Progress;
use bezfit_io::output::Table;
use bezfit_methods::nelder_mead::{self, Measures, Start};
use bezfit_methods::stoce;

use crate::options::Maybe;
use crate::text::{number, rows};

pub(crate) struct Outline {
    pub(crate) tolerance: Option<f64>,
    pub(crate) seed: Option<u64>,
    pub(crate) subdivide: bool,
    pub(crate) progress: Progress,
}

impl Outline {
    pub(crate) fn nelder_mead(&self, simplex: Option<Start>) -> nelder_mead::Options {
        nelder_mead::Options::default()
            .maybe(self.tolerance, nelder_mead::Options::with_tolerance)
            .maybe(self.seed, nelder_mead::Options::with_seed)
            .maybe(simplex, nelder_mead::Options::with_start)
            .with_subdivide(self.subdivide)
            .with_progress(self.progress.clone())
    }

    pub(crate) fn stoce(&self) -> stoce::Options {
        stoce::Options::default()
            .maybe(self.tolerance, stoce::Options::with_tolerance)
            .maybe(self.seed, stoce::Options::with_seed)
            .with_subdivide(self.subdivide)
            .with_progress(self.progress.clone())
    }
}

/// The figures by which the outline papers judge a result.
pub(crate) fn measures(measures: &Measures) -> Table {
    let figures = [
        ("Points", measures.points.to_string()),
        ("Corners", measures.corners.to_string()),
        ("Segments", measures.segments.to_string()),
        ("Compression ratio", number(measures.compression_ratio)),
        ("Largest error", number(measures.max_error)),
        ("Mean error", number(measures.mean_error)),
        ("RMS error", number(measures.rms_error)),
        ("Iterations", measures.iterations.to_string()),
    ];
    let body = figures.map(|(name, value)| [name.to_owned(), value]);
    rows("Measures", ["Measure", "Value"], body)
}
