//! Solves many drops, and keeps what one solve can lend to the next.

use super::caps::resize_caps;
use super::size_panels::{PanelCache, panel_cache};
use super::solved::SolvedDroplet;
use super::{solve_drop, solve_with_second_opinion};
use crate::cache::Cache;
use crate::conduction::Accuracy;
use crate::droplet::geometry::cap::Size;
use crate::droplet::law::family::Families;
use crate::droplet::model::description::Droplet;
use crate::droplet::model::setup::Setup;
use crate::droplet::model::shape::DropletShape;
use crate::error::Result;
use crate::fluid::Fluid;
use crate::memory::MemoryGate;
use std::fmt;
use std::sync::Arc;

/// Beyond one for each thread, the drops that are kept may have this many unknowns between them. A
/// fit comes back to each of its rows.
const MOST_UNKNOWNS_KEPT: usize = 300_000;
/// What a drop that could not be solved counts as.
const UNKNOWNS_OF_FAILURE: usize = 1000;

type SolvedCache = Cache<String, Result<SolvedDroplet>>;

fn solved_cache() -> Arc<SolvedCache> {
    Arc::new(Cache::new(|drops| {
        let unknowns = |solved: &Result<SolvedDroplet>| {
            solved.as_ref().map_or(UNKNOWNS_OF_FAILURE, SolvedDroplet::unknowns)
        };
        drops.len() > rayon::current_num_threads()
            && drops.values().map(unknowns).sum::<usize>() > MOST_UNKNOWNS_KEPT
    }))
}

/// Solves drops and surfaces, and remembers its work so that later ones are quicker.
///
/// It keeps the laws of caps, and the latest drops that took a mesh of their own. No result depends
/// on what it holds. Clones share their memory, also between threads.
#[derive(Clone)]
pub struct Solver {
    pub(crate) families: Families,
    pub(crate) memory: Arc<MemoryGate>,
    pub(super) size_panels: Arc<PanelCache>,
    solved: Arc<SolvedCache>,
}

/// Drops that differ only in size: one description in one fluid, checked once.
///
/// ```
/// use dropwise::{Accuracy, Droplet, Fluid, Size, Solver};
///
/// let steam = Fluid::water_at_pressure(101_325.0)?;
/// let model = Solver::new().model(&Droplet::of_any_size(2.0)?, &steam, &Accuracy::default())?;
/// let [small, large] = [1e-6, 1e-5].map(|radius| model.solve(Some(Size::Radius(radius))));
/// assert!(small?.heat_rate(5.0) < large?.heat_rate(5.0));
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone)]
pub struct DropletModel {
    pub(super) setup: Arc<Setup>,
    pub(super) solver: Solver,
    pub(super) cache_key: Option<String>,
}

impl Default for Solver {
    fn default() -> Self {
        Self {
            families: Families::default(),
            memory: Arc::default(),
            size_panels: Arc::new(panel_cache()),
            solved: solved_cache(),
        }
    }
}

impl Solver {
    /// A solver that remembers nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A solver that shares this one's laws, which are small, but not its meshes, which may be large.
    #[must_use]
    pub fn without_meshes(&self) -> Self {
        Self { solved: solved_cache(), ..self.clone() }
    }

    /// Solves a drop as [`Droplet::solve`] does, but with this solver's memory.
    pub fn droplet(
        &self,
        droplet: &Droplet,
        fluid: &Fluid,
        accuracy: &Accuracy,
    ) -> Result<SolvedDroplet> {
        self.model(droplet, fluid, accuracy)?.solve(None)
    }

    /// Prepares a description for drops of many sizes.
    pub fn model(
        &self,
        droplet: &Droplet,
        fluid: &Fluid,
        accuracy: &Accuracy,
    ) -> Result<DropletModel> {
        let setup = Arc::new(Setup::new(droplet.clone(), fluid, accuracy, &self.families)?);
        Ok(DropletModel { cache_key: setup.cache_key(), setup, solver: self.clone() })
    }
}

impl DropletModel {
    /// The drop of one size, unsolved. `None` stands for the size of the description or its mesh.
    #[inline(always)]
    pub fn shape(&self, size: Option<Size>) -> Result<DropletShape> {
        DropletShape::new(&self.setup, size)
    }

    /// Solves the drop of one size. One solve serves every ΔT.
    pub fn solve(&self, size: Option<Size>) -> Result<SolvedDroplet> {
        let solved = self.attempt(size)?;
        solved.check_tolerance()?;
        Ok(solved)
    }

    /// The best solution reached, even if it fails [`SolvedDroplet::check_tolerance`].
    #[inline(always)]
    pub fn attempt(&self, size: Option<Size>) -> Result<SolvedDroplet> {
        match &self.cache_key {
            None => solve_drop(&self.setup, size),
            Some(key) => self.attempt_on_mesh(key, size),
        }
    }

    /// Replaces `drops` by the [`attempt`](Self::attempt) at each size, with the same digits. After
    /// an error, it holds the drops before the bad one.
    ///
    /// Plain caps are written over those that the list had from this model, which is quicker than
    /// making each afresh. So use one short list again and again.
    ///
    /// ```
    /// # use dropwise::{Accuracy, Droplet, Fluid, Size, Solver};
    /// # let steam = Fluid::water_at_pressure(101_325.0)?;
    /// let model = Solver::new().model(&Droplet::of_any_size(2.0)?, &steam, &Accuracy::default())?;
    /// let mut drops = Vec::new();
    /// for radii in [[1e-6, 2e-6], [3e-6, 4e-6]] {
    ///     let sizes = radii.map(|radius| Some(Size::Radius(radius)));
    ///     model.attempt_each(&sizes, &mut drops)?;
    ///     assert_eq!(drops[1].heat_rate(5.0), model.attempt(sizes[1])?.heat_rate(5.0));
    /// }
    /// # Ok::<(), dropwise::Error>(())
    /// ```
    pub fn attempt_each(
        &self,
        sizes: &[Option<Size>],
        drops: &mut Vec<SolvedDroplet>,
    ) -> Result<()> {
        let Some(law) = self.setup.law.as_ref().filter(|_| sizes.len() > 1) else {
            drops.clear();
            for &size in sizes {
                drops.push(self.attempt(size)?);
            }
            return Ok(());
        };

        drops.retain(|drop| drop.shape.is_of(&self.setup));
        if drops.is_empty() {
            drops.push(self.attempt(sizes[0])?);
        }
        let any_cap = drops[0].clone();
        drops.resize(sizes.len(), any_cap);

        resize_caps(law, sizes, drops).map_err(|(place, error)| {
            drops.truncate(place);
            error
        })
    }

    #[inline(never)]
    fn attempt_on_mesh(&self, key: &str, size: Option<Size>) -> Result<SolvedDroplet> {
        let solve = || solve_with_second_opinion(&self.setup, size);
        self.solver.solved.get(format!("{key} {size:?}"), solve)
    }

    /// Finds out, before any solve, whether [`SolvedDroplet::with_flow`] applies to these drops.
    pub fn check_flow(&self) -> Result<()> {
        self.setup.check_flow().map(drop)
    }
}

impl Droplet {
    /// Solves the drop. One solve serves every ΔT.
    ///
    /// The result's error is a guaranteed bound, unless the heat rate is infinite.
    pub fn solve(&self, fluid: &Fluid, accuracy: &Accuracy) -> Result<SolvedDroplet> {
        Solver::new().droplet(self, fluid, accuracy)
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Solver").finish_non_exhaustive()
    }
}

impl fmt::Debug for DropletModel {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("DropletModel").finish_non_exhaustive()
    }
}
