//! Film condensation on a whole plate, tube bank or sphere.

pub(crate) mod heat;
