//! The numbers of a VTK file, and the dataset that they make up.

use crate::error::{Error, Result};

pub(super) fn damaged(reason: impl std::fmt::Display) -> Error {
    Error::Mesh(format!("the VTK file cannot be read: {reason}"))
}

/// How a binary number is stored. The integers have their widths in bytes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NumberType {
    Signed(usize),
    Unsigned(usize),
    Float32,
    Float64,
}

impl NumberType {
    /// The type with a name of either format. `None` for texts and bits.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_lowercase().trim_start_matches("vtktype") {
            "float" | "float32" => Self::Float32,
            "double" | "float64" => Self::Float64,
            "char" | "signed_char" | "int8" => Self::Signed(1),
            "short" | "int16" => Self::Signed(2),
            // The legacy format stores its ids in four bytes.
            "int" | "int32" | "vtkidtype" => Self::Signed(4),
            "long" | "int64" => Self::Signed(8),
            "unsigned_char" | "uint8" => Self::Unsigned(1),
            "unsigned_short" | "uint16" => Self::Unsigned(2),
            "unsigned_int" | "uint32" => Self::Unsigned(4),
            "unsigned_long" | "uint64" => Self::Unsigned(8),
            _ => return None,
        })
    }

    pub fn width(self) -> usize {
        match self {
            Self::Signed(width) | Self::Unsigned(width) => width,
            Self::Float32 => 4,
            Self::Float64 => 8,
        }
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Self::Signed(_) | Self::Unsigned(_))
    }

    pub fn decode(self, bytes: &[u8], is_big_endian: bool) -> Vec<f64> {
        let number = |bytes: &[u8]| {
            let shift_in = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
            let bits = if is_big_endian {
                bytes.iter().fold(0, shift_in)
            } else {
                bytes.iter().rev().fold(0, shift_in)
            };
            match self {
                Self::Signed(width) => {
                    ((bits << (64 - 8 * width)) as i64 >> (64 - 8 * width)) as f64
                }
                Self::Unsigned(_) => bits as f64,
                Self::Float32 => f32::from_bits(bits as u32).into(),
                Self::Float64 => f64::from_bits(bits),
            }
        };
        bytes.chunks_exact(self.width()).map(number).collect()
    }

    /// A number that is written as text has no more digits than its type.
    pub fn parse(self, word: &[u8]) -> Result<f64> {
        let number = if self == Self::Float32 {
            fast_float2::parse::<f32, _>(word).map(f64::from)
        } else {
            fast_float2::parse(word)
        };
        number.map_err(|_| {
            damaged(format!("`{:.40}` is not a number", String::from_utf8_lossy(word)))
        })
    }
}

/// A field with one number for each cell or point, or a few for the whole mesh.
pub(super) struct Array {
    pub name: String,
    pub is_integer: bool,
    pub values: Vec<f64>,
}

/// One piece of a mesh, of whatever kind, as an unstructured grid.
#[derive(Default)]
pub(super) struct Piece {
    pub points: Vec<[f64; 3]>,
    /// Each cell's type, and where its points end in `connectivity`.
    pub cells: Vec<(u8, usize)>,
    pub connectivity: Vec<u32>,
    pub cell_arrays: Vec<Array>,
    pub point_arrays: Vec<Array>,
    pub field_arrays: Vec<Array>,
    /// The name of its block in a file of several.
    pub name: Option<String>,
}

/// VTK's numbers for the types of cell.
pub(super) mod cell_type {
    pub const POLY_VERTEX: u8 = 2;
    pub const POLY_LINE: u8 = 4;
    pub const STRIP: u8 = 6;
    pub const POLYGON: u8 = 7;
    pub const PIXEL: u8 = 8;
    pub const QUAD: u8 = 9;
    pub const LAGRANGE_QUAD: u8 = 70;
}

/// The lists of polygonal data with their cells' type, in the order in which cell fields count them.
pub(super) const POLY_LISTS: [([&str; 2], u8); 4] = [
    (["Verts", "VERTICES"], cell_type::POLY_VERTEX),
    (["Lines", "LINES"], cell_type::POLY_LINE),
    (["Polys", "POLYGONS"], cell_type::POLYGON),
    (["Strips", "TRIANGLE_STRIPS"], cell_type::STRIP),
];

/// A structured grid needs no bytes for its points, so its size is limited apart.
const MOST_GRID_POINTS: f64 = 1e7;

impl Piece {
    pub fn set_points(&mut self, coordinates: &[f64]) {
        self.points = coordinates.as_chunks().0.to_vec();
    }

    /// Adds cells by their types, and by where their points end in a list of those.
    pub fn add_cells(&mut self, types: &[f64], ends: &[f64], connectivity: &[f64]) -> Result<()> {
        let is_in_order = ends.is_sorted() && ends.first().is_none_or(|&end| end >= 0.0);
        if types.len() != ends.len()
            || !is_in_order
            || ends.last().is_some_and(|&end| end > connectivity.len() as f64)
        {
            return Err(damaged("its list of cells is damaged"));
        }
        let (start, length) = (self.connectivity.len(), ends.last().map_or(0, |&end| end as usize));
        self.cells
            .extend(types.iter().zip(ends).map(|(&kind, &end)| (kind as u8, start + end as usize)));
        self.connectivity.extend(
            connectivity[..length]
                .iter()
                .map(|&point| if point >= 0.0 { point as u32 } else { u32::MAX }),
        );
        Ok(())
    }

    /// Adds the cells of a structured grid, with this many points along each index.
    pub fn add_grid_cells(&mut self, counts: [usize; 3]) -> Result<()> {
        let spanned: Vec<usize> = counts.into_iter().filter(|&count| count > 1).collect();
        let &[columns, rows] = &spanned[..] else {
            return Err(Error::Mesh("this grid is not 2-D, so it is no r-z section".into()));
        };
        if columns.checked_mul(rows) != Some(self.points.len()) {
            return Err(damaged("its grid does not have as many points as it declares"));
        }
        for corner in (0..columns * (rows - 1)).filter(|corner| corner % columns != columns - 1) {
            self.connectivity.extend(
                [corner, corner + 1, corner + 1 + columns, corner + columns]
                    .map(|point| point as u32),
            );
            self.cells.push((cell_type::QUAD, self.connectivity.len()));
        }
        Ok(())
    }

    /// Sets the points of a grid whose lines lie at these coordinates.
    pub fn set_grid_points(&mut self, [xs, ys, zs]: &[Vec<f64>; 3]) -> Result<()> {
        check_grid([xs.len(), ys.len(), zs.len()].map(|count| count as f64))?;
        for (&z, &y) in zs.iter().flat_map(|z| ys.iter().map(move |y| (z, y))) {
            self.points.extend(xs.iter().map(|&x| [x, y, z]));
        }
        Ok(())
    }
}

/// Checks the numbers of points along a grid's indices.
pub(super) fn check_grid(counts: [f64; 3]) -> Result<[usize; 3]> {
    if !counts.iter().all(|&count| count >= 1.0)
        || counts.iter().product::<f64>() > MOST_GRID_POINTS
    {
        return Err(damaged("a structured grid must have from 1 to ten million points"));
    }
    Ok(counts.map(|count| count as usize))
}

/// The coordinates of an image's lines, from its first point on.
pub(super) fn even_lines(counts: [usize; 3], first: [f64; 3], spacing: [f64; 3]) -> [Vec<f64>; 3] {
    [0, 1, 2].map(|axis| {
        (0..counts[axis]).map(|step| first[axis] + step as f64 * spacing[axis]).collect()
    })
}
