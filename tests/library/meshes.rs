use crate::{assert_close, seeded, steam};
use dropwise::*;
use proptest::prelude::*;

fn read(bytes: &[u8]) -> Result<Mesh> {
    Mesh::from_bytes(bytes, &MeshOptions::default())
}

/// Triangles from corner coordinates. Equal corners are one node, unless `apart`.
fn triangles(cells: &[[[f64; 2]; 3]], apart: bool) -> Result<Mesh> {
    let corners = cells.as_flattened();
    let tag = |k: usize| {
        1 + if apart { k } else { corners.iter().position(|corner| *corner == corners[k]).unwrap() }
    };
    let nodes: String =
        corners.iter().zip(1..).map(|([r, z], tag)| format!("{tag} {r} {z} 0\n")).collect();
    let elements: String = (0..cells.len())
        .map(|k| format!("{} 2 0 {} {} {}\n", k + 1, tag(3 * k), tag(3 * k + 1), tag(3 * k + 2)))
        .collect();
    read(format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n{nodes}$EndNodes\n$Elements\n{}\n{elements}$EndElements\n", corners.len(), cells.len()).as_bytes())
}

#[test]
fn regions_must_share_their_nodes() {
    let (lower, upper) =
        ([[1.0, 0.0], [2.0, 0.0], [1.0, 1.0]], [[2.0, 0.0], [2.0, 1.0], [1.0, 1.0]]);
    assert_close(
        triangles(&[lower, upper], false).unwrap().volume(),
        3.0 * std::f64::consts::PI,
        1e-14,
    );
    let hanging =
        [lower, [[2.0, 0.0], [2.0, 1.0], [1.5, 0.5]], [[1.5, 0.5], [2.0, 1.0], [1.0, 1.0]]];
    let crossing = [lower, [[1.3, 0.3], [3.0, 0.3], [3.0, 1.0]]];
    for refused in
        [triangles(&[lower, upper], true), triangles(&hanging, false), triangles(&crossing, false)]
    {
        assert!(refused.unwrap_err().to_string().contains("share no nodes"));
    }
    let inside = triangles(&[lower, [[1.1, 0.1], [1.3, 0.1], [1.1, 0.3]]], false);
    assert!(inside.unwrap_err().to_string().contains("on top of another"));
    assert!(
        triangles(&[[[1.0, 0.0], [2.0, 1.0], [3.0, 2.0]]], false)
            .unwrap_err()
            .to_string()
            .contains("no area")
    );
}

#[test]
fn a_coarse_mesh_is_refined_inside_its_own_bound() {
    let conditions = Conditions::default().conductivity(1.0).interface(Interface::Coefficient(1e7));
    let droplet = Droplet::from_mesh(&read(include_bytes!("../../meshes/drop.msh")).unwrap())
        .unwrap()
        .conditions(conditions);
    let solved = droplet.solve(&steam(), &Accuracy::tolerance(1e-7)).unwrap();
    // The 60° cap at Bi = 100 in validation/cap.csv.
    assert_close(solved.shape_factor(), 24.8587503005, 1e-7);
    assert_close(solved.geometry().angle.to_degrees(), 60.0, 1e-7);
    let as_it_stands = droplet.solve(&steam(), &Accuracy::order(1)).unwrap();
    assert!(
        as_it_stands.shape_factor() > 30.0
            && as_it_stands.shape_factor() * (1.0 - as_it_stands.relative_error().unwrap()) < 24.85
    );
}

#[test]
fn what_is_not_one_drop_is_refused_as_one() {
    let tube = Droplet::from_mesh(&read(include_bytes!("../../meshes/tube.msh")).unwrap());
    assert!(tube.unwrap_err().to_string().contains("a drop must reach r = 0"));
}

/// A drop of straight triangles that fan out from the origin to an outline.
fn fan(outline: &[[f64; 2]]) -> Droplet {
    let cells: Vec<[[f64; 2]; 3]> =
        outline.windows(2).map(|pair| [[0.0; 2], pair[0], pair[1]]).collect();
    Droplet::from_mesh(&triangles(&cells, false).unwrap())
        .unwrap()
        .conditions(crate::unit_conditions(100.0))
}

#[test]
fn a_smooth_outline_restores_a_circle_and_keeps_corners() {
    let shape_factor = |droplet: Droplet| {
        droplet.solve(&steam(), &Accuracy::tolerance(1e-6)).unwrap().shape_factor()
    };
    let arc = [0.0, 10.0, 35.0, 55.0, 70.0, 90.0_f64]
        .map(|degrees| [(90.0 - degrees).to_radians().sin(), degrees.to_radians().sin()]);
    assert_close(
        shape_factor(fan(&arc).smooth_outline().unwrap()),
        shape_factor(crate::unit_drop(90.0, 100.0)),
        2e-6,
    );

    let frustum = [[1.0, 0.0], [0.8, 0.2], [0.6, 0.4], [0.3, 0.4], [0.0, 0.4]];
    assert_close(
        shape_factor(fan(&frustum).smooth_outline().unwrap()),
        shape_factor(fan(&frustum)),
        2e-6,
    );
}

const FOREIGN_SAMPLES: [&[u8]; 7] = [
    include_bytes!("../data/cases/cap.vtu"),
    include_bytes!("../data/cases/cap-raw.vtu"),
    include_bytes!("../data/cases/cap-v5.vtk"),
    include_bytes!("../data/cases/on-disc-global-ids.vtk"),
    include_bytes!("../data/cases/on-disc-med.vtu"),
    include_bytes!("../data/cases/on-disc-node-group.unv"),
    include_bytes!("../data/cases/on-disc.inp"),
];

const SAMPLES: [&[u8]; 6] = [
    include_bytes!("../data/meshes/v22.msh"),
    include_bytes!("../data/meshes/v22-binary.msh"),
    include_bytes!("../data/meshes/v40.msh"),
    include_bytes!("../data/meshes/v41-binary.msh"),
    include_bytes!("../data/meshes/partitioned.msh"),
    include_bytes!("../data/meshes/quad8.msh"),
];

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_cut_file_is_refused(sample in 0..SAMPLES.len(), share in 0.0..1.0) {
        let end = SAMPLES[sample].windows(12).position(|window| window == b"$EndElements").unwrap();
        prop_assert!(matches!(read(&SAMPLES[sample][..(share * end as f64) as usize]), Err(Error::Mesh(_))));
    }

    #[test]
    fn a_corrupt_file_of_another_program_is_refused_or_is_a_sound_mesh(
        sample in 0..FOREIGN_SAMPLES.len(),
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), b'0'..=b'9']), 1..4),
    ) {
        let mut bytes = FOREIGN_SAMPLES[sample].to_vec();
        changes.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
        match read(&bytes) {
            Ok(mesh) => prop_assert!(mesh.volume() > 0.0 && mesh.volume().is_finite()),
            Err(error) => prop_assert!(matches!(error, Error::Mesh(_))),
        }
    }

    #[test]
    fn a_corrupt_file_is_refused_or_is_a_sound_mesh(
        sample in 0..SAMPLES.len(),
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), b'0'..=b'9']), 1..4),
    ) {
        let mut bytes = SAMPLES[sample].to_vec();
        changes.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
        if let Ok(mesh) = read(&bytes) {
            prop_assert!(mesh.volume() > 0.0 && mesh.volume().is_finite());
            let solved = Droplet::from_mesh(&mesh).and_then(|droplet| droplet.solve(&steam(), &Accuracy::order(1)));
            prop_assert!(solved.is_err() || solved.is_ok_and(|solved| solved.shape_factor() > 0.0));
        }
    }
}
