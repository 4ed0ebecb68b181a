"""Real files against their known answers."""

from hashlib import sha256

import pytest
from support import rows

import gamelz

# Real files have their quirks. The tools' tests know which of them earn a warning.
pytestmark = pytest.mark.filterwarnings("ignore::gamelz.Warning")


def digest(data):
    return sha256(data).hexdigest()


def test_every_stream_decodes(corpus):
    streams = [(row, row["tool"].removeprefix("un"), {}) for row in rows(corpus / "streams.tsv")]
    for row in rows(corpus / "nintendo.tsv"):
        options = {"variant": "stored"} if row["variant"] == "stored" else {}
        streams.append((row, "yaz0" if row["variant"] == "mio0" else "nlz", options))
    assert streams
    for row, name, options in streams:
        plain = getattr(gamelz, name).decode((corpus / row["file"]).read_bytes(), **options)
        assert digest(plain) == row["decoded_sha256"], row["file"]


def test_every_switch_file_decodes_with_its_games_dictionaries(corpus):
    (pack,) = corpus.glob("switch/**/ZsDic.pack.zs")
    compressed = [row for row in rows(corpus / "switch.tsv") if row["kind"].startswith(("zstd", "yaz0"))]
    assert compressed
    for row in compressed:
        plain = gamelz.decode((corpus / row["file"]).read_bytes(), dictionary=pack)
        assert digest(plain) == row["decoded_sha256"], row["file"]


@pytest.mark.parametrize("table", ["archives.tsv", "narc.tsv", "repack.tsv"])
def test_every_archive_has_its_members_and_takes_an_edit(corpus, table):
    assert rows(corpus / table)
    for row in rows(corpus / table):
        archive = gamelz.Archive((corpus / row["file"]).read_bytes(), level="fast")
        listing = "".join(f"{digest(archive[name])}  {name}\n" for name in sorted(archive, key=str.encode))
        assert digest(listing.encode()) == row["listing_sha256"], row["file"]
        for name in list(archive)[:1]:
            archive[name] += b"an edit"
        assert gamelz.Archive(bytes(archive)) == archive, row["file"]


def test_an_archive_goes_back_into_a_frame_with_its_dictionary(corpus):
    (pack,) = corpus.glob("switch/**/ZsDic.pack.zs")
    old = min(pack.parent.glob("*/*.pack.zs")).read_bytes()
    archive = gamelz.Archive(old, dictionary=pack.read_bytes())
    archive["new.txt"] = b"new"
    assert gamelz.Archive(bytes(archive), dictionary=str(pack)) == archive
    with pytest.raises(gamelz.Error, match="dictionary . is missing"):
        gamelz.Archive(bytes(archive))
