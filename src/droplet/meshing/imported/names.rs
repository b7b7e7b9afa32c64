//! What the name of a group says that it is.

const GASES: &str = "gas air vapor vapour steam ambient atmosphere nitrogen";
const LIQUIDS: &str = "liquid drop droplet water condensate";
const SOLIDS: &str = "solid substrate wall coating coat promoter plate disc disk slab pillar post heater \
    metal steel copper cu brass aluminium aluminum gold silicon si oxide glass polymer ptfe teflon pdms";
const AXES: &str = "e2 axis symmetry sym centerline centreline axisymmetric axisymmetry";
const BASES: &str = "e1 substrate wall walls base bottom plate floor";

/// Words end at anything but a letter or a digit, and where a capital follows a small letter. A
/// number at the end of one does not count.
fn has_word(name: &str, wanted: &str) -> bool {
    let (mut spaced, mut after_small) = (String::new(), false);
    for letter in name.chars() {
        if letter.is_uppercase() && after_small {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase());
        after_small = letter.is_lowercase();
    }

    let is_wanted = |word: &str| {
        wanted
            .split_whitespace()
            .any(|known| known == word || known == word.trim_end_matches(char::is_numeric))
    };
    spaced.split(|letter: char| !letter.is_alphanumeric()).any(is_wanted)
}

pub(super) fn is_gas(region: &str) -> bool {
    has_word(region, GASES)
}

/// `liquid_near_wall` is none.
pub(super) fn is_solid(region: &str) -> bool {
    has_word(region, SOLIDS) && !has_word(region, LIQUIDS)
}

pub(super) fn is_axis(edge: &str) -> bool {
    has_word(edge, AXES)
}

pub(super) fn is_base(edge: &str) -> bool {
    has_word(edge, BASES)
}

/// Lists names for a message.
pub(super) fn listed(names: &[String]) -> String {
    names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}
