//! Which file each input is written to, settled before any work starts.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf, is_separator};

use bezfit_job::Format;

use crate::args::Output;
use crate::failure::Failure;
use crate::inputs::check_standard_input;
use crate::originals;
use crate::stream::{self, is_standard};

/// One input and its output; either may be `-`.
#[derive(Debug)]
pub(crate) struct Job {
    pub(crate) input: PathBuf,
    pub(crate) output: PathBuf,
    pub(crate) format: Format,
}

impl Job {
    /// The input's file name, as the title of a document.
    pub(crate) fn title(&self) -> String {
        stream::file_name(&self.input)
    }
}

pub(crate) fn jobs(inputs: &[PathBuf], args: &Output) -> Result<Vec<Job>, Failure> {
    check_standard_input(inputs)?;
    let (format, outputs) = match (inputs, args.output.as_deref().map(stream::dash_for_stdout)) {
        ([input], Some(output)) if !names_folder(output) => {
            check_apart(input, output)?;
            (format_of(output, args.format)?, vec![output.to_owned()])
        }
        ([input], None) if is_standard(input) || !io::stdout().is_terminal() => {
            (args.format.unwrap_or(Format::Svg), vec!["-".into()])
        }
        (_, folder) => {
            let format = args.format.unwrap_or(Format::Svg);
            args.options().check_format(format)?;
            folder.map(make_folder).transpose()?;
            (format, free_names(inputs, folder, format))
        }
    };
    args.options().check_format(format)?;
    for output in &outputs {
        originals::check(output, args.force)?;
    }
    let job = |(input, output): (&PathBuf, PathBuf)| Job {
        input: input.clone(),
        output,
        format,
    };
    Ok(inputs.iter().zip(outputs).map(job).collect())
}

/// Refuses an output that would replace an input.
pub(crate) fn check_apart(input: &Path, output: &Path) -> Result<(), Failure> {
    if !is_standard(output) && output.is_file() && identity(input) == identity(output) {
        let name = stream::name(output);
        return Err(Failure::Usage(format!(
            "{name} is the input; choose another output"
        )));
    }
    Ok(())
}

fn names_folder(path: &Path) -> bool {
    !is_standard(path) && (path.is_dir() || path.to_string_lossy().ends_with(is_separator))
}

fn format_of(output: &Path, given: Option<Format>) -> Result<Format, Failure> {
    let Some(extension) = output.extension().filter(|_| given.is_none()) else {
        return Ok(given.unwrap_or(Format::Svg));
    };
    extension.to_str().and_then(Format::from_extension).ok_or_else(|| {
        let name = stream::name(output);
        Failure::Usage(format!(
            "{name} does not end in .svg, .json, .pdf, .eps, .dxf, .html, .png, .csv or .dat; rename it or use --format"
        ))
    })
}

fn make_folder(folder: &Path) -> Result<(), Failure> {
    let extension = folder.extension().and_then(OsStr::to_str);
    let names_file = is_standard(folder) || extension.and_then(Format::from_extension).is_some();
    if names_file && !names_folder(folder) {
        return Err(Failure::usage(
            "several inputs need a folder after -o, and --format for the format",
        ));
    }
    fs::create_dir_all(folder).map_err(|error| {
        Failure::Input(format!(
            "cannot make the folder {}: {error}",
            stream::name(folder)
        ))
    })
}

/// Each input's name with the new extension, numbered where that is an input or another output.
/// Without a folder the outputs lie beside the inputs, and replace no file at all.
fn free_names(inputs: &[PathBuf], folder: Option<&Path>, format: Format) -> Vec<PathBuf> {
    // Some file systems do not tell upper case from lower.
    let key = |path: &Path| identity(path).to_string_lossy().to_lowercase();
    let mut taken: HashSet<String> = inputs.iter().map(|input| key(input)).collect();
    let mut claim = |input: &Path, suffix: &str| {
        let stem = input.file_stem().filter(|_| !is_standard(input));
        let mut name = stem.unwrap_or("stdin".as_ref()).to_owned();
        name.push(format!("{suffix}.{}", format.extension()));
        let path = folder.map_or_else(|| input.with_file_name(&name), |folder| folder.join(&name));
        let free = folder.is_some() || path.symlink_metadata().is_err();
        (free && taken.insert(key(&path))).then_some(path)
    };
    // Plain names go first, so that a numbered one never takes the name of `logo-2.png`.
    let plain: Vec<_> = inputs.iter().map(|input| claim(input, "")).collect();
    let numbered = |(input, plain): (&PathBuf, Option<PathBuf>)| {
        plain.or_else(|| (2..usize::MAX).find_map(|number| claim(input, &format!("-{number}"))))
    };
    inputs.iter().zip(plain).filter_map(numbered).collect()
}

/// One spelling for all the ways to name a file, which need not exist yet.
fn identity(path: &Path) -> PathBuf {
    let path = if is_standard(path) {
        Path::new("/dev/stdin")
    } else {
        path
    };
    let in_folder = || {
        let folder = std::path::absolute(path)
            .ok()?
            .parent()?
            .canonicalize()
            .ok()?;
        Some(folder.join(path.file_name()?))
    };
    path.canonicalize()
        .ok()
        .or_else(in_folder)
        .unwrap_or_else(|| path.to_owned())
}
