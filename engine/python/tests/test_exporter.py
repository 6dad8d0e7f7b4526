"""The package gives what the exporter gives."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import thalweg

STROKES = [
    {"brush": "raise", "x": 100, "z": np.float32(80), "radius_m": 60, "amount": 25},
    {"brush": "rain", "x": 100, "z": 80, "radius_m": 60, "amount": 1},
]
TOWN = {"origin": (-6700, -9900), "spacing_m": 2, "columns": 256, "rows": 256}


def picture(name):
    return np.asarray(Image.open(f"out_{name}.png"))


@pytest.mark.parametrize(
    ("recipe", "seed", "spacing_m"), [("earth", 7, 2), ("endless", "two-words", 0.3), ("terra", np.int64(-3), 100)]
)
def test_heights(exported, recipe, seed, spacing_m):
    heights = thalweg.World(recipe, seed=seed).heights(origin=(10.5, -70), spacing_m=spacing_m, columns=300, rows=200)
    assert (heights.dtype, heights.shape, heights.flags.writeable) == (np.float32, (200, 300), True)
    square = exported(f"--world {recipe} --seed {seed} --at 10.5,-70 --spacing {spacing_m} --size 300")
    assert heights.tobytes() == square[: heights.nbytes]


def test_layers(earth, tools):
    export = "export --at -6700,-9900 --spacing 2 --size 256 --layers water,biome,materials --out out.f32"
    summary = json.loads(tools(export))
    water = earth.water(**TOWN)
    assert 0 < np.isnan(water).mean() < 1
    assert picture("water")[np.isnan(water)].mean() < 2 < 240 < picture("water")[~np.isnan(water)].mean()
    assert np.fmax(water, earth.heights(**TOWN)).tobytes() == Path("out_water_surface.f32").read_bytes()
    assert list(earth.biome_names) == summary["biomes"]
    assert np.array_equal(earth.biomes(**TOWN), picture("biome"))
    materials = earth.materials(**TOWN)
    for index, name in enumerate(thalweg.MATERIALS):
        assert abs(255 * materials[..., index] - picture(name)).max() <= 1.001


def test_more_layers_props_and_pictures(earth, tools):
    place = "--at -6700,-9900 --spacing 2 --size 256"
    tools(f"export {place} --layers water,flow,normals,colour,roads,plants --out out.f32")
    east, up, south = np.moveaxis(earth.normals(**TOWN), -1, 0)
    fractions = {
        "flow": earth.flow(**TOWN),
        "water": earth.water_fraction(**TOWN),
        "roads": earth.roads(**TOWN),
        "normals": 0.5 + 0.5 * np.dstack([east, -south, up]),
    }
    for name, fraction in fractions.items():
        assert fraction.max() > 0.3
        assert abs(255 * fraction - picture(name)).max() <= 0.501
    assert np.array_equal(earth.colours(**TOWN), picture("colour"))

    props = earth.props((-6700, -9900), (-6190, -9390))
    listed = np.genfromtxt("out_plants.csv", delimiter=",", names=True, dtype=None, encoding="utf-8")
    assert "cottage" in props["kind"]
    assert list(props["kind"]) == list(listed["kind"])
    assert all(abs(props[field] - listed[field]).max() <= 0.0051 for field in ["x", "y", "z", "scale"])
    assert len(earth.props((0, 0), (0, 0))) == 0

    tools(f"map {place} --layer biome --out out_map.png")
    assert np.array_equal(earth.picture(**TOWN, layer="biome"), picture("map"))
    with pytest.raises(ValueError, match="use one of shaded"):
        earth.picture(**TOWN, layer="shade")


def test_coverage(valley):
    valley[40:50, 10:20] = np.nan
    coverage = thalweg.World.from_heights(valley, 30).coverage((-300, 0), 30, 130, 120)
    assert not coverage[:, :10].any()
    assert np.array_equal(coverage[:, 10:], ~np.isnan(valley))


def test_climate_and_spawn(earth, tools):
    spawn = json.loads(tools("probe --spawn"))
    assert earth.spawn() == (spawn["x"], spawn["z"])
    climate = earth.climate(earth.spawn(), 0.25, 3, 2)
    assert climate.temperature_c.shape == (2, 3)
    assert climate.temperature_c[0, 0] == np.float32(spawn["temperature_c"])
    assert climate.rainfall_mm[0, 0] == np.float32(spawn["rainfall_mm"])


def test_features(earth, tools):
    tools("features --at -6442,-9760 --radius 4000 --out out.json")
    collection = earth.features((-6442, -9760), 4000)
    assert {feature["properties"]["kind"] for feature in collection["features"]} >= {"river", "road", "village"}
    assert collection == json.loads(Path("out.json").read_text())


def test_a_recipe_file_with_keys_and_edits(exported):
    Path("mine.toml").write_text('base = "endless"\n[detail]\ngullies = 0.2\n')
    Path("hill.jsonl").write_text("".join(json.dumps(stroke, default=float) + "\n" for stroke in STROKES))
    keys = {"erosion.strength": (0.1, 0.5)}
    expected = exported(
        "--world mine.toml --set world.erosion.strength=[0.1,0.5] --edits hill.jsonl --at 0,0 --spacing 1 --size 200"
    )
    plain = thalweg.World(Path("mine.toml"), keys=keys)
    for world in [thalweg.World("mine.toml", keys=keys, edits="hill.jsonl"), plain.with_edits(STROKES)]:
        assert world.heights((0, 0), 1, 200, 200).tobytes() == expected
    assert plain.heights((0, 0), 1, 200, 200).tobytes() != expected


def test_keys_take_tables(exported):
    biome = {"name": "salt 🧂", "weight": np.float32(3), "temperature_c": (-40, 60), "rainfall_mm": np.array([0, 9000])}
    Path("salt.toml").write_text(
        '[[biomes]]\nname = "salt 🧂"\nweight = 3\ntemperature_c = [-40, 60]\nrainfall_mm = [0, 9000]\n', "utf-8"
    )
    from_keys, from_file = thalweg.World(keys={"biomes": [biome]}), thalweg.World("salt.toml")
    assert "salt 🧂" in from_keys.biome_names
    assert from_keys.biome_names == from_file.biome_names
    assert np.array_equal(from_keys.biomes(**TOWN), from_file.biomes(**TOWN))


def test_a_height_map_as_a_file_and_as_an_array(exported, valley):
    valley.tofile("valley.f32")
    expected = exported("--world valley.f32 --set world.map.spacing_m=30 --at 500,500 --spacing 4 --size 200")
    from_file = thalweg.World("valley.f32", keys={"map.spacing_m": 30})
    from_array = thalweg.World.from_heights(np.asfortranarray(valley, np.float64), 30)
    for world in [from_file, from_array]:
        assert world.heights((500, 500), 4, 200, 200).tobytes() == expected
    with pytest.warns(UserWarning, match="spacing"):
        thalweg.World("valley.f32")


def test_erode(tools, valley):
    masked = np.ma.masked_array(valley[:90].copy())
    masked[40:44, 10:20] = np.ma.masked
    masked.filled(np.nan).tofile("in.f32")
    tools("erode in.f32 out.f32 --size 120x90 --spacing 5 --strength 2 --seed 4")
    eroded = thalweg.erode(masked, spacing_m=5, strength=2, seed=4)
    assert np.array_equal(eroded, np.fromfile("out.f32", "<f4").reshape(90, 120), equal_nan=True)
    assert np.array_equal(np.isnan(eroded), masked.mask)
    assert np.array_equal(masked.data, valley[:90])
    assert np.array_equal(thalweg.erode(list(masked), spacing_m=5, strength=2, seed=4), eroded, equal_nan=True)


def test_an_unaligned_array_is_like_any_other(valley):
    unaligned = np.frombuffer(b"\0" + valley.tobytes(), np.float32, offset=1).reshape(valley.shape)
    assert not unaligned.flags.aligned
    assert np.array_equal(thalweg.erode(unaligned, 5), thalweg.erode(valley, 5))
    assert thalweg.World.from_heights(unaligned, 30).map == thalweg.MapInfo((120, 120), (30, 30), None, None)


@pytest.mark.parametrize("call", [thalweg.erode, thalweg.World().erode, thalweg.World.from_heights])
def test_an_undeclared_gap_is_a_warning_at_the_callers_line(call, valley):
    valley[3, 4] = -9999
    with pytest.warns(UserWarning, match="-9999.0, which are taken as missing") as caught:
        call(valley, 30)
    assert [warning.filename for warning in caught] == [__file__]
