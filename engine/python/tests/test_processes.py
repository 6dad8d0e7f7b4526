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


def assert_same_in_a_forked_child(work):
    expected = work()
    child = multiprocessing.get_context("fork").Process(target=lambda: sys.exit(work() != expected))
    child.start()
    child.join(PATIENCE_S)
    child.kill()
    assert child.exitcode == 0


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_can_use_a_world_that_its_parent_has_used(earth):
    assert_same_in_a_forked_child(lambda: heights_of(earth))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning", "ignore:.*valley.tif is:UserWarning")
def test_a_forked_child_can_read_a_map_whose_decoder_ran_on_threads_in_its_parent(tmp_path, valley):
    grey = tmp_path / "valley.pgm"
    grey.write_bytes(b"P5 120 120 255\n" + (valley / 4).astype(np.uint8).tobytes())
    colour = tmp_path / "valley.tif"
    three_bands = ["-b", "1"] * 3
    subprocess.run(["gdal_translate", *three_bands, "-co", "COMPRESS=JPEG", grey, colour], check=True)
    assert_same_in_a_forked_child(lambda: heights_of(thalweg.World(colour, keys={"map.spacing_m": 20})))


def test_a_forked_child_inherits_nothing_of_the_workers_that_slept_in_its_parent():
    # So many, and in a fresh process, that any table of sleepers would be crowded and would have to grow.
    script = f"""
        import os, signal, thalweg

        world = thalweg.World("endless", settings={{"jobs.workers": 64}})
        expected = world.heights((0, 0), 512, 1, 1).item()
        for _ in range(5):
            if os.fork() == 0:
                signal.alarm({PATIENCE_S})
                found = world.heights((0, 0), 512, 1, 1).item()
                del world
                os._exit(found != expected)
            assert os.waitstatus_to_exitcode(os.wait()[1]) == 0
    """
    subprocess.run([sys.executable, "-c", textwrap.dedent(script)], check=True)
