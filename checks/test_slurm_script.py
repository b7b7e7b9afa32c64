"""The array script's own logic, without a scheduler."""

import os
import subprocess


def test_shards_are_joined_and_a_gap_is_noticed(root, binary, tmp_path):
    (tmp_path / "r.csv.shards").mkdir()
    (tmp_path / "a.csv").write_text('label,radius\n"two\nlines",1um\nb,2um\nc,3um\n')
    command = ["drop", "--cases", "a.csv", "--delta-t", "1,2"]

    def script(*arguments, task=0):
        environment = {**os.environ, "DROPWISE": str(binary), "SLURM_ARRAY_TASK_ID": str(task)}
        call = [root / "examples" / "slurm-array.sh", *arguments]
        return subprocess.run(call, cwd=tmp_path, env=environment, capture_output=True, text=True)

    for task in (1, 3):
        script("shard", "3", "r.csv", *command, task=task)
    assert "shard 2 is missing" in script("join", "3", "r.csv").stderr
    script("shard", "3", "r.csv", *command, task=2)
    assert script("join", "3", "r.csv").returncode == 0
    whole = subprocess.check_output([binary, *command, "--format", "csv"], cwd=tmp_path)
    assert (tmp_path / "r.csv").read_bytes() == whole

    middle = tmp_path / "r.csv.shards" / "2.csv"
    middle.write_text("".join(middle.read_text().splitlines(keepends=True)[:-1]))
    assert "case 4 is missing" in script("join", "3", "r.csv").stderr
