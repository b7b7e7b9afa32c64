//! Opens inner sides, so that a field can jump across them.
//!
//! The cells on either side get their own vertices, and a quadrilateral bridges them. It lies on the
//! side's curve and displaces nothing, but its map reports a tiny thickness, so that it assembles
//! like any other cell.

use super::geometry::between;
use super::{Atlas, Cell, Grid, MappedPoint, Point, Shape, Side, UNLABELLED, distance, towards};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

/// The charts of the bridges count from here.
const FIRST_CHART: u32 = 1 << 31;
/// A bridge's thickness over the shortest length. What it conducts along itself is the square of this.
const THINNESS: f64 = 1e-12;

struct WithBridges {
    charts: Arc<dyn Atlas>,
    /// Each side's chart, and its ends there.
    curves: Vec<(u32, [Point; 2])>,
    thickness: f64,
}

impl Grid {
    /// Adds a bridge for each inner side, in order, with the region given. Returns their thickness.
    ///
    /// A bridge's first side runs the same way as the side that it was made for, and faces it.
    pub fn open(&mut self, sides: &[(Side, u32)]) -> f64 {
        let opened: HashSet<[u32; 2]> =
            sides.iter().map(|&(side, _)| sorted(self.side_vertices(side))).collect();
        let (mut on_opened, mut facing) = (vec![false; self.vertex_count], HashMap::new());
        for &vertex in opened.iter().flatten() {
            on_opened[vertex as usize] = true;
        }

        let mut around: BTreeMap<u32, Vec<Side>> = BTreeMap::new();
        for (index, cell) in self.cells.iter().enumerate() {
            for (side, &vertex) in
                cell.corners().iter().enumerate().filter(|(_, vertex)| on_opened[**vertex as usize])
            {
                around.entry(vertex).or_default().push(Side { cell: index, side });
                facing.insert(cell.side_vertices(side), Side { cell: index, side });
            }
        }
        let reversed = |[a, b]: [u32; 2]| [b, a];
        let others: Vec<Side> =
            sides.iter().map(|&(side, _)| facing[&reversed(self.side_vertices(side))]).collect();

        let split_off = |corners| self.parted(corners, &opened).into_iter().skip(1);
        let groups: Vec<Vec<Side>> = around.into_values().flat_map(split_off).collect();
        for group in groups {
            let vertex = self.add_vertex();
            for Side { cell, side } in group {
                self.cells[cell].vertices[side] = vertex;
            }
        }
        self.add_bridges(sides, &others)
    }

    /// Sorts the corners at one vertex into the groups that the opened sides part.
    fn parted(&self, mut corners: Vec<Side>, opened: &HashSet<[u32; 2]>) -> Vec<Vec<Side>> {
        let spokes = |Side { cell, side }: Side| {
            let count = self.cells[cell].shape.corner_count();
            [side, (side + count - 1) % count]
                .map(|side| sorted(self.cells[cell].side_vertices(side)))
        };
        let are_joined = |a: Side, b: Side| {
            spokes(a).iter().any(|spoke| spokes(b).contains(spoke) && !opened.contains(spoke))
        };

        let mut groups = Vec::new();
        while let Some(first) = corners.pop() {
            let mut group = vec![first];
            while let Some(next) = corners
                .iter()
                .position(|&corner| group.iter().any(|&member| are_joined(corner, member)))
            {
                group.push(corners.swap_remove(next));
            }
            groups.push(group);
        }
        groups
    }

    fn add_bridges(&mut self, sides: &[(Side, u32)], others: &[Side]) -> f64 {
        let (mut curves, mut shortest) = (Vec::new(), f64::INFINITY);
        for (&(side, region), &other) in sides.iter().zip(others) {
            let (cell, patch) = (self.cells[side.cell], self.patch(side.cell));
            let [start, _, end] = self.side_positions(side);
            shortest = shortest.min(distance(start, end));

            let [a, b] = self.side_vertices(side);
            let [other_b, other_a] = self.side_vertices(other);
            self.cells.push(Cell {
                shape: Shape::Quadrilateral,
                vertices: [other_a, other_b, b, a],
                labels: [UNLABELLED; 4],
                region,
                chart: FIRST_CHART + curves.len() as u32,
            });
            if !self.patches.is_empty() {
                self.patches.push(Shape::Quadrilateral.corners());
            }
            curves.push((cell.chart, [patch[side.side], patch[cell.shape.next_corner(side.side)]]));
        }

        let thickness = THINNESS * shortest;
        self.atlas = Arc::new(WithBridges { charts: self.atlas.clone(), curves, thickness });
        thickness
    }
}

fn sorted([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

impl Atlas for WithBridges {
    fn map(&self, chart: u32, point: Point) -> MappedPoint {
        let curve =
            chart.checked_sub(FIRST_CHART).and_then(|index| self.curves.get(index as usize));
        let Some(&(side_chart, [start, end])) = curve else {
            return self.charts.map(chart, point);
        };

        let mapped = self.charts.map(side_chart, between(start, end, point[0]));
        let [dr, dz] = mapped.along(towards(start, end));
        let across = [-dz, dr].map(|x| x * self.thickness / dr.hypot(dz));
        MappedPoint { position: mapped.position, tangents: [[dr, dz], across] }
    }

    fn surplus_points(&self, shape: Shape, order: usize) -> usize {
        self.charts.surplus_points(shape, order)
    }
}
