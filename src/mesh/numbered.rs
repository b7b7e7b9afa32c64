//! A mesh whose nodes and elements have numbers, and whose groups list them, as in I-DEAS and Abaqus.

use super::Shape;
use super::gmsh::{CellKind, MshFile};
use super::group::{Dimension, Group};
use crate::error::{Error, Result};
use crate::warning::Warning;
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct NumberedMesh {
    pub nodes: Vec<(u64, [f64; 3])>,
    pub elements: Vec<Element>,
    pub sets: Vec<Set>,
}

pub(super) struct Element {
    pub number: u64,
    /// A line has no kind, and only its two ends.
    pub kind: Option<CellKind>,
    /// The nodes' numbers, in Gmsh's order.
    pub nodes: Vec<u64>,
    /// The number that stands for its group in a file without groups, or 0.
    pub entity: u32,
}

#[derive(Default)]
pub(super) struct Set {
    pub name: String,
    pub number: Option<u32>,
    pub elements: Vec<u64>,
    pub nodes: Vec<u64>,
    /// Elements, each with the place of one of its sides.
    pub sides: Vec<(u64, usize)>,
    /// Elements whose sides are in it wherever they lie on the outside.
    pub free_sides_of: Vec<u64>,
}

/// The kind of a 2-D element with this many nodes, which have no more than second order.
pub(super) fn kind_with(node_count: usize) -> Option<CellKind> {
    let (shape, order, complete) = match node_count {
        3 => (Shape::Triangle, 1, true),
        6 => (Shape::Triangle, 2, true),
        4 => (Shape::Quadrilateral, 1, true),
        8 => (Shape::Quadrilateral, 2, false),
        9 => (Shape::Quadrilateral, 2, true),
        _ => return None,
    };
    Some(CellKind { shape, order, complete })
}

impl Element {
    fn side(&self, place: usize) -> Option<[u64; 2]> {
        let corners = Some(self.kind?.shape.corner_count()).filter(|&corners| place < corners)?;
        Some([self.nodes[place], self.nodes[(place + 1) % corners]])
    }

    fn sides(&self) -> impl Iterator<Item = [u64; 2]> {
        (0..4).filter_map(|place| self.side(place))
    }
}

impl NumberedMesh {
    pub fn listed(self) -> Result<MshFile> {
        let node_places = places_of("node", self.nodes.iter().map(|node| node.0))?;
        let element_places =
            places_of("element", self.elements.iter().map(|element| element.number))?;
        let place_of = |node: u64| {
            let missing =
                || Error::Mesh(format!("an element uses node {node}, which is not in the file"));
            node_places.get(&node).map(|&place| place as u32).ok_or_else(missing)
        };
        if self.elements.iter().all(|element| element.kind.is_none()) {
            return Err(Error::Mesh("it has no triangle and no quadrilateral; mesh the section's faces, and export them".into()));
        }
        if let Some((number, _)) =
            self.nodes.iter().find(|node| !node.1.iter().all(|x| x.abs() < 1e30))
        {
            return Err(Error::Mesh(format!("node {number} has no usable position")));
        }

        let mut file = MshFile {
            nodes: self.nodes.iter().map(|node| node.1).collect(),
            is_ungrouped: self.sets.is_empty(),
            ..MshFile::default()
        };
        let (mut tags, mut edges) = (vec![Vec::new(); self.elements.len()], Vec::new());
        let mut borders = None;
        for (set, tag) in self.sets.iter().zip(self.tags()) {
            let mut members: Vec<usize> = set
                .elements
                .iter()
                .filter_map(|number| element_places.get(number).copied())
                .collect();
            let side_of = |&(number, side): &(u64, usize)| {
                self.elements[*element_places.get(&number)?].side(side)
            };
            let mut sides: Vec<[u64; 2]> = set.sides.iter().filter_map(side_of).collect();
            if !set.free_sides_of.is_empty() {
                let (outer, elements) = (
                    outer_sides(self.elements.iter()),
                    set.free_sides_of.iter().filter_map(|number| element_places.get(number)),
                );
                let all = elements.flat_map(|&place| self.elements[place].sides());
                sides.extend(
                    all.filter(|&[a, b]| outer.binary_search(&[a.min(b), a.max(b)]).is_ok()),
                );
            }

            let has_lines = members.iter().any(|&member| self.elements[member].kind.is_none());
            if !set.nodes.is_empty() && !has_lines && sides.is_empty() {
                let borders = borders.get_or_insert_with(|| self.borders(&element_places));
                sides = self.interpret_nodes(set, &mut members, borders);
            }

            let has = |is_line: bool| {
                members.iter().any(|&member| self.elements[member].kind.is_none() == is_line)
            };
            for (dimension, is_used) in
                [(Dimension::Edge, has(true) || !sides.is_empty()), (Dimension::Region, has(false))]
            {
                file.named_groups.extend(is_used.then(|| Group {
                    dimension,
                    tag,
                    name: Some(set.name.clone()),
                }));
            }
            if members.is_empty()
                && sides.is_empty()
                && set.nodes.len() + set.elements.len() + set.sides.len() > 1
            {
                let message = format!(
                    "the group `{}` is ignored, as its nodes or elements make up no edge and no region",
                    set.name
                );
                file.warnings.push(Warning::new("lost-groups", message));
            }
            members.iter().for_each(|&member| tags[member].push(tag));
            edges.extend(sides.into_iter().map(|ends| (ends, tag)));
        }

        for (element, mut tags) in self.elements.iter().zip(tags) {
            tags.extend(Some(element.entity).filter(|&entity| entity != 0 && file.is_ungrouped));
            let nodes =
                element.nodes.iter().map(|&node| place_of(node)).collect::<Result<Vec<u32>>>()?;
            match (element.kind, file.labels.of(tags)) {
                (Some(kind), label) => {
                    file.connectivity.extend(nodes);
                    file.cells.push((kind, label));
                }
                (None, label) => {
                    file.lines.extend((label != 0).then_some(([nodes[0], nodes[1]], label)))
                }
            }
        }
        for ([from, to], tag) in edges {
            let label = file.labels.of(vec![tag]);
            file.lines.push(([place_of(from)?, place_of(to)?], label));
        }
        Ok(file)
    }

    /// The sets' own numbers, unless some have none or share one.
    fn tags(&self) -> Vec<u32> {
        let numbers: Vec<u32> = self.sets.iter().filter_map(|set| set.number).collect();
        if HashSet::<&u32>::from_iter(&numbers).len() == self.sets.len() {
            numbers
        } else {
            (1..).take(self.sets.len()).collect()
        }
    }

    /// The sides on the outside of the mesh, or of one of its groups of elements.
    fn borders(&self, element_places: &HashMap<u64, usize>) -> Vec<[u64; 2]> {
        let mut borders = outer_sides(self.elements.iter());
        for set in self
            .sets
            .iter()
            .filter(|set| set.nodes.is_empty() || self.is_region(set, element_places))
        {
            borders.extend(outer_sides(
                set.elements
                    .iter()
                    .filter_map(|number| Some(&self.elements[*element_places.get(number)?])),
            ));
        }
        borders.sort_unstable();
        borders.dedup();
        borders
    }

    fn is_region(&self, set: &Set, element_places: &HashMap<u64, usize>) -> bool {
        let nodes: HashSet<&u64> = set.nodes.iter().collect();
        let mut members = set.elements.iter().filter_map(|number| element_places.get(number));
        members.all(|&member| self.elements[member].nodes.iter().all(|node| nodes.contains(node)))
    }

    /// A set of nodes is a region if it holds nothing but whole cells. Otherwise it is an edge, and any
    /// cells of its name only lie along that, as Abaqus lists them. Returns the edge's sides.
    fn interpret_nodes(
        &self,
        set: &Set,
        members: &mut Vec<usize>,
        borders: &[[u64; 2]],
    ) -> Vec<[u64; 2]> {
        let nodes: HashSet<&u64> = set.nodes.iter().collect();
        let is_within = |place: &usize| {
            self.elements[*place].kind.is_some()
                && self.elements[*place].nodes.iter().all(|node| nodes.contains(node))
        };
        let within: Vec<usize> = (0..self.elements.len()).filter(is_within).collect();
        let covered: HashSet<&u64> =
            within.iter().flat_map(|&place| &self.elements[place].nodes).collect();

        if covered.len() == nodes.len() {
            if members.is_empty() {
                *members = within;
            }
            return Vec::new();
        }
        members.clear();
        borders.iter().filter(|ends| ends.iter().all(|end| nodes.contains(end))).copied().collect()
    }
}

/// The sides that only one of some elements has, each from its lower node.
fn outer_sides<'a>(elements: impl Iterator<Item = &'a Element>) -> Vec<[u64; 2]> {
    let mut sides: Vec<[u64; 2]> =
        elements.flat_map(Element::sides).map(|[a, b]| [a.min(b), a.max(b)]).collect();
    sides.sort_unstable();
    sides.chunk_by(|a, b| a == b).filter(|equal| equal.len() == 1).map(|equal| equal[0]).collect()
}

fn places_of(what: &str, numbers: impl Iterator<Item = u64>) -> Result<HashMap<u64, usize>> {
    let mut places = HashMap::new();
    for (place, number) in numbers.enumerate() {
        if places.insert(number, place).is_some() {
            return Err(Error::Mesh(format!("there are two of {what} {number}")));
        }
    }
    Ok(places)
}
