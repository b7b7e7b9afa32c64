//! Reads a user's saturation table.

mod headers;

use super::files::{Marks, Remark, Row, Source};
use crate::commands::FluidTable;
use crate::commands::flag::squashed;
use crate::error::require;
use crate::quantity::parse::parse_quantity;
use crate::quantity::units::{Conversion, Dimension, SI};
use crate::{Error, Fluid, Property, Property::*, Result, SaturationCurve};
use headers::{Content, conversion, meaning};
use std::ops::ControlFlow;
use std::path::Path;

const HEADER_WITHIN: usize = 40;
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
    let (source, header) = find_header(path)?;
    let mut rows = first_rows(&source, path, MOST_ROWS + 1)?;
    require!(rows.len() <= MOST_ROWS, "a saturation table may have up to {MOST_ROWS} rows");
    rows.retain(|row| row.line > header.line && !row.cell(0).starts_with('#'));

    let has_unit_row = rows.first().is_some_and(|row| {
        header.filled().all(|(place, name)| !is_temperature(name) || !row.has_number(place))
    });
    let unit_row = has_unit_row.then(|| rows[0].clone());
    let columns = columns(&header, unit_row.as_ref())?;

    let mut marks = Marks { semicolons: source.delimiter() == Some(b';'), ..Marks::default() };
    for row in &rows {
        columns.iter().for_each(|column| marks.observe(row.cell(column.place)));
    }
    let mut states = Vec::new();
    for row in &rows[usize::from(has_unit_row)..] {
        let at_row = |reason| Error::Input(format!("{}: {reason}", source.place_of(row)));
        let is_shifted = source.delimiter().is_some()
            && row.filled().any(|(place, _)| place >= header.cells.len());
        if is_shifted {
            return Err(at_row(
                "a cell stands under no header; is a comma splitting a number?".into(),
            ));
        }
        states.extend(state(row, &columns, marks).map_err(at_row)?);
    }

    let note = note(path, &header, &columns);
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

fn is_temperature(header: &str) -> bool {
    meaning(header).is_some_and(|read_as| read_as.0 == Content::Is(SaturationTemperature))
}

fn first_rows(source: &Source, path: &Path, count: usize) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    source.for_each_row(path, &mut |row| {
        rows.push(row);
        Ok(if rows.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
    })?;
    Ok(rows)
}

/// The row, under any separator or on any sheet, that names a temperature and the most properties.
fn find_header(path: &Path) -> Result<(Source, Row)> {
    let (mut best, mut most) = (None, 1);
    for source in Source::all_for(path)? {
        for row in first_rows(&source, path, HEADER_WITHIN)? {
            let names =
                || row.filled().take(400).map(|(_, name)| name).filter(|name| name.len() < 100);
            let count = names().filter_map(meaning).count();
            if count > most && names().any(is_temperature) {
                (best, most) = (Some((source.clone(), row)), count);
            }
        }
    }
    best.ok_or_else(|| {
        Error::Input("no header row names a temperature and a property; `dropwise fluid --t-sat 300..400:5 --format csv` writes a saturation table to go by".into())
    })
}

fn columns(header: &Row, unit_row: Option<&Row>) -> Result<Vec<Column>> {
    let mut columns: Vec<Column> = Vec::new();
    for (place, name) in header.filled() {
        let Some((content, unit)) = meaning(name) else { continue };
        let below = unit_row.map_or("", |row| row.cell(place));
        let bracketed =
            below.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
        let below = bracketed.unwrap_or(below);
        let unit = match unit {
            None => Ok(SI),
            Some("") => conversion(content, below),
            Some(unit) => conversion(content, unit),
        };
        let unit = unit.map_err(|reason| {
            Error::Input(format!("column `{name}`: {reason}; give one in brackets after the name"))
        })?;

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
    parse_quantity(&text, Dimension::Number, column.unit).map(Some)
}

fn note(path: &Path, header: &Row, columns: &[Column]) -> String {
    let mut text = format!("{} is read as a saturation table", path.display());
    let is_unread = |(place, name): &(usize, &str)| {
        !["case", "fluid", "warnings", "error"].contains(name)
            && columns.iter().all(|column| column.place != *place)
    };
    let unread: Vec<&str> = header.filled().filter(is_unread).map(|(_, name)| name).collect();
    if !unread.is_empty() {
        text += &format!("; not read: {}", unread.join(", "));
    }
    text
}
