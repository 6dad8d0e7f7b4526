import json
import pickle

import pytest

import thalweg


def test_find_ranks_places_that_the_world_really_has():
    found = thalweg.find("a settlement within 2 km of a lake", seeds=[1, 2], limit=3)
    assert len(found) == 3 and [it.score for it in found] == sorted((it.score for it in found), reverse=True)
    x, _, z = found[0].position
    near = thalweg.World("earth", found[0].seed).features((x, z), 2000)["features"]
    names = {feature["properties"].get("name") for feature in near}
    assert {found[0].name, found[0].neighbours[0].name} <= names


@pytest.mark.parametrize(("description", "seeds", "phrase"), [("a twon", [1], "`town`"), ("a town", 7, "`seeds`")])
def test_find_names_a_mistake(description, seeds, phrase):
    with pytest.raises(ValueError, match=phrase):
        thalweg.find(description, seeds=seeds)


def test_a_pickled_world_carries_its_sketch(tmp_path):
    file = tmp_path / "hill.geojson"
    peak = {"properties": {"kind": "peak", "height_m": 200}, "geometry": {"type": "Point", "coordinates": [900, 0]}}
    file.write_text(json.dumps({"features": [peak]}))
    stored = pickle.dumps(thalweg.World(file))
    file.unlink()
    assert 180 < pickle.loads(stored).heights(origin=(900, 0), spacing_m=16, columns=1, rows=1)[0, 0] < 220
