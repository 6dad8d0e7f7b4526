"""Maturin's build backend, but with Linux wheels tagged `manylinux`.

Under pip, maturin tags a wheel `linux_x86_64`, which says nothing of the glibc that it needs and which package
indexes refuse.
"""

import sys
from collections.abc import Mapping
from typing import Any

import maturin
from maturin import (
    build_editable,
    build_sdist,
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
    prepare_metadata_for_build_editable,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
]


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    arguments = maturin.get_maturin_pep517_args(config_settings)
    if sys.platform == "linux" and "--compatibility" not in arguments:
        # With no value, maturin finds the oldest glibc or musl that the library runs on.
        arguments = [*arguments, "--compatibility"]
    name: str = maturin.build_wheel(wheel_directory, {"maturin.build-args": arguments}, metadata_directory)
    return name
