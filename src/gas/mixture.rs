//! One gas in one vapour, and how fast the vapour diffuses to an interface below T_sat.

use super::description::{Amount, Body, Gas, GasLayer};
use crate::correlations::gas::{forced_plate, forced_tube, steam_in_air, still_plate};
use crate::error::{Parameter, Result, non_negative, positive, require};
use crate::fluid::{Fluid, GAS_CONSTANT, Property, STANDARD_GRAVITY, VaporPressure};
use crate::remedy::Remedy;
use crate::text::significant;

/// A greater molar mass than this, in kg/mol, was meant in g/mol.
const HEAVIEST: f64 = 1.0;

/// The bulk of the mixture, which is an ideal gas.
pub(crate) struct Mixture {
    pub(super) gas: Gas,
    pub(super) body: Body,
    pub(super) t_sat: f64,
    pub(super) vapor_pressure: VaporPressure,
    pub(super) total_pressure: f64,
    pub(super) mass_fraction: f64,
    /// x, the gas's share of the moles.
    pub(super) mole_fraction: f64,
    pub(super) vapor_molar_mass: f64,
    vapor_viscosity: f64,
}

/// The layer between the bulk and an interface at one temperature.
pub(super) struct Diffusion {
    /// The vapour that reaches the interface, in kg/(m²·s).
    pub mass_flux: f64,
    /// The part of m³ that is due to buoyancy.
    pub buoyant_share: f64,
    pub interface_fraction: f64,
    pub mean_mole_fraction: f64,
    /// The logarithms of the factors by which cooling and enrichment each change the density.
    pub density_changes: [f64; 2],
    pub density: f64,
    /// B = W_i/W − 1.
    pub driving: f64,
    pub schmidt: f64,
    pub rayleigh: f64,
    pub reynolds: f64,
}

impl Mixture {
    /// `None` if the vapour is pure.
    pub fn new(gas: Gas, body: Body, vapor: &Fluid) -> Result<Option<Self>> {
        check(gas)?;
        if gas.is_absent_from(vapor) {
            return Ok(None);
        }

        let (pressure, vapor_molar_mass) =
            (vapor.get(Property::Pressure)?, vapor.get(Property::MolarMass)?);
        let t_sat = vapor.get(Property::SaturationTemperature)?;
        let weight = gas.molar_mass / vapor_molar_mass;
        // The gas's moles to each of the vapour's keep their digits at both ends of the range.
        let (moles, mass_fraction, total_pressure) = match gas.amount {
            Amount::MassFraction(fraction) => {
                let moles = fraction / (1.0 - fraction) / weight;
                (moles, fraction, pressure * (1.0 + moles))
            }
            Amount::TotalPressure(total) => {
                check_total_pressure(total, pressure, t_sat)?;
                let moles = total / pressure - 1.0;
                (moles, moles * weight / (1.0 + moles * weight), total)
            }
        };

        require!(
            gas.diffusivity.is_some() || gas.is_air() && vapor.is_like_water(),
            "{}",
            Remedy::Diffusivity.after("only the diffusivity of steam in air is built in")
        );
        Ok(Some(Self {
            gas,
            body,
            t_sat,
            vapor_pressure: VaporPressure::of(vapor)?,
            total_pressure,
            mass_fraction,
            mole_fraction: moles / (1.0 + moles),
            vapor_molar_mass,
            vapor_viscosity: vapor.get(Property::VaporViscosity)?,
        }))
    }

    /// The vapour that reaches an interface `fall` K below T_sat, in kg/(m²·s).
    pub fn mass_flux(&self, fall: f64) -> Result<f64> {
        if fall > 0.0 { Ok(self.diffusion(fall)?.mass_flux) } else { Ok(0.0) }
    }

    pub fn layer(&self, fall: f64) -> Result<GasLayer> {
        let (diffusion, speed) = (self.diffusion(fall)?, self.gas.speed);
        Ok(GasLayer {
            mass_fraction: self.mass_fraction,
            total_pressure: self.total_pressure,
            interface_temperature: self.t_sat - fall,
            interface_fraction: diffusion.interface_fraction,
            momentum_flux: diffusion.density * speed * speed,
            speed,
        })
    }

    pub(super) fn diffusion(&self, fall: f64) -> Result<Diffusion> {
        let Self { t_sat, total_pressure, mole_fraction, .. } = *self;
        let t_interface = t_sat - fall;
        let vapor_lost = (1.0 - self.vapor_pressure.share_at(t_interface)?).max(0.0);
        let enrichment = (1.0 - mole_fraction) * vapor_lost;

        let bulk_molar_mass = self.molar_mass(mole_fraction);
        let interface_molar_mass = self.molar_mass(mole_fraction + enrichment);
        // This is W_i/W − 1, without the loss of digits.
        let driving = enrichment / mole_fraction * self.vapor_molar_mass / interface_molar_mass;

        let bulk_density = total_pressure * bulk_molar_mass / (GAS_CONSTANT * t_sat);
        let interface_density =
            total_pressure * interface_molar_mass / (GAS_CONSTANT * t_interface);
        let density = 0.5 * (bulk_density + interface_density);

        let mean_mole_fraction = mole_fraction + 0.5 * enrichment;
        let viscosity = (1.0 - mean_mole_fraction) * self.vapor_viscosity
            + mean_mole_fraction * air_viscosity(t_sat);
        let kinematic_viscosity = viscosity / density;
        let diffusivity = match self.gas.diffusivity {
            Some(diffusivity) => diffusivity,
            None => steam_in_air(t_sat - 0.5 * fall, total_pressure),
        };

        let (height, length) = (self.body.height(), self.body.length());
        let gravity = STANDARD_GRAVITY * self.body.gravity_share();
        let buoyancy = gravity * (interface_density - bulk_density).abs() / density;
        let rayleigh = buoyancy * height.powi(3) / (kinematic_viscosity * diffusivity);
        let reynolds = self.gas.speed * length / kinematic_viscosity;
        let schmidt = kinematic_viscosity / diffusivity;

        let forced = match self.body {
            Body::Plate { .. } => forced_plate,
            Body::Tube { .. } | Body::Sphere { .. } => forced_tube,
        };
        let still_cubed = (still_plate(rayleigh, schmidt, driving) / height).powi(3);
        let both_cubed = still_cubed + (forced(reynolds, schmidt, driving) / length).powi(3);

        Ok(Diffusion {
            mass_flux: density * diffusivity * both_cubed.cbrt(),
            buoyant_share: if reynolds > 0.0 { still_cubed / both_cubed } else { 1.0 },
            interface_fraction: self.mass_fraction * (1.0 + driving),
            mean_mole_fraction,
            density_changes: [t_sat / t_interface, interface_molar_mass / bulk_molar_mass]
                .map(f64::ln),
            density,
            driving,
            schmidt,
            rayleigh,
            reynolds,
        })
    }

    fn molar_mass(&self, mole_fraction: f64) -> f64 {
        mole_fraction * self.gas.molar_mass + (1.0 - mole_fraction) * self.vapor_molar_mass
    }
}

/// It is in Pa·s, and stands for any gas's.
fn air_viscosity(temperature: f64) -> f64 {
    1.846e-5 * (temperature / 300.0).powf(0.76)
}

fn check(gas: Gas) -> Result<()> {
    match gas.amount {
        Amount::MassFraction(fraction) if !(0.0..1.0).contains(&fraction) => {
            let reason = format!("the gas's fraction must be from 0 to below 1, not {fraction:?}");
            return Err(Parameter::Gas.refuse(reason));
        }
        Amount::MassFraction(_) => {}
        Amount::TotalPressure(total) => {
            positive("the total pressure", total).map_err(|error| Parameter::Gas.blame(error))?;
        }
    }

    non_negative("the vapour's speed", gas.speed)?;
    gas.diffusivity.map(|diffusivity| positive("the diffusivity", diffusivity)).transpose()?;
    let molar_mass = positive("the gas's molar mass", gas.molar_mass)?;
    require!(
        molar_mass < HEAVIEST,
        "no gas has a molar mass of {molar_mass} kg/mol; air's is 0.029 kg/mol, or 29 g/mol"
    );
    Ok(())
}

fn check_total_pressure(total: f64, of_vapor: f64, t_sat: f64) -> Result<()> {
    if total > of_vapor {
        return Ok(());
    }
    let [total, of_vapor] = [total, of_vapor].map(|pressure| significant(1e-3 * pressure, 6));
    Err(Parameter::Gas.refuse(format!(
        "the total pressure, {total} kPa, cannot be below the vapour's own, which is {of_vapor} kPa at a T_sat of {t_sat:.2} K"
    )))
}
