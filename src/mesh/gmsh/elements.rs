//! The `$Elements` section.

use super::kinds::Kind;
use super::nodes::NodeIndex;
use super::{Reader, Version};
use crate::error::{Error, Result};

impl Reader<'_> {
    pub(super) fn read_elements(&mut self, nodes: &NodeIndex) -> Result<()> {
        if self.version == Version::V2 {
            return self.read_listed_elements(nodes);
        }
        for _ in 0..self.read_block_counts("elements")?.0 {
            let entity = self.read_block_entity()?;
            let label = self.entities.get(&entity).copied().unwrap_or(0);
            let kind = self.read_kind()?;
            let count = self.cursor.count("elements")?;
            if let Kind::Cell(_) = kind {
                self.file.cells.reserve(count);
                self.file.connectivity.reserve(3 * count);
            }
            for _ in 0..count {
                self.read_tag()?;
                self.read_element(kind, label, nodes)?;
            }
        }
        Ok(())
    }

    /// MSH 2: each element carries its own tags. A binary file groups elements of one kind in runs.
    fn read_listed_elements(&mut self, nodes: &NodeIndex) -> Result<()> {
        let mut left = self.cursor.count_line("elements")?;
        let (mut last_tags, mut label) = ([0; 4], 0);
        while left > 0 {
            let binary = self.cursor.is_binary();
            if !binary {
                self.read_tag()?;
            }
            let kind = self.read_kind()?;
            let run = if binary { self.cursor.int()? } else { 1 };
            let tag_count = self.cursor.int()?;
            if run < 1 || run as usize > left {
                return Err(self
                    .cursor
                    .error(&format!("a run of {run} elements does not fit the declared count")));
            }
            left -= run as usize;
            for _ in 0..run {
                if binary {
                    self.read_tag()?;
                }
                // The group, the entity, the number of partitions, and the element's own.
                let mut tags = [0; 4];
                for place in 0..tag_count.max(0) as usize {
                    let tag = self.cursor.int()?;
                    if place < tags.len() {
                        tags[place] = tag;
                    }
                }
                if tags != last_tags {
                    (last_tags, label) = (tags, self.label_for(tags));
                }
                self.read_element(kind, label, nodes)?;
            }
        }
        Ok(())
    }

    fn label_for(&mut self, [group, entity, _, partition]: [i64; 4]) -> u32 {
        if partition > 0 {
            self.partitions.insert(partition);
        }
        match (group, entity) {
            (0, 0) => 0,
            (0, _) => self.entity_label(entity),
            _ => self.file.labels.of(vec![group.unsigned_abs() as u32]),
        }
    }

    fn read_kind(&mut self) -> Result<Kind> {
        let number = self.cursor.int()?;
        if Kind::is_solid(number) {
            let fix = "draw the half section in one plane and mesh it with `gmsh -2`";
            return Err(Error::Mesh(format!("this is a 3-D mesh, not an r-z section: {fix}")));
        }
        let unknown = || {
            format!(
                "element type {number} is not a point, line, triangle or quadrangle of order 1 to 10"
            )
        };
        Kind::from_number(number).ok_or_else(|| self.cursor.error(&unknown()))
    }

    #[inline(always)]
    fn read_element(&mut self, kind: Kind, label: u32, nodes: &NodeIndex) -> Result<()> {
        match kind {
            Kind::Point => drop(self.read_tag()?),
            Kind::Line { order } => {
                let ends = [self.read_node(nodes)?, self.read_node(nodes)?];
                (1..order).try_for_each(|_| self.read_tag().map(drop))?;
                if label != 0 {
                    self.file.lines.push((ends, label));
                }
            }
            Kind::Cell(kind) => {
                for _ in 0..kind.node_count() {
                    let node = self.read_node(nodes)?;
                    self.file.connectivity.push(node);
                }
                self.file.cells.push((kind, label));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn read_node(&mut self, nodes: &NodeIndex) -> Result<u32> {
        let tag = self.read_tag()?;
        nodes.place(tag).ok_or_else(|| {
            self.cursor.error(&format!("an element uses node {tag}, which is not in $Nodes"))
        })
    }
}
