//! VTK's XML formats: grids of every kind, polygonal data, and the files that list others.

use super::binary::{Storage, Stream};
use super::data::{Array, NumberType, POLY_LISTS, Piece, check_grid, damaged, even_lines};
use crate::error::Result;
use memchr::{memchr, memmem};
use quick_xml::events::{BytesStart, Event};

/// An XML element, without those inside it.
struct Tag<'a> {
    name: String,
    attributes: Vec<(String, String)>,
    parent: Option<usize>,
    /// The first text within it.
    text: &'a [u8],
}

pub(super) struct Document<'a> {
    /// The tags in the order in which they open, so the first is the root.
    tags: Vec<Tag<'a>>,
    storage: Storage,
    appended: &'a [u8],
    is_appended_raw: bool,
}

impl<'a> Tag<'a> {
    fn new(start: &BytesStart, parent: Option<usize>) -> Result<Self> {
        let mut attributes = Vec::new();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(damaged)?;
            let value = quick_xml::escape::unescape(&attribute.value)
                .map_or(attribute.value.to_string(), String::from);
            attributes.push((attribute.key.as_ref().to_owned(), value));
        }
        Ok(Self { name: start.name().as_ref().into(), attributes, parent, text: &[] })
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|attribute| attribute.0 == key)
            .map(|attribute| attribute.1.trim())
    }

    fn numbers<const N: usize>(&self, key: &str) -> Option<[f64; N]> {
        self.get(key)?
            .split_whitespace()
            .map(|word| word.parse().ok())
            .collect::<Option<Vec<f64>>>()?
            .try_into()
            .ok()
    }
}

impl<'a> Document<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        // Raw appended data are no XML.
        let (xml, rest) =
            bytes.split_at(memmem::find(bytes, b"<AppendedData").unwrap_or(bytes.len()));
        let (opening, appended) =
            rest.split_at(memchr(b'_', rest).map_or(rest.len(), |mark| mark + 1));

        let (mut reader, mut tags, mut open) =
            (quick_xml::Reader::from_reader(xml), Vec::<Tag>::new(), Vec::new());
        loop {
            let start = reader.buffer_position() as usize;
            match reader.read_event().map_err(damaged)? {
                Event::Start(tag) => {
                    tags.push(Tag::new(&tag, open.last().copied())?);
                    open.push(tags.len() - 1);
                }
                Event::Empty(tag) => tags.push(Tag::new(&tag, open.last().copied())?),
                Event::End(_) => drop(open.pop()),
                Event::Text(_) => {
                    if let Some(tag) =
                        open.last().map(|&place| &mut tags[place]).filter(|tag| tag.text.is_empty())
                    {
                        tag.text = xml
                            .get(start..reader.buffer_position() as usize)
                            .unwrap_or_default()
                            .trim_ascii();
                    }
                }
                Event::Eof => break,
                _ => {}
            }
        }

        let root = tags
            .first()
            .filter(|_| open.len() <= usize::from(!rest.is_empty()))
            .ok_or_else(|| damaged("it is cut off"))?;
        let storage = Storage {
            header: NumberType::Unsigned(if root.get("header_type") == Some("UInt64") {
                8
            } else {
                4
            }),
            is_big_endian: root.get("byte_order") == Some("BigEndian"),
            compressor: root.get("compressor").filter(|name| !name.is_empty()).map(String::from),
        };
        Ok(Self {
            tags,
            storage,
            appended,
            is_appended_raw: memmem::find(opening, b"raw").is_some(),
        })
    }

    /// The files that this one only lists, each with the name of its block if it has one.
    pub fn listed_files(&self) -> Result<Vec<(&str, Option<&str>)>> {
        if self.tags[0].get("type") == Some("Collection") {
            return Err(damaged("it lists a series of meshes; give the file of one of them"));
        }
        let mut files = Vec::new();
        for tag in &self.tags {
            let name = tag.get("name").or_else(|| self.tags[tag.parent?].get("name"));
            files.extend(
                tag.get("Source")
                    .or(tag.get("file"))
                    .filter(|file| !file.is_empty())
                    .map(|file| (file, name)),
            );
        }
        Ok(files)
    }

    pub fn pieces(&self) -> Result<Vec<Piece>> {
        let places = (0..self.tags.len()).filter(|&place| self.tags[place].name == "Piece");
        places.map(|place| self.piece(place)).collect()
    }

    /// The places of the tags within one.
    fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let within = (parent + 1..self.tags.len())
            .take_while(move |&place| self.tags[place].parent >= Some(parent));
        within.filter(move |&place| self.tags[place].parent == Some(parent))
    }

    /// The arrays in the section of a name.
    fn arrays(&self, parent: usize, section: &str) -> impl Iterator<Item = &Tag<'a>> {
        let section = self.children(parent).find(|&place| self.tags[place].name == section);
        section
            .into_iter()
            .flat_map(|section| self.children(section))
            .map(|place| &self.tags[place])
    }

    fn values(&self, array: &Tag) -> Result<Vec<f64>> {
        let kind = array
            .get("type")
            .and_then(NumberType::named)
            .ok_or_else(|| damaged("its points or cells are not numbers"))?;
        match array.get("format").unwrap_or("ascii") {
            "binary" if array.text.is_empty() => Ok(Vec::new()),
            "binary" => self.storage.read(Stream::new(array.text, true), kind),
            "appended" => {
                let data = array
                    .get("offset")
                    .and_then(|offset| self.appended.get(offset.parse().ok()?..));
                let data = data.ok_or_else(|| damaged("its appended data are cut off"))?;
                self.storage.read(Stream::new(data, !self.is_appended_raw), kind)
            }
            _ => array
                .text
                .split(u8::is_ascii_whitespace)
                .filter(|word| !word.is_empty())
                .map(|word| kind.parse(word))
                .collect(),
        }
    }

    /// The fields of a section that may number groups.
    fn fields(&self, parent: usize, section: &str) -> Result<Vec<Array>> {
        let mut fields = Vec::new();
        for array in self.arrays(parent, section) {
            let (name, Some(kind)) = (
                array.get("Name").unwrap_or_default(),
                array.get("type").and_then(NumberType::named),
            ) else {
                continue;
            };
            if kind.is_integer()
                || section == "CellData"
                    && array.get("NumberOfComponents").is_none_or(|count| count == "1")
            {
                fields.push(Array {
                    name: name.into(),
                    is_integer: kind.is_integer(),
                    values: self.values(array)?,
                });
            }
        }
        Ok(fields)
    }

    fn piece(&self, place: usize) -> Result<Piece> {
        let dataset = self.tags[place].parent.unwrap_or(place);
        let mut piece = Piece {
            cell_arrays: self.fields(place, "CellData")?,
            point_arrays: self.fields(place, "PointData")?,
            ..Piece::default()
        };
        if self.children(dataset).find(|&child| self.tags[child].name == "Piece") == Some(place) {
            piece.field_arrays = self.fields(dataset, "FieldData")?;
        }
        if let Some(points) = self.arrays(place, "Points").next() {
            piece.set_points(&self.values(points)?);
        }

        let list = |section: &str, name: &str| {
            let array = self.arrays(place, section).find(|array| array.get("Name") == Some(name));
            array.map_or(Ok(Vec::new()), |array| self.values(array))
        };
        piece.add_cells(
            &list("Cells", "types")?,
            &list("Cells", "offsets")?,
            &list("Cells", "connectivity")?,
        )?;
        for ([section, _], kind) in POLY_LISTS {
            let ends = list(section, "offsets")?;
            piece.add_cells(
                &vec![f64::from(kind); ends.len()],
                &ends,
                &list(section, "connectivity")?,
            )?;
        }

        if let Some(extent) = self.tags[place].numbers::<6>("Extent") {
            self.fill_grid(&mut piece, [dataset, place], extent)?;
        }
        Ok(piece)
    }

    fn fill_grid(
        &self,
        piece: &mut Piece,
        [dataset, place]: [usize; 2],
        extent: [f64; 6],
    ) -> Result<()> {
        let (counts, image) = (
            check_grid([0, 2, 4].map(|low| extent[low + 1] - extent[low] + 1.0))?,
            &self.tags[dataset],
        );
        let lines: Vec<Vec<f64>> = self
            .arrays(place, "Coordinates")
            .map(|array| self.values(array))
            .collect::<Result<_>>()?;
        if let Ok(lines) = lines.try_into() {
            piece.set_grid_points(&lines)?;
        } else if image.name == "ImageData" {
            let (origin, spacing) = (
                image.numbers("Origin").unwrap_or([0.0; 3]),
                image.numbers("Spacing").unwrap_or([1.0; 3]),
            );
            let turn =
                image.numbers("Direction").unwrap_or([1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]);
            piece.set_grid_points(&even_lines(
                counts,
                [0, 1, 2].map(|axis| extent[2 * axis] * spacing[axis]),
                spacing,
            ))?;
            for point in &mut piece.points {
                *point = [0, 1, 2].map(|row| {
                    origin[row] + (0..3).map(|axis| turn[3 * row + axis] * point[axis]).sum::<f64>()
                });
            }
        }
        piece.add_grid_cells(counts)
    }
}
