"""Imports run one way, as docs/architecture.md says."""

import graphlib
import re

LAYERS = [
    *("python", "cli", "batch", "cases", "commands", "quantity", "validation", "output"),
    *(
        "fit",
        "simulation",
        "surface",
        "film",
        "boiling",
        "droplet",
        "cooling",
        "gas",
        "correlations",
        "fluid",
        "flow",
        "conduction",
        "fem",
        "mesh",
        "linalg",
    ),
]
STAGES = ["geometry", "boundary", "meshing", "law", "model", "solve"]


def test_no_stage_of_a_drop_imports_a_later_one(root):
    for place, stage in enumerate(STAGES):
        for path in (root / "src" / "droplet" / stage).rglob("*.rs"):
            used = set(re.findall(r"use crate::droplet::(\w+)", path.read_text()))
            assert not used & set(STAGES[place + 1 :]), path


def test_no_folder_imports_one_above_it(root):
    for place, layer in enumerate(LAYERS):
        for path in (root / "src" / layer).rglob("*.rs"):
            used = set(re.findall(r"use crate::(\w+)", path.read_text()))
            assert not used & set(LAYERS[:place]), path


def test_no_files_import_each_other_in_a_circle(root):
    for folder in {path.parent for path in (root / "src").glob("*/**/*.rs")}:
        uses = {}
        for path in folder.glob("*.rs"):
            imports = " ".join(re.findall(r"use super::[^;]*", path.read_text()))
            uses[path.stem] = set(re.findall(r"(?:super::|[{,] ?)([a-z_]+)", imports)) - {path.stem}
        assert list(graphlib.TopologicalSorter(uses).static_order())


def test_only_the_command_line_knows_of_the_terminal(root):
    words = r"\bclap\b|indicatif|io::std(out|err|in)\b|ExitCode|^\s*e?println!"
    for path in (root / "src").rglob("*.rs"):
        if path.parent.name != "cli" and path.name != "main.rs":
            assert not re.search(words, path.read_text(), re.MULTILINE), path
