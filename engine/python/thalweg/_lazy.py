"""Grids that Dask makes block by block. Dask and xarray are imported only when they are asked for."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from thalweg._layers import LAYERS
from thalweg._memory import require_room
from thalweg._source import Source, digest, shelf
from thalweg._window import Window

if TYPE_CHECKING:
    import dask.array
    import xarray

INSTALL_HINT = "lazy grids need more packages; run: pip install 'dask[array]' xarray zarr"
# The scheduler holds about a kilobyte for each.
MOST_BLOCKS = 1 << 22
POSITION_BYTES = 8
# The larger a block, the less it repeats of its neighbours' erosion. Dask's own blocks have at most this size.
MOST_BLOCK_BYTES = 128 << 20
WIDEST_BLOCK = 4096


class LazyGrid(NamedTuple):
    """A Dask array with its coordinates. The fields are the arguments of `xarray.DataArray`, in order."""

    data: "dask.array.Array"
    coords: dict[str, Any]
    dims: tuple[str, ...]
    name: str
    attrs: dict[str, Any]

    def to_xarray(self) -> "xarray.DataArray":
        """In the world's own x and z, which runs south. For GIS tools, use `World.raster`."""
        try:
            import xarray
        except ImportError as error:
            raise ImportError(INSTALL_HINT) from error
        return xarray.DataArray(*self)

    def to_zarr(
        self,
        store: Any,
        *,
        mode: Literal["w-", "w"] = "w-",
        consolidated: bool = False,
        storage_options: Mapping[str, Any] | None = None,
    ) -> None:
        """Writes it to a Zarr store, and raises `OSError` unless every block is in the store that this process sees.

        Args:
            store: a folder, a URL or a Zarr store, which every worker has to reach.
            mode: "w" replaces a store that exists.
            consolidated, storage_options: as xarray takes them.
        """
        try:
            from thalweg import _zarr
        except ImportError as error:
            raise ImportError(INSTALL_HINT) from error
        _zarr.write(self.to_xarray(), store, mode, consolidated, storage_options)


def usual_block(layer: str) -> int:
    side = WIDEST_BLOCK
    while side * side * LAYERS[layer].sample_bytes > MOST_BLOCK_BYTES:
        side //= 2
    return side


def read_block(
    rows: NDArray[np.int64], columns: NDArray[np.int64], source: Source, layer: str, whole: Window
) -> NDArray[Any]:
    part = replace(whole, first=(int(columns[0]), int(rows[0])), size=(len(columns), len(rows)))
    return LAYERS[layer].read(shelf().open(source), part)


def lazy_grid(source: Source, layer: str, window: Window, block: int) -> LazyGrid:
    try:
        import dask.array
        from dask.delayed import delayed
    except ImportError as error:
        raise ImportError(INSTALL_HINT) from error
    columns, rows = window.size
    blocks = -(-columns // block) * -(-rows // block)
    if blocks > MOST_BLOCKS:
        raise ValueError(f"that makes {blocks:,} blocks; raise `chunks` until there are at most {MOST_BLOCKS:,}")
    require_room((columns + rows, 1), POSITION_BYTES, "even their coordinates do not fit, so use a wider spacing")

    kind = LAYERS[layer]
    last_axis = {kind.axis: kind.labels} if kind.axis else {}
    dims = ("z", "x", *last_axis)
    # The world is one node of the graph, so that it travels to each worker once, and not with each block.
    world = delayed(source, name=f"thalweg-world-{source.token}", traverse=False)
    row_numbers = dask.array.arange(rows, chunks=block)
    column_numbers = dask.array.arange(columns, chunks=block)
    inputs = [(row_numbers, "z"), (column_numbers, "x"), (world, None), (layer, None), (window, None)]
    data = dask.array.blockwise(
        read_block,
        dims,
        *(part for indexed in inputs for part in indexed),
        name=f"thalweg-{layer}-{digest(source.token, window, block)}",
        new_axes={axis: len(labels) for axis, labels in last_axis.items()},
        align_arrays=False,
        meta=np.empty((0,) * len(dims), kind.dtype),
    )

    coords: dict[str, Any] = {"z": window.positions(1), "x": window.positions(0)}
    coords.update({axis: np.array(labels, dtype=object) for axis, labels in last_axis.items()})
    attrs: dict[str, Any] = {"seed": source.seed, "spacing_m": window.spacing_m, "world": source.land_token}
    if kind.units:
        attrs["units"] = kind.units
    if layer == "biomes":
        attrs["biomes"] = source.blueprint.recipe().biome_names
    return LazyGrid(data, coords, dims, layer, attrs)
