"""Final Fantasy VII's LZSS (`.lzs` and field files), and Okumura's headerless stream under it."""

from __future__ import annotations

from . import _native
from ._types import Buffer, Level

__all__ = ["decode", "encode"]


def decode(
    data: Buffer,
    *,
    headerless: bool = False,
    size: int | None = None,
    fill: int = 0,
    offset: int | None = None,
    max_size: int | None = None,
) -> bytes:
    """Decode a stream.

    Args:
        headerless: The stream has no length before it.
        size: With `headerless`, stop after this many decoded bytes.
        fill: The byte that matches read before the start. Okumura's own program has 0x20.
        offset, max_size: As for `gamelz.nlz.decode`.
    """
    if size is not None and not headerless:
        raise ValueError("size needs headerless=True")
    return _native.decode_lzss((data, offset, max_size), headerless, size, fill)


def encode(
    data: Buffer,
    level: Level = "default",
    *,
    like: Buffer | None = None,
    headerless: bool = False,
    fill: int = 0,
    pad: int | None = None,
    jobs: int = 1,
) -> bytes:
    """Encode `data`, and check that the result decodes to it.

    Args:
        level, like, pad, jobs: As for `gamelz.yaz0.encode`.
        headerless, fill: As for `decode`. They hold for `like` too, which cannot show them.
    """
    return _native.encode_lzss((data, level, like, pad, jobs), headerless, fill)
