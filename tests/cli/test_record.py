"""`sensor record` over a pseudo-terminal and loopback TCP."""

import socket

import numpy as np
import pandas as pd
import pytest
from cluster_support import await_line, finish, start, wait_until
from support import EXAMPLES, ROOT, command, real_data, run

BOX = EXAMPLES / "box.yaml"
METEK = ROOT / "hardware/layouts/metek-usa1.yaml"


def recorded_bytes(folder):
    lines = [line for path in sorted(folder.glob("*.log")) for line in path.read_bytes().splitlines()[1:]]
    return (
        b"".join(line[28:] for line in lines if line[27:28] == b" ")
        .decode("unicode_escape")
        .encode("latin-1")
    )


def assert_replay_equals_live(folder, box, *options):
    run("sensor", "replay", folder, "--box", box, "-o", folder / "replay", *options)
    for name in ("statistics.csv", "rejected.csv"):
        assert (folder / "replay" / name).read_bytes() == (folder / name).read_bytes()


@pytest.mark.parametrize(("served", "option"), [(["--pty"], "--port"), (["--listen", 0], "--tcp")])
def test_real_wind_is_emulated_recorded_and_replayed(served, option, tmp_path):
    wind = ["--wind", real_data("sonic/finse-2018-07-20.csv"), "--align", "--rpm", 14]
    emulator = start(command("sensor", "emulate", "--box", BOX, *wind, *served))
    place = await_line(emulator, r"Waiting on (\S+)")
    recorder = start(
        command("sensor", "record", "--box", BOX, option, place[1], "-o", tmp_path, "--duration", 60)
    )
    await_line(recorder, "trying again")
    recorder.terminate()
    finish(recorder)
    finish(emulator)
    found = pd.read_csv(tmp_path / "statistics.csv")
    np.testing.assert_allclose(found["u_hor_m_s"], [6.89246, 6.92632, 7.23704], atol=0.005)
    assert list(found["samples"]) == [6000] * 3
    assert_replay_equals_live(tmp_path, BOX)


def telegrams(first, count):
    return b"".join(b"M:x = %d y = 0 z = 0 t = 2000\r\n" % (500 + i) for i in range(first, first + count))


@pytest.fixture
def server():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(30)
        yield listener


def start_recorder(server, folder, *options):
    address = f"127.0.0.1:{server.getsockname()[1]}"
    return start(
        command(
            "sensor", "record", "--box", METEK, "--tcp", address, "-o", folder, "--duration", 60, *options
        )
    )


def test_it_reconnects_rotates_and_keeps_every_byte(server, tmp_path):
    recorder = start_recorder(server, tmp_path, "--rotate", 1, "--silence", 1.2, "--period", 1)
    parts = [telegrams(0, 20)[7:-5], bytes(range(256)) + b"\n" + telegrams(20, 20), telegrams(40, 20)]
    with server.accept()[0] as first:
        first.sendall(parts[0])
    with server.accept()[0] as silent:
        silent.sendall(parts[1])
        with server.accept()[0] as third:
            third.sendall(parts[2])
            wait_until(lambda: recorded_bytes(tmp_path) == b"".join(parts))
            recorder.terminate()
            assert "m/s" in finish(recorder)
    assert len(list(tmp_path.glob("*.log"))) > 1
    assert pd.read_csv(tmp_path / "statistics.csv")["samples"].sum() == 58
    assert "cut off" in list(pd.read_csv(tmp_path / "rejected.csv")["reason"])
    assert_replay_equals_live(tmp_path, METEK, "--period", 1)


def test_a_killed_recorder_has_lost_nothing_that_it_read(server, tmp_path):
    recorder = start_recorder(server, tmp_path)
    with server.accept()[0] as connection:
        connection.sendall(telegrams(0, 30))
        wait_until(lambda: recorded_bytes(tmp_path) == telegrams(0, 30))
        assert "another run" in finish(start_recorder(server, tmp_path), status=2)
        recorder.kill()
        recorder.communicate()
    assert run("sensor", "replay", tmp_path, "--box", METEK, "-o", tmp_path).stdout.startswith("30 samples")


@pytest.mark.parametrize("framing", ["8E1", "7O2"])
def test_a_box_with_parity_can_be_rehearsed_on_the_emulator(framing, tmp_path):
    box = ["--box", BOX, "--set", f"serial.framing={framing}"]
    emulator = start(
        command("sensor", "emulate", *box, "--wind", EXAMPLES / "check-wind.csv", "--rpm", 14, "--pty")
    )
    port = await_line(emulator, r"Waiting on (\S+)")[1]
    recorder = start(command("sensor", "record", *box, "--port", port, "-o", tmp_path, "--duration", 60))
    await_line(recorder, "trying again")
    recorder.terminate()
    finish(recorder)
    finish(emulator)
    assert pd.read_csv(tmp_path / "statistics.csv")["samples"].sum() == 6000
