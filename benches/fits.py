"""Times a fit beside SciPy's least squares around the Python package."""

from __future__ import annotations

import itertools
import sys
from functools import partial
from typing import Any

import dropwise as dw
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares
from timing import WORK, dropwise, in_turns, ratios, report, results, seconds, timed

STATES: dict[str, Any] = {
    "pressure": np.repeat([3e3, 7e3, 15e3, 40e3, 100e3], 6),
    "delta_t": np.tile([1, 2, 3, 4, 6, 8], 5),
    "threads": 1,
}
FLAGS = ["site_density", "coating_resistance"]
START = [2.5e11, 1e-6]


def by_scipy(measured: NDArray[np.float64], angle: float) -> list[float]:
    """It works in the logarithms, with steps that clear the model's tolerance, as ours does."""

    def residuals(logarithms: NDArray[np.float64]) -> Any:
        values: dict[str, Any] = dict(zip(FLAGS, np.exp(logarithms), strict=True))
        model = dw.surface(**STATES, **values, angle=angle, fields=["h_W_m2K"])
        return np.log(model.h_W_m2K / measured)

    found = least_squares(residuals, np.log(START), diff_step=5e-5, xtol=1e-6, ftol=1e-6)
    return list(np.exp(found.x))


def by_package(measured: NDArray[np.float64], angle: float) -> dw.Result:
    start: dict[str, Any] = dict(zip(FLAGS, START, strict=True))
    return dw.surface(**STATES, **start, angle=angle, measured={"h_W_m2K": measured}, fit=FLAGS)


def fit() -> None:
    """The site density and the coating from 30 rows at one angle, on one thread."""
    exact = dw.surface(**STATES, angle=105, site_density=3e10, coating_resistance=2e-7).h_W_m2K
    measured = exact * (1 + 0.01 * np.random.default_rng(1).standard_normal(30))
    rows = np.column_stack([STATES["pressure"], STATES["delta_t"], measured])
    np.savetxt(WORK / "rig.csv", rows, delimiter=",", header="pressure,delta_t,h", comments="")
    command = (
        "surface --cases rig.csv --angle 105 --coating-resistance 1e-6 --measured h_W_m2K=h "
        "--fit site-density,coating-resistance --threads 1"
    )

    found = results(command)[0]["fit"]
    for flag, theirs in zip(FLAGS, by_scipy(measured, 105), strict=True):
        ours = found[flag.replace("_", "-")]
        gap = abs(ours["value"] - theirs) / ours["standard_error"]
        if gap > 0.05:
            sys.exit(f"the two fits disagree in {flag}")
        report(f"{flag}, from SciPy's", [gap], "standard errors")

    # The package remembers the caps that it has solved, so each turn has a new angle.
    angles = (105 + 1e-6 * step for step in itertools.count(1))
    program, package, scipy = in_turns(
        15,
        partial(dropwise, command),
        lambda: timed(partial(by_package, measured, next(angles))),
        lambda: timed(partial(by_scipy, measured, next(angles))),
    )
    for what, runs in [("the command, whole process", program), ("fit= in Python", package)]:
        times = f"{1e3 * seconds(runs):.0f} ms beside {1e3 * seconds(scipy):.0f} ms"
        report(f"{what}: {times}", ratios(scipy, runs), "times", low=1)
