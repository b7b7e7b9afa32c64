"""Tables of cases, and of counted drops."""

from __future__ import annotations

from functools import partial

import numpy as np
from timing import WORK, dropwise, in_turns, megabytes, ratios, report, seconds


def batch() -> None:
    """Tables of cases."""

    def table(rows: int, angle_step: float) -> str:
        lines = (f"s{k},{1 + k % 977},{30 + angle_step * k},{1 + k % 9}\n" for k in range(rows))
        (WORK / f"cases-{rows}.csv").write_text("sample,radius_um,angle,delta_t\n" + "".join(lines))
        return f"drop --cases cases-{rows}.csv --format csv"

    small, big = in_turns(5, *(partial(dropwise, table(rows, 0)) for rows in (100_000, 1_000_000)))
    report(f"a million rows in {seconds(big):.1f} s", megabytes(big), "MB", high=100)
    report("time over that for a tenth as many", ratios(big, small), "times", high=11)

    command = table(10_000, 0.012)
    one, two = in_turns(5, *(partial(dropwise, f"{command} --threads {count}") for count in (1, 2)))
    report("two threads over one, angles differing", ratios(one, two), "times", low=1.7)


def unsorted() -> None:
    """30,000 rows with a thousand angles in no order, over the same rows sorted."""
    random = np.random.default_rng(1)
    angles, subcoolings = 30 + 0.14 * random.integers(1000, size=30_000), np.full(30_000, 5)
    for what, decades in (("one radius", 0), ("radii over two decades", 2)):
        rows = np.column_stack([angles, 10 ** random.uniform(0, decades, 30_000), subcoolings])
        works = []
        for name, table in (("mixed.csv", rows), ("sorted.csv", rows[np.lexsort(rows.T[::-1])])):
            np.savetxt(
                WORK / name, table, "%.4f", ",", header="angle,radius_um,delta_t", comments=""
            )
            works.append(partial(dropwise, f"drop --cases {name} --format csv"))

        mixed, in_order = in_turns(11, *works)
        report(f"{what}: {seconds(mixed):.2f} s", ratios(mixed, in_order), "times", high=1.5)
        report("memory", megabytes(mixed), "MB", high=100)


def counted() -> None:
    """A million counted drops, over `drop --cases --fields q_W` on their table."""
    diameters = 20 * np.random.default_rng(1).uniform(1e-3, 1, 1_000_000) ** -0.6
    np.savetxt(WORK / "counted.csv", diameters, "%.2f", header="diameter_um", comments="")
    summed, each = in_turns(
        5,
        partial(dropwise, "surface --drops counted.csv --field-area 100cm2 --delta-t 3"),
        partial(dropwise, "drop --cases counted.csv --fields q_W --format csv --delta-t 3"),
    )
    report(f"{seconds(summed):.2f} s", ratios(summed, each), "times", high=2)
