//! The flags for a forest of pillars under the drops.

use super::block::Inputs;
use super::fault::Outcome;
use super::flag::{Domain::*, EntryForm, Flag, Kind::*, Naming};
use crate::quantity::units::Dimension::{Conductivity, Length, Number};
use crate::{Pillars, Warning};

const FORM: EntryForm = EntryForm {
    syntax: "HEIGHT,SHARE,K",
    name: Naming::None,
    parts: &[(Length, Positive), (Number, Share), (Conductivity, Positive)],
};

pub(super) const BASE_RESISTANCE: &str = "base_resistance_m2K_W";

pub(super) static PILLARS: Flag = Flag::new("pillars", "pillars", Entries(FORM))
    .help("Pillars under the drops: their height, m, their share of the wall, and their conductivity, W/mK. {coating-resistance} lies on them")
    .revealing(BASE_RESISTANCE);
pub(super) static WETTING: Flag = Flag::new("wetting", "wetting", Choice(&["suspended", "partial"]))
    .help("With {pillars}: drops rest on their tips, or liquid fills the gaps under them [default: suspended]")
    .needs("pillars");

pub(super) fn pillars(inputs: Inputs) -> Outcome<Option<Pillars>> {
    let entry = match inputs.entries(&PILLARS) {
        [] => return Ok(None),
        [entry] => entry,
        _ => return Err(PILLARS.refuse("a case has one kind of pillars, so give it once")),
    };

    let is_filled = inputs.choice(&WETTING) == Some("partial");
    let forest = if is_filled { Pillars::partly_wetted } else { Pillars::suspended };
    Ok(Some(forest(entry.values[0], entry.values[1], entry.values[2])))
}

pub(super) fn unused_wetting(inputs: Inputs) -> Option<Warning> {
    let message = "{wetting} is ignored without {pillars}";
    (inputs.is_given(&WETTING) && !inputs.is_given(&PILLARS))
        .then(|| Warning::new("unused-wetting", inputs.spell(message)))
}
