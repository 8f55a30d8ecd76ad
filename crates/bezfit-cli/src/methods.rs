//! `bezfit methods`: files in, the table of every method out.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use bezfit_job::Methods;
use bezfit_job::bench::Format;

use crate::bar::Bar;
use crate::failure::Failure;
use crate::{args, inputs, originals, plan, stream};

pub(crate) fn run(args: &args::Methods) -> Result<ExitCode, Failure> {
    inputs::check_standard_input(&args.inputs)?;
    let mut outputs = outputs(args)?;
    let mut methods = Methods::new(&args.options())?;
    let mut failed = 0;
    for (path, name) in args.inputs.iter().zip(names(&args.inputs)) {
        let added = inputs::read(path, |bytes| Ok(((), methods.add_input(&name, bytes)?)));
        failed += usize::from(added.is_none());
    }
    if failed < args.inputs.len() {
        // A page needs the most runs, so with it first the bar covers them all.
        outputs.sort_by_key(|&(_, format)| format != Format::Html);
        let documents: Result<Vec<_>, _> = Bar::during(!args.quiet, |bar| {
            let write = |&(_, format): &_| methods.write(format, &bar.progress);
            outputs.iter().map(write).collect()
        });
        // The runs may have been long, so one file that cannot be written does not lose the others.
        let write = |((path, _), text): (&(&Path, _), String)| stream::write(path, text.as_bytes());
        let written = Vec::from_iter(outputs.iter().zip(documents?).map(write));
        written.into_iter().collect::<Result<(), _>>()?;
    }
    inputs::status(failed, args.inputs.len())
}

fn outputs(args: &args::Methods) -> Result<Vec<(&Path, Format)>, Failure> {
    let mut outputs = Vec::new();
    for output in args.output.iter().map(|it| stream::dash_for_stdout(it)) {
        for input in &args.inputs {
            plan::check_apart(input, output)?;
        }
        originals::check(output, args.force)?;
        let name = stream::name(output);
        let folder = output.parent().filter(|it| !it.as_os_str().is_empty());
        if output.is_dir() || folder.is_some_and(|folder| !folder.is_dir()) {
            let rule = format!("cannot write {name}: it must be a file in a folder that exists");
            return Err(Failure::Input(rule));
        }
        let by_extension = match output.extension() {
            Some(extension) => extension.to_str().and_then(Format::from_name),
            None => Some(Format::Text),
        };
        let format = args.format.or(by_extension).ok_or_else(|| {
            Failure::Usage(format!(
                "{name} does not end in .txt, .csv, .json, .md, .tex or .html; rename it or use --format"
            ))
        })?;
        outputs.push((output, format));
    }
    if outputs.is_empty() {
        outputs.push((Path::new("-"), args.format.unwrap_or(Format::Text)));
    }
    Ok(outputs)
}

/// The files' names, with their folders only where two would be the same without.
fn names(inputs: &[PathBuf]) -> Vec<String> {
    let names = Vec::from_iter(inputs.iter().map(|path| stream::file_name(path)));
    if HashSet::<&String>::from_iter(&names).len() == names.len() {
        return names;
    }
    inputs.iter().map(|path| stream::name(path)).collect()
}
