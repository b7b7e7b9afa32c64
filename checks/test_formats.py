"""Meshes as VTK and meshio write them, and the advice for those that are not read."""

import math
import re
import shlex
import subprocess
import sys
from pathlib import Path

import meshio
import numpy as np
import pytest
import vtk
from vtk.util.numpy_support import numpy_to_vtk

WALLS = "--temperature r-min=1 --temperature r-max=0 --strict"
SHELLS = f"--conductivity 1=1 --conductivity 2=5 {WALLS}"
# Two shells of height 1, from r = 1 to 2 and from 2 to 3.
LAYERED = math.tau / (math.log(2) + math.log(1.5) / 5)


def add_field(data, name, values):
    array = numpy_to_vtk(np.asarray(values), deep=True)
    array.SetName(name)
    data.AddArray(array)
    return array


def through(stage, data):
    stage.SetInputData(data)
    stage.Update()
    return stage.GetOutput()


def shells(kind, columns=32, rows=32):
    """32 × 32 cells fill the last compressed block of some arrays exactly."""
    grid = vtk.vtkImageData()
    grid.SetExtent(columns // 2, 3 * columns // 2, 0, rows, 0, 0)
    grid.SetSpacing(2 / columns, 1 / rows, 1)
    add_field(grid.GetCellData(), "region", np.tile(np.repeat([1, 2], columns // 2), rows))
    if kind == "RectilinearGrid":
        lines = vtk.vtkRectilinearGrid()
        lines.SetDimensions(columns + 1, rows + 1, 1)
        lines.SetXCoordinates(numpy_to_vtk(np.linspace(1, 3, columns + 1), deep=True))
        lines.SetYCoordinates(numpy_to_vtk(np.linspace(0, 1, rows + 1), deep=True))
        lines.SetZCoordinates(numpy_to_vtk(np.zeros(1), deep=True))
        lines.GetCellData().ShallowCopy(grid.GetCellData())
        return lines
    stages = {
        "StructuredGrid": vtk.vtkImageDataToPointSet,
        "UnstructuredGrid": vtk.vtkAppendFilter,
        "PolyData": vtk.vtkImageDataGeometryFilter,
    }
    return through(stages[kind](), grid) if kind in stages else grid


def decorated(data):
    """With the arrays that solvers and ParaView add."""
    cells, points = data.GetNumberOfCells(), data.GetNumberOfPoints()
    add_field(data.GetFieldData(), "TimeValue", [0.5])
    notes = vtk.vtkStringArray()
    notes.SetName("notes")
    for text in ("two shells", "", "x" * 100):
        notes.InsertNextValue(text)
    data.GetFieldData().AddArray(notes)

    ids = add_field(data.GetCellData(), "GlobalElementId", np.arange(cells))
    data.GetCellData().SetGlobalIds(ids)
    flux = add_field(data.GetPointData(), "heat flux", np.ones((points, 3), dtype=np.float32))
    flux.SetComponentName(0, "radial")
    flux.GetRange(-1)
    data.GetPointData().SetVectors(flux)
    colours = add_field(data.GetPointData(), "colours", np.full((points, 3), 10, dtype=np.uint8))
    data.GetPointData().SetScalars(colours)
    return data


def save(writer, data, path, *settings):
    writer.SetInputData(data)
    writer.SetFileName(str(path))
    for setting in settings:
        getattr(writer, setting)()
    assert writer.Write()


def rate(dropwise, name, flags=SHELLS):
    return dropwise(f"solve {name} {flags}")[0]["heat_in_W"]["r-min"]


KINDS = ["UnstructuredGrid", "PolyData", "StructuredGrid", "RectilinearGrid", "ImageData"]
STORAGES = [
    "SetDataModeToAscii",
    "SetDataModeToBinary",
    "SetDataModeToBinary SetCompressorTypeToNone SetByteOrderToBigEndian",
    "SetDataModeToAppended SetHeaderTypeToUInt64",
    "SetDataModeToAppended SetCompressorTypeToLZMA",
    "EncodeAppendedDataOff SetCompressorTypeToLZ4",
    "EncodeAppendedDataOff SetCompressorTypeToNone SetHeaderTypeToUInt64",
]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("storage", STORAGES)
def test_every_xml_dataset_in_every_storage(dropwise, tmp_path, kind, storage):
    writer = getattr(vtk, f"vtkXML{kind}Writer")()
    save(writer, decorated(shells(kind)), tmp_path / "a.xml", *storage.split())
    assert rate(dropwise, "a.xml") == pytest.approx(LAYERED, rel=1e-4)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("storage", ["SetFileTypeToASCII", "SetFileTypeToBinary"])
@pytest.mark.parametrize("version", [42, 51])
def test_every_legacy_dataset_in_every_storage(dropwise, tmp_path, kind, storage, version):
    writer = vtk.vtkGenericDataObjectWriter() if version == 51 else vtk.vtkDataSetWriter()
    writer.SetFileVersion(version)
    save(writer, decorated(shells(kind, 4, 2)), tmp_path / "a.vtk", storage)
    assert rate(dropwise, "a.vtk") == pytest.approx(LAYERED, rel=1e-4)


def test_strips_loose_cells_and_polygons(dropwise, tmp_path):
    strips = through(vtk.vtkStripper(), through(vtk.vtkTriangleFilter(), shells("PolyData", 4, 2)))
    save(vtk.vtkXMLPolyDataWriter(), strips, tmp_path / "strips.vtp")
    shrink = vtk.vtkShrinkFilter()
    shrink.SetShrinkFactor(1)
    loose = through(shrink, shells("UnstructuredGrid", 4, 2))
    save(vtk.vtkXMLUnstructuredGridWriter(), loose, tmp_path / "loose.vtu")
    corners = [(1, 0, 0), (2, 0, 0), (3, 0, 0), (3, 1, 0), (1, 1, 0.0)]
    meshio.write(tmp_path / "polygon.vtu", meshio.Mesh(corners, [("polygon", [range(5)])]))

    for name in ("strips.vtp", "loose.vtu", "polygon.vtu"):
        found = rate(dropwise, name, f"--conductivity 1 {WALLS}")
        assert found == pytest.approx(math.tau / math.log(3), rel=1e-4)


def test_blocks_keep_their_names_and_pieces_are_joined(dropwise, tmp_path):
    blocks = vtk.vtkMultiBlockDataSet()
    for place, name in enumerate(["inner", "outer"]):
        part = vtk.vtkThreshold()
        part.SetInputArrayToProcess(0, 0, 0, vtk.vtkDataObject.FIELD_ASSOCIATION_CELLS, "region")
        part.SetLowerThreshold(place + 1)
        part.SetUpperThreshold(place + 1)
        blocks.SetBlock(place, through(part, shells("UnstructuredGrid", 4, 2)))
        blocks.GetMetaData(place).Set(vtk.vtkCompositeDataSet.NAME(), name)
    save(vtk.vtkXMLMultiBlockDataWriter(), blocks, tmp_path / "a.vtm")
    named = f"--conductivity inner=1 --conductivity outer=5 {WALLS}"
    assert rate(dropwise, "a.vtm", named) == pytest.approx(LAYERED, rel=1e-4)

    pieces = "".join(f'<Piece Source="a/a_{place}.vtu"/>' for place in range(2))
    listing = f'<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid>{pieces}'
    (tmp_path / "a.pvtu").write_text(f"{listing}</PUnstructuredGrid></VTKFile>")
    assert rate(dropwise, "a.pvtu") == pytest.approx(LAYERED, rel=1e-4)


def test_a_field_that_is_not_read_is_named_and_renaming_it_helps(dropwise, tmp_path):
    grid = shells("UnstructuredGrid", 4, 2)
    grid.GetCellData().GetArray("region").SetName("Werkstoff")
    save(vtk.vtkXMLUnstructuredGridWriter(), grid, tmp_path / "a.vtu")
    told = dropwise(f"solve a.vtu --conductivity 1 {WALLS}", refused=True)

    grid.GetCellData().GetArray("Werkstoff").SetName(re.search(r"called `(\w+)`", told)[1])
    save(vtk.vtkXMLUnstructuredGridWriter(), grid, tmp_path / "a.vtu")
    assert "`Werkstoff`" in told and rate(dropwise, "a.vtu") == pytest.approx(LAYERED, rel=1e-4)


def two_shells(**data):
    points = [(r, z) for z in (0.0, 1.0) for r in (1.0, 2.0, 3.0)]
    triangles = np.array([(0, 1, 4), (0, 4, 3), (1, 2, 5), (1, 5, 4)])
    return meshio.Mesh(points, [("triangle", triangles)], **data)


def test_sets_that_meshio_has_packed_into_a_field_keep_their_names(dropwise, tmp_path):
    sets = {"inner": [np.array([0, 1])], "outer": [np.array([2, 3])]}
    meshio.write(tmp_path / "a.vtu", two_shells(cell_sets=sets))
    named = f"--conductivity inner=1 --conductivity outer=5 {WALLS}"
    assert rate(dropwise, "a.vtu", named) == pytest.approx(LAYERED, rel=1e-4)


@pytest.mark.parametrize("name", ["a.med", "a.su2", "a.msh"])
def test_the_advice_for_other_formats_works(dropwise, tmp_path, name):
    flags, expected = f"--conductivity 1 {WALLS}", math.tau / math.log(3)
    if name == "a.med":
        mesh = two_shells(cell_data={"cell_tags": [np.array([-6, -6, -7, -7])]})
        mesh.cell_tags = {-6: ["inner"], -7: ["outer"]}
        meshio.write(tmp_path / name, mesh)
        flags, expected = f"--conductivity=-6=1 --conductivity=-7=5 {WALLS}", LAYERED
    elif name == "a.su2":
        mesh = two_shells()
        lines = ["NDIME= 2", "NELEM= 4", *(f"5 {a} {b} {c}" for a, b, c in mesh.cells[0].data)]
        lines += ["NPOIN= 6", *(f"{r} {z}" for r, z in mesh.points)]
        lines += ["NMARK= 1", "MARKER_TAG= 7", "MARKER_ELEMS= 1", "3 2 5"]
        (tmp_path / name).write_text("\n".join(lines) + "\n")
        flags = flags.replace("r-max", "7")
    else:
        meshio.write(tmp_path / name, two_shells(), file_format="ansys", binary=False)

    advice = re.search("`(meshio [^`]*)`", dropwise(f"solve {name} {flags}", refused=True))[1]
    program, *words = shlex.split(advice.replace(" IN ", f" {name} "))
    subprocess.run([Path(sys.executable).with_name(program), *words], cwd=tmp_path, check=True)
    assert rate(dropwise, words[-1], flags) == pytest.approx(expected, rel=1e-4)
