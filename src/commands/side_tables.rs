//! The tables that flags name, as a command gets them. `cases/` knows their files.

use super::drop_rows::DropRows;
use crate::{Mesh, MeshOptions, Property, Result, SaturationCurve};
use std::path::Path;
use std::sync::Arc;

pub(crate) trait SideTables: Sync {
    /// The fluid in a table, or `None` if the file is no table.
    fn fluid(&self, path: &Path) -> Option<Result<FluidTable>>;

    fn drops(&self, path: &Path) -> Result<DropRows>;

    /// Each site's x and y.
    fn sites(&self, path: &Path) -> Result<Arc<[[f64; 2]]>>;

    /// Reads a mesh from its file, or builds the one that is held in memory under that name.
    fn mesh(&self, path: &Path, options: &MeshOptions) -> Result<Mesh>;
}

#[derive(Clone)]
pub(crate) enum FluidTable {
    Curve(SaturationCurve),
    OneRow(Vec<(Property, f64)>),
}
