"""The package as a guest in Python's process: threads, Ctrl-C, fork, other libraries and progress."""

import os
import pty
import signal
import subprocess
import sys
import threading

import pytest
import spinwind
from campaign_support import EXAMPLE_CAMPAIGN
from python_support import MINIMAL, QUICK, any_data_warning, python_words, run_python
from support import run

pytestmark = any_data_warning
ENDLESS = {"monte_carlo.trials": 10_000_000, "wind_speeds_m_s": [4, 8], "sampling.duration_s": 3600}
PRELUDE = f"""
import spinwind
def quick(seed=1):
    return spinwind.simulate({str(MINIMAL)!r}, set={QUICK} | {{"seed": seed}}, threads=2)
def endless(**options):
    return spinwind.simulate({str(MINIMAL)!r}, set={ENDLESS}, **options)
def index(results):
    return results.dataset["class_index"].values.tolist()
"""


def script(text):
    return PRELUDE + "if True:" + text


class Enough(Exception):
    pass


def test_other_threads_run_during_the_work_and_no_thread_outlives_it():
    """The callback runs on this thread while the engine works, which it could not if that held the GIL."""
    shares, before = [], os.listdir("/proc/self/task")  # noqa: PTH208

    def take(share):
        shares.append(share)
        if len(shares) == 3:
            raise Enough

    with pytest.raises(Enough):
        spinwind.simulate(MINIMAL, set=ENDLESS, progress=take)
    assert shares == sorted(shares)
    assert shares[-1] < 1
    assert "spinwind" not in [thread.name for thread in threading.enumerate()]
    assert len(os.listdir("/proc/self/task")) <= len(before) + 1  # noqa: PTH208 (the joined thread may linger)


def test_a_progress_function_ends_with_one():
    shares = []
    spinwind.simulate(MINIMAL, set=QUICK, progress=shares.append)
    assert shares[-1] == 1


def test_ctrl_c_stops_the_work_and_the_next_call_works():
    words = python_words(
        script("""
        before = index(quick())
        try:
            endless(progress=lambda share: print("working", flush=True))
        except KeyboardInterrupt:
            print("same" if index(quick()) == before else "differs")
    """)
    )
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout.readline() == "working\n"
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60)[0].split()[-1] == "same"
        finally:
            process.kill()
    assert process.returncode == 0


def test_a_generator_works_after_an_interrupt():
    run_python(
        script("""
        import signal, numpy as np
        generator = spinwind.mann.Generator(points=(8192, 32, 32), spacing=(1, 4, 4))
        before = generator.generate(1).u.values
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        for delay in (0.002, 0.02, 0.07):
            try:
                signal.setitimer(signal.ITIMER_REAL, delay)
                while True:
                    generator.generate(2)
            except KeyboardInterrupt:
                assert np.array_equal(generator.generate(1).u, before)
    """)
    )


def test_python_can_end_while_another_thread_works():
    done = run_python(
        script("""
        import threading
        working = threading.Event()
        threading.Thread(target=lambda: endless(progress=lambda share: working.set()), daemon=True).start()
        working.wait()
    """)
    )
    assert "terminate" not in done.stderr


def test_a_forked_pool_works_after_the_parent_has(tmp_path):
    run_python(
        script(f"""
        import multiprocessing
        generator = spinwind.mann.Generator(points=(512, 8, 8), spacing=(2, 16, 16))
        def work(seed):
            results = quick(seed)
            results.save(f"out{{seed}}")
            return results, generator.generate(seed), spinwind.measure({str(EXAMPLE_CAMPAIGN)!r})
        expected = [work(seed) for seed in (1, 2, 3)]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            for found, wanted in zip(pool.map(work, (1, 2, 3)), expected):
                assert index(found[0]) == index(wanted[0])
                assert found[1].identical(wanted[1]) and found[2].dataset.identical(wanted[2].dataset)
            try:
                pool.apply(spinwind.simulate, ({{}},))
            except spinwind.InputError as error:
                assert "missing key" in str(error)
            else:
                raise AssertionError
    """),
        cwd=tmp_path,
    )


def test_calls_on_several_threads_at_once(tmp_path):
    run_python(
        script("""
        from concurrent.futures import ThreadPoolExecutor
        def work(seed):
            quick(seed).save(f"out{seed}")
            return index(spinwind.open(f"out{seed}"))
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(work, range(8))) == [index(quick(seed)) for seed in range(8)]
    """),
        cwd=tmp_path,
    )


@pytest.mark.parametrize(
    "order", ["h5py, netCDF4, spinwind", "spinwind, netCDF4, h5py", "netCDF4, spinwind, h5py"]
)
def test_beside_other_hdf5_libraries(order, tmp_path):
    done = run_python(
        f"import {order}\n"
        + script("""
        results = quick()
        results.save("out")
        with h5py.File("out/results.h5") as first, netCDF4.Dataset("out/results.h5") as second:
            assert list(first["class_index"]) == list(second["class_index"]) == index(spinwind.open("out"))
            quick(2).save("out")
            assert list(first["class_index"]) == index(results) != index(spinwind.open("out"))
        results.dataset.to_netcdf("copy.nc", engine="netcdf4")
        try:
            h5py.File("missing.h5")
        except FileNotFoundError:
            print("h5py still reports its errors")
    """),
        cwd=tmp_path,
    )
    assert (done.stdout, done.stderr) == ("h5py still reports its errors\n", "")


def test_the_work_starts_no_program_writes_no_file_and_imports_no_pandas(tmp_path):
    done = run_python(
        script(f"""
        import resource, sys
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
        for results in (quick(), spinwind.measure({str(EXAMPLE_CAMPAIGN)!r})):
            assert results.report("xlsx").startswith(b"PK")
        assert resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt == children
        assert not {{"pandas", "xarray"}} & sys.modules.keys()
    """).replace(
            "import spinwind",
            "import resource, spinwind; children = resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt",
        ),
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(tmp_path)},
    )
    assert (done.stdout, done.stderr, list(tmp_path.iterdir())) == ("", "", [])


def test_a_full_disk_is_an_os_error_and_leaves_nothing(tmp_path):
    run_python(
        script("""
        import os, resource
        results = quick()
        resource.setrlimit(resource.RLIMIT_FSIZE, (4000, resource.RLIM_INFINITY))
        try:
            results.save("out")
        except OSError:
            assert not os.path.exists("out/results.h5")
        else:
            raise AssertionError
        resource.setrlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        results.save("out")
    """),
        cwd=tmp_path,
    )


def test_progress_shows_in_a_terminal_and_is_cleared():
    ours, theirs = pty.openpty()
    words = python_words(
        script("""
        try:
            endless()
        except KeyboardInterrupt:
            import sys; print("END", file=sys.stderr)
    """)
    )
    with subprocess.Popen(words, stderr=theirs) as process:
        try:
            os.close(theirs)
            shown = b""
            while b"% done" not in shown:
                shown += os.read(ours, 4096)
            process.send_signal(signal.SIGINT)
            while b"END" not in shown:
                shown += os.read(ours, 4096)
        finally:
            process.kill()
            os.close(ours)
    assert b"-] Simulating:" in shown
    assert b"     \rEND" in shown


def test_progress_reaches_a_log_only_on_request():
    done = run_python(
        script("""
        import signal, sys
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        for progress in (None, True):
            print(progress, file=sys.stderr)
            signal.alarm(2)
            try:
                endless(progress=progress)
            except KeyboardInterrupt:
                pass
    """)
    )
    assert done.stderr.startswith("None\nTrue\nSimulating: ")


def test_the_module_is_the_command():
    for words, status in ((["--version"], 0), (["simulate", "missing.yaml"], 2)):
        done = subprocess.run([sys.executable, "-m", "spinwind", *words], capture_output=True, text=True)
        expected = run(*words, status=status)
        assert (done.returncode, done.stdout, done.stderr) == (status, expected.stdout, expected.stderr)
    assert f"spinwind {spinwind.__version__}+" in run("--version").stdout
