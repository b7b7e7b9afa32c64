//! `dropwise drop`: the heat rate through one drop.

use super::block::Inputs;
use super::case_fluid::CaseFluid;
use super::command::{Detail, Holds, Part, Request, Span, Spec};
use super::common::{self, *};
use super::cooling::Wall;
use super::definition::{Case, Definition, Shared};
use super::drop_chart::drop_chart;
use super::fault::Outcome;
use super::field::{Field, fields};
use super::flag::{Domain::*, EntryForm, Flag, Kind::*, Naming};
use super::mesh_file::{self, AXIS, MESH_UNIT};
use super::pillars::{BASE_RESISTANCE, PILLARS, WETTING, unused_wetting};
use super::size::*;
use crate::output::chart::Chart;
use crate::output::layout::Shown::*;
use crate::output::record::Value;
use crate::output::unit::Unit;
use crate::quantity::units::Dimension::*;
use crate::{
    Accuracy, Conditions, Droplet, DropletModel, DropletRates, DropletShape, Error, FlowingDroplet,
    Interface, Mesh, Parameter, Property, Result, STANDARD_GRAVITY, Size, SolvedDroplet,
    TemperatureField, Warning,
};
use std::sync::Arc;

pub(super) static MESH: Flag = Flag::new("mesh", "mesh", Path)
    .help("The drop's section (.msh, .geo, .unv, .inp or a VTK file), instead of {radius}")
    .rivals(SIZE);
static DELTA_T: Flag = Flag::new("delta-t", "delta_t_K", Quantity(TemperatureDifference, Any))
    .help("T_sat - T_s, K; with {interface=fixed}, T_i - T_s. This or {t-wall} is required")
    .rivals(WALL)
    .known_as(SUBCOOLING_NAMES)
    .called("ΔT");
static INTERFACE: Flag = Flag::new("interface", "interface", Choice(&["kinetic", "fixed"]))
    .help("The condition on the interface: a finite coefficient, or a fixed temperature")
    .default("kinetic");
pub(super) static CONDUCTIVITY: Flag =
    Flag::new("conductivity", "conductivity_W_mK", Quantity(Conductivity, Positive))
        .help("The liquid's conductivity, W/mK [default: the fluid's at T_sat]");
static MESH_SIZE: Flag = Flag::new("mesh-size", "mesh_size_m", LENGTH)
    .help("With {interface=fixed}: the cell size at the contact line, m [default: base radius/20]")
    .called("cell size at the contact line")
    .needs("interface");
static SHAPE: Flag = Flag::new("shape", "shape", Choice(&["cap", "sessile"]))
    .help("A spherical cap, or the shape under gravity [default: cap]");
static GRAVITY: Flag = Flag::new("gravity", "gravity_m_s2", Quantity(Acceleration, NotNegative))
    .help("With {shape=sessile}: gravity, m/s2 [default: 9.80665]")
    .needs("shape");
static LAYER: Flag = Flag::new(
    "layer",
    "layer",
    Entries(EntryForm {
        syntax: "THICKNESS,K",
        name: Naming::None,
        parts: &[(Length, Positive), (Conductivity, Positive)],
    }),
)
.help(
    "A wall layer solved with the drop: thickness, m, and conductivity, W/mK. Repeat it, top first",
)
.called("wall");
static WALL_RADIUS: Flag = Flag::new("wall-radius", "wall_radius_m", LENGTH)
    .help("The layers' radius, m, or `wide` for a plate [default: 4 times the drop's greatest half-width]")
    .or_word("wide")
    .needs("layer");
static SOLID: Flag = Flag::new("solid", "solid", Entries(EntryForm { syntax: "REGION=K", name: Naming::RequiredOrNone, parts: &[(Conductivity, Positive)] }))
    .help("With {mesh}: a region is a solid under the drop, of conductivity K, W/mK. Repeats. `none` says that all is liquid")
    .needs("mesh");
static OUTLINE: Flag = Flag::new("outline", "outline", Choice(&["mesh", "smooth"]))
    .help("With {mesh}: keep the cells' own sides, or lay the interface on a smooth curve through its nodes [default: mesh]")
    .needs("mesh");

static GROW_FOR: Flag = Flag::new("grow-for", "grow_for_s", Quantity(Time, NotNegative))
    .help("The size is that at the start, and the results are the drop's after this time, s (or ms, min)")
    .unless("mesh")
    .revealing("diameter_m")
    .called("time");

const CAREY_9_28: &str = "Carey 9.28";

#[rustfmt::skip]
static FLAGS: &[&Flag] = &[
    &RADIUS, &BASE_RADIUS, &VOLUME, &MESH, &ANGLE, &DELTA_T, &PRESSURE, &T_SAT, &FLUID,
    &INTERFACE, &ACCOMMODATION, &H_INTERFACE, &CONDUCTIVITY, &COATING,
    &SHAPE, &GRAVITY, &LAYER, &WALL_RADIUS,
    &TOL, &ORDER, &MESH_SIZE, &MESH_UNIT, &AXIS, &PRECONDITIONER, &SOLID, &OUTLINE,
    &DIAMETER, &BASE_DIAMETER, &PROJECTED_AREA, &T_WALL, &INNER_FLOW, &PILLARS, &WETTING,
    &GROW_FOR,
];

pub(super) static DROP: Definition<DropCase> = Definition {
    spec: Spec {
        name: "drop",
        about: "The heat rate q_d through one condensing drop, with its error bound, beside the closed forms",
        examples: &[
            "dropwise drop --radius 10um --delta-t 1..10:10 --plot q.svg --vtk drop.vtu",
            "dropwise drop --volume 2uL --shape sessile --layer 1mm,15 --wall-radius wide --delta-t 5",
            "dropwise drop --diameter 1um --delta-t 2 --grow-for 0..10:21 --plot growth.svg",
        ],
        flags: FLAGS,
        plotted: ("q_d", &["q_W", "q_conduction_W", "q_carey_9_28_W", "q_carey_W", "q_kim_kim_W"]),
        legend: &[(CAREY_9_28, "4π r k ΔT_cond, for hemispheres")],
        detail: Detail::Temperature,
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
const FIELDS: &[Field<DropCase>] = fields![
    field("radius_m", "radius", METRES, Alone, |c| c.shape().geometry().radius.into()),
    field("base_radius_m", "base radius", METRES, Alone, |c| c.shape().geometry().base_radius.into()),
    field("angle_deg", "angle", DEGREES, Alone, |c| c.degrees.unwrap_or(c.shape().geometry().angle.to_degrees()).into()),
    field("height_m", "height", METRES, Alone, |c| c.shape().geometry().height.into()),
    field("volume_m3", "volume", Unit::Volume, Alone, |c| c.shape().geometry().volume.into()),
    field("pressure_Pa", "pressure", PASCALS, Never, |c| c.shape().fluid().get(Property::Pressure).ok().into()),
    field("t_sat_K", "T_sat", KELVIN, Alone, |c| c.shape().fluid().get(Property::SaturationTemperature).ok().into()),
    field("delta_t_K", "ΔT", KELVIN, Never, |c| c.wall.delta_t.into()),
    field("delta_t_curvature_K", "ΔT_curv", KELVIN, Alone, |c| c.shape().curvature_drop().into()),
    field("delta_t_cond_K", "ΔT_cond", KELVIN, Alone, |c| c.rate(|r| r.conduction_drop)),
    nested("delta_t_layers_K", Holds::List, |c| c.rate(|r| (!r.layer_drops.is_empty()).then(|| Value::list(r.layer_drops.clone())))),
    field("conductivity_W_mK", "conductivity", Unit::Plain("W/mK"), Never, |c| c.shape().conductivity().into()),
    field("h_interface_W_m2K", "h_i", COEFFICIENT, Alone, |c| c.shape().interface_coefficient().into()),
    field("biot", "Biot number", Unit::NONE, Alone, |c| c.shape().biot().into()),
    field("bond", "Bond number", Unit::NONE, Never, |c| c.shape().bond().into()),
    field("q_W", "q_d", WATTS, Always, |c| c.quick(|r| r.heat_rate, |still| still.heat_rate(c.wall.delta_t))),
    field("q_substrate_W", "through E1", WATTS, Alone, |c| c.rate(|r| r.substrate)),
    field("q_interface_W", "through E3", WATTS, Alone, |c| c.rate(|r| r.interface)),
    field("q_underside_W", "through the underside", WATTS, Alone, |c| c.rate(|r| r.underside)),
    field("shape_factor", "shape factor", Unit::NONE, Alone, |c| c.rate(|r| r.shape_factor)),
    field("relative_error", "error ≤", Unit::Error, Always, |c| c.quick(|r| r.relative_error, SolvedDroplet::relative_error)),
    text("error_kind", "kind of error", Alone, |c| c.rate(|r| r.error_kind.name())),
    field("q_carey_9_28_W", CAREY_9_28, WATTS, Always, |c| c.rate(|r| r.carey_9_28)),
    field("q_carey_W", "Carey series", WATTS, Always, |c| c.closed_form(|r| r.carey, DropletShape::carey)),
    field("q_kim_kim_W", "Kim & Kim", WATTS, Always, |c| c.closed_form(|r| r.kim_kim, DropletShape::kim_kim)),
    field("h_base_W_m2K", "q_d/(π a² ΔT)", COEFFICIENT, Alone, |c| c.rate(|r| r.base_coefficient)),
    field(ROSE, "Rose's h, over all sizes", COEFFICIENT, Alone, |c| c.closed_form(|r| r.rose_coefficient, |shape, delta_t| Some(shape.rose(delta_t)?.value))),
    field("unknowns", "unknowns", Unit::NONE, Never, |c| c.rate(|r| r.unknowns)),
    field("iterations", "iterations", Unit::NONE, Never, |c| c.rate(|r| r.iterations)),
    field("wall_radius_m", "wall radius", METRES, Alone, |c| c.shape().wall_radius().into()),
    text("mesh_summary", "mesh", Above, |c| c.shape().mesh_summary().map(String::from).into()),
    field("diameter_m", "diameter", METRES, Never, |c| (2.0 * c.shape().geometry().half_width).into()),
    field("t_wall_K", "T_s", KELVIN, Never, |c| c.wall.temperature(c.shape().fluid()).into()),
    field("condensate_kg_s", "condensate", Unit::MassFlow, Alone, |c| c.rate(|r| r.condensate)),
    field("growth_m_s", "growth dr/dt", Unit::Prefixed("m/s"), Alone, |c| c.rate(|r| r.growth)),
    field("q_conduction_W", "without flow", WATTS, Alone, |c| c.flow(|flow| flow.still().heat_rate(c.wall.delta_t))),
    field("flow_gain", "gain by flow", Unit::Percent, Alone, |c| c.flow(|flow| flow.shape_factor() / flow.still().shape_factor() - 1.0)),
    field("marangoni", "Marangoni number", Unit::NONE, Alone, |c| c.flow(FlowingDroplet::marangoni)),
    field("rayleigh", "Rayleigh number", Unit::NONE, Alone, |c| c.flow(FlowingDroplet::rayleigh)),
    field("prandtl", "Prandtl number", Unit::NONE, Alone, |c| c.flow(FlowingDroplet::prandtl)),
    field("axis_velocity_m_s", "velocity on the axis", Unit::Prefixed("m/s"), Alone, |c| c.flow(FlowingDroplet::axis_velocity)),
    field("contact_line_angle_deg", "angle at the contact line", DEGREES, Alone, |c| c.shape().contact_line_angle().map(f64::to_degrees).into()),
    field(BASE_RESISTANCE, "base resistance", RESISTANCE, Never, |c| c.shape().base_resistance().into()),
    field(INITIAL_DIAMETER, "diameter at the start", METRES, Alone, |c| c.initial_diameter.into()),
];

const ROSE: &str = "h_rose_W_m2K";
pub(crate) const INITIAL_DIAMETER: &str = "initial_diameter_m";

#[rustfmt::skip]
const FIELDS_WITHOUT_SOLVE: &[&str] = &[
    "radius_m", "base_radius_m", "angle_deg", "height_m", "volume_m3", "pressure_Pa", "t_sat_K",
    "delta_t_K", "delta_t_curvature_K", "conductivity_W_mK", "h_interface_W_m2K", "biot", "bond",
    "q_carey_W", "q_kim_kim_W", ROSE, "wall_radius_m", "mesh_summary", "diameter_m", "t_wall_K",
    "contact_line_angle_deg", BASE_RESISTANCE, INITIAL_DIAMETER,
];

/// Long sweeps often want only these, and are a fifth quicker without the other rates.
const QUICK_FIELDS: [&str; 2] = ["q_W", "relative_error"];

/// What drops share that differ only in size, ΔT and age.
pub(super) struct SharedDrop {
    model: DropletModel,
    fluid: Arc<CaseFluid>,
    /// The contact angle as it was given. A mesh has its own.
    degrees: Option<f64>,
    unused_flags: Vec<Warning>,
    needs_solve: bool,
    needs_rates: bool,
    needs_rose: bool,
    /// The accuracy of the flow, if one is to be solved.
    flow_accuracy: Option<Accuracy>,
}

enum DropSolution {
    /// No wanted field needs a solve.
    Unsolved(DropletShape),
    Still(SolvedDroplet),
    Flowing(Box<FlowingDroplet>, Accuracy),
}

pub(super) struct DropCase {
    solution: DropSolution,
    rates: Option<Box<DropletRates>>,
    degrees: Option<f64>,
    initial_diameter: Option<f64>,
    wall: Wall,
    warnings: Vec<Warning>,
}

impl Shared for SharedDrop {
    fn depends_on(flag: &Flag) -> bool {
        !flag.is_among(&[&DELTA_T, &T_WALL, &GROW_FOR]) && !is_size(flag)
    }

    fn find(inputs: Inputs, request: &Request) -> Outcome<Self> {
        let fluid: Arc<CaseFluid> = Shared::find(inputs, request)?;
        let mesh = mesh_file::mesh(&MESH, inputs, request)?;
        let droplet = describe(inputs, mesh.as_ref())?;

        let (mut accuracy, mut flow_accuracy) = (common::accuracy(inputs), None);
        if has_flow(inputs) {
            inputs
                .forbid(&[&ORDER], "a flow needs a mesh that adapts to it; give {tol} instead")?;
            (accuracy, flow_accuracy) = (accuracy.before_flow(), Some(accuracy));
        }
        let model = request.caches.solver.model(&droplet, &fluid, &accuracy)?;
        if has_flow(inputs) {
            model.check_flow().map_err(|error| INNER_FLOW.blame(error))?;
        }

        Ok(Self {
            model,
            degrees: inputs.number(&ANGLE).filter(|_| mesh.is_none()),
            unused_flags: unused_flags(inputs, &fluid),
            fluid,
            needs_solve: !request.wants_only(FIELDS_WITHOUT_SOLVE),
            needs_rates: !request.wants_only(&[FIELDS_WITHOUT_SOLVE, &QUICK_FIELDS].concat()),
            needs_rose: request.wants(ROSE),
            flow_accuracy,
        })
    }
}

impl Case for DropCase {
    type Shared = SharedDrop;

    #[inline(always)]
    fn solve(shared: &SharedDrop, inputs: Inputs, _: &Request) -> Outcome<Self> {
        let wall =
            Wall::cold(inputs, [&T_WALL, &DELTA_T], &shared.fluid)?.refuse_celsius(inputs)?;
        let (delta_t, blame) = (wall.delta_t, |error| Parameter::Wall.blame(error));
        let mut size = if shared.degrees.is_some() { Some(size(inputs)?) } else { None };

        let mut initial_diameter = None;
        if let Some(time) = inputs.number(&GROW_FOR) {
            let start = start_of_growth(size, inputs)?;
            initial_diameter = Some(2.0 * shared.model.shape(size)?.geometry().half_width);
            size = Some(shared.model.grow(start, delta_t, time)?);
        }

        let solution = match shared.flow_accuracy {
            _ if !shared.needs_solve => DropSolution::Unsolved(shared.model.shape(size)?),
            None => DropSolution::Still(shared.model.attempt(size)?),
            Some(accuracy) => {
                let still = shared.model.attempt(size)?;
                still.shape().warnings(delta_t).map_err(blame)?;
                DropSolution::Flowing(Box::new(still.attempt_flow(delta_t, &accuracy)?), accuracy)
            }
        };

        let mut rates = match &solution {
            DropSolution::Still(still) if shared.needs_rates => {
                Some(Box::new(still.rates(delta_t).map_err(blame)?))
            }
            DropSolution::Flowing(flowing, _) => Some(Box::new(flowing.rates().map_err(blame)?)),
            _ => None,
        };
        let mut warnings = match (&mut rates, &solution) {
            (Some(rates), _) => std::mem::take(&mut rates.warnings),
            (None, DropSolution::Still(still)) => still.warnings(delta_t).map_err(blame)?,
            (None, _) => solution.shape().warnings(delta_t).map_err(blame)?,
        };

        // Rose's warning concerns only its own field.
        if !shared.needs_rose {
            warnings.retain(|warning| warning.kind() != "rose-range");
        } else if rates.is_none() {
            warnings.extend(solution.shape().rose(delta_t).and_then(|rose| rose.warning));
        }
        if !shared.unused_flags.is_empty() {
            warnings.extend_from_slice(&shared.unused_flags);
        }
        Ok(Self { solution, rates, degrees: shared.degrees, initial_diameter, wall, warnings })
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    #[inline]
    fn check_tolerance(&self) -> Result<()> {
        match &self.solution {
            DropSolution::Unsolved(_) => Ok(()),
            DropSolution::Still(still) => still.check_tolerance(),
            DropSolution::Flowing(flowing, _) => flowing.check_tolerance(),
        }
    }

    fn temperature_field(&self) -> Option<Result<TemperatureField>> {
        match &self.solution {
            DropSolution::Unsolved(_) => None,
            DropSolution::Still(still) => Some(still.field(self.wall.delta_t)),
            DropSolution::Flowing(flowing, _) => Some(flowing.field()),
        }
    }
}

#[inline(always)]
fn size(inputs: Inputs) -> Outcome<Size> {
    for (flag, size) in SIZES {
        if let Some(value) = inputs.number(flag) {
            return Ok(size(value));
        }
    }
    let message = "give the drop's size, with {radius}, {diameter}, {base-radius}, {volume}, {projected-area} or {mesh}";
    Err(Error::Input(inputs.spell(message)).into())
}

/// Whether a case's results have another size than its flags.
pub(crate) fn has_grown(inputs: Inputs) -> bool {
    inputs.is_given(&GROW_FOR)
}

/// `size` is that of a built-in drop.
fn start_of_growth(size: Option<Size>, inputs: Inputs) -> Outcome<Size> {
    if has_flow(inputs) {
        let reason = "growth is for conduction alone, so it does not apply with {inner-flow=on}";
        return Err(GROW_FOR.refuse(inputs.spell(reason)));
    }
    let reason = "does not apply with {mesh}, which has one size; give the drop's size and angle";
    size.ok_or_else(|| GROW_FOR.refuse(inputs.spell(reason)))
}

/// The drop as the flags describe it, but for its size.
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
    droplet = droplet.conditions(inputs.apply(&CONDUCTIVITY, conditions, Conditions::conductivity));

    if inputs.choice(&SHAPE) == Some("sessile") {
        droplet = droplet.sessile(inputs.number(&GRAVITY).unwrap_or(STANDARD_GRAVITY));
    }
    for layer in inputs.entries(&LAYER) {
        droplet = droplet.layer(layer.values[0], layer.values[1]);
    }
    droplet = inputs.apply(&WALL_RADIUS, droplet, Droplet::wall_radius);
    if inputs.choice(&WALL_RADIUS).is_some() {
        droplet = droplet.wide_wall();
    }
    Ok(inputs.apply(&MESH_SIZE, droplet, Droplet::mesh_size))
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
fn unused_flags(inputs: Inputs, fluid: &CaseFluid) -> Vec<Warning> {
    let mut warnings = Vec::from_iter(fluid.unused_pressure.clone());
    warnings.extend(unused_wetting(inputs));
    if inputs.is_given(&GRAVITY) && inputs.choice(&SHAPE) != Some("sessile") {
        let message = "{gravity} is ignored without {shape=sessile}";
        warnings.push(Warning::new("unused-gravity", inputs.spell(message)));
    }

    let has_kinetics = inputs.is_given(&ACCOMMODATION) || inputs.is_given(&H_INTERFACE);
    if has_kinetics && inputs.choice(&INTERFACE) == Some("fixed") {
        let message = "{accommodation} and {h-interface} are ignored with {interface=fixed}";
        warnings.push(Warning::new("unused-kinetics", inputs.spell(message)));
    }
    warnings
}

impl DropSolution {
    #[inline(always)]
    fn shape(&self) -> &DropletShape {
        match self {
            Self::Unsolved(shape) => shape,
            Self::Still(still) => still.shape(),
            Self::Flowing(flowing, _) => flowing.still().shape(),
        }
    }
}

impl DropCase {
    fn shape(&self) -> &DropletShape {
        self.solution.shape()
    }

    #[inline(always)]
    fn rate<T: Into<Value>>(&self, get: impl Fn(&DropletRates) -> T) -> Value {
        self.rates.as_deref().map(get).into()
    }

    #[inline(always)]
    fn quick<T: Into<Value>>(
        &self,
        of_rates: impl Fn(&DropletRates) -> T,
        of_still: impl Fn(&SolvedDroplet) -> T,
    ) -> Value {
        match (&self.rates, &self.solution) {
            (None, DropSolution::Still(still)) => of_still(still).into(),
            _ => self.rate(of_rates),
        }
    }

    #[inline(always)]
    fn closed_form<T: Into<Value>>(
        &self,
        of_rates: impl Fn(&DropletRates) -> T,
        of_shape: impl Fn(&DropletShape, f64) -> T,
    ) -> Value {
        self.rates
            .as_deref()
            .map_or_else(|| of_shape(self.shape(), self.wall.delta_t), of_rates)
            .into()
    }

    #[inline(always)]
    fn flow(&self, get: impl Fn(&FlowingDroplet) -> f64) -> Value {
        if let DropSolution::Flowing(flowing, _) = &self.solution {
            get(flowing).into()
        } else {
            Value::Null
        }
    }

    fn chart(&self, span: Span) -> Option<Vec<Chart>> {
        let (still, flow_accuracy) = match (span, &self.solution) {
            (Span::OneCase, DropSolution::Still(still)) => (still, None),
            (Span::OneCase, DropSolution::Flowing(flowing, accuracy)) => {
                (flowing.still(), Some(accuracy))
            }
            _ => return None,
        };
        let case = [
            self.wall.delta_t,
            self.rates.as_ref().map_or(still.heat_rate(self.wall.delta_t), |rates| rates.heat_rate),
        ];
        Some(vec![drop_chart(still, flow_accuracy, case)])
    }
}
