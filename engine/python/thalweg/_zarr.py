"""Writes a lazy grid to Zarr, and makes sure that it arrived.

Each worker writes its own blocks. Where a path means another disk on each machine, that succeeds, and Zarr then reads
the blocks that the caller lacks as its fill value.
"""

import os
from collections.abc import Mapping
from typing import Any, Literal

import xarray
import zarr
from zarr.errors import NodeNotFoundError

CURE = 'use a folder that every machine mounts at the same path, or a URL such as "s3://bucket/land.zarr"'


def write(
    grid: xarray.DataArray, store: Any, mode: Literal["w-", "w"], consolidated: bool, options: Mapping[str, Any] | None
) -> None:
    if mode not in ("w-", "w"):
        raise ValueError(f'`mode` is {mode!r}; give "w-" to make a new store, or "w" to replace one')
    if isinstance(store, str | os.PathLike) and "://" not in os.fsdecode(store):
        # A worker has a working folder of its own.
        store = os.path.abspath(os.path.expanduser(store))
    access = None if options is None else dict(options)
    name = str(grid.name)
    # Zarr empties whatever folder it is told to replace, so that is allowed only for one of its own.
    safe_mode: Literal["w-", "w"] = mode if _holds(store, "", access) else "w-"
    # A block of nothing but NaN is stored too, or it could not be told from a lost one.
    try:
        blocks = grid.to_zarr(
            store,
            mode=safe_mode,
            compute=False,
            consolidated=consolidated,
            storage_options=access,
            write_empty_chunks=True,
        )
    except FileExistsError as cause:
        if safe_mode == mode:
            raise
        raise FileExistsError(f"{store} holds files that are not a Zarr store; name a new folder") from cause

    if apart := _workers_without(store, name, access):
        raise OSError(f"{store} is not the same store on the worker {apart[0]}, so no block was written; {CURE}")
    blocks.compute()

    stored = zarr.open_array(store, path=name, mode="r", storage_options=access)
    if missing := stored.nchunks - stored.nchunks_initialized:
        raise OSError(f"{store} lacks {missing:,} of {stored.nchunks:,} blocks, which went to other disks; {CURE}")


def _holds(store: Any, path: str, access: dict[str, Any] | None) -> bool:
    try:
        zarr.open(store, path=path, mode="r", storage_options=access)
    except (FileNotFoundError, NodeNotFoundError):
        return False
    return True


def _workers_without(store: Any, path: str, access: dict[str, Any] | None) -> list[str]:
    """The addresses of the present cluster's workers that do not see an array."""
    try:
        from distributed import default_client

        client = default_client()
    except (ImportError, ValueError):
        return []
    return [address for address, sees in client.run(_holds, store, path, access).items() if not sees]
