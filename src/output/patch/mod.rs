//! A simulated patch as tables, a picture and VTK files.

mod caps;
#[cfg(feature = "cli")]
mod files;
mod picture;
#[cfg(feature = "cli")]
pub(crate) mod tables;

#[cfg(feature = "cli")]
pub(crate) use files::PatchFiles;
