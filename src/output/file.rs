//! Files that appear whole or not at all.

use crate::error::{Error, Result};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// Where a file is to be replaced: the target of any symbolic link. `None` for a device or a pipe,
/// which can only be written to in place.
pub(crate) fn replaceable(path: &Path) -> Result<Option<PathBuf>> {
    match std::fs::metadata(path) {
        Ok(found) if found.is_dir() => Err(Error::write(path, "it is a folder")),
        Ok(found) if !found.is_file() || is_held_open(path) => Ok(None),
        Ok(_) => path.canonicalize().map(Some).map_err(|error| Error::write(path, error)),
        Err(_) => Ok(Some(path.into())),
    }
}

/// /dev/stderr and its like can lead to a regular file, which the shell holds open.
fn is_held_open(path: &Path) -> bool {
    const MOST_LINKS: usize = 40;
    let next = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let mut chain = std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS);
    chain.any(|link| {
        ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"]
            .iter()
            .any(|start| link.starts_with(start))
    })
}

/// Gives a new file the mode of the one that it is to replace, if there is any.
pub(crate) fn inherit_mode(file: &File, target: &Path) {
    if let Ok(old) = target.metadata() {
        // Some file systems have no modes.
        file.set_permissions(old.permissions()).ok();
    }
}

/// Opens or makes a work file, but not through a link, which could lead to any other file.
#[cfg(feature = "cli")]
pub(crate) fn open_work_file(path: &Path) -> io::Result<File> {
    if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
        return Err(io::Error::other(format!(
            "its work file {} is a link, or no ordinary file; delete that",
            path.display()
        )));
    }
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NOFOLLOW);
    options.read(true).write(true).create(true).truncate(false).open(path)
}

/// Takes the outcome of a sync. Some network shares cannot sync at all, which loses nothing that
/// was written. Any other error does mean a loss.
pub(crate) fn unless_unsupported(synced: io::Result<()>) -> io::Result<()> {
    #[cfg(unix)]
    const UNSUPPORTED: &[i32] =
        &[libc::EINVAL, libc::ENOSYS, libc::ENOTSUP, libc::EOPNOTSUPP, libc::ENOTTY];
    // Windows' ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    const UNSUPPORTED: &[i32] = &[1, 50];

    match synced {
        Err(error) if error.raw_os_error().is_some_and(|code| UNSUPPORTED.contains(&code)) => {
            Ok(())
        }
        other => other,
    }
}

/// Keeps the system's own error, which a writer above may bury in one of its own.
struct ErrorKeepingWriter<'a> {
    file: &'a File,
    error: Option<io::Error>,
}

impl Write for ErrorKeepingWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| {
            let kind = error.kind();
            if kind != io::ErrorKind::Interrupted {
                self.error.get_or_insert(error);
            }
            kind.into()
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn temporary_beside(target: &Path) -> io::Result<tempfile::NamedTempFile> {
    // Unlike the crate's own, this file gets the usual permissions, and errors without its name.
    tempfile::Builder::new()
        .prefix(".dropwise-")
        .make_in(folder_of(target), |path| File::create_new(path))
}

/// Finds out before a long run whether its results could be saved.
#[cfg(feature = "cli")]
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
    let fill = |file: &File| {
        let mut out = BufWriter::new(ErrorKeepingWriter { file, error: None });
        let written = write(&mut out).and_then(|()| out.flush());
        out.into_parts().0.error.map_or(written, Err)
    };
    let written = match replaceable(path)? {
        None => File::options().append(true).open(path).and_then(|file| fill(&file)),
        Some(target) => temporary_beside(&target).and_then(|temporary| {
            inherit_mode(temporary.as_file(), &target);
            fill(temporary.as_file())?;
            unless_unsupported(temporary.as_file().sync_all())?;
            temporary.persist(&target).map(drop).map_err(|failure| failure.error)
        }),
    };
    written.map_err(|error| Error::write(path, error))
}

pub(crate) fn write_text(path: &Path, text: &str) -> Result<()> {
    write_whole(path, |out| out.write_all(text.as_bytes()))
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// `drop.vtu` becomes `drop_3.vtu`.
#[cfg(feature = "cli")]
pub(crate) fn with_suffix(path: &Path, suffix: impl std::fmt::Display) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("_{suffix}"));
    if let Some(extension) = path.extension() {
        name.extend([".".as_ref(), extension]);
    }
    path.with_file_name(name)
}

#[cfg(feature = "cli")]
pub(crate) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// The bytes that are free on the disk of a file, if that is known.
#[cfg(feature = "cli")]
pub(crate) fn free_space(path: &Path) -> Option<f64> {
    let target = replaceable(path).ok()??;
    fs4::available_space(folder_of(&target)).ok().map(|bytes| bytes as f64)
}
