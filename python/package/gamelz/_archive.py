"""An archive as a mapping."""

from __future__ import annotations

from collections.abc import Iterator, MutableMapping
from typing import Any

from . import _native
from ._dictionary import read_dictionary
from ._types import Buffer, Level, StrPath


class Archive(MutableMapping[str, bytes]):
    """A U8, SARC, RARC, NARC, XPCK, ARC0 or LGP archive, a DS ROM or a GameCube disc, compressed or not.

    It maps each member's path, such as "laps/count.txt", to its bytes as they are stored. Change, add or delete
    members, and then take `bytes(archive)`. That is laid out and compressed like the original. A ROM's or a disc's
    own tables are updated in it. With no edit, it is the original.

    A Wii U or Switch game may crash if a file grows and its size table stays the same. Only `gamelz.repack` updates that.

    Args:
        level: How hard `bytes(archive)` compresses. See `gamelz.yaz0.encode`.
        max_size, dictionary: As for `gamelz.decode`.
    """

    def __init__(
        self,
        data: Buffer,
        *,
        level: Level = "default",
        max_size: int | None = None,
        dictionary: Buffer | StrPath | None = None,
    ) -> None:
        self._original = _native.to_bytes(data)
        self._options = (level, max_size, read_dictionary(dictionary))
        self._opened = _native.OpenedArchive(self._original, *self._options)
        self._is_edited = False
        # A member that has not been replaced is its index in the original.
        self._members: dict[str, int | bytes] = {}
        for index, name in enumerate(self._opened.names()):
            self._members.setdefault(name, index)

    def __getitem__(self, name: str) -> bytes:
        member = self._members[name]
        return self._opened.read(member) if isinstance(member, int) else member

    def __setitem__(self, name: str, data: Buffer) -> None:
        if not isinstance(name, str):
            raise TypeError(f"a member's name has to be str, not {type(name).__name__}")
        self._members[name] = _native.to_bytes(data)
        self._is_edited = True

    def __delitem__(self, name: str) -> None:
        del self._members[name]
        self._is_edited = True

    def __contains__(self, name: object) -> bool:
        return name in self._members

    def __iter__(self) -> Iterator[str]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)

    def __bytes__(self) -> bytes:
        return self._opened.rebuild(list(self._members.items())) if self._is_edited else self._original

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_members": dict(self._members), "_opened": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._opened = _native.OpenedArchive(self._original, *self._options)

    def __repr__(self) -> str:
        return f"<gamelz.Archive: {self._opened.format()}, {len(self)} members>"
