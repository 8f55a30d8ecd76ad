//! One paper's part of the page.

use anyhow::Result;

use super::figure::{self, Panel};
use super::verdict::Verdict;
use crate::generated::{File, line_difference};
use crate::{format, timing};

#[derive(Default)]
pub(super) struct Section {
    title: &'static str,
    pub(super) markdown: String,
    pub(super) figures: Vec<File>,
    verdicts: Vec<Verdict>,
    timed_verdicts: Vec<bool>,
}

impl Section {
    pub(super) fn new(title: &'static str) -> Self {
        Self {
            title,
            markdown: format!("\n## {title}\n"),
            ..Self::default()
        }
    }

    pub(super) fn heading(&mut self, heading: &str) {
        self.text(&format!("### {heading}"));
    }

    pub(super) fn text(&mut self, paragraph: &str) {
        self.markdown += &format!("\n{paragraph}\n");
    }

    pub(super) fn table(&mut self, header: &str, rows: impl IntoIterator<Item = Vec<String>>) {
        self.markdown += &format!("\n{}\n", format::table(header, rows));
    }

    /// One of the paper's claims, its verdict, and the numbers that decide it.
    pub(super) fn claim(&mut self, claim: &str, outcome: impl Into<Verdict>, evidence: &str) {
        let outcome = outcome.into();
        self.verdicts.push(outcome);
        self.markdown += &format!("- Claim: {claim}. {}\n", verdict(outcome, evidence));
    }

    /// A claim that the clock decides.
    pub(super) fn timed_claim(&mut self, claim: &str, holds: bool, evidence: &str) {
        self.timed_verdicts.push(holds);
        let verdict = timing::marked(&verdict(holds, evidence));
        self.markdown += &format!("- Claim: {claim}. {verdict}\n");
    }

    /// A claim of our own, which is not counted as the paper's.
    pub(super) fn our_claim(&mut self, claim: &str, holds: bool, evidence: &str) {
        self.markdown += &format!("- Our own claim: {claim}. {}\n", verdict(holds, evidence));
    }

    pub(super) fn figure(
        &mut self,
        name: &str,
        caption: &str,
        columns: usize,
        panels: &[Panel],
    ) -> Result<()> {
        self.text(&format!("![{caption}](figures/{name}.svg)"));
        self.figures.push(File {
            path: format!("docs/figures/{name}.svg"),
            bytes: figure::svg(panels, columns)?.into(),
            difference: |committed, fresh| line_difference(committed, fresh, |a, b| a == b),
        });
        Ok(())
    }

    /// This section's row in the table at the top of the page.
    pub(super) fn summary(&self) -> Vec<String> {
        let anchor = self.title.to_lowercase().replace(' ', "-");
        let timed = match self.timed_verdicts.len() {
            0 => "none made".into(),
            all => format!(
                "{} of {all}",
                self.timed_verdicts.iter().filter(|&&holds| holds).count()
            ),
        };
        let count = |kind| {
            self.verdicts
                .iter()
                .filter(|&&own| own == kind)
                .count()
                .to_string()
        };
        let mut row = vec![format!("[{}](#{anchor})", self.title)];
        row.extend([Verdict::Holds, Verdict::Fails, Verdict::Untestable].map(count));
        row.push(timing::marked(&timed));
        row
    }
}

fn verdict(outcome: impl Into<Verdict>, evidence: &str) -> String {
    format!("**{}:** {evidence}.", outcome.into())
}
