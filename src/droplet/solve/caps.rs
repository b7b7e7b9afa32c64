//! Plain caps, whose q_d comes from their law: one at a time, or the same steps on many.

use super::heat_rate::UnitSolution;
use super::solved::SolvedDroplet;
use crate::conduction::{Reduction, Terms};
use crate::droplet::geometry::cap::Size;
use crate::droplet::law::HeatRateLaw;
use crate::droplet::model::shape::DropletShape;
use crate::error::{Error, Result};
use crate::stretches::stretches;
use multiversion::multiversion;

/// One cap's steps wait for each other, so each step takes this many caps.
const STRETCH: usize = 32;

/// The reduction that serves a cap, and the cap's t in it.
#[inline(always)]
fn place_in_family<'a>(law: &'a HeatRateLaw, shape: &DropletShape) -> Result<(&'a Reduction, f64)> {
    shape.unit_contact()?;
    let (family, biot) = law.member(shape.geometry().base_radius);
    let (reduction, scale) = family.reduction(biot)?;
    Ok((reduction, biot * scale))
}

pub(super) fn solve_cap(law: &HeatRateLaw, shape: &DropletShape) -> Result<UnitSolution> {
    let (reduction, t) = place_in_family(law, shape)?;
    Ok(UnitSolution { conductance: reduction.at(t), meshed: None })
}

/// Solves caps of this law again, each at a new size. An error comes with the place of its cap,
/// and those before it are done.
#[multiversion(targets("x86_64+avx2+fma"))]
pub(super) fn resize_caps(
    law: &HeatRateLaw,
    sizes: &[Option<Size>],
    caps: &mut [SolvedDroplet],
) -> std::result::Result<(), (usize, Error)> {
    let mut members = Vec::with_capacity(STRETCH);
    let mut sums = [Terms::default(); STRETCH];
    for places in stretches(sizes.len(), STRETCH) {
        let (sizes, caps) = (&sizes[places.clone()], &mut caps[places.clone()]);

        let mut fault = None;
        members.clear();
        for (cap, &size) in caps.iter_mut().zip(sizes) {
            match cap.shape.resize_cap(size).and_then(|()| place_in_family(law, &cap.shape)) {
                Ok(member) => members.push(member),
                Err(error) => {
                    fault = Some((places.start + members.len(), error));
                    break;
                }
            }
        }

        for (sums, &(reduction, t)) in sums.iter_mut().zip(&members) {
            *sums = reduction.sums(t);
        }
        for ((cap, &sums), &(reduction, t)) in caps.iter_mut().zip(&sums).zip(&members) {
            cap.unit.conductance = reduction.conductance(t, sums);
        }
        fault.map_or(Ok(()), Err)?;
    }
    Ok(())
}
