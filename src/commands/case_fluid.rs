//! A fluid as the flags of a case gave it.

use crate::{Fluid, Warning};

pub(crate) struct CaseFluid {
    pub fluid: Fluid,
    /// Whether it came from a file of constants, which holds its own state.
    pub is_constant: bool,
    /// Says that a pressure was given which the fluid's constant properties do not follow.
    pub unused_pressure: Option<Warning>,
}

impl std::ops::Deref for CaseFluid {
    type Target = Fluid;

    fn deref(&self) -> &Fluid {
        &self.fluid
    }
}
