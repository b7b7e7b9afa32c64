//! Columns such as `T_vapor` or `dew point`, which are T_sat wherever there is gas.
//!
//! Beside a pure vapour's pressure they may be a superheat, so their names only loosely mean T_sat.

use super::Table;
use super::columns::FlagColumn;
use super::rows::SpareCell;
use super::survey::Survey;
use crate::cases::files::Row;
use crate::cases::values::FlagValues;

impl Table {
    /// Reads the first of them if the gas is given, but the vapour's state is not.
    pub(super) fn adopt_vapor_temperature(&mut self, typed: &[FlagValues], survey: &Survey) {
        let given = self.given(typed);
        let has_gas = given.iter().any(|(flag, _)| flag.is_gas());
        let is_usable = |source: &&FlagColumn| {
            self.flags[source.flag].is_free_beside(&given)
                && self.objection(source, survey).is_none()
        };
        let found = self.columns.vapor_temperatures.iter().find(is_usable).copied();
        self.columns.read.extend(found.filter(|_| has_gas));
    }

    /// Its cell beside a column of pressures, which may turn out to be the total ones.
    pub(super) fn vapor_temperature_cell(&self, row: &Row) -> Option<SpareCell> {
        let source = self.columns.vapor_temperatures.first()?;
        self.column_of("pressure")?;
        let cell = self.spare_cell(row, source)?;
        let has_unit = cell.value >= self.flags[source.flag].likely[0];
        has_unit.then_some(SpareCell { is_loose: true, ..cell })
    }

    /// The column that is read as a flag, or that surely names it.
    pub fn column_of(&self, flag: &str) -> Option<usize> {
        let mut sources = self.columns.read.iter().chain(&self.columns.spare);
        sources.find(|source| self.flags[source.flag].name == flag).map(|source| source.column)
    }
}
