"""The `dictionary` argument, which is a file or its content."""

from __future__ import annotations

import os

from . import _native
from ._types import Buffer, StrPath


def read_dictionary(dictionary: Buffer | StrPath | None) -> bytes | None:
    if isinstance(dictionary, (str, os.PathLike)):
        with open(dictionary, "rb") as file:
            return file.read()
    return None if dictionary is None else _native.to_bytes(dictionary)
