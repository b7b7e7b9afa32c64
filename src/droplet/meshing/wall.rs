//! A drop of base radius 1 on a layered disc: one mesh, graded towards the contact line.
//!
//! The wall is a product of radial and vertical divisions, each growing geometrically away from a
//! core at the contact line that is no larger than the top layer. Rings then refine the core.

use super::mesher::{self, Resolution};
use super::toroidal::{FAN, WALL, inset_at};
use crate::conduction::{Condition, Conductor, Material};
use crate::droplet::boundary::edges::{AXIS, Contact, SUBSTRATE};
use crate::droplet::geometry::outline::Outline;
use crate::error::{Result, positive, require};
use crate::mesh::{Cell, Grading, Grid, Shape, UNLABELLED};
use crate::root::find_root;
use std::collections::HashMap;
use std::f64::consts::{FRAC_PI_2, PI};

/// Labels beyond a drop's own. `SEAM` is the cylinder r = 1 in the wall, and `FIRST_TOP + i` is the
/// top of layer i under the drop.
pub(crate) const BASE: u32 = 3;
pub(crate) const INSULATED: u32 = 4;
const SEAM: u32 = 5;
pub(crate) const FIRST_TOP: u32 = 6;
/// What drawings call the first labels.
pub(crate) const NAMES: [&str; 4] = ["underside", "E3", "E2", "E1"];

/// A wall that is wider than the drop by less than this share is meshed as just as wide.
pub(crate) const NARROWEST_OVERHANG: f64 = 1e-9;
/// The smallest cell, as a logarithm. The square of its size must not underflow.
const DEEPEST: f64 = 330.0;
/// A coating conducts this little along itself, compared with the liquid and the wall.
const COATING_LEAK: f64 = 1e-10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layer {
    pub thickness: f64,
    pub conductivity: f64,
}

/// A layered wall, in units of the drop's base radius and conductivity.
pub(crate) struct Wall {
    pub layers: Vec<Layer>,
    pub radius: f64,
}

impl Wall {
    /// Scales a wall from SI units, for a drop of this base radius and conductivity.
    pub fn scaled(layers: &[Layer], radius: f64, base: f64, liquid: f64) -> Result<Self> {
        positive("the wall radius", radius)?;
        require!(
            radius >= base * (1.0 - 1e-12),
            "the wall radius, {radius:.4e} m, is narrower than the drop's base, {base:.4e} m"
        );
        require!(
            radius <= 1e9 * base,
            "the wall radius is over 10⁹ times the drop's base radius; check its unit"
        );

        let (mut scaled, mut depth) = (Vec::new(), 0.0);
        for layer in layers {
            let thickness = positive("a layer's thickness", layer.thickness)? / base;
            let conductivity = positive("a layer's conductivity", layer.conductivity)? / liquid;
            depth += thickness;
            require!(
                (1e-9 * depth.max(1.0)..=1e9).contains(&thickness),
                "a layer {:e} m thick is out of scale with the drop and the layers above it",
                layer.thickness
            );
            require!(
                (1e-15..=1e15).contains(&conductivity),
                "a layer's conductivity of {:e} W/m K is out of scale with the liquid's",
                layer.conductivity
            );
            scaled.push(Layer { thickness, conductivity });
        }
        Ok(Self { layers: scaled, radius: radius / base })
    }

    /// Region 0 is the drop. Layer i is region 2i + 1 under the drop and 2i + 2 beyond it.
    pub fn mesh(
        &self,
        outline: &Outline,
        contact: Contact,
        resolution: Resolution,
    ) -> (Grid, Conductor) {
        let ratio = 0.25_f64.powf(resolution.fineness);
        let overhang = Some(self.radius - 1.0).filter(|&overhang| overhang > NARROWEST_OVERHANG);
        let core = self.layers[0].thickness.min(overhang.unwrap_or(1.0)).min(0.25);
        let insets = base_divisions(outline, core, ratio);
        let columns: Vec<(u32, [f64; 2])> =
            insets.windows(2).map(|pair| (FAN, [-pair[0], -pair[1]])).collect();
        let rows = mesher::row_count(resolution);
        let mut grid = mesher::columns_and_rows(outline, &columns, rows);
        for cell in grid.cells.iter_mut().filter(|cell| cell.labels[0] == SUBSTRATE) {
            cell.labels[0] = BASE;
        }
        let base_vertices: Vec<u32> =
            grid.cells.iter().step_by(rows).map(|cell| cell.vertices[0]).chain([0]).collect();

        let outwards = overhang.map_or(Vec::new(), |overhang| geometric(core, overhang, ratio));
        let offsets: Vec<f64> = insets.iter().map(|inset| -inset).chain(outwards).collect();
        self.add_cells(&mut grid, &offsets, &base_vertices, core, ratio);

        let depth = (core * contact.sharpest_film()).ln_1p()
            + resolution.corner_depth(self.corner_exponent(outline.angle, contact));
        let levels = (depth.min(DEEPEST + core.ln()) / -ratio.ln()).ceil() as usize;
        let grid = mesher::towards_pole(
            grid,
            outline,
            rows,
            2.0 * (1.0 - insets[1]),
            0.5 * resolution.fineness,
        );
        let mut grid = grid.graded(&[Grading { vertex: 0, levels }], ratio);

        let mut conductor = self.conductor(contact.interface);
        if contact.coating.is_finite() {
            self.add_coating(&mut grid, &mut conductor, 1.0 / contact.coating);
        }
        // Going inwards ring by ring keeps the matrix's profile narrow.
        let reach = |grid: &Grid, cell: usize| {
            let axes = if grid.cells[cell].chart == WALL
                && grid.cells[cell].region <= 2 * self.layers.len() as u32
            {
                2
            } else {
                1
            };
            -grid
                .patch(cell)
                .iter()
                .flat_map(|corner| &corner[..axes])
                .fold(0.0, |most, x| x.abs().max(most))
        };
        (grid.sorted_by(reach), conductor)
    }

    fn conductor(&self, interface: f64) -> Conductor {
        let mut conductor = Contact { interface, coating: f64::INFINITY }.unit_conductor();
        conductor.model.conditions.extend([
            Condition::Inner,
            Condition::Insulated,
            Condition::Inner,
        ]);
        for (number, layer) in (1..).zip(&self.layers) {
            conductor.model.conditions.push(Condition::Inner);
            conductor.model.materials.extend([Material::passive(layer.conductivity, number); 2]);
            conductor.outer_regions.push(2 * number);
        }
        conductor
    }

    /// The power of the distance by which the temperature varies at the contact line.
    fn corner_exponent(&self, angle: f64, contact: Contact) -> f64 {
        if !contact.is_perfect() {
            return (FRAC_PI_2 / angle).min(1.0);
        }
        // A held wedge of liquid on a half-plane that is insulated beyond it.
        let mismatch = |power: f64| {
            let (wedge_sin, wedge_cos) = (power * angle).sin_cos();
            let (wall_sin, wall_cos) = (power * PI).sin_cos();
            wedge_cos * wall_cos - self.layers[0].conductivity * wedge_sin * wall_sin
        };
        find_root([1e-9, 0.5], 1e-9, mismatch).unwrap_or(1e-9)
    }

    /// `offsets` are the values of r − 1 that divide the wall. The first lie under `base_vertices`.
    fn add_cells(
        &self,
        grid: &mut Grid,
        offsets: &[f64],
        base_vertices: &[u32],
        core: f64,
        ratio: f64,
    ) {
        let (under_drop, columns) = (base_vertices.len() - 1, offsets.len() - 1);
        let fresh = |grid: &mut Grid, count: usize| -> Vec<u32> {
            (0..count).map(|_| grid.add_vertex()).collect()
        };
        let mut upper = [base_vertices, &fresh(grid, columns - under_drop)].concat();
        let mut top = 0.0;
        for (index, layer) in (0..).zip(&self.layers) {
            let (layer_top, layer_bottom) = (top, top + layer.thickness);
            let depths = geometric(if index == 0 { core } else { top }, layer_bottom, ratio);
            for bottom in depths.into_iter().filter(|&depth| depth > layer_top) {
                let lower = fresh(grid, columns + 1);
                for column in 0..columns {
                    let inner = column < under_drop;
                    let [left, right] = [offsets[column], offsets[column + 1]];
                    let first_of = |choices: &[(bool, u32)]| {
                        choices.iter().find(|choice| choice.0).map_or(UNLABELLED, |choice| choice.1)
                    };
                    let labels = [
                        first_of(&[(
                            bottom == layer_bottom && index as usize + 1 == self.layers.len(),
                            SUBSTRATE,
                        )]),
                        first_of(&[
                            (column + 1 == columns, INSULATED),
                            (column + 1 == under_drop, SEAM),
                        ]),
                        first_of(&[
                            (inner && top == layer_top, FIRST_TOP + index),
                            (top == 0.0, INSULATED),
                        ]),
                        first_of(&[(column == 0, AXIS)]),
                    ];
                    let vertices =
                        [lower[column], lower[column + 1], upper[column + 1], upper[column]];
                    let region = 2 * index + if inner { 1 } else { 2 };
                    grid.cells.push(Cell {
                        shape: Shape::Quadrilateral,
                        vertices,
                        labels,
                        region,
                        chart: WALL,
                    });
                    grid.patches.push([
                        [left, -bottom],
                        [right, -bottom],
                        [right, -top],
                        [left, -top],
                    ]);
                }
                (upper, top) = (lower, bottom);
            }
        }
    }

    /// Lifts the drop onto one row of cells that have the coating's resistance. Each is so thin, and
    /// so poor a conductor, that it passes no heat along the wall.
    fn add_coating(&self, grid: &mut Grid, conductor: &mut Conductor, resistance: f64) {
        let mut lifted: HashMap<u32, u32> = HashMap::new();
        let drop_cells = grid.cells.len();
        for side in
            grid.labelled_sides().filter(|&side| grid.label(side) == BASE).collect::<Vec<_>>()
        {
            let ([from, to], patch) = (grid.side_vertices(side), grid.patch(side.cell));
            let [left, right] = [patch[side.side][0], patch[(side.side + 1) % 4][0]];
            let [above_from, above_to] =
                [from, to].map(|vertex| *lifted.entry(vertex).or_insert_with(|| grid.add_vertex()));
            let thickness =
                (COATING_LEAK * self.layers[0].conductivity.min(1.0) * resistance * (right - left))
                    .sqrt();
            let labels = [
                UNLABELLED,
                if to == 0 { INSULATED } else { UNLABELLED },
                UNLABELLED,
                if left == -1.0 { AXIS } else { UNLABELLED },
            ];
            let region = conductor.model.materials.len() as u32;
            let coating = Material::passive(thickness / resistance, self.layers.len() as u32 + 1);
            conductor.model.materials.push(coating);
            grid.cells.push(Cell {
                shape: Shape::Quadrilateral,
                vertices: [from, to, above_to, above_from],
                labels,
                region,
                chart: WALL,
            });
            grid.patches.push([[left, -thickness], [right, -thickness], [right, 0.0], [left, 0.0]]);
        }
        for vertex in grid.cells[..drop_cells]
            .iter_mut()
            .filter(|cell| cell.region == 0)
            .flat_map(|cell| &mut cell.vertices)
        {
            *vertex = lifted.get(vertex).copied().unwrap_or(*vertex);
        }
    }
}

/// Distances from the contact line, from the axis (1) down to the core and then 0.
fn base_divisions(outline: &Outline, core: f64, ratio: f64) -> Vec<f64> {
    // Cells are shorter wherever gravity bends the interface.
    let bend = if outline.is_cap() { 0.4 } else { inset_at(mesher::bend(outline)) }.max(core);
    let mut insets = vec![0.0];
    insets.extend(geometric(core, bend, ratio));
    let growth = ratio.powf(if outline.is_cap() { 1.0 } else { 0.55 });
    insets.extend(geometric(bend, 1.0, growth).into_iter().filter(|&inset| inset > bend));
    insets.reverse();
    insets
}

/// Points from `start` to `end`, each at most 1/`ratio` times the last. A `start` close to `end` is
/// left out, as it would make a sliver.
fn geometric(start: f64, end: f64, ratio: f64) -> Vec<f64> {
    let steps =
        if end < 1.5 * start { 0 } else { ((start / end).log(ratio) - 1e-9).ceil() as usize };
    let at_step = |step| start * (end / start).powf(step as f64 / steps as f64);
    (0..steps).map(at_step).chain([end]).collect()
}
