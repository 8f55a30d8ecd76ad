//! A sheet as plain text, Markdown or LaTeX.

use super::sheet::{Cell, Line, Sheet};

/// Ranges stand on a line under their medians, which keeps the table narrow.
pub(super) fn text(sheet: &Sheet) -> String {
    let width = |text: &str| text.chars().count();
    let names = sheet.lines.iter().map(|line| width(&line.method));
    let name_width = names.fold(width("Method"), usize::max);
    let column_width = |(index, heading): (usize, &&str)| {
        let cells = sheet.lines.iter().filter_map(|line| line.cells.get(index));
        let widths = cells.map(|cell| width(&cell.median).max(width(&cell.range_text())));
        widths.fold(width(heading), usize::max)
    };
    let widths = Vec::from_iter(sheet.headings.iter().enumerate().map(column_width));
    let aligned = |name: &str, cells: Vec<String>, note: &str| {
        let cells = cells.iter().zip(&widths);
        let cells = String::from_iter(cells.map(|(cell, width)| format!("  {cell:>width$}")));
        let line = format!("{name:name_width$}{cells}  {note}");
        format!("{}\n", line.trim_end())
    };
    let headings = sheet.headings.iter().map(ToString::to_string).collect();
    let mut text = format!("{}\n{}", sheet.caption, aligned("Method", headings, ""));
    for line in &sheet.lines {
        let medians = line.cells.iter().map(|cell| cell.median.clone());
        text += &aligned(&line.method, medians.collect(), &line.note);
        if line.has_ranges() {
            text += &aligned("", line.cells.iter().map(Cell::range_text).collect(), "");
        }
    }
    text
}

pub(super) fn markdown(sheet: &Sheet) -> String {
    let mut text = format!(
        "{}\n\n| Method | {} | Note |\n|---|{}---|\n",
        markdown_text(&sheet.caption),
        sheet.headings.join(" | "),
        "--:|".repeat(sheet.headings.len())
    );
    for line in &sheet.lines {
        let cell = |cell: &Cell| format!("{} {}", cell.median, cell.range_text());
        let mut cells = Vec::from_iter(line.cells.iter().map(|it| cell(it).trim_end().to_owned()));
        cells.resize(sheet.headings.len(), String::new());
        let [method, note] = [&line.method, &line.note].map(|it| markdown_text(it));
        text += &format!("| {method} | {} | {note} |\n", cells.join(" | "));
    }
    text
}

/// Headings and ranges take two lines and notes stand under the table, so that it fits a page.
pub(super) fn latex(sheet: &Sheet) -> String {
    let line_of =
        |first: &str, cells: Vec<String>| format!("{first} & {} \\\\\n", cells.join(" & "));
    let halves = || {
        let headings = sheet.headings.iter();
        headings.map(|heading| heading.split_once(' ').unwrap_or((heading, "")))
    };
    let mut body = line_of("Method", halves().map(|it| it.0.to_owned()).collect());
    body += &line_of("", halves().map(|it| it.1.to_owned()).collect());
    body += "\\hline\n";
    let mut notes = Vec::new();
    for line in &sheet.lines {
        let mut method = latex_text(&line.method);
        if !line.note.is_empty() {
            let mark = format!("$^{{{}}}$", notes.len() + 1);
            notes.push(format!("{mark}{}.", latex_text(&line.note)));
            method += &mark;
        }
        let mut cells = Vec::from_iter(line.cells.iter().map(|it| latex_number(&it.median)));
        cells.resize(sheet.headings.len(), "--".to_owned());
        body += &line_of(&method, cells);
        if line.has_ranges() {
            for (end, name) in ["\\quad least", "\\quad greatest"].into_iter().enumerate() {
                let ranges = line.cells.iter().map(|cell| cell.range.as_ref());
                let ends = ranges.map(|range| range.map(|it| latex_number(&it[end])));
                body += &line_of(name, ends.map(Option::unwrap_or_default).collect());
            }
        }
    }
    format!(
        "\\begin{{table}}[!htbp]\n\\centering\n\\caption{{{}}}\n\\smallskip\n\\footnotesize\n\
         \\setlength{{\\tabcolsep}}{{3pt}}\n\\begin{{tabular}}{{l{}}}\n\\hline\n{body}\\hline\n\
         \\end{{tabular}}\n\\par\\smallskip\n{}\n\\end{{table}}\n",
        latex_text(&sheet.caption),
        "r".repeat(sheet.headings.len()),
        notes.join("\n"),
    )
}

impl Line {
    fn has_ranges(&self) -> bool {
        self.cells.iter().any(|cell| cell.range.is_some())
    }
}

fn latex_number(text: &str) -> String {
    match text.split_once('e') {
        Some((digits, power)) => format!("${digits}\\cdot10^{{{power}}}$"),
        None => text.to_owned(),
    }
}

fn latex_text(text: &str) -> String {
    let escaped = |letter: char| match letter {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{letter}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '<' | '>' | '|' => format!("${letter}$"),
        // At the start of a row, these would be read as an argument of the line break before.
        '[' | '*' => format!("{{{letter}}}"),
        _ => letter.to_string(),
    };
    text.chars().map(escaped).collect()
}

fn markdown_text(text: &str) -> String {
    let escaped = |letter: char| match letter {
        '\\' | '|' | '*' | '_' | '`' | '<' | '$' | '#' => format!("\\{letter}"),
        _ => letter.to_string(),
    };
    text.chars().map(escaped).collect()
}
