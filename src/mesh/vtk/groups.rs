//! Finds the cell field that numbers a mesh's regions and edges.

use super::data::{Array, Piece};
use crate::mesh::gmsh::MshFile;
use crate::mesh::group::{Dimension, Group};
use crate::warning::Warning;
use std::collections::HashMap;

/// The cell fields that number regions and edges, the preferred first.
#[rustfmt::skip]
const GROUP_FIELDS: [&str; 18] = [
    "gmsh:physical", "cellentityids", "region", "materialids", "materialid", "material", "cell_tags",
    "medit:ref", "su2:tag", "material_id", "subdomain", "subdomains", "attribute", "geometryids",
    "familyidcell", "elementblockids", "objectid", "block_id",
];
/// Groups that have only a name, or a negative number, take tags from here on.
const FIRST_FREE_TAG: u32 = 1 << 30;

/// The groups of the pieces that have been read.
#[derive(Default)]
pub(super) struct Groups {
    by_name: HashMap<String, u32>,
    /// Names that Gmsh's numbers have, by the number and the dimension.
    of_numbers: HashMap<(u32, Dimension), String>,
    /// Fields that may number groups, but are not read.
    unread: Vec<String>,
}

impl Groups {
    /// The tags of each of a piece's cells.
    pub fn tags(&mut self, piece: &Piece) -> Vec<Vec<u32>> {
        let fields =
            || piece.cell_arrays.iter().filter(|array| array.values.len() == piece.cells.len());
        let known = GROUP_FIELDS
            .iter()
            .find_map(|name| fields().find(|array| array.name.eq_ignore_ascii_case(name)));
        let of_sets = fields().find(|array| set_names(array).is_some());
        if known.or(of_sets).is_none() {
            self.unread.extend(
                fields().filter(|array| may_number_groups(array)).map(|array| array.name.clone()),
            );
        }
        let is_known =
            |array: &&Array| GROUP_FIELDS.iter().any(|name| array.name.eq_ignore_ascii_case(name));
        let misfits = piece.cell_arrays.iter().filter(is_known).filter(|_| known.is_none());
        self.unread.extend(misfits.map(|array| array.name.clone()));
        let of_nodes = |array: &&Array| {
            (array.name == "point_tags" || set_names(array).is_some()) && may_number_groups(array)
        };
        self.unread
            .extend(piece.point_arrays.iter().filter(of_nodes).map(|array| array.name.clone()));
        for array in piece
            .field_arrays
            .iter()
            .filter(|_| known.is_some_and(|known| known.name == GROUP_FIELDS[0]))
        {
            if let [tag, dimension @ (1.0 | 2.0)] = array.values[..] {
                let dimension = if dimension == 1.0 { Dimension::Edge } else { Dimension::Region };
                self.of_numbers.insert((tag as u32, dimension), array.name.clone());
            }
        }

        let mut tags = vec![
            Vec::from_iter(piece.name.as_deref().map(|name| self.tag_of(name)));
            piece.cells.len()
        ];
        let names = of_sets.and_then(set_names).unwrap_or_default();
        for (cell, tags) in tags.iter_mut().enumerate() {
            tags.extend(known.map(|array| match array.values[cell] {
                number if number < 0.0 => self.tag_of(&number.to_string()),
                number => number as u32,
            }));
            let place = of_sets.map(|array| array.values[cell]).filter(|&place| place >= 0.0);
            tags.extend(place.map(|place| self.tag_of(names[place as usize])));
        }
        tags
    }

    fn tag_of(&mut self, name: &str) -> u32 {
        let next = FIRST_FREE_TAG + self.by_name.len() as u32;
        *self.by_name.entry(name.into()).or_insert(next)
    }

    /// Names the groups that have cells or lines, and warns of those that are lost.
    pub fn finish(mut self, file: &mut MshFile) {
        let names: HashMap<u32, String> =
            self.by_name.into_iter().map(|(name, tag)| (tag, name)).collect();
        for (dimension, tag) in file.used_tags() {
            let name = names.get(&tag).or(self.of_numbers.get(&(tag, dimension))).cloned();
            file.named_groups.extend(name.map(|name| Group { dimension, tag, name: Some(name) }));
        }

        self.unread.sort_unstable();
        self.unread.dedup();
        if !self.unread.is_empty() {
            let message = format!(
                "any groups in the field `{}` are lost; a field that numbers regions and edges must have one number for each cell, and be called `region`",
                self.unread.join("` or `")
            );
            file.warnings.push(Warning::new("lost-groups", message));
        }
    }
}

/// meshio stores sets as one field, with their names joined by dashes and their places as its values.
fn set_names(array: &Array) -> Option<Vec<&str>> {
    let names: Vec<&str> = array.name.split('-').collect();
    let last = array.values.iter().copied().fold(f64::MIN, f64::max);
    (array.is_integer && names.len() > 1 && last + 1.0 == names.len() as f64).then_some(names)
}

/// Whether a field sorts the cells into a few kinds, other than by the process that held them.
fn may_number_groups(array: &Array) -> bool {
    let mut distinct: Vec<u64> = array.values.iter().map(|value| value.to_bits()).collect();
    distinct.sort_unstable();
    distinct.dedup();
    let name = array.name.to_lowercase();
    let is_bookkeeping =
        ["vtk", "proc", "rank", "partition", "level"].iter().any(|word| name.contains(word));
    array.values.iter().all(|value| value.fract() == 0.0)
        && (2..=array.values.len() / 2).contains(&distinct.len())
        && !is_bookkeeping
}
