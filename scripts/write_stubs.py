"""Writes python/dropwise/_commands.pyi from the installed package's flags and fields."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from dropwise._specs import COMMANDS, Command, Flag

TARGET = Path(__file__).resolve().parent.parent / "python" / "dropwise" / "_commands.pyi"
OPENING = """# Written by scripts/write_stubs.py. Do not edit.

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, Literal, TypeAlias

from numpy.typing import ArrayLike

from ._law import HeatRateLaw
from ._result import Result

_Number: TypeAlias = ArrayLike | Sequence[float | str | None] | None
_Text: TypeAlias = str | PathLike[str] | ArrayLike | None
_Entries: TypeAlias = Mapping[Any, Any] | Sequence[Any] | ArrayLike | None
"""
OPTIONS = [
    "cases: Any = None",
    "fields: str | Iterable[str] | None = None",
    "column: Mapping[str, str | int | None] | Iterable[str] | None = None",
    "column_unit: Mapping[str, str] | Iterable[str] | None = None",
    'errors: Literal["raise", "keep"] = "raise"',
    "threads: int | None = None",
    "strict: bool | None = None",
    "measured: Mapping[str, Any] | str | None = None",
    "measured_error: Any = None",
    "fit: str | Iterable[str] | None = None",
    "fit_by: Any = None",
]
HELD = {"list": "list[Any]", "dict": "dict[str, Any]"}


def annotation(flag: Flag) -> str:
    if flag.keyword in ("mesh", "drops", "sites"):
        return "Any"
    return {"number": "_Number", "entries": "_Entries"}.get(flag.kind, "_Text")


def function(name: str, flags: Iterable[Flag], options: list[str], returns: str) -> str:
    ordered: list[list[str]] = [[], ["*"]]
    for flag in flags:
        ordered[not flag.positional].append(f"{flag.keyword}: {annotation(flag)} = None")
    lines = "".join(f"    {line},\n" for line in [*ordered[0], *ordered[1], *options])
    return f"def {name}(\n{lines}) -> {returns}: ...\n"


def result_class(command: Command, name: str) -> str:
    fields = {heading.name: HELD.get(heading.holds, "Any") for heading in command.fields.values()}
    for flag in command.flags.values():
        fields.setdefault(flag.field, "Any")
    fields |= dict.fromkeys(["measured", "measured_error", "model_over_measured"], "Any")
    fields["given_flags"] = "Any"
    lines = "".join(f"    {field}: {kind}\n" for field, kind in fields.items())
    return f"class {name}(Result):\n{lines}"


def stubs() -> str:
    names, classes, functions = [], [], []
    for command in COMMANDS.values():
        result = f"{command.name.title()}Result"
        names += [result, command.name]
        classes.append(result_class(command, result))
        functions.append(function(command.name, command.flags.values(), OPTIONS, result))

    of_law = [flag for flag in COMMANDS["drop"].flags.values() if flag.in_law]
    functions.append(function("heat_rate_law", of_law, [], "HeatRateLaw"))
    listed = "".join(f'    "{name}",\n' for name in [*names, "heat_rate_law"])
    return "\n".join([OPENING, f"__all__ = [\n{listed}]\n", *classes, "".join(functions)])


if __name__ == "__main__":
    TARGET.write_text(stubs())
