//! `dropwise solve`: any axisymmetric conduction problem.

use super::block::Inputs;
use super::command::{Detail, Holds, Part, Request, Spec};
use super::common::{self, *};
use super::definition::Definition;
use super::fault::Outcome;
use super::field::{Field, fields};
use super::flag::{Domain, Domain::*, Entry, EntryForm, Flag, Kind, Naming};
use super::mesh_file::{self, AXIS, MESH_UNIT};
use super::stretch::{Case, Shared};
use crate::output::layout::{BOUND_OR_ESTIMATE, Shown::*};
use crate::output::record::Value;
use crate::output::unit::Unit;
use crate::quantity::units::{Dimension, Dimension::*};
use crate::{ErrorKind, Mesh, Problem, Result, Solution, TemperatureField, Warning};

const fn entries(
    syntax: &'static str,
    name: Naming,
    parts: &'static [(Dimension, Domain)],
) -> Kind {
    Kind::Entries(EntryForm { syntax, name, parts })
}

pub(super) static MESH: Flag = Flag::new("mesh", "mesh", Kind::Path)
    .help("The body's r-z section: .msh, .geo, .unv, .inp or a VTK file")
    .positional();
static CONDUCTIVITY: Flag = Flag::new(
    "conductivity",
    "conductivity",
    entries("[REGION=]K", Naming::Optional, &[(Conductivity, Positive)]),
)
.help("Conductivity, W/mK, of a region or of all the rest. Repeats");
static SOURCE: Flag = Flag::new(
    "source",
    "source",
    entries("[REGION=]W_PER_M3", Naming::Optional, &[(PowerDensity, Any)]),
)
.help("Heat released, W/m3, in a region or in all the rest. Repeats")
.called("heat source");
static TEMPERATURE: Flag = Flag::new("temperature", "temperature", entries("EDGE=T", Naming::Required, &[(Temperature, NotNegative)]))
    .help("Holds an edge at T, K (or C, F). An edge is a physical group's name or number, or r-min, r-max, z-min or z-max. Repeats");
static CONVECTION: Flag = Flag::new(
    "convection",
    "convection",
    entries("EDGE=H,T", Naming::Required, &[(Coefficient, Positive), (Temperature, NotNegative)]),
)
.help("Convection with the coefficient H, W/m2K, to surroundings at T, K. Repeats");
static FLUX_IN: Flag =
    Flag::new("flux", "flux", entries("EDGE=W_PER_M2", Naming::Required, &[(Flux, Any)]))
        .help("Heat flux into an edge, W/m2. Repeats. Edges with no condition are insulated")
        .called("heat flux");
static CONTACT: Flag = Flag::new(
    "contact",
    "contact",
    entries("EDGE=R", Naming::Required, &[(Resistance, NotNegative)]),
)
.help("Contact resistance, m2K/W, on an edge inside the body. Repeats")
.called("contact resistance");
static PROBE: Flag =
    Flag::new("probe", "probe", entries("R,Z", Naming::None, &[(Length, Any), (Length, Any)]))
        .help("Reports the temperature at a point, m (whatever the mesh's unit). Repeats");

#[rustfmt::skip]
static FLAGS: &[&Flag] = &[
    &MESH, &CONDUCTIVITY, &SOURCE, &TEMPERATURE, &CONVECTION, &FLUX_IN, &PROBE,
    &TOL, &ORDER, &MESH_UNIT, &AXIS, &PRECONDITIONER, &CONTACT,
];

pub(super) static SOLVE: Definition<Vec<SolveCase>> = Definition {
    spec: Spec {
        name: "solve",
        about: "Steady conduction in any axisymmetric body meshed with Gmsh",
        examples: &[
            "dropwise solve meshes/tube.msh --conductivity 15 --temperature inner=100C --flux outer=-500",
        ],
        flags: FLAGS,
        plotted: ("heat in", &["heat_in_W"]),
        legend: &[],
        detail: Detail::Temperature,
        parts,
    },
    fields: FIELDS,
    chart: None,
};

#[rustfmt::skip]
const FIELDS: &[Field<Vec<SolveCase>>] = fields![
    nested("heat_in_W", Holds::ByName, |c| c.solved(|s| Value::object(c.edges.iter().map(|edge| (edge, s.heat_in(edge)))))),
    field("imbalance", "imbalance", Unit::Error, Alone, |c| c.solved(Solution::imbalance)),
    nested("probes", Holds::List, |c| c.solved(|s| c.probes(s))),
    field("t_min_K", "lowest T", KELVIN, Always, |c| c.solved(Solution::min_temperature)),
    field("t_max_K", "highest T", KELVIN, Always, |c| c.solved(Solution::max_temperature)),
    field("volume_m3", "volume", Unit::Plain("m³"), Never, |c| c.mesh.volume().into()),
    field("relative_error", BOUND_OR_ESTIMATE, Unit::Error, Always, |c| c.solved(Solution::relative_error)),
    text("error_kind", "kind of error", Alone, |c| c.solved(|s| s.error_kind().map(ErrorKind::name))),
    field("unknowns", "unknowns", Unit::NONE, Alone, |c| c.solved(Solution::unknowns)),
    field("iterations", "iterations", Unit::NONE, Alone, |c| c.solved(Solution::iterations)),
    text("mesh_summary", "mesh", Above, |c| c.mesh.to_string().into()),
];

const FIELDS_WITHOUT_SOLVE: [&str; 2] = ["volume_m3", "mesh_summary"];

pub(super) struct SolveCase {
    mesh: Mesh,
    edges: Vec<String>,
    probes: Vec<Entry>,
    /// The solution, if any wanted field needs it.
    solution: Option<Solution>,
    bare_temperature: Option<Warning>,
}

fn edge_names(inputs: Inputs) -> Vec<String> {
    let conditions = [&TEMPERATURE, &CONVECTION, &FLUX_IN].map(|flag| inputs.entries(flag));
    conditions.into_iter().flatten().filter_map(|entry| entry.name.clone()).collect()
}

fn parts(inputs: Inputs) -> Vec<Part> {
    let rate = |edge: String| Part {
        field: "heat_in_W",
        label: format!("heat in: {edge}"),
        path: edge,
        unit: WATTS,
        shown: Always,
    };
    let probe = |index: usize| {
        [
            ("r_m", "r", METRES, Never),
            ("z_m", "z", METRES, Never),
            ("temperature_K", "T", KELVIN, Always),
        ]
        .map(|(key, symbol, unit, shown)| Part {
            field: "probes",
            path: format!("{index}.{key}"),
            label: format!("{symbol} at probe {}", index + 1),
            unit,
            shown,
        })
    };
    let probes = (0..inputs.entries(&PROBE).len()).flat_map(probe);
    edge_names(inputs).into_iter().map(rate).chain(probes).collect()
}

impl SolveCase {
    fn solved<T: Into<Value>>(&self, get: impl Fn(&Solution) -> T) -> Value {
        self.solution.as_ref().map(get).into()
    }

    fn probes(&self, solution: &Solution) -> Value {
        let probe = |(at, &temperature): (&Entry, &f64)| {
            let (r, z) = (at.values[0], at.values[1]);
            Value::object([("r_m", r), ("z_m", z), ("temperature_K", temperature)])
        };
        Value::list(self.probes.iter().zip(solution.probes()).map(probe))
    }
}

fn describe(mesh: &Mesh, inputs: Inputs) -> Problem {
    let mut problem = Problem::new(mesh);
    for Entry { name, values, .. } in inputs.entries(&CONDUCTIVITY) {
        problem = match name {
            Some(region) => problem.region_conductivity(region, values[0]),
            None => problem.conductivity(values[0]),
        };
    }
    for Entry { name, values, .. } in inputs.entries(&SOURCE) {
        problem = match name {
            Some(region) => problem.region_source(region, values[0]),
            None => problem.source(values[0]),
        };
    }

    for entry in inputs.entries(&TEMPERATURE) {
        problem = problem.temperature(entry.required_name(), entry.values[0]);
    }
    for entry in inputs.entries(&CONVECTION) {
        problem = problem.convection(entry.required_name(), entry.values[0], entry.values[1]);
    }
    for entry in inputs.entries(&FLUX_IN) {
        problem = problem.flux(entry.required_name(), entry.values[0]);
    }
    for entry in inputs.entries(&CONTACT) {
        problem = problem.contact(entry.required_name(), entry.values[0]);
    }

    for Entry { values, .. } in inputs.entries(&PROBE) {
        problem = problem.probe(values[0], values[1]);
    }
    problem
}

/// A bare number is in kelvin, which is seldom meant where a low one stands beside `100C`.
fn check_bare_temperatures(inputs: Inputs) -> Option<Warning> {
    let entries = || inputs.entries(&TEMPERATURE).iter().chain(inputs.entries(&CONVECTION));
    let kelvin = |entry: &Entry| entry.values[entry.values.len() - 1];
    if !entries().any(|entry| !entry.is_bare && kelvin(entry) > COLDEST) {
        return None;
    }

    let low = entries().find(|entry| entry.is_bare && kelvin(entry) < COLDEST)?;
    let (edge, number) = (low.required_name(), kelvin(low));
    let message = format!(
        "the temperature of `{edge}` has no unit, so it is {number} K; did you mean `{number}C`? If not, write `{number}K`"
    );
    Some(Warning::new("bare-temperature", message))
}

impl Shared for Mesh {
    fn depends_on(flag: &Flag) -> bool {
        flag.is_among(&[&MESH, &MESH_UNIT, &AXIS])
    }

    fn find(inputs: Inputs, request: &Request) -> Outcome<Mesh> {
        let mesh = mesh_file::mesh(&MESH, inputs, request)?;
        mesh.ok_or_else(|| MESH.refuse("a mesh file is required"))
    }
}

impl Case for SolveCase {
    type Shared = Mesh;

    fn solve(mesh: &Mesh, inputs: Inputs, request: &Request) -> Outcome<Self> {
        let mut solution = None;
        if !request.wants_only(&FIELDS_WITHOUT_SOLVE) {
            solution = Some(describe(mesh, inputs).attempt(&common::accuracy(inputs))?);
        }
        Ok(Self {
            mesh: mesh.clone(),
            edges: edge_names(inputs),
            probes: inputs.entries(&PROBE).to_vec(),
            solution,
            bare_temperature: check_bare_temperatures(inputs),
        })
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        let mut warnings =
            self.solution.as_ref().map_or(self.mesh.warnings(), Solution::warnings).to_vec();
        warnings.extend(self.bare_temperature.take());
        warnings
    }

    fn check_tolerance(&self) -> Result<()> {
        self.solution.as_ref().map_or(Ok(()), Solution::check_tolerance)
    }

    fn temperature_field(&self) -> Option<Result<TemperatureField>> {
        Some(Ok(self.solution.as_ref()?.field()))
    }
}
