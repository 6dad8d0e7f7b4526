"""A world, and the questions that it answers."""

import json
import os
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from thalweg import _arguments, _native
from thalweg._arguments import Edits, Pair, PathArgument
from thalweg._layers import LAYERS, RGB, Layer, LayerName, MapLayerName
from thalweg._lazy import LazyGrid, lazy_grid, usual_block
from thalweg._memory import erosion_sample_bytes, require_room
from thalweg._props import prop_records
from thalweg._raster import MapInfo, georeferenced, map_info
from thalweg._source import Blueprint, Source, shelf
from thalweg._window import Window

if TYPE_CHECKING:
    import xarray


class Climate(NamedTuple):
    temperature_c: NDArray[np.float32]
    """The yearly mean."""
    rainfall_mm: NDArray[np.float32]
    """In a year."""


class World:
    """The same bits as the exporter's, for the same recipe, seed, edits and position.

    A world never changes. It can be pickled, and asked from several threads at once. Its methods release the GIL, and
    obey Ctrl-C. Bad input raises `ValueError`.

    A grid has `rows` by `columns` samples, `spacing_m` apart, and `origin` is the x and z of its north-west one.
    """

    def __init__(
        self,
        recipe: PathArgument = "earth",
        seed: int | str = 1,
        *,
        edits: Edits | None = None,
        keys: Mapping[str, object] | None = None,
        config: PathArgument | None = None,
        settings: Mapping[str, object] | None = None,
        cache: PathArgument | None = None,
    ) -> None:
        """
        Args:
            recipe: a built-in name, a recipe file, a sketch or a height map, as `--world` takes it.
            seed: an integer or any text.
            edits: an edits file, or its strokes as dictionaries.
            keys: changes to the recipe, such as `{"map.spacing_m": 30}`.
            config: a profile or a settings file, as `--config` takes it.
            settings: changes to that, such as `{"jobs.workers": 4}`. They change no bit of the land.
            cache: a folder in which to keep solved continents. Processes and machines can share one.
        """
        name = _arguments.path("recipe", recipe)
        loaded = _native.Recipe.load(name, _arguments.changes("keys", keys))
        self._begin(_describe(loaded, seed, edits, config, settings, cache))

    @classmethod
    def from_heights(
        cls,
        heights: ArrayLike,
        spacing_m: float | Pair,
        seed: int | str = 1,
        *,
        edits: Edits | None = None,
        keys: Mapping[str, object] | None = None,
        config: PathArgument | None = None,
        settings: Mapping[str, object] | None = None,
        cache: PathArgument | None = None,
    ) -> "World":
        """A world on a height map in metres, whose north-west sample lies at 0,0. NaN or a mask marks a gap."""
        changes = _arguments.changes("keys", keys)
        recipe = _native.Recipe.for_heights(_arguments.height_map(heights), _arguments.spacings(spacing_m), changes)
        world = cls.__new__(cls)
        world._begin(_describe(recipe, seed, edits, config, settings, cache))
        return world

    def _begin(self, source: Source, land: _native.Land | None = None) -> None:
        self._source = source
        # By process, since a forked child can neither use nor free its parent's.
        self._lands = {os.getpid(): land or source.open()}

    def __getstate__(self) -> Source:
        return self._source

    def __setstate__(self, source: Source) -> None:
        self._source = source
        self._lands = {}

    def __dask_tokenize__(self) -> str:
        return self._source.token

    def __repr__(self) -> str:
        strokes = self._source.edits.count("\n")
        return f"<thalweg.World with seed {self.seed} and {strokes} strokes>"

    @property
    def _land(self) -> _native.Land:
        process = os.getpid()
        return self._lands.get(process) or self._lands.setdefault(process, shelf().open(self._source))

    @property
    def seed(self) -> str:
        return self._source.seed

    @property
    def biome_names(self) -> tuple[str, ...]:
        """What the numbers of `biomes` stand for."""
        return tuple(self._source.blueprint.recipe().biome_names)

    @property
    def map(self) -> MapInfo | None:
        """The size and the place of its height map, if it is made from one."""
        return map_info(self._source.blueprint.recipe())

    def with_edits(self, edits: Edits | None) -> "World":
        """The same world with these strokes in place of its own. The two share their workers and chunks."""
        source = replace(self._source, edits=_arguments.edits(edits))
        world = type(self).__new__(type(self))
        world._begin(source, self._land.with_edits(source.edits))
        return world

    def spawn(self) -> tuple[float, float]:
        """The x and z of a dry, walkable place with a view."""
        x, _, z = self._land.spawn()
        return x, z

    def heights(self, origin: Pair, spacing_m: float, columns: int, rows: int) -> NDArray[np.float32]:
        """The height of the ground, in the shape (rows, columns)."""
        return self._read("heights", Window.checked(origin, spacing_m, columns, rows))

    def water(self, origin: Pair, spacing_m: float, columns: int, rows: int) -> NDArray[np.float32]:
        """The height of the sea, lake or river, and NaN on dry land."""
        return self._read("water", Window.checked(origin, spacing_m, columns, rows))

    def biomes(self, origin: Pair, spacing_m: float, columns: int, rows: int) -> NDArray[np.uint8]:
        """The strongest biome, as its place among `biome_names`."""
        return self._read("biomes", Window.checked(origin, spacing_m, columns, rows))

    def materials(self, origin: Pair, spacing_m: float, columns: int, rows: int) -> NDArray[np.float32]:
        """The share of each of `MATERIALS`, along a third axis. They sum to 1."""
        return self._read("materials", Window.checked(origin, spacing_m, columns, rows))

    def climate(self, origin: Pair, spacing_m: float, columns: int, rows: int) -> Climate:
        """Temperature and rainfall, each in the shape (rows, columns)."""
        both = self._read("climate", Window.checked(origin, spacing_m, columns, rows))
        return Climate(both[..., 0], both[..., 1])

    def flow(self, origin: Pair, spacing_m: float, columns: int, rows: int) -> NDArray[np.float32]:
        """How much water runs over the ground in rain, from 0 to 1."""
        return self._read("flow", Window.checked(origin, spacing_m, columns, rows))

    def normals(self, origin: Pair, spacing_m: float, columns: int, rows: int) -> NDArray[np.float32]:
        """The ground's unit normals, with their east, up and south along a third axis."""
        return self._read("normals", Window.checked(origin, spacing_m, columns, rows))

    def colours(self, origin: Pair, spacing_m: float, columns: int, rows: int) -> NDArray[np.uint8]:
        """The ground's unlit colour in sRGB, with red, green and blue along a third axis."""
        return self._read("colours", Window.checked(origin, spacing_m, columns, rows))

    def water_fraction(self, origin: Pair, spacing_m: float, columns: int, rows: int) -> NDArray[np.float32]:
        """The share of each sample's pixel that is wet, from 0 to 1. A stream narrower than a pixel counts too."""
        return self._read("water_fraction", Window.checked(origin, spacing_m, columns, rows))

    def roads(self, origin: Pair, spacing_m: float, columns: int, rows: int) -> NDArray[np.float32]:
        """The share of each sample's pixel that roads and streets cover, from 0 to 1."""
        return self._read("roads", Window.checked(origin, spacing_m, columns, rows))

    def coverage(self, origin: Pair, spacing_m: float, columns: int, rows: int) -> NDArray[np.uint8]:
        """1 where the height is from the world's height map, and 0 where it is made up."""
        return self._read("coverage", Window.checked(origin, spacing_m, columns, rows))

    def picture(
        self, origin: Pair, spacing_m: float, columns: int, rows: int, layer: MapLayerName = "shaded"
    ) -> NDArray[np.uint8]:
        """A map as `thalweg-tools map` draws it, in sRGB and in the shape (rows, columns, 3)."""
        drawing = Layer(lambda land, window: land.picture(window, str(layer)), np.uint8, labels=RGB)
        return drawing.read(self._land, Window.checked(origin, spacing_m, columns, rows))

    def props(self, north_west: Pair, south_east: Pair) -> NDArray[np.void]:
        """The trees, bushes, boulders and buildings between two corners, which may be 20 km apart along each axis.

        The result is a record array with the fields `kind`, `x`, `y`, `z`, `yaw_deg` and `scale`.
        """
        corners = _arguments.pair("north_west", north_west), _arguments.pair("south_east", south_east)
        return prop_records(self._land.props(*corners))

    def _read(self, layer: LayerName, window: Window) -> NDArray[Any]:
        return LAYERS[layer].read(self._land, window)

    def features(self, centre: Pair, radius_m: float) -> dict[str, Any]:
        """The rivers, lakes, villages, roads, landmarks and caves that touch a circle, each whole, as GeoJSON.

        Its coordinates are `[x, -z, y]`, or those of a georeferenced map.
        """
        text = self._land.geojson(_arguments.pair("centre", centre), _arguments.number("radius_m", radius_m))
        collection: dict[str, Any] = json.loads(text)
        return collection

    def erode(self, heights: ArrayLike, spacing_m: float | Pair = 1.0, strength: float = 1.0) -> NDArray[np.float32]:
        """An eroded copy of a height map in metres, by this world's seed and its erosion times `strength`, from 0 to 4.

        NaN or a mask marks a gap, which stays one.
        """
        return self._erode(heights, spacing_m, strength)

    def _erode(self, heights: ArrayLike, spacing_m: object, strength: object) -> NDArray[np.float32]:
        shape = np.shape(heights)
        cell_m = _arguments.spacings(spacing_m)
        if len(shape) == 2:
            require_room((shape[1], shape[0]), erosion_sample_bytes(cell_m), "erode a smaller map")
        given = _arguments.height_map(heights)
        eroded, assumed = self._land.erode(given, cell_m, _arguments.number("strength", strength))
        for warning in assumed:
            warnings.warn(warning, stacklevel=3)
        return eroded.reshape(given.shape)

    def lazy(
        self,
        origin: Pair,
        spacing_m: float,
        columns: int,
        rows: int,
        *,
        layer: LayerName = "heights",
        chunks: int | None = None,
        keep_mib: int = 192,
    ) -> LazyGrid:
        """A grid of any size as a Dask array with coordinates. Nothing is made until it is computed.

        Args:
            layer: which method's values it has. Where a sample has several, they lie along a third axis.
            chunks: the samples along the side of a block. Unless given it is 4,096, or 2,048 for `materials`
                and `normals`.
            keep_mib: the `memory.limit_mib` of each worker process.
        """
        window = Window.checked(origin, spacing_m, columns, rows)
        if not isinstance(layer, str) or layer not in LAYERS:
            raise ValueError(f"unknown layer {layer!r}; use one of {', '.join(LAYERS)}")
        block = usual_block(layer) if chunks is None else _arguments.count("chunks", chunks)
        if block == 0:
            raise ValueError("`chunks` is 0; use 1 or more")
        limit = _arguments.changes("keep_mib", {"memory.limit_mib": keep_mib})
        settings = _native.settings_text(None, [*self._source.settings, *limit])
        return lazy_grid(replace(self._source, settings=tuple(settings)), layer, window, block)

    def raster(
        self,
        origin: Pair,
        spacing_m: float,
        columns: int,
        rows: int,
        layer: LayerName = "heights",
        *,
        chunks: int | None = None,
        keep_mib: int = 192,
    ) -> "xarray.DataArray":
        """`lazy` as a georeferenced raster, which `.rio.to_raster` writes to the same place as the exporter does.

        `origin` is still the world's x and z. The raster's `x` and `y` are the coordinates of a georeferenced map, and
        otherwise x and -z. The bands of a layer that has several lie along the first axis.
        """
        window = Window.checked(origin, spacing_m, columns, rows)
        grid = self.lazy(window.origin, spacing_m, columns, rows, layer=layer, chunks=chunks, keep_mib=keep_mib)
        return georeferenced(grid, self._source.blueprint.recipe(), window)

    def rest(self) -> None:
        """Stops its workers and frees its chunks. The next call starts them again."""
        self._land.rest()


def _describe(
    recipe: _native.Recipe, seed: object, edits: object, config: object, settings: object, cache: object
) -> Source:
    for warning in recipe.warnings:
        warnings.warn(warning, stacklevel=3)
    profile = None if config is None else _arguments.path("config", config)
    resolved = _native.settings_text(profile, _arguments.changes("settings", settings))
    folder = None if cache is None else os.path.abspath(_arguments.path("cache", cache))
    return Source(Blueprint(recipe), _arguments.seed(seed), tuple(resolved), folder, _arguments.edits(edits))


def erode(
    heights: ArrayLike, spacing_m: float | Pair = 1.0, strength: float = 1.0, *, seed: int | str = 1
) -> NDArray[np.float32]:
    """`World.erode` with the erosion of `earth`, as `thalweg-tools erode` does it."""
    return World(seed=seed)._erode(heights, spacing_m, strength)
