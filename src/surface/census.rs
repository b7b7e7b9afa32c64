//! Drops counted under a microscope, and the heat that they carry.

use super::flow_factors::FlowFactors;
use super::law::DropLaw;
use crate::conduction::Accuracy;
use crate::correlations::dropwise::{carey, is_hemisphere, kim_kim};
use crate::droplet::{Families, Geometry, HeatRateLaw, Size, Transport, check_angle};
use crate::error::{Result, require};
use crate::parallel;
use crate::remedy::Remedy;
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// A thread solves this many drops at a time. They are summed in order, on one.
const CHUNK: usize = 64;
const CHUNKS_AT_ONCE: usize = 256;
pub(super) const BINS_PER_DECADE: f64 = 8.0;

/// One of the [`CountedDrops`](crate::CountedDrops). It is a spherical cap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CountedDrop {
    size: Size,
    angle: Option<f64>,
    count: u32,
}

impl CountedDrop {
    /// A drop with the contact angle of its surface.
    pub fn new(size: Size) -> Result<Self> {
        Ok(Self { size: size.check()?, angle: None, count: 1 })
    }

    /// Gives it a contact angle of its own, in radians.
    pub fn angle(self, angle: f64) -> Result<Self> {
        Ok(Self { angle: Some(check_angle(angle)?), ..self })
    }

    /// Lets it stand for a number of equal drops, as a bar of a histogram does.
    pub fn times(self, count: u32) -> Result<Self> {
        require!(count > 0, "a counted drop must stand for at least one");
        Ok(Self { count, ..self })
    }
}

/// The counted drops within one range of radii. Eight ranges make a decade.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SizeBin {
    /// The least and the greatest radius, in m.
    pub radii: [f64; 2],
    /// Drops per m² of the field.
    pub density: f64,
    /// Their heat over the field's area, in W/m².
    pub heat_flux: f64,
}

/// A cap, and how many drops have it.
type Caps = (Geometry, usize);

/// A sum of heat rates, which is linear in ΔT.
#[derive(Clone, Copy, Default)]
pub(super) struct HeatSum {
    conductance: f64,
    /// What curvature takes off.
    loss: f64,
}

/// The drops of at least the resolution's diameter. They are spherical caps.
#[derive(Clone, Default)]
pub(super) struct Census {
    pub resolution: f64,
    pub count: usize,
    /// The area that the drops cover, as seen from above.
    pub covered_area: f64,
    pub largest_radius: f64,
    angle_sum: f64,
    exact: HeatSum,
    kim_kim: HeatSum,
    carey: HeatSum,
    hemispheres: usize,
    /// How many drops there are, and their exact heat, by the step of log₁₀ r that they lie in.
    pub bins: BTreeMap<i32, (usize, HeatSum)>,
}

impl HeatSum {
    pub fn at(self, delta_t: f64) -> f64 {
        self.conductance * delta_t - self.loss
    }

    fn add(&mut self, conductance: f64, curvature_drop: f64) {
        self.conductance += conductance;
        self.loss += conductance * curvature_drop;
    }
}

impl Census {
    /// `angle` is for drops without one. The default resolution is the least diameter.
    pub fn take(
        drops: &[CountedDrop],
        angle: f64,
        resolution: Option<f64>,
        transport: Transport,
        families: &Families,
        flow_factors: Option<&FlowFactors>,
    ) -> Result<Self> {
        let cap = |drop: &CountedDrop| Geometry::cap(drop.size, drop.angle.unwrap_or(angle));
        let least = || drops.iter().map(|drop| 2.0 * cap(drop).half_width).fold(f64::MAX, f64::min);
        require!(!drops.is_empty(), "there are no drops");
        require!(
            flow_factors.is_none()
                || drops.iter().all(|drop| drop.angle.is_none_or(|given| given == angle)),
            "{}",
            Remedy::OneAngle
                .after("the flow is solved at one angle, but these drops have their own")
        );
        let mut census = Self { resolution: resolution.unwrap_or_else(least), ..Self::default() };

        for part in drops.chunks(CHUNK * CHUNKS_AT_ONCE) {
            let caps_of = |drops: &[CountedDrop]| -> Vec<Caps> {
                drops.iter().map(|drop| (cap(drop), drop.count as usize)).collect()
            };
            let mut caps = parallel::map(part.chunks(CHUNK), caps_of).concat();
            caps.retain(|(cap, _)| 2.0 * cap.half_width >= census.resolution * (1.0 - 1e-12));
            let solve = |caps| conductances(caps, transport, families);
            let solved: Vec<Result<Vec<f64>>> = parallel::map(caps.chunks(CHUNK), solve);
            for (caps, conductances) in caps.chunks(CHUNK).zip(solved) {
                for ((cap, count), conductance) in caps.iter().zip(conductances?) {
                    let gain = flow_factors.map_or(1.0, |flow_factors| flow_factors.at(cap.radius));
                    census.add(cap, *count, conductance * gain, &transport);
                }
            }
        }
        Ok(census)
    }

    fn add(&mut self, cap: &Geometry, count: usize, conductance: f64, transport: &Transport) {
        let (Geometry { radius, angle, half_width, .. }, weight) = (*cap, count as f64);
        self.count += count;
        self.covered_area += weight * PI * half_width * half_width;
        self.largest_radius = self.largest_radius.max(radius);
        self.angle_sum += weight * angle;

        let Transport { conductivity: k, h_interface: h, coating_resistance, curvature } =
            *transport;
        let curvature_drop = curvature / radius;
        self.exact.add(weight * conductance, curvature_drop);
        self.kim_kim
            .add(weight * kim_kim(radius, angle, k, h, coating_resistance, 1.0), curvature_drop);
        if is_hemisphere(angle) {
            self.hemispheres += count;
            self.carey.add(weight * carey(radius, k, h, coating_resistance, 1.0), curvature_drop);
        }

        let bin = self.bins.entry((BINS_PER_DECADE * radius.log10()).floor() as i32).or_default();
        bin.0 += count;
        bin.1.add(weight * conductance, curvature_drop);
    }

    pub fn sum_by(&self, law: DropLaw) -> Result<HeatSum> {
        Ok(match law {
            DropLaw::Exact => self.exact,
            DropLaw::KimKim => self.kim_kim,
            DropLaw::Carey => {
                require!(self.hemispheres == self.count, "not all the drops are hemispheres");
                self.carey
            }
        })
    }

    pub fn mean_angle(&self) -> f64 {
        self.angle_sum / self.count as f64
    }
}

/// The conductance q_d/(ΔT − ΔT_curv) of one cap of each kind.
fn conductances(caps: &[Caps], transport: Transport, families: &Families) -> Result<Vec<f64>> {
    let mut conductances = Vec::with_capacity(caps.len());
    for run in caps.chunk_by(|a, b| a.0.angle == b.0.angle) {
        let law = HeatRateLaw::sharing(run[0].0.angle, transport, Accuracy::BUILT_IN, families)?;
        for (cap, _) in run {
            conductances.push(law.conductance(cap.radius)?);
        }
    }
    Ok(conductances)
}
