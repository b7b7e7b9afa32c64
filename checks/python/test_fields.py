"""Fields out, and meshio's meshes in."""

import pickle

import dropwise as dw
import matplotlib
import meshio
import numpy as np
import pytest

matplotlib.use("agg")
TUBE = dict(conductivity=2, temperature={"inner": 400, "outer": 300})


def test_a_tubes_field_is_the_logarithm(root, tmp_path):
    field = dw.solve(root / "meshes/tube.msh", **TUBE, tol=1e-8).field()
    r = field.points[:, 0]
    assert field.temperature == pytest.approx(400 - 100 * np.log(r) / np.log(2), abs=0.01)
    assert field.heat_flux[:, 0] == pytest.approx(200 / np.log(2) / r, rel=2e-3)

    (a, b), (c, d) = (
        field.points[field.triangles[:, 1:]] - field.points[field.triangles[:, :1]]
    ).transpose(1, 2, 0)
    areas = 0.5 * (a * d - b * c)
    assert (
        (areas > 0).all() and areas.sum() == pytest.approx(1) and areas.shape == field.region.shape
    )

    field.save(tmp_path / "tube.vtu")
    assert (
        meshio.read(tmp_path / "tube.vtu").point_data["temperature"].ravel() == field.temperature
    ).all()
    field.save(tmp_path / "tube.svg")
    assert (tmp_path / "tube.svg").read_text() == field._repr_svg_()
    with pytest.raises(OSError, match="cannot write"):
        field.save(tmp_path / "nowhere" / "tube.vtu")


def test_each_case_has_its_own_field():
    result = dw.drop(cases={"radius": [1e-6, 1e-5]}, delta_t=[[2], [5]])
    field = result.field(1, 0)
    assert field.points.max() == pytest.approx(1e-6)
    assert field.temperature.min() == pytest.approx(result.t_wall_K[1, 0])
    assert field.plot().get_xlabel() in ("r (µm)", "r (nm)")
    with pytest.raises(dw.InputError, match="one case"):
        result.field()


def test_a_flow_sticks_to_the_base_and_follows_the_surface():
    result = dw.drop(radius=1e-4, delta_t=5, accommodation=0.04, inner_flow="on")
    field = result.field()
    (r, z), speed = field.points.T, np.abs(field.velocity).max()
    on_axis = np.flatnonzero(r == 0)[np.argsort(z[r == 0])]
    half_way = np.interp(5e-5, z[on_axis], field.velocity[on_axis, 1])
    assert half_way == pytest.approx(result.axis_velocity_m_s, rel=1e-2)
    assert np.abs(field.velocity[(z == 0) & (r < 9e-5)]).max() < 1e-3 * speed
    outwards = (field.velocity * field.points).sum(axis=1)[np.hypot(r, z) > 0.9999999e-4] / 1e-4
    assert np.abs(outwards[z[np.hypot(r, z) > 0.9999999e-4] > 1e-6]).max() < 1e-3 * speed
    assert dw.drop(radius=1e-5, delta_t=5).field().velocity is None


def test_a_changed_file_does_not_give_another_cases_field(root, tmp_path):
    path = tmp_path / "fluid.toml"
    path.write_text((root / "examples/fluid.toml").read_text())
    result = dw.drop(radius=[1e-6, 1e-5], delta_t=5, fluid=path)
    path.write_text(path.read_text().replace("0.679", "0.3"))
    with pytest.raises(dw.InputError, match="has changed"):
        result.field(0)


@pytest.mark.parametrize("name", ["drop.msh", "linear.msh"])
@pytest.mark.filterwarnings("ignore::dropwise.ModelWarning")
def test_a_meshio_drop_is_the_files(root, name):
    path = root / "meshes" / name
    ours = dw.drop(mesh=meshio.read(path), delta_t=5)
    assert ours.q_W == pytest.approx(dw.drop(mesh=path, delta_t=5).q_W, rel=1e-12)
    assert ours.mesh == "meshio.Mesh" and len(ours.field().points)


@pytest.mark.parametrize("extension", ["inp", "med", "xdmf"])
def test_names_and_numbers_of_other_formats_are_kept(tmp_path, extension):
    points = np.array([[1, 0], [2, 0], [2, 1], [1, 1.0]])
    cells = [("triangle", [[0, 1, 2], [0, 2, 3]]), ("line", [[3, 0], [1, 2]])]
    mesh, edges = meshio.Mesh(points, cells), ["inner", "outer"]
    if extension == "inp":
        mesh = meshio.Mesh(points, cells[:1], point_sets={"inner": [0, 3], "outer": [1, 2]})
    elif extension == "med":
        mesh.cell_data["cell_tags"] = [np.array([0, 0]), np.array([-1, -2])]
        mesh.cell_tags = {-1: ["inner"], -2: ["outer"]}
    else:
        mesh.cell_data["region"], edges = [np.array([1, 1]), np.array([7, 8])], [7, 8]
    meshio.write(tmp_path / f"tube.{extension}", mesh)

    read = meshio.read(tmp_path / f"tube.{extension}")
    tube = dw.solve(read, conductivity=2, temperature=dict(zip(edges, [400, 300], strict=True)))
    assert tube.heat_in_W[str(edges[0])] == pytest.approx(400 * np.pi / np.log(2), rel=1e-4)


def test_a_mesh_that_is_no_section_is_refused():
    points = np.eye(4)[:, :3]
    with pytest.raises(dw.InputError, match="tetra cells"):
        dw.solve(meshio.Mesh(points, [("tetra", [[0, 1, 2, 3]])]), **TUBE)
    with pytest.raises(dw.InputError, match="^meshio.Mesh"):
        dw.solve(meshio.Mesh(points, [("triangle", [[0, 1, 9]])]), **TUBE)


SQUARES = [(1, 0), (2, 0), (3, 0), (3, 1), (2, 1), (1, 1)]


def test_a_mesh_from_arrays_gives_the_closed_form_and_can_be_pickled():
    mesh = dw.Mesh(
        1e3 * np.array(SQUARES),
        triangles={"steel": [(0, 1, 4), (0, 4, 5)]},
        quadrilaterals={7: np.array([(1, 2, 3, 4)], dtype=np.int32)},
        edges={'the "bore"': [(5, 0)]},
    )
    walls = {'the "bore"': 301, "r-max": 300}
    tubes = dw.solve(
        mesh, mesh_unit="mm", conductivity={"steel": [15, 30], 7: 0.5}, temperature=walls, tol=1e-8
    )

    exact = 2 * np.pi / (np.log(2) / np.array([15, 30]) + np.log(1.5) / 0.5)
    assert tubes.heat_in_W['the "bore"'] == pytest.approx(exact, rel=1e-8)
    assert set(tubes.mesh) == {"dropwise.Mesh"}
    assert pickle.loads(pickle.dumps(tubes)).field(1).temperature.max() == pytest.approx(301)


@pytest.mark.parametrize(
    ("points", "cells", "cause"),
    [
        (SQUARES, dict(triangles=[(0, 1, 6)]), "^dropwise.Mesh: a cell uses node 6"),
        (SQUARES, dict(triangles=[(0, 1, -1)]), "count from 0"),
        (SQUARES, dict(triangles=[(0, 1, 4.5)]), "whole numbers"),
        (SQUARES, dict(triangles=[(0, 1, 4), (0, 4)]), "differ in length"),
        (SQUARES, dict(triangles=[(0, 1, 4)], edges=[(0, 1)]), "need names"),
        (SQUARES, {}, "no triangle"),
        ([1, 2, 3], dict(triangles=[(0, 1, 2)]), "two or three columns"),
        ([(-1, 0), (1, 0), (0, 1)], dict(triangles=[(0, 1, 2)]), r"another one \(axis\)"),
    ],
)
def test_arrays_that_are_no_mesh_are_refused(points, cells, cause):
    with pytest.raises(dw.InputError, match=cause):
        dw.solve(dw.Mesh(points, **cells), **TUBE)


def test_a_result_that_holds_its_mesh_as_a_gmsh_file_still_finds_its_field(root):
    """Release 0.1.1 pickled a meshio mesh in that form."""
    path = root / "meshes/drop.msh"
    result = dw.drop(mesh=meshio.read(path), delta_t=[5, 6], order=2)
    expected = result.field(1).temperature
    result._call.mesh = result._call.mesh[0], path.read_bytes()
    assert result.field(1).temperature == pytest.approx(expected)
