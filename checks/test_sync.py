"""Runs on a file system whose syncs fail, which a preloaded library stands in for."""

import os
import subprocess

import pytest

FAILING_SYNC = """
#include <errno.h>
int fsync(int file) { errno = FAILURE; return -1; }
int fdatasync(int file) { errno = FAILURE; return -1; }
"""
# Its results are long enough to be synced in the background too.
RUN = "drop --radius 1..2um:5000 --delta-t 5 --output out.csv --plot q.svg --shard 1/1"


@pytest.fixture
def run_with(binary, tmp_path):
    def run(failure):
        compiler = ["cc", "-shared", "-fPIC", f"-DFAILURE={failure}", "-xc", "-", "-o", "sync.so"]
        subprocess.run(compiler, input=FAILING_SYNC, text=True, cwd=tmp_path, check=True)
        preloaded = os.environ | {"LD_PRELOAD": str(tmp_path / "sync.so")}
        command = [binary, *RUN.split()]
        return subprocess.run(command, cwd=tmp_path, env=preloaded, capture_output=True, text=True)

    return run


@pytest.mark.parametrize("failure", ["EINVAL", "ENOSYS", "EOPNOTSUPP"])
def test_a_file_system_that_cannot_sync_gets_every_file(run_with, tmp_path, failure):
    done = run_with(failure)
    assert done.returncode == 0, done.stderr
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 5001
    assert (tmp_path / "q.svg").exists() and (tmp_path / "out.csv.shard").exists()


def test_a_sync_that_lost_data_fails_the_run(run_with, tmp_path):
    done = run_with("EIO")
    assert done.returncode == 1 and "--resume" in done.stderr
    assert not (tmp_path / "out.csv").exists()
