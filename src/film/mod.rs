//! Film condensation on a whole plate, tube bank or sphere.

mod gas;
mod heat;

use crate::correlations::film::SUBCOOLING_FACTOR;
use crate::error::{Result, positive, require};
use crate::gas::Gas;
pub use heat::{FilmHeat, FilmRegime};

/// A cold surface under a film of condensate. Lengths are in m.
///
/// Solving it refuses a setting that does not apply to its shape, such as the rows of a sphere.
///
/// ```
/// use dropwise::{Cooling, Film, FilmRegime, Fluid};
///
/// let steam = Fluid::water_at_pressure(101_325.0)?;
/// let heat = Film::vertical_tube(0.08, 1.0).solve(&steam, &Cooling::wall(323.15))?;
/// assert!(heat.regime == FilmRegime::Wavy && (heat.coefficient / 5244.0 - 1.0).abs() < 3e-3);
/// # Ok::<(), dropwise::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Film {
    shape: Shape,
    tilt: f64,
    is_always_laminar: bool,
    t_radiator: Option<f64>,
    t_vapor: Option<f64>,
    subcooling_factor: f64,
    bank: Bank,
    gas: Option<Gas>,
}

#[derive(Clone, Copy, Debug)]
enum Shape {
    Plate { length: f64, width: f64 },
    VerticalTube { diameter: f64, length: f64 },
    Tube { diameter: f64, length: f64 },
    Sphere { diameter: f64 },
}

/// The settings that only horizontal tubes have.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Bank {
    rows: u32,
    columns: u32,
    row_model: RowModel,
    enhancement: Option<Enhancement>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Enhancement {
    Factor(f64),
    Fins { tip_radius: f64, thickness: f64, pitch: f64 },
}

/// How the condensate from the tubes above lowers the mean h of a column of N tubes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RowModel {
    /// N^−¼, for condensate that falls as a sheet.
    Nusselt,
    /// N^−⅙, for condensate that drips. It is the default.
    Kern,
    /// Every tube has the top one's h.
    Independent,
}

const ONE_TUBE: Bank = Bank { rows: 1, columns: 1, row_model: RowModel::Kern, enhancement: None };

impl Film {
    fn on(shape: Shape) -> Self {
        Self {
            shape,
            tilt: 0.0,
            is_always_laminar: false,
            t_radiator: None,
            t_vapor: None,
            subcooling_factor: SUBCOOLING_FACTOR,
            bank: ONE_TUBE,
            gas: None,
        }
    }

    /// A vertical plate. The film runs down its length.
    pub fn plate(length: f64, width: f64) -> Self {
        Self::on(Shape::Plate { length, width })
    }

    /// The outside of a vertical tube.
    pub fn vertical_tube(diameter: f64, length: f64) -> Self {
        Self::on(Shape::VerticalTube { diameter, length })
    }

    /// The outside of a horizontal tube, or of each tube of a [`bank`](Self::bank).
    pub fn tube(diameter: f64, length: f64) -> Self {
        Self::on(Shape::Tube { diameter, length })
    }

    /// A sphere.
    pub fn sphere(diameter: f64) -> Self {
        Self::on(Shape::Sphere { diameter })
    }

    /// Tilts a plate from the vertical, by an angle in radians. The model holds up to 60°.
    pub fn tilt(self, tilt: f64) -> Self {
        Self { tilt, ..self }
    }

    /// Keeps Nusselt's laminar film at any Reynolds number.
    pub fn laminar(self) -> Self {
        Self { is_always_laminar: true, ..self }
    }

    /// Faces a plate or a vertical tube with a black surface at this temperature, in K. The film is
    /// then taken as laminar.
    pub fn radiator(self, temperature: f64) -> Self {
        Self { t_radiator: Some(temperature), ..self }
    }

    /// Superheats the vapour to this temperature, in K.
    pub fn vapor_temperature(self, temperature: f64) -> Self {
        Self { t_vapor: Some(temperature), ..self }
    }

    /// Puts gas in the vapour. A stream runs along a plate or a vertical tube, and across a horizontal one.
    pub fn gas(self, gas: Gas) -> Self {
        Self { gas: Some(gas), ..self }
    }

    /// The share of c_p ΔT that is added to the latent heat. The default is 0.68.
    pub fn subcooling_factor(self, subcooling_factor: f64) -> Self {
        Self { subcooling_factor, ..self }
    }

    /// Makes a bank of horizontal tubes, with `rows` above one another and `columns` side by side.
    pub fn bank(self, rows: u32, columns: u32) -> Self {
        Self { bank: Bank { rows, columns, ..self.bank }, ..self }
    }

    /// How the rows of a bank affect each other.
    pub fn row_model(self, row_model: RowModel) -> Self {
        Self { bank: Bank { row_model, ..self.bank }, ..self }
    }

    /// Gives horizontal tubes annular fins, in place of any [`enhancement`](Self::enhancement).
    pub fn fins(self, tip_radius: f64, thickness: f64, pitch: f64) -> Self {
        let enhancement = Some(Enhancement::Fins { tip_radius, thickness, pitch });
        Self { bank: Bank { enhancement, ..self.bank }, ..self }
    }

    /// Multiplies the rate of horizontal tubes by a known factor, in place of any [`fins`](Self::fins).
    pub fn enhancement(self, factor: f64) -> Self {
        Self { bank: Bank { enhancement: Some(Enhancement::Factor(factor)), ..self.bank }, ..self }
    }

    fn check(&self) -> Result<()> {
        let (lengths, is_plate, is_upright) = match self.shape {
            Shape::Plate { length, width } => ([length, width], true, true),
            Shape::VerticalTube { diameter, length } => ([diameter, length], false, true),
            Shape::Tube { diameter, length } => ([diameter, length], false, false),
            Shape::Sphere { diameter } => ([diameter; 2], false, false),
        };
        for length in lengths {
            positive("each length of the surface", length)?;
        }

        let is_tube = matches!(self.shape, Shape::Tube { .. });
        require!(
            is_tube || self.bank == ONE_TUBE,
            "only horizontal tubes have banks, fins or an enhancement"
        );
        require!(self.bank.rows > 0 && self.bank.columns > 0, "a bank needs a row and a column");
        require!(is_plate || self.tilt == 0.0, "only a plate can be tilted");
        require!(
            (0.0..90.0).contains(&self.tilt.to_degrees()),
            "the tilt must be from 0° to below 90°"
        );
        require!(
            is_upright || self.t_radiator.is_none(),
            "only a plate or a vertical tube can face a radiator"
        );
        Ok(())
    }
}
