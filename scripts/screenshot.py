"""screenshot.py ROM PNG: boots a DS ROM in DeSmuME, and saves its upper screen after one second."""

import os
import sys
import tempfile
from pathlib import Path

FRAMES = 60
UPPER_SCREEN = (0, 0, 256, 192)


def save_screen(rom: Path, picture: Path) -> None:
    with tempfile.TemporaryDirectory() as home:
        # DeSmuME reads these as it loads. It would open a window, and keep saves in the user's folders.
        os.environ.update(SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy", HOME=home, XDG_CONFIG_HOME=home)
        from desmume.emulator import DeSmuME  # type: ignore[import-untyped]

        emulator = DeSmuME()
        emulator.open(str(rom))
        for _ in range(FRAMES):
            emulator.cycle(with_joystick=False)
        emulator.screenshot().crop(UPPER_SCREEN).convert("RGB").save(picture)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    save_screen(Path(sys.argv[1]), Path(sys.argv[2]))
