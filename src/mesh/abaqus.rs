//! Reads the mesh of an input file of Abaqus or CalculiX: its nodes, elements, sets and surfaces.

use super::gmsh::MshFile;
use super::numbered::{Element, NumberedMesh, Set, kind_with};
use crate::error::{Error, Result};
use crate::warning::Warning;
use std::collections::HashMap;

/// How the types of element start that are lines, and those that are solids or points.
const LINES: [&str; 13] =
    ["T2D", "T3D", "B2", "B3", "DC1D", "DCC1D", "SAX", "DSAX", "MAX", "MGAX", "RAX", "R2D", "PIPE"];
const SOLIDS: [&str; 4] = ["C3D", "DC3D", "DCC3D", "SC"];
const POINTS: [&str; 5] = ["MASS", "HEATCAP", "SPRING", "DASHPOT", "CONN"];
/// Keywords that make or move nodes and elements, which are then not in the file.
const GENERATORS: [&str; 8] =
    ["include", "ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy", "system"];
/// Sets may hold other sets and ranges, so their members are counted.
const MOST_MEMBERS: usize = 200_000_000;

/// A keyword's line, and the lines of data under it.
struct Card<'a> {
    line: usize,
    keyword: String,
    parameters: Vec<(String, &'a str)>,
    data: Vec<Vec<&'a str>>,
}

#[derive(Default)]
struct Reader {
    mesh: NumberedMesh,
    /// The place of each set by its name in small letters, as Abaqus ignores their case.
    places: HashMap<String, usize>,
    /// Those of the part, once the assembly has begun to use the same names for its own sets.
    part_places: HashMap<String, usize>,
    /// The sets that Abaqus or Gmsh made for its own use.
    helpers: Vec<usize>,
    instances: usize,
    /// The first type of 2-D element that is not axisymmetric.
    plane_type: Option<String>,
    members_left: usize,
}

pub(super) fn parse(text: &str) -> Result<MshFile> {
    let mut reader =
        Reader { members_left: MOST_MEMBERS.min(1000 * text.len()), ..Reader::default() };
    for card in cards(text) {
        reader.read(&card).map_err(|reason| {
            Error::Mesh(format!("line {}, *{}: {reason}", card.line, card.keyword.to_uppercase()))
        })?;
    }

    let Reader { mut mesh, helpers, plane_type, .. } = reader;
    if helpers.len() < mesh.sets.len() {
        mesh.sets = mesh
            .sets
            .into_iter()
            .enumerate()
            .filter(|(place, _)| helpers.binary_search(place).is_err())
            .map(|(_, set)| set)
            .collect();
    }
    let mut file = mesh.listed()?;
    if let Some(name) = plane_type {
        let message = format!(
            "Abaqus's {name} is a plane element, but the mesh is revolved about its axis as if that were CAX or DCAX"
        );
        file.warnings.push(Warning::new("plane-elements", message));
    }
    Ok(file)
}

fn cards(text: &str) -> Vec<Card<'_>> {
    let mut cards: Vec<Card> = Vec::new();
    for (line, text) in (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, text)| !text.is_empty() && !text.starts_with("**"))
    {
        let mut fields = text.split(',').map(str::trim).filter(|field| !field.is_empty());
        if text.starts_with('*') {
            let keyword = fields.next().unwrap_or_default()[1..].trim().to_lowercase();
            let pairs = fields.map(|field| field.split_once('=').unwrap_or((field, "")));
            let parameters = pairs
                .map(|(key, value)| (key.trim().to_lowercase(), value.trim().trim_matches('"')))
                .collect();
            cards.push(Card { line, keyword, parameters, data: Vec::new() });
        } else if let Some(card) = cards.last_mut() {
            card.data.extend(Some(fields.collect::<Vec<_>>()).filter(|fields| !fields.is_empty()));
        }
    }
    cards
}

impl<'a> Card<'a> {
    fn get(&self, key: &str) -> Option<&'a str> {
        self.parameters.iter().find(|parameter| parameter.0 == key).map(|parameter| parameter.1)
    }
}

fn number<T: std::str::FromStr>(field: &str) -> std::result::Result<T, String> {
    field.parse().map_err(|_| format!("`{field:.40}` is not the number that was expected"))
}

type Reading = std::result::Result<(), String>;

impl Reader {
    fn read(&mut self, card: &Card) -> Reading {
        let is_elsewhere = card.get("input").is_some()
            || card.get("system").is_some_and(|system| !system.eq_ignore_ascii_case("r"));
        match card.keyword.as_str() {
            "system" if card.data.is_empty() => Ok(()),
            keyword if GENERATORS.contains(&keyword) || is_elsewhere && matches!(keyword, "node" | "element") => {
                Err("this is not followed; list every node and element in one file, in Cartesian coordinates".into())
            }
            "part" if !self.mesh.nodes.is_empty() => Err("only one part is read; merge the parts' instances into one part".into()),
            "instance" => self.place_instance(card),
            "end instance" => {
                self.part_places = std::mem::take(&mut self.places);
                Ok(())
            }
            "node" => self.read_nodes(card),
            "element" => self.read_elements(card),
            "nset" | "elset" => self.read_set(card),
            "surface" => self.read_surface(card),
            "solid section" => {
                let (Some(elements), Some(material)) = (card.get("elset"), card.get("material")) else { return Ok(()) };
                let members = self.members(elements, false)?;
                self.set(material, card).elements.extend(members);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn set(&mut self, name: &str, card: &Card) -> &mut Set {
        let count = self.mesh.sets.len();
        let place = *self.places.entry(name.to_lowercase()).or_insert(count);
        if place == count {
            let is_entity = card.keyword == "element"
                && matches!(
                    name.trim_end_matches(|c: char| c.is_ascii_digit()),
                    "Line" | "Surface"
                );
            self.helpers.extend(
                (is_entity || card.get("internal").is_some() && name.starts_with('_'))
                    .then_some(place),
            );
            self.mesh.sets.push(Set { name: name.into(), ..Set::default() });
        }
        &mut self.mesh.sets[place]
    }

    /// The nodes or elements that a field names: one by its number, or those of a set. An instance's
    /// name may stand in front.
    fn members(&mut self, field: &str, are_nodes: bool) -> std::result::Result<Vec<u64>, String> {
        let names = [field, field.rsplit('.').next().unwrap_or(field)]
            .map(|name| name.trim_matches('"').to_lowercase());
        let in_part = || names.iter().find_map(|name| self.part_places.get(name));
        let Some(&place) =
            self.places.get(&names[0]).or_else(in_part).or(self.places.get(&names[1]))
        else {
            return names[1]
                .parse()
                .map(|number| vec![number])
                .map_err(|_| format!("there is no set `{field:.40}` before this line"));
        };
        let set = &self.mesh.sets[place];
        let members = if are_nodes { set.nodes.clone() } else { set.elements.clone() };
        self.spend(members.len() as u64).map(|()| members)
    }

    fn spend(&mut self, members: u64) -> Reading {
        self.members_left = self
            .members_left
            .checked_sub(members as usize)
            .ok_or("its sets have more members than the file can have elements")?;
        Ok(())
    }

    /// An instance's first line moves its part, and a second would turn it.
    fn place_instance(&mut self, card: &Card) -> Reading {
        self.instances += 1;
        if self.instances > 1 || card.data.len() > 1 {
            return Err("only one instance is read, and it may be moved but not turned; merge the instances into one part".into());
        }
        for (axis, field) in card.data.iter().flatten().take(3).enumerate() {
            let shift: f64 = number(field)?;
            self.mesh.nodes.iter_mut().for_each(|node| node.1[axis] += shift);
        }
        if !card.data.is_empty() && self.mesh.nodes.is_empty() {
            return Err("an instance that is moved must be meshed on its part".into());
        }
        Ok(())
    }

    fn read_nodes(&mut self, card: &Card) -> Reading {
        for fields in &card.data {
            let (node, mut position) = (number(fields[0])?, [0.0; 3]);
            for (coordinate, field) in position.iter_mut().zip(&fields[1..]) {
                *coordinate = number(field)?;
            }
            // The assembly numbers its reference points afresh, and they belong to no element.
            if self.instances == 0 || self.mesh.elements.is_empty() {
                self.mesh.nodes.push((node, position));
            }
            if let Some(name) = card.get("nset") {
                self.set(name, card).nodes.push(node);
            }
        }
        Ok(())
    }

    fn read_elements(&mut self, card: &Card) -> Reading {
        let name = card.get("type").ok_or("it has no TYPE")?.to_uppercase();
        let is_among = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
        if is_among(&SOLIDS) {
            return Err(
                "this is a 3-D mesh, not an r-z section: mesh the half section in one plane".into(),
            );
        }

        if !is_among(&LINES) && !is_among(&POINTS) && !name.contains("AX") {
            self.plane_type.get_or_insert_with(|| name.clone());
        }

        for fields in card.data.iter().filter(|_| !is_among(&POINTS)) {
            let mut nodes = fields
                .iter()
                .map(|field| number(field))
                .collect::<std::result::Result<Vec<u64>, _>>()?;
            let (number, mut kind) = (nodes.remove(0), None);
            match nodes[..] {
                [first, .., last] if is_among(&LINES) => nodes = vec![first, last],
                _ => {
                    kind = Some(kind_with(nodes.len()).ok_or_else(|| {
                        format!(
                            "element {number} has {} nodes, which no triangle or quadrilateral has",
                            nodes.len()
                        )
                    })?)
                }
            }
            self.mesh.elements.push(Element { number, kind, nodes, entity: 0 });
            if let Some(name) = card.get("elset") {
                self.set(name, card).elements.push(number);
            }
        }
        Ok(())
    }

    fn read_set(&mut self, card: &Card) -> Reading {
        let (name, are_nodes) =
            (card.get(&card.keyword).ok_or("it has no name")?, card.keyword == "nset");
        let mut members = Vec::new();
        for fields in &card.data {
            if let (Some(_), [first, last, step @ ..]) = (card.get("generate"), &fields[..]) {
                let (first, last): (u64, u64) = (number(first)?, number(last)?);
                let step = step.first().map_or(Ok(1), |step| number::<usize>(step))?.max(1);
                self.spend(last.saturating_sub(first) / step as u64)?;
                members.extend((first..=last).step_by(step));
                continue;
            }
            for field in fields {
                members.extend(self.members(field, are_nodes)?);
            }
        }

        let set = self.set(name, card);
        if are_nodes { &mut set.nodes } else { &mut set.elements }.extend(members);
        Ok(())
    }

    fn read_surface(&mut self, card: &Card) -> Reading {
        let (name, kind) = (
            card.get("name").ok_or("it has no name")?,
            card.get("type").unwrap_or("element").to_lowercase(),
        );
        for fields in card.data.iter().filter(|_| kind == "node" || kind == "element") {
            let members = self.members(fields[0], kind == "node")?;
            let side = fields.get(1).and_then(|face| {
                face.strip_prefix(['S', 's'])?.parse::<usize>().ok()?.checked_sub(1)
            });
            match side {
                _ if kind == "node" => self.set(name, card).nodes.extend(members),
                Some(side) => self
                    .set(name, card)
                    .sides
                    .extend(members.into_iter().map(|element| (element, side))),
                // Without a face, it is all the free sides of those elements.
                None => self.set(name, card).free_sides_of.extend(members),
            }
        }
        Ok(())
    }
}
