"""Endless terrain that is really eroded, with rivers that run downhill.

    world = thalweg.World("earth", seed=7)
    heights = world.heights(origin=(0, 0), spacing_m=2, columns=512, rows=256)

Units are metres. +X is east and +Z south, and sea level is 0. Arrays have rows from north to south.
"""

from thalweg import _native
from thalweg._find import Found, Neighbour, find
from thalweg._layers import MATERIALS
from thalweg._lazy import LazyGrid
from thalweg._memory import TooLargeError
from thalweg._props import MODELS
from thalweg._raster import MapInfo
from thalweg._world import Climate, World, erode

__all__ = [
    "MATERIALS",
    "MODELS",
    "Climate",
    "Found",
    "LazyGrid",
    "MapInfo",
    "Neighbour",
    "TooLargeError",
    "World",
    "erode",
    "find",
]
__version__: str = _native.VERSION
