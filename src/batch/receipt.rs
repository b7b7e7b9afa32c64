//! `NAME.shard`, beside a finished shard: what it is a part of, and proof that it is whole.

use super::journal::Hashing;
use super::plot::PlotChoice;
use super::tally::Tally;
use crate::commands::CORRECTIONS;
use crate::output::file::write_text;
use crate::{Error, Result};
use serde::{Deserialize, Serialize};
use std::hash::Hasher;
use std::ops::Range;
use std::path::{Path, PathBuf};
use twox_hash::XxHash64;

/// Every later release must still join receipts of every format that was released.
pub(super) const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct Receipt {
    pub format: u32,
    /// The command line after the program's name, and the folder that it ran in.
    pub arguments: Vec<String>,
    pub folder: PathBuf,
    /// The fingerprint of the whole run, the same for all its shards.
    pub inputs: u64,
    pub shard: [u64; 2],
    pub first_case: u64,
    /// The name of the results' format, and the length and the hash of their file.
    pub output: String,
    pub contents: [u64; 2],
    pub plot: Option<PlotChoice>,
    pub tally: Tally,
    /// The shard's rows were computed with this many of the [`CORRECTIONS`].
    #[serde(default)]
    pub corrections: usize,
}

fn name_for(results: &Path) -> PathBuf {
    let mut name = results.as_os_str().to_owned();
    name.push(".shard");
    name.into()
}

/// A file's length and hash.
pub(super) fn contents_of(path: &Path) -> Result<[u64; 2]> {
    let mut hasher = XxHash64::default();
    let length = std::fs::File::open(path)
        .and_then(|mut file| std::io::copy(&mut file, &mut Hashing(&mut hasher)));
    Ok([length.map_err(|error| Error::read(path, error))?, hasher.finish()])
}

impl Receipt {
    /// The shard's cases, counted from 0.
    pub fn cases(&self) -> Range<u64> {
        let start = self.first_case.saturating_sub(1);
        start..start.saturating_add(self.tally.cases)
    }

    /// Reads the receipt beside some results. A shard of the first release has none.
    pub fn read(results: &Path) -> Result<Option<Self>> {
        let name = name_for(results);
        let Ok(file) = std::fs::File::open(&name) else { return Ok(None) };
        match serde_json::from_reader::<_, Self>(std::io::BufReader::new(file)) {
            Ok(receipt) if receipt.format == FORMAT && receipt.corrections <= CORRECTIONS.len() => {
                Ok(Some(receipt))
            }
            _ => Err(Error::read(
                &name,
                "it is damaged, or is from a later release; compute that shard again",
            )),
        }
    }

    pub fn write(&self, results: &Path) -> Result<()> {
        let name = name_for(results);
        // A receipt is a work file, so writing it must not follow a link.
        if name.is_symlink() {
            std::fs::remove_file(&name).map_err(|error| Error::write(&name, error))?;
        }
        write_text(&name, &serde_json::to_string(self).map_err(|error| Error::write(&name, error))?)
    }
}
