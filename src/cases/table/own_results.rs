//! Results of dropwise, read back as cases. They repeat each input among all that follows from it.

use super::Table;
use super::columns::{FlagColumn, Origin};
use super::result_headers::{field_of, is_header, is_result};
use crate::cases::files::Row;
use crate::cases::header::is_among;
use crate::commands::flag::{Flag, Setting};
use crate::commands::{Command, GIVEN_FLAGS, INITIAL_DIAMETER, is_size};
use crate::{Property, SaturationCurve};

/// What a table holds beside its inputs, if it is results.
pub(super) struct ResultColumns {
    /// The columns of the given flags, of the main result, and of a grown drop's first size.
    given: Option<usize>,
    main: Option<usize>,
    initial_diameter: Option<usize>,
    /// For each flag, whether its field is computed where the flag is not given.
    pub is_computed: Vec<bool>,
}

impl ResultColumns {
    pub fn new(names: &[String], command: &dyn Command, flags: &[&Flag]) -> Self {
        let find = |field: &str| {
            names.iter().rposition(|name| field_of(name) == field).filter(|_| is_header(names))
        };
        // A counted drop's angle has no default of its own, but results repeat that of `drop`.
        let is_computed = |flag: &&Flag| {
            flag.default.is_none() && flag.name != "angle" && is_result(flag.field, command)
        };
        let (given, main) = (find(GIVEN_FLAGS), find(command.spec().plotted.1[0]));
        let is_computed = flags.iter().map(is_computed).collect();
        Self { given, main, initial_diameter: find(INITIAL_DIAMETER), is_computed }
    }

    pub fn given_flags<'a>(&self, row: &'a Row) -> &'a str {
        self.given.map_or("", |column| row.cell(column))
    }

    pub fn main_result(&self, row: &Row) -> Option<f64> {
        row.cell(self.main?).parse().ok()
    }
}

impl Table {
    /// The sizes in a grown drop's results are those at the end, so its start has a field of its own.
    pub(super) fn start_of_growth(&self, row: &Row) -> Option<(usize, Result<Setting, String>)> {
        let column = self.results.initial_diameter?;
        if !self.is_grown(row) {
            return None;
        }
        let flag = self.flags.iter().position(|flag| flag.name == "diameter")?;
        let source = FlagColumn { column, flag, unit: None, origin: Origin::Claimed };
        let located = |reason| format!("{}: {reason}", self.cell_place(row, column));
        Some((flag, self.read_cell(row, &source).map_err(located)))
    }

    /// Whether the results are read as a drop that grows again, from the size that it started at.
    fn is_grown(&self, row: &Row) -> bool {
        let is_time = |source: &&FlagColumn| self.flags[source.flag].name == "grow-for";
        let is_chosen_size = |source: &FlagColumn| {
            source.origin == Origin::Chosen && is_size(self.flags[source.flag])
        };
        let time = self.columns.read.iter().find(is_time);
        self.results.initial_diameter.is_some_and(|column| !row.cell(column).is_empty())
            && time.is_some_and(|source| !row.cell(source.column).is_empty())
            && !self.columns.read.iter().any(is_chosen_size)
    }

    /// Whether a filled cell of results was an input of its case, or is a default.
    pub(super) fn was_input(&self, row: &Row, place: usize) -> bool {
        let flag = self.flags[place];
        let cell = |name: &str| {
            let found = self.columns.read.iter().find(|other| self.flags[other.flag].name == name);
            found.map_or("", |other| row.cell(other.column))
        };
        let (has, given) = (|name: &str| !cell(name).is_empty(), self.results.given_flags(row));
        let is_given =
            |flag: &Flag| given.split(' ').any(|entry| entry.split('=').next() == Some(flag.name));
        let mut rivals = self.flags.iter().filter(|other| other.excludes(flag));

        match flag.name {
            _ if is_size(flag) && self.is_grown(row) => false,
            // Defaults are repeated even where they do not apply.
            "angle" if has("mesh") => false,
            "angle" if has("advancing") && !is_given(flag) => false,
            "length" if has("tube-diameter") && !is_given(flag) => false,
            "accommodation" if cell("interface") == "fixed" => false,
            "length" if cell("geometry") == "sphere" => false,
            _ if !given.is_empty() => {
                let is_replaced = flag.default.is_some()
                    && rivals.any(|rival| is_given(rival) && has(rival.name));
                is_given(flag) || !self.results.is_computed[place] && !is_replaced
            }
            // Older files do not say what was given. Of flags that say the same, the first is taken.
            "mesh" | "t-coolant" => true,
            _ if rivals.any(|rival| is_among(rival.name, "mesh t-coolant") && has(rival.name)) => {
                false
            }
            "r-max" => !has("drops"),
            "enhancement" => !has("fin-radius"),
            "conductivity" if !flag.repeats() => {
                !is_the_fluids(cell("conductivity"), cell("fluid"), cell("pressure"), cell("t-sat"))
            }
            _ => !self
                .flags
                .iter()
                .take_while(|earlier| !earlier.is(flag))
                .any(|earlier| earlier.excludes(flag) && has(earlier.name)),
        }
    }

    /// Warns of an input that results without their given flags may have computed.
    pub(super) fn maybe_computed(&self, source: &FlagColumn) -> Option<String> {
        let flag = self.flags[source.flag];
        // A rival, or the fluid's own conductivity, tells whether the other computed ones were given.
        let is_ambiguous = self.results.is_computed[source.flag]
            && flag.rivals == 0
            && flag.name != "conductivity";
        let has = |name: &str| self.layout.names.iter().any(|other| other == name);
        let is_unsaid =
            self.layout.first_rows.iter().any(|row| self.results.given_flags(row).is_empty());
        if !is_ambiguous
            || source.origin == Origin::Chosen
            || !is_unsaid
            || !has("case")
            || !has("error")
        {
            return None;
        }

        let [keep, compute] = [self.layout.name(source.column), "none"]
            .map(|header| self.dialect.column(flag.name, header));
        Some(format!(
            "{} is kept as an input, but these results do not say whether it was one; compute it again with {compute}, or keep it with {keep}",
            self.called(source.column)
        ))
    }
}

/// The state may have been edited since, and the conductivity should then follow.
fn is_the_fluids(conductivity: &str, fluid: &str, pressure: &str, t_sat: &str) -> bool {
    let Ok(given) = conductivity.parse::<f64>() else { return false };
    let is_given = |conductivity: f64| (conductivity / given - 1.0).abs() < 1e-9;

    for name in [fluid, "water"] {
        let Some(curve) = SaturationCurve::find(name) else { continue };
        let at_pressure = pressure.parse().map(|pressure| curve.at_pressure(pressure));
        let at_t_sat = t_sat.parse().map(|t_sat| curve.at_temperature(t_sat));
        for saturated in [at_pressure, at_t_sat].into_iter().flatten().flatten() {
            if saturated.get(Property::Conductivity).is_ok_and(is_given)
                || saturated.superseded_conductivity().is_some_and(is_given)
            {
                return true;
            }
        }
    }
    false
}
