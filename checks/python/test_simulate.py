"""`simulate` in the optimised build: every reference patch, and what only Python has."""

import csv
import math
import os
import pickle
import pty
import re
import select
import signal
import subprocess
import sys
from pathlib import Path

import dropwise as dw
import numpy as np
import pandas as pd
import pint
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::dropwise.ModelWarning")
TABLE = Path(__file__).resolve().parents[2] / "validation" / "patch.csv"
SMALL = dict(delta_t=5, r_max="3um", side="24um", runs=2)


@pytest.mark.parametrize("cells", list(csv.DictReader(TABLE.read_text().splitlines())))
def test_each_reference_patch(cells):
    row = {name: float(cell) for name, cell in cells.items()}
    flags = {flag.field: keyword for keyword, flag in dw._specs.COMMANDS["simulate"].flags.items()}
    keywords = {flags[name]: value for name, value in row.items() if name in flags}
    keywords |= dict(drain=bool(row["drain"]), jump_radius=row["jump_radius_m"] or None)

    result = dw.simulate(**keywords, runs=16)
    tolerance = 0.005 + 3 * math.hypot(result.relative_error, row["standard_error"])
    assert result.heat_flux_W_m2 == pytest.approx(row["heat_flux_W_m2"], rel=tolerance)
    assert result.wetted == pytest.approx(row["wetted"], rel=0.02)
    assert not result.warnings


def test_the_history_and_the_snapshots_are_the_command_lines(dropwise, tmp_path):
    flags = "--delta-t 5 --r-max 3um --side 24um --runs 2 --angle 120 --snapshot-count 3"
    dropwise(f"simulate {flags} --history history.csv --snapshots snapshots.csv")
    alone = dw.simulate(**SMALL, angle=120, snapshot_count=3)
    among = dw.simulate(**SMALL, angle=[60, 120], snapshot_count=3)

    for result, index in ((alone, ()), (pickle.loads(pickle.dumps(alone)), ()), (among, (1,))):
        for name in ("history", "snapshots"):
            written = pd.read_csv(tmp_path / f"{name}.csv")
            pd.testing.assert_frame_equal(pd.DataFrame(getattr(result, name)(*index)), written)

    counted = dw.surface(
        drops=alone.snapshots(), field_area=alone.side_m**2, resolution=3e-6, angle=120, delta_t=5
    )
    assert counted.frame_count == 3
    with pytest.raises(dw.InputError, match="index"):
        among.history()
    with pytest.raises(dw.InputError, match="simulate"):
        counted.history()


def test_a_result_saves_its_picture_and_its_caps(tmp_path):
    result = dw.simulate(**SMALL, snapshot_count=2)
    result.save(tmp_path / "patch.svg")
    result.save(tmp_path / "drops.vtu")
    names = sorted(path.name for path in tmp_path.iterdir())
    assert names == ["drops.pvd", "drops_1.vtu", "drops_2.vtu", "patch.svg"]
    with pytest.raises(dw.InputError, match="vtu"):
        result.save(tmp_path / "drops.png")


def test_sites_may_be_an_array_or_a_table():
    microns = np.array([[5.0, 5.0], [12.0, 6.0], [20.0, 17.0]])
    ways = [
        1e-6 * microns,
        (1e-6 * microns).tolist(),
        microns * pint.UnitRegistry().um,
        pd.DataFrame(microns, columns=["X [um]", "Y [um]"]),
    ]
    results = [dw.simulate(**SMALL, sites=sites) for sites in ways]
    assert {result.site_count for result in results} == {3}
    assert [result.h_W_m2K for result in results] == pytest.approx([results[0].h_W_m2K] * 4)
    assert dw.simulate(**SMALL, sites=["random", "grid"]).sites.tolist() == ["random", "grid"]
    with pytest.raises(dw.InputError, match="shape"):
        dw.simulate(**SMALL, sites=microns.T)


LONG = {
    "command": ["-m", "dropwise", "simulate", "--delta-t", "5", "--r-max", "100um"],
    "function": [
        "-c",
        "import dropwise as dw, time\n"
        "try: dw.simulate(delta_t=5, r_max='100um')\n"
        "except KeyboardInterrupt:\n"
        "    time.sleep(2); before = time.process_time(); time.sleep(1)\n"
        "    print('idle', time.process_time() - before < 0.3)",
    ],
}


@pytest.mark.parametrize("way", LONG)
def test_a_long_case_shows_the_time_left_and_stops_at_ctrl_c(way):
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    process = subprocess.Popen(
        [sys.executable, *LONG[way]], stderr=terminal, stdout=subprocess.PIPE, env=environment
    )
    try:
        shown = b""
        while not re.search(rb"[1-9]\d* ?(s|m|min|h) left", shown):
            assert select.select([screen], [], [], 60)[0], shown
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        printed = process.communicate(timeout=60)[0]
    finally:
        process.kill()
    assert printed == (b"idle True\n" if way == "function" else b"")
