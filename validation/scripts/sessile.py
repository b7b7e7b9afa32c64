"""A drop under gravity: its profile by SciPy, and its shape factor by NGSolve."""

from __future__ import annotations

import math
from typing import Any

import ngsolve as ng
import numpy as np
import peer
from netgen import geom2d
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

ARCS = 60
ORDER = 8


def profile(angle: float, bond: float, apex_curvature: float) -> Any:
    """The radius, the depth below the apex and the volume, against the tangent's angle φ."""

    def slopes(phi: float, state: list[float]) -> list[float]:
        radius, depth, _ = state
        length = 1 / (2 * apex_curvature + bond * depth - math.sin(phi) / radius)
        fall = length * math.sin(phi)
        return [length * math.cos(phi), fall, math.pi * radius**2 * fall]

    # The equation is singular on the axis, so it starts on the apex's sphere.
    first = 1e-7
    start = [first / apex_curvature, 0.5 * first**2 / apex_curvature, 0.0]
    options = {"rtol": 1e-12, "atol": 1e-16, "dense_output": True}
    return solve_ivp(slopes, [first, angle], start, "DOP853", **options).sol


def mesh_of(curve: Any, angle: float) -> Any:
    """Its interface is made of conic arcs that touch the profile at both ends."""
    height, outline = curve(angle)[1], geom2d.SplineGeometry()
    # The angles crowd towards the apex, where a flattened drop turns slowly.
    phis = angle * np.linspace(1, 0, ARCS + 1) ** 1.5
    points = [np.array([curve(phi)[0], height - curve(phi)[1]]) for phi in phis[:-1]]
    points.append(np.array([0, height]))

    origin, corner = outline.AppendPoint(0, 0), outline.AppendPoint(1, 0, hpref=1)
    outline.Append(["line", origin, corner], bc="E1")
    for k in range(ARCS):
        tangents = np.array([-np.cos(phis[k : k + 2]), np.sin(phis[k : k + 2])])
        reach = np.linalg.solve(tangents, points[k + 1] - points[k])[0]
        control = outline.AppendPoint(*(points[k] + reach * tangents[:, 0]))
        start, corner = corner, outline.AppendPoint(*points[k + 1])
        outline.Append(["spline3", start, control, corner], bc="E3")
    outline.Append(["line", corner, origin], bc="E2")

    mesh = ng.Mesh(outline.GenerateMesh(maxh=0.3))
    mesh.RefineHP(9, 0.25)
    mesh.Curve(ORDER)
    return mesh


def drop(degrees: float, bond: float, biot: float) -> list[float]:
    """The height, the volume and the shape factor, for a base radius of 1."""
    angle = math.radians(degrees)
    curvature = brentq(lambda c: profile(angle, bond, c)(angle)[0] - 1, 1e-2, 1, xtol=1e-14)
    curve = profile(angle, bond, curvature)

    _, height, volume = curve(angle)
    shape_factor = peer.shape_factor(mesh_of(curve, angle), biot, ORDER, 4, "sparsecholesky")
    return [height, volume, shape_factor]
