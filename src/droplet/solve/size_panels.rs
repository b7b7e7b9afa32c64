//! A drop's volume and conductance as smooth functions of its size, from a few solves.
//!
//! Both are interpolated in ln R, with R the radius of curvature at the apex. The panels lie on a
//! fixed grid, so that a size gets the same digits alone or in any sweep.

use super::solve_drop;
use crate::cache::Cache;
use crate::droplet::geometry::cap::Size;
use crate::droplet::geometry::chebyshev::ChebyshevPiece;
use crate::droplet::model::setup::Setup;
use crate::error::Result;
use crate::parallel;
use std::sync::Arc;

const NODES: usize = 9;
/// A panel starts as wide as 1 in ln R, and is halved at most this often. What is left then is a
/// kink, such as that at the wall's edge, over too short a stretch to matter.
const MOST_HALVINGS: usize = 6;
const MOST_PANELS_KEPT: usize = 4096;

type Piece = ChebyshevPiece<NODES>;

#[derive(Clone, Copy)]
pub(super) struct SizePanel {
    /// ln V, for a volume in m³.
    pub log_volume: Piece,
    /// The logarithm of q_d/(ΔT − ΔT_curv), in W/K.
    pub log_conductance: Piece,
}

/// The panels that took meshes of their own, by the key of their drops and the bits of their ends.
pub(super) type PanelCache = Cache<(String, [u64; 2]), Result<SizePanel>>;

pub(super) fn panel_cache() -> PanelCache {
    Cache::new(|panels| panels.len() >= MOST_PANELS_KEPT)
}

pub(super) struct SizePanels<'a> {
    pub setup: &'a Arc<Setup>,
    /// Plain caps have no key, as they are quicker to solve than to look up.
    pub cache: Option<(&'a PanelCache, &'a str)>,
    /// A value of ln R at which two panels meet.
    pub origin: f64,
    /// The error that a panel may have, if the solves are refined at all.
    pub tolerance: Option<f64>,
}

impl SizePanels<'_> {
    /// The panel that a drop of this ln R passes through next.
    pub fn ahead_of(&self, log_radius: f64, is_growing: bool) -> Result<SizePanel> {
        let is_beyond = |edge: f64| if is_growing { log_radius >= edge } else { log_radius > edge };
        let edge = |step: f64| self.origin + step;
        let nearest = (log_radius - self.origin).round();
        let first = if is_beyond(edge(nearest)) { nearest } else { nearest - 1.0 };

        let mut ends = [edge(first), edge(first + 1.0)];
        for _ in 0..MOST_HALVINGS {
            // A panel that fails may do so only at sizes that the drop never reaches.
            if let Ok(panel) = self.between(ends)
                && self.tolerance.is_none_or(|tolerance| panel.error() <= tolerance)
            {
                return Ok(panel);
            }
            let middle = 0.5 * (ends[0] + ends[1]);
            ends = if is_beyond(middle) { [middle, ends[1]] } else { [ends[0], middle] };
        }
        self.between(ends)
    }

    fn between(&self, ends: [f64; 2]) -> Result<SizePanel> {
        let Some((cache, key)) = self.cache else {
            let samples = Piece::nodes(ends).into_iter().map(|node| self.sample(node));
            return Ok(SizePanel::through(ends, &samples.collect::<Result<Vec<_>>>()?));
        };

        cache.get((key.into(), ends.map(f64::to_bits)), || {
            let samples: Vec<_> = parallel::map(Piece::nodes(ends), |node| self.sample(node));
            Ok(SizePanel::through(ends, &samples.into_iter().collect::<Result<Vec<_>>>()?))
        })
    }

    /// The logarithms of the volume and of the conductance.
    fn sample(&self, log_radius: f64) -> Result<[f64; 2]> {
        let solved = solve_drop(self.setup, Some(Size::Radius(log_radius.exp())))?;
        solved.check_tolerance()?;

        let geometry = solved.geometry();
        let scale = solved.shape().conductivity() * geometry.base_radius;
        Ok([geometry.volume.ln(), (solved.shape_factor() * scale).ln()])
    }
}

impl SizePanel {
    fn through(ends: [f64; 2], samples: &[[f64; 2]]) -> Self {
        let piece = |part: usize| Piece::through(ends, std::array::from_fn(|k| samples[k][part]));
        Self { log_volume: piece(0), log_conductance: piece(1) }
    }

    fn error(&self) -> f64 {
        self.log_volume.tail().max(self.log_conductance.tail())
    }
}
