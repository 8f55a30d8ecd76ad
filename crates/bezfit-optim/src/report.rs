/// What a search found, and how it went.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The best point found.
    pub best: Vec<f64>,
    /// The cost at [`best`](Self::best). Always finite.
    pub cost: f64,
    /// The number of simplex steps, moves or generations.
    pub iterations: usize,
    /// The number of calls to the objective.
    pub evaluations: usize,
    /// The costs at the start and after each iteration.
    pub history: Vec<Progress>,
    /// Why the search ended.
    pub stop_reason: StopReason,
}

impl Report {
    /// The report of a search that converged and kept no history, for an
    /// [`Optimizer`](crate::Optimizer) of your own. Set the other fields if you know them.
    pub fn new(best: Vec<f64>, cost: f64) -> Self {
        Self {
            best,
            cost,
            iterations: 0,
            evaluations: 0,
            history: Vec::new(),
            stop_reason: StopReason::Converged,
        }
    }
}

/// The costs at one moment of a search. They are infinite while points are refused.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The lowest cost so far.
    pub best_cost: f64,
    /// The mean cost of the points in hand: the simplex, the population or the current solution.
    pub mean_cost: f64,
}

/// Why a search ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopReason {
    /// The points in hand agree to within the tolerance.
    Converged,
    /// The cost fell to the target.
    TargetReached,
    /// The run length passed without enough improvement to extend it.
    Stalled,
    /// The limit on iterations was reached.
    IterationLimit,
}
