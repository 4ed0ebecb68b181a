"""Sting's LZ77, from DOKAPON! Sword of Fury: `.mdl`, `.mpd` and `.spranm` files.

Nintendo's format of the same name is in `gamelz.nlz`.
"""

from __future__ import annotations

from typing import Literal

from . import _native
from ._types import Buffer, Level

__all__ = ["decode", "encode"]


def decode(
    data: Buffer,
    *,
    variant: Literal["cell", "flag-byte", "token-stream"] | None = None,
    offset: int | None = None,
    max_size: int | None = None,
) -> bytes:
    """Decode a stream. Its header tells the variant.

    Args:
        variant: Assume this one, whatever the header suggests.
        offset, max_size: As for `gamelz.yaz0.decode`.
    """
    return _native.decode_lz77((data, offset, max_size), variant)


def encode(
    data: Buffer,
    level: Level = "default",
    *,
    like: Buffer | None = None,
    variant: Literal["cell", "flag-byte", "token-stream"] | None = None,
    pad: int | None = None,
    jobs: int = 1,
) -> bytes:
    """Encode `data`, and check that the result decodes to it.

    Args:
        level, like, pad, jobs: As for `gamelz.yaz0.encode`.
        variant: By default "cell", which every known game file is.
    """
    return _native.encode_lz77((data, level, like, pad, jobs), variant)
