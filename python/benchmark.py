"""Prints the Python tables of `docs/performance.md`: the installed module beside its peers, in one process.

Its argument is a folder of game files. Every output is checked.
"""

from __future__ import annotations

import statistics
import struct
import sys
import time
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import crunch64
import ndspy.codeCompression
import ndspy.lz10
import ndspy.narc
import ndspy.rom
import oead

import gamelz

Call = Callable[[bytes], Any]

LEAST_SIZE = 16 << 10
MOST_ENCODED = 2_000_000
# crunch64 fails on an input of more tokens than this.
CRUNCH64_SIZE = 512 << 10
# ndspy's codecs are written in Python, so they get only this much of each of a few files.
NDSPY_SIZE = 32 << 10
NDSPY_FILES = 8
ROUNDS = 7
THREAD_ROUNDS = 61
EDIT = b"edit"


class Game(NamedTuple):
    yaz0: list[bytes]
    sarcs: list[bytes]
    narcs: list[bytes]


def load(folder: Path) -> Game:
    game = Game([], [], [])
    # That leaves out the odd files, which a peer may not read.
    warnings.simplefilter("error", gamelz.Warning)
    for path in sorted(path for path in folder.rglob("*") if path.is_file()):
        data = path.read_bytes()
        try:
            if data.startswith(b"Yaz0"):
                plain = gamelz.yaz0.decode(data)
                if len(plain) >= LEAST_SIZE:
                    game.yaz0.append(data)
                if plain.startswith(b"SARC") and gamelz.Archive(plain):
                    game.sarcs.append(data)
            elif data.startswith(b"NARC") and gamelz.Archive(data):
                game.narcs.append(data)
        except (gamelz.Error, gamelz.Warning):
            continue
    warnings.simplefilter("ignore", gamelz.Warning)
    return game


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def best_times(inputs: Sequence[bytes], calls: Sequence[Call]) -> list[float]:
    """For each call, the sum of its best time on each input. The calls take turns."""
    totals = [0.0] * len(calls)
    for data in inputs:
        rounds = [[seconds(partial(call, data)) for call in calls] for _ in range(ROUNDS)]
        totals = [total + min(times) for total, times in zip(totals, zip(*rounds))]
    return totals


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def table(*headings: str) -> None:
    print()
    row(*headings)
    print("|---" * len(headings) + "|")


def compare_decoders(name: str, peer: str, streams: Sequence[bytes], ours: Call, theirs: Call) -> None:
    assert all(ours(stream) == bytes(theirs(stream)) for stream in streams)
    size = sum(len(ours(stream)) for stream in streams)
    our_time, their_time = best_times(streams, [ours, theirs])
    row(name, len(streams), round(size / our_time / 1e6), peer, f"{their_time / our_time:.2f}x")


def compare_encoders(name: str, peer: str, contents: Sequence[bytes], ours: Call, theirs: Call) -> None:
    sizes = []
    for encode in [ours, theirs]:
        streams = [bytes(encode(plain)) for plain in contents]
        assert [gamelz.decode(stream) for stream in streams] == list(contents)
        sizes.append(sum(map(len, streams)))
    our_time, their_time = best_times(contents, [ours, theirs])
    rate = round(sum(map(len, contents)) / our_time / 1e6)
    row(name, len(contents), rate, peer, f"{their_time / our_time:.2f}x", f"{sizes[0] / sizes[1] - 1:+.1%}")


def report_codecs(streams: list[bytes]) -> None:
    yaz0, nlz = gamelz.yaz0, gamelz.nlz
    contents = [plain for plain in map(yaz0.decode, streams) if len(plain) <= MOST_ENCODED]
    shrinking = [plain[:NDSPY_SIZE] for plain in contents if len(nlz.encode(plain[:NDSPY_SIZE])) < LEAST_SIZE]
    pieces = shrinking[:NDSPY_FILES]
    smaller = [plain for plain in contents if len(plain) <= CRUNCH64_SIZE]
    yay0 = partial(yaz0.encode, level="original", variant="yay0")
    mio0 = partial(yaz0.encode, level="original", variant="mio0")
    blz = partial(nlz.encode, variant="blz")

    table("Decode", "Files", "MB/s", "Peer", "Ratio")
    compare_decoders("Yaz0", "oead", streams, yaz0.decode, oead.yaz0.decompress)
    compare_decoders("Yay0", "crunch64", list(map(yay0, contents)), yaz0.decode, crunch64.yay0.decompress)
    compare_decoders("MIO0", "crunch64", list(map(mio0, contents)), yaz0.decode, crunch64.mio0.decompress)
    compare_decoders("LZ10", "ndspy", list(map(nlz.encode, pieces)), nlz.decode, ndspy.lz10.decompress)
    compare_decoders("BLZ", "ndspy", list(map(blz, pieces)), nlz.decode, ndspy.codeCompression.decompress)

    table("Encode", "Files", "MB/s", "Peer", "Ratio", "Size to the peer's")
    fast, oead_fast = partial(yaz0.encode, level="fast"), partial(oead.yaz0.compress, level=6)
    compare_encoders("Yaz0, fast", "oead, level 6", contents, fast, oead_fast)
    compare_encoders("Yaz0", "oead, its default of 7", contents, yaz0.encode, oead.yaz0.compress)
    compare_encoders("Yay0, original", "crunch64", smaller, yay0, crunch64.yay0.compress)
    compare_encoders("MIO0, original", "crunch64", smaller, mio0, crunch64.mio0.compress)
    compare_encoders("LZ10", "ndspy", pieces, nlz.encode, ndspy.lz10.compress)
    compare_encoders("BLZ", "ndspy", pieces, blz, ndspy.codeCompression.compress)


def edit(data: bytes) -> bytes:
    archive = gamelz.Archive(data)
    name = [name for name in archive if name != "header.bin"][-1]
    archive[name] += EDIT
    return bytes(archive)


def edit_with_oead(data: bytes) -> bytes:
    sarc = oead.Sarc(oead.yaz0.decompress(data))
    writer = oead.SarcWriter.from_sarc(sarc)
    last = sarc.get_file(sarc.get_num_files() - 1)
    writer.files[last.name] = bytes(last.data) + EDIT
    return bytes(oead.yaz0.compress(writer.write()[1]))


def edit_with_ndspy(kind: Call, data: bytes) -> bytes:
    archive = kind(data)
    archive.files[-1] += EDIT
    return bytes(archive.save())


def made_up_rom(members: Sequence[bytes]) -> bytes:
    rom = gamelz.Archive((Path(__file__).parents[1] / "samples/demo.nds").read_bytes())
    rom.update({f"data/more/{number}.narc": members[number % len(members)] for number in range(2000)})
    return bytes(rom)


def is_edited_right(call: Call, data: bytes) -> bool:
    try:
        before, after = (sum(map(len, gamelz.Archive(file).values())) for file in [data, call(data)])
    except struct.error:
        return False
    return after == before + len(EDIT)


def report_archives(game: Game) -> None:
    table("Open, edit one member and save", "Files", "Peer", "Ratio")
    cases: list[tuple[str, list[bytes], str, Call]] = [
        ("SARC in Yaz0", game.sarcs, "oead", edit_with_oead),
        ("NARC", game.narcs, "ndspy", partial(edit_with_ndspy, ndspy.narc.NARC)),
        ("DS ROM", [made_up_rom(game.narcs)], "ndspy", partial(edit_with_ndspy, ndspy.rom.NintendoDSRom)),
    ]
    for name, files, peer, theirs in cases:
        assert all(is_edited_right(edit, data) for data in files)
        # Both peers have trouble with some archives whose members have no names.
        files = [data for data in files if is_edited_right(theirs, data)]
        our_time, their_time = best_times(files, [edit, theirs])
        row(name, len(files), peer, f"{their_time / our_time:.2f}x")


@cache
def workloads(folder: Path) -> dict[str, tuple[Call, list[bytes]]]:
    streams = load(folder).yaz0
    contents = [plain for plain in map(gamelz.yaz0.decode, streams) if len(plain) <= MOST_ENCODED]
    return {"yaz0.decode": (gamelz.yaz0.decode, streams * 3), "yaz0.encode": (gamelz.yaz0.encode, contents)}


def work(folder: Path, name: str) -> None:
    call, inputs = workloads(folder)[name]
    for data in inputs:
        call(data)


def report_threads(folder: Path) -> None:
    """Processes share no GIL, so they show what the machine's second core can give at that moment."""

    def work_twice(pool: Executor, name: str) -> None:
        list(pool.map(work, [folder] * 2, [name] * 2))

    table("Two to one", "Threads", "Processes")
    pools = [kind(size) for kind in [ThreadPoolExecutor, ProcessPoolExecutor] for size in [1, 2]]
    for name in workloads(folder):
        rounds = [[seconds(partial(work_twice, pool, name)) for pool in pools] for _ in range(THREAD_ROUNDS)]
        medians = [statistics.median(times[one] / times[one + 1] for times in rounds) for one in [0, 2]]
        row(f"`{name}`", *(f"{ratio:.2f}x" for ratio in medians))


def main() -> None:
    folder = Path(sys.argv[1])
    game = load(folder)
    if not all(game):
        sys.exit("the folder needs Yaz0 files of 16 KiB or more, a SARC in Yaz0, and a NARC")
    report_codecs(game.yaz0)
    report_archives(game)
    report_threads(folder)


if __name__ == "__main__":
    main()
