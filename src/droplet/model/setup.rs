//! What drops of any size share: the description in one fluid, checked, and the method for it.

use super::closed_forms::ClosedForms;
use super::description::{Droplet, Form, WallRadius};
use super::flow_properties::FlowProperties;
use super::onset::OnsetRule;
use crate::conduction::{Accuracy, Conductor, Goal};
use crate::droplet::boundary::conditions::Transport;
use crate::droplet::geometry::cap::Proportions;
use crate::droplet::law::{HeatRateLaw, family::Families};
use crate::error::{Result, non_negative, require};
use crate::fem::LinearSolver;
use crate::fluid::Fluid;
use crate::linalg::Preconditioner;
use crate::remedy::Remedy;
use crate::warning::Warning;

pub(crate) struct Setup {
    pub(super) droplet: Droplet,
    pub(super) fluid: Fluid,
    pub(super) transport: Transport,
    pub(super) goal: Goal,
    pub(super) solver: LinearSolver,
    /// The law of a plain cap, which needs no solve of its own.
    pub law: Option<HeatRateLaw>,
    /// The capillary length, if the fluid has the properties for it.
    pub(super) capillary_length: Option<f64>,
    pub(super) flow_properties: Result<FlowProperties>,
    pub(super) onset: OnsetRule,
    pub(super) proportions: Proportions,
    pub(super) closed_forms: ClosedForms,
    /// The warnings that hold at every size and every ΔT.
    pub(super) warnings: Vec<Warning>,
}

impl Setup {
    pub fn new(
        droplet: Droplet,
        fluid: &Fluid,
        accuracy: &Accuracy,
        families: &Families,
    ) -> Result<Self> {
        let transport = droplet.conditions.in_fluid(fluid)?;
        let goal = accuracy.goal(droplet.default_tolerance())?;
        droplet.check_options()?;

        let mut warnings = droplet.unused_inputs(&transport);
        if let Some(section) = droplet.section() {
            warnings.extend(section.warnings.iter().cloned());
        }
        warnings.extend(fluid.warning());

        let mut law = None;
        if let (&Form::BuiltIn { angle }, Goal::Tolerance(tolerance)) = (&droplet.form, goal)
            && droplet.is_plain_cap(&transport)
            && accuracy.preconditioner == Preconditioner::Auto
        {
            law = Some(HeatRateLaw::sharing(angle, transport, tolerance, families)?);
        }

        let angle = match &droplet.form {
            &Form::BuiltIn { angle } => angle,
            Form::Imported(section) => section.geometry.angle,
        };
        Ok(Self {
            capillary_length: fluid.capillary_length(droplet.felt_gravity()).ok(),
            flow_properties: FlowProperties::new(fluid, transport.conductivity),
            onset: OnsetRule::new(angle),
            proportions: Proportions::new(angle),
            closed_forms: ClosedForms::new(angle, droplet.is_imported(), transport, fluid),
            solver: Conductor::solver(accuracy.preconditioner),
            fluid: fluid.clone(),
            droplet,
            transport,
            goal,
            law,
            warnings,
        })
    }

    /// Text that is equal only for setups that give the same drops. Plain caps have none, as they
    /// are quicker to solve than to look up.
    pub fn cache_key(&self) -> Option<String> {
        let method = (self.goal, self.solver.preconditioner);
        self.law
            .is_none()
            .then(|| format!("{} {} {method:?}", self.droplet.cache_key(), self.fluid.cache_key()))
    }

    pub fn check_flow(&self) -> Result<FlowProperties> {
        require!(
            !self.droplet.is_imported(),
            "the flow is solved on the built-in mesh only, as it needs the exact curvature of the interface; give the drop's size and angle instead of a mesh"
        );
        require!(
            self.transport.h_interface.is_finite(),
            "a fixed interface has one temperature, and so no thermocapillary stress; the flow needs the kinetic interface"
        );
        self.flow_properties.clone()
    }
}

impl Droplet {
    fn default_tolerance(&self) -> f64 {
        match self.form {
            Form::BuiltIn { .. } => Accuracy::BUILT_IN,
            Form::Imported(_) => Accuracy::IMPORTED,
        }
    }

    fn check_options(&self) -> Result<()> {
        if self.is_imported() {
            require!(
                self.layers.is_empty(),
                "{}",
                Remedy::NameSolids
                    .after("wall layers need the built-in mesh, so draw them in this one")
            );
            require!(
                self.gravity.is_none(),
                "a mesh has its own shape, so it cannot be made sessile"
            );
        }
        if let Some(gravity) = self.gravity {
            non_negative("gravity", gravity)?;
        }
        Ok(())
    }

    /// A cap with a finite heat rate, alone on the default mesh.
    fn is_plain_cap(&self, transport: &Transport) -> bool {
        self.deforming_gravity().is_none()
            && self.layers.is_empty()
            && self.tip_size(transport).is_none()
            && !transport.contact().is_perfect()
    }

    /// The size of the cells at the contact line, where the user's choice applies.
    pub(crate) fn tip_size(&self, transport: &Transport) -> Option<f64> {
        let applies =
            transport.h_interface.is_infinite() && self.layers.is_empty() && !self.is_imported();
        self.mesh_size.filter(|_| applies)
    }

    fn unused_inputs(&self, transport: &Transport) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self.mesh_size.is_some() && self.tip_size(transport).is_none() {
            let message = "the mesh size is ignored: it is for the built-in mesh with a fixed interface and no layers";
            warnings.push(Warning::new("unused-mesh-size", message));
        }
        // An isothermal wall is wide already.
        if matches!(self.wall_radius, Some(WallRadius::Given(_))) && self.layers.is_empty() {
            let message = "the wall radius is ignored, as there is no layer";
            warnings.push(Warning::new("unused-wall-radius", message));
        }
        warnings
    }
}
