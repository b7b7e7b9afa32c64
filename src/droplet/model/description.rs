//! A drop as the user describes it.

use crate::droplet::boundary::conditions::Conditions;
use crate::droplet::geometry::cap::{Size, check_angle};
use crate::droplet::meshing::imported::Section;
use crate::droplet::meshing::wall::Layer;
use crate::error::Result;
use crate::fluid::STANDARD_GRAVITY;
use crate::mesh::Mesh;
use std::sync::Arc;

/// One drop on a cooled substrate.
///
/// ```
/// use dropwise::{Accuracy, Droplet, Fluid, STANDARD_GRAVITY, Size};
///
/// let steam = Fluid::water_at_pressure(101_325.0)?;
/// let droplet = Droplet::new(Size::Volume(2e-9), 110_f64.to_radians())?.sessile(STANDARD_GRAVITY);
/// let on_steel = droplet.clone().layer(1e-3, 15.0).solve(&steam, &Accuracy::default())?;
/// let isothermal = droplet.solve(&steam, &Accuracy::default())?;
/// assert!(on_steel.heat_rate(5.0) < isothermal.heat_rate(5.0));
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Droplet {
    pub(super) form: Form,
    /// The size. A mesh has none, and nor has a description that serves drops of any size.
    pub(super) size: Option<Size>,
    pub(super) conditions: Conditions,
    /// The gravity of a sessile drop. A cap has none.
    pub(super) gravity: Option<f64>,
    pub(super) layers: Vec<Layer>,
    pub(super) wall_radius: Option<WallRadius>,
    pub(super) mesh_size: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum WallRadius {
    Given(f64),
    Wide,
}

#[derive(Clone)]
pub(super) enum Form {
    BuiltIn { angle: f64 },
    Imported(Arc<Section>),
}

impl Droplet {
    /// A spherical cap, from its radius of curvature in m and its contact angle in radians.
    pub fn cap(radius: f64, angle: f64) -> Result<Self> {
        Self::new(Size::Radius(radius), angle)
    }

    /// A spherical cap of any [`Size`]. The contact angle is in radians, from 1° to 179°.
    pub fn new(size: Size, angle: f64) -> Result<Self> {
        Ok(Self { size: Some(size.check()?), ..Self::of_any_size(angle)? })
    }

    /// A spherical cap whose size is left open, for [`Solver::model`](crate::Solver::model).
    pub fn of_any_size(angle: f64) -> Result<Self> {
        Ok(Self::of(Form::BuiltIn { angle: check_angle(angle)? }))
    }

    /// The drop in a mesh. The groups `E1` or `substrate`, `E2` or `axis`, and `E3` or `interface`
    /// name its edges; those without such a name are found from the geometry.
    ///
    /// The whole mesh is liquid. One of several regions is refused if their names or its outline
    /// suggest a solid or a gas; see [`Self::from_mesh_on_solids`].
    pub fn from_mesh(mesh: &Mesh) -> Result<Self> {
        Ok(Self::of(Form::Imported(Arc::new(Section::new(mesh, None)?))))
    }

    /// The drop in a mesh of which some regions are solids, each given with its conductivity in
    /// W/(m·K). The other regions are the liquid, and E1 is where it touches solid.
    ///
    /// The substrate's temperature holds on the edge named `underside` or `bottom`, or else on the
    /// level edge furthest from the drop. The solids' other outer edges are insulated.
    pub fn from_mesh_on_solids(mesh: &Mesh, solids: &[(&str, f64)]) -> Result<Self> {
        Ok(Self::of(Form::Imported(Arc::new(Section::new(mesh, Some(solids))?))))
    }

    /// Lays the straight sides of a mesh's interface on a smooth curve through their nodes, and keeps
    /// real corners. Any other drop is smooth already.
    pub fn smooth_outline(mut self) -> Result<Self> {
        if let Form::Imported(section) = &mut self.form {
            *section = Arc::new(section.smoothed()?);
        }
        Ok(self)
    }

    fn of(form: Form) -> Self {
        Self {
            form,
            size: None,
            conditions: Conditions::default(),
            gravity: None,
            layers: Vec::new(),
            wall_radius: None,
            mesh_size: None,
        }
    }

    /// The interface, conductivity and coating.
    pub fn conditions(self, conditions: Conditions) -> Self {
        Self { conditions, ..self }
    }

    /// Gives the drop its Young–Laplace shape under this gravity, in m/s². Not for a mesh.
    pub fn sessile(self, gravity: f64) -> Self {
        Self { gravity: Some(gravity), ..self }
    }

    /// Adds a wall layer, below any added before, with its thickness in m and its conductivity in
    /// W/(m·K). The substrate's temperature then holds on the underside. Not for a mesh.
    pub fn layer(mut self, thickness: f64, conductivity: f64) -> Self {
        self.layers.push(Layer { thickness, conductivity });
        self
    }

    /// The layers' radius, in m. The default is four times the drop's greatest half-width,
    /// which draws a warning where it costs over 1 % of q_d.
    pub fn wall_radius(self, radius: f64) -> Self {
        Self { wall_radius: Some(WallRadius::Given(radius)), ..self }
    }

    /// Makes the layers so wide that widening them changes q_d by less than the tolerance, as for a
    /// lone drop on a plate.
    pub fn wide_wall(self) -> Self {
        Self { wall_radius: Some(WallRadius::Wide), ..self }
    }

    /// The size of the built-in mesh's cells at the contact line, in m, for a fixed interface on an
    /// isothermal substrate. The default is a twentieth of the base radius.
    pub fn mesh_size(self, size: f64) -> Self {
        Self { mesh_size: Some(size), ..self }
    }

    pub(super) fn section(&self) -> Option<&Section> {
        if let Form::Imported(section) = &self.form { Some(section) } else { None }
    }

    pub(super) fn is_imported(&self) -> bool {
        self.section().is_some()
    }

    /// Text that is equal only for descriptions of the same drop.
    pub(super) fn cache_key(&self) -> String {
        let Self { form, size, conditions, gravity, layers, wall_radius, mesh_size } = self;
        let form = match form {
            Form::BuiltIn { angle } => format!("{angle:?}"),
            Form::Imported(section) => section.cache_key.clone(),
        };
        format!("{form} {:?}", (size, conditions, gravity, layers, wall_radius, mesh_size))
    }

    /// A cap feels standard gravity, although it keeps its shape.
    pub(super) fn felt_gravity(&self) -> f64 {
        self.gravity.unwrap_or(STANDARD_GRAVITY)
    }

    /// The gravity that deforms the drop, or `None` if it stays a cap.
    pub(crate) fn deforming_gravity(&self) -> Option<f64> {
        self.gravity.filter(|&gravity| gravity > 0.0)
    }
}

impl std::fmt::Debug for Droplet {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut out = f.debug_struct("Droplet");
        match &self.form {
            Form::BuiltIn { angle } => out.field("size", &self.size).field("angle", angle),
            Form::Imported(section) => out.field("geometry", &section.geometry),
        };
        out.field("conditions", &self.conditions)
            .field("gravity", &self.gravity)
            .field("layers", &self.layers)
            .finish_non_exhaustive()
    }
}
