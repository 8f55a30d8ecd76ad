//! `bezfit compare`: a query and templates in, their likeness out.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use bezfit_job::{Likeness, Match, Strokes};

use crate::args::Compare;
use crate::bar::Bar;
use crate::failure::Failure;
use crate::{inputs, report, stream};

pub(crate) fn run(args: &Compare) -> Result<ExitCode, Failure> {
    inputs::check_standard_input(args.templates.iter().chain([&args.query]))?;
    let options = args.options();
    options.check()?;
    let read = |path: &Path| {
        inputs::read(path, |bytes| {
            let mut strokes = Strokes::read(bytes, &options.reading)?;
            let warnings = std::mem::take(&mut strokes.warnings);
            Ok((strokes, warnings))
        })
    };
    let Some(query) = read(&args.query) else {
        return Ok(ExitCode::FAILURE);
    };
    let readable = args.templates.iter();
    let readable = readable.filter_map(|path| Some((path, read(path)?)));
    let (paths, templates): (Vec<&PathBuf>, Vec<Strokes>) = readable.unzip();
    let matches = Bar::during(true, |bar| {
        bezfit_job::rank(&query, &templates, &options, &bar.progress)
    })?;
    let named = |Match {
                     template, likeness, ..
                 }| (stream::name(paths[template]), likeness);
    let ranking = Vec::from_iter(matches.into_iter().map(named));
    for (name, likeness) in &ranking {
        stream::tell(&report::warnings(name, &likeness.warnings));
    }
    let text = match ranking.as_slice() {
        [] => String::new(),
        [(_, only)] if args.templates.len() == 1 && args.json => format!("{{{}}}\n", fields(only)),
        [(_, only)] if args.templates.len() == 1 => format!("{only}\n"),
        all if args.json => json(all),
        all => table(all),
    };
    stream::print(text.as_bytes())?;
    inputs::status(args.templates.len() - ranking.len(), args.templates.len())
}

fn fields(likeness: &Likeness) -> String {
    let Likeness {
        distance,
        rotation,
        scale,
        reversed,
        ..
    } = likeness;
    format!(
        "\"distance\":{distance:?},\"rotation\":{rotation:?},\"scale\":{scale:?},\"reversed\":{reversed}"
    )
}

fn json(ranking: &[(String, Likeness)]) -> String {
    let record = |(name, likeness): &(String, Likeness)| {
        let name = serde_json::Value::from(name.as_str());
        format!("{{\"template\":{name},{}}}", fields(likeness))
    };
    let records = Vec::from_iter(ranking.iter().map(record));
    format!("[{}]\n", records.join(",\n"))
}

fn table(ranking: &[(String, Likeness)]) -> String {
    let line = |(name, it): &(String, Likeness)| {
        let direction = if it.reversed { "reversed" } else { "same" };
        // Adding zero turns a negative zero into a plain one.
        let degrees = (10.0 * it.rotation).round() / 10.0 + 0.0;
        format!(
            "{:8.4}  {degrees:7.1}°  {:8.3}  {direction:9}  {name}\n",
            it.distance, it.scale
        )
    };
    let lines = String::from_iter(ranking.iter().map(line));
    format!("distance  rotation     scale  direction  template\n{lines}")
}
