"""Records how released binaries read random headers, for tests/cli/released_headers.rs.

Usage: record_headers.py COUNT BINARY... > tests/data/headers.json
"""

from __future__ import annotations

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple


class Quantity(NamedTuple):
    """A flag, with the rest of a command, its usual names, and a value in each unit."""

    flag: str
    command: str
    names: str
    values: dict[str, str]


LENGTHS = {"": "2e-5", "m": "2e-5", "um": "20", "µm": "20", "mm": "0.02", "micron": "20"}
ANGLES = {"": "120", "deg": "120", "°": "120", "rad": "2"}
STEPS = {"": "4", "K": "4", "°C": "4", "F": "9"}
TEMPERATURES = {"": "350", "K": "350", "C": "80", "°C": "80", "degF": "170"}
PRESSURES = {"": "5e4", "Pa": "5e4", "kPa": "50", "bar": "0.5", "mbar": "500", "psia": "7"}
COEFFICIENTS = {"": "1e6", "W/m2K": "1e6", "kW/(m² K)": "1000", "W_m2K": "1e6", "MW m-2 K-1": "1"}
SIZED, COOLED = "drop --radius 10um", "drop --delta-t 5"
BOTH, TUBE = "drop --radius 10um --delta-t 5", "film tube --delta-t 5"
QUANTITIES = [
    Quantity("radius", COOLED, "radius,R,raduis,curvature radius", LENGTHS),
    Quantity("diameter", COOLED, "diameter,D,dia,diamter,size", LENGTHS),
    Quantity("diameter", TUBE, "diameter,diamter", LENGTHS),
    Quantity("base-radius", COOLED, "base radius,contact radius,r b", LENGTHS),
    Quantity("angle", BOTH, "angle,contact angle,CA,theta,θ,angel", ANGLES),
    Quantity("delta-t", SIZED, "delta t,dT,ΔT,subcooling,wall subcooling", STEPS),
    Quantity("t-wall", SIZED, "t wall,T w,wall temperature,surface temp", TEMPERATURES),
    Quantity("t-wall", "film plate", "t wall,T w,wall temperature", TEMPERATURES),
    Quantity("t-sat", BOTH, "t sat,saturation temperature,vapor temperature", TEMPERATURES),
    Quantity("pressure", BOTH, "pressure,P,p sat,presure,chamber pressure", PRESSURES),
    Quantity("h-interface", BOTH, "h interface", COEFFICIENTS),
    Quantity("length", "film plate --delta-t 5", "length,lenght", LENGTHS),
]
WORDS = ["mean", "measured", "static", "left", "max", "std", "error", "2", "of run"]
FORMS = [
    "{} [{}]",
    "{} ({})",
    "{}({})",
    "{}_{}",
    "{} {}",
    "{} / {}",
    "{}, {}",
    "{}..{}.",
    "{} in {}",
]


def random_case(choose: random.Random) -> dict[str, Any]:
    quantity = choose.choice(QUANTITIES)
    words = choose.choice(quantity.names.split(",")).split()
    if choose.random() < 0.35:
        words.insert(choose.choice([0, len(words)]), choose.choice(WORDS))
    recased = choose.choice([str, str, str.upper, str.title])
    name = choose.choice([" ", "_", "-", ".", ""]).join(map(recased, words))

    unit, cell = choose.choice(list(quantity.values.items()))
    typed: str | None = f"--{quantity.flag} '{cell}{unit}'"
    if choose.random() < 0.15:
        unit, typed = choose.choice(["px", "kg", "s", "V", "kPag", "a.u."]), None
    header = choose.choice(FORMS).format(name, unit) if unit else name
    return {"command": quantity.command, "header": header, "cell": cell, "typed": typed}


def reading(binary: str, case: dict[str, Any], folder: Path) -> dict[str, Any] | None:
    """The heat rate, and whether the column is copied to the results. None without a result."""
    (folder / "a.tsv").write_text(
        f"fluid\t{case['header']}\nwater\t{case['cell']}\n", encoding="utf-8"
    )
    words = [binary, *case["command"].split(), "--cases", "a.tsv", "--format", "json"]
    done = subprocess.run(words, cwd=folder, capture_output=True, check=False)
    if done.returncode:
        return None
    result = json.loads(done.stdout)[0]
    return {"q_W": result["q_W"], "is_carried": result.get(case["header"]) == case["cell"]}


def main(count: int, binaries: list[str]) -> None:
    choose, lines = random.Random(23), []
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(count):
            case = random_case(choose)
            case["released"] = [reading(binary, case, Path(folder)) for binary in binaries]
            lines.append(json.dumps(case, ensure_ascii=False))
    print("[\n" + ",\n".join(lines) + "\n]")


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2:])
