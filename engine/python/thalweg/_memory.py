"""Refuses arrays that would not fit, before any work."""

import math

from thalweg import _native

GIB = 1 << 30
# Asking the system takes longer than making a smaller array.
ALWAYS_FITS_BYTES = 16 << 20
# What erosion holds for each of a map's own samples, and for each of the square cells that it cuts those into.
MAP_SAMPLE_BYTES = 12
SQUARE_CELL_BYTES = 20
# The engine refuses cells that are longer than this many times their width.
LONGEST_CELL = 20


class TooLargeError(ValueError, MemoryError):
    """The array that was asked for does not fit into memory."""


def erosion_sample_bytes(cell_m: tuple[float, float]) -> int:
    short_m, long_m = sorted(cell_m)
    is_valid = 0 < short_m <= long_m <= LONGEST_CELL * short_m < math.inf
    squares = long_m / short_m if is_valid else 1
    return MAP_SAMPLE_BYTES + math.ceil(SQUARE_CELL_BYTES * squares)


def require_room(size: tuple[int, int], sample_bytes: int, cure: str) -> None:
    columns, rows = size
    needed = columns * rows * sample_bytes
    available = _native.available_bytes() if needed > ALWAYS_FITS_BYTES else None
    if available is not None and needed > available:
        amounts = f"{needed / GIB:,.1f} GiB of memory, and {available / GIB:,.1f} GiB are free"
        raise TooLargeError(f"{columns:,} by {rows:,} samples are too many at once: they need {amounts}; {cure}")
