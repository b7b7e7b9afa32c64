//! x
#![allow(unused, missing_docs)]
mod error; mod fem; mod linalg; mod mesh; mod conduction; mod warning; mod root; pub mod droplet;
