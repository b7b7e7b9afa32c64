"""Checks that need Gmsh or Python's readers. They run the debug binary that `cargo test` builds."""

import json
import shlex
import subprocess
from pathlib import Path

import pytest


@pytest.fixture
def root():
    return Path(__file__).resolve().parent.parent


@pytest.fixture
def binary(root):
    return root / "target" / "debug" / "dropwise"


@pytest.fixture
def dropwise(binary, tmp_path):
    """Runs a command in an empty folder. Returns its cases, or the message of a refusal."""

    def run(arguments, refused=False):
        command = [binary, *shlex.split(arguments), "--format", "json"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == (2 if refused else 0), done.stderr
        return done.stderr if refused else json.loads(done.stdout)

    return run


@pytest.fixture
def fluids(dropwise):
    """The rows of `fluid --list` that are fits."""
    return [fluid for fluid in dropwise("fluid --list") if fluid["fluid"] != "water"]
