"""The types of arguments that several modules take."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING, Literal, Union

if sys.version_info >= (3, 12):
    from collections.abc import Buffer
elif TYPE_CHECKING:
    from typing_extensions import Buffer
else:
    Buffer = Union[bytes, bytearray, memoryview]

__all__ = ["Buffer", "Level", "StrPath"]

# stubtest takes a single Literal of several values for a mistake.
Level = Union[Literal["fast", "default"], Literal["best", "original"]]  # noqa: PYI030
StrPath = Union[str, os.PathLike[str]]
