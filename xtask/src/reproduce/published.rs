//! The papers' own numbers, which are only ever shown.

use anyhow::Result;

/// One table of `datasets/published/`. Its first column names the rows.
pub(super) struct Published(Vec<Vec<String>>);

impl Published {
    pub(super) fn read(name: &str) -> Result<Self> {
        crate::datasets::cells(&format!("published/{name}.csv")).map(Self)
    }

    /// Our value, followed by the paper's if it gives one.
    pub(super) fn beside(&self, row: &str, column: &str, ours: impl ToString) -> String {
        match self.cell(row, column) {
            Some(theirs) => format!("{} *({theirs})*", ours.to_string()),
            None => ours.to_string(),
        }
    }

    pub(super) fn has_row(&self, row: &str) -> bool {
        self.0.iter().any(|cells| cells[0] == row)
    }

    fn cell(&self, row: &str, column: &str) -> Option<&String> {
        let column = self.0.first()?.iter().position(|name| name == column)?;
        let cells = self.0.iter().find(|cells| cells[0] == row)?;
        cells.get(column).filter(|cell| !cell.is_empty())
    }
}
