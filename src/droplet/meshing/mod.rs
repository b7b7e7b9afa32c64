//! The third stage: meshes of a drop and its wall, built in or imported.

mod bent;
pub(super) mod imported;
pub(super) mod lean;
pub(super) mod mesher;
#[cfg(test)]
mod tests;
mod toroidal;
pub(super) mod wall;
