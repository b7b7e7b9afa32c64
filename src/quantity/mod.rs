//! Numbers with units, alone or in sweeps.

pub(crate) mod parse;
pub(crate) mod symbols;
#[cfg(test)]
mod tests;
pub(crate) mod units;
