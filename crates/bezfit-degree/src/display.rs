//! Results as text for people and snapshots. The precision applies to every figure.

use std::fmt::{self, Display, Formatter};

use bezfit_curve::rounded;

use crate::{Candidate, Selection};

/// One line with the errors and the criteria.
impl Display for Candidate {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let [sse, largest, aic, aicc, bic] = [
            self.fit.sse,
            self.fit.max_error,
            self.aic,
            self.aicc,
            self.bic,
        ]
        .map(|figure| rounded(figure, formatter.precision()));
        write!(
            formatter,
            "degree {}: SSE {sse}, largest {largest}, AIC {aic}, AICc {aicc}, BIC {bic}",
            self.degree
        )
    }
}

/// The choice, then its fit. The sweep is left out, as its higher degrees only fit the noise.
impl Display for Selection {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "degree {} by {}", self.degree, self.rule)?;
        self.fit.fmt(formatter)
    }
}
