//! The `$Nodes` section, and the way from a node's tag to its place.

use super::{Reader, Version};
use crate::error::{Error, Result};
use std::collections::HashMap;

/// Squares and cubes of coordinates must not overflow.
const LARGEST_COORDINATE: f64 = 1e30;

impl Reader<'_> {
    pub(super) fn read_nodes(&mut self, parametric_section: bool) -> Result<()> {
        if self.version == Version::V2 {
            for _ in 0..self.cursor.count_line("nodes")? {
                self.read_node_tag()?;
                self.read_position()?;
                if parametric_section {
                    let (dimension, _entity) = (self.cursor.int()?, self.cursor.int()?);
                    self.cursor.skip_reals(if dimension == 3 {
                        0
                    } else {
                        dimension.clamp(0, 2) as usize
                    })?;
                }
            }
            return Ok(());
        }
        let (blocks, total) = self.read_block_counts("nodes")?;
        self.file.nodes.reserve(total);
        for _ in 0..blocks {
            let (dimension, _) = self.read_block_entity()?;
            let parameters =
                if self.cursor.int()? == 0 { 0 } else { dimension.clamp(0, 3) as usize };
            let count = self.cursor.count("nodes")?;
            if self.version == Version::V41 {
                (0..count).try_for_each(|_| self.read_node_tag())?;
            }
            for _ in 0..count {
                if self.version == Version::V40 {
                    self.read_node_tag()?;
                }
                self.read_position()?;
                self.cursor.skip_reals(parameters)?;
            }
        }
        Ok(())
    }

    fn read_node_tag(&mut self) -> Result<()> {
        let tag = self.read_tag()?;
        self.node_tags.push(tag);
        Ok(())
    }

    fn read_position(&mut self) -> Result<()> {
        let position = [self.cursor.real()?, self.cursor.real()?, self.cursor.real()?];
        if !position.iter().all(|x| x.abs() < LARGEST_COORDINATE) {
            return Err(self
                .cursor
                .error(&format!("a node lies at {position:?}, which is not a usable position")));
        }
        self.file.nodes.push(position);
        Ok(())
    }
}

/// Tags may have gaps and come in any order. A table serves unless it would dwarf the file.
pub(super) enum NodeIndex {
    /// The tags are 1 to this, in order.
    Consecutive(u64),
    Table(Vec<Option<u32>>),
    Map(HashMap<u64, u32>),
}

impl NodeIndex {
    pub fn new(tags: &[u64]) -> Result<Self> {
        if tags.iter().copied().eq(1..=tags.len() as u64) {
            return Ok(Self::Consecutive(tags.len() as u64));
        }
        let highest = tags.iter().copied().max().unwrap_or(0);
        let index = if highest <= 4 * tags.len() as u64 {
            let mut table = vec![None; highest as usize + 1];
            (0..).zip(tags).for_each(|(place, &tag)| table[tag as usize] = Some(place));
            Self::Table(table)
        } else {
            Self::Map(tags.iter().copied().zip(0..).collect())
        };
        match (0..).zip(tags).find(|&(place, &tag)| index.place(tag) != Some(place)) {
            Some((_, tag)) => Err(Error::Mesh(format!("node {tag} is defined twice in $Nodes"))),
            None => Ok(index),
        }
    }

    #[inline]
    pub fn place(&self, tag: u64) -> Option<u32> {
        match self {
            Self::Consecutive(count) => (1..=*count).contains(&tag).then(|| tag as u32 - 1),
            Self::Table(table) => *table.get(usize::try_from(tag).ok()?)?,
            Self::Map(map) => map.get(&tag).copied(),
        }
    }
}
