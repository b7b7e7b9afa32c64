//! The tables that flags name, as a command gets them. `cases/` knows their files.

use crate::{CountedDrop, Property, Result, SaturationCurve};
use std::path::Path;

pub(crate) trait SideTables: Sync {
    /// `None` if the file is no table.
    fn fluid(&self, path: &Path) -> Option<Result<FluidTable>>;

    /// In the order of their rows.
    fn drops(&self, path: &Path) -> Result<Vec<CountedDrop>>;
}

#[derive(Clone)]
pub(crate) enum FluidTable {
    Curve(SaturationCurve),
    OneRow(Vec<(Property, f64)>),
}
