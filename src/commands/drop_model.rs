//! What the drops of a block share: their model, and how much of each is to be solved.

use super::block::Inputs;
use super::case_fluid::CaseFluid;
use super::command::Request;
use super::common::{self, *};
use super::drop_flags::*;
use super::fault::Outcome;
use super::flag::Flag;
use super::mesh_file::{self, AXIS, MESH_UNIT};
use super::pillars::{BASE_RESISTANCE, unused_wetting};
use super::size::is_size;
use super::stretch::Shared;
use crate::{
    Accuracy, Conditions, Droplet, DropletModel, Interface, Mesh, STANDARD_GRAVITY, Warning,
};
use std::sync::Arc;

pub(super) const ROSE: &str = "h_rose_W_m2K";
pub(crate) const INITIAL_DIAMETER: &str = "initial_diameter_m";

#[rustfmt::skip]
const FIELDS_WITHOUT_SOLVE: &[&str] = &[
    "radius_m", "base_radius_m", "angle_deg", "height_m", "volume_m3", "pressure_Pa", "t_sat_K",
    "delta_t_K", "delta_t_curvature_K", "conductivity_W_mK", "h_interface_W_m2K", "biot", "bond",
    "q_carey_W", "q_kim_kim_W", ROSE, "wall_radius_m", "mesh_summary", "diameter_m", "t_wall_K",
    "contact_line_angle_deg", BASE_RESISTANCE, INITIAL_DIAMETER,
];

/// Long sweeps often want only these, and are quicker without the other rates.
const QUICK_FIELDS: [&str; 2] = ["q_W", "relative_error"];

/// What drops share that differ only in size, ΔT and age.
pub(super) struct SharedDrop {
    pub model: DropletModel,
    pub fluid: Arc<CaseFluid>,
    /// The contact angle as it was given. A mesh has its own.
    pub degrees: Option<f64>,
    pub unused_flags: Vec<Warning>,
    pub needs_solve: bool,
    pub needs_rates: bool,
    pub needs_rose: bool,
    /// The accuracy of the flow, if one is to be solved.
    pub flow_accuracy: Option<Accuracy>,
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
