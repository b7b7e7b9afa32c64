//! The drops of a snapshot as surfaces, for ParaView.

use crate::error::Result;
use crate::output::vtk::{check_name, write_piece};
use crate::simulation::{PlacedDrop, Snapshot};
use std::f64::consts::TAU;
use std::path::Path;
use vtkio::model::{Attribute, Attributes, CellType, Cells, UnstructuredGridPiece, VertexNumbers};

/// A drop has a sector for each of these shares of the patch's side round its outline, within limits.
const SECTORS_PER_SIDE: f64 = 120.0;
const FEWEST_SECTORS: usize = 8;
const MOST_SECTORS: usize = 48;

#[derive(Default)]
struct Surfaces {
    points: Vec<f64>,
    connectivity: Vec<u64>,
    offsets: Vec<u64>,
    types: Vec<CellType>,
    radii: Vec<f32>,
}

impl Snapshot {
    /// Writes each drop's cap and the wall for ParaView, as XML (`.vtu`) or in the legacy format (`.vtk`).
    ///
    /// The wall is the plane z = 0, and lengths are in m. The cell field `radius` is the radius of
    /// curvature, and 0 on the wall. A drop on a border of the patch is written once, and overhangs it.
    pub fn write_vtk(&self, path: impl AsRef<Path>) -> Result<()> {
        check_name(path.as_ref())?;
        let mut surfaces = Surfaces::default();
        for drop in &self.drops {
            let outline = 0.5 * TAU * self.diameter_per_radius() * drop.radius / self.side;
            let sectors =
                ((SECTORS_PER_SIDE * outline) as usize).clamp(FEWEST_SECTORS, MOST_SECTORS);
            surfaces.add_cap(drop, self.angle, sectors);
        }
        surfaces.add_wall(self.side);

        let Surfaces { points, connectivity, offsets, types, radii } = surfaces;
        let piece = UnstructuredGridPiece {
            points: points.into(),
            cells: Cells { cell_verts: VertexNumbers::XML { connectivity, offsets }, types },
            data: Attributes {
                point: Vec::new(),
                cell: vec![Attribute::scalars("radius", 1).with_data(radii)],
            },
        };
        write_piece(path.as_ref(), "dropwise drops", piece)
    }
}

impl Surfaces {
    /// Rings of points run from the apex down to the contact line.
    fn add_cap(&mut self, drop: &PlacedDrop, angle: f64, sectors: usize) {
        let rings = ((sectors as f64 * angle / TAU).ceil() as usize).max(2);
        let height_at = |from_apex: f64| drop.radius * (from_apex.cos() - angle.cos());
        let apex = self.add_point([drop.x, drop.y, height_at(0.0)]);
        for ring in 1..=rings {
            let from_apex = angle * (ring as f64 / rings as f64);
            for sector in 0..sectors {
                let (sin, cos) = (TAU * sector as f64 / sectors as f64).sin_cos();
                let reach = drop.radius * from_apex.sin();
                self.add_point([drop.x + reach * cos, drop.y + reach * sin, height_at(from_apex)]);
            }
        }

        let at = |ring: usize, sector: usize| apex + 1 + (ring * sectors + sector % sectors) as u64;
        for sector in 0..sectors {
            self.add_triangle([apex, at(0, sector), at(0, sector + 1)], drop.radius);
        }
        for ring in 1..rings {
            for sector in 0..sectors {
                let (above, below) = (
                    [0, 1].map(|k| at(ring - 1, sector + k)),
                    [0, 1].map(|k| at(ring, sector + k)),
                );
                self.add_triangle([above[0], below[0], below[1]], drop.radius);
                self.add_triangle([above[0], below[1], above[1]], drop.radius);
            }
        }
    }

    fn add_wall(&mut self, side: f64) {
        let corners = [[0.0, 0.0], [side, 0.0], [side, side], [0.0, side]];
        let [a, b, c, d] = corners.map(|[x, y]| self.add_point([x, y, 0.0]));
        self.add_triangle([a, b, c], 0.0);
        self.add_triangle([a, c, d], 0.0);
    }

    fn add_point(&mut self, point: [f64; 3]) -> u64 {
        self.points.extend(point);
        self.points.len() as u64 / 3 - 1
    }

    fn add_triangle(&mut self, corners: [u64; 3], radius: f64) {
        self.connectivity.extend(corners);
        self.offsets.push(self.connectivity.len() as u64);
        self.types.push(CellType::Triangle);
        self.radii.push(radius as f32);
    }
}
