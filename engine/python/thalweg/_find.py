"""Searches seeds for the places that fit a description."""

import itertools
import warnings
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from thalweg import _arguments, _native
from thalweg._arguments import Pair, PathArgument

MOST_SEEDS = 1_000_000


class Neighbour(NamedTuple):
    """Something that a description wants near its place."""

    kind: str
    name: str | None
    position: tuple[float, float, float]
    """The x, height and z of its nearest point."""
    distance_m: float


class Found(NamedTuple):
    """A place that fits a description."""

    seed: str
    kind: str
    name: str
    position: tuple[float, float, float]
    """Its x, height and z."""
    score: float
    """From 0 to 1 for a place that fits, and negative for a near miss. Misses are listed only if no place fits."""
    neighbours: list[Neighbour]


class Query(NamedTuple):
    description: str
    seeds: list[str]
    centre: tuple[float, float] | None
    radius_m: float | None
    limit: int


def find(
    description: str,
    recipe: PathArgument = "earth",
    seeds: Iterable[int | str] = range(1, 101),
    *,
    centre: Pair | None = None,
    radius_m: float | None = None,
    limit: int = 10,
    keys: Mapping[str, object] | None = None,
    settings: Mapping[str, object] | None = None,
) -> list[Found]:
    """The best places first, as `thalweg-tools find` lists them. It uses all cores, and obeys Ctrl-C.

    Args:
        description: such as "a town within 300 m of a lake with a snowy peak within 6 km".
        recipe: a built-in name, a recipe file, a sketch or a height map.
        seeds: the seeds to search.
        centre: the x and z to search around. By default it is the land on which a player starts.
        radius_m: how far from the centre to search.
        limit: how many places to return.
        keys: changes to the recipe.
        settings: changes to the settings, such as `{"jobs.workers": 4}`.
    """
    if not isinstance(description, str):
        raise ValueError(f"`description` is {description!r}; give text, such as 'a town near a lake'")
    if isinstance(seeds, str) or not isinstance(seeds, Iterable):
        raise ValueError(f"`seeds` is {seeds!r}; give several, such as range(1, 101) or [7]")
    listed = [_arguments.seed(seed) for seed in itertools.islice(seeds, MOST_SEEDS + 1)]
    if len(listed) > MOST_SEEDS:
        raise ValueError(f"`seeds` has too many; give at most {MOST_SEEDS:,}")
    query = Query(
        description,
        listed,
        None if centre is None else _arguments.pair("centre", centre),
        None if radius_m is None else _arguments.number("radius_m", radius_m),
        _arguments.count("limit", limit),
    )
    loaded = _native.Recipe.load(_arguments.path("recipe", recipe), _arguments.changes("keys", keys))
    for warning in loaded.warnings:
        warnings.warn(warning, stacklevel=2)
    return [
        Found(seed, kind, name, position, score, [Neighbour(*neighbour) for neighbour in neighbours])
        for seed, kind, name, position, score, neighbours in _native.find(
            loaded, query, _arguments.changes("settings", settings)
        )
    ]
