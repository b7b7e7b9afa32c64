//! The fluids that are compiled in, by name.

mod fit;
mod fits;
mod superseded;

pub(crate) use fit::{Fit, MOST_SUPERHEAT};
pub(crate) use fits::FITS;

use fits::{BLENDS, OTHERS, WATER};

/// Jaro and Winkler's similarity, above which a name is offered.
const NEAR: f64 = 0.8;

#[derive(Clone, Copy)]
pub(crate) enum BuiltIn {
    Water,
    Fitted(&'static Fit),
}

fn key_of(name: &str) -> String {
    let letters = name.chars().filter(|letter| letter.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

fn is_among(key: &str, names: &str) -> bool {
    names.split(' ').any(|own| own == key)
}

impl BuiltIn {
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Water].into_iter().chain(FITS.iter().map(Self::Fitted))
    }

    /// By CoolProp's name or an alias, in any letter case and with any hyphens or spaces.
    pub fn named(name: &str) -> Option<Self> {
        let key = key_of(name);
        Self::all().find(|fluid| is_among(&key, fluid.names()))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Water => "water",
            Self::Fitted(fit) => fit.name,
        }
    }

    pub fn names(self) -> &'static str {
        match self {
            Self::Water => WATER,
            Self::Fitted(fit) => fit.names,
        }
    }

    /// The keys of the properties that follow REFPROP, parted by spaces.
    pub fn keys_from_refprop(self) -> &'static str {
        match self {
            Self::Water => "",
            Self::Fitted(fit) => fit.from_refprop,
        }
    }

    /// Why a name is none of these.
    pub fn why_not(name: &str) -> String {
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
        for fluid in Self::all() {
            for own in fluid.names().split(' ') {
                // The second measure puts a single slip first.
                let slips = strsim::damerau_levenshtein(&key, own) as f64;
                let likeness = strsim::jaro_winkler(&key, own) + 0.1 / (1.0 + slips * slips);
                if likeness > best {
                    (nearest, best) = (Some(fluid.name()), likeness);
                }
            }
        }
        let guess = nearest.map(|name| format!("; did you mean {}?", plain(name)));
        format!("`{name}` is not a built-in fluid{}", guess.unwrap_or(".".into()))
    }
}

/// As people write it in a sentence.
fn plain(name: &str) -> String {
    let is_word = name.chars().skip(1).all(|letter| letter.is_ascii_lowercase());
    if is_word { name.to_lowercase() } else { name.into() }
}
