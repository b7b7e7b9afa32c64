"""Holds the package to what release 708ad49 gave. Never record those files again."""

import json
import pickle
import runpy

import dropwise as dw
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::dropwise.ModelWarning")


@pytest.fixture
def stored(root):
    return root / "tests" / "data" / "708ad49" / "python"


@pytest.fixture
def program(stored):
    return runpy.run_path(stored / "calls.py")


@pytest.fixture
def recorded(stored):
    return json.loads((stored / "values.json").read_text())


def assert_kept(now, then, place):
    if isinstance(then, list):
        assert len(now) == len(then), place
        for item_now, item_then in zip(now, then, strict=True):
            assert_kept(item_now, item_then, place)
    elif isinstance(then, float):
        # Twice the default tolerance.
        assert now == pytest.approx(then, rel=2e-6, abs=0), place
    else:
        assert now == then, place


def test_every_released_name_keyword_and_field_is_still_there(program, recorded):
    names = program["names"]()
    for owner, released in recorded["names"].items():
        assert not set(released) - set(names[owner]), owner


def test_the_released_calls_give_the_released_values(program, recorded):
    values = program["values"]()
    for name, then in recorded["values"].items():
        assert_kept(values[name], then, name)


def test_what_the_release_pickled_still_works(program, recorded, stored):
    objects = pickle.loads((stored / "objects.pickle").read_bytes())
    for name, now in program["use"](**objects).items():
        assert_kept(now, recorded["values"][name], name)


def test_the_field_of_a_pickled_result_that_was_corrected_comes_with_a_warning(stored):
    on_wall = pickle.loads((stored / "objects.pickle").read_bytes())["wall"]
    with pytest.warns(dw.ModelWarning, match="0.1.1 has been corrected"):
        on_wall.field()
