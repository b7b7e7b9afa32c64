//! Rewrites what ParaView, VTK 9 and meshio save by default into forms that vtkio reads.

use base64::prelude::{BASE64_STANDARD, Engine};
use memchr::memmem::{find, find_iter, rfind};
use std::borrow::Cow;

/// Legacy format 5 has new names for the types of its fields.
const TYPE_NAMES: [(&str, &str); 8] = [
    ("int8", "char"),
    ("int16", "short"),
    ("int32", "int"),
    ("int64", "long"),
    ("uint8", "unsigned_char"),
    ("uint16", "short"),
    ("uint32", "unsigned_int"),
    ("uint64", "unsigned_long"),
];

pub(super) fn with_old_type_names(bytes: &[u8]) -> Vec<u8> {
    // The cells' own lists must keep the new name.
    let fields = find(bytes, b"CELL_TYPES").unwrap_or(bytes.len());
    let (mut out, mut copied) = (Vec::with_capacity(bytes.len()), 0);
    for start in find_iter(bytes, b"vtktype").filter(|&start| start > fields) {
        let rest = &bytes[start + b"vtktype".len()..];
        if let Some((new, old)) =
            TYPE_NAMES.iter().find(|(new, _)| rest.starts_with(new.as_bytes()))
        {
            out.extend(&bytes[copied..start]);
            out.extend(old.as_bytes());
            copied = bytes.len() - rest.len() + new.len();
        }
    }
    out.extend(&bytes[copied..]);
    out
}

/// Turns raw appended data into base64. `None` if the file is damaged.
pub(super) fn without_raw_data(bytes: &[u8]) -> Option<Cow<'_, [u8]>> {
    let Some(tag) = find(bytes, b"<AppendedData") else { return Some(bytes.into()) };
    let start = tag + find(&bytes[tag..], b"_")? + 1;
    if find(&bytes[tag..start], b"raw").is_none() {
        return Some(bytes.into());
    }
    let xml = str::from_utf8(&bytes[..tag]).ok()?;
    let raw = bytes.get(start..rfind(bytes, b"</AppendedData")?)?;

    let mut parts = xml.split(" offset=\"");
    let (mut out, mut encoded) = (parts.next()?.to_owned(), String::new());
    for part in parts {
        let (offset, rest) = part.split_once('"')?;
        out += &format!(" offset=\"{}\"{rest}", encoded.len());
        for piece in array_at(raw.get(offset.trim().parse().ok()?..)?, xml)? {
            BASE64_STANDARD.encode_string(piece, &mut encoded);
        }
    }
    out +=
        &format!("<AppendedData encoding=\"base64\">\n_{encoded}\n</AppendedData>\n</VTKFile>\n");
    Some(out.into_bytes().into())
}

/// The pieces of one array that are encoded apart: a compressed one's header, and the rest.
fn array_at<'a>(raw: &'a [u8], xml: &str) -> Option<[&'a [u8]; 2]> {
    let width = word_width(xml);
    let word = |index: usize| {
        word(raw, index, xml).filter(|&value| value <= raw.len() as u64).map(|value| value as usize)
    };
    if !is_compressed(xml) {
        return Some([&[], raw.get(..width + word(0)?)?]);
    }

    // The number of blocks, two sizes before compression, and each block's size after it.
    let words = 3 + word(0)?;
    let length = (3..words).map(word).sum::<Option<usize>>()?;
    let (header, blocks) = raw.split_at_checked(words * width)?;
    Some([header, blocks.get(..length)?])
}

/// The width in bytes of the numbers in an array's header.
pub(super) fn word_width(xml: &str) -> usize {
    if xml.contains("header_type=\"UInt64\"") { 8 } else { 4 }
}

pub(super) fn is_compressed(xml: &str) -> bool {
    xml.contains("compressor=\"vtk")
}

/// One number of an array's header.
pub(super) fn word(header: &[u8], index: usize, xml: &str) -> Option<u64> {
    let width = word_width(xml);
    let mut digits = header.get(index * width..(index + 1) * width)?.to_vec();
    if !xml.contains("\"BigEndian\"") {
        digits.reverse();
    }
    Some(digits.into_iter().fold(0, |value, digit| value << 8 | u64::from(digit)))
}
