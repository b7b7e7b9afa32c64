//! The labels of a drop's edges, and the conditions on them.

use crate::conduction::{COLD, Condition, Conductor, HOT, Material, Model};

/// E1, E3 and E2. On a wall, `SUBSTRATE` is the wall's underside.
pub(crate) const SUBSTRATE: u32 = COLD;
pub(crate) const INTERFACE: u32 = HOT;
pub(crate) const AXIS: u32 = 2;
pub(crate) const NAMES: [&str; 3] = ["E1", "E3", "E2"];

/// The surface coefficients on E3 and E1. An infinite one holds its edge at a fixed temperature.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Contact {
    pub interface: f64,
    pub coating: f64,
}

impl Contact {
    pub fn scaled(self, factor: f64) -> Self {
        Self { interface: self.interface * factor, coating: self.coating * factor }
    }

    /// Whether two fixed temperatures would meet at the contact line.
    pub fn is_perfect(self) -> bool {
        self.interface.is_infinite() && self.coating.is_infinite()
    }

    /// The larger of the finite coefficients, or zero.
    pub(crate) fn sharpest_film(self) -> f64 {
        [self.interface, self.coating].into_iter().filter(|h| h.is_finite()).fold(0.0, f64::max)
    }

    /// The drop alone, with the substrate at 0 and the vapour at 1.
    pub(crate) fn conductor(
        self,
        conductivity: f64,
        rim_vertex: u32,
        rim_radius: f64,
    ) -> Conductor {
        let conditions = vec![
            Condition::towards(0.0, self.coating),
            Condition::towards(1.0, self.interface),
            Condition::Axis,
        ];
        let model = Model::new(vec![Material::passive(conductivity, 0)], conditions);
        Conductor { model, rim_vertex, rim_radius, outer_regions: Vec::new() }
    }

    /// The same on a built-in mesh, in units of the base radius and the liquid's conductivity.
    pub(crate) fn unit_conductor(self) -> Conductor {
        self.conductor(1.0, 0, 1.0)
    }
}
