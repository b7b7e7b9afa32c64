//! The cases whose results an earlier release had wrong, so that a resumed or joined run can tell.
//!
//! Journals and receipts record how many of these corrections their rows have. So the list only
//! grows at its end, and docs/upgrading.md explains each entry.

use super::block::Inputs;
use super::boil;
use super::common::{ANGLE, FLUID, T_WALL};
use super::cooling::T_COOLANT;
use super::gas::{GAS_FRACTION, TOTAL_PRESSURE};
use super::pillars::PILLARS;
use super::surface::TUBE_DIAMETER;
use super::surface_flags::ADVANCING;
use super::{counted, drop_flags, solve};
use crate::SaturationCurve;
use crate::output::file::has_extension;

pub(crate) struct Correction {
    /// What was corrected, for a message.
    pub subject: &'static str,
    /// The commands that it concerns.
    commands: &'static [&'static str],
    /// Whether it may change a case. It is judged by the inputs alone, so it errs towards yes.
    pub may_change: fn(Inputs) -> bool,
}

pub(crate) const CORRECTIONS: &[Correction] = &[
    Correction {
        subject: "surfaces below 90°",
        commands: &["surface"],
        may_change: |inputs| inputs.number(&ANGLE).is_some_and(|degrees| degrees < 90.0),
    },
    Correction {
        subject: "the properties of some fluids",
        commands: &["drop", "surface", "fluid", "film", "boil"],
        may_change: |inputs| inputs.choice(&FLUID).is_some_and(|name| REFITTED.contains(&name)),
    },
    Correction {
        subject: "natural convection round a sphere",
        commands: &["boil"],
        may_change: |inputs| inputs.choice(&boil::GEOMETRY) == Some("sphere"),
    },
    Correction {
        subject: "boiling on a wall above the critical temperature",
        commands: &["boil"],
        may_change: may_be_supercritical,
    },
    Correction {
        subject: "the empty t_wall_K",
        commands: &["film", "boil"],
        may_change: |inputs| !inputs.is_given(&T_WALL) && !inputs.is_given(&T_COOLANT),
    },
    Correction {
        subject: "the frames and counts of drops",
        commands: &["surface"],
        may_change: |inputs| inputs.is_given(&counted::DROPS),
    },
    Correction {
        subject: "the groups of .unv files",
        commands: &["drop", "solve"],
        may_change: |inputs| {
            let mesh = inputs.path(&drop_flags::MESH).or(inputs.path(&solve::MESH));
            mesh.is_some_and(|path| has_extension(path, "unv"))
        },
    },
    Correction {
        subject: "the labels that give gas, a tube, two angles or pillars",
        commands: &["drop", "surface", "simulate", "film"],
        may_change: |inputs| {
            let flags = [&GAS_FRACTION, &TOTAL_PRESSURE, &TUBE_DIAMETER, &ADVANCING, &PILLARS];
            flags.iter().any(|flag| inputs.is_given(flag))
        },
    },
];

/// The fluids that took properties from REFPROP after release 0.1.1.
#[rustfmt::skip]
const REFITTED: [&str; 17] = [
    "Cyclopentane", "Ethanol", "Isopentane", "n-Pentane", "R11", "R13", "R14", "R22", "R32", "R116",
    "R143a", "R152A", "R161", "R227EA", "R236EA", "R236FA", "R1234ze(E)",
];

impl Correction {
    pub fn concerns(&self, command: &str) -> bool {
        self.commands.contains(&command)
    }
}

fn may_be_supercritical(inputs: Inputs) -> bool {
    let built_in = inputs.choice(&FLUID).and_then(SaturationCurve::find);
    let critical = built_in.and_then(|fluid| fluid.critical_temperature());
    critical.is_some_and(|critical| inputs.number(&T_WALL).is_none_or(|t_wall| t_wall > critical))
}
