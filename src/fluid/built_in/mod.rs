//! The fluids that are compiled in, by name.

mod fit;
mod fits;
#[cfg(feature = "cli")]
mod superseded;

pub(crate) use fit::{Fit, MOST_SUPERHEAT};
pub(crate) use fits::FITS;

use crate::fluid::SaturationCurve;
use fits::{BLENDS, OTHERS};

pub(super) const WATER_ALIASES: &str = fits::WATER;

/// Jaro and Winkler's similarity, above which a name is offered.
const NEAR: f64 = 0.8;

pub(super) fn key_of(name: &str) -> String {
    let letters = name.chars().filter(|letter| letter.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

fn is_among(key: &str, names: &str) -> bool {
    names.split(' ').any(|known| known == key)
}

/// Explains why no built-in fluid has this name.
pub(super) fn why_not(name: &str) -> String {
    let key = key_of(name);
    // ASHRAE's 400 and 500 series.
    let is_numbered_blend = (key.starts_with("r4") || key.starts_with("r5"))
        && key.chars().skip(1).take_while(char::is_ascii_digit).count() == 3;
    if is_among(&key, BLENDS) || is_numbered_blend || name.contains(['&', '+']) {
        return format!(
            "`{name}` is a blend, and only pure fluids are modelled: a mixture condenses over a range of temperatures, against a resistance to diffusion"
        );
    }
    if is_among(&key, OTHERS) {
        return format!(
            "`{name}` is not built in, as CoolProp lacks its surface tension or transport properties; give a saturation table of it"
        );
    }

    let (mut nearest, mut best) = (None, NEAR);
    for fluid in SaturationCurve::built_in() {
        for alias in fluid.aliases() {
            // The second measure puts a single slip first.
            let slips = strsim::damerau_levenshtein(&key, alias) as f64;
            let likeness = strsim::jaro_winkler(&key, alias) + 0.1 / (1.0 + slips * slips);
            if likeness > best {
                (nearest, best) = (Some(fluid.name()), likeness);
            }
        }
    }
    let guess = nearest.map(|name| format!("; did you mean {}?", plain(name)));
    format!("`{name}` is not a built-in fluid{}", guess.unwrap_or(".".into()))
}

/// A fluid's name as people write it in a sentence.
fn plain(name: &str) -> String {
    let is_word = name.chars().skip(1).all(|letter| letter.is_ascii_lowercase());
    if is_word { name.to_lowercase() } else { name.into() }
}
