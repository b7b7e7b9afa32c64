"""A cap with flow in NGSolve: Taylor-Hood elements, Nitsche's free surface, and Newton's method."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import ngsolve as ng
from peer import cap_mesh


class Case(NamedTuple):
    degrees: float
    biot: float
    marangoni: float
    prandtl: float
    rayleigh: float
    # NGSolve's fastest settings that reach 1e-4, found with the answer known.
    order: int
    levels: int
    factor: float
    size: float
    # a/(k R″), which is infinite on a bare substrate.
    biot_coating: float = math.inf


def equations(space: Any, case: Case, share: Any) -> Any:
    (u, p, t), (v, q, w) = space.TnT()
    r, angle = ng.x, math.radians(case.degrees)
    normal = ng.CF((r, ng.y + 1 / math.tan(angle))) * math.sin(angle)
    tangent = ng.CF((-normal[1], normal[0]))

    def strain(field: Any) -> Any:
        return ng.Sym(ng.Grad(field))

    def pull(field: Any, pressure: Any) -> Any:
        return 2 * (strain(field) * normal) * normal - pressure

    viscous = 2 * ng.InnerProduct(strain(u), strain(v)) * r + 2 * u[0] * v[0] / r
    pressure = p * (ng.div(v) * r + v[0]) + q * (ng.div(u) * r + u[0]) + 1e-10 * p * q * r
    forces = (ng.Grad(u) * u) * v / case.prandtl - share * case.rayleigh * t * v[1]
    heat = ng.grad(t) * ng.grad(w) + (u * ng.grad(t)) * w

    penalty = 40 * case.order**2 / ng.specialcf.mesh_size
    slip = (penalty * (u * normal) - pull(u, p)) * (v * normal) - pull(v, q) * (u * normal)
    stress = share * case.marangoni * (ng.grad(t) * tangent) * (v * tangent)

    form = ng.BilinearForm(space)
    form += (viscous - pressure + (forces + heat) * r).Compile() * ng.dx(bonus_intorder=case.order)
    surface = ng.ds("E3", skeleton=True, bonus_intorder=case.order)
    form += ((slip + stress + case.biot * (t - 1) * w) * r).Compile() * surface
    if math.isfinite(case.biot_coating):
        form += case.biot_coating * t * w * r * ng.ds("E1", bonus_intorder=case.order)
    return form


def solve(case: Case) -> Any:
    """The velocity, the pressure and the temperature."""
    size = case.size / math.sin(math.radians(max(case.degrees, 90)))
    mesh, order = cap_mesh(case.degrees, case.order, case.levels, case.factor, size), case.order
    velocity = ng.VectorH1(mesh, order=order, dirichletx="E1|E2", dirichlety="E1")
    held = "" if math.isfinite(case.biot_coating) else "E1"
    space = velocity * ng.H1(mesh, order=order - 1) * ng.H1(mesh, order=order, dirichlet=held)
    share, state = ng.Parameter(0), ng.GridFunction(space)
    form = equations(space, case, share)
    residual, change = state.vec.CreateVector(), state.vec.CreateVector()

    def converges(tolerance: float) -> bool:
        for _ in range(10):
            form.Apply(state.vec, residual)
            form.AssembleLinearization(state.vec)
            change.data = form.mat.Inverse(space.FreeDofs(), inverse="umfpack") * residual
            state.vec.data -= change
            largest = max(abs(change.FV().NumPy()[space.Range(2).start :][: mesh.nv]))
            if not tolerance <= largest < 2:
                return bool(largest < tolerance)
        return False

    converges(1.1)
    done, goal = 0.0, min(1.0, 100 / max(abs(case.marangoni), abs(case.rayleigh) / 10))
    while done < 1:
        kept = state.vec.FV().NumPy().copy()
        share.Set(goal)
        if converges(1e-7 if goal == 1 else 2e-2):
            done, goal = goal, min(1.0, 30 * goal)
        else:
            state.vec.FV().NumPy()[:], goal = kept, (done + goal) / 2
    return state


def heat_rate(case: Case, state: Any) -> float:
    inflow = case.biot * ng.x * (1 - state.components[2])
    interface = ng.ds("E3", bonus_intorder=2 * case.order)
    return math.tau * float(ng.Integrate(inflow * interface, state.space.mesh))


def shape_factor(case: Case) -> float:
    return heat_rate(case, solve(case))
