"""Lists props as a NumPy record array."""

import numpy as np
from numpy.typing import NDArray

from thalweg import _native

MODELS: tuple[str, ...] = tuple(_native.models())
"""The values of the field `kind` of `World.props`."""

NUMBERS = [("x", np.float64), ("y", np.float64), ("z", np.float64), ("yaw_deg", np.float32), ("scale", np.float32)]


def prop_records(values: NDArray[np.float64]) -> NDArray[np.void]:
    """`values` has, for each prop, the index of its model and then its `NUMBERS`."""
    models, *columns = values.reshape(-1, 1 + len(NUMBERS)).T
    names = np.array(MODELS)
    records = np.empty(len(models), [("kind", names.dtype), *NUMBERS])
    records["kind"] = names[models.astype(int)]
    for (name, _), column in zip(NUMBERS, columns, strict=True):
        records[name] = column
    return records
