use bezfit_curve::Path;
use bezfit_degree::Rule;
use bezfit_io::output::Table;
use bezfit_spline::Regression;

/// One series as a curve, in the units of the fit, with whatever its method chose.
#[derive(Debug, Default)]
pub(super) struct Fitted {
    pub(super) path: Path,
    pub(super) tolerance: Option<f64>,
    pub(super) degree: Option<usize>,
    pub(super) rule: Option<Rule>,
    pub(super) tables: Vec<Table>,
    pub(super) stray: Option<f64>,
    pub(super) regression: Option<Regression>,
}
