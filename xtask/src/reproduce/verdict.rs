//! What the evidence says of a claim.

use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Holds,
    Fails,
    /// The outcome turns on something that we had to choose or reconstruct.
    Untestable,
}

impl Verdict {
    /// From the outcome under each of several choices that the paper leaves open.
    pub(super) fn under_all(outcomes: impl IntoIterator<Item = bool>) -> Self {
        let common = |all, next| if all == next { all } else { Self::Untestable };
        let verdicts = outcomes.into_iter().map(Self::from);
        verdicts.reduce(common).unwrap_or(Self::Untestable)
    }
}

impl From<bool> for Verdict {
    fn from(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Holds => "Holds",
            Self::Fails => "Does not hold",
            Self::Untestable => "Cannot be tested on our stand-ins",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::{self, Fails, Holds, Untestable};

    #[test]
    fn only_outcomes_that_agree_decide() {
        let cases: [&[bool]; 4] = [&[true, true], &[false, false], &[true, false, true], &[]];
        let verdicts = cases.map(|outcomes| Verdict::under_all(outcomes.iter().copied()));
        assert_eq!(verdicts, [Holds, Fails, Untestable, Untestable]);
    }
}
