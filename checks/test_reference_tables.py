"""The tables in validation/ are what the independent programs beside them give."""

import csv
import math
import subprocess
import sys

import pytest

# How good docs/validation.md says that each column is.
GOOD_TO = {
    "cap": {"shape_factor": 1e-11},
    "coated": {"shape_factor": 1e-9},
    "sessile": {"shape_factor": 5e-6, "height": 1e-8, "volume": 1e-8},
    "wall": {"shape_factor": 1e-7},
    "flow": {"shape_factor": 1e-5, "axis_velocity": 1e-4},
    "surface": {"heat_flux_W_m2": 1e-5, "kim_kim_W_m2": 1e-5},
    "gas": {"sherwood": 1e-6},
}


def test_every_table_has_a_script(root):
    assert {path.stem for path in (root / "validation").glob("*.csv")} == {*GOOD_TO, "patch"}


def made_again(root, name, cases):
    script = root / "validation" / "scripts" / "make_table.py"
    done = subprocess.run(
        [sys.executable, script, name], input="\n".join(cases), capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return list(csv.DictReader(done.stdout.splitlines()))


@pytest.mark.parametrize("name", GOOD_TO)
def test_a_table_is_made_again_from_its_cases_alone(root, name):
    stored = list(csv.DictReader((root / "validation" / f"{name}.csv").read_text().splitlines()))
    cases = [",".join(stored[0])]
    for row in stored:
        cases.append(",".join("" if key in GOOD_TO[name] else cell for key, cell in row.items()))

    for made, row in zip(made_again(root, name, cases), stored, strict=True):
        for key, tolerance in GOOD_TO[name].items():
            assert float(made[key]) == pytest.approx(float(row[key]), rel=tolerance, abs=0), row


def test_the_first_patch_is_made_again_within_its_scatter(root):
    """The others would take twenty minutes."""
    lines = (root / "validation" / "patch.csv").read_text().splitlines()[:2]
    [stored], [made] = csv.DictReader(lines), made_again(root, "patch", lines)
    error = math.hypot(float(stored["standard_error"]), float(made["standard_error"]))
    assert made["heat_flux_W_m2"] != stored["heat_flux_W_m2"]
    for key in ("heat_flux_W_m2", "wetted"):
        assert float(made[key]) == pytest.approx(float(stored[key]), rel=3 * error)
