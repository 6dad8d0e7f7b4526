"""All that a world is made from, which is what a pickle holds, and the worlds that this process has open."""

import hashlib
import logging
import os
import tempfile
import threading
from collections import OrderedDict
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from thalweg import _native

LOG = logging.getLogger("thalweg")
# Unpickled worlds that stay open for the next task. Each keeps chunks, up to its memory limit.
MOST_KEPT = 4
PICKLE_VERSION = 1


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


class Blueprint:
    """A recipe with its map. Its pickle holds the map itself, so a worker needs no file."""

    def __init__(self, recipe: _native.Recipe) -> None:
        self._recipe: _native.Recipe | None = recipe
        self._text = recipe.text
        self._map_digest = recipe.map_digest
        self._stored_map: bytes | None = None

    @property
    def identity(self) -> tuple[str, int | None]:
        return self._text, self._map_digest

    def recipe(self) -> _native.Recipe:
        if self._recipe is None:
            self._recipe = self._restore()
        return self._recipe

    def _restore(self) -> _native.Recipe:
        if self._stored_map is None:
            return _native.Recipe.restore(self._text, None)
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "map")
            file.write_bytes(self._stored_map)
            return _native.Recipe.restore(self._text, file)

    def _store_map(self) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "map")
            self.recipe().write_map(file)
            return file.read_bytes()

    def __getstate__(self) -> dict[str, Any]:
        stored = None if self._map_digest is None else self._stored_map or self._store_map()
        return {"version": PICKLE_VERSION, "recipe": self._text, "map_digest": self._map_digest, "map": stored}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > PICKLE_VERSION:
            raise ValueError("this world was pickled by a newer Thalweg; update this one")
        self._recipe = None
        self._text = state["recipe"]
        self._map_digest = state["map_digest"]
        self._stored_map = state["map"]


@dataclass(frozen=True, eq=False)
class Source:
    blueprint: Blueprint
    seed: str
    settings: tuple[tuple[str, str], ...]
    cache: str | None
    # The lines of an edits file.
    edits: str = ""

    @cached_property
    def land_token(self) -> str:
        """The same for the same land, whatever the settings."""
        return digest(self.blueprint.identity, self.seed, self.edits)

    @cached_property
    def token(self) -> str:
        return digest(self.land_token, self.settings, self.cache)

    def open(self) -> _native.Land:
        LOG.info("opening a world with seed %s", self.seed)
        land = _native.Land(self.blueprint.recipe(), self.seed, self.settings, self.cache)
        return land.with_edits(self.edits) if self.edits else land


class Shelf:
    """The worlds that were last used in one process."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._lands: OrderedDict[str, _native.Land] = OrderedDict()

    def open(self, source: Source) -> _native.Land:
        with self._lock:
            land = self._lands.pop(source.token, None) or self._open_anew(source)
            self._lands[source.token] = land
            while len(self._lands) > MOST_KEPT:
                self._lands.popitem(last=False)
            return land

    def _open_anew(self, source: Source) -> _native.Land:
        if not source.edits:
            return source.open()
        return self.open(replace(source, edits="")).with_edits(source.edits)


_shelves: dict[int, Shelf] = {}


def shelf() -> Shelf:
    """A forked child has none of its parent's threads, so it must neither use nor free its parent's worlds."""
    return _shelves.setdefault(os.getpid(), Shelf())
