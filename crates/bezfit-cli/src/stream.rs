//! Files, or the standard streams that `-` stands for.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use bezfit_io::file;

use crate::failure::Failure;

pub(crate) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// `-` in place of the other names of standard output. Opened anew, it would lose what `>>` keeps.
pub(crate) fn dash_for_stdout(path: &Path) -> &Path {
    let names = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];
    match names.map(Path::new).contains(&path) {
        true => Path::new("-"),
        false => path,
    }
}

/// A path as it stands in a message.
pub(crate) fn name(path: &Path) -> String {
    match is_standard(path) {
        true => "standard input".to_owned(),
        false => one_line(&path.to_string_lossy()),
    }
}

/// The same without its folders.
pub(crate) fn file_name(path: &Path) -> String {
    name(path.file_name().map_or(path, Path::new))
}

/// Text from the user's files, unable to break a line or steer a terminal.
pub(crate) fn one_line(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    Ok(match is_standard(path) {
        true => file::read_stream(io::stdin().lock())?,
        false => file::read(path)?,
    })
}

pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if is_standard(path) {
        return print(bytes);
    }
    match file::write(path, bytes) {
        Err(bezfit_io::Error::Io(error)) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        Err(error) => Err(Failure::Input(format!(
            "cannot write {}: {error}",
            name(path)
        ))),
        Ok(()) => Ok(()),
    }
}

/// Writes to standard output. A reader that has seen enough is no failure.
pub(crate) fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure::Input(format!(
            "cannot write to standard output: {error}"
        ))),
        _ => Ok(()),
    }
}

/// Writes to standard error, which has nowhere to report a failure of its own.
pub(crate) fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
