"""Measurements and fits, as keywords. The expected values are from independent fits."""

import pickle

import dropwise as dw
import numpy as np
import pandas as pd
import pint
import pytest
from scipy.optimize import least_squares

DELTA_T = np.array([1, 2, 3, 4.5, 6, 8])
H = 1e3 * np.array([134.7, 138.9, 135, 122.5, 139.9, 136.1])
ERRORS = 1e3 * np.array([17.5, 11.1, 8.5, 6.4, 6.5, 5.8])
STATE = {"pressure": 12e3, "angle": 95}
#: A drop that has 1.008275 mW at 5 K.
DROP = {"base_radius": 10e-6, "angle": 60}


def test_columns_arrays_series_and_quantities_give_the_same_fit():
    frame = pd.DataFrame({"dT": DELTA_T, "h [kW/m2K]": H / 1e3, "sd": ERRORS / 1e3})
    in_kilowatts = pint.UnitRegistry().Quantity(H / 1e3, "kW/m**2/K")
    for keywords in [
        {"cases": frame, "measured": {"h_W_m2K": "h"}, "measured_error": "sd"},
        {"cases": frame, "measured": "h=2", "measured_error": 3},
        {"cases": frame, "measured": {"h": pd.Series(H)[::-1]}, "measured_error": ERRORS},
        {"delta_t": DELTA_T, "measured": {"h_W_m2K": H}, "measured_error": list(ERRORS)},
        {"delta_t": DELTA_T, "measured": {"h_W_m2K": in_kilowatts}, "measured_error": ERRORS},
    ]:
        result = dw.surface(**STATE, **keywords, fit="site_density")
        assert result.fit.values["site_density"] == pytest.approx(8.401082e10, rel=1e-3)
        assert result.fit.errors["site-density"] == pytest.approx(9.379614e9, rel=2e-3)
        assert result.measured == pytest.approx(H)
        assert np.all(result["fit.site-density.value"] == result.site_density_m2)


def test_the_covariance_is_that_of_scipy():
    states = {"delta_t": 3, "angle": 105, "pressure": np.geomspace(3e3, 1e5, 12)}
    exact = dw.surface(**states, site_density=3e10, coating_resistance=2e-7).h_W_m2K
    measured = exact * (1 + 0.005 * np.random.default_rng(1).standard_normal(12))
    fit = dw.surface(
        **states, measured={"h_W_m2K": measured}, fit=["site_density", "coating_resistance"]
    ).fit

    def residuals(logarithms):
        values = dict(zip(fit.values, np.exp(logarithms), strict=True))
        return np.log(dw.surface(**states, **values).h_W_m2K / measured)

    peer = least_squares(residuals, np.log([1e11, 1e-6]), jac="3-point", diff_step=1e-4)
    values = np.exp(peer.x)
    covariance = (
        np.linalg.inv(peer.jac.T @ peer.jac) * 2 * peer.cost / 10 * np.outer(values, values)
    )
    assert list(fit.values.values()) == pytest.approx(values, rel=1e-3)
    assert fit.covariance / covariance == pytest.approx(np.ones((2, 2)), rel=0.02)
    assert fit.rms == pytest.approx(np.sqrt(2 * peer.cost / 12), rel=1e-4)


def test_an_inverse_has_a_fit_for_each_case():
    single = dw.drop(**DROP, measured={"q_W": "1.008275mW"}, fit="delta_t")
    assert single.delta_t_K == single.fit.values["delta_t"] == pytest.approx(5, rel=1e-5)
    assert np.isnan(single.fit.errors["delta_t"])

    rates = [1.008275e-3, 2.01655e-3]
    each = dw.drop(**DROP, measured={"q_W": rates}, fit="delta_t", fit_by="case")
    assert each.delta_t_K == pytest.approx([5, 9.99824], rel=1e-5)
    assert each.fit[1].values["delta_t"] == each.delta_t_K[1]

    grid = {"coating_resistance": [[0], [1e-7]], "pressure": [101325, 5e4]}
    swept = dw.drop(**DROP, **grid, measured={"q_W": rates[0]}, fit="delta_t")
    assert swept.fit[1, 0].values["delta_t"] == swept.delta_t_K[1, 0] > swept.delta_t_K[0, 0]


def test_groups_are_found_by_their_own_labels():
    frame = pd.DataFrame({"run": [7, 9, 7], "q [mW]": [1.008275, 2.01655, np.nan]})
    for group in ("run", frame["run"]):
        result = dw.drop(**DROP, cases=frame, measured={"q_W": "q"}, fit="delta_t", fit_by=group)
        assert list(result.fit) == [7, 9]
        assert result.delta_t_K == pytest.approx([5, 9.99824, 5], rel=1e-5)


def test_a_fit_prints_and_pickles():
    frame = {"sample": ["<b>"] * 6, "dT": DELTA_T, "h": H}
    keywords = {"cases": frame, "measured": {"h_W_m2K": "h"}, "fit": "site_density", **STATE}
    result = pickle.loads(pickle.dumps(dw.surface(**keywords)))
    assert "site_density  (8.62 ± 0.81)e10 /m²" in repr(result.fit)
    assert "<td>(8.62 ± 0.81)e10 /m²</td>" in result.fit._repr_html_()
    assert "134.7 kW/m²K" in repr(result) and "scatter" in repr(result)
    assert "&lt;b&gt;" in dw.surface(**keywords, fit_by="sample").fit._repr_html_()


def test_a_doubt_is_a_warning_that_names_the_keyword():
    with pytest.warns(dw.ModelWarning) as caught:
        fit = dw.drop(**DROP, delta_t=5, measured={"q_W": 1}, fit="coating_resistance").fit
    assert [warning.message.kind for warning in caught] == ["fit-unreached", "fit-limit"]
    assert "no value of coating_resistance reaches" in fit.warnings[0]


def test_a_column_called_fit_is_still_a_label():
    assert list(dw.drop(cases={"fit": ["a"], "radius": [1e-6]}, delta_t=1).fit) == ["a"]
    assert not hasattr(dw.drop(radius=1e-6, delta_t=1), "fit")


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"measured": H}, "one field with its values"),
        ({"measured": {"h": H, "heat_flux": H}}, "one field"),
        ({"measured": {"h": [H, H]}}, "flat array"),
        ({"measured": {"h": H[:3]}}, "does not broadcast"),
        ({"measured": {"h": H}, "cases": "rig.csv"}, "name its column"),
        ({"measured": {"h": H}, "fit": {"angle": 100}}, "a start is"),
        ({"measured": {"h": H}, "fit": "delta_t"}, "delta_t is an array"),
        ({"fit": "angle"}, "need measured"),
    ],
)
def test_bad_keywords_are_refused(keywords, cause):
    with pytest.raises(dw.InputError, match=cause):
        dw.surface(delta_t=DELTA_T, **keywords)
