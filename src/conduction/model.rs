//! Materials and boundary conditions, by the labels of a grid.

use crate::fem::{Diffusion, SidePoint, Space};
use crate::mesh::Side;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Material {
    pub conductivity: f64,
    /// Heat released, per unit volume.
    pub source: f64,
    /// What output files call the region.
    pub number: u32,
}

impl Material {
    pub fn passive(conductivity: f64, number: u32) -> Self {
        Self { conductivity, source: 0.0, number }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Condition {
    Temperature(f64),
    Convection {
        coefficient: f64,
        ambient: f64,
    },
    /// Inward, per unit area.
    Flux(f64),
    Insulated,
    /// The axis of symmetry, which needs no term because the weight r vanishes there.
    Axis,
    /// A line inside the body.
    Inner,
}

impl Condition {
    /// A surface coefficient, or a fixed temperature if it is infinite.
    pub fn towards(temperature: f64, coefficient: f64) -> Self {
        match coefficient {
            f64::INFINITY => Self::Temperature(temperature),
            _ => Self::Convection { coefficient, ambient: temperature },
        }
    }

    /// The temperature that the edge is held at or drawn towards.
    pub fn temperature(self) -> Option<f64> {
        match self {
            Self::Temperature(temperature) | Self::Convection { ambient: temperature, .. } => {
                Some(temperature)
            }
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Model {
    /// By the cells' region.
    pub materials: Vec<Material>,
    /// By the sides' label. Where two fixed temperatures meet, the point has the earlier one.
    pub conditions: Vec<Condition>,
}

/// A labelled side off the axis, with its quadrature points.
pub(super) struct Face {
    pub side: Side,
    pub label: usize,
    pub condition: Condition,
    pub points: Vec<SidePoint>,
}

impl Face {
    /// ∫ r ds.
    pub fn area_per_radian(&self) -> f64 {
        self.points.iter().map(|point| point.position[0] * point.length).sum()
    }
}

impl Model {
    /// In the order of their labels.
    pub(super) fn faces(&self, space: &Space) -> Vec<Face> {
        let face = |side: Side| {
            let label = space.grid.label(side) as usize;
            let condition = self.conditions[label];
            (condition != Condition::Axis).then(|| Face {
                side,
                label,
                condition,
                points: space.side_points(side),
            })
        };
        let mut faces: Vec<Face> = space.grid.labelled_sides().filter_map(face).collect();
        faces.sort_by_key(|face| face.label);
        faces
    }

    /// The weights k r of the heat equation, per radian.
    pub(super) fn diffusion(&self) -> Vec<Diffusion> {
        self.materials
            .iter()
            .map(|material| Diffusion { coefficient: material.conductivity, power: 1 })
            .collect()
    }

    pub(super) fn conductivity(&self, space: &Space, cell: usize) -> f64 {
        self.materials[space.grid.cells[cell].region as usize].conductivity
    }

    pub(super) fn has_sources(&self) -> bool {
        self.materials.iter().any(|material| material.source != 0.0)
    }
}
