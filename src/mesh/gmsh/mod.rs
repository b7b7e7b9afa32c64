//! Reads Gmsh's MSH 2, 4.0 and 4.1 files, ASCII and binary, into plain lists.
//!
//! Every declared count is checked against the bytes that remain before anything is allocated, so
//! time and memory are linear in the size of the file.

mod cursor;
mod elements;
mod entities;
mod kinds;
mod launch;
mod nodes;

pub(super) use kinds::CellKind;
pub(super) use launch::mesh_geometry;

use super::group::{Dimension, Group};
use crate::error::{Error, Result};
use crate::warning::Warning;
use cursor::Cursor;
use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

/// While a file is read, this marks a tag as that of an entity in no group.
const ENTITY: u32 = 1 << 31;

/// A file's contents, with node tags replaced by places in `nodes`.
#[derive(Default)]
pub(super) struct MshFile {
    pub nodes: Vec<[f64; 3]>,
    /// Each 2-D cell's kind and label.
    pub cells: Vec<(CellKind, u32)>,
    /// The cells' nodes one after another, in Gmsh's order.
    pub connectivity: Vec<u32>,
    /// The ends and the label of each line that is in a physical group.
    pub lines: Vec<([u32; 2], u32)>,
    pub labels: Labels,
    pub named_groups: Vec<Group>,
    /// Whether it has no physical groups, so that the tags are its curves' and surfaces' numbers.
    pub is_ungrouped: bool,
    /// The unit of length that the file states, in m.
    pub stated_unit: Option<f64>,
    pub warnings: Vec<Warning>,
}

impl MshFile {
    /// The tags that some line or cell has.
    pub fn used_tags(&self) -> BTreeSet<(Dimension, u32)> {
        let of_lines = self.lines.iter().map(|line| (Dimension::Edge, line.1));
        let labels: BTreeSet<_> =
            self.cells.iter().map(|cell| (Dimension::Region, cell.1)).chain(of_lines).collect();
        labels
            .into_iter()
            .flat_map(|(dimension, label)| {
                self.labels.tags[label as usize].iter().map(move |&tag| (dimension, tag))
            })
            .collect()
    }
}

/// Numbers the distinct sets of physical tags. Label 0 is the empty set.
pub(super) struct Labels {
    pub tags: Vec<Vec<u32>>,
    known: HashMap<Vec<u32>, u32>,
}

impl Default for Labels {
    fn default() -> Self {
        Self { tags: vec![Vec::new()], known: HashMap::from([(Vec::new(), 0)]) }
    }
}

impl Labels {
    pub fn of(&mut self, mut tags: Vec<u32>) -> u32 {
        tags.sort_unstable();
        tags.dedup();
        *self.known.entry(tags).or_insert_with_key(|tags| {
            self.tags.push(tags.clone());
            self.tags.len() as u32 - 1
        })
    }

    pub fn union(&mut self, labels: impl Iterator<Item = u32>) -> u32 {
        let mut labels: Vec<u32> = labels.collect();
        labels.sort_unstable();
        labels.dedup();
        self.of(labels.iter().flat_map(|&label| &self.tags[label as usize]).copied().collect())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Version {
    V2,
    V40,
    V41,
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    version: Version,
    file: MshFile,
    /// The label of each entity, by dimension and tag.
    entities: HashMap<(i64, i64), u32>,
    node_tags: Vec<u64>,
    /// The names of MSH 2.0, which have a tag but no dimension.
    bare_names: HashMap<u32, String>,
    /// How many partitions the file declares, and those that its surfaces are in.
    partition_count: Option<u64>,
    partitions: BTreeSet<i64>,
}

pub(super) fn parse(bytes: &[u8]) -> Result<MshFile> {
    // Windows shells write UTF-16 when they redirect text.
    if let [first @ 0xFF, 0xFE, rest @ ..] | [first @ 0xFE, 0xFF, rest @ ..] = bytes {
        let unit = if *first == 0xFF { u16::from_le_bytes } else { u16::from_be_bytes };
        let units: Vec<u16> = rest.as_chunks().0.iter().copied().map(unit).collect();
        return parse(String::from_utf16_lossy(&units).as_bytes());
    }
    let mut cursor = Cursor::new(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes));
    let version = read_format(&mut cursor)?;
    let mut reader = Reader {
        cursor,
        version,
        file: MshFile::default(),
        entities: HashMap::new(),
        node_tags: Vec::new(),
        bare_names: HashMap::new(),
        partition_count: None,
        partitions: BTreeSet::new(),
    };
    let mut node_index = None;
    while let Some(section) = reader.cursor.next_section() {
        match section {
            "PhysicalNames" => reader.read_names()?,
            "Entities" if version != Version::V2 => reader.read_entities(false)?,
            "PartitionedEntities" if version != Version::V2 => reader.read_entities(true)?,
            "Nodes" | "ParametricNodes" if node_index.is_some() => {
                return Err(reader
                    .cursor
                    .error("nodes follow the elements; save the mesh again from Gmsh"));
            }
            "Nodes" | "ParametricNodes" => reader.read_nodes(section == "ParametricNodes")?,
            "Elements" => {
                let index = node_index
                    .take()
                    .map_or_else(|| nodes::NodeIndex::new(&reader.node_tags), Ok)?;
                reader.read_elements(&index)?;
                node_index = Some(index);
            }
            _ => reader.cursor.skip_to_section_end()?,
        }
        reader.cursor.end_section()?;
    }
    if node_index.is_none() {
        return Err(Error::Mesh("the file ends before any $Elements section: it is cut off, or was saved before meshing".into()));
    }
    reader.check_partitions()?;
    reader.settle_bare_names();
    reader.settle_entity_tags();
    Ok(reader.file)
}

/// Programs copy names byte for byte, so a file that was saved on Windows may hold Latin-1.
pub(super) fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes)
        .map_or_else(|_| bytes.iter().map(|&byte| char::from(byte)).collect(), Cow::from)
}

fn read_format(cursor: &mut Cursor) -> Result<Version> {
    loop {
        match cursor.next_section() {
            Some("MeshFormat") => break,
            Some("NOD") => {
                return Err(cursor.error("MSH 1 is not supported; save it with `-format msh41`"));
            }
            Some(_) => {}
            None => {
                return Err(Error::Mesh("not a Gmsh mesh: it has no $MeshFormat section".into()));
            }
        }
    }
    let number = cursor.real()?;
    let version = match (number * 10.0).round() as i64 {
        20..=22 => Version::V2,
        40 => Version::V40,
        41 => Version::V41,
        _ => {
            return Err(cursor
                .error(&format!("MSH {number:?} is not supported; save it with `-format msh41`")));
        }
    };
    let (binary, word_size) = (cursor.int()? != 0, cursor.int()?);
    if binary {
        cursor.start_binary(word_size)?;
    }
    cursor.end_section()?;
    Ok(version)
}

impl Reader<'_> {
    /// With Mesh.PartitionSplitMeshFiles, each file looks like a whole body.
    fn check_partitions(&mut self) -> Result<()> {
        let &[only] = Vec::from_iter(&self.partitions).as_slice() else { return Ok(()) };
        let fix = "save the mesh as one file, without Mesh.PartitionSplitMeshFiles or -part_split";
        match self.partition_count {
            Some(..=1) => {}
            Some(count) => {
                return Err(Error::Mesh(format!(
                    "this file holds only partition {only} of {count}; {fix}"
                )));
            }
            // MSH 2 does not say how many there are.
            None if *only > 1 => {
                return Err(Error::Mesh(format!("this file holds only partition {only}; {fix}")));
            }
            None => {
                let message = format!("every cell is in partition 1; if there are others, {fix}");
                self.file.warnings.push(Warning::new("partition", message));
            }
        }
        Ok(())
    }

    /// The label of an entity in no group.
    fn entity_label(&mut self, entity: i64) -> u32 {
        self.file.labels.of(vec![entity.unsigned_abs() as u32 | ENTITY])
    }

    /// Entities' numbers stand for groups only where there are none, as the two would be confused.
    fn settle_entity_tags(&mut self) {
        let file = &mut self.file;
        let is_entity = |tags: &[u32]| tags.iter().any(|tag| tag & ENTITY != 0);
        let mut used =
            file.cells.iter().map(|cell| cell.1).chain(file.lines.iter().map(|line| line.1));
        file.is_ungrouped = file.named_groups.is_empty()
            && used.all(|label| label == 0 || is_entity(&file.labels.tags[label as usize]));

        let mut settled = Vec::new();
        for (label, tags) in (0..).zip(file.labels.tags.clone()) {
            settled.push(match (is_entity(&tags), file.is_ungrouped) {
                (false, _) => label,
                (true, false) => 0,
                (true, true) => file.labels.of(vec![tags[0] & !ENTITY]),
            });
        }
        let of_cells = file.cells.iter_mut().map(|cell| &mut cell.1);
        for label in of_cells.chain(file.lines.iter_mut().map(|line| &mut line.1)) {
            *label = settled[*label as usize];
        }
        file.lines.retain(|line| line.1 != 0);
    }

    fn settle_bare_names(&mut self) {
        if self.bare_names.is_empty() {
            return;
        }
        for (dimension, tag) in self.file.used_tags() {
            let name = self.bare_names.get(&tag).cloned();
            self.file.named_groups.extend(name.map(|name| Group {
                dimension,
                tag,
                name: Some(name),
            }));
        }
    }

    /// This section is text even in a binary file.
    fn read_names(&mut self) -> Result<()> {
        for _ in 0..self.cursor.text_integer()? {
            let first = self.cursor.text_integer()?;
            let text = decoded(self.cursor.rest_of_line());
            let unquoted = |name: &str| name.trim().trim_matches('"').trim().to_owned();
            let (word, rest) = text
                .trim()
                .split_at(text.trim().find([' ', '\t', '"']).unwrap_or(text.trim().len()));
            let Ok(tag) = word.parse::<i64>() else {
                self.bare_names.insert(first.unsigned_abs() as u32, unquoted(&text));
                continue;
            };

            let name = Some(unquoted(rest));
            let dimension = match first {
                1 => Dimension::Edge,
                2 => Dimension::Region,
                _ => continue,
            };
            self.file.named_groups.push(Group { dimension, tag: tag.unsigned_abs() as u32, name });
        }
        Ok(())
    }
}
