"""The benchmark problems in NGSolve, with a base radius, a conductivity and a ΔT of 1."""

from __future__ import annotations

import math
import time
from pathlib import Path
from typing import Any

import meshio
import ngsolve as ng
import numpy as np
from netgen import geom2d, meshing

VERSION: str = ng.__version__
ng.ngsglobals.msg_level = 0


def shape_factor(mesh: Any, biot: float, order: int, extra: int, method: str) -> float:
    """`extra` raises the order of quadrature, for the weight r and for curved cells."""
    space = ng.H1(mesh, order=order, dirichlet="E1")
    u, v = space.TnT()
    interface = ng.ds("E3", bonus_intorder=extra)
    form = ng.BilinearForm(space, symmetric=True)
    form += ng.x * ng.grad(u) * ng.grad(v) * ng.dx(bonus_intorder=extra)
    form += biot * ng.x * u * v * interface
    load = ng.LinearForm(biot * ng.x * v * interface).Assemble()
    if method == "bddc":
        preconditioner = ng.Preconditioner(form, method)
        inverse = ng.CGSolver(form.Assemble().mat, preconditioner.mat, tol=1e-10, maxiter=2000)
    else:
        inverse = form.Assemble().mat.Inverse(space.FreeDofs(), inverse=method)
    temperature = ng.GridFunction(space)
    temperature.vec.data = inverse * load.vec
    inflow = biot * ng.x * (1 - temperature) * ng.ds("E3", bonus_intorder=2 * order)
    return math.tau * float(ng.Integrate(inflow, mesh))


def add_interface(outline: Any, degrees: float, contact: Any) -> Any:
    """Adds a spherical cap's arcs from its contact point, and returns its apex."""
    angle, arcs = math.radians(degrees), math.ceil(degrees / 91)

    def on_circle(arcs_from_apex: float, stretch: float = 1) -> Any:
        polar, radius = angle * arcs_from_apex / arcs, stretch / math.sin(angle)
        height = radius * math.cos(polar) - 1 / math.tan(angle)
        return outline.AppendPoint(radius * math.sin(polar), height)

    corner = contact
    for remaining in reversed(range(arcs)):
        control = on_circle(remaining + 0.5, 1 / math.cos(0.5 * angle / arcs))
        start, corner = corner, on_circle(remaining)
        outline.Append(["spline3", start, control, corner], bc="E3")
    return corner


def cap_mesh(degrees: float, order: int, levels: int, factor: float, size: float) -> Any:
    """A spherical cap with hp grading towards its contact line."""
    outline = geom2d.SplineGeometry()
    origin, contact = outline.AppendPoint(0, 0), outline.AppendPoint(1, 0, hpref=1)
    outline.Append(["line", origin, contact], bc="E1")
    outline.Append(["line", add_interface(outline, degrees, contact), origin], bc="E2")

    mesh = ng.Mesh(outline.GenerateMesh(maxh=size))
    mesh.RefineHP(levels, factor)
    mesh.Curve(order)
    return mesh


def cap(degrees: float, biot: float, order: int, levels: int, factor: float) -> float:
    mesh = cap_mesh(degrees, order, levels, factor, 2.0)
    return shape_factor(mesh, biot, order, 2, "sparsecholesky")


def load(path: Path) -> Any:
    """A linear Gmsh mesh as an NGSolve mesh."""
    source, mesh = meshio.read(path, "gmsh"), meshing.Mesh(dim=2)
    mesh.AddPoints(np.ascontiguousarray(source.points))
    for name, dimension in (("liquid", 2), ("E1", 1), ("E3", 1)):
        kind = "triangle" if dimension == 2 else "line"
        cells = source.cells_dict[kind][source.cell_sets_dict[name][kind]].astype(np.int32)
        region = mesh.AddRegion(name, dim=dimension)
        mesh.AddElements(dim=dimension, index=region, data=cells, base=0)
    return ng.Mesh(mesh)


def large(mesh: Any, biot: float, method: str) -> tuple[float, float]:
    """The shape factor with quadratic elements on two threads, and the seconds taken."""
    ng.SetNumThreads(2)
    started = time.perf_counter()
    with ng.TaskManager():
        result = shape_factor(mesh, biot, 2, 1, method)
    return result, time.perf_counter() - started
