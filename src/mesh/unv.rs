//! Reads I-DEAS universal files, as Salome, NX and Gmsh export them.

use super::gmsh::MshFile;
use super::numbered::{Element, NumberedMesh, Set, kind_with};
use crate::error::{Error, Result};

/// The codes by which a group lists a node and an element.
const NODE: u64 = 7;
const ELEMENT: u64 = 8;

/// One dataset's lines, each with its number in the file.
struct Dataset<'a> {
    lines: std::slice::Iter<'a, (usize, &'a str)>,
    line: usize,
}

pub(super) fn parse(text: &str) -> Result<MshFile> {
    let lines: Vec<(usize, &str)> = (1..).zip(text.lines()).collect();
    let (mut mesh, mut unit) = (NumberedMesh::default(), None);
    let mut parts = lines
        .split(|(_, line)| line.trim() == "-1")
        .filter(|part| part.iter().any(|(_, line)| !line.trim().is_empty()));
    if lines
        .iter()
        .rfind(|(_, line)| !line.trim().is_empty())
        .is_none_or(|(_, line)| line.trim() != "-1")
    {
        return Err(Error::Mesh("the file is cut off: its last dataset is not closed".into()));
    }

    while let Some([(line, kind), rest @ ..]) = parts.next() {
        let mut dataset = Dataset { lines: rest.iter(), line: *line };
        match kind.split_whitespace().next().unwrap_or_default() {
            "164" => unit = dataset.unit()?,
            "2411" | "781" => dataset.nodes(&mut mesh)?,
            "2412" => dataset.elements(&mut mesh)?,
            "2435" | "2452" | "2467" | "2477" => dataset.groups(4, &mut mesh)?,
            "2417" | "2429" | "2430" | "2432" => dataset.groups(2, &mut mesh)?,
            _ => {}
        }
    }
    Ok(MshFile { stated_unit: unit, ..mesh.listed()? })
}

impl<'a> Dataset<'a> {
    fn error(&self, problem: &str) -> Error {
        Error::Mesh(format!("line {}: {problem}", self.line))
    }

    fn text(&mut self) -> Result<&'a str> {
        let &(line, text) =
            self.lines.next().ok_or_else(|| self.error("its dataset ends too early"))?;
        self.line = line;
        Ok(text)
    }

    fn has_more(&self) -> bool {
        self.lines.clone().any(|(_, line)| !line.trim().is_empty())
    }

    /// Reads whole lines until they have given this many numbers.
    fn numbers<T: std::str::FromStr>(&mut self, count: usize) -> Result<Vec<T>> {
        let mut numbers = Vec::new();
        while numbers.len() < count {
            for word in self.text()?.split_whitespace() {
                // Fortran writes its exponents with D.
                let number = word.parse().or_else(|_| word.replace(['D', 'd'], "e").parse());
                numbers.push(number.map_err(|_| {
                    self.error(&format!("`{word:.40}` is not the number that was expected"))
                })?);
            }
        }
        Ok(numbers)
    }

    /// The file's unit of length. Exporters state the metre whatever the unit is, so that says nothing.
    fn unit(&mut self) -> Result<Option<f64>> {
        self.text()?;
        let per_metre = self.numbers::<f64>(1)?[0];
        Ok((per_metre != 1.0 && per_metre > 0.0).then(|| 1.0 / per_metre))
    }

    fn nodes(&mut self, mesh: &mut NumberedMesh) -> Result<()> {
        while self.has_more() {
            let (number, position) = (self.numbers(1)?[0], self.numbers(3)?);
            mesh.nodes.push((number, [position[0], position[1], position[2]]));
        }
        Ok(())
    }

    fn elements(&mut self, mesh: &mut NumberedMesh) -> Result<()> {
        while self.has_more() {
            let head: Vec<u64> = self.numbers(6)?;
            let (number, kind, entity, count) =
                (head[0], head[1], head[2] as u32, head[5] as usize);
            // Rods, beams and pipes have a line for their orientation.
            let is_line = (11..=32).contains(&kind);
            if is_line {
                self.text()?;
            }
            let listed: Vec<u64> = self.numbers(count)?;

            let (kind, nodes) = match (kind, kind_with(count)) {
                _ if is_line && count >= 2 => (None, vec![listed[0], listed[count - 1]]),
                (41..=96, Some(kind)) if kind.order == 1 => (Some(kind), listed[..count].to_vec()),
                // The nodes go round the outline, and any centre comes last. A cubic triangle has nine too.
                (41..=96, Some(cell)) if count != 9 || kind % 10 != 3 => {
                    let outline = 2 * cell.shape.corner_count();
                    let places = (0..outline).step_by(2).chain((1..outline).step_by(2)).chain(outline..count);
                    (Some(cell), places.map(|place| listed[place]).collect())
                }
                (41..=96, _) => return Err(self.error(&format!("an element of type {kind} has {count} nodes; only the first two orders are read"))),
                (101..=119, _) => return Err(Error::Mesh("this is a 3-D mesh, not an r-z section: mesh the half section in one plane".into())),
                _ => continue,
            };
            mesh.elements.push(Element { number, kind, nodes, entity });
        }
        Ok(())
    }

    /// Each member takes `width` numbers, of which the first two are its kind and its number.
    fn groups(&mut self, width: usize, mesh: &mut NumberedMesh) -> Result<()> {
        while self.has_more() {
            let head: Vec<u64> = self.numbers(6)?;
            let mut set = Set {
                name: self.text()?.trim().into(),
                number: u32::try_from(head[0]).ok(),
                ..Set::default()
            };
            for member in self
                .numbers::<u64>(width.saturating_mul(head[head.len() - 1] as usize))?
                .chunks_exact(width)
            {
                match member[0] {
                    NODE => set.nodes.push(member[1]),
                    ELEMENT => set.elements.push(member[1]),
                    _ => {}
                }
            }
            mesh.sets.push(set);
        }
        Ok(())
    }
}
