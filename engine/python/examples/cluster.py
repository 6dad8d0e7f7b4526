"""Writes a square of land at 1 m to Zarr, on a Dask cluster of local processes."""

import argparse
import time

from distributed import Client

import thalweg


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", help="the Zarr store to make")
    parser.add_argument("--world", default="earth")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--at", default="0,0", metavar="X,Z", help="the north-west corner")
    parser.add_argument("--size", type=int, default=8192)
    parser.add_argument("--processes", type=int, default=2)
    arguments = parser.parse_args()

    # The cluster has a process for each core, so each needs only one of Thalweg's workers.
    world = thalweg.World(arguments.world, arguments.seed, settings={"jobs.workers": 1})
    origin = [float(part) for part in arguments.at.split(",")]
    grid = world.lazy(origin, spacing_m=1, columns=arguments.size, rows=arguments.size)
    with Client(n_workers=arguments.processes, threads_per_worker=1, dashboard_address=None):
        started_s = time.monotonic()
        grid.to_zarr(arguments.out)
        print(f"{time.monotonic() - started_s:.2f} s on the cluster")


if __name__ == "__main__":
    main()
