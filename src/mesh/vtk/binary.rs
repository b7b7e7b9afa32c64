//! The binary arrays of VTK's XML formats: raw or in base64, and compressed or not.

use super::data::{NumberType, damaged};
use crate::error::{Error, Result};
use base64::prelude::{BASE64_STANDARD, Engine};
use std::io::Read;

/// No array of a mesh within the limit on nodes is larger than this.
const MOST_BYTES: f64 = 8e9;
/// A byte of LZ4 stands for no more than this many.
const BEST_LZ4: usize = 255;

/// How a file stores its arrays.
pub(super) struct Storage {
    /// The type of the counts in front of each array.
    pub header: NumberType,
    pub is_big_endian: bool,
    pub compressor: Option<String>,
}

/// The bytes of an array, from its start on.
pub(super) struct Stream<'a> {
    rest: &'a [u8],
    is_base64: bool,
    /// Bytes that have been decoded but not taken.
    spare: Vec<u8>,
}

fn cut_off() -> Error {
    damaged("an array is damaged, or declares more than the file holds")
}

impl<'a> Stream<'a> {
    pub fn new(rest: &'a [u8], is_base64: bool) -> Self {
        Self { rest, is_base64, spare: Vec::new() }
    }

    /// A header may be encoded apart from its data, so padding may stand anywhere.
    fn take(&mut self, length: usize) -> Result<Vec<u8>> {
        if !self.is_base64 {
            let bytes;
            (bytes, self.rest) = self.rest.split_at_checked(length).ok_or_else(cut_off)?;
            return Ok(bytes.into());
        }

        let mut bytes = std::mem::take(&mut self.spare);
        while bytes.len() < length {
            self.rest = self.rest.trim_ascii_start();
            let wanted = (length - bytes.len()).div_ceil(3).saturating_mul(4).min(self.rest.len());
            let end = self.rest[..wanted]
                .iter()
                .position(|byte| *byte == b'=' || byte.is_ascii_whitespace());
            let end = end.map_or(wanted, |end| {
                (end + usize::from(self.rest[end] == b'=')).next_multiple_of(4)
            });
            let digits;
            (digits, self.rest) =
                self.rest.split_at_checked(end).filter(|_| end > 0).ok_or_else(cut_off)?;
            BASE64_STANDARD.decode_vec(digits, &mut bytes).map_err(|_| cut_off())?;
        }
        self.spare = bytes.split_off(length);
        Ok(bytes)
    }
}

impl Storage {
    pub fn read(&self, mut stream: Stream, kind: NumberType) -> Result<Vec<f64>> {
        let mut counts = |count: usize| {
            Ok::<_, Error>(self.header.decode(
                &stream.take(count.saturating_mul(self.header.width()))?,
                self.is_big_endian,
            ))
        };
        let Some(compressor) = &self.compressor else {
            let length = counts(1)?[0] as usize;
            return Ok(kind.decode(&stream.take(length)?, self.is_big_endian));
        };

        // The number of blocks, their size, the last one's size or 0 if it is full, and each one's
        // size once compressed.
        let blocks = counts(1)?[0] as usize;
        if blocks == 0 {
            return Ok(Vec::new());
        }
        let (sizes, packed_sizes) = (counts(2)?, counts(blocks)?);
        if (blocks - 1) as f64 * sizes[0] + sizes[1] > MOST_BYTES {
            return Err(cut_off());
        }

        let mut bytes = Vec::new();
        for (block, &packed) in packed_sizes.iter().enumerate() {
            let size = if block + 1 == blocks && sizes[1] > 0.0 { sizes[1] } else { sizes[0] };
            unpack(compressor, &stream.take(packed as usize)?, size as usize, &mut bytes)?;
        }
        Ok(kind.decode(&bytes, self.is_big_endian))
    }
}

/// Adds a block to `bytes`. Its declared size is a limit, and is never allocated on trust.
fn unpack(compressor: &str, packed: &[u8], size: usize, bytes: &mut Vec<u8>) -> Result<()> {
    let end = bytes.len().saturating_add(size);
    let unpacked = match compressor {
        "vtkZLibDataCompressor" => {
            flate2::read::ZlibDecoder::new(packed).take(size as u64).read_to_end(bytes).is_ok()
        }
        "vtkLZMADataCompressor" => {
            lzma_rust2::XzReader::new(packed, false).take(size as u64).read_to_end(bytes).is_ok()
        }
        "vtkLZ4DataCompressor" => lz4_flex::decompress(packed, size.min(BEST_LZ4 * packed.len()))
            .map(|block| bytes.extend(block))
            .is_ok(),
        other => return Err(damaged(format!("`{other:.40}` is not a compressor of VTK's"))),
    };
    if unpacked && bytes.len() == end { Ok(()) } else { Err(cut_off()) }
}
