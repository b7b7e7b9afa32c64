"""A cap on a layered wall, by NGSolve's hp elements."""

from __future__ import annotations

import math
from typing import Any

import ngsolve as ng
import peer
from netgen import geom2d

ORDER = 9
# The numbers of the regions. The layers follow the liquid, from the top down.
OUTSIDE, LIQUID, TOP_LAYER = 0, 1, 2


def mesh_of(degrees: float, thicknesses: list[float], radius: float) -> Any:
    outline = geom2d.SplineGeometry()

    def line(start: Any, end: Any, left: int, right: int = OUTSIDE, name: str = "dry") -> None:
        outline.Append(["line", start, end], leftdomain=left, rightdomain=right, bc=name)

    on_axis, contact = outline.AppendPoint(0, 0), outline.AppendPoint(1, 0, hpref=1)
    on_rim = outline.AppendPoint(radius, 0)
    line(on_axis, contact, LIQUID, TOP_LAYER)
    line(peer.add_interface(outline, degrees, contact), on_axis, LIQUID)
    line(on_rim, contact, TOP_LAYER)

    depth = 0.0
    for region, thickness in enumerate(thicknesses, TOP_LAYER):
        depth += thickness
        next_on_axis, next_on_rim = (outline.AppendPoint(r, -depth) for r in (0, radius))
        line(on_axis, next_on_axis, region)
        line(next_on_rim, on_rim, region)
        if region == TOP_LAYER + len(thicknesses) - 1:
            line(next_on_axis, next_on_rim, region, name="E1")
        else:
            line(next_on_axis, next_on_rim, region, region + 1)
        on_axis, on_rim = next_on_axis, next_on_rim

    mesh = ng.Mesh(outline.GenerateMesh(maxh=min(0.3, 2 * min(thicknesses))))
    mesh.RefineHP(16, 0.25)
    mesh.Curve(ORDER)
    return mesh


def shape_factor(degrees: float, biot: float, layers: str, radius: float) -> float:
    """`layers` has `thickness:conductivity` for each, from the top down."""
    pairs = [[float(number) for number in layer.split(":")] for layer in layers.split()]
    mesh = mesh_of(degrees, [pair[0] for pair in pairs], radius)
    conductivity = ng.CF([1, *(pair[1] for pair in pairs)])

    space = ng.H1(mesh, order=ORDER, dirichlet="E1")
    u, v = space.TnT()
    interface = ng.ds("E3", bonus_intorder=4)
    in_cells = conductivity * ng.x * ng.grad(u) * ng.grad(v) * ng.dx(bonus_intorder=4)
    form = ng.BilinearForm(in_cells + biot * ng.x * u * v * interface).Assemble()
    load = ng.LinearForm(biot * ng.x * v * interface).Assemble()

    temperature = ng.GridFunction(space)
    temperature.vec.data = form.mat.Inverse(space.FreeDofs(), "sparsecholesky") * load.vec
    inflow = biot * ng.x * (1 - temperature) * ng.ds("E3", bonus_intorder=2 * ORDER)
    return math.tau * float(ng.Integrate(inflow, mesh))
