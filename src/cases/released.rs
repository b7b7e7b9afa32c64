//! What the first release did with headers, and later ones must go on doing. Never change these.
//!
//! A header that names one of that release's flags, as that release cut it, claims the flag. Its
//! column is always read and is not copied to the results, and a near miss refuses the table. Any
//! other column was a label then, so it is still copied and refuses no table that could be computed.

use super::header::{Cut, Reading, is_among};

#[rustfmt::skip]
const FLAGS: [(&str, &str); 6] = [
    ("drop", "radius base-radius volume mesh angle delta-t pressure t-sat fluid interface accommodation \
        h-interface conductivity coating-resistance shape gravity layer wall-radius tol order mesh-size \
        mesh-unit axis preconditioner"),
    ("solve", "mesh conductivity source temperature convection flux probe tol order mesh-unit axis preconditioner"),
    ("surface", "delta-t angle hysteresis site-density r-max coating-resistance accommodation h-interface \
        length pressure t-sat fluid"),
    ("fluid", "pressure t-sat fluid"),
    ("film", "geometry t-wall delta-t length width diameter tilt t-vapor subcooling-factor regime t-radiator \
        profile rows columns row-model fin-radius fin-thickness fin-pitch enhancement pressure t-sat fluid"),
    ("boil", "geometry t-wall delta-t diameter length csf prandtl-exponent emissivity pressure t-sat fluid"),
];

/// The synonyms that claim a flag as its own name does.
pub(super) const ALIASES: &str = "contactangle theta θ dt δt tolerance";

pub(super) fn had_flag(command: &str, flag: &str) -> bool {
    // One table serves both of these commands, and gives the same columns in each.
    let command = if command == "simulate" { "surface" } else { command };
    FLAGS.iter().any(|entry| entry.0 == command && is_among(flag, entry.1))
}

/// Whether that release read a header in this way. It took all from the first bracket on for a unit.
pub(super) fn had_reading(header: &str, reading: &Reading) -> bool {
    let first_bracket = header.find(['[', '(']).filter(|_| header.ends_with([']', ')']));
    match reading.cut {
        _ if reading.is_reordered => false,
        Cut::Brackets(opening) => opening != ',' && first_bracket == Some(reading.name_length),
        Cut::Mark(mark) => first_bracket.is_none() && "_ /,-\n\u{a0}".contains(mark),
        Cut::None => first_bracket.is_none(),
        Cut::Capital => false,
    }
}
