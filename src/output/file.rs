//! Files that appear whole or not at all.

use crate::error::{Error, Result};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// Where a file is to be replaced: the target of any symbolic link. `None` for a device or a pipe,
/// which can only be written to in place.
pub(crate) fn replaceable(path: &Path) -> Result<Option<PathBuf>> {
    match std::fs::metadata(path) {
        Ok(found) if found.is_dir() => Err(Error::write(path, "it is a folder")),
        // /dev/stdout can lead to a regular file, which the shell holds open.
        Ok(found)
            if !found.is_file()
                || path.starts_with("/dev/stdout")
                || path.starts_with("/dev/fd") =>
        {
            Ok(None)
        }
        Ok(_) => path.canonicalize().map(Some).map_err(|error| Error::write(path, error)),
        Err(_) => Ok(Some(path.into())),
    }
}

fn temporary_beside(target: &Path) -> io::Result<tempfile::NamedTempFile> {
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Unlike the crate's own, this file gets the usual permissions, and errors without its name.
    tempfile::Builder::new()
        .prefix(".dropwise-")
        .make_in(folder, |path| std::fs::File::create_new(path))
}

/// Finds out before a long run whether its results could be saved.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    replaceable(path)?.map_or(Ok(()), |target| {
        temporary_beside(&target).map(drop).map_err(|error| Error::write(path, error))
    })
}

/// Writes beside the file and then renames, so that a failure leaves any earlier file as it was.
pub(crate) fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let fill = |file: &std::fs::File| {
        let mut out = BufWriter::new(file);
        write(&mut out).and_then(|()| out.flush())
    };
    let written = match replaceable(path)? {
        None => std::fs::File::create(path).and_then(|file| fill(&file)),
        Some(target) => temporary_beside(&target).and_then(|temporary| {
            fill(temporary.as_file())?;
            temporary.persist(&target).map(drop).map_err(|failure| failure.error)
        }),
    };
    written.map_err(|error| Error::write(path, error))
}

pub(crate) fn write_text(path: &Path, text: &str) -> Result<()> {
    write_whole(path, |out| out.write_all(text.as_bytes()))
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}
