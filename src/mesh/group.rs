//! The named sets of edges and of cells in a mesh file.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Dimension {
    Edge,
    Region,
}

/// One of Gmsh's physical groups.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub dimension: Dimension,
    pub tag: u32,
    pub name: Option<String>,
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.name {
            Some(name) => f.write_str(name),
            None => self.tag.fmt(f),
        }
    }
}
