//! A solved drop: its heat rates at any ΔT, beside the closed forms.

use super::heat_rate::{MeshSolution, UnitSolution};
use crate::conduction::{ErrorKind, Goal, Scales, TemperatureField};
use crate::droplet::boundary::edges;
use crate::droplet::geometry::cap::Geometry;
use crate::droplet::meshing::wall;
use crate::droplet::model::shape::DropletShape;
use crate::error::{Result, finite};
use crate::fluid::Property;
use crate::remedy::Remedy;
use crate::warning::Warning;
use std::f64::consts::{LN_2, PI, TAU};

/// A bound wider than this draws a warning when no tolerance applies.
const WIDE_BOUND: f64 = 1e-3;
/// A rate through an edge draws a warning if it lies further outside q_d's bound than this.
const NOTABLE_IMBALANCE: f64 = 1e-6;

/// A drop that has been solved. Heat rates are positive from the vapour to the wall.
#[derive(Clone)]
pub struct SolvedDroplet {
    pub(super) shape: DropletShape,
    pub(super) unit: UnitSolution,
    pub(super) second_opinion: Option<Box<Warning>>,
}

/// A drop's heat rates and temperature differences at one ΔT.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DropletRates {
    /// The finite-element q_d, in W.
    pub heat_rate: f64,
    /// The rate through the drop's base, E1, in W.
    pub substrate: f64,
    /// The rate through the interface, E3, in W.
    pub interface: f64,
    /// The rate through the wall's underside, in W, if there are layers or solids.
    pub underside: Option<f64>,
    /// ΔT_curv, in K.
    pub curvature_drop: f64,
    /// ΔT_cond, in K: the area mean of the temperature over E3 less that over E1.
    pub conduction_drop: f64,
    /// The fall of the mean temperature under the drop across each layer, in K, top first.
    pub layer_drops: Vec<f64>,
    /// Carey's Eq. 9.28 at this solution's ΔT_cond, in W. For hemispheres only.
    pub carey_9_28: Option<f64>,
    /// Carey's series model, in W. For hemispheres only, and without wall layers' resistance.
    pub carey: Option<f64>,
    /// Kim & Kim's model, in W, without wall layers' resistance.
    pub kim_kim: f64,
    /// q_d/(π a² ΔT), in W/(m²·K), unless ΔT is zero.
    pub base_coefficient: Option<f64>,
    /// Rose's mean over all sizes of drops, in W/(m²·K). For condensing steam only.
    pub rose_coefficient: Option<f64>,
    /// The condensate's flow, in kg/s, if the fluid has a latent heat.
    pub condensate: Option<f64>,
    /// dr/dt in m/s, of the cap that has this drop's volume and keeps its angle.
    pub growth: Option<f64>,
    /// S = q_d/(k a (ΔT − ΔT_curv)), with a the base radius.
    pub shape_factor: f64,
    /// q_d's relative error, unless the true q_d is infinite.
    pub relative_error: Option<f64>,
    /// Whether that error is a bound.
    pub error_kind: ErrorKind,
    /// The number of unknowns.
    pub unknowns: usize,
    /// The iterations of conjugate gradients, or a flow's factorisations.
    pub iterations: usize,
    /// Wherever a model is stretched.
    pub warnings: Vec<Warning>,
}

impl SolvedDroplet {
    /// An error if this is the best solution reached, but misses its tolerance.
    #[inline(always)]
    pub fn check_tolerance(&self) -> Result<()> {
        let worst_place = self.unit.meshed.as_ref().and_then(|meshed| meshed.worst_place);
        self.shape.goal().check(self.relative_error(), worst_place)
    }

    /// What was known of the drop before it was solved.
    pub fn shape(&self) -> &DropletShape {
        &self.shape
    }

    /// q_d in W, for T_sat − T_s in K. With a fixed interface, `delta_t` is T_i − T_s.
    #[inline(always)]
    pub fn heat_rate(&self, delta_t: f64) -> f64 {
        self.watts(self.shape_factor(), delta_t)
    }

    /// Every heat rate at one ΔT in K, with the closed forms and the warnings.
    #[inline]
    pub fn rates(&self, delta_t: f64) -> Result<DropletRates> {
        let (shape, conductance, wall) = (&self.shape, &self.unit.conductance, self.unit.wall());
        let mut warnings = self.warnings(delta_t)?;
        let heat_rate = self.heat_rate(delta_t);
        let driving = shape.driving(delta_t);
        let conduction_drop = conductance.mean_difference * driving;
        let base_area = PI * self.geometry().base_radius.powi(2);
        let condensate =
            shape.fluid().get(Property::LatentHeat).ok().map(|latent_heat| heat_rate / latent_heat);
        Ok(DropletRates {
            heat_rate,
            substrate: self.watts(conductance.cold_rate, delta_t),
            interface: self.watts(conductance.hot_rate, delta_t),
            underside: wall.map(|wall| self.watts(wall.underside_rate, delta_t)),
            curvature_drop: shape.curvature_drop(),
            conduction_drop,
            layer_drops: wall.map_or(Vec::new(), |wall| {
                wall.layer_drops.iter().map(|share| share * driving).collect()
            }),
            carey_9_28: shape.carey_9_28(conduction_drop),
            carey: shape.carey(delta_t),
            kim_kim: shape.kim_kim(delta_t),
            base_coefficient: (delta_t != 0.0).then(|| heat_rate / (base_area * delta_t)),
            rose_coefficient: shape.rose(delta_t).map(|rose| rose.noting(&mut warnings)),
            condensate,
            growth: condensate.and_then(|condensate| self.growth(condensate)),
            shape_factor: self.shape_factor(),
            relative_error: self.relative_error(),
            error_kind: self.error_kind(),
            unknowns: self.unknowns(),
            iterations: self.iterations(),
            warnings,
        })
    }

    /// Checks a ΔT in K, and says where the model or the mesh is stretched at it. With
    /// [`Self::heat_rate`], this is quicker than [`Self::rates`] for many cases.
    #[inline(always)]
    pub fn warnings(&self, delta_t: f64) -> Result<Vec<Warning>> {
        let mut warnings = self.shape.warnings(delta_t)?;
        // A plain cap has a bound that meets a tolerance, and no wall.
        let is_meshed = self.unit.meshed.is_some();
        if is_meshed {
            warnings.extend(self.accuracy_warning());
        }
        if let Some(warning) = self.flow_warning(delta_t) {
            warnings.push(warning);
        }
        if is_meshed {
            warnings.extend(self.imbalance_warning());
        }
        finite("the heat rate", self.heat_rate(delta_t))?;
        Ok(warnings)
    }

    fn accuracy_warning(&self) -> Option<Warning> {
        match (self.relative_error(), self.shape.goal()) {
            (None, _) => {
                let gain = TAU / self.geometry().angle * LN_2;
                let message = format!(
                    "with a fixed interface on a bare substrate q_d has no finite limit: it gains {gain:.3} k a ΔT each time \
                     the cells at the contact line are halved"
                );
                Some(Warning::new("divergent", message).with_remedy(Remedy::FiniteInterface))
            }
            (Some(error), Goal::Order(_)) if error > WIDE_BOUND => {
                let message = format!(
                    "the error bound is wide: q_d may be up to {:.1} % too high on this mesh",
                    100.0 * error
                );
                Some(Warning::new("wide-bound", message).with_remedy(Remedy::Refine))
            }
            _ => self.second_opinion.as_deref().cloned(),
        }
    }

    /// The rates through the edges are residuals, which rounding in a wall's slender cells can spoil.
    /// q_d is an energy, and does not suffer so.
    fn imbalance_warning(&self) -> Option<Warning> {
        let (wall, conductance) = (self.unit.wall()?, &self.unit.conductance);
        let rates = [conductance.hot_rate, conductance.cold_rate, wall.underside_rate];
        let misses = rates.map(|rate| (rate / conductance.upper - 1.0).abs());
        let imbalance = misses.into_iter().fold(0.0, f64::max);

        (imbalance > self.relative_error()? + NOTABLE_IMBALANCE).then(|| {
            let message = format!(
                "rounding in very slender cells puts the rate through E1, E3 or the underside {imbalance:.1e} away from q_d; \
                 q_d and its bound still hold"
            );
            Warning::new("imbalance", message)
        })
    }

    #[inline(always)]
    fn flow_warning(&self, delta_t: f64) -> Option<Warning> {
        // A wall counts as a coating that takes the same share of ΔT.
        let wall_resistance = || {
            let in_wall: f64 = self.unit.wall().iter().flat_map(|wall| &wall.layer_drops).sum();
            PI * in_wall / self.shape_factor()
        };
        let message = "thermocapillary flow in a clean drop would add over about 10 % to this q_d, which is for conduction alone";
        (self.error_kind() == ErrorKind::Bound
            && self.shape.is_past_flow_onset(delta_t, wall_resistance))
        .then(|| Warning::new("inner-flow", message).with_remedy(Remedy::SolveFlow))
    }

    fn watts(&self, unit_rate: f64, delta_t: f64) -> f64 {
        let conductance = self.shape.conductivity() * self.geometry().base_radius;
        unit_rate * conductance * self.shape.driving(delta_t)
    }

    fn growth(&self, condensate: f64) -> Option<f64> {
        let volume_per_radius = 3.0 * self.geometry().volume / self.shape.equal_cap_radius();
        let density = self.shape.fluid().get(Property::LiquidDensity).ok()?;
        Some(condensate / (density * volume_per_radius))
    }

    /// S = q_d/(k a (ΔT − ΔT_curv)), with a the base radius.
    pub fn shape_factor(&self) -> f64 {
        self.unit.conductance.upper
    }

    /// The true q_d lies between the computed one times (1 − this) and the computed one. `None` if
    /// the true q_d is infinite.
    pub fn relative_error(&self) -> Option<f64> {
        self.unit.conductance.relative_error
    }

    /// The error is a bound, but for a fixed interface on a bare substrate, where q_d diverges.
    pub fn error_kind(&self) -> ErrorKind {
        match (self.unit.meshed.as_deref(), self.relative_error()) {
            (Some(MeshSolution { motion: Some(_), .. }), _) => ErrorKind::Estimate,
            (_, Some(_)) => ErrorKind::Bound,
            (_, None) => ErrorKind::Divergent,
        }
    }

    /// The drop's measures.
    pub fn geometry(&self) -> &Geometry {
        self.shape.geometry()
    }

    /// Bi = h_i a/k, unless the interface is fixed.
    pub fn biot(&self) -> Option<f64> {
        self.shape.biot()
    }

    /// Bo = (ρ_l − ρ_v) g a²/σ, if the fluid has those properties.
    pub fn bond(&self) -> Option<f64> {
        self.shape.bond()
    }

    /// The number of unknowns of the temperature, those of fixed value included.
    pub fn unknowns(&self) -> usize {
        self.unit.conductance.unknowns
    }

    /// The iterations of conjugate gradients for the temperature.
    pub fn iterations(&self) -> usize {
        self.unit.conductance.iterations
    }

    /// The temperature field at one ΔT in K, for writing to a file.
    pub fn field(&self, delta_t: f64) -> Result<TemperatureField> {
        let (shape, base_radius) = (&self.shape, self.geometry().base_radius);
        shape.fluid().check_wall(finite("ΔT", delta_t)?)?;
        let MeshSolution { temperature, metres, below, motion, .. } =
            match (&self.unit.meshed, shape.law()) {
                (Some(meshed), _) => MeshSolution::clone(meshed),
                (None, Some(law)) => {
                    let (family, biot) = law.member(base_radius);
                    MeshSolution::new(family.temperature(biot)?, base_radius)
                }
                (None, None) => unreachable!("a drop without a law is meshed"),
            };

        // The solution runs from 0 to 1, and any deep wall goes on below 0.
        let coldest = below.last().map_or(0.0, |slab| slab.temperatures[0]);
        let span = self.shape.driving(delta_t) / (1.0 - coldest);
        let scales = Scales {
            length: metres,
            // The liquid was solved with the conductivity that makes k a = 1.
            conductivity: shape.conductivity() * (base_radius / metres),
            zero: shape.fluid().get(Property::SaturationTemperature)? - delta_t - coldest * span,
            span,
        };
        let names: &[&str] = if self.unit.wall().is_some() { &wall::NAMES } else { &edges::NAMES };
        let names = names.iter().map(|&name| name.into()).collect();
        let field = TemperatureField::new(temperature, scales, names);
        Ok(field.of_drop(edges::INTERFACE).above(below).moving(motion))
    }
}

impl std::fmt::Debug for SolvedDroplet {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("SolvedDroplet")
            .field("geometry", self.geometry())
            .field("conductance", &self.unit.conductance)
            .finish_non_exhaustive()
    }
}
