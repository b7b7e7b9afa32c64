//! A whole surface in dropwise condensation: q_d(r) over the population of drops.

mod balance;
mod census;
mod cooled;
mod counted;
mod description;
mod distribution;
mod flow_factors;
mod gas;
mod law;
mod modelled;
mod population;

pub use census::{CountedDrop, SizeBin};
pub use cooled::{CooledSurface, SurfaceHeat};
pub use counted::CountedDrops;
pub use description::Surface;
pub(crate) use distribution::width_ratio;
pub use law::DropLaw;
pub(crate) use modelled::{gravity_warning, state_warnings};
pub use population::SurfaceFlux;
