"""Inputs that several tests use."""

import csv
import random
import subprocess
import sys
import textwrap
from pathlib import Path

import gamelz

PROJECT = Path(__file__).resolve().parents[2]
SAMPLES = PROJECT / "samples"
LEVELS = ["fast", "default", "best", "original"]
MODULES = [gamelz.yaz0, gamelz.nlz, gamelz.lzss, gamelz.lxp, gamelz.lz77]


def sample(name):
    return (SAMPLES / name).read_bytes()


def text(size, seed=1):
    """Words in a seeded order, which compress about as well as game data does."""
    rng = random.Random(seed)
    words = [bytes(rng.choices(b"abcdefghijklmnop", k=rng.randrange(2, 12))) for _ in range(200)]
    return b" ".join(rng.choices(words, k=size // 3 + 1))[:size]


def rows(table):
    with table.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def in_new_process(script, *arguments):
    """What `script` prints. It has to end well."""
    command = [sys.executable, "-c", textwrap.dedent(script), *arguments]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()
