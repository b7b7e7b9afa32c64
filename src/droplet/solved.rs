//! A solved drop: its heat rates at any ΔT, beside the closed forms.

use super::cap::{Geometry, Size};
use super::conditions::Transport;
use super::family::CapFamily;
use super::{edges, wall};
use crate::conduction::{Conductance, ErrorKind, Goal, Scales, Temperature, TemperatureField};
use crate::correlations::dropwise::{carey, carey_9_28, is_hemisphere, kim_kim, rose};
use crate::error::{Result, finite};
use crate::fluid::{Fluid, Property};
use crate::warning::Warning;
use std::f64::consts::{FRAC_PI_2, LN_2, PI, TAU};
use std::sync::Arc;

/// Above this Bond number, formed with the greatest half-width, a cap's height is a few per cent off.
const FLATTENED_FROM: f64 = 0.1;
/// A bound wider than this draws a warning when no tolerance applies.
const WIDE_BOUND: f64 = 1e-3;

/// The solution for a unit ΔT, with the base radius and the liquid's conductivity as units.
#[derive(Clone)]
pub(super) struct UnitSolution {
    pub conductance: Conductance,
    pub wall: Option<WallSolution>,
    pub field: FieldSource,
}

#[derive(Clone)]
pub(super) struct WallSolution {
    pub underside_rate: f64,
    pub layer_drops: Vec<f64>,
}

#[derive(Clone)]
pub(super) enum FieldSource {
    Solved(Arc<Temperature>),
    SolvedInMetres(Arc<Temperature>),
    /// A reduction keeps no field, so it is solved for at this Biot number when it is wanted.
    Family(Arc<CapFamily>, f64),
}

impl UnitSolution {
    pub fn error(&self) -> f64 {
        self.conductance.relative_error.unwrap_or(f64::INFINITY)
    }
}

/// A drop that has been solved. Heat rates are positive from the vapour to the wall.
#[derive(Clone)]
pub struct SolvedDroplet {
    pub(super) fluid: Fluid,
    pub(super) geometry: Geometry,
    /// The cap that the closed forms are evaluated for.
    pub(super) model_cap: Geometry,
    pub(crate) transport: Transport,
    pub(super) goal: Goal,
    pub(super) bond: Option<f64>,
    pub(crate) wall_radius: Option<f64>,
    pub(super) unit: UnitSolution,
    pub(super) warnings: Vec<Warning>,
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
    /// The rate through the wall's underside, in W, if there are layers.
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
    /// Wherever a model is stretched.
    pub warnings: Vec<Warning>,
}

impl SolvedDroplet {
    /// Chooses the closed forms' cap, and adds the warnings that hold at every ΔT.
    pub(super) fn annotate(&mut self, imported: bool, sessile: bool) {
        let Geometry { angle, volume, half_width, base_radius, .. } = self.geometry;
        if sessile {
            self.model_cap = Geometry::cap(Size::Volume(volume), angle);
        } else if imported && (angle - FRAC_PI_2).abs() < 1_f64.to_radians() {
            // A faceted hemisphere holds a little less than a true one.
            self.model_cap.angle = FRAC_PI_2;
        }
        self.warnings.extend(self.fluid.warning());
        if !sessile
            && !imported
            && self
                .bond
                .is_some_and(|bond| bond * (half_width / base_radius).powi(2) > FLATTENED_FROM)
        {
            self.warnings.push(Warning::new(
                "gravity",
                "gravity would flatten a drop this large; --shape sessile solves its true shape",
            ));
        }
        match (self.relative_error(), self.goal) {
            (None, _) => self.warnings.push(Warning::new("divergent", format!(
                "with a fixed interface on a bare substrate q_d has no finite limit: it gains {:.3} k a ΔT each time \
                 the cells at the contact line are halved; --interface kinetic or --coating-resistance gives a finite answer",
                TAU / angle * LN_2
            ))),
            (Some(error), Goal::Order(_)) if error > WIDE_BOUND => self.warnings.push(Warning::new("wide-bound", format!(
                "the error bound is wide: q_d may be up to {:.1} % too high on this mesh; without --order it is refined",
                100.0 * error
            ))),
            _ => {}
        }
    }

    pub(crate) fn verdict(&self) -> Result<()> {
        self.goal.check(self.relative_error())
    }

    /// q_d in W, for T_sat − T_s in K. With a fixed interface, `delta_t` is T_i − T_s.
    pub fn heat_rate(&self, delta_t: f64) -> f64 {
        self.watts(self.shape_factor(), delta_t)
    }

    fn watts(&self, unit_rate: f64, delta_t: f64) -> f64 {
        unit_rate
            * (self.transport.conductivity * self.geometry.base_radius)
            * self.transport.driving(self.geometry.radius, delta_t)
    }

    /// Every heat rate at one ΔT in K, with the closed forms and the warnings.
    pub fn rates(&self, delta_t: f64) -> Result<DropletRates> {
        let mut warnings = self.warnings.clone();
        warnings.extend(self.fluid.check_wall(finite("ΔT", delta_t)?)?);
        let Transport { conductivity, h_interface, coating_resistance: coating, .. } =
            self.transport;
        let (unit, driving) =
            (&self.unit.conductance, self.transport.driving(self.geometry.radius, delta_t));
        if driving < 0.0 {
            warnings.push(Warning::new(
                "evaporating",
                "the radius is below r_min at this ΔT, so the drop evaporates and q_d is negative",
            ));
        }
        let (Geometry { radius, angle, .. }, conduction_drop) =
            (self.model_cap, unit.mean_difference * driving);
        let (hemisphere, cap_driving) =
            (is_hemisphere(angle), self.transport.driving(radius, delta_t));
        let steam = self.fluid.steam_temperature().filter(|_| delta_t > 0.0);
        let heat_rate = finite("the heat rate", self.heat_rate(delta_t))?;
        Ok(DropletRates {
            heat_rate,
            substrate: self.watts(unit.cold_rate, delta_t),
            interface: self.watts(unit.hot_rate, delta_t),
            underside: self.unit.wall.as_ref().map(|wall| self.watts(wall.underside_rate, delta_t)),
            curvature_drop: self.transport.curvature / self.geometry.radius,
            conduction_drop,
            layer_drops: self
                .unit
                .wall
                .iter()
                .flat_map(|wall| &wall.layer_drops)
                .map(|share| share * driving)
                .collect(),
            carey_9_28: hemisphere.then(|| carey_9_28(radius, conductivity, conduction_drop)),
            carey: hemisphere
                .then(|| carey(radius, conductivity, h_interface, coating, cap_driving)),
            kim_kim: kim_kim(radius, angle, conductivity, h_interface, coating, cap_driving),
            base_coefficient: (delta_t != 0.0)
                .then(|| heat_rate / (PI * self.geometry.base_radius.powi(2) * delta_t)),
            rose_coefficient: steam.map(|t_sat| rose(t_sat, delta_t).noting(&mut warnings)),
            warnings,
        })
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

    /// [`ErrorKind::Bound`], or [`ErrorKind::Divergent`] for a fixed interface on a bare substrate.
    pub fn error_kind(&self) -> ErrorKind {
        self.relative_error().map_or(ErrorKind::Divergent, |_| ErrorKind::Bound)
    }

    /// The drop's measures.
    pub fn geometry(&self) -> &Geometry {
        &self.geometry
    }

    /// Bi = h_i a/k, unless the interface is fixed.
    pub fn biot(&self) -> Option<f64> {
        Some(self.transport.h_interface * self.geometry.base_radius / self.transport.conductivity)
            .filter(|biot| biot.is_finite())
    }

    /// Bo = (ρ_l − ρ_v) g a²/σ, if the fluid has those properties.
    pub fn bond(&self) -> Option<f64> {
        self.bond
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
        let (base_radius, conductivity) = (self.geometry.base_radius, self.transport.conductivity);
        let (temperature, length, conductivity) = match &self.unit.field {
            FieldSource::Solved(temperature) => (temperature.clone(), base_radius, conductivity),
            FieldSource::SolvedInMetres(temperature) => {
                (temperature.clone(), 1.0, conductivity * base_radius)
            }
            FieldSource::Family(family, biot) => {
                (Arc::new(family.temperature(*biot)?), base_radius, conductivity)
            }
        };
        let zero = self.fluid.get(Property::SaturationTemperature)? - finite("ΔT", delta_t)?;
        let scales = Scales {
            length,
            conductivity,
            zero,
            span: self.transport.driving(self.geometry.radius, delta_t),
        };
        let names: &[&str] = if self.unit.wall.is_some() { &wall::NAMES } else { &edges::NAMES };
        Ok(TemperatureField::new(
            temperature,
            scales,
            names.iter().map(|&name| name.into()).collect(),
        ))
    }
}

impl std::fmt::Debug for SolvedDroplet {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("SolvedDroplet")
            .field("geometry", &self.geometry)
            .field("conductance", &self.unit.conductance)
            .finish_non_exhaustive()
    }
}
