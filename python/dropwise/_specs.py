"""The commands' flags and fields, as the engine defines them."""

from __future__ import annotations

import json
from dataclasses import dataclass

from . import _native


@dataclass(frozen=True)
class Flag:
    index: int
    keyword: str
    field: str
    kind: str
    help: str
    default: str | None
    positional: bool
    units: list[str]
    choices: list[str]
    syntax: str
    named: bool
    in_law: bool


@dataclass(frozen=True)
class Heading:
    name: str
    label: str
    holds: str
    shown: str


@dataclass(frozen=True)
class Command:
    name: str
    about: str
    has_field: bool
    has_patch: bool
    flags: dict[str, Flag]
    fields: dict[str, Heading]


COMMANDS = {
    command["name"]: Command(
        command["name"],
        command["about"],
        command["has_field"],
        command["has_patch"],
        {flag["keyword"]: Flag(index, **flag) for index, flag in enumerate(command["flags"])},
        {field["name"]: Heading(**field) for field in command["fields"]},
    )
    for command in json.loads(_native.describe())
}
