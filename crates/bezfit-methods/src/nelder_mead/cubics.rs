//! The paper's fit of one piece.

use std::fmt;
use std::sync::Arc;

use bezfit_curve::{Point, kurbo::Vec2};
use bezfit_optim::{Optimizer, Problem, Report, nelder_mead as simplex};

use super::Start;
use crate::Error;
use crate::pipeline::{Piece, PieceFit, Samples, Span};
use crate::search::search;

/// Cubics whose inner control points an optimiser moves, to lower the squared error at uniform
/// parameters. By default it is the paper's simplex search, from the paper's start.
///
/// The four variables are the x and y of the two handles. They are bounded by the length of the
/// stretch, whose points are about one unit apart.
#[derive(Clone)]
pub struct SearchedCubics {
    start: Start,
    optimizer: Arc<dyn Optimizer>,
}

impl Default for SearchedCubics {
    fn default() -> Self {
        // The paper stops on the spread of costs alone, at the default of 1e-10.
        let simplex = simplex::Options::default().with_position_tolerance(f64::INFINITY);
        Self {
            start: Start::default(),
            optimizer: Arc::new(simplex),
        }
    }
}

impl fmt::Debug for SearchedCubics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("SearchedCubics");
        fields.field("start", &self.start).finish_non_exhaustive()
    }
}

impl SearchedCubics {
    /// Sets the starting simplex. Its first vertex is the start of any other kind of optimiser.
    #[must_use]
    pub fn with_start(self, start: Start) -> Self {
        Self { start, ..self }
    }

    /// Puts another optimiser in place of the simplex search.
    #[must_use]
    pub fn with_optimizer(self, optimizer: impl Optimizer + 'static) -> Self {
        let optimizer = Arc::new(optimizer);
        Self { optimizer, ..self }
    }

    pub(super) fn search(
        &self,
        points: &[Point],
        samples: &Samples,
        seed: u64,
    ) -> Result<Report, Error> {
        let points = &points[samples.first..=samples.last];
        let steps = points.windows(2).map(|pair| pair[0].distance(pair[1]));
        let length: f64 = steps.sum();
        let seed = samples.seed(seed);
        let vertices = self.start.simplex(points, length, seed);
        let bounds = vertices[0].map(|start| start.min(-length)..=start.max(length));
        let mut problem = Problem::new(vertices[0].to_vec(), bounds.to_vec());
        problem.simplex = Some(vertices.map(Vec::from).to_vec());
        problem.seed = seed;
        search(&*self.optimizer, &problem, |variables| {
            samples.squared_error(handles(variables))
        })
    }
}

impl PieceFit for SearchedCubics {
    fn fit(&self, piece: &Piece<'_>) -> Result<Vec<Span>, Error> {
        piece.subdivided(|first, last| {
            let samples = Samples::uniform(piece.points, first, last);
            if let Some(handles) = samples.undetermined() {
                return Ok(samples.measure(handles));
            }
            let report = self.search(piece.points, &samples, piece.seed)?;
            piece.count(&report);
            Ok(samples.measure(handles(&report.best)))
        })
    }

    fn is_seeded(&self) -> bool {
        self.start == Start::Random || self.optimizer.is_seeded()
    }
}

pub(super) fn handles(variables: &[f64]) -> [Vec2; 2] {
    [
        Vec2::new(variables[0], variables[1]),
        Vec2::new(variables[2], variables[3]),
    ]
}
