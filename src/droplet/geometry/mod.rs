//! The first stage: a drop's measures, and the curve of its interface.

pub(super) mod cap;
pub(super) mod chebyshev;
pub(super) mod outline;
pub(super) mod sessile;
