"""tools/array.sbatch beside stand-ins for Slurm's commands, for settings that a one-node Slurm lacks."""

import os
import subprocess

import pytest
from support import CHECK, ROOT, SPINWIND, contents

STAND_INS = {
    "sbatch": 'test ! -e refuse && echo "$@" >>submitted && cat >merge.sh',
    "srun": 'while [[ $1 == --* ]]; do shift; done; [[ -e crash ]] || exec "$@"; kill -9 "$PPID"',
}


@pytest.fixture
def task(tmp_path):
    (tmp_path / "bin").mkdir()
    for name, script in STAND_INS.items():
        (tmp_path / "bin" / name).write_text(f"#!/usr/bin/env bash\n{script}\n")
        (tmp_path / "bin" / name).chmod(0o755)

    def run_task(index, **settings):
        array = {
            "ARRAY_JOB_ID": 7,
            "ARRAY_TASK_ID": index,
            "ARRAY_TASK_MIN": 0,
            "ARRAY_TASK_MAX": 1,
            "ARRAY_TASK_COUNT": 2,
        }
        variables = {
            f"SLURM_{name}": str(value)
            for name, value in (array | {"JOB_PARTITION": "all"} | settings).items()
        }
        variables |= {"PATH": f"{tmp_path}/bin:{os.environ['PATH']}", "SPINWIND": str(SPINWIND)}
        words = ["bash", ROOT / "tools/array.sbatch", CHECK, "my $out"]
        return subprocess.run(words, cwd=tmp_path, env=os.environ | variables, capture_output=True).returncode

    return run_task


@pytest.mark.parametrize(("name", "option"), [("MEM_PER_NODE", "--mem"), ("MEM_PER_CPU", "--mem-per-cpu")])
def test_one_merge_is_submitted_with_the_users_settings(name, option, task, check_results, tmp_path):
    assert [task(index, JOB_QOS="long", CPUS_PER_TASK=1, **{name: 8000}) for index in (1, 0)] == [0, 0]
    (line,) = (tmp_path / "submitted").read_text().splitlines()
    assert {"--qos=long", f"{option}=8000", "--cpus-per-task=1", "--dependency=afterany:7"} < set(
        line.split()
    )
    subprocess.run(["bash", "merge.sh"], cwd=tmp_path, capture_output=True, check=True)
    assert contents(tmp_path / "my $out", "*.*") == contents(check_results)
    assert len(contents(tmp_path / "my $out/shards")) == 2


def test_the_merge_is_submitted_although_shard_0_is_killed(task, tmp_path):
    (tmp_path / "crash").touch()
    assert task(0) == -9
    assert (tmp_path / "submitted").exists()


def test_a_later_task_submits_the_merge_that_the_first_could_not(task, tmp_path):
    (tmp_path / "refuse").touch()
    assert task(0) == 1
    (tmp_path / "refuse").unlink()
    assert task(1) == 0
    assert (tmp_path / "submitted").exists()
