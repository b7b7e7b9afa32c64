import math

import meshio
import numpy as np
import pytest
import vtk
from vtk.util.numpy_support import vtk_to_numpy


def read_with_vtk(path):
    xml = path.suffix == ".vtu"
    reader = vtk.vtkXMLUnstructuredGridReader() if xml else vtk.vtkUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def read_both(path):
    """The points, temperatures and fluxes, which both readers must agree on."""
    grid, mesh = read_with_vtk(path), meshio.read(path)
    temperature = mesh.point_data["temperature"].ravel()
    assert np.array_equal(vtk_to_numpy(grid.GetPoints().GetData()), mesh.points)
    assert np.array_equal(vtk_to_numpy(grid.GetPointData().GetArray("temperature")), temperature)
    assert grid.GetNumberOfCells() == sum(len(block) for block in mesh.cell_data["region"])
    return mesh.points, temperature, mesh.point_data["heat_flux"]


@pytest.mark.parametrize("name", ["tube.vtu", "tube.vtk"])
def test_a_tube_has_its_exact_field(dropwise, root, tmp_path, name):
    walls = "--temperature inner=310 --temperature outer=300"
    dropwise(f"solve {root}/meshes/tube.msh --conductivity 2 {walls} --order 7 --vtk {name}")
    points, temperature, flux = read_both(tmp_path / name)
    assert temperature == pytest.approx(310 - 10 * np.log2(points[:, 0]), abs=1e-7)
    assert flux[:, 0] == pytest.approx(20 / (math.log(2) * points[:, 0]), rel=1e-5)


@pytest.mark.parametrize("size", ["--radius 10um", "--mesh {root}/meshes/drop.msh"])
@pytest.mark.parametrize("name", ["drop.vtu", "drop.vtk"])
def test_a_drop_meets_its_boundary_conditions(dropwise, root, tmp_path, size, name):
    # The flux at a point has only about the square root of the heat rate's accuracy.
    flags = f"--delta-t 5 --h-interface 1e5 --tol 1e-9 --vtk {name}"
    case = dropwise(f"drop {size.format(root=root)} {flags}")[0]
    points, temperature, flux = read_both(tmp_path / name)
    assert temperature[points[:, 1] == 0] == pytest.approx(case["t_sat_K"] - 5, abs=1e-9)
    apex = points[:, 1].argmax()
    assert points[apex] == pytest.approx([0, case["height_m"], 0], abs=1e-12)
    vapour = case["t_sat_K"] - case["delta_t_curvature_K"]
    assert -flux[apex, 1] == pytest.approx(1e5 * (vapour - temperature[apex]), rel=2e-3)


@pytest.mark.parametrize(
    "shape",
    [
        "--radius 1mm --angle 150 --layer 1mm,15",
        "--mesh {root}/meshes/drop.msh",
        "--mesh {root}/tests/data/cases/drop-on-solid.msh --solid solid=15"
        " --coating-resistance 1e-6",
    ],
)
def test_a_revolved_body_has_its_volume_in_upright_cells(dropwise, root, tmp_path, shape):
    case = dropwise(f"drop {shape.format(root=root)} --delta-t 5 --vtk body.vtu --revolve 24")[0]
    read_both(tmp_path / "body.vtu")
    sizes = vtk.vtkCellSizeFilter()
    sizes.SetInputData(read_with_vtk(tmp_path / "body.vtu"))
    sizes.Update()
    cells = sizes.GetOutput().GetCellData()
    volumes, regions = (vtk_to_numpy(cells.GetArray(name)) for name in ("Volume", "region"))
    polygon = math.sin(math.tau / 24) / (math.tau / 24)
    assert vtk.VTK_WEDGE not in vtk_to_numpy(sizes.GetOutput().GetDistinctCellTypesArray())
    assert volumes.min() > -1e-12 * volumes.max()
    assert volumes[regions == 0].sum() == pytest.approx(polygon * case["volume_m3"], rel=2e-2)


def test_a_deep_wall_is_written_whole(dropwise, tmp_path):
    case = dropwise("drop --radius 1um --layer 1mm,400 --layer 1mm,15 --delta-t 5 --vtk a.vtu")[0]
    points, temperature, flux = read_both(tmp_path / "a.vtu")
    area = math.pi * case["wall_radius_m"] ** 2
    for depth, rise in ((2e-3, 0), (1e-3, case["q_W"] * 1e-3 / (15 * area))):
        level = np.isclose(points[:, 1], -depth)
        assert level.any() and temperature[level] == pytest.approx(
            case["t_sat_K"] - 5 + rise, abs=1e-8
        )
        assert flux[level, 1] == pytest.approx(-case["q_W"] / area)
    vapour = case["t_sat_K"] - case["delta_t_curvature_K"]
    mean_fall = case["q_W"] / (case["h_interface_W_m2K"] * math.tau * 1e-12)
    assert vapour - mean_fall < temperature.max() < vapour


@pytest.mark.parametrize("kind", ["Triangle", "Quadrilateral"])
def test_lagrange_cells_are_read_in_vtks_order(dropwise, tmp_path, kind):
    cell, count = getattr(vtk, f"vtkLagrange{kind}")(), 15 if kind == "Triangle" else 25
    cell.GetPointIds().SetNumberOfIds(count)
    cell.GetPoints().SetNumberOfPoints(count)
    cell.SetUniformOrderFromNumPoints(count) if kind == "Quadrilateral" else cell.Initialize()
    grid, points = vtk.vtkUnstructuredGrid(), vtk.vtkPoints()
    for u, v, _ in np.array(cell.GetParametricCoords()).reshape(-1, 3):
        points.InsertNextPoint(1 + u, v + u * u / 4, 0)
    grid.SetPoints(points)
    grid.InsertNextCell(cell.GetCellType(), count, range(count))
    writer = vtk.vtkXMLUnstructuredGridWriter()
    writer.SetInputData(grid)
    writer.SetFileName(str(tmp_path / "a.vtu"))
    writer.Write()

    # The shear leaves the volume as it was: 2π ∫ r dA.
    exact = math.tau * (2 / 3 if kind == "Triangle" else 1.5)
    assert dropwise("solve a.vtu --fields volume_m3")[0]["volume_m3"] == pytest.approx(exact)


@pytest.mark.parametrize(("name", "degrees"), [("drops.vtu", 50), ("drops.vtk", 140)])
def test_simulated_drops_are_caps_on_the_wall(dropwise, tmp_path, name, degrees):
    patch = f"--delta-t 5 --angle {degrees} --r-max 4um --side 24um --runs 1 --snapshot-count 2"
    [case] = dropwise(f"simulate {patch} --vtk {name} --snapshots drops.csv")
    [index] = [path for path in tmp_path.iterdir() if path.suffix in (".pvd", ".series")]
    assert repr(case["time_s"]) in index.read_text()

    last = tmp_path / name.replace(".", "_2.")
    mesh, angle = meshio.read(last), math.radians(degrees)
    assert read_with_vtk(last).GetNumberOfCells() == len(mesh.cells_dict["triangle"])
    rows = np.loadtxt(tmp_path / "drops.csv", delimiter=",", skiprows=1)
    rows = rows[rows[:, 0] == 2]
    radii = rows[:, 4] / (2 * math.sin(min(angle, math.pi / 2)))

    # Every point but the wall's corners lies on the sphere of some drop, and above the wall.
    centres = np.column_stack([rows[:, 2], rows[:, 3], -radii * math.cos(angle)])
    distances = np.linalg.norm(mesh.points[:-4, None] - centres, axis=2)
    assert np.abs(distances / radii - 1).min(axis=1).max() < 1e-9
    assert mesh.points[:, 2].min() == 0

    # The triangles face outwards, so they enclose a little less than the caps' volume.
    a, b, c = mesh.points[mesh.cells_dict["triangle"].astype(int)].transpose(1, 0, 2)
    enclosed = (np.cross(b - a, c - a)[:, 2] * (a + b + c)[:, 2]).sum() / 6
    volume = math.pi / 3 * (1 - math.cos(angle)) ** 2 * (2 + math.cos(angle)) * (radii**3).sum()
    assert 0.95 < enclosed / volume < 1
