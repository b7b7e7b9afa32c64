//! Charts as SVG, sized so that their text is 8 pt in a journal's column of 85 mm.

mod curves;
mod frame;
mod scale;

pub(crate) use curves::{Series, Stroke};
pub(crate) use frame::{Chart, svg, svg_of_words};
pub(crate) use scale::{Axis, Spacing};
