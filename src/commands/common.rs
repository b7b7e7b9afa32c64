//! The flags that several commands take, and what they are turned into.

use super::block::Inputs;
use super::fault::Outcome;
use super::flag::{Domain::*, Flag, Kind, Kind::*};
use super::pillars::pillars;
use crate::output::unit::Unit;
use crate::quantity::units::Dimension::{self, *};
use crate::{Accuracy, Conditions, Interface, Preconditioner};

/// Groups of flags that exclude each other.
const STATE: u8 = 1;
const KINETICS: u8 = 2;
const GOAL: u8 = 3;
pub const SIZE: u8 = 4;
pub const WALL: u8 = 5;
pub const GAS: u8 = 6;
pub const PINNING: u8 = 7;

/// A bare temperature below this many K was meant in °C.
pub const COLDEST: f64 = 230.0;
pub const SUBCOOLING_NAMES: &str = "dt δt subcooling undercooling wallsubcooling surfacesubcooling dtsub δtsub deltatsub temperaturedifference";

pub const LENGTH: Kind = Quantity(Length, Positive);

pub const METRES: Unit = Unit::Prefixed("m");
pub const KELVIN: Unit = Unit::Plain("K");
pub const WATTS: Unit = Unit::Prefixed("W");
pub const PASCALS: Unit = Unit::Prefixed("Pa");
pub const FLUX: Unit = Unit::Prefixed("W/m²");
pub const DEGREES: Unit = Unit::Plain("°");
pub const RESISTANCE: Unit = Unit::Plain("m²K/W");
pub const COEFFICIENT: Unit = Unit::Prefixed("W/m²K");

pub static PRESSURE: Flag = Flag::new("pressure", "pressure_Pa", Quantity(Pressure, Positive))
    .help("Saturation pressure, Pa (or kPa, MPa, mbar, bar, atm)")
    .default("1atm")
    .rivals(STATE)
    .unless("fluid")
    .likely(600.0, f64::INFINITY)
    .known_as(
        "p psat pv saturationpressure vaporpressure vapourpressure steampressure chamberpressure",
    )
    .loosely("pressuredrop pdrop");
pub static T_SAT: Flag = Flag::new("t-sat", "t_sat_K", Quantity(Temperature, Positive))
    .help("Saturation temperature, K (or C, F), instead of {pressure}")
    .rivals(STATE)
    .unless("fluid")
    .likely(COLDEST, f64::INFINITY)
    .known_as("saturationtemperature saturationtemp sattemp tsteam steamtemperature steamtemp")
    .loosely("tv tvapor tvapour vaportemperature vapourtemperature dewpoint dewpointtemperature tdew tdp")
    .called("saturation temperature");
pub static FLUID: Flag = Flag::new("fluid", "fluid", Path)
    .help("A built-in fluid (see `dropwise fluid --list`), a saturation table, or a TOML file of constants")
    .default("water")
    .known_as("liquid workingfluid");
pub static FLUID_FLAGS: [&Flag; 3] = [&PRESSURE, &T_SAT, &FLUID];
pub static T_WALL: Flag = Flag::new("t-wall", "t_wall_K", Quantity(Temperature, Positive))
    .help("Wall temperature, K (or C, F), instead of {delta-t}")
    .rivals(WALL)
    .called("wall temperature")
    .likely(COLDEST, f64::INFINITY)
    .known_as("ts tw tsurf tsurface tsubstrate walltemperature walltemp surfacetemperature surfacetemp substratetemperature");

pub static ANGLE: Flag = Flag::new("angle", "angle_deg", Quantity(Angle, Between(1.0, 179.0)))
    .help("Contact angle, 1 to 179 degrees")
    .default("90")
    .unless("mesh")
    .known_as("ca wca contactangle theta θ")
    .called("contact angle");
pub static ACCOMMODATION: Flag =
    Flag::new("accommodation", "accommodation", Quantity(Number, Between(0.0, 1.0)))
        .help("Accommodation coefficient of the interface, above 0 and up to 1")
        .default("1")
        .rivals(KINETICS)
        .known_as("accommodationcoefficient condensationcoefficient")
        .called("accommodation coefficient");
pub static H_INTERFACE: Flag =
    Flag::new("h-interface", "h_interface_W_m2K", Quantity(Coefficient, Positive))
        .help("Interface coefficient h_i, W/m2K, instead of {accommodation}")
        .rivals(KINETICS)
        .called("h_i");
pub static COATING: Flag =
    Flag::new("coating-resistance", "coating_resistance_m2K_W", Quantity(Resistance, NotNegative))
        .help("Resistance of a thin coating under the drop, m2K/W")
        .default("0");

pub static INNER_FLOW: Flag = Flag::new("inner-flow", "inner_flow", Choice(&["off", "on"]))
    .help("Thermocapillary and buoyant flow in the drops; the error is then an estimate [default: off]")
    .unless("mesh")
    .revealing("q_conduction_W heat_flux_conduction_W_m2");

pub static TOL: Flag = Flag::new("tol", "tol", Quantity(Number, Between(0.0, 1.0)))
    .help("Relative error to reach [default: 1e-6 on the built-in mesh, 1e-4 on a mesh file or with flow]")
    .rivals(GOAL)
    .called("tolerance");
pub static ORDER: Flag = Flag::new("order", "order", Quantity(Number, Whole(1, 10)))
    .help("Do not refine: solve on the mesh as it is, with elements of this order, 1 to 10")
    .rivals(GOAL)
    .called("order of the elements");
pub static PRECONDITIONER: Flag = Flag::new(
    "preconditioner",
    "preconditioner",
    Choice(&["auto", "jacobi", "ic", "multigrid", "cholesky"]),
)
.help("Preconditioner of conjugate gradients")
.default("auto");

impl Flag {
    /// Whether no case can be computed without it or one of its rivals.
    pub fn is_required(&self) -> bool {
        matches!(self.rivals, SIZE | WALL)
    }

    /// Whether the results show what its value is when a rival is given instead.
    pub fn can_be_checked(&self) -> bool {
        matches!(self.rivals, STATE | SIZE | WALL | GAS | PINNING)
            && self.takes_number()
            && self.name != "t-coolant"
    }

    /// Whether it gives the amount of gas in the vapour.
    pub fn is_gas(&self) -> bool {
        self.rivals == GAS
    }

    /// The default that its help states, where results do not repeat one.
    pub fn stated_default(&self) -> Option<&'static str> {
        self.help.rsplit_once("[default: ")?.1.strip_suffix(']')
    }

    /// Whether a default stands in for it, be that a number, a rule or its rival's.
    pub fn has_default(&self) -> bool {
        self.default.is_some() || self.help.contains("[default") || self.rivals == STATE
    }

    /// Whether it has a default, and the units of a dimension other than a plain number's.
    pub fn defaults_a(&self, dimension: Dimension) -> bool {
        let is_alike = self.dimension().is_some_and(|of_flag| of_flag.is_like(dimension));
        is_alike && dimension != Number && self.has_default()
    }
}

pub fn conditions(inputs: Inputs) -> Outcome<Conditions> {
    let interface = match inputs.number(&H_INTERFACE) {
        Some(coefficient) => Interface::Coefficient(coefficient),
        None => Interface::Accommodation(inputs.required(&ACCOMMODATION)?),
    };
    let conditions =
        Conditions::default().interface(interface).coating_resistance(inputs.required(&COATING)?);
    Ok(pillars(inputs)?.map_or(conditions, |pillars| conditions.pillars(pillars)))
}

/// Whether a command with these flags models gas in the vapour.
pub fn takes_gas(flags: &[&Flag]) -> bool {
    flags.iter().any(|flag| flag.is_gas())
}

pub fn has_flow(inputs: Inputs) -> bool {
    inputs.choice(&INNER_FLOW) == Some("on")
}

pub fn accuracy(inputs: Inputs) -> Accuracy {
    let order = inputs.number(&ORDER).map(|order| Accuracy::order(order as usize));
    let accuracy = order.or(inputs.number(&TOL).map(Accuracy::tolerance)).unwrap_or_default();
    accuracy.preconditioner(match inputs.choice(&PRECONDITIONER) {
        Some("jacobi") => Preconditioner::Jacobi,
        Some("ic") => Preconditioner::IncompleteCholesky,
        Some("multigrid") => Preconditioner::Multigrid,
        Some("cholesky") => Preconditioner::Cholesky,
        _ => Preconditioner::Auto,
    })
}
