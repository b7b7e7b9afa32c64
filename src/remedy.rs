//! What a caller can change to mend an error, or to settle a warning.

use crate::mesh::Axis;
use std::borrow::Cow;
use std::fmt;

/// The change of input that answers an [`Error`](crate::Error) or a [`Warning`](crate::Warning).
///
/// Printing it gives advice that names this crate's functions. A front end matches on it, and names
/// its own inputs instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Solve the flow in the liquid.
    SolveFlow,
    /// Give the drop its shape under gravity.
    SessileShape,
    /// Give the interface a finite coefficient, or the substrate a coating.
    FiniteInterface,
    /// Ask for a tolerance instead of an order.
    Refine,
    /// Lay the mesh's interface on a smooth curve.
    SmoothOutline,
    /// Make the wall wide, or give its radius.
    WideWall,
    /// Give the mesh's unit of length.
    MeshUnit,
    /// Check which axis is the axis of symmetry.
    CheckAxis,
    /// Say which of two axes is the axis of symmetry: the likelier one, or the one that was assumed.
    ChooseAxis(Axis, Axis),
    /// Solve the mesh as a general body, not as a drop.
    GeneralBody,
    /// Check the axis, or else solve the mesh as a general body.
    CheckAxisOrBody,
    /// Name the regions that are solid.
    NameSolids,
    /// Name the regions that are solid, or say that there are none.
    NameSolidsOrNone,
    /// Give a region its conductivity.
    Conductivity,
    /// Give the least diameter at which drops were counted reliably.
    Resolution,
    /// Raise the resolution of a count, or the density of sites.
    WiderUnseenDrops,
    /// Give the surface the contact angle of its counted drops.
    SurfaceAngle,
    /// Leave out the counted drops' angles, or solve each drop alone.
    OneAngle,
    /// Give Rohsenow's C_sf.
    SurfaceConstant,
    /// Give Rohsenow's exponent, and C_sf.
    PrandtlExponent,
    /// Give the radius at which a simulation's drops depart.
    LargestRadius,
    /// Give a simulation more time to settle, and after that.
    LongerTime,
    /// Widen a simulated patch, or let its drops depart sooner.
    WiderPatch,
    /// Simulate fewer sites.
    SmallerPatch,
    /// Give the width of the stripe between two drains.
    StripeWidth,
    /// Give the diffusivity of the vapour in its gas.
    Diffusivity,
    /// Give a surface the height of its plate, or the diameter of its tube.
    SurfaceSize,
}

use Remedy::*;

#[rustfmt::skip]
const ADVICE: [(Remedy, &str); 26] = [
    (SolveFlow, "`SolvedDroplet::with_flow` or `Surface::inner_flow` solves it"),
    (SessileShape, "`Droplet::sessile` solves its true shape"),
    (FiniteInterface, "a kinetic `Interface` or `Conditions::coating_resistance` gives a finite answer"),
    (Refine, "with `Accuracy::tolerance` it is refined"),
    (SmoothOutline, "use `Droplet::smooth_outline`, or mesh with curved cells"),
    (WideWall, "use `Droplet::wide_wall`, or give `Droplet::wall_radius`"),
    (MeshUnit, "if that is wrong, give `MeshOptions::unit`"),
    (CheckAxis, "is the axis of symmetry another one (`MeshOptions::axis`)?"),
    (GeneralBody, "for other bodies use `Problem`"),
    (CheckAxisOrBody, "check `MeshOptions::axis`, or use `Problem` if the body is no drop"),
    (NameSolids, "give each solid to `Droplet::from_mesh_on_solids`, and leave any gas out of the mesh"),
    (NameSolidsOrNone, "give `Droplet::from_mesh_on_solids` each solid, or none if all is liquid, and leave any gas out of the mesh"),
    (Conductivity, "give it one with `Problem::region_conductivity`"),
    (Resolution, "if drops that small were often missed, the flux is too low, so give `CountedDrops::resolution`"),
    (WiderUnseenDrops, "raise `CountedDrops::resolution` or `Surface::site_density`"),
    (SurfaceAngle, "`Surface::new` takes their angle"),
    (OneAngle, "leave out `CountedDrop::angle`, or solve each as a `Droplet`"),
    (SurfaceConstant, "give this liquid's and surface's with `BoilingCurve::surface_constant`"),
    (PrandtlExponent, "most other liquids need a `BoilingCurve::prandtl_exponent` of 1.7, and their own C_sf"),
    (LargestRadius, "`Surface::largest_radius` sets it"),
    (LongerTime, "raise `Simulation::settling_time` and `Simulation::time`"),
    (WiderPatch, "raise `Simulation::side`, or lower `Surface::largest_radius`"),
    (SmallerPatch, "lower `Simulation::side` or `Surface::largest_radius`"),
    (StripeWidth, "`Simulation::side` sets it"),
    (Diffusivity, "give this pair's with `Gas::diffusivity`"),
    (SurfaceSize, "give `Surface::plate` or `Surface::tube`"),
];

impl Remedy {
    fn advice(self) -> Cow<'static, str> {
        if let ChooseAxis(likely, assumed) = self {
            return format!(
                "give `MeshOptions::axis` as {likely:?} or, if that is wrong, {assumed:?}"
            )
            .into();
        }
        ADVICE.iter().find(|(remedy, _)| *remedy == self).map_or("", |(_, advice)| advice).into()
    }

    /// A message that ends with this remedy's advice.
    pub(crate) fn after(self, cause: impl fmt::Display) -> String {
        format!("{cause}; {self}")
    }

    /// Undoes [`Self::after`]. The errors of bad input were released as plain text, and programs
    /// match on them, so they can hold their remedy only as their last clause.
    pub(crate) fn split_from(message: &str) -> Option<(&str, Self)> {
        let (cause, last_clause) = message.rsplit_once("; ")?;
        let choices = Axis::ALL.map(|likely| Axis::ALL.map(|assumed| ChooseAxis(likely, assumed)));
        let mut all = ADVICE.iter().map(|(remedy, _)| remedy).chain(choices.as_flattened());
        Some((cause, *all.find(|remedy| remedy.advice() == last_clause)?))
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.advice())
    }
}

#[test]
fn every_remedy_is_found_again_at_the_end_of_a_message() {
    for (remedy, _) in ADVICE {
        assert_eq!(Remedy::split_from(&remedy.after("a; b")), Some(("a; b", remedy)));
    }
}
