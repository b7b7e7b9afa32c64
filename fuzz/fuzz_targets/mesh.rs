//! Any bytes are refused or give a mesh with a finite volume.
#![no_main]

use dropwise::{Droplet, Mesh, MeshOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(mesh) = Mesh::from_bytes(bytes, &MeshOptions::default()) {
        assert!(mesh.volume().is_finite());
        Droplet::from_mesh(&mesh).ok();
    }
});
