"""Data whose format is not known beforehand."""

from __future__ import annotations

from typing import TypedDict

from . import _native
from ._dictionary import read_dictionary
from ._types import Buffer, StrPath


class Identity(TypedDict):
    """What a file is, with the keys of `lzscan --identify`.

    Keys:
        kind: A name such as "yaz0", "sarc", "nds" or "png", or "unknown".
        description: The same in words, which may change between releases.
        tool: The program that opens it, if there is one.
    """

    kind: str
    description: str
    tool: str | None


def decode(data: Buffer, *, max_size: int | None = None, dictionary: Buffer | StrPath | None = None) -> bytes:
    """Take one layer of compression off `data`, whatever its format, zstd too.

    A format without a magic is accepted only on strong evidence. If you know the format, use its module.

    Args:
        max_size: The most bytes that the result may have. By default 1 GiB, or 256 times the data's size if
            that is more.
        dictionary: A zstd dictionary or a pack of them, such as `Pack/ZsDic.pack.zs`: its path or its bytes.
    """
    return _native.decode_any(data, max_size, read_dictionary(dictionary))


def identify(data: Buffer) -> Identity:
    """Tell what `data` is, by its magic or else by its structure."""
    kind, description, tool = _native.identify(data)
    return {"kind": kind, "description": description, "tool": tool}
