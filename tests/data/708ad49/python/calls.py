"""A program written against this release. Never change it: every later release must run it.

Run as a script with the release installed, it wrote values.json and objects.pickle.
"""

import inspect
import json
import pickle
import tempfile
import warnings
from pathlib import Path

import dropwise as dw
import meshio
import numpy as np
import pandas
import pint

HERE = Path(__file__).resolve().parent
INPUTS = HERE.parent / "inputs"


def objects():
    drop = dw.drop(radius=[1e-6, 1e-5], angle=120, t_wall="95C", fluid="water", tol=1e-7)
    return {
        "drop": drop,
        "field": drop.field(1),
        "wall": dw.drop(radius=1e-6, delta_t=5, layer=[(2e-3, 400)], fluid="ethanol"),
        "law": dw.heat_rate_law(angle=120, pressure="12kPa", coating_resistance=1e-7),
    }


def use(drop, field, wall, law):
    return {
        "kept q": drop.q_W.tolist(),
        "kept case's field": float(np.ptp(drop.field(0).temperature) // 0.1),
        "kept field": float(field.temperature.min()),
        "kept wall's regions": np.unique(wall.field().region).tolist(),
        "kept law": [law(1e-5, 5), *law([1e-6, 1e-4], [2, 3]).tolist(), law.tol],
    }


def names():
    """Each function's keywords, and each result's fields."""
    results = {
        "drop": dw.drop(radius=1e-5, delta_t=5),
        "solve": dw.solve(INPUTS / "tube.msh", conductivity=1, temperature={"inner": 300}),
        "surface": dw.surface(delta_t=5),
        "fluid": dw.fluid(),
        "film": dw.film("plate", delta_t=5),
        "boil": dw.boil("plate", delta_t=5),
    }
    found = {"dropwise": [name for name in dir(dw) if not name.startswith("_")]}
    for name in [*results, "heat_rate_law"]:
        found[f"{name}()"] = list(inspect.signature(getattr(dw, name)).parameters)
    for name, result in results.items():
        found[name] = result.keys()
    return found


def arrays():
    radii = np.geomspace(1e-6, 1e-4, 3)
    grid = dw.drop(radius=radii[:, None], angle=[90, 150], delta_t=5, pressure="12kPa")
    units = pint.UnitRegistry()
    wall = dw.drop(radius=10 * units.um, delta_t=5, layer=[(1e-7, 0.2), ("1mm", 400)])
    return {
        "grid": [list(grid.shape), grid.q_W.tolist(), grid["shape_factor"].tolist()],
        "range": dw.drop(radius="1um..1mm:3log", delta_t=5, fields=["q_W"]).q_W.tolist(),
        "wall": [wall.q_W, wall.error_kind],
        "surface": dw.surface(t_coolant="20C", h_coolant=2e4, angle=120).h_W_m2K,
        "film": dw.film("tube", diameter="3cm", t_sat="40C", t_wall="30C").q_W,
        "boil": dw.boil("cylinder", diameter=0.01, delta_t=[2, 10, 500]).regime.tolist(),
        "fluid": dw.fluid(fluid="methanol", t_sat=[300, 350]).viscosity_Pa_s.tolist(),
    }


def tables():
    frame = pandas.DataFrame({"sample": ["a", "b"], "D [um]": [20, 35], "CA": [118, 124]}, [7, 9])
    read = dw.drop(cases=frame, delta_t=5).to_pandas()
    pixels = {"column": {"radius": "px"}, "column_unit": {"radius": "0.65um"}}
    counted = pandas.read_csv(INPUTS / "drops.csv")
    surface = dw.surface(drops=counted, field_area="0.1mm2", resolution=2e-5, delta_t=3, angle=115)
    return {
        "frame": [read.index.tolist(), read["sample"].tolist(), read["q_W"].tolist()],
        "pixels": dw.drop(cases={"px": [31, 54]}, delta_t=5, **pixels).q_W.tolist(),
        "file": dw.drop(cases=INPUTS / "lab.csv").q_W.tolist(),
        "counted": [surface.heat_flux_W_m2, surface.coverage],
    }


def meshes():
    edges = {"temperature": {"inner": "100C"}, "convection": {"outer": (25, "20C")}}
    mesh = meshio.read(INPUTS / "tube.msh", "gmsh")
    tube = dw.solve(mesh, conductivity=15, probe=[(1.5, 0.5)], tol=1e-7, **edges)
    field = tube.field()
    with tempfile.TemporaryDirectory() as folder:
        field.save(Path(folder) / "tube.vtu", revolve=4)
        saved = sorted(meshio.read(Path(folder) / "tube.vtu").point_data)
    return {
        "tube": [tube.heat_in_W["inner"], tube.probes[0]["temperature_K"]],
        "widths": [field.points.shape[1], field.triangles.shape[1], field.heat_flux.shape[1]],
        "saved": saved,
    }


def faults():
    kept = dw.drop(radius=[1e-6, -1], delta_t=5, errors="keep")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        dw.surface(delta_t=30)
    try:
        dw.drop(radius=1e-6)
    except dw.InputError as error:
        is_value_error = isinstance(error, ValueError)
    return {
        "kept": [np.isnan(kept.q_W).tolist(), [text is None for text in kept.error]],
        "warned": "flooding" in [warning.message.kind for warning in caught],
        "raised": is_value_error,
    }


def values():
    return arrays() | tables() | meshes() | faults() | use(**objects())


if __name__ == "__main__":
    recorded = {"names": names(), "values": values()}
    (HERE / "values.json").write_text(json.dumps(recorded, indent=1) + "\n")
    (HERE / "objects.pickle").write_bytes(pickle.dumps(objects(), protocol=4))
