//! `dropwise fluid`: saturation properties.

use super::block::Inputs;
use super::case_fluid::CaseFluid;
use super::command::{Detail, Request, Spec};
use super::common::*;
use super::definition::Definition;
use super::fault::Outcome;
use super::field::{Field, fields};
use super::stretch::Case;
use crate::output::layout::Shown::*;
use crate::output::record::Value;
use crate::output::unit::Unit::{Plain, Prefixed};
use crate::{Property, Property::*, Warning};
use std::sync::Arc;

pub(super) static FLUID_COMMAND: Definition<Vec<FluidCase>> = Definition {
    spec: Spec {
        name: "fluid",
        about: "Saturation properties of water, another built-in fluid, or a fluid file",
        examples: &[
            "dropwise fluid --t-sat 300C",
            "dropwise fluid --pressure 10kPa..10MPa:4log --format csv",
            "dropwise fluid --fluid R134a --t-sat 30C --output r134a.toml",
        ],
        flags: &FLUID_FLAGS,
        plotted: ("conductivity", &["conductivity_W_mK", "vapor_conductivity_W_mK"]),
        legend: &[],
        detail: Detail::None,
        parts: |_| Vec::new(),
    },
    fields: FIELDS,
    chart: None,
};

#[rustfmt::skip]
const FIELDS: &[Field<Vec<FluidCase>>] = fields![
    field(Pressure.key(), "pressure", PASCALS, Always, |c| c.get(Pressure)),
    field(SaturationTemperature.key(), "T_sat", KELVIN, Always, |c| c.get(SaturationTemperature)),
    field(LiquidDensity.key(), "liquid density", Plain("kg/m³"), Always, |c| c.get(LiquidDensity)),
    field(VaporDensity.key(), "vapour density", Plain("kg/m³"), Alone, |c| c.get(VaporDensity)),
    field(LatentHeat.key(), "latent heat", Prefixed("J/kg"), Always, |c| c.get(LatentHeat)),
    field(Conductivity.key(), "conductivity", Plain("W/mK"), Always, |c| c.get(Conductivity)),
    field(Viscosity.key(), "viscosity", Prefixed("Pa·s"), Alone, |c| c.get(Viscosity)),
    field(HeatCapacity.key(), "heat capacity", Prefixed("J/kgK"), Alone, |c| c.get(HeatCapacity)),
    field(SurfaceTension.key(), "surface tension", Prefixed("N/m"), Always, |c| c.get(SurfaceTension)),
    field(Expansion.key(), "expansion", Plain("/K"), Alone, |c| c.get(Expansion)),
    field(MolarMass.key(), "molar mass", Plain("kg/mol"), Alone, |c| c.get(MolarMass)),
    field(VaporConductivity.key(), "vapour conductivity", Plain("W/mK"), Alone, |c| c.get(VaporConductivity)),
    field(VaporViscosity.key(), "vapour viscosity", Prefixed("Pa·s"), Alone, |c| c.get(VaporViscosity)),
    field(VaporHeatCapacity.key(), "vapour heat capacity", Prefixed("J/kgK"), Alone, |c| c.get(VaporHeatCapacity)),
    field(InterfaceCoefficient.key(), "interface coefficient", COEFFICIENT, Alone, |c| c.get(InterfaceCoefficient)),
    field(SurfaceTensionSlope.key(), "dσ/dT", Prefixed("N/mK"), Alone, |c| c.get(SurfaceTensionSlope)),
];

pub(super) struct FluidCase {
    fluid: Arc<CaseFluid>,
    shows_vapor: bool,
}

impl FluidCase {
    fn get(&self, property: Property) -> Value {
        self.fluid.get(property).ok().into()
    }
}

impl Case for FluidCase {
    type Shared = Arc<CaseFluid>;

    fn solve(fluid: &Arc<CaseFluid>, _: Inputs, request: &Request) -> Outcome<Self> {
        let shows_vapor = [VaporConductivity, VaporViscosity]
            .iter()
            .any(|property| request.wants(property.key()));
        Ok(Self { fluid: fluid.clone(), shows_vapor })
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        let of_vapor = self.fluid.vapor_warning(0.0).filter(|_| self.shows_vapor);
        let all = [self.fluid.unused_pressure.clone(), self.fluid.warning(), of_vapor];
        all.into_iter().flatten().collect()
    }
}
