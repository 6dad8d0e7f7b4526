"""rioxarray writes a raster to the same place as the exporter does."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import rasterio
import xarray
from rasterio.transform import Affine

import thalweg

PLACES = {
    "utm": ("EPSG:32632", Affine(30, 0, 400_000, 0, -30, 5_200_000)),
    "degrees": ("EPSG:4326", Affine(0.0003, 0, 9, 0, -0.0003, 47)),
    "web-mercator": ("EPSG:3857", Affine(60, 0, 1_000_000, 0, -60, 8_400_000)),
    "feet": ("EPSG:2229", Affine(100, 0, 6_500_000, 0, -100, 1_900_000)),
    "custom": ("+proj=tmerc +lat_0=46 +lon_0=8.3 +k=1 +x_0=5000 +ellps=GRS80", Affine(30, 0, 0, 0, -30, 0)),
    "turned": ("EPSG:32632", Affine(24, 18, 400_000, 18, -24, 5_200_000)),
}


def write_map(heights, crs, transform):
    rows, columns = heights.shape
    with rasterio.open("map.tif", "w", "GTiff", columns, rows, 1, crs, transform, "float32") as file:
        file.write(heights, 1)


def assert_same_rasters(one, other):
    with rasterio.open(one) as ours, rasterio.open(other) as exporters:
        assert ours.crs == exporters.crs
        assert ours.transform.to_gdal() == pytest.approx(exporters.transform.to_gdal(), rel=1e-9)
        assert np.array_equal(ours.read(), exporters.read())


@pytest.mark.parametrize("place", PLACES)
def test_on_a_map(tools, valley, place):
    crs, transform = PLACES[place]
    write_map(valley[:100], crs, transform)
    world = pickle.loads(pickle.dumps(thalweg.World("map.tif")))
    assert world.map.size == (120, 100)
    assert world.map.spacing_m[1] == pytest.approx(31.5, abs=2)
    assert world.map.transform == pytest.approx(transform.to_gdal())
    assert rasterio.CRS.from_user_input(world.map.crs).to_dict() == rasterio.CRS.from_user_input(crs).to_dict()

    world.raster((300.5, 700), 7, 90, 90, chunks=32).rio.to_raster("ours.tif")
    tools("export --world map.tif --at 300.5,700 --spacing 7 --size 90 --out exported.tif")
    assert_same_rasters("ours.tif", "exported.tif")


@pytest.mark.parametrize("side", [1, 2, 90])
def test_with_no_map(earth, tools, side):
    assert earth.map is None
    earth.raster((-6700, -9900), 2, 90, 90)[:side, :side].rio.to_raster("ours.tif")
    tools("export --at -6700,-9900 --spacing 2 --size 90 --out exported.tif")
    with rasterio.open("ours.tif") as ours, rasterio.open("exported.tif") as exporters:
        assert (ours.crs, ours.transform) == (exporters.crs, exporters.transform)
        assert np.array_equal(ours.read(1), exporters.read(1)[:side, :side])


def test_rivers_lie_on_the_rasters_water(earth):
    water = earth.raster((-7000, -10300), 2, 600, 600, "water").compute()
    rivers = [one for one in earth.features((-6400, -9700), 600)["features"] if one["properties"]["kind"] == "river"]
    x, y, _ = np.concatenate([river["geometry"]["coordinates"] for river in rivers]).T
    inside = (abs(x + 6400) < 590) & (abs(y - 9700) < 590)
    under = water.sel(x=xarray.DataArray(x[inside]), y=xarray.DataArray(y[inside]), method="nearest")
    assert under.size > 10
    assert under.notnull().mean() > 0.9 > 0.5 > water.notnull().mean()


def test_bands_come_first_and_have_names(earth, tmp_path):
    grid = {"origin": (-6700, -9900), "spacing_m": 2, "columns": 40, "rows": 30}
    earth.raster(**grid, layer="materials").rio.to_raster(tmp_path / "materials.tif")
    with rasterio.open(tmp_path / "materials.tif") as file:
        assert file.descriptions == thalweg.MATERIALS
        assert np.array_equal(file.read(), earth.materials(**grid).transpose(2, 0, 1))
    earth.raster(**grid, layer="biomes").rio.to_raster(tmp_path / "biomes.tif")
    with rasterio.open(tmp_path / "biomes.tif") as file:
        assert np.array_equal(file.read(1), earth.biomes(**grid))


@pytest.mark.usefixtures("tools")
def test_a_map_with_no_coordinate_system_is_given_none(valley):
    write_map(valley, None, PLACES["utm"][1])
    with pytest.warns(UserWarning, match="write_crs"):
        raster = thalweg.World(Path("map.tif")).raster((0, 0), 30, 4, 4)
    assert (raster.rio.crs, raster.rio.transform()) == (None, PLACES["utm"][1])
