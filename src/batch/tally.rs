//! What a run has found so far, beside its rows. Journals store it.

use super::agreement::{self, Agreement};
use super::plot::PlotPoint;
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Tally {
    pub cases: u64,
    pub failed: u64,
    pub first_failure: Option<(u64, String)>,
    /// The first message of each kind.
    pub warnings: Vec<(String, String)>,
    pub plot_points: Vec<PlotPoint>,
    /// The cases that have no field file, if those are being written.
    pub without_field: Vec<u64>,
    /// The command's own chart, as SVG.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub chart: Option<String>,
    /// The wrapping sum of the hashes of how each case's row was read.
    #[serde(default)]
    pub reading: u64,
    /// How the results agree with any measurements.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub agreements: Vec<Agreement>,
}

/// How much of a tally's lists has been seen.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    warnings: usize,
    plot_points: usize,
    without_field: usize,
    has_chart: bool,
}

impl Tally {
    pub fn warn(&mut self, kind: &str, message: impl FnOnce() -> String) {
        if self.warnings.iter().all(|(known, _)| known != kind) {
            self.warnings.push((kind.into(), message()));
        }
    }

    /// Adds the tally of the cases that follow.
    pub fn add(&mut self, next: Self) {
        self.cases += next.cases;
        self.failed += next.failed;
        self.reading = self.reading.wrapping_add(next.reading);
        agreement::add_all(&mut self.agreements, &next.agreements);
        self.add_lists(next);
    }

    /// Undoes [`Self::since`].
    pub fn catch_up(&mut self, later: Self) {
        (self.cases, self.failed, self.reading) = (later.cases, later.failed, later.reading);
        self.agreements.clone_from(&later.agreements);
        self.add_lists(later);
    }

    fn add_lists(&mut self, next: Self) {
        for (kind, message) in &next.warnings {
            self.warn(kind, || message.clone());
        }
        self.plot_points.extend(next.plot_points);
        self.without_field.extend(next.without_field);
        self.first_failure = self.first_failure.take().or(next.first_failure);
        self.chart = self.chart.take().or(next.chart);
    }

    pub fn mark(&self) -> Mark {
        Mark {
            warnings: self.warnings.len(),
            plot_points: self.plot_points.len(),
            without_field: self.without_field.len(),
            has_chart: self.chart.is_some(),
        }
    }

    /// A tally with the same counts, whose lists hold only what is new since a mark.
    pub fn since(&self, mark: Mark) -> Self {
        Self {
            warnings: self.warnings[mark.warnings..].to_vec(),
            plot_points: self.plot_points[mark.plot_points..].to_vec(),
            without_field: self.without_field[mark.without_field..].to_vec(),
            chart: if mark.has_chart { None } else { self.chart.clone() },
            first_failure: self.first_failure.clone(),
            agreements: self.agreements.clone(),
            ..*self
        }
    }
}
