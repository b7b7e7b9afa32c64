//! `surface --drops`: the counted drops of a field of view.

use super::block::Inputs;
use super::command::Request;
use super::common::{self, *};
use super::fault::Outcome;
use super::flag::{Domain::Positive, Flag, Kind::*, Setting};
use super::size::*;
use crate::droplet::{Geometry, Size};
use crate::error::{Error, Result};
use crate::fluid::Fluid;
use crate::quantity::units::Dimension::Area;
use crate::remedy::Remedy;
use crate::surface::{Census, CountedDrop, FlowFactors, HeatSum, gravity_warning};
use crate::text::significant;
use crate::warning::Warning;
use std::sync::Arc;

/// Below this share, the area or the sizes have probably lost a unit.
const SPARSE_BELOW: f64 = 0.02;
/// In degrees. Counted drops whose mean angle is further from the model's draw a warning.
const ANGLES_WITHIN: f64 = 5.0;

pub(crate) static DROPS: Flag = Flag::new(
    "drops",
    "drops",
    Path,
    "A table of counted drops, with a column for their size and perhaps one for their angle",
)
.added_later()
.needs("field-area");
pub(super) static FIELD_AREA: Flag = Flag::new(
    "field-area",
    "field_area_m2",
    Quantity(Area, Positive),
    "With {drops}: the area that they were counted in, m2 (or mm2, um2)",
)
.added_later()
.needs("drops");
pub(super) static RESOLUTION: Flag = Flag::new(
    "resolution",
    "resolution_m",
    LENGTH,
    "With {drops}: the least diameter that counts, m; smaller drops are modelled [default: the table's least]",
)
.added_later()
.needs("drops");

/// A drop without one has the surface's.
static OWN_ANGLE: Flag = Flag { default: None, ..ANGLE };
pub(crate) static DROP_COLUMNS: [&Flag; 7] =
    [&RADIUS, &BASE_RADIUS, &VOLUME, &OWN_ANGLE, &DIAMETER, &BASE_DIAMETER, &PROJECTED_AREA];

/// From a row's settings, each with its flag's place in [`DROP_COLUMNS`].
pub(crate) fn counted_drop(settings: &[(usize, Setting)]) -> Result<CountedDrop> {
    let (mut size, mut angle) = (None, None);
    for (place, setting) in settings {
        let Setting::Number(number) = *setting else { continue };
        match SIZES.iter().find(|own| own.0.is(DROP_COLUMNS[*place])) {
            Some((_, measure)) => size = Some(measure(number).check()?),
            None => angle = Some(number.to_radians()),
        }
    }
    let size = size.ok_or_else(|| Error::Input("the drop has no size".into()))?;
    Ok(CountedDrop { size, angle })
}

/// Counted drops in their area.
#[derive(Clone)]
pub(super) struct Counted {
    pub census: Arc<Census>,
    pub area: f64,
    pub coverage: f64,
    /// That of the largest drop that is too small to count.
    pub unseen_radius: f64,
    pub warnings: Vec<Warning>,
}

impl Counted {
    /// `None` without `--drops`.
    pub fn find(
        inputs: Inputs,
        fluid: &Fluid,
        request: &Request,
        flow_factors: Option<&FlowFactors>,
    ) -> Outcome<Option<Self>> {
        let Some(path) = inputs.path(&DROPS) else {
            return inputs
                .forbid(&[&FIELD_AREA, &RESOLUTION], "applies only with {drops}")
                .map(|()| None);
        };
        let area = inputs.number(&FIELD_AREA).ok_or_else(|| {
            FIELD_AREA.refuse("counted drops need the area that they were counted in, as in 0.1mm2")
        })?;

        let (angle, resolution) =
            (inputs.required(&ANGLE)?.to_radians(), inputs.number(&RESOLUTION));
        let transport = common::conditions(inputs)?.in_fluid(fluid)?;
        let key = format!("{:?}", (path, angle, resolution, transport, flow_factors));
        let census = request.caches.censuses.get(key, || {
            let (drops, families) = (request.tables.drops(path)?, |key| request.caches.family(key));
            Census::take(&drops, angle, resolution, transport, &families, flow_factors)
                .map(Arc::new)
        });
        let census = census.map_err(|error| DROPS.blame(error))?;

        if census.count == 0 {
            let least = METRES.show(census.resolution, 4);
            return Err(RESOLUTION.refuse(format!("no drop of the table is as wide as {least}")));
        }
        let coverage = census.covered_area / area;
        if coverage >= 1.0 {
            return Err(FIELD_AREA.refuse(format!(
                "the counted drops would cover {} times this area; check it, and the unit of their sizes",
                significant(coverage, 3)
            )));
        }

        let unseen_radius = Geometry::cap(Size::Diameter(census.resolution), angle).radius;
        let mut counted = Self { census, area, coverage, unseen_radius, warnings: Vec::new() };
        counted.warn(inputs, fluid, angle);
        Ok(Some(counted))
    }

    fn warn(&mut self, inputs: Inputs, fluid: &Fluid, angle: f64) {
        let census = &self.census;
        self.warnings.extend(gravity_warning(fluid, census.largest_radius));
        if !inputs.is_given(&RESOLUTION) {
            let message = format!(
                "the resolution is taken as the table's least diameter, {}",
                METRES.show(census.resolution, 4)
            );
            self.warnings
                .push(Warning::new("default-resolution", message).with_remedy(Remedy::Resolution));
        }
        if self.coverage < SPARSE_BELOW {
            let message = format!(
                "the counted drops cover only {} % of the field's area, so the flux is nearly all modelled; check the units of both",
                significant(100.0 * self.coverage, 2)
            );
            self.warnings.push(Warning::new("sparse-drops", message));
        }

        let [mean, modelled] = [census.mean_angle(), angle].map(f64::to_degrees);
        if (mean - modelled).abs() > ANGLES_WITHIN {
            let message = format!(
                "the counted drops' mean angle is {mean:.0}°, but the unseen ones are modelled at {modelled:.0}°"
            );
            self.warnings
                .push(Warning::new("unseen-angle", message).with_remedy(Remedy::SurfaceAngle));
        }
    }

    /// Those of the counted drops and of the unseen ones, from the flux of a surface with only those.
    pub fn fluxes(&self, heat: HeatSum, modelled: f64, delta_t: f64) -> [f64; 2] {
        [heat.at(delta_t) / self.area, (1.0 - self.coverage) * modelled]
    }
}
