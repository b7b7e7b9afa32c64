//! A table's file, or what stands in for one.

use crate::cases::files::Frame;
use crate::{Error, Result};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Where a table is.
#[derive(Clone)]
pub(crate) struct TableFile {
    pub path: PathBuf,
    /// What messages call it, and the folder that its paths start from.
    pub(super) name: String,
    pub(super) folder: PathBuf,
    /// Deletes the file, if it is only a copy.
    _copy: Option<Arc<tempfile::TempPath>>,
    /// The table itself, if it is in memory instead of in a file.
    pub(super) frame: Option<Arc<Frame>>,
}

impl TableFile {
    /// A table is read more than once, so a pipe is copied.
    pub fn at(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        if path.exists() && !path.is_file() {
            let pipe = std::fs::File::open(path).map_err(|error| Error::read(path, error))?;
            return Self::copied(pipe, &name);
        }
        Ok(Self {
            path: path.into(),
            name,
            folder: path.parent().unwrap_or(Path::new("")).into(),
            _copy: None,
            frame: None,
        })
    }

    pub fn copied(stream: impl std::io::Read, name: &str) -> Result<Self> {
        /// Ten million rows of 400 bytes.
        const MOST_BYTES: u64 = 4 << 30;
        let mut copy = tempfile::NamedTempFile::new()
            .map_err(|error| Error::write(&std::env::temp_dir(), error))?;
        let length = std::io::copy(&mut stream.take(MOST_BYTES), &mut copy)
            .map_err(|error| Error::read(name.as_ref(), error))?;
        if length == MOST_BYTES {
            return Err(Error::read(name.as_ref(), "a piped table may have up to 4 GB"));
        }
        Ok(Self {
            path: copy.path().into(),
            name: name.into(),
            folder: PathBuf::new(),
            _copy: Some(Arc::new(copy.into_temp_path())),
            frame: None,
        })
    }

    #[cfg(feature = "python")]
    pub fn held(frame: Frame, name: &str) -> Self {
        let (path, folder) = (name.into(), PathBuf::new());
        Self { path, name: name.into(), folder, _copy: None, frame: Some(Arc::new(frame)) }
    }
}
