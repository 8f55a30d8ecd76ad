//! Refuses to replace what the user could not make again. In `-o *.png`, the shell makes the first
//! image the output.

use std::ffi::OsString;
use std::path::Path;

use crate::args::Fit;
use crate::failure::Failure;
use crate::stream;

pub(crate) fn check(output: &Path, force: bool) -> Result<(), Failure> {
    if !force && content(output).is_some_and(|old| bezfit_job::is_original(&old)) {
        return Err(refusal(output));
    }
    Ok(())
}

/// A rewritten SVG document cannot be told from an original, and is often replaced on purpose. So
/// one is kept only where the arguments look like `-o *.svg`.
pub(crate) fn check_drawing(args: &Fit, arguments: &[OsString]) -> Result<(), Failure> {
    let (Some(output), [input], false) = (&args.output.output, &args.points[..], args.output.force)
    else {
        return Ok(());
    };
    let is_pair = |[first, second]: &[OsString; 2]| output == first && input == second;
    let may_be_pattern =
        output.extension() == input.extension() && arguments.array_windows().any(is_pair);
    if may_be_pattern
        && let Some((old, input)) = content(output).zip(content(input))
        && bezfit_job::is_other_drawing(&old, &input)
    {
        return Err(refusal(output));
    }
    Ok(())
}

/// What writing to a path would lose.
fn content(path: &Path) -> Option<Vec<u8>> {
    let is_plain = !stream::is_standard(path) && bezfit_io::file::is_replaced(path);
    is_plain.then(|| stream::read(path).ok()).flatten()
}

fn refusal(output: &Path) -> Failure {
    let name = stream::name(output);
    Failure::Usage(format!(
        "{name} was not written by bezfit, and would be lost; choose another output, or use --force"
    ))
}
