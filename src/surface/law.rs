//! The laws for q_d that a whole surface may follow.

/// The heat rate q_d through one drop, as those of a [`Simulation`](crate::Simulation) grow by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DropLaw {
    /// The finite-element q_d.
    Exact,
    /// Kim & Kim's closed form.
    KimKim,
    /// Carey's series model, which is for hemispheres only.
    Carey,
}
