//! A comparison as one page, which needs no other file and no script.

use super::chart::{self, CHARTS};
use super::picture::Picture;
use super::sheet::{self, Cell, Line, Sheet};
use crate::{Comparison, Row, Subject, Table};

const STYLE: &str = include_str!("page.css");
const INTRODUCTION: &str = "\
Every method fits the same points. A point's error is its distance from the nearest place on its \
path. The stray is the largest distance the other way, from a path to its points' polyline. \
Compression is points for each segment. Times are on one thread.";

pub(super) fn page(comparison: &Comparison) -> String {
    let mut body = String::new();
    if let Some(summary) = sheet::of_summary(comparison) {
        body += &format!("<h2>Summary</h2>\n{}", table(&summary));
    }
    for (index, (subject, tables)) in comparison.by_subject().enumerate() {
        body += &format!("<h2>{}</h2>\n", escaped(&subject.name));
        body += &table(&sheet::of_table(subject, tables[0]));
        body += &charts(&tables);
        body += &pictures(index, subject, tables[0]);
    }
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Fitting methods compared</title>\n<style>\n{STYLE}</style>\n\
         <h1>Fitting methods compared</h1>\n<p>{INTRODUCTION}</p>\n{body}</html>\n"
    )
}

fn table(sheet: &Sheet) -> String {
    let headings = sheet.headings.iter().map(|it| format!("<th>{it}</th>"));
    let cell = |cell: &Cell| {
        format!(
            "<td>{}<small>{}</small></td>",
            cell.median,
            cell.range_text()
        )
    };
    let line = |line: &Line| {
        format!(
            "<tr><th scope=\"row\">{}</th>{}<td class=\"note\" colspan=\"{}\">{}</td></tr>\n",
            escaped(&line.method),
            String::from_iter(line.cells.iter().map(cell)),
            1 + sheet.headings.len() - line.cells.len(),
            escaped(&line.note)
        )
    };
    format!(
        "<div class=\"scroll\"><table>\n<caption>{}</caption>\n\
         <tr><th>Method</th>{}<th class=\"note\">Note</th></tr>\n{}</table></div>\n",
        escaped(&sheet.caption),
        String::from_iter(headings),
        String::from_iter(sheet.lines.iter().map(line))
    )
}

fn charts(tables: &[&Table]) -> String {
    let mut tables = tables.to_vec();
    tables.sort_by(|a, b| a.tolerance.total_cmp(&b.tolerance));
    let figures = CHARTS.map(|it| format!("<figure>{}</figure>\n", it.svg(&tables)));
    let tolerances = tables.iter().map(|it| super::columns::exact(it.tolerance));
    let keys = with_results(tables[0])
        .map(|(index, row)| format!("<li>{}{}</li>", chart::key(index), escaped(&row.name)));
    format!(
        "<h3>Error against size</h3>\n<p>At a tolerance of {}. Lower and further left is better.</p>\n\
         <ul class=\"legend\">{}</ul>\n<div class=\"grid\">\n{}</div>\n",
        Vec::from_iter(tolerances).join(", "),
        String::from_iter(keys),
        figures.concat()
    )
}

fn pictures(id: usize, subject: &Subject, table: &Table) -> String {
    let picture = Picture::new(id, subject);
    let figure = |(index, row): (usize, &Row)| {
        let segments: usize = row.paths.iter().map(|it| it.segments().len()).sum();
        format!(
            "<figure><figcaption>{} <span>{}</span></figcaption>\n{}</figure>\n",
            escaped(&row.name),
            sheet::counted(segments, "segment"),
            picture.svg(&row.paths, chart::color(index))
        )
    };
    format!(
        "<h3>Curves</h3>\n<p>The points are grey, and dots end segments. \
         Seeded methods show seed 0.</p>\n{}<div class=\"grid{}\">\n{}</div>\n",
        picture.definitions(),
        if picture.is_wide { " wide" } else { "" },
        String::from_iter(with_results(table).map(figure))
    )
}

/// The rows that have figures, each with its place among all rows, which sets its colour.
fn with_results(table: &Table) -> impl Iterator<Item = (usize, &Row)> {
    let rows = table.rows.iter().enumerate();
    rows.filter(|(_, row)| row.outcome.is_ok())
}

pub(super) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
