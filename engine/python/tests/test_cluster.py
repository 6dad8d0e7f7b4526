"""Lazy grids, on real clusters of local processes."""

import logging
import os
import signal

import numpy as np
import psutil
import pytest
import xarray
from distributed import Client
from zarr.storage import LocalStore, MemoryStore

import thalweg

MIB = 1 << 20


def cluster(processes):
    return Client(n_workers=processes, threads_per_worker=2, dashboard_address=None, host="127.0.0.1")


@pytest.mark.parametrize("layer", ["heights", "water", "biomes", "materials", "climate"])
def test_blocks_fit_together(earth, layer):
    # Neither number is exact in binary, so a block that counted from its own corner would be off.
    grid = {"origin": (-6700.1, -9900.7), "spacing_m": 1.7, "columns": 250, "rows": 130}
    whole = getattr(earth, layer)(**grid)
    whole = np.stack(whole, axis=-1) if layer == "climate" else whole
    lazy = xarray.DataArray(*earth.lazy(**grid, layer=layer, chunks=64))
    assert (lazy.shape, lazy.dtype, lazy.data.numblocks[:2]) == (whole.shape, whole.dtype, (3, 4))
    assert lazy.values.tobytes() == whole.tobytes()
    assert (lazy.x[249], lazy.z[129]) == (-6700.1 + 249 * 1.7, -9900.7 + 129 * 1.7)


@pytest.mark.slow
def test_a_part_of_a_vast_grid_is_made_alone(earth):
    vast = earth.lazy((-500_000, -500_000), 1, 10**6, 10**6, chunks=4000).to_xarray()
    part = vast.sel(x=slice(0, 9), z=slice(-20, -16))
    assert np.array_equal(part, earth.heights((0, -20), 1, 10, 5))


def test_worlds_that_differ_share_no_blocks(earth):
    hill = [{"brush": "raise", "x": 0, "z": 0, "radius_m": 50, "amount": 7}]
    worlds = [earth, earth.with_edits(hill), thalweg.World(seed=2)]
    plain, raised, other = (world.lazy((0, 0), 1, 1, 1).data for world in worlds)
    assert (raised - plain).compute() == pytest.approx(7, abs=0.01)
    assert (other - plain).compute() != 0


def count_openings():
    """Runs on a worker."""
    log = logging.getLogger("thalweg")
    log.setLevel(logging.INFO)
    log.openings = []
    log.addFilter(lambda record: log.openings.append(record))


def test_zarr_has_the_bits_of_one_export_and_each_process_opens_the_world_once(exported, valley):
    valley.tofile("valley.f32")
    expected = exported("--world valley.f32 --set world.map.spacing_m=30 --at 100,200 --spacing 1.5 --size 1500")
    world = thalweg.World("valley.f32", keys={"map.spacing_m": 30})
    os.remove("valley.f32")
    layers = [world.lazy((100, 200), 1.5, 1500, 1500, layer=layer, chunks=256) for layer in ["heights", "materials"]]
    with cluster(2) as client:
        client.run(count_openings)
        xarray.merge(layer.to_xarray() for layer in layers).to_zarr("land.zarr", consolidated=False)
        assert list(client.run(lambda: len(logging.getLogger("thalweg").openings)).values()) == [1, 1]
    stored = xarray.open_zarr("land.zarr", consolidated=False)
    assert stored.heights.values.tobytes() == expected
    assert tuple(stored.material.values) == thalweg.MATERIALS


@pytest.mark.slow
def test_zarr_goes_to_the_callers_folder_whatever_the_workers_is(earth, tmp_path, monkeypatch):
    elsewhere = tmp_path / "elsewhere"
    elsewhere.mkdir()
    monkeypatch.chdir(tmp_path)
    # Most of these blocks are dry, and so hold nothing but Zarr's fill value.
    grid = {"origin": (-6700, -9900), "spacing_m": 2, "columns": 256, "rows": 256}
    with cluster(2) as client:
        client.run(os.chdir, elsewhere)
        earth.lazy(**grid, layer="water", chunks=32).to_zarr("land.zarr")
    stored = xarray.open_zarr("land.zarr", consolidated=False)
    assert stored.water.values.tobytes() == earth.water(**grid).tobytes()
    assert not any(elsewhere.iterdir())


@pytest.mark.slow
def test_a_store_that_the_workers_do_not_share_is_refused_before_any_work(earth, tmp_path, monkeypatch):
    elsewhere = tmp_path / "elsewhere"
    elsewhere.mkdir()
    monkeypatch.chdir(tmp_path)
    with cluster(2) as client:
        client.run(os.chdir, elsewhere, workers=list(client.nthreads())[:1])
        client.run(count_openings)
        with pytest.raises(OSError, match=r"land\.zarr is not the same store on the worker"):
            earth.lazy((0, 0), 1, 64, 64, chunks=32).to_zarr(LocalStore("land.zarr"))
        assert list(client.run(lambda: len(logging.getLogger("thalweg").openings)).values()) == [0, 0]


@pytest.mark.slow
def test_blocks_that_miss_the_callers_store_are_an_error(earth):
    # Each worker gets a copy of this store, with the array's description in it.
    with cluster(1), pytest.raises(OSError, match="lacks 4 of 4 blocks"):
        earth.lazy((0, 0), 1, 64, 64, chunks=32).to_zarr(MemoryStore())


def test_only_a_store_is_replaced_and_only_when_asked(earth, tmp_path):
    store = tmp_path / "land.zarr"
    earth.lazy((0, 0), 1, 8, 8).to_zarr(store)
    other = earth.lazy((500, 0), 1, 8, 8)
    with pytest.raises(FileExistsError):
        other.to_zarr(store)
    other.to_zarr(store, mode="w")
    assert np.array_equal(xarray.open_zarr(store, consolidated=False).heights, earth.heights((500, 0), 1, 8, 8))
    with pytest.raises(FileExistsError, match="not a Zarr store"):
        other.to_zarr(tmp_path, mode="w")
    assert store.is_dir()


def test_a_worker_that_is_killed_midway_changes_no_bit(earth, exported, tmp_path):
    marker = tmp_path / "killed"

    def kill_worker_once(block, block_id=None):
        if block_id == (2, 2) and not marker.exists():
            marker.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return block

    lazy = earth.lazy((2000, -14000), 1, 1200, 1200, chunks=300).data
    with cluster(2):
        heights = lazy.map_blocks(kill_worker_once, meta=np.empty((0, 0), lazy.dtype)).compute()
    assert marker.exists()
    assert heights.tobytes() == exported("--at 2000,-14000 --spacing 1 --size 1200")


@pytest.mark.slow
def test_a_workers_memory_does_not_grow_with_the_area(earth, tmp_path):
    def resident_mib_after(side):
        grid = earth.lazy((0, -16000), 1, side, side, chunks=512, keep_mib=96)
        grid.to_zarr(tmp_path / f"{side}.zarr")
        [resident] = client.run(lambda: psutil.Process().memory_info().rss).values()
        return resident / MIB

    with cluster(1) as client:
        small = resident_mib_after(3072)
        large = resident_mib_after(8192)
    # The larger has 220 MiB more of heights, and three times that of eroded ground.
    assert large < small + 64


@pytest.mark.parametrize(("layer", "side"), [("heights", 4096), ("climate", 4096), ("materials", 2048)])
def test_blocks_are_as_large_as_dask_likes_them(earth, layer, side):
    assert earth.lazy((0, 0), 1, 10_000, 10_000, layer=layer).data.chunksize[:2] == (side, side)
