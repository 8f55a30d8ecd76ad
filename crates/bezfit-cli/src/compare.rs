//! `bezfit compare`: two files in, their likeness out.

use std::path::Path;

use bezfit_job::{Likeness, Progress, ReadOptions, Strokes};

use crate::args::Compare;
use crate::failure::Failure;
use crate::stream;

pub(crate) fn run(args: &Compare) -> Result<(), Failure> {
    if stream::is_standard(&args.a) && stream::is_standard(&args.b) {
        return Err(Failure::usage("standard input can be read only once"));
    }
    let options = args.reading.options();
    let named = |path: &Path| {
        read(path, &options).map_err(|failure| match failure {
            Failure::Input(cause) => Failure::Input(format!("{}: {cause}", stream::name(path))),
            usage => usage,
        })
    };
    let likeness = bezfit_job::compare(&named(&args.a)?, &named(&args.b)?, &Progress::default())?;
    for warning in &likeness.warnings {
        stream::tell(&format!("warning: {warning}\n"));
    }
    let Likeness {
        distance,
        rotation,
        scale,
        reversed,
        ..
    } = likeness;
    let text = match args.json {
        true => format!(
            "{{\"distance\":{distance:?},\"rotation\":{rotation:?},\"scale\":{scale:?},\"reversed\":{reversed}}}\n"
        ),
        false => format!("{likeness}\n"),
    };
    stream::print(text.as_bytes())
}

fn read(path: &Path, options: &ReadOptions) -> Result<Strokes, Failure> {
    let strokes = Strokes::read(stream::read(path)?, options);
    let warnings = strokes
        .as_ref()
        .map_or_else(|error| &error.warnings, |strokes| &strokes.warnings);
    for warning in warnings {
        stream::tell(&format!("warning: {}: {warning}\n", stream::name(path)));
    }
    Ok(strokes?)
}
