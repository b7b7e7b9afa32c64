//! One drop's shape: a cap, a sessile drop or a mesh's, and all that follows without a solve.

use super::description::{Droplet, Form, WallRadius};
use super::setup::Setup;
use crate::conduction::{Accuracy, Goal};
use crate::correlations::Correlated;
use crate::droplet::boundary::conditions::Transport;
use crate::droplet::boundary::edges::Contact;
use crate::droplet::geometry::cap::{Geometry, Size};
use crate::droplet::geometry::outline::Outline;
use crate::droplet::geometry::sessile;
use crate::droplet::law::HeatRateLaw;
use crate::droplet::meshing::imported::Section;
use crate::droplet::meshing::wall::Wall;
use crate::error::{Error, Parameter, Result, finite, require};
use crate::fem::LinearSolver;
use crate::flow::FlowNumbers;
use crate::fluid::Fluid;
use crate::remedy::Remedy;
use crate::warning::Warning;
use std::sync::Arc;

/// Above this Bond number, formed with the greatest half-width, a cap's height is a few per cent off.
const FLATTENED_FROM: f64 = 0.1;
/// The default radius of a wall, in the drop's greatest half-widths.
const WALL_WIDTHS: f64 = 4.0;

/// A drop of one size in one fluid, with all that is known of it without a finite-element solve.
#[derive(Clone)]
pub struct DropletShape {
    setup: Arc<Setup>,
    size: Option<Size>,
    geometry: Geometry,
    /// The interface, if gravity deforms it.
    deformed: Option<Outline>,
}

impl DropletShape {
    /// Without a size, the drop has the size of its description or of its mesh.
    #[inline(always)]
    pub(crate) fn new(setup: &Arc<Setup>, size: Option<Size>) -> Result<Self> {
        let size = size.map(checked).transpose()?.or(setup.droplet.size);
        let (geometry, deformed) = match (&setup.droplet.form, size) {
            (Form::Imported(section), None) => (section.geometry, None),
            (Form::Imported(_), Some(_)) => {
                return Err(Error::Input("a mesh has its own size".into()));
            }
            (Form::BuiltIn { .. }, None) => {
                return Err(Error::Input("the drop has no size".into()));
            }
            (&Form::BuiltIn { angle }, Some(size)) => match setup.droplet.deforming_gravity() {
                None => (setup.proportions.cap(size), None),
                Some(gravity) => {
                    let length = setup.fluid.capillary_length(gravity)?;
                    let (geometry, outline) = sessile::shape(size, angle, length)?;
                    (geometry, Some(outline))
                }
            },
        };
        Ok(Self { setup: setup.clone(), size, geometry, deformed })
    }

    /// The drop's measures.
    pub fn geometry(&self) -> &Geometry {
        &self.geometry
    }

    /// The fluid that it is made of.
    pub fn fluid(&self) -> &Fluid {
        &self.setup.fluid
    }

    /// The liquid's conductivity, in W/(m·K).
    pub fn conductivity(&self) -> f64 {
        self.setup.transport.conductivity
    }

    /// The resistance at the base: that of the coating, with any pillars, in m²·K/W.
    pub fn base_resistance(&self) -> f64 {
        self.setup.transport.coating_resistance
    }

    /// h_i, in W/(m²·K). It is infinite for a fixed interface.
    pub fn interface_coefficient(&self) -> f64 {
        self.setup.transport.h_interface
    }

    /// Bi = h_i a/k, unless the interface is fixed.
    pub fn biot(&self) -> Option<f64> {
        let biot = self.interface_coefficient() * self.geometry.base_radius / self.conductivity();
        biot.is_finite().then_some(biot)
    }

    /// Bo = (ρ_l − ρ_v) g a²/σ, if the fluid has those properties.
    pub fn bond(&self) -> Option<f64> {
        Some((self.geometry.base_radius / self.setup.capillary_length?).powi(2))
    }

    /// ΔT_curv, in K.
    pub fn curvature_drop(&self) -> f64 {
        self.setup.transport.curvature / self.geometry.radius
    }

    /// The radius of the wall's layers, in m, if there are any.
    pub fn wall_radius(&self) -> Option<f64> {
        if self.setup.droplet.layers.is_empty() {
            return None;
        }
        Some(match (self.setup.droplet.wall_radius, self.goal()) {
            (None, _) => WALL_WIDTHS * self.geometry.half_width,
            (Some(WallRadius::Given(radius)), _) => radius,
            (Some(WallRadius::Wide), Goal::Tolerance(tolerance)) => {
                self.wide_wall_radius(tolerance)
            }
            (Some(WallRadius::Wide), Goal::Order(_)) => self.wide_wall_radius(Accuracy::BUILT_IN),
        })
    }

    /// One line on an imported mesh: its size, its axis, and where its underside was found.
    pub fn mesh_summary(&self) -> Option<&str> {
        Some(&self.section()?.summary)
    }

    /// The angle at which an imported mesh's own outline meets the wall, in radians. The angle of its
    /// [`geometry`](Self::geometry) is that of the cap with the same base and volume.
    pub fn contact_line_angle(&self) -> Option<f64> {
        self.section()?.contact_line_angle()
    }

    /// q_d in W by Carey's series model, at T_sat − T_s in K. It holds for hemispheres only.
    pub fn carey(&self, delta_t: f64) -> Option<f64> {
        self.setup.closed_forms.carey(self.compared_radius(), delta_t)
    }

    /// q_d in W by Kim & Kim's model, at T_sat − T_s in K.
    pub fn kim_kim(&self, delta_t: f64) -> f64 {
        self.setup.closed_forms.kim_kim(self.compared_radius(), delta_t)
    }

    /// Rose's mean h over all sizes of drops, in W/(m²·K). It holds for condensing steam only.
    #[inline]
    pub fn rose(&self, delta_t: f64) -> Option<Correlated> {
        self.setup.closed_forms.rose(delta_t)
    }

    pub(crate) fn carey_9_28(&self, conduction_drop: f64) -> Option<f64> {
        self.setup.closed_forms.carey_9_28(self.compared_radius(), conduction_drop)
    }

    /// The radius of the cap that stands for this drop in the closed forms.
    fn compared_radius(&self) -> f64 {
        if self.is_sessile() { self.equal_cap_radius() } else { self.geometry.radius }
    }

    /// Checks T_sat − T_s in K, and says where the model is stretched at it.
    #[inline(always)]
    pub fn warnings(&self, delta_t: f64) -> Result<Vec<Warning>> {
        let mut warnings = Vec::new();
        for warning in &self.setup.warnings {
            warnings.push(warning.clone());
        }
        if self.is_too_heavy_for_a_cap() {
            let warning = Warning::new("gravity", "gravity would flatten a drop this large");
            warnings.push(warning.with_remedy(Remedy::SessileShape));
        }

        if let Some(warning) = self.fluid().check_wall(finite("ΔT", delta_t)?)? {
            warnings.push(warning);
        }
        if self.driving(delta_t) < 0.0 {
            let message =
                "the radius is below r_min at this ΔT, so the drop evaporates and q_d is negative";
            warnings.push(Warning::new("evaporating", message));
        }
        Ok(warnings)
    }

    fn is_too_heavy_for_a_cap(&self) -> bool {
        if self.is_sessile() || self.section().is_some() {
            return false;
        }
        let Some(length) = self.setup.capillary_length else { return false };
        self.geometry.half_width.powi(2) > FLATTENED_FROM * length.powi(2)
    }
}

#[inline(always)]
fn checked(size: Size) -> Result<Size> {
    size.check().map_err(|error| Parameter::Size.blame(error))
}

/// What a solve asks of a shape.
impl DropletShape {
    pub(crate) fn is_of(&self, setup: &Arc<Setup>) -> bool {
        Arc::ptr_eq(&self.setup, setup)
    }

    /// Makes this plain cap into one of another size, as [`Self::new`] would.
    #[inline(always)]
    pub(crate) fn resize_cap(&mut self, size: Option<Size>) -> Result<()> {
        match size {
            Some(size) => self.geometry = self.setup.proportions.cap(checked(size)?),
            None => self.geometry = Self::new(&self.setup, None)?.geometry,
        }
        self.size = size.or(self.setup.droplet.size);
        Ok(())
    }

    pub(crate) fn goal(&self) -> Goal {
        self.setup.goal
    }

    pub(crate) fn linear_solver(&self) -> LinearSolver {
        self.setup.solver
    }

    pub(crate) fn transport(&self) -> &Transport {
        &self.setup.transport
    }

    /// Only a plain cap has a law.
    pub(crate) fn law(&self) -> Option<&HeatRateLaw> {
        self.setup.law.as_ref()
    }

    pub(crate) fn section(&self) -> Option<&Section> {
        self.setup.droplet.section()
    }

    /// The description of this very drop, from which a variant can be made.
    pub(crate) fn description(&self) -> Droplet {
        Droplet { size: self.size, ..self.setup.droplet.clone() }
    }

    fn is_sessile(&self) -> bool {
        self.setup.droplet.gravity.is_some()
    }

    pub(crate) fn is_deformed(&self) -> bool {
        self.deformed.is_some()
    }

    pub(crate) fn outline(&self) -> Outline {
        self.deformed.clone().unwrap_or_else(|| Outline::cap(self.geometry.angle))
    }

    /// The radius of the cap with the same angle and volume.
    pub(crate) fn equal_cap_radius(&self) -> f64 {
        if !self.is_deformed() && self.section().is_none() {
            return self.geometry.radius;
        }
        self.setup.proportions.cap(Size::Volume(self.geometry.volume)).radius
    }

    /// The difference that drives conduction, ΔT − ΔT_curv.
    pub(crate) fn driving(&self, delta_t: f64) -> f64 {
        self.transport().driving(self.geometry.radius, delta_t)
    }

    /// The Biot numbers of the interface and the coating.
    #[inline(always)]
    pub(crate) fn unit_contact(&self) -> Result<Contact> {
        let transport = self.transport();
        let contact =
            transport.contact().scaled(self.geometry.base_radius / transport.conductivity);
        for (biot, given) in [
            (contact.interface, transport.h_interface.is_finite()),
            (contact.coating, transport.coating_resistance > 0.0),
        ] {
            require!(
                !given || (1e-19..=1e19).contains(&biot),
                "a Biot number of {biot:.1e} is out of range; check the units of the inputs"
            );
        }
        Ok(contact)
    }

    /// The size of the cells at the contact line, in base radii, if the user has chosen it.
    pub(crate) fn unit_tip_size(&self) -> Option<f64> {
        Some(self.setup.droplet.tip_size(self.transport())? / self.geometry.base_radius)
    }

    /// The layers, in units of the base radius and the liquid's conductivity.
    pub(crate) fn unit_wall(&self) -> Result<Option<Wall>> {
        let Some(radius) = self.wall_radius() else { return Ok(None) };
        let (layers, base_radius) = (&self.setup.droplet.layers, self.geometry.base_radius);
        Wall::scaled(layers, radius, base_radius, self.conductivity()).map(Some)
    }

    /// The wall's radius, if it stays the same for a drop of any size.
    pub(crate) fn given_wall_radius(&self) -> Option<f64> {
        let is_given = matches!(self.setup.droplet.wall_radius, Some(WallRadius::Given(_)));
        self.wall_radius().filter(|_| is_given)
    }

    /// The wall's radius, if it is the default and might cost more than this share of q_d.
    pub(crate) fn narrow_default_wall(&self, share: f64) -> Option<f64> {
        let radius = self.wall_radius().filter(|_| self.setup.droplet.wall_radius.is_none())?;
        (self.wide_wall_radius(share) > radius).then_some(radius)
    }

    /// Beyond the drop, the wall's temperature fades at least as fast as exp(−r/L), where L² is the
    /// sum over the layers of k t times the resistance from there down. The rim costs the square of that.
    fn wide_wall_radius(&self, tolerance: f64) -> f64 {
        let (mut resistance_below, mut decay_length_squared) = (0.0, 0.0);
        for layer in self.setup.droplet.layers.iter().rev() {
            let resistance = layer.thickness / layer.conductivity;
            let to_underside = resistance_below + 0.5 * resistance;
            decay_length_squared += layer.conductivity * layer.thickness * to_underside;
            resistance_below += resistance;
        }

        let overhang = decay_length_squared.sqrt() * (1.5 - 0.5 * tolerance.ln());
        f64::max(WALL_WIDTHS * self.geometry.half_width, self.geometry.half_width + overhang)
    }

    /// The flow's numbers, and its unit of velocity in m/s. It is an error if no flow can be solved.
    pub(crate) fn flow_numbers(&self, delta_t: f64) -> Result<(FlowNumbers, f64)> {
        let (flow_properties, base_radius) = (self.setup.check_flow()?, self.geometry.base_radius);
        let numbers = flow_properties.numbers(
            base_radius,
            self.driving(delta_t),
            self.setup.droplet.felt_gravity(),
        );
        Ok((numbers, flow_properties.diffusivity / base_radius))
    }

    /// Whether flow would add a tenth to q_d. `wall_resistance` is in units of a/k.
    #[inline(always)]
    pub(crate) fn is_past_flow_onset(
        &self,
        delta_t: f64,
        wall_resistance: impl Fn() -> f64,
    ) -> bool {
        let (Some(biot), Ok(flow_properties)) = (self.biot(), &self.setup.flow_properties) else {
            return false;
        };
        let numbers = flow_properties.numbers(
            self.geometry.base_radius,
            self.driving(delta_t),
            self.setup.droplet.felt_gravity(),
        );
        if self.setup.onset.is_far(numbers.marangoni, biot) {
            return false;
        }

        let coating =
            self.transport().coating_resistance * self.conductivity() / self.geometry.base_radius;
        self.setup.onset.share(numbers, biot, coating + wall_resistance()) > 1.0
    }
}

impl std::fmt::Debug for DropletShape {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("DropletShape").field("geometry", &self.geometry).finish_non_exhaustive()
    }
}
