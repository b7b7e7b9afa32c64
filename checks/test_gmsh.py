import math
import subprocess

import pytest

DROP = "--conductivity 1 --h-interface 1e7 --delta-t 1"
# The 60° cap at Bi = 100 in validation/cap.csv.
EXACT = 24.8587503005
FORMATS = ["msh22", "msh22 -bin", "msh40", "msh41", "msh41 -bin", "msh41 -part 3", "msh22 -part 2"]


def mesh_with_gmsh(folder, geometry, arguments, name="a.msh"):
    (folder / "a.geo").write_text(geometry)
    command = ["gmsh", "a.geo", *arguments.split(), "-o", name]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)


@pytest.fixture
def save(root, tmp_path):
    def run(settings, form):
        geometry = (root / "meshes" / "drop.geo").read_text() + settings
        mesh_with_gmsh(tmp_path, geometry, f"-2 -format {form}")

    return run


@pytest.mark.parametrize("order", range(2, 11))
@pytest.mark.parametrize("incomplete", [0, 1])
@pytest.mark.parametrize("cells", ["", "Mesh.RecombineAll = 1; Mesh.RecombinationAlgorithm = 0;"])
def test_every_order_and_kind_of_cell(dropwise, save, order, incomplete, cells):
    settings = f"Mesh.ElementOrder = {order}; Mesh.SecondOrderIncomplete = {incomplete};{cells}\n"
    save(settings, FORMATS[(order + 3 * incomplete) % len(FORMATS)])
    case = dropwise(f"drop --mesh a.msh {DROP} --tol 1e-6")[0]
    # Below order 4, these cells miss the contact angle by about 1e-4 rad.
    assert case["shape_factor"] == pytest.approx(EXACT, rel=1e-4 if order < 4 else 3e-6)


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("setting", ["SaveParametric = 1", "SaveAll = 1"])
def test_every_format(dropwise, save, form, setting):
    save(f"Mesh.{setting};\n", form)
    case = dropwise(f"drop --mesh a.msh {DROP}")[0]
    assert case["shape_factor"] == pytest.approx(EXACT, rel=1e-4)


def test_a_geometry_is_meshed_whatever_its_name(dropwise, root, tmp_path):
    (tmp_path / "-a b;$(c).geo").write_text((root / "meshes" / "tube.geo").read_text())
    walls = "--conductivity 1 --temperature inner=2 --temperature outer=1"
    case = dropwise(f"solve './-a b;$(c).geo' {walls}")[0]
    assert case["heat_in_W"]["inner"] == pytest.approx(math.tau / math.log(2), rel=1e-4)


def test_a_broken_geometry_is_refused(dropwise, root, tmp_path):
    (tmp_path / "a.geo").write_text((root / "meshes" / "drop.geo").read_text() + "Line(9) = {;\n")
    assert "gmsh failed" in dropwise(f"drop --mesh a.geo {DROP}", refused=True)


@pytest.mark.parametrize("centre", ["2, 0", "1.5, 0.3"])
def test_regions_that_were_not_joined_are_refused(dropwise, tmp_path, centre):
    shapes = f"Rectangle(1) = {{1, 0, 0, 1, 1}}; Rectangle(2) = {{{centre}, 0, 1, 0.37}};"
    (tmp_path / "a.geo").write_text(f'SetFactory("OpenCASCADE"); {shapes}\n')
    assert "share no nodes" in dropwise("solve a.geo --conductivity 1", refused=True)


def test_only_real_errors_count(dropwise, root):
    walls = "--conductivity 1 --temperature inner=2 --temperature outer=1"
    cases = root / "tests" / "data" / "cases"
    case = dropwise(f"solve {cases}/printf.geo {walls}")[0]
    assert case["heat_in_W"]["inner"] == pytest.approx(math.tau / math.log(2), rel=1e-4)
    assert "gmsh failed" in dropwise(f"solve {cases}/quiet-and-broken.geo {walls}", refused=True)


def test_saved_options_change_nothing(dropwise, root, tmp_path, monkeypatch):
    (tmp_path / "a.geo").write_text((root / "meshes" / "drop.geo").read_text())
    clean = dropwise(f"drop --mesh a.geo {DROP}")
    for name in (".gmshrc", ".gmsh-options", "a.geo.opt"):
        (tmp_path / name).write_text("Mesh.ScalingFactor = 2; Mesh.MeshSizeFactor = 0.3;\n")
    monkeypatch.setenv("HOME", str(tmp_path))
    assert dropwise(f"drop --mesh a.geo {DROP}") == clean


@pytest.mark.parametrize("name", ["a.unv", "a.vtk", "a.geo_unrolled"])
def test_what_gmsh_exports_is_read(dropwise, root, tmp_path, name):
    geometry = (root / "meshes" / "drop.geo").read_text() + "Mesh.ElementOrder = 2;\n"
    mesh_with_gmsh(tmp_path, geometry, "-0" if "geo" in name else "-2", name)
    assert dropwise(f"drop --mesh {name} {DROP}")[0]["shape_factor"] == pytest.approx(
        EXACT, rel=2e-4
    )


def test_one_file_of_a_split_msh_2_mesh_is_refused(dropwise, save):
    save("Mesh.PartitionSplitMeshFiles = 1;\n", "msh22 -part 2")
    assert "only partition 2" in dropwise(f"drop --mesh a_2.msh {DROP}", refused=True)


# A tube of radii 1 and 2 in two rings, which carries 2 pi/ln 2 W per kelvin once they are joined.
RINGS = """SetFactory("OpenCASCADE");
Rectangle(1) = {1, 0, 0, 0.5, 1}; Rectangle(2) = {1.5, 0, 0, 0.5, 1};
%s
Physical Curve("inner") = Curve In BoundingBox{0.9, -1, -1, 1.1, 2, 1};
Physical Curve("outer") = Curve In BoundingBox{1.9, -1, -1, 2.1, 2, 1};
"""
WALL = 'Physical Surface("wall") = Surface{:};\n'
APART, JOINED = RINGS % "", RINGS % "Coherence;"
FRAGMENTS = RINGS % "BooleanFragments{Surface{:}; Delete;}{}"


@pytest.mark.parametrize(
    ("wrong", "advice", "mended"),
    [
        ((APART + WALL, "-2"), "Coherence;", (JOINED + WALL, "-2")),
        ((APART + WALL, "-2"), "BooleanFragments", (FRAGMENTS + WALL, "-2")),
        ((JOINED, "-2"), "add a Physical Surface", (JOINED + WALL, "-2")),
        ((JOINED + WALL, "-1"), "gmsh -2", (JOINED + WALL, "-2")),
        ((JOINED + WALL, "-2 -format msh1"), "-format msh41", (JOINED + WALL, "-2 -format msh41")),
        ((JOINED + WALL, "-2 -format msh3"), "-format msh41", (JOINED + WALL, "-2 -format msh41")),
    ],
)
def test_the_advice_in_a_refusal_works(dropwise, tmp_path, wrong, advice, mended):
    solve = "solve a.msh --conductivity 1 --temperature inner=2 --temperature outer=1"
    mesh_with_gmsh(tmp_path, *wrong)
    assert advice in dropwise(solve, refused=True)

    mesh_with_gmsh(tmp_path, *mended)
    case = dropwise(solve)[0]
    assert case["heat_in_W"]["inner"] == pytest.approx(math.tau / math.log(2), rel=1e-4)


# Half a thin spherical shell. Its inner side has one curved edge, which bulges through the cells.
SHELL = """Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {0, 1, 0};
Point(4) = {1.5, 0, 0}; Point(5) = {0, 1.5, 0};
Circle(1) = {2, 1, 3}; Line(2) = {3, 5}; Circle(3) = {5, 1, 4}; Line(4) = {4, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Physical Curve("inner") = {1}; Physical Curve("outer") = {3}; Physical Surface("wall") = {1};
Mesh.ElementOrder = 2; Transfinite Curve{1} = 2;
"""


@pytest.mark.parametrize(
    ("advice", "setting"),
    [
        ("Mesh.HighOrderOptimize = 2", "Mesh.HighOrderOptimize = 2;"),
        ("smaller cells", "Transfinite Curve{1} = 12;"),
    ],
)
def test_the_advice_on_a_tangled_mesh_works(dropwise, tmp_path, advice, setting):
    solve = "solve a.msh --conductivity 1 --temperature inner=2 --temperature outer=1"
    mesh_with_gmsh(tmp_path, SHELL, "-2")
    assert advice in dropwise(solve, refused=True)

    # One parabola for a quarter of a circle is 1 % off in its radius.
    mesh_with_gmsh(tmp_path, SHELL + setting + "\n", "-2")
    assert dropwise(solve)[0]["heat_in_W"]["inner"] == pytest.approx(3 * math.tau, rel=0.03)
