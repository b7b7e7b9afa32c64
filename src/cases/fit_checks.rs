//! Plans a fit, and refuses one that cannot be right.

use super::measurements::{FitPlan, FitTarget, FittedName, Grouping};
use super::plan::Plan;
use super::values::{SweptAxis, Values};
use crate::error::require;
use crate::{Error, Result};

/// A fit holds all its rows in memory.
const MOST_CASES: u64 = 200_000;

impl Plan {
    /// `by` is the value of `--fit-by`.
    pub(super) fn plan_fit(&mut self, names: &[FittedName], by: Option<&str>) -> Result<FitPlan> {
        let option = self.base.dialect.flag("fit");
        require!(
            self.total <= MOST_CASES,
            "{option}: a fit holds its cases in memory, and {} are over the limit of {MOST_CASES}",
            self.total
        );

        let mut targets: Vec<FitTarget> = Vec::new();
        for name in names {
            self.check_columns(name.index)?;
            let target = FitTarget::new(name, &self.base)?;
            self.check_free(&target)?;
            for earlier in &targets {
                require!(
                    !earlier.is_same_as(&target),
                    "{option}: {} is named twice",
                    target.spelling
                );
                require!(
                    !self.flags()[earlier.index].excludes(self.flags()[target.index]),
                    "{option}: {} and {} exclude each other; fit one of them",
                    earlier.spelling,
                    target.spelling
                );
            }
            targets.push(target);
        }

        let grouping = self.grouping(by)?;
        Ok(FitPlan { targets, grouping, groups: Vec::new(), group_of_case: Vec::new() })
    }

    /// Refuses a flag that the table gives, or that has an array of values.
    fn check_columns(&self, index: usize) -> Result<()> {
        let (flag, dialect) = (self.flags()[index], self.base.dialect);
        let (option, spelling) = (dialect.flag("fit"), dialect.flag(flag.name));
        for array in &self.broadcast.arrays {
            let other = self.flags()[array.index];
            require!(
                !other.overlaps(flag),
                "{option}: {spelling} cannot be fitted, as {} is an array; a start is one value",
                other.spelling(dialect)
            );
        }

        let Some(table) = &self.table else { return Ok(()) };
        let Some((column, given)) = table.column_settling(flag) else { return Ok(()) };
        Err(Error::Input(format!(
            "{option}: {spelling} cannot be fitted, as the table's {} gives the {}; {} reads no column for that",
            table.called(column),
            given.name,
            dialect.column(given.name, "none")
        )))
    }

    /// Refuses a flag that is swept, or that a rival settles.
    fn check_free(&self, target: &FitTarget) -> Result<()> {
        let (flag, dialect) = (self.flags()[target.index], self.base.dialect);
        let (option, spelling) = (dialect.flag("fit"), &target.spelling);
        let sweeps_it = |axis: &SweptAxis| match axis.values {
            Values::InEntry(entry, _) => axis.index == target.index && target.covers_entry(entry),
            _ => axis.index == target.index,
        };
        require!(
            !self.axes.iter().any(sweeps_it),
            "{option}: {spelling} is swept, so it cannot be fitted; a start is one value"
        );

        for rival in self.flags().iter().filter(|other| other.excludes(flag)) {
            require!(
                !self.base.row(0).is_given(rival),
                "{option}: {spelling} cannot be fitted, as {} settles it; leave that out",
                rival.spelling(dialect)
            );
        }
        Ok(())
    }

    fn grouping(&mut self, by: Option<&str>) -> Result<Grouping> {
        let (dialect, by) = (self.base.dialect, by.map(str::trim));
        let option = dialect.flag("fit-by");
        let Some(table) = &self.table else {
            let message = "{fit-by} needs a table, given with {cases}";
            require!(by.is_none_or(|by| by == "case"), "{}", dialect.spell(message));
            return Ok(Grouping::EachCase);
        };

        match by {
            None => Ok(Grouping::AllRows),
            Some("case") => {
                let is_called_case = |name: &str| name.eq_ignore_ascii_case("case");
                if table.label_names().any(is_called_case) {
                    self.warnings.push(format!(
                        "{option}: `case` fits each row alone; to fit by the table's column of that name, give its number"
                    ));
                }
                Ok(Grouping::EachCase)
            }
            Some(column) => table.column_for(&option, column).map(Grouping::ByColumn),
        }
    }
}
