"""Nintendo's Yaz0, Yaz1, Yay0 and MIO0: `.szs` and `.szp` files, from the N64 to the Switch."""

from __future__ import annotations

from typing import Literal

from . import _native
from ._types import Buffer, Level

__all__ = ["decode", "encode"]


def decode(
    data: Buffer, *, little_endian: bool = False, offset: int | None = None, max_size: int | None = None
) -> bytes:
    """Decode a stream. Its magic tells the variant.

    Args:
        little_endian: The header's size and offsets are little-endian, as in a few games.
        offset: Where the stream starts in a larger file. Without this, more than padding after it gives a warning.
        max_size: The most bytes that the result may have. By default 1 GiB, or 256 times the data's size if
            that is more.
    """
    return _native.decode_yaz0((data, offset, max_size), little_endian)


def encode(
    data: Buffer,
    level: Level = "default",
    *,
    like: Buffer | None = None,
    variant: Literal["yaz0", "yaz1", "yay0", "mio0"] | None = None,
    alignment: int | None = None,
    little_endian: bool | None = None,
    compressor: Literal["classic", "galaxy", "wiiu"] | None = None,
    pad: int | None = None,
    jobs: int = 1,
) -> bytes:
    """Encode `data`, and check that the result decodes to it.

    Some games crash if the alignment field is lost, so give `like` whenever you replace a file.

    Args:
        level: "fast", "default", "best" for the smallest stream, or "original" for the bytes of the game's own
            compressor.
        like: The bytes of the file being replaced. It supplies each option that is None. At the first two levels,
            its compressed bytes are also kept away from the edits.
        variant: By default "yaz0".
        alignment: The alignment that the game's loader allocates with.
        little_endian: As for `decode`.
        compressor: Whose bytes "original" writes. By default "classic", or the one that rebuilds `like`.
        pad: Pad with zeros to a multiple of this many bytes.
        jobs: How many threads to use, or 0 for one on each core. The result does not depend on it.
    """
    return _native.encode_yaz0((data, level, like, pad, jobs), variant, alignment, little_endian, compressor)
