"""An earlier release, built from git, as a second peer; and the time of the first build."""

from __future__ import annotations

import shlex
import shutil
import subprocess
from functools import partial
from pathlib import Path

from timing import ROOT, WORK, Run, in_turns, ratios, report, seconds, timed

RELEASE = "708ad49"


def check_out(commit: str, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, folder], check=True)
    subprocess.run(["git", "checkout", "--quiet", "--detach", commit], cwd=folder, check=True)


def released_binary() -> Path:
    """It is built once, with its own profile and its own lock file."""
    binary, folder = WORK / f"dropwise-{RELEASE}", WORK / "clone"
    if not binary.exists():
        check_out(RELEASE, folder)
        build = ["cargo", "build", "--quiet", "--release", "--locked", "--target-dir", "target"]
        subprocess.run(build, cwd=folder, check=True)
        (folder / "target" / "release" / "dropwise").rename(binary)
        shutil.rmtree(folder)
    return binary


def first_command(commit: str) -> Run:
    """The README's first command in a fresh clone, whose crates have been downloaded."""
    folder = WORK / "clone"
    check_out(commit, folder)
    subprocess.run(["cargo", "fetch", "--quiet", "--locked"], cwd=folder, check=True)

    line = (folder / "README.md").read_text().split("```sh\n")[1].splitlines()[0]
    command = partial(
        subprocess.run, shlex.split(line), cwd=folder, capture_output=True, check=True
    )
    run = timed(command)
    shutil.rmtree(folder)
    return run


def build() -> None:
    """From a fresh clone of the last commit to the README's first answer. It takes minutes."""
    ours, released = in_turns(1, partial(first_command, "HEAD"), partial(first_command, RELEASE))
    times = f"{seconds(ours):.0f} s beside {seconds(released):.0f} s for {RELEASE}"
    report(times, ratios(ours, released), "of that time", high=0.6)
