//! Any text is refused or gives finite values. The parser is private, so it is compiled in here.
#![no_main]
#![allow(dead_code)]

#[path = "../../src/quantity/parse.rs"]
mod quantity;
#[path = "../../src/quantity/symbols.rs"]
mod symbols;
#[path = "../../src/quantity/units.rs"]
mod units;

use units::Dimension::*;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for dimension in [Number, Length, Temperature, Pressure, Coefficient, AreaDensity] {
        if let Ok(sweep) = quantity::Sweep::parse(text, dimension, units::SI) {
            let last = sweep.len() - 1;
            assert!(
                [0, last.min(1), last / 2, last]
                    .iter()
                    .all(|&index| sweep.value(index).is_finite())
            );
        }
    }
});
