//! VTK's legacy format, of any version, ASCII or binary.

use super::data::{Array, NumberType, POLY_LISTS, Piece, check_grid, damaged, even_lines};
use crate::error::{Error, Result};

struct Reader<'a> {
    rest: &'a [u8],
    is_binary: bool,
    /// How many components the last array had. Each may have a name, or an empty line.
    components: usize,
}

/// A list of cells: where each one's points end, and those points.
type CellList = [Vec<f64>; 2];

/// What the sections of a file have given.
#[derive(Default)]
struct Sections {
    piece: Piece,
    cells: CellList,
    cell_types: Vec<f64>,
    poly_lists: [CellList; 4],
    grid: Option<[usize; 3]>,
    lines: [Vec<f64>; 3],
    origin: [f64; 3],
    spacing: Option<[f64; 3]>,
    /// The keyword that the present attributes stand under, and how many tuples each has.
    owner: String,
    tuples: usize,
}

pub(super) fn parse(bytes: &[u8]) -> Result<Piece> {
    let mut reader = Reader { rest: bytes.trim_ascii_start(), is_binary: false, components: 0 };
    let (_version, _title) = (reader.line(), reader.line());
    reader.is_binary =
        reader.words().first().is_some_and(|word| word.eq_ignore_ascii_case("binary"));

    let mut sections = Sections::default();
    while let [keyword, arguments @ ..] = &reader.words()[..] {
        reader.read_section(&keyword.to_uppercase(), arguments, &mut sections)?;
    }

    let Sections {
        mut piece,
        cells: [ends, points],
        cell_types,
        poly_lists,
        grid,
        mut lines,
        origin,
        spacing,
        ..
    } = sections;
    piece.add_cells(&cell_types, &ends, &points)?;
    for ((_, kind), [ends, points]) in POLY_LISTS.iter().zip(poly_lists) {
        piece.add_cells(&vec![f64::from(*kind); ends.len()], &ends, &points)?;
    }
    if let Some(counts) = grid {
        if lines[0].is_empty() {
            lines = even_lines(counts, origin, spacing.unwrap_or([1.0; 3]));
        }
        if piece.points.is_empty() {
            piece.set_grid_points(&lines)?;
        }
        piece.add_grid_cells(counts)?;
    }
    Ok(piece)
}

fn argument<T: std::str::FromStr>(arguments: &[String], place: usize) -> Result<T> {
    let parsed = arguments.get(place).and_then(|word| word.parse().ok());
    parsed.ok_or_else(|| {
        damaged(format!(
            "a heading has `{:.60}` where counts and types belong",
            arguments.join(" ")
        ))
    })
}

impl<'a> Reader<'a> {
    fn line(&mut self) -> &'a [u8] {
        let line;
        (line, self.rest) = self
            .rest
            .split_at(memchr::memchr(b'\n', self.rest).map_or(self.rest.len(), |end| end + 1));
        line
    }

    /// The words of the next line that has any. Information about an array is passed over.
    fn words(&mut self) -> Vec<String> {
        loop {
            self.rest = self.rest.trim_ascii_start();
            let words: Vec<String> =
                String::from_utf8_lossy(self.line()).split_whitespace().map(String::from).collect();
            if words != ["METADATA"] {
                return words;
            }
            while let line @ [_, ..] = self.line().trim_ascii() {
                let names = if line == b"COMPONENT_NAMES" { self.components } else { 0 };
                (0..names.min(self.rest.len())).for_each(|_| _ = self.line());
            }
        }
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        let bytes;
        (bytes, self.rest) = self
            .rest
            .split_at_checked(length)
            .ok_or_else(|| damaged("an array declares more than the file holds"))?;
        Ok(bytes)
    }

    /// Reads an array. One of texts is passed over, and comes back empty.
    fn numbers(&mut self, count: usize, type_name: &str) -> Result<Vec<f64>> {
        let kind = match (NumberType::named(type_name), type_name.to_lowercase().as_str()) {
            (Some(kind), _) => kind,
            (None, "bit") if self.is_binary => {
                return self.take(count.div_ceil(8)).map(|_| Vec::new());
            }
            (None, "bit") => NumberType::Unsigned(1),
            (None, "string" | "utf8_string" | "variant") => {
                return (0..count).try_for_each(|_| self.skip_text()).map(|()| Vec::new());
            }
            (None, other) => return Err(damaged(format!("`{other:.40}` is no type of number"))),
        };
        if self.is_binary {
            return Ok(kind.decode(self.take(count.saturating_mul(kind.width()))?, true));
        }

        let mut numbers = Vec::new();
        for _ in 0..count {
            self.rest = self.rest.trim_ascii_start();
            let length =
                self.rest.iter().position(u8::is_ascii_whitespace).unwrap_or(self.rest.len());
            numbers.push(kind.parse(self.take(length.max(1))?)?);
        }
        Ok(numbers)
    }

    /// A binary text starts with its length, whose first two bits say how many bytes that takes.
    fn skip_text(&mut self) -> Result<()> {
        let first = self.take(1)?[0];
        if self.is_binary {
            let more = self.take([7, 3, 1, 0][usize::from(first >> 6)])?;
            self.take(
                more.iter()
                    .fold(usize::from(first & 63), |length, &byte| length << 8 | usize::from(byte)),
            )?;
        } else if first != b'\n' {
            self.line();
        }
        Ok(())
    }

    /// From version 5 on, offsets stand apart. Before, each cell starts with its number of points.
    fn cell_list(&mut self, arguments: &[String]) -> Result<CellList> {
        let (count, size) = (argument(arguments, 0)?, argument(arguments, 1)?);
        if self.rest.trim_ascii_start().starts_with(b"OFFSETS") {
            let mut array = |length| {
                let type_name: String = argument(&self.words(), 1)?;
                self.numbers(length, &type_name)
            };
            return Ok([array(count)?.into_iter().skip(1).collect(), array(size)?]);
        }

        let (numbers, [mut ends, mut points]) = (self.numbers(size, "int")?, CellList::default());
        let mut rest = numbers.as_slice();
        while let Some((&length, after)) = rest.split_first() {
            let of_cell;
            (of_cell, rest) = after
                .split_at_checked(length as usize)
                .ok_or_else(|| damaged("its list of cells is damaged"))?;
            points.extend(of_cell);
            ends.push(points.len() as f64);
        }
        Ok([ends, points])
    }

    fn read_section(
        &mut self,
        keyword: &str,
        arguments: &[String],
        sections: &mut Sections,
    ) -> Result<()> {
        let (count, word) = (
            |place| argument::<usize>(arguments, place),
            |place| argument::<String>(arguments, place),
        );
        let triple = || {
            Ok::<_, Error>([
                argument(arguments, 0)?,
                argument(arguments, 1)?,
                argument(arguments, 2)?,
            ])
        };
        if let Some(place) = POLY_LISTS.iter().position(|(names, _)| names[1] == keyword) {
            sections.poly_lists[place] = self.cell_list(arguments)?;
            return Ok(());
        }

        self.components = if keyword == "POINTS" { 3 } else { 1 };
        match keyword {
            "DATASET" => {}
            "POINTS" => {
                sections.piece.set_points(&self.numbers(count(0)?.saturating_mul(3), &word(1)?)?)
            }
            "CELLS" => sections.cells = self.cell_list(arguments)?,
            "CELL_TYPES" => sections.cell_types = self.numbers(count(0)?, "int")?,
            "DIMENSIONS" => sections.grid = Some(check_grid(triple()?)?),
            "ORIGIN" => sections.origin = triple()?,
            "SPACING" | "ASPECT_RATIO" => sections.spacing = Some(triple()?),
            "X_COORDINATES" | "Y_COORDINATES" | "Z_COORDINATES" => {
                sections.lines[usize::from(keyword.as_bytes()[0] - b'X')] =
                    self.numbers(count(0)?, &word(1)?)?
            }
            "CELL_DATA" | "POINT_DATA" => {
                (sections.owner, sections.tuples) = (keyword.into(), count(0)?)
            }
            "FIELD" => {
                for _ in 0..count(1)? {
                    let heading = self.words();
                    if heading != ["NULL_ARRAY"] {
                        let shape = [argument(&heading, 1)?, argument(&heading, 2)?];
                        self.read_array(
                            &heading[0],
                            shape,
                            &argument::<String>(&heading, 3)?,
                            sections,
                        )?;
                    }
                }
            }
            _ => self.read_attribute(keyword, arguments, sections)?,
        }
        Ok(())
    }

    fn read_attribute(
        &mut self,
        keyword: &str,
        arguments: &[String],
        sections: &mut Sections,
    ) -> Result<()> {
        let (count, word) = (
            |place| argument::<usize>(arguments, place),
            |place| argument::<String>(arguments, place),
        );
        let (tuples, colour) =
            (sections.tuples, if self.is_binary { "unsigned_char" } else { "float" });
        let (shape, type_name) = match keyword {
            "SCALARS" => {
                if self
                    .rest
                    .trim_ascii_start()
                    .get(..12)
                    .is_some_and(|start| start.eq_ignore_ascii_case(b"LOOKUP_TABLE"))
                {
                    self.words();
                }
                ([count(2).unwrap_or(1), tuples], word(1)?)
            }
            "GLOBAL_IDS" | "PEDIGREE_IDS" | "EDGE_FLAGS" => ([1, tuples], word(1)?),
            "VECTORS" | "NORMALS" => ([3, tuples], word(1)?),
            "TENSORS6" => ([6, tuples], word(1)?),
            "TENSORS" => ([9, tuples], word(1)?),
            "TEXTURE_COORDINATES" => ([count(1)?, tuples], word(2)?),
            "COLOR_SCALARS" => {
                return self.numbers(count(1)?.saturating_mul(tuples), colour).map(drop);
            }
            "LOOKUP_TABLE" => return self.numbers(count(1)?.saturating_mul(4), colour).map(drop),
            _ => {
                return Err(damaged(format!(
                    "`{keyword:.40}` stands where a section should start"
                )));
            }
        };
        self.read_array(&word(0)?, shape, &type_name, sections)
    }

    fn read_array(
        &mut self,
        name: &str,
        [components, tuples]: [usize; 2],
        type_name: &str,
        sections: &mut Sections,
    ) -> Result<()> {
        let values = self.numbers(components.saturating_mul(tuples), type_name)?;
        self.components = components;
        let is_integer = NumberType::named(type_name).is_some_and(NumberType::is_integer);
        let array = Array { name: name.replace("%20", " "), is_integer, values };
        match sections.owner.as_str() {
            "CELL_DATA" => sections.piece.cell_arrays.push(array),
            "POINT_DATA" => sections.piece.point_arrays.extend(Some(array).filter(|_| is_integer)),
            _ => sections.piece.field_arrays.push(array),
        }
        Ok(())
    }
}
