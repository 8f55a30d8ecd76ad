//! Results as JSON.

use serde_json::{Value, json};

use crate::{Choice, Drawing, Findings, Likeness, Match, Outcome, Unit};

impl Outcome {
    /// The report as a JSON object, with its one-line `summary` and the `warnings` as text.
    pub fn report_json(&self) -> String {
        self.report_record(true).to_string()
    }

    pub(super) fn report_record(&self, with_bands: bool) -> Value {
        let report = &self.report;
        let unit = match report.unit {
            Unit::Pixel => "pixel",
            Unit::Data => "data",
            Unit::AxisRange => "axis-range",
            Unit::Decade => "decade",
            Unit::Meter => "meter",
        };
        let tables = report.tables.iter().map(
            |table| json!({ "caption": table.caption, "rows": table.rows, "chosen": table.chosen }),
        );
        let regressions = report.regressions.iter().enumerate().map(|(series, it)| {
            json!({
                "deviation": it.deviation,
                "parameters": it.parameters,
                "degrees_of_freedom": it.degrees_of_freedom,
                "correlation": it.correlation,
                "outliers": it.outliers,
                "band": with_bands.then(|| self.band(series)),
            })
        });
        json!({
            "summary": report.to_string(),
            "segments": report.segments,
            "paths": report.paths,
            "error": report.error,
            "tolerance": report.tolerance,
            "unit": unit,
            "degree": report.degree,
            "rule": report.rule.and_then(Choice::name),
            "findings": report.findings.as_ref().map(findings),
            "tables": Value::from_iter(tables),
            "stray": report.stray,
            "regressions": Value::from_iter(regressions),
            "warnings": texts(&self.warnings),
        })
    }

    /// The [drawing](Self::drawing) as a JSON object, field by field.
    pub fn drawing_json(&self) -> String {
        drawing_json(self.drawing())
    }
}

pub(crate) fn drawing_json(drawing: &Drawing) -> String {
    // A drawing holds nothing that JSON cannot.
    serde_json::to_string(drawing).unwrap_or_default()
}

impl Likeness {
    /// The figures as a JSON object, with the `warnings` as text.
    pub fn to_json(&self) -> String {
        self.record().to_string()
    }

    fn record(&self) -> Value {
        json!({
            "distance": self.distance,
            "rotation": self.rotation,
            "scale": self.scale,
            "reversed": self.reversed,
            "warnings": texts(&self.warnings),
        })
    }
}

pub(super) fn ranking(matches: &[Match]) -> String {
    let record = |Match { template, likeness }: &Match| {
        let mut record = likeness.record();
        record["template"] = (*template).into();
        record
    };
    Value::from_iter(matches.iter().map(record)).to_string()
}

fn findings(findings: &Findings) -> Value {
    json!({
        "kind": findings.kind.name(),
        "inverted": findings.inverted,
        "palette": texts(&findings.palette),
        "gradients": findings.gradients,
        "posterized": findings.posterized,
        "restored": findings.restored,
        "match": findings.fidelity.percent(),
    })
}

pub(super) fn texts(items: &[impl ToString]) -> Value {
    items.iter().map(ToString::to_string).collect()
}
