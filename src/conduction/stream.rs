//! The equations for the heat-flow stream function ψ, whose energy bounds a conductance from below.
//!
//! Any ψ that is 0 on the axis and 1 on the rim (the contact line and all insulated edges) is a flow
//! of 2π that conserves heat. With E = ∫ |∇ψ|²/(k r) dA + ∫ (∂ψ/∂s)²/(h r) ds over the films, the
//! conductance is at least 2π/E.
//!
//! E is finite only if ψ vanishes like r² on the axis. So ψ = (r/a)² (1 + φ), with a the rim's
//! radius and φ an ordinary finite-element function that is 0 on the rim. In *outer* regions, which
//! lie at r ≥ a and meet the rest along r = a alone, ψ = 1 + φ, which can be exactly constant.

use super::conductance::Conductor;
use super::model::{Condition, Face};
use super::temperature::Equations;
use crate::fem::{Diffusion, FixedValues, SidePoint, SideTerm, Space, Square, System};

impl Equations {
    /// The equations for the stream function φ.
    pub fn stream(space: &Space, conductor: &Conductor, faces: &[Face]) -> Self {
        let inverse_square = conductor.rim_radius.powi(-2);
        let diffusion = |(region, material): (u32, &super::Material)| match conductor
            .outer_regions
            .contains(&region)
        {
            true => Diffusion { coefficient: 1.0 / material.conductivity, power: -1 },
            false => {
                Diffusion { coefficient: inverse_square.powi(2) / material.conductivity, power: 3 }
            }
        };
        let regions: Vec<Diffusion> =
            (0..).zip(&conductor.model.materials).map(diffusion).collect();
        let mut system = System::new(space, &regions, None);
        let (mut fixed, mut films) = (FixedValues::none(space), Vec::new());
        fixed.fix_vertex(space, conductor.rim_vertex, 0.0);
        for face in faces {
            if face.condition == Condition::Insulated {
                fixed.fix_side(space, face.side, 0.0);
                continue;
            }
            // By parts, ∫ |∇(r² u)|²/r dA = ∫ r³ |∇u|² dA + ∮ 2 r² n_r u² ds. Materials must meet
            // along labelled sides or level ones, where n_r = 0.
            let region = regions[space.grid.cells[face.side.cell].region as usize];
            if region.power == 3 && face.points.iter().any(|point| point.tangent[1] != 0.0) {
                let by_parts =
                    |&SidePoint { position: [r, _], tangent: [_, normal_r], .. }: &SidePoint| {
                        Square {
                            weight: 2.0 * region.coefficient * r * r * normal_r,
                            value: 1.0,
                            target: -1.0,
                            ..Square::default()
                        }
                    };
                system.add(space, &SideTerm::new(space, face.side, &face.points, by_parts));
            }
            if let Condition::Convection { coefficient, .. } = face.condition {
                let film = SideTerm::new(space, face.side, &face.points, |point| {
                    let r = point.position[0];
                    let value = 2.0 * r * point.tangent[0] * inverse_square;
                    let slope = r * r * inverse_square;
                    Square {
                        weight: 1.0 / (coefficient * r),
                        value,
                        slope,
                        target: -value,
                        supply: 0.0,
                    }
                });
                system.add(space, &film);
                films.push(film);
            }
        }
        Self { regions, system, fixed, films }
    }

    /// The field 1 + φ.
    pub fn stream_field(&self, space: &Space, phi: &[f64]) -> crate::fem::Field {
        let mut shifted = space.constant();
        crate::linalg::add_scaled(&mut shifted, 1.0, phi);
        self.system.field(space, shifted, 0.0)
    }
}
