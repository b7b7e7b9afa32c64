"""The sections of compare.py that time `dropwise simulate`."""

from __future__ import annotations

import csv
import math
import sys
from functools import partial

import dropwise as dw
import peer_drops
from timing import (
    ROOT,
    WORK,
    dropwise,
    geometric_means,
    in_turns,
    megabytes,
    ratios,
    report,
    results,
    seconds,
    timed,
)

#: The references are means of this many runs.
RUNS = 16
PEER_STEP = 0.01
FLAGS = {
    "pressure_Pa": "pressure",
    "delta_t_K": "delta-t",
    "coating_resistance_m2K_W": "coating-resistance",
    **{column: name.replace("_", "-") for column, name in peer_drops.ARGUMENTS.items()},
}


def command_for(row: dict[str, str]) -> str:
    values = row | {"drain": "on" if float(row["drain"]) else "off"}
    words = [f"--{flag} {values[column]}" for column, flag in FLAGS.items()]
    if float(row["jump_radius_m"]):
        words.append(f"--jump-radius {row['jump_radius_m']}")
    return f"simulate {' '.join(words)} --runs {RUNS}"


def peer_for(row: dict[str, str]) -> peer_drops.Patch:
    """The peer gets dropwise's law, as only the simulators are compared."""
    pressure, delta_t = float(row["pressure_Pa"]), float(row["delta_t_K"])
    coating, angle = float(row["coating_resistance_m2K_W"]), float(row["angle_deg"])
    law = dw.heat_rate_law(pressure=pressure, angle=angle, coating_resistance=coating)
    water = dw.fluid(pressure=pressure)

    heat_per_volume = water.rho_liquid_kg_m3 * water.latent_heat_J_kg
    r_min = 2 * water.surface_tension_N_m * water.t_sat_K / (heat_per_volume * delta_t)
    return peer_drops.Patch(row, r_min, heat_per_volume, lambda radius: law(radius, delta_t))


def simulate() -> None:
    """A run of each reference patch on one thread, beside the plain stepped simulator."""
    program, gains = peer_drops.build(WORK), []
    for row in csv.DictReader((ROOT / "validation" / "patch.csv").read_text().splitlines()):
        command, peer = command_for(row), peer_for(row)
        [ours] = results(command)
        miss = ours["heat_flux_W_m2"] / float(row["heat_flux_W_m2"]) - 1
        if abs(miss) > 0.005 + 3 * math.hypot(ours["relative_error"], float(row["standard_error"])):
            sys.exit(f"`{command}` misses its reference by {miss:.2%}")

        one_run = partial(timed, partial(peer.run, program, PEER_STEP))
        all_runs, theirs = in_turns(3, partial(dropwise, f"{command} --threads 1"), one_run)
        gains.append(ratios(theirs, all_runs, RUNS))
        what = f"{row['angle_deg']}°, {ours['site_count']} sites, off by {miss:+.2%}"
        times = f"{seconds(all_runs) / RUNS:.2f} s beside {seconds(theirs):.1f} s"
        report(f"{what}: {times}", gains[-1], "times")
    report("geometric mean", geometric_means(gains), "times", low=10)

    [default] = in_turns(5, partial(dropwise, "simulate --delta-t 5 --threads 2"))
    report("the default case on two threads", [run.seconds for run in default], "s", high=10)


def sites() -> None:
    """One run on ten thousand to ten million sites, for the same simulated time."""
    case = "simulate --delta-t 5 --r-max 5um --time 2ms --runs 1 --threads 1"
    counts = [10**power for power in range(4, 8)]
    commands = [f"{case} --side {math.sqrt(count / 2.5e11)}" for count in counts]
    runs = in_turns(3, *(partial(dropwise, command) for command in commands))

    for count, smaller, larger in zip(counts[1:], runs, runs[1:], strict=False):
        what = f"{count:.0e} sites over a tenth as many: {seconds(larger):.1f} s"
        report(what, ratios(larger, smaller), "times", high=13)
    report("memory", [1e6 * size / counts[-1] for size in megabytes(runs[-1])], "B/site", high=200)

    # Under spheres every site keeps a drop, which takes the most memory.
    spheres = dropwise(f"{commands[2]} --angle 175".replace("2ms", "50ms"))
    report("memory at 175°", [1e6 * spheres.megabytes / counts[2]], "B/site", high=200)
