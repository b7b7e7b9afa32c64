//! Results as tables, CSV, JSON, charts, pictures and VTK files.

#[cfg(feature = "cli")]
pub(crate) mod chart;
#[cfg(feature = "cli")]
mod csv;
#[cfg(feature = "cli")]
mod digits;
#[cfg(feature = "cli")]
pub(crate) mod figures;
pub(crate) mod file;
#[cfg(feature = "cli")]
mod json;
pub(crate) mod label;
#[cfg(feature = "cli")]
pub(crate) mod layout;
pub(crate) mod patch;
mod picture;
#[cfg(feature = "cli")]
pub(crate) mod record;
#[cfg(feature = "cli")]
pub(crate) mod rows;
#[cfg(feature = "cli")]
pub(crate) mod table;
#[cfg(feature = "cli")]
mod toml;
#[cfg(feature = "cli")]
pub(crate) mod uncertain;
#[cfg(feature = "cli")]
pub(crate) mod unit;
pub(crate) mod vtk;
