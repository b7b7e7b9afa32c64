//! A temperature field cut into cells small enough to draw with linear interpolation.

use super::extremes::data_range;
use super::temperature::Temperature;
use crate::fem::{Field, Sampler, Space};
use crate::mesh::{Point, Shape};
use std::collections::HashMap;
use std::sync::Arc;

/// A mesh is cut into about this many pieces, if its order does not ask for more.
const PIECES: f64 = 12_000.0;
const MOST_CUTS: usize = 32;

/// A solved temperature field, ready to be written for ParaView or drawn.
#[derive(Clone)]
pub struct TemperatureField {
    temperature: Arc<Temperature>,
    scales: Scales,
    /// The name of each label's edge. Sides with later labels have no name.
    edge_names: Vec<String>,
    /// Slabs under the mesh, from the top down. They move the first label's edge to their bottom.
    below: Vec<Slab>,
    motion: Option<Arc<Motion>>,
    /// The name of the interface, if this is a drop's field.
    drop_interface: Option<String>,
}

/// A flow whose stream function is r² times `stream`, in the temperature's space.
pub(crate) struct Motion {
    pub stream: Field,
    /// The unit of velocity, in m/s.
    pub speed: f64,
}

/// A disc that heat crosses straight, in the units that the problem was solved in.
#[derive(Clone, Copy)]
pub(crate) struct Slab {
    pub radius: f64,
    /// The heights of the slab's bottom and top.
    pub zs: [f64; 2],
    pub temperatures: [f64; 2],
    /// The heat flux, which is positive upwards.
    pub flux: f64,
    pub region: u32,
}

/// What converts the units that a problem was solved in to SI.
#[derive(Clone, Copy)]
pub(crate) struct Scales {
    pub length: f64,
    pub conductivity: f64,
    /// The temperatures that 0 and a step of 1 stand for.
    pub zero: f64,
    pub span: f64,
}

impl Scales {
    pub const PHYSICAL: Self = Self { length: 1.0, conductivity: 1.0, zero: 0.0, span: 1.0 };
}

/// Straight-sided pieces with values at their corners, in SI units.
#[derive(Default)]
pub(crate) struct Tessellation {
    pub points: Vec<Point>,
    pub temperatures: Vec<f64>,
    pub heat_fluxes: Vec<Point>,
    /// The velocities and the stream function, which is in any unit, are empty without a flow.
    pub velocities: Vec<Point>,
    pub streams: Vec<f64>,
    pub pieces: Vec<Piece>,
    /// The sides of the finite elements, each as a run of points, with its edge's name if it has one.
    pub sides: Vec<(Vec<u32>, Option<String>)>,
    pub drop_interface: Option<String>,
}

pub(crate) struct Piece {
    points: [u32; 4],
    count: usize,
    pub region: u32,
}

impl Piece {
    /// Three or four, anticlockwise.
    pub fn corners(&self) -> &[u32] {
        &self.points[..self.count]
    }
}

impl TemperatureField {
    pub(crate) fn new(
        temperature: Arc<Temperature>,
        scales: Scales,
        edge_names: Vec<String>,
    ) -> Self {
        Self {
            temperature,
            scales,
            edge_names,
            below: Vec::new(),
            motion: None,
            drop_interface: None,
        }
    }

    /// A picture then centres on the drop with this label on its interface.
    pub(crate) fn of_drop(self, interface: u32) -> Self {
        Self { drop_interface: self.edge_names.get(interface as usize).cloned(), ..self }
    }

    pub(crate) fn above(self, below: Vec<Slab>) -> Self {
        Self { below, ..self }
    }

    pub(crate) fn moving(self, motion: Option<Arc<Motion>>) -> Self {
        Self { motion, ..self }
    }

    fn add_slabs(&self, out: &mut Tessellation) {
        let Scales { length, conductivity, zero, span } = self.scales;
        for (index, slab) in self.below.iter().enumerate() {
            let [a, b, c, d] = [0, 1, 2, 3].map(|corner| (out.points.len() + corner) as u32);
            for (r, end) in [(0.0, 0), (slab.radius, 0), (slab.radius, 1), (0.0, 1)] {
                out.points.push([r * length, slab.zs[end] * length]);
                out.temperatures.push(zero + span * slab.temperatures[end]);
                out.heat_fluxes.push([0.0, slab.flux * conductivity * span / length]);
            }

            out.pieces.push(Piece { points: [a, b, c, d], count: 4, region: slab.region });
            let bottom = self.edge_names.first().filter(|_| index + 1 == self.below.len());
            out.sides.extend([
                (vec![a, b], bottom.cloned()),
                (vec![b, c], None),
                (vec![d, a], None),
            ]);
        }
    }

    /// `share` scales the number of pieces, for output that multiplies them or draws each one.
    pub(crate) fn tessellate(&self, share: f64) -> Tessellation {
        let space = &self.temperature.space;
        let affordable = (share * PIECES / space.grid.cells.len() as f64).sqrt() as usize;
        // A mesh of few cells has large ones, whose curves need several cuts whatever they cost.
        let fewest = match space.grid.cells.len() {
            ..300 => space.order.max(10),
            _ if share < 1.0 => 1,
            _ => space.order,
        };
        let cuts = affordable.min(MOST_CUTS).max(fewest);
        let samplers = Shape::ALL.map(|shape| {
            // A hair inside the cell, where the gradient exists even if a side is collapsed.
            let inside =
                |point: Point| [0, 1].map(|k| point[k] + 1e-6 * (shape.centre()[k] - point[k]));
            let points = shape.lattice_points(cuts);
            let inner: Vec<Point> = points.iter().copied().map(inside).collect();
            (Sampler::new(space, shape, &points), Sampler::new(space, shape, &inner), points, inner)
        });
        let [least, greatest] = data_range(&self.temperature.model);
        let mut out =
            Tessellation { drop_interface: self.drop_interface.clone(), ..Tessellation::default() };
        let mut uses: Vec<f64> = Vec::new();
        let mut shared: HashMap<(u32, [u32; 2], usize), u32> = HashMap::new();
        for (index, cell) in space.grid.cells.iter().enumerate() {
            if self.temperature.model.materials[cell.region as usize].is_bridge {
                continue;
            }
            let shape = cell.shape;
            let (at_points, at_inner, points, inner) = &samplers[cell.shape as usize];
            let region = self.temperature.model.materials[cell.region as usize].number;
            let on_side = |side: usize, step: usize| {
                shape.lattice_index(cuts, shape.lattice_on_side(cuts, side, step))
            };
            // Cells of one region share their points; the flux jumps between regions.
            let mut keys = vec![None; points.len()];
            for (side, step) in
                (0..shape.corner_count()).flat_map(|side| (0..cuts).map(move |step| (side, step)))
            {
                keys[on_side(side, step)] = Some(match cell.side_vertices(side) {
                    [from, to] if step == 0 || from == to => (region, [from; 2], 0),
                    [from, to] if from < to => (region, [from, to], step),
                    [from, to] => (region, [to, from], cuts - step),
                });
            }
            let field = &self.temperature.offset;
            let samples =
                field.sample(space, index, at_points).zip(field.sample(space, index, at_inner));
            let conductance = self.temperature.model.conductivity(space, index)
                * self.scales.conductivity
                / self.scales.length;
            let centre = space.grid.centre(index);
            let mut numbers = Vec::with_capacity(points.len());
            for (k, ((value, _), (_, slopes))) in samples.enumerate() {
                let fresh = out.points.len() as u32;
                let number = keys[k].map_or(fresh, |key| *shared.entry(key).or_insert(fresh));
                if number == fresh {
                    let [r, z] = space.grid.map(index, points[k]).position;
                    let on_axis = r <= 1e-10 * centre[0];
                    out.points
                        .push([if on_axis { 0.0 } else { r }, z].map(|x| x * self.scales.length));
                    let allowed = (self.temperature.reference + value).clamp(least, greatest);
                    out.temperatures.push(self.scales.zero + self.scales.span * allowed);
                    out.heat_fluxes.push([0.0; 2]);
                    uses.push(0.0);
                }
                let gradient = space.grid.map(index, inner[k]).gradient(slopes);
                (0..2).for_each(|axis| {
                    out.heat_fluxes[number as usize][axis] -=
                        conductance * self.scales.span * gradient[axis]
                });
                uses[number as usize] += 1.0;
                numbers.push(number);
            }
            if let Some(motion) = &self.motion {
                out.add_motion(motion, space, index, (at_inner, inner), &numbers);
            }
            out.add_pieces(shape, cuts, &numbers, region);
            for side in 0..shape.corner_count() {
                let label = cell.labels[side] as usize;
                let is_moved = label == 0 && !self.below.is_empty();
                let name = self.edge_names.get(label).filter(|_| !is_moved).cloned();
                out.sides
                    .push(((0..=cuts).map(|step| numbers[on_side(side, step)]).collect(), name));
            }
        }
        for (flux, uses) in out.heat_fluxes.iter_mut().zip(uses) {
            *flux = flux.map(|sum| sum / uses);
        }
        self.add_slabs(&mut out);
        if self.motion.is_some() {
            out.velocities.resize(out.points.len(), [0.0; 2]);
            out.streams.resize(out.points.len(), 0.0);
        }
        out
    }
}

impl Tessellation {
    /// A point on a cell's side has the values of the last cell that has it.
    fn add_motion(
        &mut self,
        motion: &Motion,
        space: &Space,
        cell: usize,
        (sampler, points): (&Sampler, &[Point]),
        numbers: &[u32],
    ) {
        self.velocities.resize(self.points.len(), [0.0; 2]);
        self.streams.resize(self.points.len(), 0.0);
        for (((phi, slopes), &point), &number) in
            motion.stream.sample(space, cell, sampler).zip(points).zip(numbers)
        {
            let mapped = space.grid.map(cell, point);
            let (r, [along_r, along_z]) = (mapped.position[0], mapped.gradient(slopes));
            self.velocities[number as usize] =
                [-r * along_z, 2.0 * phi + r * along_r].map(|component| motion.speed * component);
            self.streams[number as usize] = r * r * phi;
        }
    }

    fn add_pieces(&mut self, shape: Shape, cuts: usize, numbers: &[u32], region: u32) {
        let mut add = |corners: &[[usize; 2]]| {
            let mut piece = Piece { points: [0; 4], count: 0, region };
            for point in corners.iter().map(|&corner| numbers[shape.lattice_index(cuts, corner)]) {
                // Beside a collapsed side, a quadrilateral is a triangle.
                if !piece.corners().contains(&point) {
                    piece.points[piece.count] = point;
                    piece.count += 1;
                }
            }
            self.pieces.push(piece);
        };
        for [i, j] in shape.lattice(cuts - 1) {
            if shape == Shape::Quadrilateral {
                add(&[[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]]);
                continue;
            }
            add(&[[i, j], [i + 1, j], [i, j + 1]]);
            if i + j + 1 < cuts {
                add(&[[i + 1, j], [i + 1, j + 1], [i, j + 1]]);
            }
        }
    }
}

impl std::fmt::Debug for TemperatureField {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("TemperatureField")
            .field("unknowns", &self.temperature.space.unknowns())
            .finish_non_exhaustive()
    }
}
