//! `simulate --sites`: random sites, a grid, or a table of places.

use super::block::Inputs;
use super::command::Request;
use super::fault::Outcome;
use super::flag::{Domain::Any, Flag, Kind::*};
use crate::Sites;
use crate::quantity::units::Dimension::Length;

pub(crate) static SITES: Flag = Flag::new("sites", "sites", Path)
    .help("The nucleation sites: random, grid, or a table of their x and y, which needs {side}")
    .or_names(&["random", "grid"])
    .default("random");

/// A place of more than a metre has lost its unit.
static X: Flag = Flag::new("x", "x_m", Quantity(Length, Any))
    .known_as("xpos xposition posx positionx xcoordinate centerx centrex centroidx")
    .likely(f64::NEG_INFINITY, 1.0);
static Y: Flag = Flag::new("y", "y_m", Quantity(Length, Any))
    .known_as("ypos yposition posy positiony ycoordinate centery centrey centroidy")
    .likely(f64::NEG_INFINITY, 1.0);
pub(crate) static SITE_COLUMNS: [&Flag; 2] = [&X, &Y];

pub(super) fn sites(inputs: Inputs, request: &Request) -> Outcome<Sites> {
    match inputs.path(&SITES) {
        Some(path) => {
            Ok(Sites::Given(request.tables.sites(path).map_err(|error| SITES.blame(error))?))
        }
        None if inputs.choice(&SITES) == Some("grid") => Ok(Sites::Grid),
        None => Ok(Sites::Random),
    }
}
