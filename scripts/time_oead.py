"""Encodes Yaz0 with oead for the benchmark, and times just that call.

A request is a line "LEVEL SIZE" and then the data. The answer is a line "SECONDS SIZE" and then the stream.
"""

import sys
import time

import oead


def main() -> None:
    requests, answers = sys.stdin.buffer, sys.stdout.buffer
    while line := requests.readline():
        level, size = map(int, line.split())
        data = requests.read(size)
        start = time.perf_counter()
        stream = oead.yaz0.compress(data, 0, level)
        seconds = time.perf_counter() - start
        answers.write(f"{seconds} {len(stream)}\n".encode() + bytes(stream))
        answers.flush()


if __name__ == "__main__":
    main()
