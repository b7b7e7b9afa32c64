//! Ever finer spaces on an imported grid: each raises the order and grades more deeply towards the
//! points where the temperature is not smooth. Together the two converge exponentially.

use super::model::{Condition, Model};
use crate::fem::Space;
use crate::mesh::{Grading, Grid, Side, distance};
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// Past this order, a stage splits every cell instead.
const HIGHEST_ORDER: usize = 8;
/// Halvings towards a strong singularity for each stage: its error then falls as fast as the rest.
const LEVELS_PER_STAGE: f64 = 3.0;
/// Patch coordinates near 1 cannot resolve more halvings than about this.
const MOST_LEVELS: usize = 42;
/// Refinement stops before the cells' matrices would hold more numbers than this (2 GB).
const MOST_ENTRIES: usize = 250_000_000;

struct Singularity {
    vertex: u32,
    /// From 0 for a straight edge to 1 for a sharp corner or a change of condition.
    strength: f64,
    /// Halvings until the cells are as small as k/h, where a film's layer begins.
    film_levels: f64,
}

pub(crate) struct Stages {
    grid: Grid,
    singularities: Vec<Singularity>,
    next: usize,
    first: usize,
}

impl Stages {
    pub fn new(grid: Grid, model: &Model, first_order: usize) -> Self {
        Self {
            singularities: find_singularities(&grid, model),
            grid,
            next: first_order,
            first: first_order,
        }
    }
}

impl Iterator for Stages {
    type Item = Space;

    fn next(&mut self) -> Option<Space> {
        let stage = self.next;
        let (order, splits) = (stage.min(HIGHEST_ORDER), stage.saturating_sub(HIGHEST_ORDER));
        let grading = |point: &Singularity| {
            let levels = point.strength * (point.film_levels + LEVELS_PER_STAGE * stage as f64);
            Grading { vertex: point.vertex, levels: (levels as usize).min(MOST_LEVELS - splits) }
        };
        let gradings: Vec<Grading> = self.singularities.iter().map(grading).collect();
        let mut grid = self.grid.clone().graded(&gradings, 0.5);
        let entries: usize =
            grid.cells.iter().map(|cell| (cell.shape.lattice_size(order) + 2).pow(2) / 2).sum();
        if stage > self.first && entries << (2 * splits) > MOST_ENTRIES {
            return None;
        }
        for _ in 0..splits {
            grid = grid.split();
        }
        self.next += 1;
        Some(Space::new(grid, order))
    }
}

/// What meets at one vertex.
#[derive(Default)]
struct Junction {
    /// The angle that each region fills.
    angles: BTreeMap<u32, f64>,
    /// The labels of the sides off the axis, once for each side.
    labels: Vec<u32>,
    on_axis: bool,
    biot: f64,
}

fn find_singularities(grid: &Grid, model: &Model) -> Vec<Singularity> {
    let mut region_at = vec![None; grid.vertex_count];
    let mut junctions: BTreeMap<u32, Junction> = BTreeMap::new();
    for cell in &grid.cells {
        for &vertex in cell.corners() {
            if *region_at[vertex as usize].get_or_insert(cell.region) != cell.region {
                junctions.entry(vertex).or_default();
            }
        }
    }
    for side in grid.labelled_sides() {
        let label = grid.label(side);
        for vertex in grid.side_vertices(side) {
            let junction = junctions.entry(vertex).or_default();
            match model.conditions[label as usize] {
                Condition::Axis => junction.on_axis = true,
                _ => junction.labels.push(label),
            }
            junction.biot = junction.biot.max(side_biot(grid, model, side));
        }
    }
    for (index, cell) in grid.cells.iter().enumerate() {
        for (corner, vertex) in cell.corners().iter().enumerate() {
            if let Some(junction) = junctions.get_mut(vertex) {
                *junction.angles.entry(cell.region).or_default() +=
                    grid.corner_angle(index, corner);
            }
        }
    }
    let singularity = |(&vertex, junction): (&u32, &Junction)| Singularity {
        vertex,
        strength: junction.strength(),
        film_levels: junction.biot.log2().max(0.0),
    };
    junctions.iter().map(singularity).filter(|point| point.strength > 0.01).collect()
}

/// h times the side's length over k.
fn side_biot(grid: &Grid, model: &Model, side: Side) -> f64 {
    let Condition::Convection { coefficient, .. } = model.conditions[grid.label(side) as usize]
    else {
        return 0.0;
    };
    let [start, _, end] = grid.side_positions(side);
    coefficient * distance(start, end)
        / model.materials[grid.cells[side.cell].region as usize].conductivity
}

impl Junction {
    fn strength(&self) -> f64 {
        let condition_changes = self.labels.windows(2).any(|pair| pair[0] != pair[1]);
        let line_ends = self.labels.len() == 1 && !self.on_axis;
        if condition_changes || line_ends {
            return 1.0;
        }
        // The axis is a mirror, so a region's angle there counts twice.
        let mirror = if self.on_axis { 2.0 } else { 1.0 };
        if self.on_axis && self.labels.is_empty() && self.angles.len() == 1 {
            return 0.0;
        }
        let turn =
            self.angles.values().map(|angle| (mirror * angle - PI).abs()).fold(0.0, f64::max);
        (2.0 * turn / PI).min(1.0)
    }
}
