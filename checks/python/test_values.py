"""Arrays, tables and units, in and out."""

import copy
import pickle
import random
import warnings

import dropwise as dw
import numpy as np
import pandas as pd
import pint
import pint_pandas
import pytest

units = pint.get_application_registry()
pytestmark = pytest.mark.filterwarnings("error")


def q(**keywords):
    return dw.drop(**{"delta_t": 5, **keywords}).q_W


def test_single_values_give_floats_and_arrays_broadcast():
    one = dw.drop(radius=1e-5, delta_t=5, angle=120)
    assert type(one.q_W) is float and one["q_W"] == one.q_W and one.shape == ()
    assert np.isnan(one.q_carey_W) and one.mesh is None and one.error is None

    radii, angles, drops = np.array([1e-6, 1e-5])[:, None, None], [[60], [90], [120]], [1, 2, 3, 4]
    many = dw.drop(radius=radii, angle=angles, delta_t=drops)
    assert many.q_W.shape == many.fluid.shape == many.warnings.shape == (2, 3, 4)
    for i, j, k in np.ndindex(2, 3, 4):
        assert many.q_W[i, j, k] == q(radius=radii[i, 0, 0], angle=angles[j][0], delta_t=drops[k])

    assert q(radius=np.empty((0, 3))).shape == (0, 3)
    with pytest.raises(dw.InputError, match="does not broadcast"):
        q(radius=[1e-6, 2e-6], angle=[1, 2, 3])


def test_any_dtype_and_stride_is_read():
    angles = np.arange(30, 150, 10).reshape(3, 4)
    expected = q(radius=1e-5, angle=angles.tolist())
    for dtype in ("u1", ">i4", "f2", "f4", ">f8", "g", object, str):
        assert (q(radius=1e-5, angle=angles.astype(dtype)) == expected).all()
    assert (q(radius=1e-5, angle=np.asfortranarray(angles, dtype=float)) == expected).all()
    assert (q(radius=1e-5, angle=angles.astype(float)[::-1, ::2]) == expected[::-1, ::2]).all()
    assert (q(radius=1e-5, angle=pd.Series(angles[0], dtype="Int64")) == expected[0]).all()


def test_a_bad_case_is_named_or_kept():
    radii = np.ma.masked_equal([[1e-6, 2e-6], [-1, 7]], 7)
    with pytest.raises(dw.InputError, match=r"^case \[1, 0\]: radius: must be positive"):
        q(radius=radii)

    kept = dw.drop(radius=radii, delta_t=5, tol=[1e-6, 1e-14], errors="keep")
    assert np.isnan(kept.q_W).tolist() == [[False, True], [True, True]]
    assert kept.error[0, 0] is None and "missed" in kept.error[0, 1] and "nan" in kept.error[1, 1]
    assert "must be positive" in dw.drop(radius=0, delta_t=5, errors="keep").error


def test_each_kind_of_warning_comes_once_at_the_callers_line():
    with pytest.warns(dw.ModelWarning) as caught:
        result = dw.drop(radius=[1e-9, 1e-6, 2e-3, 3e-3], delta_t=5)
    assert [warning.message.kind for warning in caught] == ["evaporating", "gravity"]
    assert caught[0].filename == __file__ and 'shape="sessile"' in str(caught[1].message)
    assert [len(of_case) for of_case in result.warnings] == [1, 0, 1, 1]


def test_pint_is_converted_or_refused():
    expected = q(radius=1e-5, angle=90, t_sat=303.15)
    same = dict(radius=10 * units.um, angle=np.pi / 2 * units.rad, t_sat=units.Quantity(30, "degC"))
    assert q(**same, delta_t=9 * units.delta_degF) == pytest.approx(expected, rel=1e-12)
    for radii in ([10 * units.um, "10um"], pd.Series([10.0, 10.0], dtype="pint[um]")):
        assert q(**same | {"radius": radii}) == pytest.approx([expected] * 2, rel=1e-12)
    assert q(radius=1e-5, layer=[(1 * units.mm, 0.4 * units("kW/m/K"))], wall_radius="wide") == q(
        radius=1e-5, layer=[(1e-3, 400)], wall_radius="wide"
    )

    class Foreign(np.ndarray):
        unit = "um"

    for bad in (
        dict(radius=3 * units.kg),
        dict(radius=np.ones(2).view(Foreign)),
        dict(radius=1e-5, delta_t=units.Quantity(5, "degC")),
        dict(radius=1e-5, t_sat=300 * units.delta_degC),
        dict(radius=1e-5, angle=units.Quantity(90)),
    ):
        with pytest.raises(dw.InputError):
            q(**bad)


def test_a_frame_is_read_as_a_table_is_and_keeps_its_index_and_labels():
    frame = pd.DataFrame(
        {"sample": ["#1", None, "c"], "run": [7, 8, 9], "D [um]": [20, 40, 60.5]}, index=list("xyz")
    ).assign(CA=[120, np.nan, 150])
    result = dw.drop(cases=frame, delta_t=5)
    assert (result.q_W == q(diameter=["20um", "40um", "60.5um"], angle=[120, None, 150])).all()
    assert "angle 90 where a cell is empty" in result.notes[0] and "angle from" in repr(result)
    pd.testing.assert_frame_equal(result.to_pandas()[list(frame)], frame)

    swept = dw.drop(cases=dict(frame), delta_t=[[2], [5]])
    assert swept.shape == (2, 3) and (swept.q_W[1] == result.q_W).all()
    assert swept.run.tolist() == [[7, 8, 9]] * 2
    assert (dw.drop(cases=frame, delta_t=[2, 2, 5]).q_W == swept.q_W[[0, 0, 1], [0, 1, 2]]).all()
    again = dw.drop(cases=result.to_pandas().drop(columns=["CA", "D [um]"]))
    assert again.q_W == pytest.approx(result.q_W, rel=1e-12)

    with pytest.raises(dw.InputError, match=r"case \[0, 1\]: row 1, column 1 \(radius\)"):
        dw.drop(cases={"radius": [1e-6, -1]}, delta_t=[[2], [5]])
    with pytest.warns(dw.ModelWarning, match='column={"angle": "Advancing angle"}'):
        dw.drop(cases={"radius": [1e-6], "Advancing angle": [120]}, delta_t=5)


def test_quantities_in_a_table_keep_their_units():
    assert pint_pandas.PintType
    series = pd.Series([10.0], dtype="pint[um]")
    table = {"radius": series, "delta_t": [5 * units.delta_degC], "pressure": 0.5 * units.bar}
    assert dw.drop(cases=table).q_W[0] == q(radius=1e-5, pressure=5e4)


def test_counted_drops_may_be_a_frame(root):
    frame = pd.read_csv(root / "examples" / "drops.csv").set_axis(["n", "px"], axis=1)
    surface = dw.surface(
        drops=frame,
        column={"diameter": "px"},
        column_unit={"diameter": "um"},
        field_area="0.1mm2",
        resolution="20um",
        angle=115,
        pressure="12kPa",
        delta_t=3,
    )
    assert surface.heat_flux_W_m2 == pytest.approx(683524.0, rel=1e-4)


def test_nested_fields_and_chosen_ones(root):
    tube = dw.solve(
        root / "meshes" / "tube.msh",
        conductivity=[1, 2],
        temperature={"inner": 400, "outer": 300},
        probe=[(1.5, 0.5)],
    )
    assert tube.heat_in_W["inner"][1] == pytest.approx(2 * tube.heat_in_W["inner"][0])
    expected = 400 - 100 * np.log(1.5) / np.log(2)
    assert tube.probes[0]["temperature_K"] == pytest.approx([expected] * 2, rel=1e-4)

    chosen = dw.drop(radius=1e-5, delta_t=5, fields=["q_W"])
    assert chosen.keys() == ["q_W", "warnings", "error"] and not hasattr(chosen, "biot")


def test_results_laws_and_functions_survive_pickling():
    result, law = dw.drop(radius=[1e-6, 1e-5], delta_t=5), dw.heat_rate_law(angle=120)
    for clone in (lambda value: pickle.loads(pickle.dumps(value)), copy.deepcopy):
        assert type(clone(result)) is dw.DropResult and (clone(result).q_W == result.q_W).all()
        assert clone(law)(1e-5, 5.0) == law(1e-5, 5.0) and clone(dw.drop) is dw.drop
        assert (clone(result.field(1)).temperature == clone(result).field(1).temperature).all()


def test_the_law_refuses_the_delta_t_that_drop_refuses():
    law = pickle.loads(pickle.dumps(dw.heat_rate_law(t_sat=350)))
    assert law(1e-6, 349.0) > 0
    for delta_t, place in [(350.0, ""), ([5, 400], r"case \[1\].*")]:
        with pytest.raises(dw.InputError, match=f"{place}below absolute zero"):
            law(1e-6, delta_t)
        with pytest.raises(dw.InputError, match=f"{place}below absolute zero"):
            dw.drop(radius=1e-6, t_sat=350, delta_t=delta_t)


def test_the_law_has_the_bits_of_drop():
    state = dict(angle=140, fluid="ethanol", pressure="30kPa", coating_resistance=1e-7)
    law, radii = dw.heat_rate_law(**state), np.random.default_rng(1).uniform(-18, -8, 999)
    radii, drops = np.exp(radii), np.array([[2.0], [7.0]])
    assert (law(radii, drops) == q(radius=radii, delta_t=drops, **state)).all()
    assert (law(radii[::-3], 2) == law(radii, drops)[0, ::-3]).all()
    assert law("10um", 5) == law(1e-5, 5.0) == pytest.approx(law(10 * units.um, 5), rel=1e-14)
    assert type(law(1e-5, 5)) is float and law([], 5).shape == (0,)

    with pytest.raises(dw.InputError, match=r"case \[0, 2\]: the radius must be positive"):
        law([1e-6, 1e-6, 0], drops)
    with pytest.raises(dw.InputError, match="single values"):
        dw.heat_rate_law(angle=[1, 2])
    with pytest.raises(TypeError, match="layer"):
        dw.heat_rate_law(layer=(1, 2))


def test_a_wrong_keyword_gets_the_right_one():
    with pytest.raises(TypeError, match="did you mean 'angle'"):
        dw.drop(theta=3)


def test_users_text_stays_text_in_a_notebook():
    page = dw.drop(cases={"<b>": ["<script>"], "radius": [1e-6]}, delta_t=5)._repr_html_()
    assert "&lt;script&gt;" in page and "<script>" not in page and "<b>" not in page


def test_no_value_raises_anything_but_the_documented(root):
    oddities = [None, 0, -1, 1e308, 5e-324, 10**400, np.nan, np.inf, 1j, True, "", "x", "1,", "\0"]
    oddities += ["1..2", b"1", [], [[]], [1, [2]], {}, {"a": None}, {1: [1, 2]}, (), (1, 2), {1}]
    oddities += [object(), np.datetime64("2020"), np.zeros((1, 2)), "\udc80", 3 * units.m, 2.5]
    generator = random.Random(1)
    bases = {
        "drop": dict(radius=1e-5, delta_t=5),
        "solve": dict(mesh=root / "meshes/tube.msh", conductivity=1, temperature={"inner": 1}),
        "surface": dict(delta_t=5),
        "simulate": dict(delta_t=5, r_max=1e-6, side=6e-6, time=1e-4, runs=1),
        "fluid": {},
        "film": dict(geometry="plate", delta_t=5),
        "boil": dict(geometry="plate", delta_t=5),
    }
    for name, base in bases.items():
        function = getattr(dw, name)
        for keyword in function.__signature__.parameters:
            for value in oddities:
                keywords = base | {"errors": generator.choice(["raise", "keep"]), keyword: value}
                try:
                    with warnings.catch_warnings():
                        warnings.simplefilter("ignore", dw.ModelWarning)
                        repr(function(**keywords))
                except (dw.InputError, dw.SolveError) as error:
                    assert "has a fault" not in str(error), keywords
                except Exception as error:
                    pytest.fail(f"{name}({keyword}={value!r}): {error!r}")


def test_messages_spell_keywords_and_leave_the_users_text_alone():
    with pytest.warns(dw.ModelWarning, match='; shape="sessile" solves its true shape$'):
        dw.drop(radius="3mm", delta_t=0.01)
    with pytest.raises(dw.InputError, match="^mesh_unit: applies only with mesh$"):
        dw.drop(radius="1um", delta_t=5, mesh_unit="mm")
    with pytest.warns(dw.ModelWarning, match='column={"angle": "Advancing angle"}'):
        dw.drop(cases={"radius": [1e-6], "Advancing angle": [100]}, delta_t=5)

    notes = dw.drop(cases={"radius": [1e-6], "run with --t-wall 3": ["a"]}, delta_t=5).notes
    assert notes[0].endswith("run with --t-wall 3")
