//! What the outline papers' pipelines take and give, in a trace and in a fit.

use bezfit_curve::Progress;
use bezfit_io::output::Table;
use bezfit_methods::nelder_mead::{self, Start};
use bezfit_methods::pipeline::{Measures, Options, Pipeline};
use bezfit_methods::{rivals, stoce};

use crate::TraceMethod;
use crate::options::Maybe;
use crate::text::{number, rows};

/// `None` for our own tracer.
pub(crate) fn pipeline(method: TraceMethod, simplex: Option<Start>) -> Option<Pipeline> {
    Some(match method {
        TraceMethod::Optimal => return None,
        TraceMethod::NelderMead => nelder_mead::Options::default()
            .maybe(simplex, nelder_mead::Options::with_start)
            .pipeline(),
        TraceMethod::Stoce => stoce::Options::default().pipeline(),
        TraceMethod::SarfrazKhan => rivals::sarfraz_khan(),
        TraceMethod::SarfrazRazzak => rivals::sarfraz_razzak(),
        TraceMethod::MasoodSarfraz => rivals::masood_sarfraz(),
    })
}

pub(crate) fn options(tolerance: Option<f64>, seed: Option<u64>, progress: &Progress) -> Options {
    Options::default()
        .maybe(tolerance, Options::with_tolerance)
        .maybe(seed, Options::with_seed)
        .with_progress(progress.clone())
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
