"""A mesh from arrays. The engine gives it the checks that a file gets."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Cells = ArrayLike | Mapping[str, ArrayLike] | Mapping[int, ArrayLike] | None


class Block(NamedTuple):
    """Cells of one shape and one group."""

    shape: str
    nodes: NDArray[np.uintp]
    name: str | None
    number: int | None


class Mesh:
    """An r-z section from arrays, for the keyword `mesh` of `drop` and `solve`.

    `points` has a row (r, z) for each node. A row of `triangles` or `quadrilaterals` lists a cell's
    nodes from 0, corners first, in Gmsh's order. Either may be a dict of such arrays, whose keys
    name or number the regions. `edges` is a dict of arrays that list the two ends of each side.

    >>> import dropwise as dw
    >>> points = [(1, 0), (2, 0), (2, 1), (1, 1)]
    >>> tube = dw.Mesh(points, quadrilaterals=[(0, 1, 2, 3)], edges={"inner": [(3, 0)]})
    """

    __module__ = "dropwise"

    def __init__(
        self,
        points: ArrayLike,
        *,
        triangles: Cells = None,
        quadrilaterals: Cells = None,
        edges: Mapping[str, ArrayLike] | Mapping[int, ArrayLike] | None = None,
    ) -> None:
        if edges is not None and not isinstance(edges, Mapping):
            raise InputError('mesh: edges need names, as in edges={"inner": [(3, 0)]}')

        self._points = _in_space(points)
        self._blocks: list[Block] = []
        #: What messages and results call it.
        self._name = "dropwise.Mesh"
        given = {"triangles": triangles, "quadrilaterals": quadrilaterals, "edges": edges}
        for shape, cells in given.items():
            if isinstance(cells, Mapping):
                for key, nodes in cells.items():
                    is_number = isinstance(key, (int, np.integer))
                    self._add(shape, nodes, *((None, int(key)) if is_number else (str(key), None)))
            elif cells is not None:
                self._add(shape, cells, None, None)

    def _add(self, shape: str, cells: Any, name: str | None, number: int | None) -> None:
        nodes = _array(cells, shape)
        if nodes.size == 0:
            nodes = np.zeros((0, 2), dtype=int)
        if nodes.ndim != 2 or nodes.dtype.kind not in "iu":
            raise InputError(f"mesh: its {shape} must be whole numbers, with a row for each")
        if np.any(nodes < 0):
            raise InputError(f"mesh: its {shape} use node {nodes.min()}, but nodes count from 0")
        if number is not None and not 0 <= number < 2**31:
            raise InputError(f"mesh: a group's number must be from 0 to 2147483647, not {number}")
        self._blocks.append(Block(shape, np.array(nodes, dtype=np.uintp, order="C"), name, number))

    def __repr__(self) -> str:
        return f"<Mesh: {len(self._points)} nodes in {len(self._blocks)} blocks>"


def _array(value: Any, what: str) -> NDArray[Any]:
    try:
        return np.asarray(value)
    except ValueError:
        raise InputError(f"mesh: the rows of its {what} differ in length") from None


def _in_space(points: Any) -> NDArray[np.float64]:
    """A copy with three columns. An array with units or a mask would lose them, and is refused."""
    is_plain = type(points) in (np.ndarray, list, tuple) or hasattr(points, "columns")
    array = _array(points, "points") if is_plain else np.zeros(0)
    if array.ndim != 2 or array.shape[1] not in (2, 3) or array.dtype.kind not in "iuf":
        raise InputError("mesh: its points must be a plain array with two or three columns")

    in_space = np.zeros((len(array), 3))
    in_space[:, : array.shape[1]] = array
    return in_space
