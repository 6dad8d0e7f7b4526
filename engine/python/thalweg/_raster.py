"""Lazy grids as georeferenced rasters."""

import warnings
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from thalweg import _native
from thalweg._lazy import LazyGrid
from thalweg._window import Window

if TYPE_CHECKING:
    import xarray

Transform = tuple[float, float, float, float, float, float]

# What the exporter's GeoTIFFs say of land that lies nowhere on Earth.
LOCAL_CRS = 'LOCAL_CS["Thalweg",UNIT["metre",1,AUTHORITY["EPSG","9001"]],AXIS["Easting",EAST],AXIS["Northing",NORTH]]'


class MapInfo(NamedTuple):
    """The height map that a world is made from. Its north-west sample lies at x = 0, z = 0."""

    size: tuple[int, int]
    """Its columns and rows."""
    spacing_m: tuple[float, float]
    """On the ground, from column to column and from row to row."""
    crs: str | None
    """As `EPSG:32632` or as well-known text."""
    transform: Transform | None
    """GDAL's six numbers, if its file says where it lies. `Affine.from_gdal(*transform)` takes them."""


def map_info(recipe: _native.Recipe) -> MapInfo | None:
    if recipe.map_grid is None:
        return None
    size, spacing_m = recipe.map_grid
    return MapInfo(size, spacing_m, recipe.map_crs, recipe.map_transform((0, 0), spacing_m))


def georeferenced(grid: LazyGrid, recipe: _native.Recipe, window: Window) -> "xarray.DataArray":
    try:
        import rioxarray  # noqa: F401 (it adds `.rio`)
        import xarray
        from rasterio.transform import Affine
    except ImportError as error:
        raise ImportError("rasters need more packages; run: pip install 'dask[array]' rioxarray") from error

    (x, z), step = window.origin, window.spacing_m
    on_map = recipe.map_transform(window.origin, (step, step))
    transform = Affine.from_gdal(*(on_map or (x - step / 2, step, 0, step / 2 - z, 0, -step)))
    crs = recipe.map_crs if on_map else LOCAL_CRS
    if crs is None:
        warnings.warn("the map's coordinate system is not known; give it with .rio.write_crs", stacklevel=3)

    bands = grid.dims[2:]
    coords = {band: grid.coords[band] for band in bands}
    # The axes of a map that is turned have no easting or northing of their own. Its transform alone places it.
    if transform.b == transform.d == 0:
        columns, rows = window.size
        coords["y"] = transform.f + transform.e * (np.arange(rows) + 0.5)
        coords["x"] = transform.c + transform.a * (np.arange(columns) + 0.5)
    attrs = grid.attrs | ({"long_name": tuple(grid.coords[bands[0]])} if bands else {})
    raster = xarray.DataArray(grid.data, coords, ("y", "x", *bands), grid.name, attrs).transpose(*bands, "y", "x")
    raster.rio.write_transform(transform, inplace=True)
    if crs is not None:
        raster.rio.write_crs(crs, inplace=True)
        raster.rio.write_coordinate_system(inplace=True)
    if grid.name == "water":
        raster.rio.write_nodata(np.nan, inplace=True)
    return raster
