"""A cap with flow, by the benchmark's NGSolve program on a finer mesh."""

from __future__ import annotations

import math

import peer_flow

ORDER, LEVELS, GRADING, CELL_SIZE = 8, 12, 0.35, 0.2


def drop(degrees: float, biot: float, coating: float, numbers: list[float]) -> list[float]:
    """The shape factor, and the velocity on the axis at half height, for Ma, Pr and Ra."""
    marangoni, prandtl, rayleigh = numbers
    mesh_settings = ORDER, LEVELS, GRADING, CELL_SIZE
    case = peer_flow.Case(degrees, biot, marangoni, prandtl, rayleigh, *mesh_settings, coating)
    state = peer_flow.solve(case)

    half_height = 0.5 * math.tan(math.radians(degrees / 2))
    velocity = state.components[0](state.space.mesh(0, half_height))
    return [peer_flow.heat_rate(case, state), velocity[1]]
