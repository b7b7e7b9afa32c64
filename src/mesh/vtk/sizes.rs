//! Checks the sizes that a VTK file declares, as vtkio allocates them on trust.

use base64::prelude::{BASE64_STANDARD, Engine};

/// zlib packs at most about a thousand bytes into one.
const BEST_COMPRESSION: u64 = 1100;
/// A block may be declared this large, however little is in it.
const USUAL_BLOCK: u64 = 1 << 20;

/// Each line that starts with a keyword or a field's name holds counts.
pub(super) fn fit_legacy(bytes: &[u8]) -> bool {
    let is_heading =
        |line: &&str| line.trim_start().starts_with(|c: char| c.is_alphabetic() || c == '_');
    // The first two lines are free text.
    let lines =
        bytes.split(|&byte| byte == b'\n').skip(2).filter_map(|line| str::from_utf8(line).ok());
    lines.filter(is_heading).filter(|line| !line.starts_with("DATA ")).all(|line| {
        let mut counts =
            line.split_whitespace().skip(1).filter_map(|word| word.parse::<u64>().ok());
        counts.all(|count| count <= bytes.len() as u64)
    })
}

/// Whether the sizes that an XML file without raw data declares could fit in it.
pub(super) fn fit_xml(xml: &str) -> bool {
    let most = BEST_COMPRESSION * xml.len() as u64;
    let numbers = |attribute: &'static str| {
        xml.split(attribute)
            .skip(1)
            .filter_map(|rest| rest.split('"').nth(1)?.trim().parse::<u64>().ok())
    };

    let inline =
        xml.split("format=\"binary\"").skip(1).filter_map(|rest| Some(rest.split_once('>')?.1));
    let marked = xml.split_once("<AppendedData").and_then(|(_, rest)| rest.split_once('_'));
    let appended = marked.map_or("", |(_, data)| data);
    let mut arrays =
        inline.map(Some).chain(numbers(" offset=").map(|offset| appended.get(offset as usize..)));
    numbers(" NumberOf").all(|count| count <= most)
        && arrays.all(|array| array.is_some_and(|array| header_fits(array, xml, most)))
}

/// An array starts with its length, or if compressed with the number and the sizes of its blocks.
fn header_fits(array: &str, xml: &str, most: u64) -> bool {
    let root = xml.split("<UnstructuredGrid").next().unwrap_or(xml);
    let width = super::dialects::word_width(root);
    let is_compressed = super::dialects::is_compressed(root);
    let digits = if is_compressed { 4 * width } else { 4 * width.div_ceil(3) };
    let Some(Ok(header)) =
        array.trim_start().get(..digits).map(|text| BASE64_STANDARD.decode(text))
    else {
        return false;
    };

    let word = |index: usize| super::dialects::word(&header, index, root).unwrap_or(u64::MAX);
    if !is_compressed {
        return word(0) <= xml.len() as u64;
    }
    word(0) <= xml.len() as u64
        && word(0).saturating_mul(word(1).max(word(2))) <= most + USUAL_BLOCK
}
