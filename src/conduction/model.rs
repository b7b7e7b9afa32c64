//! Materials and boundary conditions, by the labels of a grid.

use crate::fem::{Diffusion, SidePoint, Space};
use crate::mesh::{Grid, Side};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Material {
    pub conductivity: f64,
    /// Heat released, per unit volume.
    pub source: f64,
    /// What output files call the region.
    pub number: u32,
    /// Whether its cells only bridge a joint, and have no volume.
    pub is_bridge: bool,
}

impl Material {
    pub fn passive(conductivity: f64, number: u32) -> Self {
        Self { conductivity, source: 0.0, number, is_bridge: false }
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
    /// A joint: a line inside the body, with this resistance across it.
    Contact(f64),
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

    /// Whether heat enters or leaves the body here.
    pub fn is_active(self) -> bool {
        self.temperature().is_some() || matches!(self, Self::Flux(flux) if flux != 0.0)
    }

    /// The resistance of a unit area of a film or a joint.
    pub fn resistance(self) -> Option<f64> {
        match self {
            Self::Convection { coefficient, .. } => Some(1.0 / coefficient),
            Self::Contact(resistance) => Some(resistance),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Model {
    /// The material of each region.
    pub materials: Vec<Material>,
    /// The condition of each label. Where two fixed temperatures meet, the point has the earlier one.
    pub conditions: Vec<Condition>,
    /// The grid as it was before its joints were opened, if it has any.
    pub(super) closed_grid: Option<Grid>,
}

/// A labelled side off the axis, with its quadrature points.
pub(super) struct Face {
    pub side: Side,
    pub label: usize,
    pub condition: Condition,
    pub points: Vec<SidePoint>,
    /// For a joint, the cell that bridges it.
    pub bridge: Option<usize>,
}

impl Face {
    /// The face's area per radian, ∫ r ds.
    pub fn area_per_radian(&self) -> f64 {
        self.points.iter().map(|point| point.position[0] * point.length).sum()
    }
}

impl Model {
    pub fn new(materials: Vec<Material>, conditions: Vec<Condition>) -> Self {
        Self { materials, conditions, closed_grid: None }
    }

    /// The grid with its joints bridged by cells of their resistance, and the model for that.
    pub fn open_joints(&self, mut grid: Grid) -> (Grid, Self) {
        let (mut model, first_region) = (self.clone(), self.materials.len() as u32);
        let is_joint = |side: &Side| {
            matches!(self.conditions[grid.label(*side) as usize], Condition::Contact(_))
        };
        let with_region = |side| (side, first_region + grid.label(side));
        let joints: Vec<_> = grid.labelled_sides().filter(is_joint).map(with_region).collect();
        if joints.is_empty() {
            return (grid, model);
        }

        model.closed_grid = Some(grid.clone());
        let thickness = grid.open(&joints);
        for condition in &self.conditions {
            let conductivity = thickness / condition.resistance().unwrap_or(1.0);
            model
                .materials
                .push(Material { is_bridge: true, ..Material::passive(conductivity, 0) });
        }
        (grid, model)
    }

    /// The faces, in the order of their labels.
    pub(super) fn faces(&self, space: &Space) -> Vec<Face> {
        // The bridges follow the other cells, in the order of their sides.
        let mut bridges = self.closed_grid.as_ref().map_or(0, |grid| grid.cells.len())..;
        let (mut faces, mut maps) = (Vec::with_capacity(16), Vec::new());
        for side in space.grid.labelled_sides() {
            let label = space.grid.label(side) as usize;
            let condition = self.conditions[label];
            let bridge = if let Condition::Contact(_) = condition { bridges.next() } else { None };
            if condition != Condition::Axis {
                faces.push(Face {
                    side,
                    label,
                    condition,
                    points: space.side_points(side, &mut maps),
                    bridge,
                });
            }
        }
        faces.sort_by_key(|face| face.label);
        faces
    }

    /// The weights k r of the heat equation, per radian.
    pub(super) fn diffusion(&self) -> Vec<Diffusion> {
        let term = |material: &Material| Diffusion { coefficient: material.conductivity, power: 1 };
        self.materials.iter().map(term).collect()
    }

    pub(super) fn conductivity(&self, space: &Space, cell: usize) -> f64 {
        self.materials[space.grid.cells[cell].region as usize].conductivity
    }

    pub(super) fn has_sources(&self) -> bool {
        self.materials.iter().any(|material| material.source != 0.0)
    }
}
