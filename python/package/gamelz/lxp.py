"""Level-5's container, from Yo-kai Watch, Inazuma Eleven and Professor Layton."""

from __future__ import annotations

from typing import Literal

from . import _native
from ._types import Buffer, Level

__all__ = ["decode", "encode"]


def decode(data: Buffer, *, offset: int | None = None, max_size: int | None = None) -> bytes:
    """Decode a container. Its header tells the method.

    Args:
        offset, max_size: As for `gamelz.nlz.decode`.
    """
    return _native.decode_lxp((data, offset, max_size))


def encode(
    data: Buffer,
    level: Level = "default",
    *,
    like: Buffer | None = None,
    method: Literal["stored", "lz10", "huffman4", "huffman8", "rle", "zlib"] | None = None,
    pad: int | None = None,
    jobs: int = 1,
) -> bytes:
    """Encode `data`, and check that the result decodes to it.

    Args:
        level, like, pad, jobs: As for `gamelz.yaz0.encode`.
        method: By default the smallest, but never "zlib", which the 3DS games cannot read.
    """
    return _native.encode_lxp((data, level, like, pad, jobs), method)
