//! What drops of any size share: the description in one fluid, checked, and the method for it.

use super::description::{Droplet, Form, WallRadius};
use super::mobility::Mobility;
use super::onset::Onset;
use crate::conduction::{Accuracy, Conductor, Goal};
use crate::correlations::Correlated;
use crate::correlations::dropwise::rose;
use crate::droplet::boundary::conditions::Transport;
use crate::droplet::geometry::cap::Proportions;
use crate::droplet::law::{Families, HeatRateLaw};
use crate::error::{Result, non_negative, require};
use crate::fem::LinearSolver;
use crate::fluid::{Fluid, STANDARD_GRAVITY};
use crate::linalg::Preconditioner;
use crate::remedy::Remedy;
use crate::warning::Warning;

pub(crate) struct Setup {
    pub(crate) droplet: Droplet,
    pub fluid: Fluid,
    pub transport: Transport,
    pub(crate) goal: Goal,
    pub(crate) solver: LinearSolver,
    /// For plain caps, which need no solve of their own.
    pub(crate) law: Option<HeatRateLaw>,
    /// If the fluid has the properties for it.
    pub(crate) capillary_length: Option<f64>,
    pub(crate) mobility: Result<Mobility>,
    pub(crate) onset: Onset,
    pub(crate) proportions: Proportions,
    /// Those that hold at every size and every ΔT.
    pub(crate) warnings: Vec<Warning>,
}

impl Setup {
    /// The drop's own size is not used.
    pub fn new(
        droplet: Droplet,
        fluid: &Fluid,
        accuracy: &Accuracy,
        families: Families,
    ) -> Result<Self> {
        let transport = droplet.conditions.in_fluid(fluid)?;
        let goal = accuracy.goal(droplet.default_tolerance())?;
        droplet.check_options()?;

        let mut warnings = droplet.unused_inputs(&transport);
        if let Form::Imported(section) = &droplet.form {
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
        let gravity = droplet.gravity.unwrap_or(STANDARD_GRAVITY);
        Ok(Self {
            capillary_length: fluid.capillary_length(gravity).ok(),
            mobility: Mobility::new(fluid, transport.conductivity),
            onset: Onset::new(angle),
            proportions: Proportions::new(angle),
            solver: Conductor::solver(accuracy.preconditioner),
            fluid: fluid.clone(),
            droplet,
            transport,
            goal,
            law,
            warnings,
        })
    }

    /// Whether each size takes a finite-element solve, and so is worth keeping.
    pub fn solves_each_size(&self) -> bool {
        self.law.is_none()
    }

    pub fn check_flow(&self) -> Result<()> {
        require!(
            !self.droplet.is_imported(),
            "the flow is solved on the built-in mesh only, as it needs the exact curvature of the interface; give the drop's size and angle instead of a mesh"
        );
        require!(
            self.transport.h_interface.is_finite(),
            "a fixed interface has one temperature, and so no thermocapillary stress; the flow needs the kinetic interface"
        );
        self.mobility.as_ref().map(drop).map_err(Clone::clone)
    }

    /// An imported mesh's axis and size.
    pub fn mesh_summary(&self) -> Option<&str> {
        if let Form::Imported(section) = &self.droplet.form { Some(&section.summary) } else { None }
    }

    /// Rose's coefficient, which is for condensing steam only.
    pub fn rose(&self, delta_t: f64) -> Option<Correlated> {
        let t_sat = self.fluid.steam_temperature()?;
        (delta_t > 0.0).then(|| rose(t_sat, delta_t))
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
                "wall layers need the built-in mesh, so draw them in this one; {}",
                Remedy::NameSolids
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
