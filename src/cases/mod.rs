//! Makes a plan of cases from sweeps, tables and studies.

mod arrays;
mod blocks;
mod files;
mod fluid_table;
mod geo_includes;
mod header;
mod open;
mod plan;
mod run_option;
mod side_files;
mod study;
mod synonyms;
mod table;
mod values;

pub(crate) use blocks::{CaseBlock, RowWindow};
pub(crate) use open::CaseSource;
pub(crate) use plan::Plan;
pub(crate) use run_option::{RUN_OPTIONS, RunOption};
pub(crate) use synonyms::meant_flag;
pub(crate) use table::{Table, TableFile};
pub(crate) use values::{FlagText, FlagValues, SweptAxis, Values};
#[cfg(feature = "python")]
pub(crate) use {
    arrays::{Array, Elements},
    files::{Frame, FrameColumn},
    side_files::HeldMesh,
};
