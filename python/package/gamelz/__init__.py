"""The compression formats and archives of video games.

`yaz0`, `nlz`, `lzss`, `lxp` and `lz77` each decode and encode one family of formats, and `decode` takes any.
`Archive` edits one archive, ROM or disc in memory. `unpack` and `repack` work on a whole game's files.
`cell` reads and draws the files of DOKAPON! Sword of Fury.

Data can be any bytes-like object, and results are `bytes`. Other threads run while a call works.
Bad data raises `Error`, and what a game may not load gives a `Warning`.
"""

from . import _native, cell, lxp, lz77, lzss, nlz, yaz0
from ._any import Identity, decode, identify
from ._archive import Archive
from ._errors import Error, Warning
from ._tree import Change, Report, repack, unpack

__version__: str = _native.VERSION

__all__ = [
    "Archive",
    "Change",
    "Error",
    "Identity",
    "Report",
    "Warning",
    "cell",
    "decode",
    "identify",
    "lxp",
    "lz77",
    "lzss",
    "nlz",
    "repack",
    "unpack",
    "yaz0",
]
