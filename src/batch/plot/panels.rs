//! Sorts the plotted columns into panels, each of one unit.
//!
//! A column of the user's table joins the results that its stated unit converts to. It is never drawn
//! on an axis whose unit differs from its own.

use super::sample::Plotter;
use super::stated_unit::NameAndUnit;
use crate::output::layout::Column;
use crate::output::unit::Unit;
use crate::quantity::symbols::normalised;
use crate::quantity::units::{Conversion, SI};

/// A column in a panel.
#[derive(Clone, Copy)]
pub(super) struct Member {
    /// The column's place among the plotted ones.
    pub place: usize,
    /// Converts the unit that a table states to the unit of the panel.
    pub conversion: Option<Conversion>,
}

/// The columns that share an axis. The first of them sets it.
pub(super) type Panel = Vec<Member>;

impl Member {
    fn unconverted(place: usize) -> Self {
        Self { place, conversion: None }
    }

    pub fn in_panels_unit(self, value: f64) -> f64 {
        let unit = self.conversion.unwrap_or(SI);
        (value + unit.offset) * unit.size()
    }
}

impl Plotter<'_> {
    /// Sorts the plotted columns at some places into panels. It adds a warning for each unit that it
    /// guesses or cannot use.
    pub(super) fn panels(&self, places: &[usize], warnings: &mut Vec<String>) -> Vec<Panel> {
        let (labels, results): (Vec<usize>, Vec<usize>) =
            places.iter().partition(|&&place| self.fields.is_label(self.ys[place]));

        let mut panels: Vec<Panel> = Vec::new();
        for place in results {
            let column = self.ys[place];
            let is_alike = |panel: &&mut Panel| {
                let first = self.ys[panel[0].place];
                column.unit != Unit::NONE
                    && column.unit == first.unit
                    && self.dimension(column) == self.dimension(first)
            };
            match panels.iter_mut().find(is_alike) {
                Some(panel) => panel.push(Member::unconverted(place)),
                None => panels.push(vec![Member::unconverted(place)]),
            }
        }

        let mut apart: Vec<Panel> = Vec::new();
        for place in labels {
            if self.join_results(place, &mut panels, warnings) {
                continue;
            }
            let unit_at = |place: usize| self.stated(self.ys[place]).unit.map(normalised);
            match apart.iter_mut().find(|panel| unit_at(panel[0].place) == unit_at(place)) {
                Some(panel) => panel.push(Member::unconverted(place)),
                None => apart.push(vec![Member::unconverted(place)]),
            }
        }
        panels.extend(apart);
        panels
    }

    /// Adds a table's column to a panel of results, and returns whether one suits it.
    fn join_results(&self, place: usize, panels: &mut [Panel], warnings: &mut Vec<String>) -> bool {
        let (header, stated) = (&self.ys[place].label, self.stated(self.ys[place]));

        // The result that is named before it is tried first, and those named after it last.
        let mut nearest_first: Vec<&mut Panel> = panels.iter_mut().collect();
        nearest_first.sort_by_key(|panel| {
            let steps_back = panel.iter().filter_map(|member| place.checked_sub(member.place));
            steps_back.min().unwrap_or(usize::MAX)
        });

        for panel in nearest_first {
            let result = self.ys[panel[0].place];
            let conversion = self.dimension(result).and_then(|of| stated.conversion_to(of));
            if stated.unit.is_none() && !result.unit.si_symbol().is_empty() {
                warnings.push(format!(
                    "--plot takes `{header}` to be in {0}, as it states no unit; name one in its header, as in `{header} [{0}]`",
                    result.unit.si_symbol()
                ));
            }
            if stated.unit.is_none() || conversion.is_some() {
                panel.push(Member { place, conversion });
                return true;
            }
        }

        if let Some(unit) = stated.unit.filter(|_| !panels.is_empty()) {
            warnings.push(format!(
                "--plot gives `{header}` a panel of its own, as it cannot convert `{unit}` to the unit of a plotted result"
            ));
        }
        false
    }

    /// The name and the unit that a column of the user's table states.
    pub(super) fn stated<'c>(&'c self, column: &'c Column) -> NameAndUnit<'c> {
        NameAndUnit::new(&column.label, self.unit_under_header(column))
    }
}
