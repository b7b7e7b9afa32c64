//! Reads a call that `python/dropwise/_call.py` has prepared.

use crate::batch::MemoryBudget;
use crate::cases::{
    Array, CaseSource, Elements, FlagText, FlagValues, Frame, FrameColumn, HeldMesh, PlanTexts,
    TableFile, Values,
};
use crate::commands::flag::{Flag, Kind, Setting};
use crate::commands::{COMMANDS, Command, Detail};
use crate::dialect::Dialect;
use crate::output::record::Value;
use crate::quantity::units::SI;
use crate::{CellBlock, Error, Mesh, Result};
use numpy::{PyReadonlyArray2, PyReadonlyArrayDyn, PyUntypedArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyList, PyString, PyTuple};
use std::path::{Path, PathBuf};

pub(super) struct Call {
    pub command: &'static dyn Command,
    pub typed: Vec<FlagValues>,
    pub source: Cases,
    pub texts: PlanTexts,
    pub held: Vec<TableFile>,
    pub held_mesh: Option<(PathBuf, HeldMesh)>,
    pub fields: Option<Vec<String>>,
    pub keeps_errors: bool,
    pub threads: usize,
    pub strict: bool,
    /// Whether it is one case that takes milliseconds at most.
    pub is_quick: bool,
}

pub(super) enum Cases {
    At(PathBuf),
    Open(CaseSource),
}

impl Cases {
    pub fn open(self) -> Result<CaseSource> {
        match self {
            Self::At(path) => CaseSource::at(&path),
            Self::Open(source) => Ok(source),
        }
    }
}

pub(super) fn command_named(name: &str) -> Result<&'static dyn Command> {
    let command = COMMANDS.into_iter().find(|command| command.spec().name == name);
    command.ok_or_else(|| Error::Input(format!("there is no command `{name}`")))
}

impl Call {
    pub fn read(call: &Bound<PyAny>) -> PyResult<Self> {
        type Parts<'py> = (
            String,
            Vec<(usize, Any<'py>)>,
            Any<'py>,
            Any<'py>,
            Option<(PathBuf, Any<'py>)>,
            Texts,
            Option<Vec<String>>,
            bool,
            usize,
            bool,
        );
        type Texts =
            (Vec<String>, Vec<String>, Option<String>, Option<String>, Vec<String>, Option<String>);
        type Any<'py> = Bound<'py, PyAny>;
        let (name, values, cases, drops, mesh, texts, fields, keeps_errors, threads, strict): Parts =
            call.extract()?;
        let (columns, column_units, measured, measured_error, fit, fit_by) = texts;
        let texts = PlanTexts { columns, column_units, measured, measured_error, fit, fit_by };

        let command = command_named(&name)?;
        let flags = command.spec().flags;
        let mut typed = Vec::with_capacity(values.len());
        for (index, value) in values {
            typed.push(flag_values(flags[index], index, &value, keeps_errors)?);
        }

        let source = if cases.is_none() {
            Cases::Open(CaseSource::None)
        } else if cases.is_instance_of::<PyString>() {
            Cases::At(cases.extract()?)
        } else {
            Cases::Open(CaseSource::Table(table(&cases)?))
        };
        let held = if drops.is_none() { Vec::new() } else { vec![table(&drops)?] };

        let is_plain = |values: &FlagValues| {
            values.array.is_none()
                && !matches!(values.setting, Setting::Path(_) | Setting::Choice("on"))
        };
        let is_quick = command.spec().detail != Detail::Patch
            && cases.is_none()
            && texts.fit.is_empty()
            && typed.iter().all(is_plain);
        Ok(Self {
            command,
            typed,
            source,
            texts,
            held,
            held_mesh: mesh
                .map(|(name, mesh)| held_mesh(&mesh).map(|mesh| (name, mesh)))
                .transpose()?,
            fields,
            keeps_errors,
            threads,
            strict,
            is_quick,
        })
    }
}

/// A value is one element, an array of numbers, or a list of distinct elements and an array of codes.
fn flag_values(
    flag: &Flag,
    index: usize,
    value: &Bound<PyAny>,
    keeps_errors: bool,
) -> PyResult<FlagValues> {
    let (shape, elements) = if let Ok(pair) = value.cast::<PyList>() {
        let codes: PyReadonlyArrayDyn<u32> = pair.get_item(1)?.extract()?;
        let mut distinct = Vec::new();
        for item in pair.get_item(0)?.try_iter()? {
            let item = item?;
            distinct.push(if item.is_none() { None } else { Some(element(flag, &item)?) });
        }
        (codes.shape().to_vec(), Elements::Coded(distinct, copied(&codes)?))
    } else if value.is_instance_of::<PyFloat>()
        || value.is_instance_of::<PyString>()
        || value.is_instance_of::<PyTuple>()
    {
        match element(flag, value)? {
            Ok(setting) => return Ok(FlagValues::single(index, setting)),
            Err(reason) if keeps_errors => {
                (Vec::new(), Elements::Coded(vec![Some(Err(reason))], vec![0]))
            }
            Err(reason) => {
                return Err(Error::Input(flag.prefixed(Dialect::Python, &reason)).into());
            }
        }
    } else {
        let numbers: PyReadonlyArrayDyn<f64> = value.extract()?;
        (numbers.shape().to_vec(), Elements::Numbers(copied(&numbers)?))
    };

    // What stands for the array when a table's columns are matched to the flags.
    let array = Array { index, shape, elements };
    let rigid = array.settings().find(|setting| flag.is_rigid(setting));
    let setting = rigid.cloned().unwrap_or(Setting::Choice(""));
    Ok(FlagValues { index, setting, axes: Vec::new(), array: Some(array), unit: SI })
}

fn copied<T: numpy::Element + Copy>(array: &PyReadonlyArrayDyn<T>) -> PyResult<Vec<T>> {
    MemoryBudget::default().spend(array.len() * size_of::<T>())?;
    Ok(array.as_array().iter().copied().collect())
}

/// A float, a text, or for a flag that repeats a tuple of texts.
fn element(flag: &Flag, value: &Bound<PyAny>) -> PyResult<std::result::Result<Setting, String>> {
    if let Ok(number) = value.cast::<PyFloat>() {
        return Ok(flag.check(number.value()).map(Setting::Number));
    }
    if let Kind::Entries(form) = flag.kind {
        let texts: Vec<String> = value.extract()?;
        let entries = texts.iter().map(|text| form.parse(text, SI));
        return Ok(entries.collect::<std::result::Result<_, _>>().map(Setting::Entries));
    }
    Ok(flag.parse(&value.cast::<PyString>()?.to_string_lossy(), SI, Path::new("")))
}

/// Makes a table from its name, its number of rows, and its columns by name.
fn table(table: &Bound<PyAny>) -> PyResult<TableFile> {
    let (name, len, given): (String, usize, Vec<(String, Bound<PyAny>)>) = table.extract()?;
    let (mut names, mut columns) = (Vec::new(), Vec::new());
    for (header, cells) in given {
        names.push(header);
        columns.push(match cells.extract::<PyReadonlyArrayDyn<f64>>() {
            Ok(numbers) => FrameColumn::Numbers(copied(&numbers)?),
            Err(_) => {
                MemoryBudget::default().spend(len * 2 * size_of::<(String, bool)>())?;
                FrameColumn::Texts(cells.extract()?)
            }
        });
    }
    Ok(TableFile::held(Frame { names, columns, len }, &name))
}

/// Holds a mesh that is given as the points and the blocks of `python/dropwise/_meshes.py`.
fn held_mesh(mesh: &Bound<PyAny>) -> PyResult<HeldMesh> {
    // A result that release 0.1.1 pickled holds its mesh as the contents of a Gmsh file.
    if let Ok(contents) = mesh.cast::<PyBytes>() {
        let contents = contents.as_bytes().to_vec();
        return Ok(Box::new(move |options| Mesh::from_bytes(&contents, options)));
    }

    type Block<'py> = (String, PyReadonlyArray2<'py, usize>, Option<String>, Option<u32>);
    let (points, given): (PyReadonlyArray2<f64>, Vec<Block>) = mesh.extract()?;
    let (nodes, mut blocks) = (points.as_slice()?.as_chunks::<3>().0.to_vec(), Vec::new());
    for (shape, cells, name, number) in given {
        let cells = cells.as_slice()?.chunks(cells.shape()[1].max(1));
        let mut block = match shape.as_str() {
            "triangles" => CellBlock::triangles(cells),
            "quadrilaterals" => CellBlock::quadrilaterals(cells),
            _ => CellBlock::edges(cells),
        };
        if let Some(name) = name {
            block = block.named(&name);
        }
        blocks.push(if let Some(number) = number { block.numbered(number) } else { block });
    }
    Ok(Box::new(move |options| Mesh::from_cells(&nodes, &blocks, options)))
}

/// The values of a list or a range, written as on the command line. `None` if it is one value.
#[pyfunction]
pub(super) fn expand(
    py: Python,
    command: &str,
    index: usize,
    text: String,
) -> PyResult<Option<Py<PyAny>>> {
    let flags = command_named(command)?.spec().flags;
    let values =
        FlagValues::parse(flags, index, FlagText::Alternatives(vec![text]), SI, Path::new(""));
    let values =
        values.map_err(|reason| Error::Input(flags[index].prefixed(Dialect::Python, &reason)))?;

    let Some(axis) = values.axes.first() else {
        let Setting::Number(number) = values.setting else { return Ok(None) };
        return number.into_py_any(py).map(Some);
    };
    match &axis.values {
        Values::Numbers(sweep) | Values::InEntry(_, sweep) => {
            let numbers = (0..sweep.len()).map(|step| sweep.value(step));
            numpy::PyArray1::from_iter(py, numbers).into_py_any(py).map(Some)
        }
        Values::Settings(settings) => {
            let item = |setting| match flags[index].echo(setting) {
                Value::Text(text) => text.into_py_any(py),
                number => number.number().into_py_any(py),
            };
            settings.iter().map(item).collect::<PyResult<Vec<_>>>()?.into_py_any(py).map(Some)
        }
    }
}
