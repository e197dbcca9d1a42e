"""Job arrays: `simulate --shard` and `merge`."""

import re
import shutil
import struct
import zlib
from pathlib import Path

import h5py
import pytest
from cluster_support import STUDY, finish, start
from support import CHECK, EXAMPLES, command, contents, kernel_targets, refusal, run, settings


def shard(folder, part, *options):
    run("simulate", CHECK, "-o", folder, "--shard", part, *options)
    return folder / f"shard-{part.replace('/', '-of-')}.jobs"


@pytest.fixture
def shards(tmp_path):
    return [shard(tmp_path / "shards", f"{i}/3") for i in range(3)]


def merge_refusal(tmp_path, *more):
    message = refusal("merge", tmp_path / "shards", *more, "-o", tmp_path / "merged")
    assert not (tmp_path / "merged").exists()
    return message


def test_two_threads_give_the_bytes_of_one(study_files, tmp_path):
    run("simulate", *STUDY, "-o", tmp_path, "--threads", 2)
    assert {"results.h5", "classes.csv", "monte_carlo.csv", "sensitivity.csv"} < set(study_files)
    assert contents(tmp_path) == study_files


def test_five_shards_give_the_bytes_of_one_run(study_files, tmp_path):
    folders = [tmp_path / name for name in "aabbb"]
    for process in [
        start(command("simulate", *STUDY, "-o", folders[i], "--shard", f"{i}/5")) for i in range(5)
    ]:
        finish(process)
    run("merge", tmp_path / "b", tmp_path / "a", "-o", tmp_path / "merged")
    assert contents(tmp_path / "merged") == study_files


def test_shards_merge_without_the_input_files(check_results, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "input")
    for i in range(4):
        run("simulate", tmp_path / "input" / CHECK.name, "-o", tmp_path, "--shard", f"{i}/4")
    shutil.rmtree(tmp_path / "input")
    run("merge", tmp_path, "-o", tmp_path)
    assert contents(tmp_path, "*.csv") == contents(check_results, "*.csv")


def test_merge_names_missing_repeated_and_damaged_shards(shards, tmp_path):
    shard(tmp_path / "again", "0/3")
    shards[1].unlink()
    damaged = bytearray(shards[2].read_bytes())
    damaged[-20] ^= 4
    shards[2].write_bytes(damaged)
    message = merge_refusal(tmp_path, tmp_path / "again")
    assert "shard 0 is repeated" in message
    assert "missing: 1." in message
    assert "shard-2-of-3.jobs: the shard is damaged" in message


def records(path):
    data, found = path.read_bytes()[len("spinwind jobs\n") :], []
    while data:
        end = 8 + int.from_bytes(data[:8], "little")
        found.append(data[8:end])
        data = data[end + 8 :]
    return found


def write_records(path, contents):
    framed = [struct.pack("<Q", len(record)) + record for record in contents]
    path.write_bytes(
        b"spinwind jobs\n" + b"".join(one + struct.pack("<Q", zlib.crc32(one)) for one in framed)
    )


def test_a_shard_cut_between_its_records_is_damaged_and_resumes(shards, check_results, tmp_path):
    write_records(shards[1], records(shards[1])[:1])
    assert "shard-1-of-3.jobs: the shard is damaged" in merge_refusal(tmp_path)
    untouched = shards[0].stat().st_mtime_ns
    for i in range(3):
        shard(tmp_path / "shards", f"{i}/3", "--resume")
    assert shards[0].stat().st_mtime_ns == untouched
    run("merge", tmp_path / "shards", "-o", tmp_path / "merged")
    assert contents(tmp_path / "merged") == contents(check_results)


def test_merge_refuses_shards_of_another_run(shards, tmp_path):
    shard(tmp_path / "shards", "1/3", *settings("turbine.tilt_deg=6"))
    assert "a different scenario" in merge_refusal(tmp_path)
    assert "a different scenario" in refusal(
        "simulate", CHECK, "-o", tmp_path / "shards", "--shard", "1/3", "--resume"
    )

    (tmp_path / "wind.csv").write_text((EXAMPLES / "check-wind.csv").read_text() + "1,2,3\n")
    shard(tmp_path / "shards", "1/3", *settings(f"turbulence.file={tmp_path}/wind.csv"))
    assert "a different input file" in merge_refusal(tmp_path)


def test_shards_are_tied_to_the_job_plan_and_not_to_the_program(shards, check_results, tmp_path):
    header, *jobs = records(shards[1])
    write_records(shards[1], [header[:16] + b"9" + header[17:], *jobs])
    run("merge", tmp_path / "shards", "-o", tmp_path / "other")
    assert contents(tmp_path / "other", "*.csv") == contents(check_results, "*.csv")
    with h5py.File(tmp_path / "other/results.h5") as results:
        assert results.attrs["other_program_versions"].startswith("9.")

    shard_and_plan = struct.pack("<3Q", 1, 3, 1)
    assert header.count(shard_and_plan) == 1
    write_records(shards[1], [header.replace(shard_and_plan, struct.pack("<3Q", 1, 3, 7)), *jobs])
    assert "version 7 of the job plan" in merge_refusal(tmp_path)
    assert "version 7 of the job plan" in refusal(
        "simulate", CHECK, "-o", tmp_path / "shards", "--shard", "1/3", "--resume"
    )


def test_the_cpus_vendor_is_recorded_and_a_mix_is_warned_of(shards, check_results, tmp_path):
    vendor = re.search(r"(?:vendor_id|CPU implementer)\s*: (.*)", Path("/proc/cpuinfo").read_text())[1]
    with h5py.File(check_results / "results.h5") as results:
        assert results.attrs["cpu_vendor"] == vendor
    header, *jobs = records(shards[1])
    other = "X" * len(vendor)
    write_records(shards[1], [header, *(job.replace(vendor.encode(), other.encode()) for job in jobs)])
    assert "several vendors" in run("merge", tmp_path / "shards", "-o", tmp_path).stderr
    with h5py.File(tmp_path / "results.h5") as results:
        assert set(results.attrs["cpu_vendor"].split(", ")) == {vendor, other}
        assert "several vendors" in results["warning"].asstr()[-1]


def test_a_mix_of_kernel_targets_is_warned_of_and_recorded(shards, tmp_path):
    shard(tmp_path / "shards", "1/3", "--kernel", "scalar")
    assert "several kernel targets" in run("merge", tmp_path / "shards", "-o", tmp_path).stderr
    with h5py.File(tmp_path / "results.h5") as results:
        assert set(results.attrs["kernel_target"].split(", ")) == {kernel_targets()[0], "scalar"}


@pytest.mark.parametrize("part", ["3/3", "1", "-1/3", "1/0", "1/2x", "1/"])
def test_an_impossible_shard_is_refused(part, tmp_path):
    assert "--shard" in refusal("simulate", CHECK, "-o", tmp_path, f"--shard={part}")


def test_an_adaptive_run_is_refused_up_front(tmp_path):
    message = refusal(
        "simulate", CHECK, "-o", tmp_path, "--shard", "0/2", *settings("monte_carlo.tolerance_m_s=0.01")
    )
    assert "needs all earlier trials" in message
    assert not contents(tmp_path)
