"""Prints the seconds that fastscapelib takes for one step of the stream power law: drainage.py SIDE STEPS SEED.

The time is that of whichever of its two ways of resolving pits is faster.
"""

import sys
import time

import fastscapelib as fs
import numpy as np

SPACING_M = 160.0
ERODIBILITY = 2e-5
UPLIFT_M_PER_YEAR = 1e-3
YEARS_PER_STEP = 1e5


def step_seconds(side: int, steps: int, seed: int, *, floods: bool) -> float:
    grid = fs.RasterGrid([side, side], [SPACING_M, SPACING_M], fs.NodeStatus.FIXED_VALUE)
    router = fs.SingleFlowRouter()
    graph = fs.FlowGraph(grid, [fs.PFloodSinkResolver(), router] if floods else [router, fs.MSTSinkResolver()])
    eroder = fs.SPLEroder(graph, ERODIBILITY, 0.5, 1.0, 1e-5)
    heights = np.random.default_rng(seed).uniform(0, 1, (side, side))
    uplift = np.pad(np.full((side - 2, side - 2), UPLIFT_M_PER_YEAR * YEARS_PER_STEP), 1)
    areas = np.empty_like(heights)
    started = time.perf_counter()
    for _ in range(steps):
        heights += uplift
        graph.update_routes(heights)
        graph.accumulate(areas, 1.0)
        heights -= eroder.erode(heights, areas, YEARS_PER_STEP)
    return (time.perf_counter() - started) / steps


if __name__ == "__main__":
    side, steps, seed = map(int, sys.argv[1:])
    print(min(step_seconds(side, steps, seed, floods=floods) for floods in (False, True)))
