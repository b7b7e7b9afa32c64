//! Temperature fields as VTK files, and series of such files.

use super::file::{has_extension, write_whole};
use crate::conduction::{TemperatureField, Tessellation};
use crate::error::{Error, Result, require};
use std::f64::consts::TAU;
use std::io;
use std::ops::RangeInclusive;
use std::path::Path;
use vtkio::model::{
    Attribute, Attributes, ByteOrder, CellType, Cells, DataSet, UnstructuredGridPiece, Version,
    VertexNumbers, Vtk,
};

pub(crate) const SECTORS: RangeInclusive<usize> = 3..=720;
/// A revolved body has at most this many cells, which take over a gigabyte of memory to write.
const MOST_CELLS: usize = 2_000_000;

#[derive(Default)]
struct Body {
    points: Vec<f64>,
    temperatures: Vec<f64>,
    heat_fluxes: Vec<f64>,
    /// The velocities, which are empty without a flow.
    velocities: Vec<f64>,
    connectivity: Vec<u64>,
    offsets: Vec<u64>,
    types: Vec<CellType>,
    regions: Vec<i32>,
}

impl TemperatureField {
    /// Writes the r-z section for ParaView, as XML (`.vtu`) or in the legacy format (`.vtk`).
    ///
    /// It holds (r, z, 0) in m, the point fields `temperature` in K and `heat_flux` in W/m², and
    /// the cell field `region`; with a flow, also `velocity` in m/s. Cells are subdivided so that the field looks smooth.
    pub fn write_vtk(&self, path: impl AsRef<Path>) -> Result<()> {
        check_name(path.as_ref())?;
        Body::section(&self.tessellate(1.0)).write(path.as_ref())
    }

    /// Like [`Self::write_vtk`], but the body revolved about the y axis, in 3 to 720 sectors.
    pub fn write_revolved_vtk(&self, path: impl AsRef<Path>, sectors: usize) -> Result<()> {
        check_name(path.as_ref())?;
        require!(
            SECTORS.contains(&sectors),
            "a revolved body needs 3 to 720 sectors, not {sectors}"
        );
        let section = self.tessellate(0.25);
        check_revolved_size(section.pieces.len(), sectors)?;
        Body::revolved(&section, sectors).write(path.as_ref())
    }
}

/// Refuses to revolve a section of this many cells if the body would be too large.
pub(crate) fn check_revolved_size(cells: usize, sectors: usize) -> Result<()> {
    if cells * sectors <= MOST_CELLS {
        return Ok(());
    }
    let advice = match MOST_CELLS / cells {
        most if most < *SECTORS.start() => "write only the section".into(),
        most => format!("use at most {most} sectors"),
    };
    Err(Error::Input(format!(
        "the revolved body would have {} cells, over the limit of {MOST_CELLS}; {advice}",
        cells * sectors
    )))
}

pub(crate) fn check_name(path: &Path) -> Result<()> {
    require!(
        has_extension(path, "vtu") || has_extension(path, "vtk"),
        "{}: a VTK file's name must end in .vtu or .vtk",
        path.display()
    );
    Ok(())
}

impl Body {
    fn section(section: &Tessellation) -> Self {
        let mut body = Self::default();
        (0..section.points.len()).for_each(|point| body.add_point(section, point, 0.0));
        for piece in &section.pieces {
            let kind = if piece.corners().len() == 3 { CellType::Triangle } else { CellType::Quad };
            body.add_cell(kind, piece.corners().iter().map(|&point| point.into()), piece.region);
        }
        body
    }

    /// Points on the axis are not repeated, so the cells there lose corners instead of volume.
    fn revolved(section: &Tessellation, sectors: usize) -> Self {
        let mut body = Self::default();
        let on_axis = |point: u32| section.points[point as usize][0] == 0.0;
        let mut first = Vec::with_capacity(section.points.len());
        for point in 0..section.points.len() {
            first.push(body.temperatures.len() as u64);
            let copies = if on_axis(point as u32) { 1 } else { sectors };
            (0..copies).for_each(|sector| {
                body.add_point(section, point, TAU * sector as f64 / sectors as f64)
            });
        }
        for (piece, sector) in
            section.pieces.iter().flat_map(|piece| (0..sectors).map(move |sector| (piece, sector)))
        {
            let at = |point: u32, step: usize| {
                first[point as usize]
                    + if on_axis(point) { 0 } else { ((sector + step) % sectors) as u64 }
            };
            let corners = piece.corners();
            if let (&[a, b, c, d], false) = (corners, corners.iter().copied().any(on_axis)) {
                body.add_cell(
                    CellType::Hexahedron,
                    [0, 1].into_iter().flat_map(|step| [a, b, c, d].map(|point| at(point, step))),
                    piece.region,
                );
                continue;
            }
            for mut triangle in corners[1..].windows(2).map(|pair| [corners[0], pair[0], pair[1]]) {
                // Turn the triangle until its corners on the axis come first.
                let turn =
                    (0..3).find(|&k| on_axis(triangle[k]) && !on_axis(triangle[(k + 2) % 3]));
                triangle.rotate_left(turn.unwrap_or(0));
                let [a, b, c] = triangle;
                match triangle.map(on_axis) {
                    // A wedge's orientation differs between versions of VTK, and a hexahedron's does not.
                    [false, ..] => body.add_cell(
                        CellType::Hexahedron,
                        [0, 1]
                            .into_iter()
                            .flat_map(|step| [a, b, c, c].map(|point| at(point, step))),
                        piece.region,
                    ),
                    [_, false, _] => body.add_cell(
                        CellType::Pyramid,
                        [at(b, 0), at(b, 1), at(c, 1), at(c, 0), at(a, 0)],
                        piece.region,
                    ),
                    [_, _, false] => body.add_cell(
                        CellType::Tetra,
                        [at(a, 0), at(b, 0), at(c, 0), at(c, 1)],
                        piece.region,
                    ),
                    _ => {}
                }
            }
        }
        body
    }

    fn add_point(&mut self, section: &Tessellation, point: usize, azimuth: f64) {
        let (sin, cos) = azimuth.sin_cos();
        let [r, z] = section.points[point];
        let turned = |[radial, axial]: [f64; 2]| {
            let radial = if r == 0.0 { 0.0 } else { radial };
            [radial * cos, axial, radial * sin]
        };
        self.points.extend([r * cos, z, r * sin]);
        self.heat_fluxes.extend(turned(section.heat_fluxes[point]));
        self.velocities.extend(section.velocities.get(point).copied().into_iter().flat_map(turned));
        self.temperatures.push(section.temperatures[point]);
    }

    fn add_cell(&mut self, kind: CellType, points: impl IntoIterator<Item = u64>, region: u32) {
        self.connectivity.extend(points);
        self.offsets.push(self.connectivity.len() as u64);
        self.types.push(kind);
        self.regions.push(region as i32);
    }

    fn write(self, path: &Path) -> Result<()> {
        let mut point = vec![
            Attribute::scalars("temperature", 1).with_data(self.temperatures),
            Attribute::vectors("heat_flux").with_data(self.heat_fluxes),
        ];
        if !self.velocities.is_empty() {
            point.push(Attribute::vectors("velocity").with_data(self.velocities));
        }

        let piece = UnstructuredGridPiece {
            points: self.points.into(),
            cells: Cells {
                cell_verts: VertexNumbers::XML {
                    connectivity: self.connectivity,
                    offsets: self.offsets,
                },
                types: self.types,
            },
            data: Attributes {
                point,
                cell: vec![Attribute::scalars("region", 1).with_data(self.regions)],
            },
        };
        write_piece(path, "dropwise temperature field", piece)
    }
}

/// These versions and this byte order are the ones that both VTK and meshio read.
pub(super) fn write_piece(path: &Path, title: &str, piece: UnstructuredGridPiece) -> Result<()> {
    let legacy = has_extension(path, "vtk");
    let vtk = Vtk {
        version: if legacy { Version::new_legacy(4, 2) } else { Version::new_xml(1, 0) },
        byte_order: if legacy { ByteOrder::BigEndian } else { ByteOrder::LittleEndian },
        title: title.into(),
        file_path: None,
        data: DataSet::inline(piece),
    };
    write_whole(path, |out| {
        if legacy { vtk.write_legacy(out) } else { vtk.write_xml(out) }.map_err(io::Error::other)
    })
}

/// Lets ParaView step through files, each given by its time and its name. The index of `.vtu`
/// files is a `.pvd`; that of legacy files, which a `.pvd` cannot hold, is a `.vtk.series`.
#[cfg(feature = "cli")]
pub(crate) fn write_collection<Time: std::fmt::Display + serde::Serialize>(
    like: &Path,
    members: impl Iterator<Item = (Time, String)>,
) -> Result<()> {
    if has_extension(like, "vtk") {
        let files: Vec<_> =
            members.map(|(step, name)| serde_json::json!({ "name": name, "time": step })).collect();
        let series = serde_json::json!({ "file-series-version": "1.0", "files": files });
        let path = like.with_extension("vtk.series");
        return super::file::write_text(&path, &format!("{series:#}\n"));
    }
    write_whole(&like.with_extension("pvd"), |out| {
        writeln!(
            out,
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n  <Collection>"
        )?;
        for (step, name) in members {
            writeln!(
                out,
                "    <DataSet timestep=\"{step}\" file=\"{}\"/>",
                crate::text::escaped(&name)
            )?;
        }
        writeln!(out, "  </Collection>\n</VTKFile>")
    })
}
