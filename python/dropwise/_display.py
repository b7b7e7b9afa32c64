"""A result for people: as text, and as a table in a notebook."""

from __future__ import annotations

import html
import math
import textwrap
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._call import Call, Outcome
from ._specs import COMMANDS

_WIDTH = 100
#: Of a longer result, half as many are shown from each end.
_MOST_ROWS = 10
#: The defaults that move a result most.
_NOTABLE = ("angle", "pressure", "fluid")
#: The fields that have the unit of the result that was measured.
_MEASURED = ("measured", "measured_error")


class Summary(NamedTuple):
    title: str
    #: The first is the header, unless there is a single case.
    rows: list[list[str]]
    has_header: bool
    remarks: list[str]


def summarise(
    call: Call, outcome: Outcome, column: Callable[[str], Any], remarks: list[str]
) -> Summary:
    command, shape = COMMANDS[call.command], tuple(outcome.shape)

    of_fit = {command.flags[name].field for name in _fitted(outcome) if name in command.flags}

    def show(name: str, value: Any) -> str:
        if name in _MEASURED and outcome.compared:
            name = outcome.compared
        if isinstance(value, float):
            return "-" if math.isnan(value) else _native.show(command.name, name, value)
        return "-" if value is None else "".join(filter(str.isprintable, str(value)))

    def varies(name: str) -> bool:
        return isinstance(outcome.columns[name], (np.ndarray, list))

    def is_known(name: str) -> bool:
        return varies(name) or show(name, outcome.columns[name]) != "-"

    given, shared, inputs = {index for index, _ in call.values}, [], []
    for flag in command.flags.values():
        is_given = flag.index in given or flag.field in of_fit
        is_notable = is_given or flag.keyword in _NOTABLE
        if flag.field in outcome.columns and not varies(flag.field):
            if is_notable and is_known(flag.field):
                shared.append(f"{flag.keyword} {show(flag.field, outcome.columns[flag.field])}")
        elif flag.field in outcome.columns and (is_given or call.cases is not None):
            inputs.append(flag.field)
    title = f"{command.name}{f', shape {shape}' if shape else ''}: {', '.join(shared)}"

    def is_shown(name: str) -> bool:
        heading = command.fields.get(name.split(".")[0])
        level = "always" if call.fields or "." in name else heading.shown if heading else "never"
        return is_known(name) and (level == "always" or level == "alone" and not shape)

    names = [name for name in outcome.columns if is_shown(name)]
    if outcome.compared and not call.fields:
        compared = [outcome.compared, "measured", "model_over_measured"]
        names = [*compared, *(name for name in names if name not in compared)]
        names = [name for name in names if not name.startswith("fit.")]
    if not shape:
        return Summary(title, [[name, show(name, column(name))] for name in names], False, remarks)

    size, half = math.prod(shape), _MOST_ROWS // 2
    names = list(dict.fromkeys([*(name for name, _ in outcome.labels[:2]), *inputs[:3], *names]))
    places = range(size) if size <= _MOST_ROWS else [*range(half), *range(size - half, size)]
    rows = [["", *names]]
    for place in places:
        index = ", ".join(map(str, np.unravel_index(place, shape)))
        rows.append([index, *(show(name, column(name).flat[place]) for name in names)])
    if size > _MOST_ROWS:
        rows.insert(1 + half, ["…"] * len(rows[0]))
    return Summary(title, rows, True, remarks)


def _fitted(outcome: Outcome) -> list[str]:
    return [] if outcome.fits is None else list(outcome.fits[0])


def as_text(summary: Summary) -> str:
    widths = [max(map(len, cells)) for cells in zip(*summary.rows, strict=True)]
    while len(widths) > 2 and sum(widths) + 2 * len(widths) > _WIDTH:
        widths.pop()

    pad = str.rjust if summary.has_header else str.ljust
    lines = ["  ".join(map(pad, row, widths)).rstrip() for row in summary.rows]
    remarks = [textwrap.fill(remark, _WIDTH) for remark in summary.remarks]
    return "\n".join([textwrap.fill(summary.title, _WIDTH), *lines, *remarks])


def as_html(summary: Summary) -> str:
    lines = [f"<p>{html.escape(summary.title)}</p>", "<table>"]
    for place, row in enumerate(summary.rows):
        tag = "th" if place == 0 and summary.has_header else "td"
        lines.append(f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in row)}</tr>")
    remarks = [f"<p>{html.escape(remark)}</p>" for remark in summary.remarks]
    return "\n".join([*lines, "</table>", *remarks])
