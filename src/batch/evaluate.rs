//! Turns a block of cases into records, and writes the files that each case has.

use super::cross_check;
use super::fields::Fields;
use super::measured_fields;
use super::options::Options;
use super::strict;
use super::trial::Trials;
use crate::cases::{CaseBlock, Plan, Table};
use crate::commands::flag::Flag;
use crate::commands::{
    Caches, Detail, Fault, INITIAL_DIAMETER, Progress, Request, Results, Span, has_grown,
};
use crate::output::chart::Chart;
use crate::output::file::with_suffix;
use crate::output::layout::{Column, Source};
use crate::output::patch::PatchFiles;
use crate::output::record::{Cells, Records, Value};
use crate::{Error, Result, SimulatedSurface, TemperatureField};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

pub(super) struct Evaluator<'a> {
    plan: &'a Plan,
    options: &'a Options,
    fields: &'a Fields,
    /// For each field, whether anything shows it.
    wanted: Vec<bool>,
    /// The names of the command's headings that are shown.
    wanted_headings: Vec<&'static str>,
    caches: Caches,
    progress: Progress<'a>,
    patch_files: PatchFiles,
    /// Whether the temperature fields are handed back.
    keeps_fields: bool,
}

pub(super) struct BlockRecords {
    pub records: Records,
    /// The rows whose inputs were refused, as opposed to their computation failing.
    pub refused: Vec<usize>,
    /// Why the first row's field cannot be written as the options ask.
    pub unwritable_field: Option<Error>,
    /// Why a strict run must stop.
    pub doubt: Option<Error>,
    #[cfg_attr(not(feature = "python"), allow(dead_code))]
    pub kept_fields: Vec<TemperatureField>,
    #[cfg_attr(not(feature = "python"), allow(dead_code))]
    pub kept_patches: Vec<Arc<SimulatedSurface>>,
    /// The rows whose field files were written.
    pub with_field: Vec<usize>,
    pub chart: Vec<Chart>,
}

impl<'a> Evaluator<'a> {
    /// Only the fields behind `columns` are computed.
    pub fn new<'c>(
        plan: &'a Plan,
        options: &'a Options,
        fields: &'a Fields,
        columns: impl Iterator<Item = &'c Column>,
        caches: Caches,
        progress: Progress<'a>,
    ) -> Self {
        let mut wanted = vec![false; fields.count()];
        for column in columns {
            if let Source::Field(field) = column.source {
                wanted[field] = true;
            }
        }

        for flag in plan.table.iter().flat_map(Table::checked_flags) {
            wanted[cross_check::field_to_check(plan, fields, flag)] = true;
        }

        if let Some([model, _]) = fields.compared {
            wanted[model] = true;
        }

        // The main result tells an edited cell from one that has only gone stale.
        if let Some(main) =
            fields.main.filter(|_| plan.table.as_ref().is_some_and(Table::is_own_results))
        {
            wanted[main] = true;
        }

        let headings = plan.command.headings().into_iter().zip(&wanted[fields.labels..]);
        let wanted_headings =
            headings.filter(|(_, wanted)| **wanted).map(|(heading, _)| heading.name).collect();
        let cases = options.cases(plan.total);
        let patch_files = PatchFiles {
            history: options.history.clone(),
            snapshots: options.snapshots.clone(),
            vtk: options.vtk.clone(),
            picture: options.picture.clone(),
            cases: cases.end - cases.start,
            are_kept: false,
        };
        Self {
            plan,
            options,
            fields,
            wanted,
            wanted_headings,
            caches,
            progress,
            patch_files,
            keeps_fields: false,
        }
    }

    /// Has each case's temperature field or simulated patch handed back.
    #[cfg(feature = "python")]
    pub fn keep_details(&mut self) {
        (self.keeps_fields, self.patch_files.are_kept) = (true, true);
    }

    pub fn trials(&self) -> Trials<'_> {
        Trials::new(self.plan, &self.caches)
    }

    pub fn has_temperature_fields(&self) -> bool {
        self.plan.command.spec().detail == Detail::Temperature
    }

    /// `first` counts from 0. Cases that would start after the deadline are left out.
    pub fn evaluate(
        &self,
        first: u64,
        cases: &CaseBlock,
        chart: Option<Span>,
        deadline: Instant,
    ) -> BlockRecords {
        let cases_left = self.options.cases(self.plan.total).end - first;
        let request = Request {
            patch_files: &PatchFiles { cases: cases_left, ..self.patch_files.clone() },
            temperature_fields: self.keeps_fields
                || self.options.vtk.is_some()
                || self.options.picture.is_some(),
            deadline: Some(deadline),
            ..self.plain_request(chart)
        };
        let Results {
            len,
            columns,
            mut warnings,
            faults,
            misses,
            temperature_fields,
            patches,
            chart,
        } = self.plan.command.compute(&cases.settings, &request);

        let (mut errors, mut refused) = (vec![None; len], Vec::new());
        for (row, message) in cases.unreadable.iter().take_while(|entry| entry.0 < len) {
            errors[*row] = Some(message.clone());
            refused.push(*row);
        }
        for (row, fault) in &faults {
            errors[*row] = Some(self.describe(cases, *row, fault));
            refused.extend(fault.error.is_bad_input().then_some(*row));
        }
        let fields = self.all_fields(cases, columns, &errors);
        for (row, cell) in cases.spare.iter().take_while(|entry| entry.0 < len) {
            if !cross_check::applies(self.plan, cases.settings.row(*row), cell) {
                continue;
            }
            match cross_check::disagreement(
                self.plan,
                self.fields,
                &fields,
                (*row, cases.rows[*row]),
                cell,
            ) {
                _ if errors[*row].is_some() => {}
                Some(warning) if cell.is_binding => {
                    errors[*row] = Some(warning.message().into());
                    refused.push(*row);
                }
                warning => warnings[*row].extend(warning),
            }
        }

        for (row, error) in misses {
            errors[row] = Some(self.describe(cases, row, &error.into()));
        }
        let (mut with_field, mut kept_fields, mut unwritable_field) =
            (Vec::new(), Vec::new(), None);
        for (row, field) in temperature_fields {
            let case = first + 1 + row as u64;
            match field.and_then(|field| self.write_field(&field, case).map(|()| field)) {
                Ok(field) => {
                    with_field.push(row);
                    kept_fields.extend(self.keeps_fields.then_some(field));
                }
                Err(error) => {
                    if row == 0 && self.options.revolve.is_some() && error.is_bad_input() {
                        unwritable_field = Some(error.clone());
                    }
                    errors[row].get_or_insert(self.describe(cases, row, &error.into()));
                }
            }
        }

        let mut kept_patches = Vec::new();
        for (row, patch) in patches {
            let for_case = |path: &Path| self.for_case(path, first + 1 + row as u64);
            if let Err(error) = self.patch_files.write(&patch, for_case) {
                errors[row].get_or_insert(self.describe(cases, row, &error.into()));
            }
            kept_patches.extend(self.patch_files.are_kept.then_some(patch));
        }

        let mut records = Records { first_case: first + 1, fields, warnings, errors };
        if let Some(places) = self.fields.compared {
            measured_fields::fill(self.plan, cases, &mut records, places);
        }
        let find_doubt = || strict::first_doubt(self.plan, first, &records.warnings);
        let doubt = self.options.strict.then(find_doubt).flatten();
        BlockRecords {
            records,
            refused,
            unwritable_field,
            doubt,
            kept_fields,
            kept_patches,
            with_field,
            chart,
        }
    }

    /// Computes a case aside from the run, for the command's own chart.
    pub fn chart_of(&self, case: &CaseBlock, chart: Option<Span>) -> Vec<Chart> {
        self.plan.command.compute(&case.settings, &self.plain_request(chart)).chart
    }

    /// Tries a case aside from the run. A long one is stopped as soon as its inputs have passed.
    pub fn is_refused(&self, case: &CaseBlock) -> bool {
        let request = Request { progress: &|_| ControlFlow::Break(()), ..self.plain_request(None) };
        let faults = self.plan.command.compute(&case.settings, &request).faults;
        faults.iter().any(|(_, fault)| fault.error.is_bad_input())
    }

    fn plain_request(&self, chart: Option<Span>) -> Request<'_> {
        Request {
            sectors: self.options.revolve,
            patch_files: &self.patch_files,
            progress: self.progress,
            chart,
            ..Request::plain(&self.wanted_headings, &self.caches, &self.plan.side_files)
        }
    }

    /// Adds the labels and the inputs, so that even a case without results shows them.
    fn all_fields(
        &self,
        cases: &CaseBlock,
        computed: Vec<Cells>,
        errors: &[Option<String>],
    ) -> Vec<Cells> {
        let mut fields = self.labels(cases);
        fields.extend(computed);
        fields.resize_with(self.wanted.len(), Cells::default);

        let failed: Vec<usize> = (0..errors.len()).filter(|&row| errors[row].is_some()).collect();
        for (index, &field) in self.fields.echoes.iter().enumerate() {
            if !self.wanted[field] {
                continue;
            }
            if self.fields.is_computed(field) {
                for &row in &failed {
                    fields[field].set(row, cases.settings.row(row).echo(index));
                }
            } else {
                fields[field] = cases.settings.echo(index);
            }
        }
        self.keep_starts_apart(cases, &failed, &mut fields);
        if self.wanted.last() == Some(&true) {
            fields[self.wanted.len() - 1] = cases.settings.given_flags();
        }
        fields
    }

    /// A drop that failed to grow has no diameter at the end, so the given one is that at the start.
    fn keep_starts_apart(&self, cases: &CaseBlock, failed: &[usize], fields: &mut [Cells]) {
        for &row in failed.iter().filter(|&&row| has_grown(cases.settings.row(row))) {
            let is_diameter = |flag: &&Flag| flag.name == "diameter";
            let Some(index) = self.plan.flags().iter().position(is_diameter) else { return };
            let start = self
                .plan
                .command
                .headings()
                .iter()
                .position(|heading| heading.name == INITIAL_DIAMETER);
            let changes = [
                (Some(self.fields.echoes[index]), Value::Null),
                (
                    start.map(|place| self.fields.labels + place),
                    cases.settings.row(row).echo(index),
                ),
            ];
            for (field, value) in changes {
                if let Some(field) = field.filter(|&field| self.wanted[field]) {
                    fields[field].set(row, value);
                }
            }
        }
    }

    fn labels(&self, cases: &CaseBlock) -> Vec<Cells> {
        let value = |text: &str| if text.is_empty() { Value::Null } else { text.to_owned().into() };
        let mut labels: Vec<Cells> =
            self.plan.labels.iter().map(|(_, text)| Cells::Same(value(text))).collect();
        let Some(table) = &self.plan.table else { return labels };

        let first = labels.len();
        labels.resize_with(self.fields.labels, || Cells::with_capacity(cases.rows.len()));
        for row in &cases.rows {
            for (field, text) in (first..).zip(table.labels(row)) {
                labels[field].push(if self.wanted[field] { value(text) } else { Value::Null });
            }
        }
        labels
    }

    fn describe(&self, cases: &CaseBlock, row: usize, Fault { error, flag }: &Fault) -> String {
        let dialect = self.plan.base.dialect;
        let message = dialect.error(error);
        match (&self.plan.table, flag) {
            (Some(table), _) => {
                let row = cases.rows[row];
                format!("{}: {message}{}", table.place(row, *flag), table.encoding_hint(row))
            }
            (None, Some(flag)) if error.kind() == "input" => flag.prefixed(dialect, &message),
            (None, _) => message,
        }
    }

    fn for_case(&self, path: &Path, case: u64) -> PathBuf {
        if self.plan.total > 1 { with_suffix(path, case) } else { path.into() }
    }

    fn write_field(&self, field: &TemperatureField, case: u64) -> Result<()> {
        let for_case = |path: &PathBuf| self.for_case(path, case);
        match (self.options.vtk.as_ref().map(for_case), self.options.revolve) {
            (Some(path), Some(sectors)) => field.write_revolved_vtk(path, sectors)?,
            (Some(path), None) => field.write_vtk(path)?,
            (None, _) => {}
        }
        if let Some(path) = &self.options.picture {
            field.write_picture(for_case(path))?;
        }
        Ok(())
    }
}
