//! The part of a wall that lies so far down that heat flows straight through it.
//!
//! In an insulated disc of radius R, whatever varies with r fades as exp(−3.83 z/R). So the wall is
//! meshed to a depth of about 5R, where that has 10⁻¹⁵ of the energy, and the rest is a resistance
//! in series. Meshing it would take cells so slender that rounding leaks heat from them.

use super::heat_rate::UnitSolution;
use crate::conduction::Slab;
use crate::droplet::meshing::wall::{Layer, Wall};
use std::f64::consts::PI;

/// The depth of the cut, in wall radii. A wall is cut only if it is much deeper than the cut.
const CUT_DEPTH: f64 = 5.0;
const CUT_FROM: f64 = 8.0;
/// The bound is widened by this for the sums here.
const ROUNDING: f64 = 1e-14;

/// The part of a wall below the cut, in the wall's units.
pub(super) struct DeepWall {
    radius: f64,
    /// The depth of its top, and the place among all layers of its first.
    depth: f64,
    first_layer: usize,
    layers: Vec<Layer>,
}

impl Wall {
    /// Leaves only the part that is meshed.
    pub(super) fn cut_off_depths(&mut self) -> Option<DeepWall> {
        if self.layers.iter().map(|layer| layer.thickness).sum::<f64>() < CUT_FROM * self.radius {
            return None;
        }

        let (cut, mut depth, mut index) = (CUT_DEPTH * self.radius, 0.0, 0);
        while depth + self.layers[index].thickness <= cut {
            depth += self.layers[index].thickness;
            index += 1;
        }
        let mut layers = self.layers.split_off(index);
        // Close below a layer's top, a cut would leave a sliver.
        if depth < 0.9 * cut {
            self.layers.push(Layer { thickness: cut - depth, ..layers[0] });
            layers[0].thickness -= cut - depth;
            depth = cut;
        }
        Some(DeepWall { radius: self.radius, depth, first_layer: index, layers })
    }
}

impl DeepWall {
    fn resistance(&self, layer: &Layer) -> f64 {
        layer.thickness / (layer.conductivity * PI * self.radius * self.radius)
    }

    /// Puts it in series with the solution for all above it.
    pub fn add_to(&self, mut solution: UnitSolution) -> UnitSolution {
        let resistance: f64 = self.layers.iter().map(|layer| self.resistance(layer)).sum();
        let (above, conductance) = (solution.conductance.upper, &mut solution.conductance);
        // Of the whole fall in temperature, this share is above the cut.
        let share = 1.0 / (1.0 + above * resistance);
        // One factor scales the rates through all edges, so that any imbalance stays in sight.
        let edge_share = 1.0 / (1.0 + conductance.hot_rate * resistance);

        conductance.upper = above / (1.0 + above * resistance);
        conductance.mean_difference *= share;
        if let Some(error) = &mut conductance.relative_error {
            conductance.upper *= 1.0 + ROUNDING;
            *error = *error * share / (1.0 - *error * (1.0 - share)) + 2.0 * ROUNDING;
        }

        conductance.hot_rate *= edge_share;
        conductance.cold_rate *= edge_share;

        let Some(meshed) = &mut solution.meshed else { return solution };
        meshed.below = self.slabs(above, 0.0);
        if let Some(wall) = &mut meshed.wall {
            wall.underside_rate *= edge_share;
            wall.layer_drops.iter_mut().for_each(|fall| *fall *= share);
            wall.layer_drops.resize(self.first_layer + self.layers.len(), 0.0);
            for (fall, layer) in wall.layer_drops[self.first_layer..].iter_mut().zip(&self.layers) {
                *fall += above * share * self.resistance(layer);
            }
        }
        solution
    }

    /// The coefficient of the film that the deep part amounts to, at the cut.
    pub fn coefficient(&self) -> f64 {
        1.0 / self.layers.iter().map(|layer| layer.thickness / layer.conductivity).sum::<f64>()
    }

    /// For a solution that has it as that film: moves the film's fall to its own layers.
    pub fn add_below_film(&self, heat_rate: f64, layer_drops: &mut Vec<f64>) -> Vec<Slab> {
        let falls = self.layers.iter().map(|layer| heat_rate * self.resistance(layer));
        let last = layer_drops.len() - 1;
        let at_cut: f64 = falls.clone().sum();
        layer_drops[last] -= at_cut;
        layer_drops.resize(self.first_layer + self.layers.len(), 0.0);
        for (total, fall) in layer_drops[self.first_layer..].iter_mut().zip(falls) {
            *total += fall;
        }
        self.slabs(heat_rate, at_cut)
    }

    fn slabs(&self, heat_rate: f64, at_cut: f64) -> Vec<Slab> {
        let (mut z, mut temperature, mut slabs) = (-self.depth, at_cut, Vec::new());
        for (region, layer) in (self.first_layer as u32 + 1..).zip(&self.layers) {
            let bottom = z - layer.thickness;
            let colder = temperature - heat_rate * self.resistance(layer);
            let flux = -heat_rate / (PI * self.radius * self.radius);
            slabs.push(Slab {
                radius: self.radius,
                zs: [bottom, z],
                temperatures: [colder, temperature],
                flux,
                region,
            });
            (z, temperature) = (bottom, colder);
        }
        slabs
    }
}
