"""What a call does to the program around it: its threads and its memory."""

import inspect
import struct
import sys
import threading
import time

import pytest
from support import MODULES, SAMPLES, in_new_process, sample, text

import gamelz

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")

PLAIN = text(300_000)
PACKED = gamelz.yaz0.encode(PLAIN)


def edited_archive():
    archive = gamelz.Archive(sample("course.szs"))
    archive["large"] = PLAIN
    return archive


ARCHIVE = edited_archive()
ARCHIVE_BYTES = bytes(ARCHIVE)
ISLAND = sample("island.mpd")


@pytest.mark.parametrize(
    "call",
    [
        lambda: gamelz.yaz0.decode(PACKED),
        lambda: gamelz.yaz0.encode(PLAIN),
        lambda: gamelz.decode(PACKED),
        lambda: gamelz.Archive(ARCHIVE_BYTES),
        lambda: bytes(ARCHIVE),
        lambda: gamelz.cell.render(ISLAND),
        lambda: gamelz.repack(SAMPLES, like=SAMPLES, target=None),
    ],
)
def test_another_thread_runs_during_a_call(call):
    turns = 0
    has_ended = False

    def take_turns():
        nonlocal turns
        while not has_ended:
            turns += 1
            time.sleep(0.0001)

    interval = sys.getswitchinterval()
    # Python itself then never takes the GIL from a thread.
    sys.setswitchinterval(1000)
    other = threading.Thread(target=take_turns)
    other.start()
    try:
        before = turns
        has_run = any(call() is not None and turns > before for _ in range(2000))
    finally:
        has_ended = True
        other.join()
        sys.setswitchinterval(interval)
    assert has_run


MEMORY = """
    import re, resource, sys
    import gamelz

    def status(field):
        with open("/proc/self/status") as file:
            return int(re.search(field + r":\\s*(\\d+)", file.read())[1]) << 10

    with open(sys.argv[1], "rb") as file:
        data = file.read()
"""
LARGE = 200 << 20


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """Streams of about that size, made of one group of eight longest matches, again and again."""
    folder = tmp_path_factory.mktemp("large")
    count = LARGE // (8 * 273)
    header = struct.pack(">4sI8x", b"Yaz0", 8 + count * 8 * 273)
    (folder / "yaz0").write_bytes(header + b"\xffliterals" + (b"\0" + b"\0\x07\xff" * 8) * count)
    tokens = b"\xffliterals" + (b"\0" + b"\x01\x0f" * 8) * (LARGE // (8 * 18))
    (folder / "lzss").write_bytes(struct.pack("<I", len(tokens)) + tokens)
    return folder


@on_linux
@pytest.mark.parametrize(("name", "call"), [("yaz0", "yaz0.decode"), ("lzss", "lzss.decode"), ("yaz0", "decode")])
def test_a_result_is_not_held_twice(large, name, call):
    script = f"""{MEMORY}
    before = status("VmRSS")
    size = len(gamelz.{call}(data))
    print((status("VmHWM") - before) / size)
    """
    assert float(in_new_process(script, large / name)) < 1.2


@on_linux
@pytest.mark.parametrize(("name", "call"), [("yaz0", "yaz0.decode"), ("lzss", "lzss.decode"), ("yaz0", "decode")])
def test_a_lack_of_memory_is_a_memory_error(large, name, call):
    script = f"""{MEMORY}
    limit = status("VmSize") + {LARGE // 2}
    resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
    try:
        gamelz.{call}(data)
    except MemoryError:
        print("raised")
    """
    assert in_new_process(script, large / name) == "raised"


def test_the_interpreter_can_end_while_other_threads_are_in_calls():
    script = """
    import sys, threading, time
    import gamelz

    def repeat(call):
        while True:
            call()

    calls = [lambda: gamelz.yaz0.encode(bytes(1 << 20)), lambda: gamelz.repack(sys.argv[1], sys.argv[1], None)]
    for call in calls:
        threading.Thread(target=repeat, args=[call], daemon=True).start()
    time.sleep(0.1)
    print("ended")
    """
    assert in_new_process(script, SAMPLES) == "ended"


def test_every_public_name_has_a_docstring():
    for module in [gamelz, gamelz.cell, *MODULES]:
        assert all(inspect.getdoc(getattr(module, name)) for name in module.__all__)
