//! A simulation's first run, for `history`, `snapshots` and `save` in `python/dropwise/_result.py`.

use super::cells::cells;
use super::workers::run_here;
use crate::SimulatedSurface;
use crate::output::file::has_extension;
use crate::output::patch::PatchFiles;
use crate::output::patch::tables::{HISTORY, TableColumn, drop_columns, drop_rows};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[pyclass(frozen, module = "dropwise._native")]
pub(super) struct Patch(pub Arc<SimulatedSurface>);

#[pymethods]
impl Patch {
    fn history<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        arrays(py, HISTORY, self.0.history.iter().copied())
    }

    fn snapshots<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        arrays(py, &drop_columns(), drop_rows(&self.0.snapshots))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        let (mut files, snapshots) =
            (PatchFiles { cases: 1, ..PatchFiles::default() }, &self.0.snapshots);
        if has_extension(&path, "svg") {
            files.picture = Some(path);
        } else {
            files.vtk = Some(path);
        }

        let most_drops = snapshots.iter().map(|snapshot| snapshot.drops.len()).max().unwrap_or(0);
        run_here(py, || {
            files.check_room(most_drops, snapshots.len())?;
            files.write(&self.0, Path::to_path_buf)
        })
    }
}

fn arrays<'py, Row>(
    py: Python<'py>,
    columns: &[TableColumn<Row>],
    rows: impl Iterator<Item = Row> + Clone,
) -> PyResult<Bound<'py, PyDict>> {
    let arrays = PyDict::new(py);
    for (name, get) in columns {
        arrays.set_item(name, cells(py, rows.clone().map(get).collect(), false)?)?;
    }
    Ok(arrays)
}
