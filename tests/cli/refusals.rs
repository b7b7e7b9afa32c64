use crate::Folder;

#[test]
fn bad_input_gets_one_line_and_leaves_no_file() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("drop --radius -1um --delta-t 1", "--radius: must be positive"),
        ("drop --radius 1um --angle 90,180 --delta-t 1", "from 1 to 179"),
        ("drop --radius NaN --delta-t 1", "not a number"),
        ("drop --radius 10K --delta-t 1", "unit of a temperature"),
        ("drop --radius 1um --delta-t 1..9:9 --t-sat 100", "did you mean `100C`"),
        ("drop --radius 1um --delta-t 1 --pressure 30MPa", "critical point"),
        ("drop --radius 1um --delta-t 500", "absolute zero"),
        ("drop --mesh absent.msh --delta-t 1,2", "cannot read absent.msh"),
        ("drop --radius 1um..1mm:4000 --delta-t 1..9:4000", "ten million"),
        ("drop --radius 1um --volume 1uL --delta-t 1", "exclude each other"),
        ("drop --delta-t 1", "size"),
        ("drop --raduis 1um", "--radius"),
        ("drop --radius 1mm --delta-t 1 --layer 0,400", "thickness must be positive"),
        ("drop --radius 1mm --delta-t 1 --layer 1mm,400 --wall-radius 0.5mm", "narrower"),
        ("drop --radius 1mm --delta-t 1 --vtk field.txt", ".vtu or .vtk"),
        ("film plate --t-wall 120C", "colder than the vapour"),
        ("film sphere --diameter 1cm --rows 2 --delta-t 5", "does not apply"),
        ("boil plate --t-wall 108", "did you mean `108C`"),
        ("surface --delta-t 5 --shard 3/2", "I/N"),
    ] {
        folder.assert_refused(&format!("{arguments} --output out.csv --plot q.svg"), cause);
    }
    assert!(folder.names().is_empty());
}

#[test]
fn an_unwritable_file_fails_the_run_but_not_the_results() {
    let folder = Folder::new();
    for (option, prints_results) in [
        ("--output absent/out.csv", false),
        ("--plot absent/q.svg", true),
        ("--vtk absent/drop.vtu", true),
    ] {
        let run = folder.run(&format!("drop --radius 1um --delta-t 1,2 {option}"));
        assert!(
            run.status == Some(1)
                && run.stderr.lines().count() == 1
                && run.stderr.contains("cannot write absent/"),
            "{}",
            run.stderr
        );
        assert_eq!(run.stdout.contains("µW"), prints_results);
    }
}

#[test]
fn an_input_file_is_never_overwritten() {
    Folder::new()
        .write("a.csv", "radius\n1um\n")
        .assert_refused("drop --cases a.csv --delta-t 1 --output ./a.csv", "is an input");
}

#[cfg(unix)]
#[test]
fn a_missing_or_silently_failing_gmsh_is_reported() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    let stderr = || {
        String::from_utf8(
            folder
                .command("drop --mesh meshes/drop.geo --delta-t 1")
                .env("PATH", folder.path("bin"))
                .output()
                .unwrap()
                .stderr,
        )
        .unwrap()
    };
    folder.bring("meshes/drop.geo");
    assert!(stderr().contains("apt-get install gmsh"));
    folder.write("bin/gmsh", "#!/bin/sh\necho 'Error   : Unknown curve 7' >&2\n");
    std::fs::set_permissions(folder.path("bin/gmsh"), std::fs::Permissions::from_mode(0o755))
        .unwrap();
    assert!(stderr().contains("gmsh failed: Unknown curve 7"));

    // As PyPI installs it on Windows.
    std::fs::rename(folder.path("bin/gmsh"), folder.path("bin/gmsh.bat")).unwrap();
    assert!(stderr().contains("gmsh failed: Unknown curve 7"));
}

#[test]
fn a_revolved_body_past_its_limit_is_refused_before_anything_is_written() {
    let folder = Folder::new();
    let on_wall = "drop --radius 10um --delta-t 1,2 --layer 1mm,15 --wall-radius 40um";
    let files = "--vtk body.vtu --revolve 720 --output out.csv --plot q.svg --picture p.svg";
    folder.assert_refused(&format!("{on_wall} {files}"), "--revolve: the revolved body would have");
    assert!(folder.names().is_empty());

    // A section of 60 by 60 squares. It has no conditions, so it would be refused if it were solved.
    let mut grid = String::from("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3721\n");
    for node in 0..3721 {
        grid += &format!("{} {} {} 0\n", node + 1, node % 61, node / 61);
    }
    grid += "$EndNodes\n$Elements\n3600\n";
    for cell in 0..3600 {
        let first = cell / 60 * 61 + cell % 60 + 1;
        grid +=
            &format!("{} 3 2 1 1 {first} {} {} {}\n", cell + 1, first + 1, first + 62, first + 61);
    }
    folder.write("grid.msh", grid + "$EndElements\n");
    folder.assert_refused(&format!("solve grid.msh {files}"), "use at most 555 sectors");
}
