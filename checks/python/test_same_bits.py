"""Python gives what the command line gives."""

import csv
import io
import math
import re
import shlex
import subprocess
import sys
from pathlib import Path

import dropwise as dw
import numpy as np
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::dropwise.ModelWarning")
column = np.array([[1.0], [2.0]])

CASES = [
    ("drop --radius 1um..1mm:5log --delta-t 5", dict(radius="1um..1mm:5log", delta_t=5)),
    (
        "drop --radius 1e-5,2e-5 --angle 90,150 --t-wall 40C --pressure 12kPa",
        dict(radius=1e-5 * column, angle=[90, 150], t_wall="40C", pressure="12kPa"),
    ),
    (
        "drop --volume 2uL --shape cap,sessile --layer 1e-7,0.2 --layer 1mm,15 --wall-radius wide"
        " --delta-t 5",
        dict(
            volume="2uL",
            shape=["cap", "sessile"],
            layer=[(1e-7, 0.2), ("1mm", 15)],
            wall_radius="wide",
            delta_t=5,
        ),
    ),
    (
        "drop --diameter 20um --delta-t 3 --fluid ethanol,R134a",
        dict(diameter="20um", delta_t=3, fluid="ethanol,R134a"),
    ),
    ("drop --mesh meshes/drop.msh --delta-t 5", dict(mesh="meshes/drop.msh", delta_t=5)),
    (
        "drop --radius 0.1mm --angle 150 --t-sat 30C --delta-t 5 --inner-flow off,on",
        dict(radius="0.1mm", angle=150, t_sat="30C", delta_t=5, inner_flow=[False, "on"]),
    ),
    (
        "simulate --delta-t 5 --r-max 3um --side 24um --runs 2 --sites random,grid --time 10ms",
        dict(delta_t=5, r_max="3um", side="24um", runs=2, sites=["random", "grid"], time="10ms"),
    ),
    ("drop --cases examples/cases.csv", dict(cases="examples/cases.csv")),
    (
        "solve meshes/tube.msh --conductivity 15 --temperature inner=400,800"
        " --convection outer=25,20C --probe 1.5,0.5",
        dict(
            mesh="meshes/tube.msh",
            conductivity=15,
            temperature={"inner": [400, 800]},
            convection={"outer": (25, "20C")},
            probe=(1.5, "500mm"),
        ),
    ),
    ("surface --delta-t 2,5 --angle 120", dict(delta_t=(2, 5), angle=120)),
    (
        "surface --drops examples/drops.csv --field-area 0.1mm2 --t-coolant 20C --h-coolant 2e4",
        dict(drops="examples/drops.csv", field_area="0.1mm2", t_coolant="20C", h_coolant=2e4),
    ),
    ("fluid --t-sat 300,400", dict(t_sat=np.array([300, 400], dtype=np.int16))),
    (
        "film plate --delta-t 5 --profile 1,2",
        dict(geometry="plate", delta_t=5, profile=np.array([1, 2])),
    ),
    (
        "boil cylinder --diameter 1cm --delta-t 1,10,100,1000",
        dict(geometry="cylinder", diameter=0.01, delta_t=[1, 10, 100, 1000]),
    ),
]


@pytest.fixture(autouse=True)
def in_the_project(root, monkeypatch):
    monkeypatch.chdir(root)


def run(program, arguments):
    return subprocess.run([program, *shlex.split(arguments)], capture_output=True, text=True)


def test_every_command_is_covered():
    assert {arguments.split()[0] for arguments, _ in CASES} == set(dw._specs.COMMANDS)


@pytest.mark.parametrize(("arguments", "keywords"), CASES)
def test_each_column_has_the_same_bits(binary, arguments, keywords):
    rows = list(csv.DictReader(io.StringIO(run(binary, f"{arguments} --format csv").stdout)))
    frame = getattr(dw, arguments.split()[0])(**keywords).to_pandas()

    assert list(frame.columns) == list(rows[0]) and len(frame) == len(rows)
    for (_, ours), theirs in zip(frame.iterrows(), rows, strict=True):
        for name, cell in theirs.items():
            if not cell:
                assert ours[name] in (None, "") or math.isnan(ours[name]), name
            elif name == "warnings":
                # Only the spelling of the flags differs.
                assert re.sub(r"[\W_]", "", ours[name]) == re.sub(r"[\W_]", "", cell)
            elif ours[name] != cell:
                assert ours[name] == float(cell), name


@pytest.mark.parametrize(
    ("arguments", "keywords", "error", "words"),
    [
        ("--radius -1 --delta-t 5", dict(radius=-1, delta_t=5), dw.InputError, "radius: must be"),
        ("--radius 3kg --delta-t 5", dict(radius="3kg", delta_t=5), dw.InputError, "not a unit"),
        ("--radius 1um", dict(radius=1e-6), dw.InputError, "with t_wall or delta_t"),
        (
            "--radius 1 --base-radius 1 --delta-t 5",
            dict(radius=1, base_radius=1, delta_t=5),
            dw.InputError,
            "radius and base_radius exclude",
        ),
        ("--mesh no.msh --delta-t 5", dict(mesh="no.msh", delta_t=5), dw.InputError, "cannot read"),
        (
            "--radius 1um --delta-t 5 --tol 1e-14",
            dict(radius=1e-6, delta_t=5, tol=1e-14),
            dw.SolveError,
            "missed the tolerance",
        ),
    ],
)
def test_errors_have_the_same_words(binary, arguments, keywords, error, words):
    message = run(binary, f"drop {arguments}").stderr.strip().removeprefix("error: ")
    with pytest.raises(error, match=words) as raised:
        dw.drop(**keywords)
    assert str(raised.value).replace("_", "-") == message.replace("--", "")


def test_the_installed_command_is_the_same_program(binary):
    installed = Path(sys.executable).with_name("dropwise")
    for arguments in ("drop --radius 10um --delta-t 1,5", "drop --theta 3", "--version"):
        ours, theirs = run(installed, arguments), run(binary, arguments)
        assert vars(ours) | {"args": None} == vars(theirs) | {"args": None}
