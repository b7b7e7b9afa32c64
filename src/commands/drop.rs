//! `dropwise drop`: the heat rate through one drop.

use super::block::Inputs;
use super::command::{Holds, Part, Request, Span, Spec};
use super::common::{self, *};
use super::definition::{Case, Definition, Field, field, nested, text};
use super::fault::Outcome;
use super::flag::{Domain::*, EntryForm, Flag, Kind::*, Naming};
use super::saturation;
use super::size::*;
use super::wall_temperature::{WallTemperature, cooled_wall};
use crate::conduction::{Accuracy, TemperatureField};
use crate::droplet::{
    ClosedForms, Droplet, DropletRates, DropletShape, FlowingDroplet, Interface, Setup, Size,
    SolvedDroplet, solve_drop,
};
use crate::error::{Error, Result};
use crate::fluid::{Property, STANDARD_GRAVITY};
use crate::mesh::Mesh;
use crate::output::chart::{Axis, Chart, Stroke};
use crate::output::layout::Shown::*;
use crate::output::record::Value;
use crate::quantity::units::Dimension::*;
use crate::text::Unit;
use crate::warning::Warning;
use std::sync::Arc;

static MESH: Flag = Flag::new(
    "mesh",
    "mesh",
    Path,
    "The drop's section (.msh, .geo, .vtu, .vtk or .unv), instead of {radius}",
)
.rivals(SIZE);
static DELTA_T: Flag = Flag::new(
    "delta-t",
    "delta_t_K",
    Quantity(TemperatureDifference, Any),
    "T_sat - T_s, K; with {interface=fixed}, T_i - T_s. This or {t-wall} is required",
)
.rivals(WALL)
.known_as(SUBCOOLING_NAMES)
.called("ΔT");
static INTERFACE: Flag = Flag::new(
    "interface",
    "interface",
    Choice(&["kinetic", "fixed"]),
    "The condition on the interface: a finite coefficient, or a fixed temperature",
)
.default("kinetic");
pub(super) static CONDUCTIVITY: Flag = Flag::new(
    "conductivity",
    "conductivity_W_mK",
    Quantity(Conductivity, Positive),
    "The liquid's conductivity, W/mK [default: the fluid's at T_sat]",
);
static MESH_SIZE: Flag = Flag::new(
    "mesh-size",
    "mesh_size_m",
    LENGTH,
    "With {interface=fixed}: the cell size at the contact line, m [default: base radius/20]",
)
.called("cell size at the contact line");
static SHAPE: Flag = Flag::new(
    "shape",
    "shape",
    Choice(&["cap", "sessile"]),
    "A spherical cap, or the shape under gravity [default: cap]",
);
static GRAVITY: Flag = Flag::new(
    "gravity",
    "gravity_m_s2",
    Quantity(Acceleration, NotNegative),
    "With {shape=sessile}: gravity, m/s2 [default: 9.80665]",
);
static LAYER: Flag = Flag::new(
    "layer",
    "layer",
    Entries(EntryForm {
        syntax: "THICKNESS,K",
        name: Naming::None,
        parts: &[(Length, Positive), (Conductivity, Positive)],
    }),
    "A wall layer solved with the drop: thickness, m, and conductivity, W/mK. Repeat it, top first",
)
.called("wall");
static WALL_RADIUS: Flag = Flag::new(
    "wall-radius",
    "wall_radius_m",
    LENGTH,
    "The layers' radius, m, or `wide` for a plate [default: 4 times the drop's greatest half-width]",
).or_word("wide");
static SOLID: Flag = Flag::new(
    "solid",
    "solid",
    Entries(EntryForm { syntax: "REGION=K", name: Naming::RequiredOrNone, parts: &[(Conductivity, Positive)] }),
    "With {mesh}: a region is a solid under the drop, of conductivity K, W/mK. Repeats. `none` says that all is liquid",
).added_later().needs("mesh");
static OUTLINE: Flag = Flag::new(
    "outline",
    "outline",
    Choice(&["mesh", "smooth"]),
    "With {mesh}: keep the cells' own sides, or lay the interface on a smooth curve through its nodes [default: mesh]",
).added_later().needs("mesh");

const CAREY_9_28: &str = "Carey 9.28";

pub(super) static DROP: Definition<DropCase> = Definition {
    spec: Spec {
        name: "drop",
        about: "The heat rate q_d through one condensing drop, with its error bound, beside the closed forms",
        examples: &[
            "dropwise drop --radius 10um --delta-t 1..10:10 --plot q.svg --vtk drop.vtu",
            "dropwise drop --volume 2uL --shape sessile --layer 1mm,15 --wall-radius wide --delta-t 5",
        ],
        flags: &[
            &RADIUS,
            &BASE_RADIUS,
            &VOLUME,
            &MESH,
            &ANGLE,
            &DELTA_T,
            &PRESSURE,
            &T_SAT,
            &FLUID,
            &INTERFACE,
            &ACCOMMODATION,
            &H_INTERFACE,
            &CONDUCTIVITY,
            &COATING,
            &SHAPE,
            &GRAVITY,
            &LAYER,
            &WALL_RADIUS,
            &TOL,
            &ORDER,
            &MESH_SIZE,
            &MESH_UNIT,
            &AXIS,
            &PRECONDITIONER,
            &SOLID,
            &OUTLINE,
            &DIAMETER,
            &BASE_DIAMETER,
            &PROJECTED_AREA,
            &LATER_T_WALL,
            &INNER_FLOW,
        ],
        plotted: ("q_d", &["q_W", "q_conduction_W", "q_carey_9_28_W", "q_carey_W", "q_kim_kim_W"]),
        legend: &[(CAREY_9_28, "4π r k ΔT_cond, for hemispheres")],
        has_field: true,
        parts: |inputs| {
            let part = |index: usize| Part {
                field: "delta_t_layers_K",
                path: index.to_string(),
                label: format!("ΔT across layer {}", index + 1),
                unit: KELVIN,
                shown: Alone,
            };
            (0..inputs.entries(&LAYER).len()).map(part).collect()
        },
    },
    fields: FIELDS,
    chart: Some(DropCase::chart),
};

#[rustfmt::skip]
const FIELDS: &[Field<DropCase>] = &[
    field("radius_m", "radius", METRES, Alone, |c| c.shape().geometry.radius.into()),
    field("base_radius_m", "base radius", METRES, Alone, |c| c.shape().geometry.base_radius.into()),
    field("angle_deg", "angle", Unit::Plain("°"), Alone, |c| c.degrees.into()),
    field("height_m", "height", METRES, Alone, |c| c.shape().geometry.height.into()),
    field("volume_m3", "volume", Unit::Volume, Alone, |c| c.shape().geometry.volume.into()),
    field("pressure_Pa", "pressure", PASCALS, Never, |c| c.shape().setup.fluid.get(Property::Pressure).ok().into()),
    field("t_sat_K", "T_sat", KELVIN, Alone, |c| c.shape().setup.fluid.get(Property::SaturationTemperature).ok().into()),
    field("delta_t_K", "ΔT", KELVIN, Never, |c| c.delta_t.into()),
    field("delta_t_curvature_K", "ΔT_curv", KELVIN, Alone, |c| c.shape().curvature_drop().into()),
    field("delta_t_cond_K", "ΔT_cond", KELVIN, Alone, |c| c.solved(SolvedDroplet::conduction_drop)),
    nested("delta_t_layers_K", Holds::List, |c| c.solved(|s, delta_t| s.layer_drops(delta_t).map(Value::list))),
    field("conductivity_W_mK", "conductivity", Unit::Plain("W/mK"), Never, |c| c.shape().setup.transport.conductivity.into()),
    field("h_interface_W_m2K", "h_i", COEFFICIENT, Alone, |c| c.shape().setup.transport.h_interface.into()),
    field("biot", "Biot number", Unit::NONE, Alone, |c| c.shape().biot().into()),
    field("bond", "Bond number", Unit::NONE, Never, |c| c.shape().bond().into()),
    field("q_W", "q_d", WATTS, Always, |c| c.solved(SolvedDroplet::heat_rate)),
    field("q_substrate_W", "through E1", WATTS, Alone, |c| c.solved(SolvedDroplet::substrate_rate)),
    field("q_interface_W", "through E3", WATTS, Alone, |c| c.solved(SolvedDroplet::interface_rate)),
    field("q_underside_W", "through the underside", WATTS, Alone, |c| c.solved(SolvedDroplet::underside_rate)),
    field("shape_factor", "shape factor", Unit::NONE, Alone, |c| c.solved(|s, _| s.shape_factor())),
    field("relative_error", "error ≤", Unit::Error, Always, |c| c.solved(|s, _| s.relative_error())),
    text("error_kind", "kind of error", Alone, |c| c.solved(|s, _| s.error_kind().name())),
    field("q_carey_9_28_W", CAREY_9_28, WATTS, Always, |c| c.solved(SolvedDroplet::carey_9_28)),
    field("q_carey_W", "Carey series", WATTS, Always, |c| c.closed_forms().carey(c.delta_t).into()),
    field("q_kim_kim_W", "Kim & Kim", WATTS, Always, |c| c.closed_forms().kim_kim(c.delta_t).into()),
    field("h_base_W_m2K", "q_d/(π a² ΔT)", COEFFICIENT, Alone, |c| c.solved(SolvedDroplet::base_coefficient)),
    field(ROSE, "Rose's h, over all sizes", COEFFICIENT, Alone, |c| c.rose.into()),
    field("unknowns", "unknowns", Unit::NONE, Never, |c| c.solved(|s, _| s.unknowns())),
    field("iterations", "iterations", Unit::NONE, Never, |c| c.solved(|s, _| s.iterations())),
    field("wall_radius_m", "wall radius", METRES, Alone, |c| c.shape().wall_radius().into()),
    text("mesh_summary", "mesh", Above, |c| c.shape().setup.mesh_summary().map(String::from).into()),
    field("diameter_m", "diameter", METRES, Never, |c| (2.0 * c.shape().geometry.half_width).into()),
    field("t_wall_K", "T_s", KELVIN, Never, |c| cooled_wall(c.given_wall, &c.shape().setup.fluid, c.delta_t).into()),
    field("condensate_kg_s", "condensate", Unit::MassFlow, Alone, |c| c.solved(SolvedDroplet::condensate)),
    field("growth_m_s", "growth dr/dt", Unit::Prefixed("m/s"), Alone, |c| c.solved(SolvedDroplet::growth)),
    field("q_conduction_W", "without flow", WATTS, Alone, |c| c.flow(|flow| flow.still.heat_rate(c.delta_t))),
    field("flow_gain", "gain by flow", Unit::Percent, Alone, |c| c.flow(|flow| flow.droplet.solved.shape_factor() / flow.still.shape_factor() - 1.0)),
    field("marangoni", "Marangoni number", Unit::NONE, Alone, |c| c.flow(|flow| flow.droplet.numbers.marangoni)),
    field("rayleigh", "Rayleigh number", Unit::NONE, Alone, |c| c.flow(|flow| flow.droplet.numbers.rayleigh)),
    field("prandtl", "Prandtl number", Unit::NONE, Alone, |c| c.flow(|flow| flow.droplet.numbers.prandtl)),
    field("axis_velocity_m_s", "velocity on the axis", Unit::Prefixed("m/s"), Alone, |c| c.flow(|flow| flow.droplet.axis_velocity())),
];

const ROSE: &str = "h_rose_W_m2K";

#[rustfmt::skip]
const FIELDS_WITHOUT_SOLVE: &[&str] = &[
    "radius_m", "base_radius_m", "angle_deg", "height_m", "volume_m3", "pressure_Pa", "t_sat_K",
    "delta_t_K", "delta_t_curvature_K", "conductivity_W_mK", "h_interface_W_m2K", "biot", "bond",
    "q_carey_W", "q_kim_kim_W", ROSE, "wall_radius_m", "mesh_summary", "diameter_m", "t_wall_K",
];

/// What drops share that differ only in size and ΔT.
pub(super) struct SharedDrop {
    setup: Arc<Setup>,
    is_imported: bool,
    degrees: f64,
    /// Tells this setup from others in the cache of solved drops, if they are worth keeping.
    key: Option<String>,
    unused_flags: Vec<Warning>,
    needs_solve: bool,
    needs_rose: bool,
    /// That of the flow, if there is one.
    flow_accuracy: Option<Accuracy>,
}

struct Flow {
    still: SolvedDroplet,
    droplet: FlowingDroplet,
    accuracy: Accuracy,
}

enum Body {
    Solved(SolvedDroplet),
    /// If no field needs more.
    Shape(DropletShape),
}

pub(super) struct DropCase {
    body: Body,
    flow: Option<Box<Flow>>,
    degrees: f64,
    delta_t: f64,
    given_wall: Option<f64>,
    rose: Option<f64>,
    warnings: Vec<Warning>,
}

impl Case for DropCase {
    type Shared = SharedDrop;

    fn is_shared(flag: &Flag) -> bool {
        !flag.is(&DELTA_T) && !flag.is(&LATER_T_WALL) && !is_size(flag)
    }

    fn share(inputs: Inputs, request: &Request) -> Outcome<SharedDrop> {
        let fluid = saturation::fluid(inputs, request)?;
        let mesh = common::mesh(&MESH, inputs, request)?;
        let droplet = describe(inputs, mesh.as_ref())?;
        let families = |key| request.caches.family(key);
        let flow_accuracy = flow_accuracy(inputs)?;
        let accuracy = common::accuracy(inputs);
        let accuracy = if flow_accuracy.is_some() { accuracy.beneath_flow() } else { accuracy };
        let setup = Setup::new(droplet, &fluid, &accuracy, &families)?;
        if flow_accuracy.is_some() {
            setup.check_flow().map_err(|error| INNER_FLOW.blame(error))?;
        }

        Ok(SharedDrop {
            key: setup.solves_each_size().then(|| inputs.key(Self::is_shared)),
            setup: Arc::new(setup),
            is_imported: mesh.is_some(),
            degrees: inputs.required(&ANGLE)?,
            unused_flags: unused_flags(inputs),
            needs_solve: !request.wants_only(FIELDS_WITHOUT_SOLVE),
            needs_rose: request.wants(ROSE),
            flow_accuracy,
        })
    }

    #[inline(always)]
    fn solve(shared: &SharedDrop, inputs: Inputs, request: &Request) -> Outcome<Self> {
        let setup = &shared.setup;
        let wall = WallTemperature::read(inputs, [&LATER_T_WALL, &DELTA_T], &setup.fluid, -1.0)?;
        wall.check_cold(inputs)?;
        let (delta_t, blame) = (wall.difference, |error| wall.blame(error));
        let size = if shared.is_imported { None } else { Some(size(inputs)?) };

        let mut body = match &shared.key {
            _ if !shared.needs_solve => Body::Shape(DropletShape::new(setup, size)?),
            None => Body::Solved(solve_drop(setup, size)?),
            Some(key) => {
                let solve = || solve_drop(setup, size);
                Body::Solved(request.caches.drops.get(format!("{key}{size:?}"), solve)?)
            }
        };
        let mut flow = None;
        if let (Some(accuracy), Body::Solved(solved)) = (shared.flow_accuracy, &mut body) {
            setup.fluid.check_wall(delta_t).map_err(blame)?;
            let droplet = solved.attempt_flow(delta_t, &accuracy)?;
            let still = std::mem::replace(solved, droplet.solved.clone());
            flow = Some(Box::new(Flow { still, droplet, accuracy }));
        }

        let (shape, warnings) = match &body {
            Body::Solved(solved) => (&solved.shape, solved.warnings(delta_t)),
            Body::Shape(shape) => (shape, shape.warnings(delta_t, None)),
        };
        let mut warnings = warnings.map_err(blame)?;
        let mut rose = None;
        if shared.needs_rose {
            rose = setup.rose(delta_t).map(|rose| rose.noting(&mut warnings));
        }
        warnings.extend_from_slice(&shared.unused_flags);

        let degrees =
            if shared.is_imported { shape.geometry.angle.to_degrees() } else { shared.degrees };
        Ok(Self { body, flow, degrees, delta_t, given_wall: wall.given, rose, warnings })
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    fn check_tolerance(&self) -> Result<()> {
        match &self.flow {
            Some(flow) => flow.droplet.check_tolerance(),
            None => self.solution().map_or(Ok(()), SolvedDroplet::check_tolerance),
        }
    }

    fn temperature_field(&self) -> Option<Result<TemperatureField>> {
        Some(self.solution()?.field(self.delta_t))
    }
}

fn flow_accuracy(inputs: Inputs) -> Outcome<Option<Accuracy>> {
    if inputs.choice(&INNER_FLOW) != Some("on") {
        return Ok(None);
    }
    inputs.forbid(&[&ORDER], "a flow needs a mesh that adapts to it; give {tol} instead")?;
    Ok(Some(common::accuracy(inputs)))
}

#[inline]
fn size(inputs: Inputs) -> Outcome<Size> {
    for (flag, size) in SIZES {
        if let Some(value) = inputs.number(flag) {
            return size(value).check().map_err(|error| flag.blame(error));
        }
    }
    let message = "give the drop's size, with {radius}, {diameter}, {base-radius}, {volume}, {projected-area} or {mesh}";
    Err(Error::Input(inputs.spell(message)).into())
}

/// All but the size.
fn describe(inputs: Inputs, mesh: Option<&Mesh>) -> Outcome<Droplet> {
    let mut droplet = if let Some(mesh) = mesh {
        inputs.forbid(&[&ANGLE], "does not apply with {mesh}, which has its own shape")?;
        from_mesh(inputs, mesh)?
    } else {
        inputs.forbid(&[&MESH_UNIT, &AXIS, &SOLID, &OUTLINE], "applies only with {mesh}")?;
        Droplet::of_any_size(inputs.required(&ANGLE)?.to_radians())?
    };

    let mut conditions = common::conditions(inputs)?;
    if inputs.choice(&INTERFACE) == Some("fixed") {
        conditions = conditions.interface(Interface::Fixed);
    }
    if let Some(conductivity) = inputs.number(&CONDUCTIVITY) {
        conditions = conditions.conductivity(conductivity);
    }
    droplet = droplet.conditions(conditions);

    if inputs.choice(&SHAPE) == Some("sessile") {
        droplet = droplet.sessile(inputs.number(&GRAVITY).unwrap_or(STANDARD_GRAVITY));
    }
    for layer in inputs.entries(&LAYER) {
        droplet = droplet.layer(layer.values[0], layer.values[1]);
    }
    if let Some(radius) = inputs.number(&WALL_RADIUS) {
        droplet = droplet.wall_radius(radius);
    }
    if inputs.choice(&WALL_RADIUS).is_some() {
        droplet = droplet.wide_wall();
    }
    if let Some(size) = inputs.number(&MESH_SIZE) {
        droplet = droplet.mesh_size(size);
    }
    Ok(droplet)
}

fn from_mesh(inputs: Inputs, mesh: &Mesh) -> Outcome<Droplet> {
    let entries = inputs.entries(&SOLID);
    let solids: Vec<(&str, f64)> = entries
        .iter()
        .filter_map(|entry| Some((entry.required_name(), *entry.values.first()?)))
        .collect();
    if !solids.is_empty() && solids.len() < entries.len() {
        return Err(SOLID.refuse("`none` cannot stand beside a solid"));
    }

    let droplet = if entries.is_empty() {
        Droplet::from_mesh(mesh).map_err(|error| MESH.blame(error))?
    } else {
        Droplet::from_mesh_on_solids(mesh, &solids).map_err(|error| SOLID.blame(error))?
    };
    if inputs.choice(&OUTLINE) == Some("smooth") {
        return droplet.smooth_outline().map_err(|error| OUTLINE.blame(error));
    }
    Ok(droplet)
}

/// A study may compare shapes or interfaces, so flags that only some of its cases use just warn.
fn unused_flags(inputs: Inputs) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if inputs.is_given(&GRAVITY) && inputs.choice(&SHAPE) != Some("sessile") {
        warnings.push(Warning::new(
            "unused-gravity",
            inputs.spell("{gravity} is ignored without {shape=sessile}"),
        ));
    }

    let has_kinetics = inputs.is_given(&ACCOMMODATION) || inputs.is_given(&H_INTERFACE);
    if has_kinetics && inputs.choice(&INTERFACE) == Some("fixed") {
        let message = "{accommodation} and {h-interface} are ignored with {interface=fixed}";
        warnings.push(Warning::new("unused-kinetics", inputs.spell(message)));
    }
    warnings
}

impl DropCase {
    fn shape(&self) -> &DropletShape {
        match &self.body {
            Body::Solved(solved) => &solved.shape,
            Body::Shape(shape) => shape,
        }
    }

    fn closed_forms(&self) -> ClosedForms {
        self.solution().map_or_else(|| ClosedForms::new(self.shape()), |solved| solved.closed_forms)
    }

    fn solution(&self) -> Option<&SolvedDroplet> {
        if let Body::Solved(solved) = &self.body { Some(solved) } else { None }
    }

    fn solved<T: Into<Value>>(&self, get: impl Fn(&SolvedDroplet, f64) -> T) -> Value {
        self.solution().map(|solved| get(solved, self.delta_t)).into()
    }

    fn flow(&self, get: impl Fn(&Flow) -> f64) -> Value {
        self.flow.as_deref().map(get).into()
    }

    /// From no ΔT up to the case's. Without a flow they are straight lines.
    fn rates_up_to_here(&self, solved: &SolvedDroplet) -> Vec<(f64, DropletRates)> {
        let steps = if self.flow.is_some() { 16 } else { 1 };
        let rates = |delta_t: f64| match &self.flow {
            Some(flow) => flow.still.attempt_flow(delta_t, &flow.accuracy)?.solved.rates(delta_t),
            None => solved.rates(delta_t),
        };
        let delta_ts = (0..=steps).map(|step| self.delta_t * f64::from(step) / f64::from(steps));
        delta_ts.filter_map(|delta_t| Some((delta_t, rates(delta_t).ok()?))).collect()
    }

    /// With nothing swept, q_d against ΔT up to that of the case.
    fn chart(&self, span: Span) -> Option<Vec<Chart>> {
        let (Span::OneCase, Some(solved)) = (span, self.solution()) else { return None };
        let all = self.rates_up_to_here(solved);
        let line = |rate: fn(&DropletRates) -> Option<f64>| {
            all.iter().filter_map(move |(delta_t, rates)| Some([*delta_t, rate(rates)?]))
        };
        let still = self
            .flow
            .iter()
            .flat_map(|flow| [0.0, self.delta_t].map(|own| [own, flow.still.heat_rate(own)]));

        let chart =
            Chart::new("q_d against ΔT", Axis::linear("ΔT", KELVIN), Axis::linear("q_d", WATTS))
                .with("q_d, finite elements", Stroke::Solid, line(|rates| Some(rates.heat_rate)))
                .with("without flow", Stroke::Dashed, still)
                .with("Carey 9.28: 4π r k ΔT_cond", Stroke::Dashed, line(|rates| rates.carey_9_28))
                .with("Carey series", Stroke::Dashed, line(|rates| rates.carey))
                .with("Kim & Kim", Stroke::Dashed, line(|rates| Some(rates.kim_kim)));
        Some(vec![chart.with(
            "this case",
            Stroke::Markers,
            [[self.delta_t, solved.heat_rate(self.delta_t)]],
        )])
    }
}
