//! The drops that were counted in a field of view.

use super::census::{BINS_PER_DECADE, Census, CountedDrop, SizeBin};
use super::description::Surface;
use super::flow_factors::FlowFactors;
use super::modelled::gravity_warning;
use crate::cache::Cache;
use crate::droplet::{Families, Geometry, Size, check_angle};
use crate::error::{Parameter, Result, positive};
use crate::fluid::Fluid;
use crate::remedy::Remedy;
use crate::text::{metres, significant};
use crate::warning::Warning;
use std::sync::Arc;

/// Below this coverage, the area or the sizes have probably lost a unit.
const SPARSE_BELOW: f64 = 0.02;
/// Counted drops draw a warning if their mean angle is more degrees than this from the surface's.
const ANGLES_WITHIN: f64 = 5.0;

/// The drops that were counted in an image of a surface, for [`Solver::counted`](crate::Solver::counted).
///
/// Clones share the drops and their sums, so another ΔT or another area costs no new sum.
#[derive(Clone)]
#[must_use]
pub struct CountedDrops {
    drops: Arc<Vec<CountedDrop>>,
    resolution: Option<f64>,
    sums: Arc<Cache<String, Result<Arc<Census>>>>,
}

impl CountedDrops {
    /// Takes the drops in any order.
    pub fn new(drops: impl Into<Vec<CountedDrop>>) -> Self {
        Self {
            drops: Arc::new(drops.into()),
            resolution: None,
            sums: Arc::new(Cache::new(|sums| sums.len() >= 64)),
        }
    }

    /// The least diameter that counts, in m. Smaller drops are modelled instead. The default is the
    /// least diameter among the drops, and draws a warning.
    pub fn resolution(self, diameter: f64) -> Self {
        Self { resolution: Some(diameter), ..self }
    }

    /// All of the drops, whatever the resolution.
    pub fn drops(&self) -> &[CountedDrop] {
        &self.drops
    }
}

impl std::fmt::Debug for CountedDrops {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "CountedDrops({})", self.drops.len())
    }
}

/// Counted drops in their area, summed for one surface in one fluid.
#[derive(Clone)]
pub(super) struct FieldOfView {
    pub drops: CountedDrops,
    pub area: f64,
    pub census: Arc<Census>,
    pub coverage: f64,
    /// The radius of the largest drop that is too small to count.
    pub unseen_radius: f64,
}

impl FieldOfView {
    pub fn new(
        (drops, area): (&CountedDrops, f64),
        surface: &Surface,
        fluid: &Fluid,
        families: &Families,
        flow: Option<&FlowFactors>,
    ) -> Result<Self> {
        positive("the field's area", area).map_err(|error| Parameter::FieldArea.blame(error))?;
        if let Some(resolution) = drops.resolution {
            positive("the resolution", resolution)
                .map_err(|error| Parameter::Resolution.blame(error))?;
        }

        let (angle, transport) = (check_angle(surface.angle)?, surface.conditions.in_fluid(fluid)?);
        let take = || {
            Census::take(&drops.drops, angle, drops.resolution, transport, families, flow)
                .map(Arc::new)
        };
        let census =
            drops.sums.get(format!("{:?}", (angle, drops.resolution, transport, flow)), take);
        let census = census.map_err(|error| Parameter::Drops.blame(error))?;
        if census.count == 0 {
            let reason = format!("no drop is as wide as {}", metres(census.resolution, 4));
            return Err(Parameter::Resolution.refuse(reason));
        }

        let coverage = census.covered_area / area;
        if coverage >= 1.0 {
            return Err(Parameter::FieldArea.refuse(format!(
                "the counted drops would cover {} times this area; check it, and the unit of their sizes",
                significant(coverage, 3)
            )));
        }

        let unseen_radius = Geometry::cap(Size::Diameter(census.resolution), angle).radius;
        let merging_radius = surface.merging_radius()?;
        if unseen_radius <= merging_radius {
            return Err(Parameter::Resolution.refuse(Remedy::WiderUnseenDrops.after(format!(
                "the unseen drops, up to a radius of {}, are modelled only if they reach the radius at which drops merge, {}",
                metres(unseen_radius, 4),
                metres(merging_radius, 4)
            ))));
        }
        Ok(Self { drops: drops.clone(), area, census, coverage, unseen_radius })
    }

    pub fn warnings(&self, surface: &Surface, fluid: &Fluid) -> Vec<Warning> {
        let mut warnings = Vec::from_iter(gravity_warning(fluid, self.census.largest_radius));
        if self.drops.resolution.is_none() {
            let least = metres(self.census.resolution, 4);
            let message = format!("the resolution is taken as the drops' least diameter, {least}");
            warnings
                .push(Warning::new("default-resolution", message).with_remedy(Remedy::Resolution));
        }
        if self.coverage < SPARSE_BELOW {
            let message = format!(
                "the counted drops cover only {} % of the field's area, so the flux is nearly all modelled; check the units of both",
                significant(100.0 * self.coverage, 2)
            );
            warnings.push(Warning::new("sparse-drops", message));
        }

        let [mean, modelled] = [self.census.mean_angle(), surface.angle].map(f64::to_degrees);
        if (mean - modelled).abs() > ANGLES_WITHIN {
            let message = format!(
                "the counted drops' mean angle is {mean:.0}°, but the unseen ones are modelled at {modelled:.0}°"
            );
            warnings.push(Warning::new("unseen-angle", message).with_remedy(Remedy::SurfaceAngle));
        }
        warnings
    }

    pub fn bins(&self, delta_t: f64) -> Vec<SizeBin> {
        let mut bins = Vec::new();
        for (&step, &(count, heat)) in &self.census.bins {
            let [low, high] = [step, step + 1].map(|k| 10_f64.powf(f64::from(k) / BINS_PER_DECADE));
            // The resolution cuts the first bin short.
            let is_cut = self.unseen_radius > low && self.unseen_radius < 0.98 * high;
            let radii = [if is_cut { self.unseen_radius } else { low }, high];
            bins.push(SizeBin {
                radii,
                density: count as f64 / self.area,
                heat_flux: heat.at(delta_t) / self.area,
            });
        }
        bins
    }
}
