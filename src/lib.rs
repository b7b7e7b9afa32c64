//! The heat rate q_d through a condensing drop, by axisymmetric finite elements, with a guaranteed
//! error bound.
//!
//! ```
//! use dropwise::{Accuracy, Droplet, Fluid};
//!
//! let steam = Fluid::water_at_pressure(101_325.0)?;
//! let solved = Droplet::cap(10e-6, 90_f64.to_radians())?.solve(&steam, &Accuracy::default())?;
//! for delta_t in [1.0, 2.0, 5.0] {
//!     println!("{delta_t} K: {:.4e} W", solved.heat_rate(delta_t));
//! }
//! assert!(solved.relative_error().is_some_and(|error| error <= 1e-6));
//! # Ok::<(), dropwise::Error>(())
//! ```
//!
//! | To find | Use |
//! |---|---|
//! | q_d of one drop: a cap, a sessile drop, on a wall, or from a mesh | [`Droplet`] |
//! | the same with flow in the drop | [`SolvedDroplet::with_flow`] |
//! | its size after a time | [`DropletModel::grow`] |
//! | q_d(r) millions of times | [`HeatRateLaw`] |
//! | the heat flux of a surface covered in drops | [`Surface`], [`Cooling`] and [`Solver::surface`] |
//! | the same from drops that were counted | [`CountedDrops`] and [`Solver::counted`] |
//! | the same by following every drop | [`Simulation`] and [`Solver::simulation`] |
//! | film condensation, and pool boiling | [`Film`], and [`BoilingCurve`] |
//! | a surface or a film with gas in the vapour | [`Gas`] |
//! | conduction in any axisymmetric body | [`Mesh`] and [`Problem`] |
//! | a model's inputs from measurements | [`Fit`] |
//! | single closed forms and fits | [`correlations`] |
//!
//! Everything is in SI units, with angles in radians. Results do not depend on the number of
//! threads, which is that of the current rayon pool.

#[cfg(feature = "cli")]
mod batch;
mod boiling;
mod cache;
#[cfg(feature = "cli")]
mod cases;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod commands;
mod conduction;
mod cooling;
pub mod correlations;
#[cfg(feature = "cli")]
mod dialect;
mod droplet;
#[cfg(feature = "cli")]
mod encoding;
mod error;
mod fem;
mod film;
mod fit;
mod flow;
mod fluid;
mod gas;
mod linalg;
mod memory;
mod mesh;
mod output;
mod parallel;
#[cfg(feature = "python")]
mod python;
#[cfg(feature = "cli")]
mod quantity;
mod remedy;
mod root;
mod simulation;
mod spline;
mod stretches;
mod surface;
mod text;
#[cfg(feature = "cli")]
mod validation;
mod warning;

pub use boiling::{Boiling, BoilingCurve, BoilingRegime};
pub use conduction::{Accuracy, ErrorKind, Problem, Solution, TemperatureField};
pub use cooling::{Cooling, FallShares};
pub use droplet::{
    Conditions, Droplet, DropletModel, DropletRates, DropletShape, FlowingDroplet, Geometry,
    HeatRateLaw, Interface, Pillars, Size, SolvedDroplet, Solver,
};
pub use error::{Error, Parameter, Result};
pub use film::{Film, FilmHeat, FilmRegime, RowModel};
pub use fit::{Fit, Fitted, Unknown};
pub use fluid::{Fluid, Property, STANDARD_GRAVITY, SaturationCurve};
pub use gas::{Gas, GasLayer};
pub use linalg::Preconditioner;
pub use mesh::{Axis, CellBlock, Mesh, MeshOptions};
pub use remedy::Remedy;
pub use simulation::{
    PatchRun, PatchState, PlacedDrop, PlannedSimulation, SimulatedSurface, Simulation, Sites,
    Snapshot,
};
pub use surface::{
    CooledSurface, CountedDrop, CountedDrops, DropLaw, SizeBin, Surface, SurfaceFlux, SurfaceHeat,
};
pub use warning::Warning;

/// The program in the manual is compiled and run with the examples of the documentation.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
