//! The second stage: a drop's edges, and the conditions that hold on them.

pub(super) mod conditions;
pub(super) mod edges;
pub(super) mod pillars;
