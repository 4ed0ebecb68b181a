"""Whole games, as `lzunpack` and `lzrepack` take them apart and put them together."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple

from . import _native
from ._dictionary import read_dictionary
from ._types import Buffer, Level, StrPath


class Change(NamedTuple):
    """A file that differs between a tree and its game, as `lzrepack -l` lists it. Its path is joined with "/"."""

    file: str
    change: Literal["modified", "added", "removed"]


@dataclass(frozen=True)
class Report:
    """What `unpack` or `repack` found and did.

    Attributes:
        done: The game's files that were unpacked or written, counted from the target.
        changes: How the tree differs from its game. Tables that follow the edits are among them.
        opened: How many streams and archives of each format `unpack` opened.
        notes: What the run decided, such as how a new file was packed.
        warnings: Each of these was also given as a `gamelz.Warning`.
    """

    done: list[Path]
    changes: list[Change]
    opened: dict[str, int]
    notes: list[str]
    warnings: list[str]


def unpack(
    source: StrPath,
    target: StrPath,
    *,
    only: str | Iterable[str] | None = None,
    keep: str | Iterable[str] | None = None,
    force: bool = False,
    no_limit: bool = False,
    dictionary: Buffer | StrPath | None = None,
    jobs: int = 0,
) -> Report:
    """Fill the folder `target` with `source`, a folder or one file, with nothing left packed.

    Names never change: a compressed file becomes its decoded bytes, and an archive a folder.
    If files fail, the others are still done. Then the first failure is raised, and the rest are warnings.
    Ctrl-C ends the run with nothing written, unless the finished results are already being moved into place.

    Args:
        only: Patterns, as in `.gitignore`. Take just the game's files that match or hold a match, each whole.
            With no pattern, all are taken.
        keep: Patterns for files to leave as they are stored.
        force: Replace files that exist and differ.
        no_limit: Let a file expand past 1 GiB and past 256 times its size.
        dictionary: As for `gamelz.decode`. A game's own `Pack/ZsDic.pack.zs` is found without this.
        jobs: How many threads to use, or 0 for one on each core.
    """
    common = (force, no_limit, read_dictionary(dictionary), jobs)
    return _report(_native.unpack(source, target, _patterns(only), _patterns(keep), common))


def repack(
    tree: StrPath,
    like: StrPath,
    target: StrPath | None,
    *,
    level: Level = "default",
    all: bool = False,
    no_size_table: bool = False,
    force: bool = False,
    no_limit: bool = False,
    dictionary: Buffer | StrPath | None = None,
    jobs: int = 0,
) -> Report:
    """Pack `tree` as its source `like` is packed, and write the files that differ under the folder `target`.

    The tables that depend on the edits are updated. Failures, Ctrl-C and the last three options are as for `unpack`.

    Args:
        target: With None, nothing is written, and the report only lists the changes.
        level: How hard to compress. See `gamelz.yaz0.encode`.
        all: Also write the files that have not changed.
        no_size_table: Leave a Wii U or Switch game's size table to a mod manager.
        force: Replace files that exist.
    """
    common = (force, no_limit, read_dictionary(dictionary), jobs)
    return _report(_native.repack(tree, like, target, level, all, no_size_table, common))


def _patterns(patterns: str | Iterable[str] | None) -> list[str]:
    return [patterns] if isinstance(patterns, str) else list(patterns or ())


def _report(fields: dict[str, Any]) -> Report:
    fields["changes"] = [Change(*change) for change in fields["changes"]]
    return Report(**fields)
