"""Each peer reads what this module writes, and the other way round."""

import pytest
from support import LEVELS, sample, text

import gamelz
from gamelz import Archive, nlz, yaz0

oead = pytest.importorskip("oead")
crunch64 = pytest.importorskip("crunch64")
lz10 = pytest.importorskip("ndspy.lz10")
blz = pytest.importorskip("ndspy.codeCompression")
fnt = pytest.importorskip("ndspy.fnt")
narc = pytest.importorskip("ndspy.narc")
rom = pytest.importorskip("ndspy.rom")

CONTENTS = [text(300), text(20_000, seed=2), bytes(5000) + text(2000) + b"ab" * 3000]
FILES = {"Model/a.bfres": text(900), "b.txt": b"two", "empty.bin": b""}


@pytest.mark.parametrize("plain", CONTENTS, ids=len)
@pytest.mark.parametrize(
    ("module", "variant", "peer"),
    [
        (yaz0, "yaz0", oead.yaz0),
        (yaz0, "yay0", crunch64.yay0),
        (yaz0, "mio0", crunch64.mio0),
        (nlz, "lz10", lz10),
        (nlz, "blz", blz),
    ],
    ids=["yaz0", "yay0", "mio0", "lz10", "blz"],
)
def test_streams(module, variant, peer, plain):
    # The last bytes make the shortest one shrink, which BLZ needs.
    plain += bytes(100)
    theirs = peer.compress(plain)
    assert module.decode(theirs) == gamelz.decode(theirs) == plain
    for level in LEVELS:
        assert bytes(peer.decompress(module.encode(plain, level, variant=variant))) == plain
    edited = b"edit" + plain
    if variant == "blz":
        with pytest.warns(gamelz.Warning, match="overlay table"):
            ours = module.encode(edited, like=theirs)
    else:
        ours = module.encode(edited, like=theirs)
    assert bytes(peer.decompress(ours)) == edited


@pytest.mark.parametrize("variant", ["yaz0", "yay0", "mio0"])
def test_the_original_level_writes_the_bytes_of_crunch64(variant):
    for plain in CONTENTS:
        assert yaz0.encode(plain, "original", variant=variant) == getattr(crunch64, variant).compress(plain)


@pytest.mark.parametrize("order", [oead.Endianness.Big, oead.Endianness.Little])
def test_a_sarc_in_yaz0(order):
    writer = oead.SarcWriter(order)
    for name, data in FILES.items():
        writer.files[name] = data
    archive = Archive(oead.yaz0.compress(writer.write()[1], 0x80))
    assert archive == FILES

    archive.update({"b.txt": text(3000), "Text/new.msbt": b"new"})
    del archive["empty.bin"]
    new = bytes(archive)
    assert oead.yaz0.get_header(new).data_alignment >= 0x80
    sarc = oead.Sarc(oead.yaz0.decompress(new))
    assert sarc.get_endianness() == order and sarc.get_num_files() == 3
    assert {name: bytes(sarc.get_file(name).data) for name in archive} == archive


def test_a_narc():
    names = fnt.Folder(files=["a.bin", "b.bin"], folders=[("sub", fnt.Folder(files=["c.bin"], firstID=2))])
    archive = Archive(narc.NARC.fromFilesAndNames([b"one", b"", text(900)], names).save())
    assert archive == {"a.bin": b"one", "b.bin": b"", "sub/c.bin": text(900)}

    archive.update({"a.bin": text(301), "sub/d.bin": b"new"})
    theirs = narc.NARC(bytes(archive))
    assert {name: theirs.getFileByName(name) for name in archive} == archive


def test_a_narc_without_names():
    archive = Archive(narc.NARC.fromFilesAndNames([b"one", b"two"]).save())
    assert archive == {"0000.bin": b"one", "0001.bin": b"two"}
    archive.update({"0000.bin": text(77), "0002.bin": b"three"})
    theirs = narc.NARC(bytes(archive))
    assert (theirs.files, theirs.filenames.files) == ([text(77), b"two", b"three"], [])


def test_a_rom():
    theirs = rom.NintendoDSRom(sample("demo.nds"))
    theirs.setFileByName("pictures.narc", text(5000))
    archive = Archive(theirs.save())
    assert (archive["data/pictures.narc"], archive["arm7.bin"]) == (text(5000), theirs.arm7)

    archive.update({"data/pictures.narc": text(70_001), "data/sub/new.bin": b"new"})
    again = rom.NintendoDSRom(bytes(archive))
    assert (again.getFileByName("pictures.narc"), again.getFileByName("sub/new.bin")) == (text(70_001), b"new")
    assert (again.arm9, again.arm7, again.iconBanner) == (theirs.arm9, theirs.arm7, theirs.iconBanner)
