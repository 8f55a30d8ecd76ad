//! Whole files, read within the size limit and written atomically.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::Error;
use crate::limits::{self, MAX_BYTES};

/// Links followed before a chain counts as a loop, as in Linux.
const MAX_LINKS: usize = 40;

/// Reads a file.
///
/// # Errors
/// Fails if the file cannot be read, or is larger than [`MAX_BYTES`].
pub fn read(path: impl AsRef<Path>) -> Result<Vec<u8>, Error> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    limits::check(size, MAX_BYTES, "bytes")?;
    read_into(file, Vec::with_capacity(size as usize + 1))
}

/// Reads a stream, such as standard input, to its end.
///
/// # Errors
/// Fails if the stream does, or holds more than [`MAX_BYTES`].
pub fn read_stream(stream: impl Read) -> Result<Vec<u8>, Error> {
    read_into(stream, Vec::new())
}

fn read_into(stream: impl Read, mut bytes: Vec<u8>) -> Result<Vec<u8>, Error> {
    stream.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    limits::check(bytes.len() as u64, MAX_BYTES, "bytes")?;
    Ok(bytes)
}

/// Writes a file so that it holds either what it held before or all of `bytes`.
///
/// The bytes go to a new file in the same folder, which takes the old one's owner and permissions,
/// is synced to the disk, and then takes its name. Where the owner cannot be handed on, as for
/// another user's file that all may write to, the old file is overwritten once that copy is safe.
///
/// A symbolic link is followed. A device or named pipe is written directly, and an open descriptor
/// such as `/dev/stderr` is appended to.
///
/// # Errors
/// Fails if the file is read-only or its folder cannot be written to.
pub fn write(path: impl AsRef<Path>, bytes: &[u8]) -> Result<(), Error> {
    let path = path.as_ref();
    let links = follow_links(path);
    let old = match fs::metadata(path) {
        Ok(old) if !old.is_file() => return Ok(fs::write(path, bytes)?),
        Ok(_) if links.iter().any(|link| is_descriptor(link)) => {
            return Ok(OpenOptions::new()
                .append(true)
                .open(path)?
                .write_all(bytes)?);
        }
        Ok(old) if old.permissions().readonly() => {
            return Err(
                io::Error::new(ErrorKind::PermissionDenied, "the file is read-only").into(),
            );
        }
        Ok(old) => Some(old),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error.into()),
    };
    let target = links.last().map_or(path, PathBuf::as_path);
    let (draft, file) = create_beside(target)?;
    // The owner goes first, since a change of owner clears some permissions.
    let has_owner = old.as_ref().is_none_or(|old| hand_on_owner(old, &file));
    let result = old
        .map_or(Ok(()), |old| file.set_permissions(old.permissions()))
        .and_then(|()| write_to_disk(file, bytes))
        .and_then(|()| match has_owner {
            true => fs::rename(&draft, target),
            false => write_to_disk(File::create(target)?, bytes),
        });
    if result.is_err() || !has_owner {
        // The first failure is the one to report.
        let _ = fs::remove_file(&draft);
    }
    Ok(result?)
}

/// Whether [`write()`] would replace a file's content, as it does not for a device or a descriptor.
#[doc(hidden)]
pub fn is_replaced(path: &Path) -> bool {
    path.is_file() && !follow_links(path).iter().any(|link| is_descriptor(link))
}

fn write_to_disk(mut file: File, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes)?;
    match file.sync_all() {
        // Some network and virtual file systems cannot sync.
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::Unsupported | ErrorKind::InvalidInput
            ) =>
        {
            Ok(())
        }
        result => result,
    }
}

/// Says whether `file` now has the owner and group of `old`.
#[cfg(unix)]
fn hand_on_owner(old: &Metadata, file: &File) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    file.metadata()
        .is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()))
        || fchown(file, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn hand_on_owner(_: &Metadata, _: &File) -> bool {
    true
}

/// Whether a path is one of a process's open descriptors, such as `/dev/fd/3`.
fn is_descriptor(path: &Path) -> bool {
    let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
    folder
        .is_some_and(|it| it.ends_with("fd") && (it.starts_with("/proc") || it.starts_with("/dev")))
}

/// The path, and each that its symbolic links lead to.
fn follow_links(path: &Path) -> Vec<PathBuf> {
    let next = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), next)
        .take(MAX_LINKS + 1)
        .collect()
}

fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    loop {
        let serial = DRAFTS.fetch_add(1, Ordering::Relaxed);
        let draft = target.with_file_name(format!(".bezfit-{}-{serial}.tmp", std::process::id()));
        match OpenOptions::new().write(true).create_new(true).open(&draft) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            result => return result.map(|file| (draft, file)),
        }
    }
}
