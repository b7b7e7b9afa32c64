//! A temperature field, for `python/dropwise/_field.py`.

use super::workers::run_here;
use crate::TemperatureField;
use crate::output::file::has_extension;
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;

#[pyclass(frozen, module = "dropwise._native")]
pub(super) struct Field(pub TemperatureField);

#[pymethods]
impl Field {
    /// The field as flat arrays, as the VTK file has them, but with each quadrilateral halved.
    fn arrays<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let section = run_here(py, || Ok(self.0.tessellate(1.0)))?;
        let (mut triangles, mut regions) = (Vec::new(), Vec::new());
        for piece in &section.pieces {
            for pair in piece.corners().windows(2).skip(1) {
                triangles.extend([piece.corners()[0], pair[0], pair[1]].map(i64::from));
                regions.push(i64::from(piece.region));
            }
        }

        let arrays = PyDict::new(py);
        arrays.set_item("points", PyArray1::from_vec(py, section.points.into_flattened()))?;
        arrays.set_item("triangles", PyArray1::from_vec(py, triangles))?;
        arrays.set_item("region", PyArray1::from_vec(py, regions))?;
        arrays.set_item("temperature", PyArray1::from_vec(py, section.temperatures))?;
        arrays
            .set_item("heat_flux", PyArray1::from_vec(py, section.heat_fluxes.into_flattened()))?;
        arrays.set_item("velocity", PyArray1::from_vec(py, section.velocities.into_flattened()))?;
        Ok(arrays)
    }

    fn picture(&self, py: Python) -> PyResult<String> {
        run_here(py, || Ok(self.0.picture()))
    }

    fn save(&self, py: Python, path: PathBuf, sectors: Option<usize>) -> PyResult<()> {
        run_here(py, || match sectors {
            Some(sectors) => self.0.write_revolved_vtk(path, sectors),
            None if has_extension(&path, "svg") => self.0.write_picture(path),
            None => self.0.write_vtk(path),
        })
    }
}
