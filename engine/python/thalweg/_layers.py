"""What can be read on a grid."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from thalweg import _native
from thalweg._memory import require_room
from thalweg._window import Window

MATERIALS: tuple[str, ...] = tuple(_native.materials())
"""The names along the last axis of `World.materials`."""

LayerName = Literal[
    "heights",
    "water",
    "biomes",
    "materials",
    "climate",
    "flow",
    "normals",
    "colours",
    "water_fraction",
    "roads",
    "coverage",
]
MapLayerName = Literal["shaded", "height", "biome", "temperature", "rainfall", "flow", "plates"]
RGB = ("red", "green", "blue")


@dataclass(frozen=True)
class Layer:
    ask: Callable[[_native.Land, Window], NDArray[Any]]
    dtype: type[np.generic]
    units: str | None = None
    # Where a sample is several numbers: the name of their axis, and of each.
    axis: str | None = None
    labels: tuple[str, ...] = ()

    @property
    def sample_bytes(self) -> int:
        return np.dtype(self.dtype).itemsize * max(len(self.labels), 1)

    def read(self, land: _native.Land, window: Window) -> NDArray[Any]:
        columns, rows = window.size
        require_room(window.size, self.sample_bytes, "read it in parts, or use World.lazy")
        shape = (rows, columns, len(self.labels)) if self.labels else (rows, columns)
        return self.ask(land, window).reshape(shape)


LAYERS: dict[str, Layer] = {
    "heights": Layer(_native.Land.heights, np.float32, units="m"),
    "water": Layer(_native.Land.water, np.float32, units="m"),
    "biomes": Layer(_native.Land.biomes, np.uint8),
    "materials": Layer(_native.Land.materials, np.float32, axis="material", labels=MATERIALS),
    "climate": Layer(_native.Land.climate, np.float32, axis="quantity", labels=("temperature_c", "rainfall_mm")),
    "flow": Layer(_native.Land.flow, np.float32),
    "normals": Layer(_native.Land.normals, np.float32, axis="component", labels=("east", "up", "south")),
    "colours": Layer(_native.Land.colours, np.uint8, axis="channel", labels=RGB),
    "water_fraction": Layer(_native.Land.water_fraction, np.float32),
    "roads": Layer(_native.Land.roads, np.float32),
    "coverage": Layer(_native.Land.coverage, np.uint8),
}
