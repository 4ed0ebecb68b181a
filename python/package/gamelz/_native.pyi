from typing import Any, final

from typing_extensions import TypeAlias

from ._types import Buffer, StrPath

__all__ = [
    "VERSION",
    "OpenedArchive",
    "cell_info",
    "cell_render",
    "decode_any",
    "decode_lxp",
    "decode_lz77",
    "decode_lzss",
    "decode_nlz",
    "decode_yaz0",
    "encode_lxp",
    "encode_lz77",
    "encode_lzss",
    "encode_nlz",
    "encode_yaz0",
    "identify",
    "repack",
    "to_bytes",
    "unpack",
]

# data, offset, max_size
_DecodeJob: TypeAlias = tuple[Buffer, int | None, int | None]
# data, level, like, pad, jobs
_EncodeJob: TypeAlias = tuple[Buffer, str, Buffer | None, int | None, int]
# force, no_limit, dictionary, jobs
_Common: TypeAlias = tuple[bool, bool, Buffer | None, int]

VERSION: str

def to_bytes(object: Buffer) -> bytes: ...
def identify(data: Buffer) -> tuple[str, str, str | None]: ...
def decode_any(data: Buffer, max_size: int | None, dictionary: Buffer | None) -> bytes: ...
def decode_yaz0(job: _DecodeJob, little_endian: bool) -> bytes: ...
def decode_nlz(job: _DecodeJob, variant: str | None) -> bytes: ...
def decode_lzss(job: _DecodeJob, headerless: bool, size: int | None, fill: int) -> bytes: ...
def decode_lxp(job: _DecodeJob) -> bytes: ...
def decode_lz77(job: _DecodeJob, variant: str | None) -> bytes: ...
def encode_yaz0(
    job: _EncodeJob, variant: str | None, alignment: int | None, little_endian: bool | None, compressor: str | None
) -> bytes: ...
def encode_nlz(job: _EncodeJob, variant: str | None, prefix: str | None, compressor: str | None) -> bytes: ...
def encode_lzss(job: _EncodeJob, headerless: bool, fill: int) -> bytes: ...
def encode_lxp(job: _EncodeJob, method: str | None) -> bytes: ...
def encode_lz77(job: _EncodeJob, variant: str | None) -> bytes: ...
def unpack(source: StrPath, target: StrPath, only: list[str], keep: list[str], common: _Common) -> dict[str, Any]: ...
def repack(
    tree: StrPath, like: StrPath, target: StrPath | None, level: str, all: bool, no_size_table: bool, common: _Common
) -> dict[str, Any]: ...
def cell_info(data: Buffer, full: bool) -> bytes: ...
def cell_render(
    data: Buffer,
    atlas: bool,
    face: bool,
    frame: int | None,
    animation: int | None,
    palette: int | None,
    region: tuple[int, int, int, int] | None,
    scale: int,
    grid: bool,
    attributes: bool,
) -> bytes: ...

@final
class OpenedArchive:
    def __new__(cls, data: Buffer, level: str, max_size: int | None, dictionary: Buffer | None) -> OpenedArchive: ...
    def format(self) -> str: ...
    def names(self) -> list[str]: ...
    def read(self, index: int) -> bytes: ...
    def rebuild(self, files: list[tuple[str, int | bytes]]) -> bytes: ...
