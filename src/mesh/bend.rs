//! Bends straight outer sides into cubics, and their cells with them.

use super::checks::near;
use super::outline::rotated;
use super::{Atlas, Grid, MappedPoint, Point, Shape, Side, dot, towards};
use crate::error::{Error, Result};
use std::collections::HashMap;
use std::sync::Arc;

/// The offset t (1 − t) ((1 − t) A + t B) from one side's chord.
struct Bulge {
    shape: Shape,
    side: usize,
    vectors: [Point; 2],
}

struct Bent {
    charts: Arc<dyn Atlas>,
    /// Whether each chart is bent. This saves the lookup in `bulges` for nearly all cells.
    is_bent: Vec<bool>,
    bulges: HashMap<u32, Vec<Bulge>>,
}

impl Grid {
    /// Bends sides of an imported grid, by the angles of [`SideRun::bends`](super::SideRun::bends).
    pub fn bent(&self, sides: &[Side], bends: &[[f64; 2]]) -> Result<Self> {
        let mut atlas = Bent {
            charts: self.atlas.clone(),
            is_bent: vec![false; self.cells.len()],
            bulges: HashMap::new(),
        };
        for (&side, &[first, last]) in
            sides.iter().zip(bends).filter(|(_, bend)| **bend != [0.0; 2])
        {
            let (cell, [start, _, end]) = (self.cells[side.cell], self.side_positions(side));
            let chord = towards(start, end);
            // At this speed, a cubic is closest to a circular arc.
            let fast = chord.map(|x| x / (0.25 * (first + last)).cos().powi(2));
            let vectors =
                [towards(chord, rotated(fast, -first)), towards(rotated(fast, last), chord)];

            atlas.is_bent[cell.chart as usize] = true;
            atlas.bulges.entry(cell.chart).or_default().push(Bulge {
                shape: cell.shape,
                side: side.side,
                vectors,
            });
        }

        let bent = Self { atlas: Arc::new(atlas), ..self.clone() };
        for side in sides {
            let least = -1e-9
                * bent.map(side.cell, bent.cells[side.cell].shape.centre()).determinant().abs();
            let points = bent.cells[side.cell].shape.lattice_points(8);
            if points.into_iter().any(|point| bent.map(side.cell, point).determinant() < least) {
                return Err(Error::Mesh(format!(
                    "a smooth outline would fold the cell {} over; mesh it with Mesh.ElementOrder = 2 instead",
                    near(bent.centre(side.cell))
                )));
            }
        }
        Ok(bent)
    }
}

impl Bulge {
    /// The weights of the side's start and end, and the factor by which the offset fades into the
    /// cell, each with its slopes.
    fn weights(&self, point: Point) -> [(f64, Point); 3] {
        if self.shape == Shape::Triangle {
            let corners = [
                (1.0 - point[0] - point[1], [-1.0, -1.0]),
                (point[0], [1.0, 0.0]),
                (point[1], [0.0, 1.0]),
            ];
            return [corners[self.side], corners[(self.side + 1) % 3], (1.0, [0.0; 2])];
        }
        let [start, end] = self.shape.side_ends(self.side);
        let (along, offset) = (towards(start, end), towards(start, point));
        let (t, outwards) = (dot(offset, along), [along[1], -along[0]]);
        [(1.0 - t, along.map(|x| -x)), (t, along), (1.0 + dot(offset, outwards), outwards)]
    }

    fn add_to(&self, mapped: &mut MappedPoint, point: Point) {
        let [(a, da), (b, db), (fade, dfade)] = self.weights(point);
        for axis in 0..2 {
            let [first, last] = self.vectors.map(|vector| vector[axis]);
            let offset = a * b * (a * first + b * last);
            let (by_a, by_b) = (b * (2.0 * a * first + b * last), a * (a * first + 2.0 * b * last));
            mapped.position[axis] += fade * offset;
            for k in 0..2 {
                mapped.tangents[k][axis] +=
                    fade * (by_a * da[k] + by_b * db[k]) + dfade[k] * offset;
            }
        }
    }
}

impl Atlas for Bent {
    fn map(&self, chart: u32, point: Point) -> MappedPoint {
        let mut mapped = self.charts.map(chart, point);
        if self.is_bent[chart as usize] {
            for bulge in &self.bulges[&chart] {
                bulge.add_to(&mut mapped, point);
            }
        }
        mapped
    }

    fn has_straight_sides(&self, chart: u32) -> bool {
        !self.is_bent[chart as usize] && self.charts.has_straight_sides(chart)
    }

    fn surplus_points(&self, _: Shape, _: usize) -> usize {
        4
    }
}
