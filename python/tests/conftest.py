"""The tests run against the installed module. GAMELZ_CORPUS adds real files, and GAMELZ_BIN the tools."""

import os
import subprocess
from pathlib import Path

import pytest


def folder_from(variable):
    if variable not in os.environ:
        pytest.skip(f"{variable} is not set")
    return Path(os.environ[variable]).resolve()


@pytest.fixture
def corpus():
    return folder_from("GAMELZ_CORPUS")


@pytest.fixture
def tool():
    """Runs one of the tools on some input, and returns its output."""
    folder = folder_from("GAMELZ_BIN")

    def run(name, *arguments, data=b""):
        return subprocess.run([folder / name, *arguments], input=data, capture_output=True, check=True).stdout

    return run
