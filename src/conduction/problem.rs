//! A conduction problem stated by the names in a mesh, and its translation to labels.

use super::model::{Condition, Material, Model};
use crate::error::{Error, Result, finite, non_negative, positive, require};
use crate::mesh::{Dimension, Grid, Mesh, Point, Side, near};
use crate::remedy::Remedy;

/// The names of the bounding lines: which coordinate each holds, and whether at its greatest.
const LINES: [(&str, usize, bool); 4] =
    [("r-min", 0, false), ("r-max", 0, true), ("z-min", 1, false), ("z-max", 1, true)];

/// Steady conduction in any axisymmetric body.
///
/// A region or an edge is the name or the number of a physical group, or in a mesh without groups
/// the number of a surface or a curve. The edges `r-min`, `r-max`,
/// `z-min` and `z-max` are the outer edges on those lines. Edges with no condition are insulated.
///
/// ```
/// use dropwise::{Accuracy, Mesh, MeshOptions, Problem};
///
/// let tube = Mesh::read("meshes/tube.msh", &MeshOptions::default())?;
/// let problem = Problem::new(&tube).conductivity(1.0);
/// let solution = problem.temperature("r-min", 301.0).temperature("r-max", 300.0).solve(&Accuracy::default())?;
/// let exact = std::f64::consts::TAU / 2_f64.ln();
/// assert!((solution.heat_in("r-min").unwrap() / exact - 1.0).abs() < 1e-4);
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Problem {
    pub(super) mesh: Mesh,
    conductivities: Vec<(Option<String>, f64)>,
    sources: Vec<(Option<String>, f64)>,
    pub(super) edges: Vec<(String, Condition)>,
    pub(super) probes: Vec<Point>,
}

impl Problem {
    /// A problem with no materials and no conditions yet.
    pub fn new(mesh: &Mesh) -> Self {
        Self {
            mesh: mesh.clone(),
            conductivities: Vec::new(),
            sources: Vec::new(),
            edges: Vec::new(),
            probes: Vec::new(),
        }
    }

    /// The conductivity, in W/(m·K), of every region that is not given its own.
    pub fn conductivity(mut self, conductivity: f64) -> Self {
        self.conductivities.push((None, conductivity));
        self
    }

    /// One region's conductivity, in W/(m·K).
    pub fn region_conductivity(mut self, region: &str, conductivity: f64) -> Self {
        self.conductivities.push((Some(region.into()), conductivity));
        self
    }

    /// The heat released, in W/m³, in every region that is not given its own.
    pub fn source(mut self, power_density: f64) -> Self {
        self.sources.push((None, power_density));
        self
    }

    /// The heat released in one region, in W/m³.
    pub fn region_source(mut self, region: &str, power_density: f64) -> Self {
        self.sources.push((Some(region.into()), power_density));
        self
    }

    /// Holds an edge at a temperature, in K.
    pub fn temperature(self, edge: &str, temperature: f64) -> Self {
        self.with_edge(edge, Condition::Temperature(temperature))
    }

    /// Lets an edge exchange heat, with a coefficient in W/(m²·K), with surroundings at `ambient` K.
    pub fn convection(self, edge: &str, coefficient: f64, ambient: f64) -> Self {
        self.with_edge(edge, Condition::Convection { coefficient, ambient })
    }

    /// Feeds an edge with a heat flux, in W/m², positive inward.
    pub fn flux(self, edge: &str, flux: f64) -> Self {
        self.with_edge(edge, Condition::Flux(flux))
    }

    /// Puts a contact resistance, in m²·K/W, on an edge inside the body.
    pub fn contact(self, edge: &str, resistance: f64) -> Self {
        let joint =
            if resistance == 0.0 { Condition::Inner } else { Condition::Contact(resistance) };
        self.with_edge(edge, joint)
    }

    /// Asks for the temperature at a point, in m.
    pub fn probe(mut self, r: f64, z: f64) -> Self {
        self.probes.push([r, z]);
        self
    }

    fn with_edge(mut self, edge: &str, condition: Condition) -> Self {
        self.edges.push((edge.into(), condition));
        self
    }

    /// The grid relabelled by material and by condition. Label k is the k-th edge given.
    pub(super) fn resolve(&self) -> Result<(Grid, Model)> {
        self.check_values()?;
        let mut grid = self.mesh.grid().unlabelled();
        let materials = self.assign_materials(&mut grid)?;
        let conditions = self.assign_conditions(&mut grid)?;
        check_anchored(&grid, self.mesh.boundary(), &conditions)?;
        Ok((grid, Model::new(materials, conditions)))
    }

    fn check_values(&self) -> Result<()> {
        self.conductivities
            .iter()
            .try_for_each(|(_, k)| positive("a conductivity", *k).map(drop))?;
        self.sources.iter().try_for_each(|(_, source)| finite("a source", *source).map(drop))?;
        for (name, condition) in &self.edges {
            if let Some(temperature) = condition.temperature() {
                non_negative(&format!("the temperature of `{name}`, in K,"), temperature)?;
            }
            match *condition {
                Condition::Convection { coefficient, .. } => {
                    positive(&format!("the coefficient of `{name}`"), coefficient)?
                }
                Condition::Flux(flux) => finite(&format!("the flux of `{name}`"), flux)?,
                Condition::Contact(resistance) => {
                    non_negative(&format!("the contact resistance of `{name}`"), resistance)?
                }
                _ => continue,
            };
        }
        Ok(())
    }

    /// For each of the mesh's labels, whether it is in the named group.
    fn members(&self, dimension: Dimension, name: &str) -> Result<Vec<bool>> {
        let tags = self.mesh.find_groups(dimension, name);
        if tags.is_empty() {
            let mut known = self.mesh.group_names(dimension, |_| true);
            let what = if dimension == Dimension::Edge { "edge" } else { "region" };
            known.extend(
                LINES.iter().filter(|_| dimension == Dimension::Edge).map(|line| line.0.into()),
            );
            let known = if known.is_empty() {
                "none, so give the value without a name".into()
            } else {
                known.join(", ")
            };
            return Err(Error::Input(format!(
                "the mesh has no {what} `{name}`; its {what}s are: {known}"
            )));
        }
        let is_member = |of_label: &Vec<u32>| of_label.iter().any(|tag| tags.contains(tag));
        Ok(self.mesh.label_tags().iter().map(is_member).collect())
    }

    /// The value for each of the mesh's labels: its region's, or else the one given without a name.
    fn by_label(&self, what: &str, given: &[(Option<String>, f64)]) -> Result<Vec<Option<f64>>> {
        let mut named: Vec<Option<(&str, f64)>> = vec![None; self.mesh.label_tags().len()];
        let mut general = None;
        for (region, value) in given {
            let Some(region) = region else {
                require!(
                    general.replace(*value).is_none(),
                    "the {what} is given twice without a region; name the regions"
                );
                continue;
            };
            let members = self.members(Dimension::Region, region)?;
            let regions = self.mesh.grid().cells.iter().map(|cell| cell.region as usize);
            let cells = regions.filter(|&label| members[label]);
            require!(cells.clone().next().is_some(), "{}", empty_group(region));
            for label in cells {
                if let Some((other, earlier)) = named[label].replace((region, *value)) {
                    require!(
                        earlier == *value,
                        "`{other}` and `{region}` share cells but differ in {what}"
                    );
                }
            }
        }
        Ok(named.into_iter().map(|of_label| of_label.map(|(_, value)| value).or(general)).collect())
    }

    fn assign_materials(&self, grid: &mut Grid) -> Result<Vec<Material>> {
        let conductivities = self.by_label("conductivity", &self.conductivities)?;
        let sources = self.by_label("source", &self.sources)?;
        let (mut materials, mut region_of) = (Vec::new(), vec![None; sources.len()]);
        for index in 0..grid.cells.len() {
            let label = grid.cells[index].region as usize;
            let Some(conductivity) = conductivities[label] else {
                let names = self.mesh.group_names(Dimension::Region, |tag| {
                    self.mesh.label_tags()[label].contains(&tag)
                });
                let region = names
                    .first()
                    .map_or_else(|| near(grid.centre(index)), |name| format!("`{name}`"));
                let cause = format!("the region {region} has no conductivity");
                return Err(Error::Input(Remedy::Conductivity.after(cause)));
            };
            grid.cells[index].region = *region_of[label].get_or_insert_with(|| {
                let number = self.mesh.label_tags()[label].first().copied().unwrap_or(0);
                let source = sources[label].unwrap_or(0.0);
                materials.push(Material { source, ..Material::passive(conductivity, number) });
                materials.len() as u32 - 1
            });
        }
        Ok(materials)
    }

    fn sides_of(&self, name: &str) -> Result<Vec<Side>> {
        let (grid, bounds) = (self.mesh.grid(), self.mesh.bounds());
        let line = LINES.iter().find(|line| line.0.eq_ignore_ascii_case(name));
        if let Some(&(_, axis, greatest)) =
            line.filter(|_| self.mesh.find_groups(Dimension::Edge, name).is_empty())
        {
            let level = if greatest { bounds.high[axis] } else { bounds.low[axis] };
            let on_line = |side: &Side| bounds.lies_on(&grid.side_positions(*side), axis, level);
            let sides: Vec<Side> = self.mesh.boundary().iter().copied().filter(on_line).collect();
            require!(
                !sides.is_empty(),
                "no edge of the mesh lies along {name} ({level:.4e} m); use a physical group"
            );
            return Ok(sides);
        }
        let members = self.members(Dimension::Edge, name)?;
        let sides: Vec<Side> =
            grid.labelled_sides().filter(|&side| members[grid.label(side) as usize]).collect();
        require!(!sides.is_empty(), "{}", empty_group(name));
        Ok(sides)
    }

    fn assign_conditions(&self, grid: &mut Grid) -> Result<Vec<Condition>> {
        let (insulated, axis) = (self.edges.len() as u32, self.edges.len() as u32 + 1);
        for &side in self.mesh.boundary() {
            grid.cells[side.cell].labels[side.side] =
                if grid.is_on_axis(side) { axis } else { insulated };
        }
        for (label, (name, condition)) in (0..).zip(&self.edges) {
            let mut sides = self.sides_of(name)?;
            sides.retain(|&side| grid.label(side) != axis);
            require!(
                !sides.is_empty() || *condition == Condition::Flux(0.0),
                "the edge `{name}` lies on the axis, which has no area and takes no condition"
            );
            for side in sides {
                let earlier =
                    std::mem::replace(&mut grid.cells[side.cell].labels[side.side], label);
                require!(
                    earlier != insulated
                        || !matches!(condition, Condition::Contact(_) | Condition::Inner),
                    "the edge `{name}` is an outer one, and a contact resistance lies between two cells; use convection with H = 1/R there"
                );
                if let Some((other, _)) = self.edges.get(earlier as usize) {
                    let place = near(grid.map_side(side, 0.5).0);
                    return Err(Error::Input(format!(
                        "the edges `{other}` and `{name}` overlap {place}; each edge takes one condition"
                    )));
                }
            }
        }
        let of_edges = self.edges.iter().map(|edge| edge.1);
        Ok(of_edges.chain([Condition::Insulated, Condition::Axis]).collect())
    }
}

fn empty_group(name: &str) -> String {
    format!(
        "the group `{name}` has no elements on this mesh (each edge must be the side of a cell; in Gmsh, Mesh.SaveAll drops groups from MSH 2 files, so use MSH 4)"
    )
}

/// Each connected piece needs a temperature somewhere, or its level is undetermined.
fn check_anchored(grid: &Grid, boundary: &[Side], conditions: &[Condition]) -> Result<()> {
    let is_anchor = |side: &Side| conditions[grid.label(*side) as usize].temperature().is_some();
    if boundary.iter().any(is_anchor) && grid.single_loop(boundary).is_some() {
        return Ok(());
    }

    let pieces = grid.pieces();
    let mut anchored = vec![false; grid.vertex_count];
    for side in grid.labelled_sides().filter(is_anchor) {
        anchored[pieces[grid.side_vertices(side)[0] as usize] as usize] = true;
    }
    match grid.cells.iter().position(|cell| !anchored[pieces[cell.vertices[0] as usize] as usize]) {
        None => Ok(()),
        Some(cell) => Err(Error::Input(format!(
            "the piece {} has no temperature or convection edge, so its temperature is undetermined; give it one",
            near(grid.centre(cell))
        ))),
    }
}
