import re
from pathlib import Path

import numpy as np
import pytest

import thalweg
from thalweg import World


@pytest.mark.parametrize(
    ("arguments", "call"),
    [
        ("--world eart", lambda: World("eart")),
        ("--world missing.toml", lambda: World("missing.toml")),
        ("--world missing.tif", lambda: World("missing.tif")),
        ("--set world.detail.gulies=1", lambda: World(keys={"detail.gulies": 1})),
        ("--set jobs.workers=-1", lambda: World(settings={"jobs.workers": -1})),
        ("--config defualt", lambda: World(config="defualt")),
        ("--edits bad.jsonl", lambda: World(edits="bad.jsonl")),
        ("--spacing 9000", lambda: World().heights((0, 0), 9000, 4, 4)),
    ],
)
def test_the_words_are_the_command_lines(tools, arguments, call):
    Path("bad.jsonl").write_text('{"brush": "rase", "x": 0, "z": 0, "radius_m": 5, "amount": 1}')
    spacing = "" if "--spacing" in arguments else "--spacing 1"
    said = tools(f"export {arguments} {spacing} --at 0,0 --size 4 --out out.f32", status=2)
    with pytest.raises(ValueError) as raised:
        call()
    assert str(raised.value) in said


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("`columns` is -1", lambda world: world.heights((0, 0), 1, -1, 4)),
        ("`rows` is 2.5", lambda world: world.heights((0, 0), 1, 4, 2.5)),
        ("`rows` is out of range", lambda world: world.heights((0, 0), 1, 4, 10**400)),
        ("a size of 0", lambda world: world.water((0, 0), 1, 0, 4)),
        ("`origin` is (1, 2, 3)", lambda world: world.heights((1, 2, 3), 1, 4, 4)),
        ("`origin` is None", lambda world: world.heights(None, 1, 4, 4)),
        ("position NaN,0", lambda world: world.biomes((np.nan, 0), 1, 4, 4)),
        ("`spacing_m` is '2'", lambda world: world.heights((0, 0), "2", 4, 4)),
        ("a radius of -1 m", lambda world: world.features((0, 0), -1)),
        ("`seed` is 1.5", lambda _: World(seed=1.5)),
        ("`recipe` is 7", lambda _: World(7)),
        ("`keys` is 'a=1'", lambda _: World(keys="a=1")),
        ("edits[0]", lambda world: world.with_edits([{"brush": "raise"}])),
        ("give a list of strokes", lambda world: world.with_edits({"brush": "raise"})),
        ("shape (4,)", lambda world: world.erode(np.zeros(4))),
        ("complex128", lambda world: world.erode(np.zeros((4, 4), complex))),
        ("0 heights", lambda world: world.erode(np.zeros((0, 0)))),
        ("a strength of 9", lambda world: world.erode(np.ones((4, 4)), strength=9)),
        ("spacing", lambda _: World.from_heights(np.ones((4, 4)), 0)),
        ("unknown layer 'hights'", lambda world: world.lazy((0, 0), 1, 4, 4, layer="hights")),
        ("`chunks` is 0", lambda world: world.lazy((0, 0), 1, 4, 4, chunks=0)),
        ("raise `chunks`", lambda world: world.lazy((0, 0), 1, 10**6, 10**6, chunks=8)),
        ("memory.limit_mib", lambda world: world.lazy((0, 0), 1, 4, 4, keep_mib=1)),
    ],
)
def test_it_is_named(earth, words, call):
    with pytest.raises(ValueError, match=re.escape(words)):
        call(earth)


def test_an_array_that_is_too_large_is_refused(earth):
    with pytest.raises(thalweg.TooLargeError, match=r"need 3,725,290.3 GiB.*World.lazy"):
        earth.heights((0, 0), 1, 10**8, 10**7)
    with pytest.raises(thalweg.TooLargeError, match="erode a smaller map"):
        earth.erode(np.broadcast_to(0.0, (10**7, 10**7)))


def test_the_limit_is_the_memory_that_is_free(earth, monkeypatch):
    monkeypatch.setattr(thalweg._native, "available_bytes", lambda: 20 << 20)
    with pytest.raises(MemoryError):
        earth.materials((0, 0), 64, 1000, 1000)
    assert earth.biomes((0, 0), 64, 1000, 1000).nbytes == 10**6


def test_oblong_cells_need_more_room_to_erode(earth, monkeypatch):
    monkeypatch.setattr(thalweg._native, "available_bytes", lambda: 20 << 20)
    level = np.zeros((500, 500))
    assert earth.erode(level, 2).shape == level.shape
    with pytest.raises(thalweg.TooLargeError):
        earth.erode(level, (2, 10))
