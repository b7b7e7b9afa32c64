//! What the model of a surface assumes or leaves out under gas.

use super::distribution::Radii;
use super::population::{DropPopulation, HELD_FROM};
use crate::cooling::HeatBalance;
use crate::fluid::{Property, STANDARD_GRAVITY};
use crate::remedy::Remedy;
use crate::text::{metres, significant};
use crate::warning::Warning;

/// An h that is held matters only where the drops take this share of T_sat − T_s.
const NOTABLE_SHARE: f64 = 0.02;

pub(super) fn gas_warnings(
    drops: &DropPopulation,
    radii: Radii,
    balance: &HeatBalance,
) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let Some(layer) = balance.resisting_layer() else { return warnings };
    let DropPopulation { surface, fluid, .. } = drops;

    if surface.body.is_none() {
        let height = metres(surface.body().length(), 3);
        let message = format!("the gas's layer is that of the default plate, {height} high");
        warnings.push(Warning::new("default-plate", message).with_remedy(Remedy::SurfaceSize));
    }

    let share = balance.condensate_fall / balance.delta_t;
    if radii.smallest > HELD_FROM * radii.merging && share > NOTABLE_SHARE {
        let message = format!(
            "the gas leaves the drops too little of ΔT ({} %) for their population balance, so their own h is held at that of a larger ΔT",
            significant(100.0 * share, 2)
        );
        warnings.push(Warning::new("held-drops", message));
    }

    // The drag on the largest drop is then about a third of its weight.
    let largest = surface.departure_radius(fluid).unwrap_or(radii.largest);
    let weight = fluid.get(Property::LiquidDensity).map(|density| density * STANDARD_GRAVITY);
    if weight.is_ok_and(|weight| layer.momentum_flux > weight * largest) {
        let message =
            "the stream's drag is left out, but would sweep the drops off before they reach r_max";
        warnings.push(Warning::new("vapor-shear", message));
    }
    warnings
}
