//! Spherical caps of one angle and any size, from one reduction for each band of sizes.
//!
//! Size enters only through the Biot numbers, which scale together. The bands are fixed, and built
//! on first use, so that a size gets the same digits alone or in any sweep.

use crate::cache::Cache;
use crate::conduction::{Reduction, Temperature, refine};
use crate::droplet::boundary::edges::Contact;
use crate::droplet::geometry::outline::Outline;
use crate::droplet::meshing::lean::LeanMesh;
use crate::droplet::meshing::mesher::{self, Resolution};
use crate::error::{Result, require};
use crate::fem::Space;
use crate::linalg::Preconditioner;
use std::sync::{Arc, OnceLock};

/// Band k is centred on a Biot number of 2^(k/2), for k up to this in either direction.
const OUTERMOST_BAND: i32 = 128;
pub(crate) const BANDS: usize = 2 * OUTERMOST_BAND as usize + 1;
const BANDS_PER_GROUP: usize = 16;
/// A family takes about 0.6 kB, and each of its bands 0.5 kB.
const MOST_FAMILIES: usize = 4096;
/// A band reaches this factor above and below its centre: 2^¼.
const HALF_WIDTH: f64 = 1.189_207_115_002_721;

/// Everything that the shape factors of a family depend on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FamilyKey {
    pub angle: f64,
    /// The Biot numbers of the interface and the coating, when the family's Biot number is 1.
    pub unit_contact: Contact,
    pub tolerance: f64,
}

impl FamilyKey {
    /// The family of drops with these surface coefficients, and the coefficient that its Biot
    /// number is formed with.
    pub fn new(angle: f64, contact: Contact, tolerance: f64) -> (Self, f64) {
        let leading =
            if contact.interface.is_finite() { contact.interface } else { contact.coating };
        let unit_contact =
            Contact { interface: contact.interface / leading, coating: contact.coating / leading };
        (Self { angle, unit_contact, tolerance }, leading)
    }
}

/// From 0, and [`BANDS`] or more for a number that is out of range, negative or NaN.
#[inline(always)]
pub(crate) fn band_index(biot: f64) -> usize {
    // The nearest whole number to 2 log₂ Bi is the binary exponent of √2 Bi².
    let exponent = (std::f64::consts::SQRT_2 * biot * biot.abs()).to_bits() >> 52;
    (exponent as usize).wrapping_sub(1023 - OUTERMOST_BAND as usize)
}

type Group = [OnceLock<Box<Result<Band>>>; BANDS_PER_GROUP];

pub(crate) struct CapFamily {
    key: FamilyKey,
    /// Two levels, so that a family used for one size stays small.
    groups: [OnceLock<Box<Group>>; BANDS.div_ceil(BANDS_PER_GROUP)],
}

struct Band {
    centre: f64,
    inverse_centre: f64,
    resolution: Resolution,
    reduction: Reduction,
    worst_error: f64,
}

/// The families that have been asked for. Clones share them.
#[derive(Clone)]
pub(crate) struct Families(Arc<Cache<[u64; 4], Arc<CapFamily>>>);

impl Default for Families {
    fn default() -> Self {
        Self(Arc::new(Cache::new(|families| families.len() >= MOST_FAMILIES)))
    }
}

impl Families {
    pub fn get(&self, key: FamilyKey) -> Arc<CapFamily> {
        let FamilyKey { angle, unit_contact: Contact { interface, coating }, tolerance } = key;
        let bits = [angle, interface, coating, tolerance].map(f64::to_bits);
        self.0.get(bits, || Arc::new(CapFamily { key, groups: Default::default() }))
    }
}

impl CapFamily {
    /// The reduction that serves a Biot number, and what that is multiplied by to give its t.
    #[inline(always)]
    pub(crate) fn reduction(&self, biot: f64) -> Result<(&Reduction, f64)> {
        self.band(biot).map(|band| (&band.reduction, band.inverse_centre))
    }

    /// The field, by a full solve. Gradients at points need smaller cells than the heat rate does.
    pub fn temperature(&self, biot: f64) -> Result<Temperature> {
        let band = self.band(biot)?;
        let conductor = self.key.unit_contact.scaled(biot).unit_conductor();
        let mut resolution = band.resolution;
        resolution.fineness = resolution.fineness.min(0.5);
        Ok(conductor.solve(self.space(band.centre, resolution), Preconditioner::Auto)?.1)
    }

    #[inline(always)]
    fn band(&self, biot: f64) -> Result<&Band> {
        let index = band_index(biot);
        let group = self.groups.get(index / BANDS_PER_GROUP).and_then(OnceLock::get);
        match group.and_then(|group| group[index % BANDS_PER_GROUP].get()).map(Box::as_ref) {
            Some(Ok(band)) => Ok(band),
            _ => self.new_band(biot),
        }
    }

    #[cold]
    fn new_band(&self, biot: f64) -> Result<&Band> {
        let index = band_index(biot);
        require!(
            index < BANDS,
            "a Biot number of {biot:e} is out of range; check the units of the inputs"
        );
        let number = f64::from(index as i32 - OUTERMOST_BAND);
        let group = self.groups[index / BANDS_PER_GROUP].get_or_init(Box::default);
        let slot = &group[index % BANDS_PER_GROUP];

        // A build may enter rayon and steal a case that needs this very band. Inside the lock it
        // would then wait for itself. So two threads may build one band, and the first is kept.
        let band = slot.get().unwrap_or_else(|| {
            let built = Box::new(self.build((0.5 * number).exp2()));
            slot.get_or_init(|| built)
        });
        Result::as_ref(band).map_err(Clone::clone)
    }

    fn space(&self, centre: f64, resolution: Resolution) -> Space {
        let contact = self.key.unit_contact.scaled(centre);
        let grid = mesher::graded(&Outline::cap(self.key.angle), contact, resolution, 1.0);
        Space::new(grid, resolution.order)
    }

    fn build(&self, centre: f64) -> Result<Band> {
        let FamilyKey { angle, unit_contact, tolerance } = self.key;
        let conductor = unit_contact.scaled(centre).unit_conductor();
        // Across a band, each Krylov step gains 2.7 digits.
        let krylov_steps = ((-tolerance.log10() - 0.7) / 2.7).ceil().max(1.0) as usize;
        let attempt = |space: Space, resolution: Resolution, steps: usize| {
            let reduction = Reduction::new(&space, &conductor, steps)?;
            let error = |t: f64| Reduction::bounds(t, reduction.polynomials(t)).1;
            // The error between these three points can be a little above theirs.
            let worst_error = 1.05 * error(1.0 / HALF_WIDTH).max(error(1.0)).max(error(HALF_WIDTH));
            Ok(Band { centre, inverse_centre: 1.0 / centre, resolution, reduction, worst_error })
        };

        let mut attempts = (krylov_steps..).zip(Resolution::attempts(tolerance)).peekable();
        // The field keeps the usual resolution.
        if let Some(&(steps, usual)) = attempts.peek()
            && let Some(lean) = LeanMesh::new(angle, unit_contact.scaled(centre), tolerance)
            && let Ok(band) = attempt(lean.space(), usual, steps)
            && band.worst_error <= tolerance
        {
            return Ok(band);
        }

        let on_graded =
            |(steps, resolution)| attempt(self.space(centre, resolution), resolution, steps);
        refine(tolerance, attempts.map(on_graded), |band| band.worst_error)
    }
}
