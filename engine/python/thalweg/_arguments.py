"""Checks the kinds of arguments, and turns them into what the engine takes. The engine checks their ranges."""

import json
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from thalweg import _native

PathArgument = str | os.PathLike[str]
Edits = PathArgument | Iterable[Mapping[str, Any]]
Pair = Iterable[float]

# Past every position at the finest spacing, and far from overflowing.
LARGEST_COUNT = 10**12


def number(name: str, value: object) -> float:
    value = _plain(value)
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise ValueError(f"`{name}` is {value!r}; give a number")
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"`{name}` is out of range; give a smaller number") from None


def count(name: str, value: object) -> int:
    whole = number(name, value)
    if not whole.is_integer() or not 0 <= whole <= LARGEST_COUNT:
        raise ValueError(f"`{name}` is {value!r}; give a whole number from 1 to {LARGEST_COUNT:,}")
    return int(whole)


def pair(name: str, value: object) -> tuple[float, float]:
    parts = list(value) if isinstance(value, Iterable) and not isinstance(value, str | bytes) else []
    if len(parts) != 2:
        raise ValueError(f"`{name}` is {value!r}; give two numbers, such as (100, -40)")
    return number(name, parts[0]), number(name, parts[1])


def spacings(value: object) -> tuple[float, float]:
    """From column to column, and from row to row."""
    if isinstance(_plain(value), numbers.Real):
        return number("spacing_m", value), number("spacing_m", value)
    return pair("spacing_m", value)


def path(name: str, value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise ValueError(f"`{name}` is {value!r}; give a name or a path")
    return os.fsdecode(value)


def seed(value: object) -> str:
    value = _plain(value)
    if isinstance(value, bool) or not isinstance(value, int | str):
        raise ValueError(f"`seed` is {value!r}; give an integer or any text")
    return str(value)


def changes(name: str, values: object) -> list[tuple[str, str]]:
    """As `--set` takes them."""
    if values is None:
        return []
    if not isinstance(values, Mapping):
        raise ValueError(f"`{name}` is {values!r}; give a dictionary of keys and their values")
    return [(str(key), _as_text(_plain(value))) for key, value in values.items()]


def edits(value: object) -> str:
    """The lines of an edits file."""
    if value is None:
        return ""
    if isinstance(value, str | os.PathLike):
        return _native.edits_text(path("edits", value), [])
    if isinstance(value, Mapping) or not isinstance(value, Iterable):
        raise ValueError(f"`edits` is {value!r}; give a list of strokes, or the path of an edits file")
    return _native.edits_text(None, [json.dumps(stroke, default=_as_json) for stroke in value])


def height_map(heights: ArrayLike) -> NDArray[np.float32]:
    """Masked samples become gaps."""
    given: np.ma.MaskedArray[tuple[int, ...], np.dtype[np.generic]] = np.ma.asanyarray(heights)
    if given.ndim != 2 or given.dtype.kind not in "fiu":
        raise ValueError(f"the heights are {given.dtype} of shape {given.shape}; give numbers in rows and columns")
    filled = np.ma.filled(given.astype(np.float32, copy=False), np.nan)
    return np.require(np.asarray(filled), np.float32, ["C", "ALIGNED"])


def _plain(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def _as_json(value: object) -> object:
    if isinstance(value, Mapping):
        return dict(value)
    return _plain(value) if isinstance(value, np.ndarray | np.generic) else repr(value)


def _as_text(value: object) -> str:
    return os.fsdecode(value) if isinstance(value, str | os.PathLike) else _as_toml(value)


def _as_toml(value: object) -> str:
    """TOML spells numbers, text and lists as JSON does, but not tables."""
    value = _plain(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_as_toml(str(key))} = {_as_toml(part)}" for key, part in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_as_toml, value)) + "]"
    return json.dumps(os.fsdecode(value) if isinstance(value, os.PathLike) else value, default=repr, ensure_ascii=False)
