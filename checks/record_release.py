"""Records what a released binary gives, for tests/cli/released.rs to hold later releases to.

Usage: record_release.py BINARY FOLDER, where FOLDER holds commands.toml and inputs/.
"""

import resource
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import tomllib

SHARDS = 3

Recorder = Callable[[list[str], str, Path, Path], None]


def run(command: list[str], folder: Path, largest_file: int = resource.RLIM_INFINITY) -> None:
    def limit_files() -> None:
        resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))

    subprocess.run(command, cwd=folder, capture_output=True, preexec_fn=limit_files, check=False)


def record_finished(command: list[str], name: str, work: Path, results: Path) -> None:
    for output in (f"{name}.csv", f"{name}.json"):
        run([*command, "--output", output], work)
        shutil.move(work / output, results / output)


def record_unfinished(command: list[str], output: str, work: Path, results: Path) -> None:
    command = [*command, "--output", output, "--plot", f"{output}.svg", "--threads", "1"]
    run(command, work)
    size = (work / output).stat().st_size
    for name in (output, f"{output}.svg"):
        shutil.move(work / name, results / name)

    run(command, work, largest_file=3 * size // 4)
    for name in (f"{output}.partial", f"{output}.journal"):
        shutil.move(work / name, results / name)


def record_shards(command: list[str], output: str, work: Path, results: Path) -> None:
    for index in range(1, SHARDS + 1):
        shard = f"{index}-{output}"
        run([*command, "--shard", f"{index}/{SHARDS}", "--output", shard], work)
        shutil.move(work / shard, results / shard)

        # A receipt names the folder that it was made in, and the tests use another.
        receipt = (work / f"{shard}.shard").read_text()
        (results / f"{shard}.shard").write_text(receipt.replace(str(work.resolve()), "."))


RECORDERS: dict[str, list[Recorder]] = {
    "finished": [record_finished],
    "unfinished": [record_unfinished],
    "sharded": [record_shards],
    "corrected": [record_unfinished, record_shards],
}


def main(binary: Path, folder: Path) -> None:
    commands = tomllib.loads((folder / "commands.toml").read_text())
    for kind, entries in commands.items():
        (folder / kind).mkdir()
        for name, entry in entries.items():
            command = [str(binary), *shlex.split(entry["run"])]
            for record in RECORDERS[kind]:
                with tempfile.TemporaryDirectory() as work:
                    shutil.copytree(folder / "inputs", work, dirs_exist_ok=True)
                    record(command, name, Path(work), folder / kind)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
