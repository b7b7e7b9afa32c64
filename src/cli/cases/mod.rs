//! The files that users write: tables of cases, studies, and fluids.

mod cell;
mod delimited;
mod encoding;
mod fluid_file;
mod header;
mod study;
mod table;
mod workbook;

pub(crate) use fluid_file::read_fluid_file;
pub(crate) use study::Study;
pub(crate) use table::{Row, Table};
