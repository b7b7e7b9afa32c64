"""The functions' help, made from the flags' own."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable

from ._specs import Command, Flag

_EXAMPLES = {
    "drop": 'dw.drop(radius=[1e-6, 1e-5], angle=120, delta_t=5, pressure="12kPa").q_W.shape\n(2,)',
    "solve": 'tube = dw.solve("meshes/tube.msh", conductivity=15, temperature={"inner": "100C"},\n'
    '...                 convection={"outer": (25, "20C")})\n'
    '>>> tube.heat_in_W["inner"] > 0\nTrue',
    "surface": "round(dw.surface(delta_t=5).heat_flux_W_m2, -4)\n1370000.0",
    "simulate": 'patch = dw.simulate(delta_t=5, r_max="5um")\n'
    '>>> round(patch.heat_flux_W_m2, -5), int(patch.snapshots()["frame"].max())\n(4000000.0, 10)',
    "fluid": 'round(dw.fluid(fluid="ethanol").t_sat_K, 2)\n351.57',
    "film": 'dw.film("tube", diameter="3cm", t_sat="40C", t_wall="30C").regime\n\'laminar\'',
    "boil": 'dw.boil("plate", diameter="30cm", t_wall="108C").regime\n\'nucleate\'',
}

_FILES = {
    "mesh": "path, Mesh or meshio.Mesh",
    "drops": "path, DataFrame or dict of arrays",
    "sites": '"random", "grid", path, DataFrame, dict of arrays, or array of shape (n, 2) in m',
}

_VALUES = """Numbers are in SI units, with angles in degrees. Text may carry
a unit ("10um", "100C"), and a pint quantity is converted."""

_OPTIONS = """cases : DataFrame, dict of arrays, or path
    A case in each row, with columns named as these keywords. It broadcasts as one dimension.
fields : list of str
    Compute only these.
column, column_unit : dict
    For a keyword, the table's column, and that column's unit.
errors : {"raise", "keep"}
    With "keep", a bad case is NaN, and `result.error` says why.
threads : int
    Results do not depend on it. The default is all cores.
strict : bool
    If true, a doubt about how a table or a mesh was read raises InputError.
measured : {field: column, value or array}
    Measurements of one field. The result gains measured, measured_error and model_over_measured.
measured_error : column, array, or text such as "5%" or "3kW/m2K"
    One standard deviation of each measurement.
fit : str or list of str
    Keywords to find from the measurements; a value given is the start. See `result.fit`.
fit_by : column, array or "case"
    A separate fit for each of its values, or for each case."""

_RAISES = """Raises
------
InputError
    For bad input, naming the first bad case.
SolveError
    If a solve fails or misses its tolerance.
MemoryError
    If the results would not fit in the memory."""


def _kind(flag: Flag) -> str:
    if flag.kind == "entries":
        form = flag.syntax.replace("[", "").replace("]", "").replace(",", ", ")
        name, _, parts = form.rpartition("=")
        parts = f"({parts})" if len(flag.units) > 1 else parts
        return f"{{{name}: {parts}}}" if name else f"list of {parts}"
    if flag.kind == "choice":
        return "{" + ", ".join(f'"{choice}"' for choice in flag.choices) + "}"
    if flag.kind == "path":
        return _FILES.get(flag.keyword, "name or path")
    unit = flag.units[0].replace("delta_degC", "K").replace("**", "")
    return f"array_like, {unit}" if unit else "array_like"


def _indented(text: str) -> str:
    return textwrap.fill(text, 96, initial_indent="    ", subsequent_indent="    ")


def _parameters(flags: Iterable[Flag]) -> str:
    lines = ["Parameters", "----------"]
    for flag in flags:
        default = f" [default: {flag.default}]" if flag.default else ""
        lines += [f"{flag.keyword} : {_kind(flag)}", _indented(flag.help + default)]
    return "\n".join(lines)


def _example(code: str) -> str:
    return f"Examples\n--------\n>>> import dropwise as dw\n>>> {code}\n"


def of_command(command: Command) -> str:
    fields = "Its fields, with their units in their names, are the inputs and "
    sections = [
        f"{command.about}.",
        f"{_VALUES} Arrays broadcast by NumPy's rules.",
        f"{_parameters(command.flags.values())}\n{_OPTIONS}",
        f"Returns\n-------\nResult\n{_indented(fields + ', '.join(command.fields) + '.')}",
        _RAISES,
        _example(_EXAMPLES.get(command.name, f"dw.{command.name}")),
    ]
    return "\n\n".join(sections)


def of_law(flags: Iterable[Flag]) -> str:
    sections = [
        "q_d of spherical caps of any radius, as a function that takes nanoseconds for each.",
        f"{_VALUES} Each is a single value.",
        _parameters(flags),
        "Returns\n-------\nHeatRateLaw\n    `law(radius, delta_t)` is q_d in W, for m and K.",
        _example("dw.heat_rate_law(angle=120)([1e-6, 1e-5, 1e-4], 5).shape\n(3,)"),
    ]
    return "\n\n".join(sections)
