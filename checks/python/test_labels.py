"""Labelled arrays are combined by their labels, and a call that cannot be done says why."""

import subprocess
import sys

import dropwise as dw
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr

units = pint.get_application_registry()
pytestmark = pytest.mark.filterwarnings("error")

RADII = pd.Series([1e-6, 2e-6, 3e-6], index=["a", "b", "c"])
SHUFFLED = pd.Series([6.0, 2.0, 4.0], index=["c", "a", "b"])
EXPECTED = dw.drop(radius=[1e-6, 2e-6, 3e-6], delta_t=[2, 4, 6]).q_W


def test_series_are_aligned_wherever_they_stand():
    result = dw.drop(radius=RADII, delta_t=SHUFFLED)
    assert np.array_equal(result.q_W, EXPECTED)
    assert list(result.to_pandas().index) == ["a", "b", "c"]

    frame, columns = RADII.to_frame("radius"), {"radius": RADII, "delta_t": SHUFFLED}
    assert np.array_equal(dw.drop(cases=frame, delta_t=SHUFFLED).q_W, EXPECTED)
    assert np.array_equal(dw.drop(cases=columns).q_W, EXPECTED)
    assert np.array_equal(dw.heat_rate_law()(RADII, SHUFFLED), EXPECTED)

    wall = {"radius": RADII, "delta_t": 5, "wall_radius": 2e-5}
    by_position = dw.drop(**wall, layer=[(1e-6, [2, 4, 6])]).q_W
    assert np.array_equal(dw.drop(**wall, layer=[(1e-6, SHUFFLED)]).q_W, by_position)


@pytest.mark.parametrize("labels", [["a", "b", "d"], ["a", "a", "b"], [0, 1, 2], ["a"]])
def test_other_labels_are_refused(labels):
    with pytest.raises(dw.InputError, match="delta_t: its labels differ from those of radius"):
        dw.drop(radius=RADII, delta_t=pd.Series(5.0, index=labels))


def test_data_arrays_are_aligned_by_dimension_and_coordinate():
    radii, delta_ts = (xr.DataArray(series.rename_axis("drop")) for series in (RADII, SHUFFLED))
    assert np.array_equal(dw.drop(radius=radii, delta_t=delta_ts).q_W, EXPECTED)
    assert np.array_equal(dw.drop(radius=radii, delta_t=SHUFFLED).q_W, EXPECTED)

    # Two dimensions of one length are still two.
    grid = dw.drop(radius=radii, delta_t=xr.DataArray([2.0, 4.0, 6.0], dims="run")).q_W
    assert grid.shape == (3, 3) and np.array_equal(np.diag(grid), EXPECTED)
    turned = xr.DataArray(np.tile([[2.0], [4.0], [6.0]], 3).T, dims=("drop", "run")).T
    assert np.array_equal(dw.drop(radius=radii, delta_t=turned).q_W, grid)

    with pytest.raises(dw.InputError, match="along `drop`"):
        dw.drop(radius=radii, delta_t=delta_ts.assign_coords(drop=["x", "y", "z"]))


def test_an_index_or_a_coordinate_that_names_an_input_is_read():
    frame = pd.DataFrame({"radius": RADII.values, "delta_t": [2, 4, 6]}).set_index("delta_t")
    assert np.array_equal(dw.drop(cases=frame).q_W, EXPECTED)
    assert np.array_equal(dw.drop(cases=frame.to_xarray()).q_W, EXPECTED)


def test_times_are_labels_and_frames():
    times = pd.to_timedelta([0, 0, None], unit="s")
    stamps = pd.date_range("2024-01-01", periods=3, tz="UTC")
    frame = pd.DataFrame({"radius": RADII.values, "elapsed": times, "stamp": stamps})
    result = dw.drop(cases=frame, delta_t=[2, 4, 6])
    assert np.array_equal(result.q_W, EXPECTED) and result.elapsed.dtype.kind == "m"

    drops = pd.DataFrame({"diameter": 2e-5, "time": pd.to_timedelta([0, 0, 1], unit="s")})
    for table in (drops, drops.set_index("time")):
        assert dw.surface(drops=table, field_area=2e-9, resolution=1e-5, delta_t=5).frame_count == 2


@pytest.mark.parametrize(
    ("keyword", "unit", "si_unit", "number"),
    [
        ("h_interface", "kW/m**2/K", "W/m**2/K", 500),
        ("h_interface", "W/cm**2/delta_degC", "W/m**2/K", 50),
        ("h_interface", "kcal/h/m**2/K", "W/m**2/K", 5e5),
        ("conductivity", "Btu/h/ft/delta_degF", "W/m/K", 0.4),
        ("coating_resistance", "mm**2*K/W", "m**2*K/W", 0.2),
        ("pressure", "cmH2O", "Pa", 500),
        ("pressure", "mmHg", "Pa", 400),
        ("angle", "turn", "degree", 0.3),
        ("t_sat", "degF", "K", 150),
    ],
)
def test_a_column_may_have_any_of_pints_units(keyword, unit, si_unit, number):
    quantity, others = units.Quantity([number], unit), {"radius": 1e-6, "delta_t": 5}
    expected = dw.drop(**others, **{keyword: quantity.m_as(si_unit)}).q_W
    assert dw.drop(**others, cases={keyword: quantity}).q_W == pytest.approx(expected, rel=1e-6)


def test_strict_refuses_what_would_be_a_warning():
    for cases in ({"Kontaktwinkel [°]": [120]}, {"P [kPa]": [12], "T_sat [C]": [60]}):
        with pytest.warns(dw.ModelWarning):
            dw.drop(cases=cases, radius=1e-6, delta_t=5)
        with pytest.raises(dw.InputError, match="^strict: "):
            dw.drop(cases=cases, radius=1e-6, delta_t=5, strict=True)


def test_a_call_that_is_too_large_raises_memory_error():
    program = """
import resource, numpy as np, dropwise as dw
radii = np.geomspace(1e-6, 1e-5, 3000)[:, None]
dw.drop(radius=radii, delta_t=5, threads=2)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
_, hard_limit = resource.getrlimit(resource.RLIMIT_AS)
resource.setrlimit(resource.RLIMIT_AS, (used + 400_000_000, hard_limit))
try:
    dw.drop(radius=radii, delta_t=np.linspace(1, 5, 3000), threads=2)
except MemoryError:
    print(dw.drop(radius=radii, delta_t=np.linspace(1, 5, 3000), threads=2, fields="q_W").q_W.size)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "9000000\n", done.stderr
