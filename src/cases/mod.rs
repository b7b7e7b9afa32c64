//! Makes a plan of cases from sweeps, tables and studies.

mod arrays;
mod blocks;
mod files;
mod fit_checks;
mod fluid_table;
mod geo_includes;
mod header;
mod measurements;
mod open;
mod plan;
mod released;
mod run_option;
mod side_files;
mod study;
mod table;
mod unknown_field;
mod values;
mod vocabulary;

pub(crate) use blocks::{CaseBlock, RowWindow};
pub(crate) use files::Row;
pub(crate) use header::{Header, is_no_unit};
pub(crate) use measurements::{
    Comparison, FitGroup, FitPlan, FitTarget, GroupOutcome, Grouping, Measurement,
    dimension_of_field,
};
pub(crate) use open::CaseSource;
pub(crate) use plan::Plan;
pub(crate) use run_option::{PlanTexts, RUN_OPTIONS, RunOption};
pub(crate) use table::{SpareCell, Table, TableFile};
pub(crate) use unknown_field::unknown_field;
pub(crate) use values::{FlagText, FlagValues, SweptAxis, Values};
pub(crate) use vocabulary::{columns_called, meant_flag};
#[cfg(feature = "python")]
pub(crate) use {
    arrays::{Array, Elements},
    files::{Frame, FrameColumn},
    side_files::HeldMesh,
};
