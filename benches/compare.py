"""Times dropwise beside its peers in one run, and prints each median ratio with its range.

`benches/run` installs what this needs. Name sections to run only those.
"""

from __future__ import annotations

import math
import os
import shutil
import statistics
import subprocess
import sys
from functools import partial
from pathlib import Path

import dropwise as dw
import numpy as np
import peer
import peer_flow
from baseline import RELEASE, build, released_binary
from fits import fit
from simulations import simulate, sites
from tables import batch, counted, unsorted
from timing import (
    BINARY,
    README_BINARY,
    ROOT,
    WORK,
    Run,
    dropwise,
    geometric_means,
    in_turns,
    megabytes,
    ratios,
    report,
    results,
    seconds,
    short_run,
    timed,
)

UNIT_DROP = "drop --base-radius 1 --conductivity 1 --delta-t 1 --threads 1"
LARGE = "--conductivity 1 --temperature E1=0 --convection E3=100,1 --order 2"
# Each angle and Biot number, with NGSolve's fastest order, grading levels and grading factor
# that reach 1e-6, found with the answer known.
CAPS = [
    (30.0, 1e2, 6, 2, 0.2),
    (90.0, 1e3, 7, 7, 0.25),
    (120.0, 10.0, 5, 6, 0.3),
    (150.0, 1e4, 6, 10, 0.2),
    (170.0, 1.0, 6, 8, 0.25),
]
FLOWS = [
    peer_flow.Case(60, 230, 5000, 1.75, 3000, 4, 3, 0.3, 0.35),
    peer_flow.Case(120, 40, 1800, 1.75, 0, 5, 5, 0.3, 2),
    peer_flow.Case(150, 1000, 3300, 5.4, 16, 5, 7, 0.25, 0.6),
]


def peer_caps(*cases: int) -> Run:
    """The geometric mean of NGSolve's times on some caps, or on all."""
    runs = [timed(partial(peer.cap, *CAPS[case]), 9) for case in cases or range(len(CAPS))]
    return Run(statistics.geometric_mean(run.seconds for run in runs))


def three_builds() -> list[Path]:
    """The wheel's profile, the README's, and the earlier release."""
    return [BINARY, README_BINARY, released_binary()]


def report_readmes_build(shares: list[float]) -> None:
    report("the README's build", shares, "of our time", high=1.1)


def drops() -> None:
    """One drop to 1e-6 with its bound, on one thread, every case at another angle."""
    count, gains, over_release, of_readmes = 4000, [], [], []
    for case, (angle, biot, *_) in enumerate(CAPS):
        command = f"{UNIT_DROP} --h-interface {biot} --angle {angle}"
        if abs(results(command)[0]["shape_factor"] / peer.cap(*CAPS[case]) - 1) > 2e-6:
            sys.exit(f"the two codes disagree at {angle} degrees")

        angles = f"{command}..{angle + 0.01}:{count} --format csv"
        runs = (partial(short_run, angles, binary) for binary in three_builds())
        ours, readmes, released, theirs = in_turns(15, *runs, partial(peer_caps, case))
        of_readmes.append(ratios(readmes, ours))
        gains.append(ratios(theirs, ours, count))
        over_release.append(ratios(released, ours))
        times = f"{1e6 * seconds(ours) / count:.0f} µs beside {1e3 * seconds(theirs):.2f} ms"
        report(f"{angle:g}°, Bi {biot:g}: {times}", gains[-1], "times")
        report(f"beside {RELEASE}", over_release[-1], "times")
    report("geometric mean", geometric_means(gains), "times", low=30)
    report(f"beside {RELEASE}", geometric_means(over_release), "times", low=1.6)
    report_readmes_build(geometric_means(of_readmes))

    [readme] = in_turns(15, partial(dropwise, "drop --radius 10um --delta-t 1..10:10"))
    times_ms = [1e3 * run.seconds for run in readme]
    report("the README's run, without its files", times_ms, "ms", high=50)
    report("its memory", megabytes(readme), "MB", high=30)


def sweep() -> None:
    """100,000 radii at one angle, each with its bound, as CSV, on one thread."""
    command = "drop --radius 10nm..1mm:100000log --delta-t 5 --threads 1 --output sweep.csv"
    output, copy = WORK / "sweep.csv", WORK / "copy.csv"

    def afresh(fields: str, binary: Path) -> Run:
        output.unlink(missing_ok=True)
        return short_run(f"{command} {fields}", binary)

    def write_and_sync(rows: bytes) -> None:
        with copy.open("wb", buffering=0) as file:
            file.write(rows)
            os.fsync(file.fileno())

    def disk_alone() -> Run:
        copy.unlink(missing_ok=True)
        return timed(partial(write_and_sync, output.read_bytes()))

    three = "--fields radius_m,q_W,relative_error"
    for name, fields, target, gain in (("all", "", 2000, 1.5), ("three", three, 8000, 2.5)):
        runs = (partial(afresh, fields, binary) for binary in three_builds())
        ours, readmes, released, disk, theirs = in_turns(21, *runs, disk_alone, peer_caps)
        what = f"{name} fields: {10 * seconds(ours):.2f} µs a drop"
        report(what, ratios(theirs, ours, 1e5), "times", low=target)
        report(f"beside {RELEASE}", ratios(released, ours), "times", low=gain)
        report_readmes_build(ratios(readmes, ours))
        report("only writing and syncing its file", ratios(disk, ours), "of that time")


def surface() -> None:
    """One surface case, in NGSolve's drops."""
    ours, theirs = in_turns(15, partial(dropwise, "surface --delta-t 5 --threads 1"), peer_caps)
    report(f"{1e3 * seconds(ours):.1f} ms, whole process", ratios(ours, theirs), "drops", high=10)


def gas() -> None:
    """A surface with gas and a coolant, over a plain one. Every case is at a new angle."""
    angles = "--angle 100..160:20 --threads 1 --format csv"
    plain = f"surface --delta-t 5 {angles}"
    cooled = f"surface --t-coolant 20C --h-coolant 20kW/m2K --gas-fraction 0.5% {angles}"
    for what, flags in [
        ("bare", ""),
        ("coated, in a stream", "--coating-resistance 3e-7 --vapor-speed 2"),
    ]:
        ours, theirs = in_turns(
            7, partial(dropwise, f"{cooled} {flags}"), partial(dropwise, f"{plain} {flags}")
        )
        each = f"{what}: {1e3 * seconds(ours) / 20:.0f} ms each"
        report(each, ratios(ours, theirs), "plain cases", high=10)


def walls() -> None:
    """Sessile drops and layered walls to 1e-6, over NGSolve's time for the (150°, 1e4) cap."""
    water = results("fluid")[0]
    densities = water["rho_liquid_kg_m3"] - water["rho_vapor_kg_m3"]
    cases = []
    for line in (ROOT / "validation" / "sessile.csv").read_text().splitlines()[1:]:
        angle, bond, biot, *_ = line.split(",")
        gravity = float(bond) * water["surface_tension_N_m"] / densities
        cases.append((f"sessile, Bo {bond}", angle, biot, f"--shape sessile --gravity {gravity}"))
    for line in (ROOT / "validation" / "wall.csv").read_text().splitlines()[1:]:
        angle, biot, layers, radius, _ = line.split(",")
        flags = "".join(f" --layer {layer.replace(':', ',')}" for layer in layers.split())
        cases.append((f"layers {layers}", angle, biot, f"--wall-radius {radius}{flags}"))
    for name, angle, biot, flags in cases:
        command = f"{UNIT_DROP} --h-interface {biot} {flags} --angle {angle}"
        angles = f"{command}..{float(angle) + 0.01}:20"
        ours, theirs = in_turns(7, partial(dropwise, angles), partial(peer_caps, 3))
        what = f"{angle}°, {name}: {50 * seconds(ours):.2f} ms"
        report(what, ratios(ours, theirs, 1 / 20), "times", high=1)


def flow() -> None:
    """A drop with flow to 1e-4, with its estimate, on one thread."""
    count, gains = 10, []
    for case in FLOWS:
        properties = {
            "t_sat_K": 300,
            "latent_heat_J_kg": 1e30,
            "viscosity_Pa_s": case.prandtl,
            "surface_tension_slope_N_mK": -case.marangoni * case.prandtl,
            "expansion_1_K": case.rayleigh * case.prandtl / 9.80665,
        } | dict.fromkeys(["rho_liquid_kg_m3", "heat_capacity_J_kgK", "surface_tension_N_m"], 1)
        lines = (f"{key} = {value}\n" for key, value in properties.items())
        (WORK / "unit.toml").write_text("".join(lines))

        command = f"{UNIT_DROP} --fluid unit.toml --inner-flow on --h-interface {case.biot}"
        factor = results(f"{command} --angle {case.degrees}")[0]["shape_factor"]
        if abs(factor / peer_flow.shape_factor(case) - 1) > 2e-4:
            sys.exit(f"the two codes disagree at {case.degrees} degrees")

        angles = f"{command} --angle {case.degrees}..{case.degrees + 0.01}:{count}"
        by_peer = partial(timed, partial(peer_flow.shape_factor, case))
        ours, theirs = in_turns(5, partial(dropwise, angles), by_peer)
        gains.append(ratios(theirs, ours, count))
        times = f"{1e3 * seconds(ours) / count:.1f} ms beside {1e3 * seconds(theirs):.0f} ms"
        report(f"{case.degrees}°: {times}", gains[-1], "times")
    report("geometric mean", geometric_means(gains), "times", low=5)


def cap_mesh(vertices: int, degrees: int = 60) -> Path:
    path = WORK / f"cap-{vertices}-{degrees}.msh"
    if not path.exists():
        draft = path.with_suffix(".draft")
        numbers = f"-setnumber vertices {vertices} -setnumber degrees {degrees}"
        options = f"{numbers} -2 -format msh41 -v 2 -o".split()
        subprocess.run(["gmsh", ROOT / "benches" / "large.geo", *options, draft], check=True)
        draft.rename(path)
    return path


def large() -> None:
    """A million quadratic unknowns on two threads; NGSolve has its mesh in memory."""
    path = cap_mesh(250_000)
    command = f"solve {path.name} {LARGE} --threads 2"
    result, mesh = results(command)[0], peer.load(path)

    def by_peer(method: str) -> Run:
        rate, taken = peer.large(mesh, 100, method)
        if abs(rate / result["heat_in_W"]["E3"] - 1) > 1e-7:
            sys.exit(f"the two codes disagree with {method}")
        return Run(taken)

    methods = [partial(by_peer, method) for method in ("sparsecholesky", "bddc")]
    runs = (partial(dropwise, command, binary) for binary in three_builds())
    ours, readmes, released, direct, bddc = in_turns(9, *runs, *methods)
    report("NGSolve, direct", [run.seconds for run in direct], "s")
    report("NGSolve, BDDC", [run.seconds for run in bddc], "s")
    size = f"{result['unknowns']} unknowns, {result['iterations']} iterations"
    faster = min(direct, bddc, key=seconds)
    report(f"{size}, {seconds(ours):.2f} s", ratios(faster, ours), "times", low=8)
    report(f"beside {RELEASE}", ratios(released, ours), "times", low=1.3)
    report_readmes_build(ratios(readmes, ours))
    report(f"memory of {RELEASE}", megabytes(released), "MB")
    report("memory", megabytes(ours), "MB", high=statistics.median(megabytes(released)))

    source = np.ones(50_000_000)
    copy = source.copy()
    [copies] = in_turns(5, partial(timed, partial(np.copyto, copy, source)))
    speeds = [2e-9 * source.nbytes / run.seconds for run in copies]
    report("memory bandwidth of one core, copying", speeds, "GB/s")


def refined() -> None:
    """A hemisphere of 250,000 vertices at Bi = 20,000, to the default tolerance with its bound."""
    walls = "--conductivity 1 --temperature E1=0 --convection E3=20000,1 --threads 2"
    command = f"solve {cap_mesh(250_000, 90).name} {walls}"
    result = results(command)[0]
    if result["error_kind"] != "bound":
        sys.exit("the result has no bound")

    ours, plain = in_turns(5, partial(dropwise, command), partial(dropwise, f"{command} --order 2"))
    what = f"{result['unknowns']} unknowns, {seconds(ours):.2f} s, over --order 2"
    report(what, ratios(ours, plain), "times", high=5)
    report("memory", megabytes(ours), "MB", high=1000)


def huge() -> None:
    """The same as `large` at ten times the size. Gmsh takes some minutes over the mesh, once."""
    small, big = (f"solve {cap_mesh(n).name} {LARGE} --threads 2" for n in (250_000, 2_500_000))
    report("iterations", [results(big)[0]["iterations"]], "", high=40)

    base, scaled = in_turns(5, partial(dropwise, small), partial(dropwise, big))
    report(f"time: {seconds(scaled):.1f} s", ratios(scaled, base), "times", high=12)
    growth = [a.megabytes / b.megabytes for a, b in zip(scaled, base, strict=True)]
    report(f"memory: {statistics.median(megabytes(scaled)):.0f} MB", growth, "times", high=11)


def reading() -> None:
    """Reading and checking an ASCII mesh. The solve is refused at once, for want of a material."""
    for vertices in (25_000, 250_000):
        path = cap_mesh(vertices)
        refused = partial(subprocess.run, [BINARY, "solve", path], capture_output=True)
        size, [runs] = path.stat().st_size / 1e6, in_turns(11, partial(timed, refused))
        report(f"{size:.1f} MB", [size / run.seconds for run in runs], "MB/s", low=100)


def without_fluids() -> Path:
    """The same program with an empty list of fits."""
    copy = WORK / "bare"
    for name in ("src", "benches", "examples", "meshes", "tests", "validation"):
        shutil.copytree(ROOT / name, copy / name, dirs_exist_ok=True, ignore=lambda *_: ["fenris"])
    for name in ("Cargo.toml", "Cargo.lock"):
        shutil.copy(ROOT / name, copy)

    fits = copy / "src" / "fluid" / "built_in" / "fits.rs"
    fits.write_text(fits.read_text().split("FITS:")[0] + "FITS: [Fit; 0] = [];")
    # In a shared target folder, cargo would later take this library for the real one.
    build = ["cargo", "build", "--quiet", "--profile", "dist", "--target-dir", "target"]
    subprocess.run(build, cwd=copy, check=True, stderr=subprocess.DEVNULL)
    return copy / "target" / "dist" / "dropwise"


def fluids() -> None:
    """What the built-in fluids cost those who do not use them."""
    bare = without_fluids()
    report("binary", [(BINARY.stat().st_size - bare.stat().st_size) / 1e3], "kB", high=500)
    whole, without = in_turns(301, partial(dropwise, "fluid"), partial(dropwise, "fluid", bare))
    report("start-up, over that without them", ratios(whole, without), "times")


def python() -> None:
    """The Python package, on one thread, beside Kim & Kim's formula in NumPy."""
    radii = np.exp(np.random.default_rng(1).uniform(np.log(1e-8), np.log(1e-3), 1_000_000))
    law, water, angle = dw.heat_rate_law(angle=120), dw.fluid(), math.radians(120)
    conduction = angle / (4 * water.conductivity_W_mK * math.sin(angle))
    interface = 1 / (2 * water.h_interface_W_m2K * (1 - math.cos(angle)))
    curvature = dw.drop(radius=1e-6, delta_t=5).delta_t_curvature_K * 1e-6

    def kim_kim() -> object:
        return np.pi * radii**2 * (5 - curvature / radii) / (conduction * radii + interface)

    ours, theirs = in_turns(31, partial(timed, partial(law, radii, 5)), partial(timed, kim_kim))
    times = f"{1e3 * seconds(ours):.1f} ns beside {1e3 * seconds(theirs):.1f} ns"
    report(f"the law on random radii: {times}", ratios(ours, theirs), "times", high=5)

    small = radii[radii < 1e-4][:5000].tolist()
    calls = [1e6 * timed(partial(dw.drop, radius=radius, delta_t=5)).seconds for radius in small]
    report("a call of dw.drop in a band that is solved", calls, "µs", high=50)


def main() -> None:
    every = [
        drops,
        sweep,
        surface,
        gas,
        walls,
        flow,
        reading,
        batch,
        unsorted,
        fluids,
        counted,
        python,
        fit,
        large,
        refined,
        huge,
        simulate,
        sites,
        build,
    ]
    sections = {section.__name__: section for section in every}
    if unknown := set(sys.argv[1:]) - set(sections):
        sys.exit(f"no section {', '.join(unknown)}; there are {', '.join(sections)}")
    WORK.mkdir(parents=True, exist_ok=True)
    print(f"{os.cpu_count()} cores, NGSolve {peer.VERSION}")
    for name in sys.argv[1:] or sections:
        print(f"{name}: {sections[name].__doc__}")
        sections[name]()


if __name__ == "__main__":
    main()
