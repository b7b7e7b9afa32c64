//! The flags of `dropwise drop`.

use super::common::*;
use super::flag::{Domain::*, EntryForm, Flag, Kind::*, Naming};
use super::mesh_file::{AXIS, MESH_UNIT};
use super::pillars::{PILLARS, WETTING};
use super::size::*;
use crate::quantity::units::Dimension::*;

pub(super) static MESH: Flag = Flag::new("mesh", "mesh", Path)
    .help("The drop's section (.msh, .geo, .unv, .inp or a VTK file), instead of {radius}")
    .rivals(SIZE);
pub(super) static DELTA_T: Flag =
    Flag::new("delta-t", "delta_t_K", Quantity(TemperatureDifference, Any))
        .help("T_sat - T_s, K; with {interface=fixed}, T_i - T_s. This or {t-wall} is required")
        .rivals(WALL)
        .known_as(SUBCOOLING_NAMES)
        .called("ΔT");
pub(super) static INTERFACE: Flag =
    Flag::new("interface", "interface", Choice(&["kinetic", "fixed"]))
        .help("The condition on the interface: a finite coefficient, or a fixed temperature")
        .default("kinetic");
pub(super) static CONDUCTIVITY: Flag =
    Flag::new("conductivity", "conductivity_W_mK", Quantity(Conductivity, Positive))
        .help("The liquid's conductivity, W/mK [default: the fluid's at T_sat]");
pub(super) static MESH_SIZE: Flag = Flag::new("mesh-size", "mesh_size_m", LENGTH)
    .help("With {interface=fixed}: the cell size at the contact line, m [default: base radius/20]")
    .called("cell size at the contact line")
    .needs("interface");
pub(super) static SHAPE: Flag = Flag::new("shape", "shape", Choice(&["cap", "sessile"]))
    .help("A spherical cap, or the shape under gravity [default: cap]");
pub(super) static GRAVITY: Flag =
    Flag::new("gravity", "gravity_m_s2", Quantity(Acceleration, NotNegative))
        .help("With {shape=sessile}: gravity, m/s2 [default: 9.80665]")
        .needs("shape");
pub(super) static LAYER: Flag = Flag::new(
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
pub(super) static WALL_RADIUS: Flag = Flag::new("wall-radius", "wall_radius_m", LENGTH)
    .help("The layers' radius, m, or `wide` for a plate [default: 4 times the drop's greatest half-width]")
    .or_word("wide")
    .needs("layer");
pub(super) static SOLID: Flag = Flag::new("solid", "solid", Entries(EntryForm { syntax: "REGION=K", name: Naming::RequiredOrNone, parts: &[(Conductivity, Positive)] }))
    .help("With {mesh}: a region is a solid under the drop, of conductivity K, W/mK. Repeats. `none` says that all is liquid")
    .needs("mesh");
pub(super) static OUTLINE: Flag = Flag::new("outline", "outline", Choice(&["mesh", "smooth"]))
    .help("With {mesh}: keep the cells' own sides, or lay the interface on a smooth curve through its nodes [default: mesh]")
    .needs("mesh");

pub(super) static GROW_FOR: Flag = Flag::new("grow-for", "grow_for_s", Quantity(Time, NotNegative))
    .help("The size is that at the start, and the results are the drop's after this time, s (or ms, min)")
    .unless("mesh")
    .revealing("diameter_m")
    .called("time");

#[rustfmt::skip]
pub(super) static FLAGS: &[&Flag] = &[
    &RADIUS, &BASE_RADIUS, &VOLUME, &MESH, &ANGLE, &DELTA_T, &PRESSURE, &T_SAT, &FLUID,
    &INTERFACE, &ACCOMMODATION, &H_INTERFACE, &CONDUCTIVITY, &COATING,
    &SHAPE, &GRAVITY, &LAYER, &WALL_RADIUS,
    &TOL, &ORDER, &MESH_SIZE, &MESH_UNIT, &AXIS, &PRECONDITIONER, &SOLID, &OUTLINE,
    &DIAMETER, &BASE_DIAMETER, &PROJECTED_AREA, &T_WALL, &INNER_FLOW, &PILLARS, &WETTING,
    &GROW_FOR,
];
