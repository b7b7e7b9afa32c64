//! Turns a text file, however it was saved, into UTF-8 with plain line ends.

use crate::error::{Error, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const LARGEST_TOML: u64 = 8 << 20;

/// By its byte-order mark; else UTF-16 if it has zero bytes; else UTF-8 if it is valid as that.
pub(crate) fn detect(path: &Path) -> io::Result<&'static Encoding> {
    let mut file = File::open(path)?;
    let mut block = Vec::new();
    file.by_ref().take(1 << 16).read_to_end(&mut block)?;
    if let Some((marked, _)) = Encoding::for_bom(&block) {
        return Ok(marked);
    }
    let zeros_at =
        |parity: usize| block.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    if 8 * zeros_at(0).max(zeros_at(1)) > block.len() {
        return Ok(if zeros_at(1) > zeros_at(0) { UTF_16LE } else { UTF_16BE });
    }
    loop {
        let valid = match str::from_utf8(&block) {
            Ok(_) => block.len(),
            Err(cut) if cut.error_len().is_none() => cut.valid_up_to(),
            Err(_) => return Ok(WINDOWS_1252),
        };
        block.drain(..valid);
        if file.by_ref().take(1 << 16).read_to_end(&mut block)? == 0 {
            return Ok(if block.is_empty() { UTF_8 } else { WINDOWS_1252 });
        }
    }
}

/// A code page cannot be told from the bytes, so the user hears of the guess.
pub(crate) fn guess_note(path: &Path, encoding: &'static Encoding) -> Option<String> {
    let advice = "if its text comes out wrong, save it as UTF-8";
    (encoding == WINDOWS_1252).then(|| {
        format!("{} is not Unicode, and is read as Windows-1252; {advice}", path.display())
    })
}

/// What to add to an error in a file of this encoding.
pub(crate) fn blame(encoding: &'static Encoding) -> &'static str {
    if encoding != WINDOWS_1252 {
        return "";
    }
    "; the likely cause is the file's encoding, which is not Unicode and was read as Windows-1252, so save it as UTF-8"
}

pub(crate) fn blame_for(path: &Path) -> &'static str {
    detect(path).map_or("", blame)
}

pub(crate) fn open(path: &Path, encoding: &'static Encoding) -> io::Result<impl Read + use<>> {
    let decoded = DecodeReaderBytesBuilder::new()
        .encoding(Some(encoding))
        .strip_bom(true)
        .build(File::open(path)?);
    Ok(PlainLineEnds { inner: decoded, after_return: false })
}

pub(crate) fn read_toml(path: &Path) -> Result<toml::Table> {
    // Asking first keeps a device or a pipe from being read without end.
    let found = path.metadata().map_err(|error| Error::read(path, error))?;
    if !found.is_file() || found.len() > LARGEST_TOML {
        return Err(Error::read(
            path,
            "a study or a fluid file must be an ordinary file, within the limit of 8 MB",
        ));
    }

    let mut text = String::new();
    detect(path)
        .and_then(|encoding| open(path, encoding)?.read_to_string(&mut text))
        .map_err(|error| Error::read(path, error))?;
    // Text pasted from a web page has no-break spaces, which TOML does not take as blanks.
    let text = text.replace('\u{a0}', " ");
    text.parse().map_err(|error: toml::de::Error| {
        let before = text.bytes().take(error.span().map_or(0, |span| span.start));
        let line = 1 + before.filter(|&byte| byte == b'\n').count();
        let hint = if error.message().contains("duplicate") {
            ""
        } else {
            " (text, and a number with a unit, need quotes)"
        };
        Error::Input(format!("{}, line {line}: {}{hint}", path.display(), error.message().trim()))
    })
}

/// Turns CR LF and a lone CR into LF, so that lines are counted alike, and drops DOS's end mark.
struct PlainLineEnds<R> {
    inner: R,
    after_return: bool,
}

impl<R: Read> Read for PlainLineEnds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (count, mut kept) = (self.inner.read(buffer)?, 0);
            for index in 0..count {
                let byte = buffer[index];
                if byte != 0x1A && !(self.after_return && byte == b'\n') {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
                self.after_return = byte == b'\r';
            }
            if kept > 0 || count == 0 {
                return Ok(kept);
            }
        }
    }
}
