"""A grid of sample positions."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from thalweg import _arguments, _native


@dataclass(frozen=True)
class Window:
    """A part keeps the origin of its whole, and so has its very positions. Each pair is along x, and then along z."""

    origin: tuple[float, float]
    spacing_m: float
    size: tuple[int, int]
    first: tuple[int, int] = (0, 0)

    @staticmethod
    def checked(origin: object, spacing_m: object, columns: object, rows: object) -> "Window":
        size = _arguments.count("columns", columns), _arguments.count("rows", rows)
        window = Window(_arguments.pair("origin", origin), _arguments.number("spacing_m", spacing_m), size)
        _native.check_area(window)
        return window

    def positions(self, axis: int) -> NDArray[np.float64]:
        steps = np.arange(self.first[axis], self.first[axis] + self.size[axis], dtype=np.float64)
        return self.origin[axis] + steps * self.spacing_m
