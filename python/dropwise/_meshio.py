"""Finds the regions and the edges of a `meshio.Mesh`, which each format keeps in its own way."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._meshes import Mesh

#: The cell data that numbers regions and edges, the preferred first.
_GROUP_DATA = ("gmsh:physical", "cellentityids", "region", "material", "medit:ref", "su2:tag")
_SHAPES = {"line": "edges", "triangle": "triangles", "quad": "quadrilaterals", "vertex": None}


def is_meshio(value: Any) -> bool:
    return hasattr(value, "points") and hasattr(value, "cells_dict")


def from_meshio(source: Any) -> Mesh:
    mesh = Mesh(source.points)
    mesh._name = "meshio.Mesh"
    data = {name.lower(): values for name, values in source.cell_data.items()}
    numbers = next((data[key] for key in _GROUP_DATA if key in data), None)
    sets = _cell_sets(source, data)
    # A VTK file that was converted from MED has its families' numbers, but not their groups.
    if numbers is None and not sets:
        numbers = data.get("cell_tags")

    # Gmsh's names go with its numbers. An empty block declares each pair.
    for name, entry in source.field_data.items() if "gmsh:physical" in data else ():
        if np.shape(entry) == (2,) and entry[1] in (1, 2):
            mesh._add("edges" if entry[1] == 1 else "triangles", [], name, int(entry[0]))

    for place, block in enumerate(source.cells):
        if (shape := _shape(block)) is None:
            continue
        _add_numbered(mesh, shape, block.data, 0 if numbers is None else numbers[place])
        for name, members in sets.items():
            if place < len(members) and members[place] is not None and len(members[place]):
                mesh._add(shape, block.data[np.asarray(members[place], dtype=int)], name, None)

    _add_node_sets(mesh, source)
    if all(block.name is None and block.number is None for block in mesh._blocks):
        _add_entities(mesh, source, data.get("gmsh:geometrical"))
    return mesh


def _shape(block: Any) -> str | None:
    """None for a point."""
    for start, shape in _SHAPES.items():
        if block.type.startswith(start):
            return shape
    raise InputError(
        f"mesh: its {block.type} cells are not read; an r-z section has 2-D cells only"
    )


def _cell_sets(source: Any, data: dict[str, Any]) -> dict[str, Any]:
    sets = {name: members for name, members in source.cell_sets.items() if "gmsh:" not in name}
    # MED numbers families, and each lists its groups.
    for family, names in getattr(source, "cell_tags", {}).items() if "cell_tags" in data else ():
        for name in names:
            earlier = sets.get(name, [[]] * len(source.cells))
            found = [np.flatnonzero(tags == family) for tags in data["cell_tags"]]
            sets[name] = [np.union1d(*pair) for pair in zip(earlier, found, strict=True)]
    return sets


def _add_numbered(mesh: Mesh, shape: str, cells: NDArray[Any], numbers: Any) -> None:
    """0 is no group, and a negative number names one, as in a file."""
    numbers = np.broadcast_to(np.ravel(numbers), len(cells))
    for number in np.unique(numbers):
        name = str(int(number)) if number < 0 else None
        mesh._add(shape, cells[numbers == number], name, int(number) if number > 0 else None)


def _add_node_sets(mesh: Mesh, source: Any) -> None:
    """Abaqus and MED may name edges by their nodes: the outer sides with both ends in a set."""
    sets = dict(source.point_sets)
    families = source.point_data.get("point_tags")
    for family, names in getattr(source, "point_tags", {}).items() if families is not None else ():
        for name in names:
            sets[name] = np.union1d(sets.get(name, []), np.flatnonzero(families == family))

    taken = {block.name for block in mesh._blocks}
    sets = {name: nodes for name, nodes in sets.items() if name not in taken}
    if not sets:
        return

    distinct, uses = np.unique(_sides(source), axis=0, return_counts=True)
    outer = distinct[uses == 1]
    for name, nodes in sets.items():
        if len(sides := outer[np.isin(outer, nodes).all(axis=1)]):
            mesh._add("edges", sides, name, None)


def _add_entities(mesh: Mesh, source: Any, entities: Any) -> None:
    """Without groups, Gmsh's curves and surfaces stand for them, but for construction lines."""
    corners = _sides(source)
    mesh._blocks.clear()
    for place, block in enumerate(source.cells):
        if (shape := _shape(block)) is not None:
            numbers = np.ones(len(block.data)) if entities is None else np.ravel(entities[place])
            is_on_cells = np.isin(block.data[:, :2], corners).all(axis=1)
            _add_numbered(mesh, shape, block.data, np.where(is_on_cells, numbers, 0))


def _sides(source: Any) -> NDArray[Any]:
    """The two ends of each side of each cell, the lower first."""
    sides = [np.zeros((0, 2), dtype=int)]
    for block in source.cells:
        if (shape := _shape(block)) not in (None, "edges"):
            corners = block.data[:, : 3 if shape == "triangles" else 4].astype(int)
            sides.append(np.stack([corners, np.roll(corners, 1, axis=1)], -1).reshape(-1, 2))
    return np.sort(np.concatenate(sides))
