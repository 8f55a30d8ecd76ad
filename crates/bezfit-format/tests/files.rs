//! Files are read within the limit, and replaced whole.
#![cfg(test)]

use std::fs;

use bezfit_format::{Error, file, limits};

#[test]
fn a_write_replaces_the_file_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.svg");
    file::write(&path, b"old and long").unwrap();
    file::write(&path, b"new").unwrap();
    assert_eq!(file::read(&path).unwrap(), b"new");

    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(file::write(&path, b"refused").is_err());
    assert_eq!(file::read(&path).unwrap(), b"new");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [target, link] = ["target", "link"].map(|name| folder.path().join(name));
    fs::write(&target, "old").unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o600)).unwrap();
    symlink("target", &link).unwrap();
    file::write(&link, b"new").unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&target).unwrap(), b"new");
    assert_eq!(
        fs::metadata(&target).unwrap().permissions().mode() & 0o777,
        0o600
    );
}

#[test]
fn a_file_past_the_limit_is_not_read() {
    let sparse = tempfile::NamedTempFile::new().unwrap();
    sparse.as_file().set_len(limits::MAX_BYTES + 1).unwrap();
    assert!(matches!(
        file::read(sparse.path()),
        Err(Error::TooLarge { .. })
    ));
}

#[cfg(unix)]
#[test]
fn the_owner_survives() {
    use std::os::unix::fs::{MetadataExt, chown};
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("theirs.svg");
    fs::write(&path, "old").unwrap();
    // Only root can give a file away; for others this checks that their own stays theirs.
    let _ = chown(&path, Some(4321), Some(8765));
    let owner = || fs::metadata(&path).map(|it| (it.uid(), it.gid())).unwrap();
    let before = owner();
    file::write(&path, b"new").unwrap();
    assert_eq!(
        (owner(), fs::read(&path).unwrap()),
        (before, b"new".to_vec())
    );
}

#[cfg(target_os = "linux")]
#[test]
fn an_open_descriptor_is_appended_to() {
    use std::os::fd::AsRawFd;
    let log = tempfile::NamedTempFile::new().unwrap();
    fs::write(log.path(), "old ").unwrap();
    file::write(format!("/dev/fd/{}", log.as_raw_fd()), b"new").unwrap();
    assert_eq!(fs::read(log.path()).unwrap(), b"old new");
}
