//! A drop with thermocapillary and buoyant flow inside, at one ΔT.

use super::deep_wall::DeepWall;
use super::heat_rate::{MeshSolution, UnitSolution, WallSolution, layer_drops};
use super::solved::{DropletRates, SolvedDroplet};
use crate::conduction::{Accuracy, Condition, Conductance, Goal, Model, Motion, TemperatureField};
use crate::droplet::boundary::edges::{AXIS, INTERFACE, SUBSTRATE};
use crate::droplet::meshing::mesher::{self, Resolution};
use crate::droplet::meshing::wall;
use crate::droplet::model::shape::DropletShape;
use crate::error::{Error, Result, finite};
use crate::flow::{FlowNumbers, FlowProblem, FlowSolution, solve_flow};
use crate::mesh::{Grid, Point};
use crate::root::find_root;
use std::sync::Arc;

/// A drop in which the liquid flows. It holds for one ΔT, as q_d is no longer linear in that.
///
/// The flow is steady and axisymmetric, and the interface is clean.
///
/// ```
/// use dropwise::{Accuracy, Droplet, Fluid};
///
/// let steam = Fluid::water_at_temperature(303.15)?;
/// let still = Droplet::cap(1e-4, 150_f64.to_radians())?.solve(&steam, &Accuracy::default())?;
/// let flowing = still.with_flow(5.0, &Accuracy::default())?;
/// assert!((flowing.heat_rate() / still.heat_rate(5.0) - 1.051).abs() < 0.003);
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FlowingDroplet {
    still: SolvedDroplet,
    /// The solution with the flow, in the form of a still one. It is read only at `delta_t`.
    solved: SolvedDroplet,
    delta_t: f64,
    numbers: FlowNumbers,
    axis_velocity: f64,
    tolerance: f64,
}

impl SolvedDroplet {
    /// Solves the flow at T_sat − T_s in K, until the estimated error meets the tolerance, which is
    /// 10⁻⁴ by default. This drop's own error counts towards that.
    ///
    /// It needs the built-in mesh, a kinetic interface, and the fluid's dσ/dT and expansion.
    pub fn with_flow(&self, delta_t: f64, accuracy: &Accuracy) -> Result<FlowingDroplet> {
        let flowing = self.attempt_flow(delta_t, accuracy)?;
        flowing.check_tolerance()?;
        Ok(flowing)
    }

    /// The best solution reached, even if it fails [`FlowingDroplet::check_tolerance`].
    pub fn attempt_flow(&self, delta_t: f64, accuracy: &Accuracy) -> Result<FlowingDroplet> {
        let Goal::Tolerance(tolerance) = accuracy.goal(Accuracy::FLOW)? else {
            return Err(Error::Input(
                "a flow needs a mesh that adapts to it, so give a tolerance, not an order".into(),
            ));
        };
        let (shape, still) = (&self.shape, &self.unit.conductance);
        let (numbers, speed) = shape.flow_numbers(delta_t)?;
        shape.fluid().check_wall(finite("ΔT", delta_t)?)?;

        let (grid, model, deep) = first_mesh(shape, tolerance)?;
        let problem = FlowProblem { model: &model, numbers, curvature: &curvature(shape) };
        let still_error = still.relative_error.unwrap_or(0.0);
        let left_for_flow = (tolerance - still_error).max(0.5 * tolerance);
        let flow = solve_flow(&problem, grid, still.upper, left_for_flow)?;

        let half_height = 0.5 * shape.geometry().height / shape.geometry().base_radius;
        let axis_velocity = speed * axis_velocity(&flow, half_height);
        let mut solved = self.clone();
        solved.unit = with_gain(shape, still, flow, deep.as_ref(), speed);
        Ok(FlowingDroplet {
            still: self.clone(),
            solved,
            delta_t,
            numbers,
            axis_velocity,
            tolerance,
        })
    }
}

/// A deep wall's lower part becomes a film on the underside, as its share of ΔT moves the flow.
fn first_mesh(shape: &DropletShape, tolerance: f64) -> Result<(Grid, Model, Option<DeepWall>)> {
    let (outline, contact, resolution) =
        (shape.outline(), shape.unit_contact()?, Resolution::for_flow(tolerance));
    let (grid, mut model, deep) = match shape.unit_wall()? {
        None => (
            mesher::graded(&outline, contact, resolution, 1.0),
            contact.unit_conductor().model,
            None,
        ),
        Some(mut wall) => {
            let deep = wall.cut_off_depths();
            let (grid, conductor) = wall.mesh(&outline, contact, resolution);
            (grid, conductor.model, deep)
        }
    };
    if let Some(deep) = &deep {
        model.conditions[SUBSTRATE as usize] = Condition::towards(0.0, deep.coefficient());
    }

    // A vortex needs two rows, and its jet along the axis a narrow column.
    let cuts = grid
        .cells
        .iter()
        .map(|cell| [cell.labels[3] == AXIS, true].map(|is_cut| is_cut && cell.region == 0))
        .collect();
    Ok((grid.halved(cuts).0, model, deep))
}

/// The interface's curvature, in base radii. Under gravity, Young and Laplace give the sum of the two
/// curvatures.
fn curvature(shape: &DropletShape) -> impl Fn(Point, Point) -> f64 + Sync {
    let geometry = shape.geometry();
    let at_apex = geometry.base_radius / geometry.radius;
    let height = geometry.height / geometry.base_radius;
    let bond = shape.bond().filter(|_| shape.is_deformed());
    move |[r, z]: Point, tangent: Point| match bond {
        Some(bond) => 2.0 * at_apex + bond * (height - z) + tangent[1] / r,
        None => at_apex,
    }
}

/// The velocity on the axis at a height. There u_z is 2φ.
fn axis_velocity(flow: &FlowSolution, height: f64) -> f64 {
    let (space, grid) = (&flow.temperature.space, &flow.temperature.space.grid);
    let mut on_axis = grid.labelled_sides().filter(|&side| grid.label(side) == AXIS);
    let velocity = on_axis.find_map(|side| {
        let share =
            find_root([-1e-9, 1.0 + 1e-9], 1e-14, |t| grid.map_side(side, t).0[1] - height)?;
        Some(
            2.0 * flow
                .stream
                .at(space, side.cell, grid.cells[side.cell].shape.side_point(side.side, share))
                .0,
        )
    });
    velocity.unwrap_or(f64::NAN)
}

fn with_gain(
    shape: &DropletShape,
    still: &Conductance,
    flow: FlowSolution,
    deep: Option<&DeepWall>,
    speed: f64,
) -> UnitSolution {
    let (temperature, upper) = (flow.temperature, still.upper + flow.gain);
    let base = if shape.wall_radius().is_some() { wall::BASE } else { SUBSTRATE };
    let conductance = Conductance {
        upper,
        relative_error: Some(still.relative_error.unwrap_or(0.0) + flow.error / upper),
        hot_rate: still.hot_rate + flow.edge_gains[0],
        cold_rate: still.cold_rate + flow.edge_gains[1],
        mean_difference: temperature.mean_offset(INTERFACE) - temperature.mean_offset(base),
        unknowns: flow.unknowns,
        iterations: flow.factorisations,
    };

    let (mut wall, mut below) = (None, Vec::new());
    if shape.wall_radius().is_some() {
        let mut layer_drops = layer_drops(&temperature);
        if let Some(deep) = deep {
            below = deep.add_below_film(upper, &mut layer_drops);
        }
        wall = Some(WallSolution { underside_rate: conductance.cold_rate, layer_drops });
    }

    let motion = Some(Arc::new(Motion { stream: flow.stream, speed }));
    let plain = MeshSolution::new(temperature, shape.geometry().base_radius);
    UnitSolution::new(conductance, MeshSolution { wall, below, motion, ..plain })
}

impl FlowingDroplet {
    /// An error if this is the best solution reached, but misses its tolerance.
    pub fn check_tolerance(&self) -> Result<()> {
        Goal::Tolerance(self.tolerance).check(self.solved.relative_error(), None)
    }

    /// The same drop without flow.
    pub fn still(&self) -> &SolvedDroplet {
        &self.still
    }

    /// Every heat rate, with the closed forms and the warnings. The closed forms are without flow.
    pub fn rates(&self) -> Result<DropletRates> {
        self.solved.rates(self.delta_t)
    }

    /// q_d in W.
    pub fn heat_rate(&self) -> f64 {
        self.solved.heat_rate(self.delta_t)
    }

    /// S = q_d/(k a (ΔT − ΔT_curv)), with a the base radius.
    pub fn shape_factor(&self) -> f64 {
        self.solved.shape_factor()
    }

    /// An estimate, on either side. It is no bound.
    pub fn relative_error(&self) -> f64 {
        self.solved.relative_error().unwrap_or(f64::NAN)
    }

    /// Ma = −(dσ/dT) (ΔT − ΔT_curv) a/(μ α), with α the thermal diffusivity.
    pub fn marangoni(&self) -> f64 {
        self.numbers.marangoni
    }

    /// Ra = g β (ΔT − ΔT_curv) a³/(ν α).
    pub fn rayleigh(&self) -> f64 {
        self.numbers.rayleigh
    }

    /// The liquid's Prandtl number.
    pub fn prandtl(&self) -> f64 {
        self.numbers.prandtl
    }

    /// The velocity in m/s, away from the wall, on the axis at half the height.
    pub fn axis_velocity(&self) -> f64 {
        self.axis_velocity
    }

    /// The temperature and the velocity, for writing to a file.
    pub fn field(&self) -> Result<TemperatureField> {
        self.solved.field(self.delta_t)
    }
}

#[test]
fn a_heavy_drops_curvature_is_that_of_its_mesh() {
    use crate::{Droplet, Size};

    let steam = crate::Fluid::water_at_pressure(1e5).unwrap();
    let droplet = Droplet::new(Size::BaseRadius(6e-3), 2.3).unwrap().sessile(9.8);
    let shape = droplet.solve(&steam, &Accuracy::default()).unwrap().shape;
    let ((grid, ..), curvature) = (first_mesh(&shape, 1e-4).unwrap(), curvature(&shape));

    for side in grid.labelled_sides().filter(|&side| grid.label(side) == INTERFACE) {
        let [(before, from), (at, along), (after, to)] =
            [0.49, 0.5, 0.51].map(|t| grid.map_side(side, t));
        let turn = f64::atan2(crate::mesh::cross(from, to), crate::mesh::dot(from, to));
        let assumed = curvature(at, along.map(|x| -x / along[0].hypot(along[1])));
        assert!(
            (assumed * crate::mesh::distance(before, after) / turn - 1.0).abs() < 1e-3
                || at[1] < 1e-3
        );
    }
}
