//! Finds a drop, its edges and any solid under it in an imported mesh.

mod contact_line;
mod doubts;
mod edges;
mod names;
mod solids;

use crate::droplet::geometry::cap::Geometry;
use crate::error::Result;
use crate::mesh::{Grid, Mesh, Side, SideRun};
use crate::warning::Warning;

#[derive(Clone)]
pub(crate) struct Section {
    /// The mesh, with the labels of a drop or of a drop on a wall. Region 0 is the liquid.
    pub grid: Grid,
    /// The conductivities of the other regions, in W/(m·K).
    pub solids: Vec<f64>,
    /// The sides of E3, anticlockwise.
    interface: Vec<Side>,
    pub contact_vertex: u32,
    pub geometry: Geometry,
    /// The mesh's size, and where any underside was found.
    pub summary: String,
    pub warnings: Vec<Warning>,
    /// Text that is equal only for sections made in the same way from one mesh.
    pub cache_key: String,
}

impl Section {
    /// `solids` names regions, each with its conductivity. `None` leaves open whether there are any.
    pub fn new(mesh: &Mesh, solids: Option<&[(&str, f64)]>) -> Result<Self> {
        let mut section = match solids {
            Some(solids @ [_, ..]) => solids::on_solids(mesh, solids)?,
            Some([]) => edges::all_liquid(mesh)?,
            None => doubts::presumed_liquid(mesh)?,
        };
        if section.solids.is_empty() {
            section.warnings.extend(doubts::check_axis(mesh, &section)?);
        }
        section.warnings.extend(doubts::check_size(mesh, &section.geometry));
        section.warnings.extend(section.outline_warning());
        section.cache_key = format!("{} {solids:?}", mesh.identity());
        Ok(section)
    }

    fn outline(&self) -> SideRun {
        SideRun::new(&self.grid, &self.interface)
    }

    /// The greatest angle between a straight side of E3 and the smooth curve through its nodes.
    pub fn greatest_bend(&self) -> f64 {
        self.outline().greatest_bend()
    }

    /// The same section, with E3 laid on the smooth curve through its nodes.
    pub fn smoothed(&self) -> Result<Self> {
        let grid = self.grid.bent(&self.interface, &self.outline().bends())?;
        let under_interface = grid.revolved_volume(&self.interface);
        let volume =
            self.geometry.volume + under_interface - self.grid.revolved_volume(&self.interface);

        let Geometry { base_radius, height, half_width, .. } = self.geometry;
        let enclosed = if self.solids.is_empty() { volume } else { under_interface };
        let geometry =
            Geometry { height, half_width, volume, ..Geometry::cap_holding(base_radius, enclosed) };
        Ok(Self {
            grid,
            geometry,
            cache_key: format!("{} smoothed", self.cache_key),
            ..self.clone()
        })
    }
}

/// The sides of a loop that have one label, from where they start.
fn run_in(grid: &Grid, outline: &[Side], label: u32) -> Vec<Side> {
    let has_label = |side: &Side| grid.label(*side) == label;
    let other = outline.iter().position(|side| !has_label(side)).unwrap_or_default();
    outline[other..].iter().chain(&outline[..other]).copied().filter(has_label).collect()
}
