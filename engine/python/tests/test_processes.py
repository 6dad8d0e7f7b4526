"""Threads, signals, pickles and forks. Time limits only guard against a hang."""

import multiprocessing
import pickle
import signal
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import thalweg

PATIENCE_S = 300
GRID = {"origin": (600, 600), "spacing_m": 4, "columns": 150, "rows": 100}
HILL = [{"brush": "raise", "x": 800, "z": 800, "radius_m": 90, "amount": 30}]


def heights_of(world):
    return world.heights(**GRID).tobytes()


def test_threads_share_a_world(earth):
    with ThreadPoolExecutor(4) as pool:
        rows = pool.map(lambda row: earth.heights((600, 600 + 4 * row), 4, 150, 1), range(100))
    assert np.concatenate(list(rows)).tobytes() == heights_of(earth)


@pytest.mark.parametrize(
    "endless_call", ["world.heights((0, 0), 0.25, 16000, 16000)", "world.features((0, 0), 500_000)"]
)
def test_other_threads_run_during_a_call_and_ctrl_c_ends_it(endless_call):
    script = f"""
        import signal, sys, threading, time
        import psutil, thalweg

        signal.signal(signal.SIGINT, signal.default_int_handler)
        world = thalweg.World("terra")
        process = psutil.Process()

        def worked_s():
            return sum(process.cpu_times()[:2])

        def announce(begun_s):
            while worked_s() < begun_s + 1:
                time.sleep(0.01)
            print(world.heights((0, 0), 64, 1, 1).size, flush=True)

        threading.Thread(target=announce, args=[worked_s()]).start()
        try:
            {endless_call}
            sys.exit("it ran to its end")
        except KeyboardInterrupt:
            interrupted_s = worked_s()
        before_s = 0
        while worked_s() > before_s + 0.1:
            before_s = worked_s()
            time.sleep(1)
        assert worked_s() < interrupted_s + 10, "the work went on"
        print(world.heights((0, 0), 1, 3, 2).size)
    """
    child = subprocess.Popen([sys.executable, "-c", textwrap.dedent(script)], stdout=subprocess.PIPE, text=True)
    try:
        assert child.stdout.readline() == "1\n"
        child.send_signal(signal.SIGINT)
        assert child.communicate(timeout=PATIENCE_S)[0] == "6\n"
        assert child.returncode == 0
    finally:
        child.kill()


def test_a_pickle_needs_none_of_its_files(tmp_path, valley):
    file = tmp_path / "valley.f32"
    valley.tofile(file)
    world = thalweg.World(file, seed="ours", edits=HILL, keys={"map.spacing_m": 20, "detail.gullies": 0.3})
    file.unlink()
    twice_pickled = pickle.loads(pickle.dumps(world))
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply_async(heights_of, [twice_pickled]).get(PATIENCE_S) == heights_of(world)
    assert heights_of(world) != heights_of(world.with_edits(None))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_can_use_a_world_that_its_parent_has_used(earth):
    expected = heights_of(earth)
    child = multiprocessing.get_context("fork").Process(target=lambda: sys.exit(heights_of(earth) != expected))
    child.start()
    child.join(PATIENCE_S)
    child.kill()
    assert child.exitcode == 0
