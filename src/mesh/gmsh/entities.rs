//! The `$Entities` and `$PartitionedEntities` sections, which give elements their physical groups.

use super::{Reader, Version};
use crate::error::Result;

impl Reader<'_> {
    pub(super) fn read_entities(&mut self, partitioned: bool) -> Result<()> {
        if partitioned {
            self.partition_count = Some(self.cursor.size()?);
            for _ in 0..self.cursor.count("ghost entities")? {
                let (_tag, _partition) = (self.cursor.int()?, self.cursor.int()?);
            }
        }
        let mut counts = [0; 4];
        for count in &mut counts {
            *count = self.cursor.count("entities")?;
        }
        for (dimension, count) in (0..).zip(counts) {
            (0..count).try_for_each(|_| self.read_entity(dimension, partitioned))?;
        }
        Ok(())
    }

    fn read_entity(&mut self, dimension: i64, partitioned: bool) -> Result<()> {
        let tag = self.cursor.int()?;
        let (mut parent_dimension, mut parent) = (dimension, tag);
        if partitioned {
            parent_dimension = self.cursor.int()?;
            parent = self.cursor.int()?;
            let partitions = self.cursor.int_list("partitions")?;
            if dimension == 2 {
                self.partitions.extend(partitions);
            }
        }
        self.cursor.skip_reals(if dimension == 0 && self.version == Version::V41 {
            3
        } else {
            6
        })?;
        let groups = self.cursor.int_list("physical groups")?;
        if dimension > 0 {
            self.cursor.int_list("bounding entities")?;
        }
        // A cut between partitions inherits the tags of the surface that it crosses.
        if parent_dimension == dimension {
            // A negative tag only reverses the entity within its group.
            let tags: Vec<u32> = groups.iter().map(|tag| tag.unsigned_abs() as u32).collect();
            let label =
                if tags.is_empty() { self.entity_label(parent) } else { self.file.labels.of(tags) };
            self.entities.insert((dimension, tag), label);
        }
        Ok(())
    }

    /// The counts of blocks and of entries that open `$Nodes` and `$Elements` in MSH 4.
    pub(super) fn read_block_counts(&mut self, what: &str) -> Result<(usize, usize)> {
        let (blocks, entries) = (self.cursor.size()?, self.cursor.count(what)?);
        if self.version == Version::V41 {
            let (_lowest_tag, _highest_tag) = (self.cursor.size()?, self.cursor.size()?);
        }
        Ok((self.cursor.check_count(blocks, "blocks")?, entries))
    }

    /// The dimension and tag of the entity that a block belongs to.
    pub(super) fn read_block_entity(&mut self) -> Result<(i64, i64)> {
        let (first, second) = (self.cursor.int()?, self.cursor.int()?);
        Ok(if self.version == Version::V41 { (first, second) } else { (second, first) })
    }

    #[inline(always)]
    pub(super) fn read_tag(&mut self) -> Result<u64> {
        match self.version {
            Version::V41 => self.cursor.size(),
            _ => Ok(self.cursor.int()? as u64),
        }
    }
}
