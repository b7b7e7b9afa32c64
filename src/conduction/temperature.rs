//! The equations for the temperature, and their solution.

use super::model::{Condition, Face, Model};
use crate::error::Result;
use crate::fem::{
    Diffusion, Field, FixedValues, LinearSolver, SidePoint, SideTerm, Space, Square, System,
};
use crate::linalg::dot;
use crate::mesh::{Point, Side};

/// A quadratic energy per radian, assembled: cells weighted by `regions`, plus `films` on sides.
pub(super) struct Equations {
    pub regions: Vec<Diffusion>,
    pub system: System,
    pub fixed: FixedValues,
    pub films: Vec<SideTerm>,
}

impl Equations {
    /// The equations for the temperature less `reference`.
    pub fn heat(space: &Space, model: &Model, faces: &[Face], reference: f64) -> Self {
        let regions = model.diffusion();
        let source = |region: u32, [r, _]: Point| model.materials[region as usize].source * r;
        let mut system =
            System::new(space, &regions, if model.has_sources() { Some(&source) } else { None });
        let (mut fixed, mut films) = (FixedValues::none(space), Vec::new());
        for face in faces {
            let (coefficient, target, flux) = match face.condition {
                Condition::Temperature(temperature) => {
                    fixed.fix_side(space, face.side, temperature - reference);
                    continue;
                }
                Condition::Convection { coefficient, ambient } => {
                    (coefficient, ambient - reference, 0.0)
                }
                Condition::Flux(flux) => (0.0, 0.0, flux),
                Condition::Insulated
                | Condition::Axis
                | Condition::Inner
                | Condition::Contact(_) => continue,
            };
            // A stiff film's load would otherwise dwarf the residual that the heat rates need.
            let length: f64 = face.points.iter().map(|point| point.length).sum();
            if coefficient * length > model.conductivity(space, face.side.cell) {
                fixed.guess_side(space, face.side, target);
            }
            let film = SideTerm::new(
                space,
                face.side,
                &face.points,
                |&SidePoint { position: [r, _], .. }| Square {
                    weight: coefficient * r,
                    value: 1.0,
                    slope: 0.0,
                    target,
                    supply: flux * r,
                },
            );
            system.add(space, &film);
            films.push(film);
        }
        Self { regions, system, fixed, films }
    }

    /// The films' energy products, by rows. Only the first function carries the boundary data.
    pub fn film_products(&self, skeletons: &[&[f64]]) -> Vec<f64> {
        let (count, mut roots) =
            (skeletons.len(), Vec::with_capacity(24 * self.films.len() * skeletons.len()));
        for (k, skeleton) in skeletons.iter().enumerate() {
            for film in &self.films {
                film.append_roots(skeleton, f64::from(k == 0), &mut roots);
            }
        }

        let each = roots.len() / count;
        let roots_of = |function: usize| &roots[function * each..][..each];
        let mut products = vec![0.0; count * count];
        for i in 0..count {
            for j in 0..=i {
                products[i * count + j] = dot(roots_of(i), roots_of(j));
                products[j * count + i] = products[i * count + j];
            }
        }
        products
    }

    /// Half the gradient of the films' energy.
    pub fn film_gradient(&self, skeleton: &[f64], data: f64) -> Vec<f64> {
        let mut gradient = vec![0.0; skeleton.len()];
        self.films.iter().for_each(|film| film.add_gradient(skeleton, data, &mut gradient));
        gradient
    }
}

/// The boundary temperatures' mean, weighted by how much each edge amplifies rounding. Solving for
/// the offset from it keeps 1 mK on 373 K, and keeps h (T∞ − T) accurate however large h is.
pub(super) fn reference_temperature(space: &Space, model: &Model, faces: &[Face]) -> f64 {
    let first = faces.iter().find_map(|face| face.condition.temperature()).unwrap_or_default();
    let (mut weighted, mut total) = (0.0, 0.0);
    for face in faces {
        let (weight, temperature) = match face.condition {
            Condition::Convection { coefficient, ambient } => {
                (coefficient * face.area_per_radian(), ambient)
            }
            // A cell's stiffness is k r times a factor that grows with its order and slenderness.
            Condition::Temperature(held) => {
                let factor = 10.0 * space.grid.aspect_ratio(face.side.cell);
                (
                    factor * model.conductivity(space, face.side.cell) * face.points[0].position[0],
                    held,
                )
            }
            _ => continue,
        };
        weighted += weight * (temperature - first);
        total += weight;
    }

    // With no edge held, the supplies lift the whole body, perhaps by far more than it varies.
    if !faces.iter().any(|face| matches!(face.condition, Condition::Temperature(_))) {
        weighted += supplied_heat(space, model, faces);
    }
    first + weighted / total
}

/// The heat that sources and fluxes supply, per radian.
fn supplied_heat(space: &Space, model: &Model, faces: &[Face]) -> f64 {
    let mut heat = 0.0;
    if model.has_sources() {
        let source = |region: u32, r: f64| model.materials[region as usize].source * r;
        heat += space.integrate([], |region, [r, _], []| source(region, r)).iter().sum::<f64>();
    }
    for face in faces {
        if let Condition::Flux(flux) = face.condition {
            heat += flux * face.area_per_radian();
        }
    }
    heat
}

/// A solved temperature field.
pub(crate) struct Temperature {
    pub space: Space,
    pub model: Model,
    /// The temperature less `reference`.
    pub offset: Field,
    pub reference: f64,
    pub iterations: usize,
    pub(super) faces: Vec<Face>,
    pub(super) equations: Equations,
}

/// The heat equation on one mesh, ready to be solved.
pub(crate) struct HeatSystem {
    space: Space,
    model: Model,
    faces: Vec<Face>,
    reference: f64,
    equations: Equations,
}

/// Assembles the cells' matrices, and applies the conditions on the edges.
pub(crate) fn assemble(space: Space, model: Model) -> HeatSystem {
    let faces = model.faces(&space);
    let reference = reference_temperature(&space, &model, &faces);
    let equations = Equations::heat(&space, &model, &faces, reference);
    HeatSystem { space, model, faces, reference, equations }
}

impl HeatSystem {
    /// Solves the equations by preconditioned conjugate gradients.
    pub fn solve(self, solver: LinearSolver) -> Result<Temperature> {
        let Self { space, model, faces, reference, equations } = self;
        let (skeleton, iterations) = equations.system.solve(&space, &equations.fixed, solver)?;
        let offset = equations.system.field(&space, skeleton, 1.0);
        Ok(Temperature { space, model, offset, reference, iterations, faces, equations })
    }
}

impl Temperature {
    pub fn offset_at(&self, (cell, point): (usize, Point)) -> f64 {
        self.offset.at(&self.space, cell, point).0
    }

    /// The temperature's energy per radian, where there are no sources or fluxes.
    pub(super) fn energy(&self) -> f64 {
        self.space.energy_products(&self.equations.regions, &[&self.offset])[0]
            + self.equations.film_products(&[&self.offset.skeleton])[0]
    }

    /// The temperature beyond a film or a joint less that of its own cell, at each quadrature point.
    pub(super) fn falls_across(&self, face: &Face) -> Vec<f64> {
        let values = |side: Side| self.space.side_values(side, &self.offset.skeleton);
        let beyond = match face.bridge {
            Some(cell) => values(Side { cell, side: 0 }),
            None => vec![
                face.condition.temperature().unwrap_or_default() - self.reference;
                face.points.len()
            ],
        };
        beyond.iter().zip(values(face.side)).map(|(beyond, here)| beyond - here).collect()
    }

    /// The area mean of the offset over the sides with one label.
    pub fn mean_offset(&self, label: u32) -> f64 {
        let (mut integral, mut area) = (0.0, 0.0);
        for face in self.faces.iter().filter(|face| face.label == label as usize) {
            // Where two held edges meet, their one vertex cannot have both temperatures.
            if let Condition::Temperature(held) = face.condition {
                return held - self.reference;
            }
            let values = self.space.side_values(face.side, &self.offset.skeleton);
            let weighted = face
                .points
                .iter()
                .zip(values)
                .map(|(point, value)| value * point.position[0] * point.length);
            integral += weighted.sum::<f64>();
            area += face.area_per_radian();
        }
        integral / area
    }
}
