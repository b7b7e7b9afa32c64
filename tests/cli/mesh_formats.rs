//! Meshes as other programs write them. checks/test_formats.py has those that need VTK or meshio.

use crate::meshes::{folder, quiet_case};
use crate::{Folder, assert_close};
use std::f64::consts::{LN_2, TAU};

/// Two shells of height 1, from r = 1 to 2 and from 2 to 3, as Abaqus/CAE writes them. The part and
/// the assembly each have a set `Shell`: a region, and the bore.
const ABAQUS: &str = "*Heading
** Job name: tubes
*Part, name=Tubes
*Node
1, 0., 0.
2, 1., 0.
3, 2., 0.
4, 0., 1.
5, 1., 1.
6, 2., 1.
*Element, type=DCAX4
1, 1, 2, 5, 4
2, 2, 3, 6, 5
*Nset, nset=Shell
1, 2, 4, 5
*Elset, elset=Shell
1,
*Elset, elset=_PickedSet2, internal, generate
2, 2, 1
*Solid Section, elset=_PickedSet2, material=Steel
,
*End Part
*Assembly, name=Assembly
*Instance, name=Tubes-1, part=Tubes
1., 0., 0.
*End Instance
*Nset, nset=Shell, instance=Tubes-1
1, 4
*Elset, elset=Shell, instance=Tubes-1
1,
*Elset, elset=_skin_S2, internal, instance=Tubes-1
2,
*Surface, type=ELEMENT, name=skin
_skin_S2, S2
*End Assembly
";

#[test]
fn abaqus_sets_surfaces_and_materials_are_groups() {
    let solve = "solve a.inp --conductivity shell=1 --conductivity steel=5 --temperature Shell=1 --temperature skin=0";
    let folder = Folder::new();
    let case = folder.write("a.inp", ABAQUS).cases(&format!("{solve} --strict")).remove(0);
    assert_close(&case["heat_in_W"]["Shell"], TAU / (LN_2 + 1.5_f64.ln() / 5.0), 1e-4);

    for ([old, new], cause) in [
        (["*End Part", "*Include, input=more.inp"], "line 22, *INCLUDE"),
        (["*End Assembly", "*Instance, name=Tubes-2, part=Tubes"], "only one instance"),
        (["DCAX4", "C3D4"], "3-D"),
        (["DCAX4", "CPS4"], "CPS4 is a plane element"),
        (["2, 2, 3, 6, 5", "2, 2, 3, 7, 5"], "node 7"),
        (["*End Assembly", "*Nset, nset=far\n1, 6"], "`far` is ignored"),
    ] {
        folder
            .write("a.inp", ABAQUS.replace(old, new))
            .assert_refused(&format!("{solve} --strict"), cause);
    }
}

#[test]
fn one_mesh_keeps_its_groups_in_every_format() {
    let rate = |mesh: &str| {
        quiet_case(&format!("drop --mesh-unit um --delta-t 5 --mesh {mesh}"))["q_W"].clone()
    };
    let on_underside = rate("on-disc.msh --solid steel=15").as_f64().unwrap();
    for mesh in ["on-disc-node-group.unv", "on-disc.inp", "on-disc-v2.0.msh"] {
        assert_close(&rate(&format!("{mesh} --solid steel=15")), on_underside, 2e-4);
    }
    assert_close(
        &rate("on-disc-med.vtu --solid=-7=15"),
        rate("on-disc-global-ids.vtk --solid 2=15").as_f64().unwrap(),
        2e-4,
    );
}

#[test]
fn an_outline_shows_its_angle_at_the_contact_line() {
    let angle = |mesh: &str| {
        folder().cases(&format!("drop --delta-t 5 --mesh {mesh}"))[0]["contact_line_angle_deg"]
            .clone()
    };
    // Five chords stand for an arc of 60°, so the first leaves it by half of 12°.
    assert_close(&angle("cap-linear.msh"), 54.0, 1e-6);
    assert_close(&angle("cap-linear.msh --outline smooth"), 60.0, 1e-6);
    assert_close(&angle("drop-on-solid.msh --solid solid=15"), 60.0, 1e-3);
    assert!(crate::one("drop --radius 1um --delta-t 5")["contact_line_angle_deg"].is_null());
}

#[test]
fn what_a_conversion_or_a_tracing_has_done_is_said() {
    for (arguments, words) in [
        ("drop --mesh on-disc-converted.msh --delta-t 5", "may have lost its groups"),
        ("drop --mesh cap-subdivided.msh --delta-t 5", "by up to 6.0°"),
        ("drop --mesh cap-subdivided.msh --delta-t 5 --outline smooth", "cannot be smoothed"),
        ("drop --mesh cap-traced.msh --delta-t 5", "meets the wall at 49."),
        (
            "solve rings-at-a-point.msh --conductivity 1 --temperature z-min=400 --temperature z-max=300 --order 1",
            "only one point",
        ),
    ] {
        let told = folder().succeed(&format!("{arguments} --mesh-unit um")).stderr;
        assert!(told.contains(words), "{arguments}: {told}");
    }
    let told = folder()
        .succeed("drop --mesh on-disc-converted.msh --mesh-unit um --delta-t 5 --solid none")
        .stderr;
    assert!(!told.contains("groups"), "{told}");
}
