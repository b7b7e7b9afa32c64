//! Reads a user's saturation table.

mod headers;

use super::files::{Marks, Remark, Row, Source};
use super::table::{ColumnChoices, Layout};
use super::vocabulary::Closeness;
use crate::commands::flag::squashed;
use crate::commands::{FluidTable, GIVEN_FLAGS};
use crate::error::require;
use crate::quantity::parse::{parse_quantity, split_unit};
use crate::quantity::units::{Conversion, SI};
use crate::{Error, Fluid, Property, Property::*, Result, SaturationCurve};
use headers::Content;
use std::ops::ControlFlow;
use std::path::Path;

const MOST_ROWS: usize = 200_000;
/// What tables print where a property has no value, without case or punctuation.
const NO_VALUE: [&str; 8] = ["", "undefined", "infinite", "inf", "nan", "na", "null", "none"];

type Values = Vec<(Property, f64)>;

pub(super) struct ReadFluid {
    pub table: FluidTable,
    pub note: String,
    pub warning: Option<String>,
}

struct Column {
    place: usize,
    header: String,
    content: Content,
    unit: Conversion,
}

pub(super) fn read(path: &Path) -> Result<ReadFluid> {
    let within = |error| match error {
        Error::Input(reason) => Error::Input(format!("{}: {reason}", path.display())),
        other => other,
    };
    interpret(path).map_err(within)
}

fn interpret(path: &Path) -> Result<ReadFluid> {
    let (vocabulary, contents) = headers::vocabulary();
    let layout =
        Layout::find(Source::all_for(path)?, path, &vocabulary, &ColumnChoices::default())?;
    let columns = layout.as_ref().map_or(Ok(Vec::new()), |layout| columns(layout, &contents))?;
    let has_temperature =
        columns.iter().any(|column| column.content == Content::Is(SaturationTemperature));
    let Some(layout) = layout.filter(|_| has_temperature && columns.len() > 1) else {
        return Err(Error::Input("no header row names a temperature and a property; `dropwise fluid --t-sat 300..400:5 --format csv` writes a saturation table to go by".into()));
    };

    let (source, mut rows) = (&layout.source, Vec::new());
    layout.for_each_row(path, &mut |row| {
        require!(rows.len() < MOST_ROWS, "a saturation table may have up to {MOST_ROWS} rows");
        rows.extend(Some(row).filter(|row| !row.cell(0).starts_with('#')));
        Ok(ControlFlow::Continue(()))
    })?;

    let mut marks = Marks { semicolons: source.delimiter() == Some(b';'), ..Marks::default() };
    for row in &rows {
        columns.iter().for_each(|column| marks.observe(row.cell(column.place)));
    }
    let mut states = Vec::new();
    for row in &rows {
        let at_row = |reason| Error::Input(format!("{}: {reason}", source.place_of(row)));
        let is_shifted = source.delimiter().is_some()
            && row.filled().any(|(place, _)| place >= layout.header.cells.len());
        if is_shifted {
            return Err(at_row(
                "a cell stands under no header; is a comma splitting a number?".into(),
            ));
        }
        if layout.is_short(row) {
            return Err(at_row(
                "it has fewer cells than the header, and is not aligned with it".into(),
            ));
        }
        states.extend(state(row, &columns, marks).map_err(at_row)?);
    }

    let note = note(path, &layout.header, &columns);
    if let [only] = &states[..] {
        return Ok(ReadFluid {
            table: FluidTable::OneRow(only.properties().collect()),
            note,
            warning: None,
        });
    }
    let curve = SaturationCurve::through(&states)?;
    let warning = curve.warning().map(|warning| format!("in {}, {warning}", path.display()));
    Ok(ReadFluid { table: FluidTable::Curve(curve), note, warning })
}

/// No unit is guessed, as handbooks scale their columns in every way.
fn columns(layout: &Layout, contents: &[Content]) -> Result<Vec<Column>> {
    let mut columns: Vec<Column> = Vec::new();
    for (place, found) in layout.matches.iter().enumerate() {
        let Some(found) = found.as_ref().filter(|found| found.closeness <= Closeness::Synonym)
        else {
            continue;
        };
        let (name, content) = (layout.name(place), contents[found.term]);
        let has_unit = |row: &Row| {
            row.has_number(place)
                && split_unit(row.cell(place))
                    .1
                    .contains(|letter: char| letter.is_alphabetic() && !"eE".contains(letter))
        };
        let unit = match &found.unit {
            Ok(Some(unit)) => *unit,
            Ok(None)
                if found.closeness == Closeness::Exact
                    || layout.first_rows.iter().all(has_unit) =>
            {
                SI
            }
            Ok(None) => {
                return Err(Error::Input(format!(
                    "column `{name}`: it has no unit; give one in brackets after the name"
                )));
            }
            // What follows a name may make it another quantity, as in `T critical`.
            Err(_) if !found.is_bracketed && layout.unit_under(place).is_none() => continue,
            Err(reason) => return Err(Error::Input(format!("column `{name}`: {reason}"))),
        };

        if let Some(earlier) = columns.iter().find(|earlier| earlier.content == content) {
            let is_state = matches!(content, Content::Is(SaturationTemperature | Pressure));
            require!(is_state, "`{}` and `{name}` are the same property; keep one", earlier.header);
            continue;
        }
        columns.push(Column { place, header: name.into(), content, unit });
    }
    Ok(columns)
}

/// The fluid in one row. `None` at the critical point, and for a case that failed.
fn state(
    row: &Row,
    columns: &[Column],
    marks: Marks,
) -> std::result::Result<Option<Fluid>, String> {
    let (mut values, mut derived, mut enthalpies) = (Values::new(), Values::new(), [None; 2]);
    for column in columns {
        let number = number(row, column, marks);
        let Some(value) = number.map_err(|reason| format!("`{}`: {reason}", column.header))? else {
            continue;
        };
        match column.content {
            Content::Is(property) => values.push((property, value)),
            Content::Volume(density) => derived.push((density, 1.0 / value)),
            Content::LiquidEnthalpy => enthalpies[0] = Some(value),
            Content::VaporEnthalpy => enthalpies[1] = Some(value),
        }
    }
    if let [Some(liquid), Some(vapor)] = enthalpies {
        derived.push((LatentHeat, vapor - liquid));
    }
    derived.retain(|computed| values.iter().all(|given| given.0 != computed.0));
    values.extend(derived);

    let get =
        |property: Property| values.iter().find(|entry| entry.0 == property).map(|entry| entry.1);
    let is_critical =
        [LatentHeat, SurfaceTension].into_iter().any(|vanishing| get(vanishing) == Some(0.0));
    if is_critical || values.iter().all(|entry| matches!(entry.0, SaturationTemperature | Pressure))
    {
        return Ok(None);
    }
    get(SaturationTemperature).ok_or("it has no temperature")?;
    Fluid::from_properties(values).map(Some).map_err(|error| error.to_string())
}

fn number(row: &Row, column: &Column, marks: Marks) -> std::result::Result<Option<f64>, String> {
    let cell = row.cell(column.place);
    let text = match row.remark(column.place) {
        Some(Remark::Uncomputed) => return Err("its formula was never computed".into()),
        _ if NO_VALUE.contains(&squashed(cell).as_str()) => return Ok(None),
        Some(_) => cell.into(),
        None => marks.normalise(cell)?,
    };
    parse_quantity(&text, column.content.dimension(), column.unit).map(Some)
}

fn note(path: &Path, header: &Row, columns: &[Column]) -> String {
    let mut text = format!("{} is read as a saturation table", path.display());
    let is_unread = |(place, name): &(usize, &str)| {
        !["case", "fluid", "warnings", "error", GIVEN_FLAGS].contains(name)
            && columns.iter().all(|column| column.place != *place)
    };
    let unread: Vec<&str> = header.filled().filter(is_unread).map(|(_, name)| name).collect();
    if !unread.is_empty() {
        text += &format!("; not read: {}", unread.join(", "));
    }
    text
}
