//! `dropwise drop`: the heat rate through one drop.

use super::command::{Detail, Holds, Part, Spec};
use super::common::*;
use super::definition::Definition;
use super::drop_cases::DropCases;
use super::drop_flags::{FLAGS, LAYER};
use super::drop_model::{INITIAL_DIAMETER, ROSE};
use super::field::{Field, fields};
use super::pillars::BASE_RESISTANCE;
use crate::output::layout::Shown::*;
use crate::output::record::Value;
use crate::output::unit::Unit;
use crate::{DropletShape, FlowingDroplet, Property, SolvedDroplet};

const CAREY_9_28: &str = "Carey 9.28";

pub(super) static DROP: Definition<DropCases> = Definition {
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
    chart: Some(|case, span| case.chart(span)),
};

#[rustfmt::skip]
const FIELDS: &[Field<DropCases>] = fields![
    field("radius_m", "radius", METRES, Alone, |c| c.shape().geometry().radius.into()),
    field("base_radius_m", "base radius", METRES, Alone, |c| c.shape().geometry().base_radius.into()),
    field("angle_deg", "angle", DEGREES, Alone, |c| c.degrees().into()),
    field("height_m", "height", METRES, Alone, |c| c.shape().geometry().height.into()),
    field("volume_m3", "volume", Unit::Volume, Alone, |c| c.shape().geometry().volume.into()),
    field("pressure_Pa", "pressure", PASCALS, Never, |c| c.shape().fluid().get(Property::Pressure).ok().into()),
    field("t_sat_K", "T_sat", KELVIN, Alone, |c| c.shape().fluid().get(Property::SaturationTemperature).ok().into()),
    field("delta_t_K", "ΔT", KELVIN, Never, |c| c.wall().delta_t.into()),
    field("delta_t_curvature_K", "ΔT_curv", KELVIN, Alone, |c| c.shape().curvature_drop().into()),
    field("delta_t_cond_K", "ΔT_cond", KELVIN, Alone, |c| c.rate(|r| r.conduction_drop)),
    nested("delta_t_layers_K", Holds::List, |c| c.rate(|r| (!r.layer_drops.is_empty()).then(|| Value::list(r.layer_drops.clone())))),
    field("conductivity_W_mK", "conductivity", Unit::Plain("W/mK"), Never, |c| c.shape().conductivity().into()),
    field("h_interface_W_m2K", "h_i", COEFFICIENT, Alone, |c| c.shape().interface_coefficient().into()),
    field("biot", "Biot number", Unit::NONE, Alone, |c| c.shape().biot().into()),
    field("bond", "Bond number", Unit::NONE, Never, |c| c.shape().bond().into()),
    field("q_W", "q_d", WATTS, Always, |c| c.quick(|r| r.heat_rate, |still| still.heat_rate(c.wall().delta_t))),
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
    field("t_wall_K", "T_s", KELVIN, Never, |c| c.wall().temperature(c.shape().fluid()).into()),
    field("condensate_kg_s", "condensate", Unit::MassFlow, Alone, |c| c.rate(|r| r.condensate)),
    field("growth_m_s", "growth dr/dt", Unit::Prefixed("m/s"), Alone, |c| c.rate(|r| r.growth)),
    field("q_conduction_W", "without flow", WATTS, Alone, |c| c.flow(|flow| flow.still().heat_rate(c.wall().delta_t))),
    field("flow_gain", "gain by flow", Unit::Percent, Alone, |c| c.flow(|flow| flow.shape_factor() / flow.still().shape_factor() - 1.0)),
    field("marangoni", "Marangoni number", Unit::NONE, Alone, |c| c.flow(FlowingDroplet::marangoni)),
    field("rayleigh", "Rayleigh number", Unit::NONE, Alone, |c| c.flow(FlowingDroplet::rayleigh)),
    field("prandtl", "Prandtl number", Unit::NONE, Alone, |c| c.flow(FlowingDroplet::prandtl)),
    field("axis_velocity_m_s", "velocity on the axis", Unit::Prefixed("m/s"), Alone, |c| c.flow(FlowingDroplet::axis_velocity)),
    field("contact_line_angle_deg", "angle at the contact line", DEGREES, Alone, |c| c.shape().contact_line_angle().map(f64::to_degrees).into()),
    field(BASE_RESISTANCE, "base resistance", RESISTANCE, Never, |c| c.shape().base_resistance().into()),
    field(INITIAL_DIAMETER, "diameter at the start", METRES, Alone, |c| c.initial_diameter().into()),
];
