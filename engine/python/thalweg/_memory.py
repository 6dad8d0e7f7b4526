"""Refuses arrays that would not fit, before any work."""

from thalweg import _native

GIB = 1 << 30
# Asking the system takes longer than making a smaller array.
ALWAYS_FITS_BYTES = 16 << 20


class TooLargeError(ValueError, MemoryError):
    """The array that was asked for does not fit into memory."""


def require_room(size: tuple[int, int], sample_bytes: int, cure: str) -> None:
    columns, rows = size
    needed = columns * rows * sample_bytes
    available = _native.available_bytes() if needed > ALWAYS_FITS_BYTES else None
    if available is not None and needed > available:
        amounts = f"{needed / GIB:,.1f} GiB of memory, and {available / GIB:,.1f} GiB are free"
        raise TooLargeError(f"{columns:,} by {rows:,} samples are too many at once: they need {amounts}; {cure}")
