"""A program that was written against a release still runs."""

import inspect
import json
from operator import attrgetter
from pathlib import Path

import pytest

import thalweg

RELEASED = {
    f"{release}:{name}": signature
    for release in ["54f9a07", "0.3.0"]
    for name, signature in json.loads(
        (Path(__file__).parents[3] / f"tools/promises/{release}/python.json").read_text()
    ).items()
}


def describe(parameter):
    return str(parameter.replace(annotation=parameter.empty))


@pytest.mark.parametrize("key", RELEASED)
def test_a_released_name_takes_what_it_took(key):
    name = key.partition(":")[2]
    offered = attrgetter(name)(thalweg)
    released = RELEASED[key]
    assert name.split(".")[0] in thalweg.__all__
    if released is None:
        return
    parameters = inspect.signature(offered).parameters.values()
    by_position = [describe(one) for one in parameters if one.kind is not one.KEYWORD_ONLY]
    assert by_position[: len(released["by_position"])] == released["by_position"]
    assert set(released["by_keyword"]) <= {describe(one) for one in parameters}
    assert {one.name for one in parameters if one.default is one.empty} <= set(released["by_position"])
