import copy
import pickle
from collections.abc import MutableMapping

import pytest
from support import sample, text

import gamelz
from gamelz import Archive


def test_it_is_a_mapping_of_paths_to_bytes():
    archive = Archive(sample("course.szs"))
    assert isinstance(archive, MutableMapping)
    assert list(archive) == ["hello.txt", "laps/count.txt"]
    assert archive["laps/count.txt"] == b"3\n"
    assert "laps" not in archive and archive.get("laps") is None
    assert repr(archive) == "<gamelz.Archive: u8, 2 members>"
    with pytest.raises(KeyError):
        del archive["laps"]
    with pytest.raises(TypeError, match="has to be str"):
        archive[0] = b""
    with pytest.raises(TypeError, match="bytes-like"):
        archive["laps/count.txt"] = "5"


@pytest.mark.parametrize("name", ["course.szs", "demo.nds"])
def test_without_a_change_it_is_the_original(name):
    archive = Archive(sample(name), level="best")
    assert bytes(archive) == sample(name)
    archive.update(dict(archive))
    assert bytes(archive) == sample(name)


def test_edits_give_what_mkarc_gives(tool, tmp_path):
    archive = Archive(sample("course.szs"), level="best")
    archive["laps/count.txt"] = b"5"
    archive["signs/first.txt"] = text(500)
    del archive["hello.txt"]

    (tmp_path / "old.szs").write_bytes(sample("course.szs"))
    for folder in ["ghosts", "laps", "signs"]:
        (tmp_path / "new" / folder).mkdir(parents=True)
    for name, data in archive.items():
        (tmp_path / "new" / name).write_bytes(data)
    assert bytes(archive) == tool("mkarc", "-c", "--best", tmp_path / "new", "--like", tmp_path / "old.szs")
    assert Archive(bytes(archive)) == archive


def test_it_shares_nothing_with_its_inputs_or_its_copy():
    data, member = bytearray(gamelz.decode(sample("course.szs"))), bytearray(b"5")
    archive = Archive(data)
    archive["new"] = member
    data.clear()
    member.clear()
    del copy.copy(archive)["new"]
    assert (archive["laps/count.txt"], archive["new"]) == (b"3\n", b"5")


def test_it_can_be_sent_to_another_process_with_its_edits():
    archive = Archive(sample("course.szs"), level="best")
    archive["laps/count.txt"] = b"5"
    assert bytes(pickle.loads(pickle.dumps(archive))) == bytes(archive) != sample("course.szs")


def test_a_member_that_cannot_be_stored_is_named_and_can_be_taken_back():
    archive = Archive(sample("course.szs"))
    archive["../outside"] = b""
    with pytest.raises(gamelz.Error, match=r"member \.\./outside: the path has"):
        bytes(archive)
    del archive["../outside"]
    assert bytes(archive) == sample("course.szs")


def test_a_member_that_loses_its_compression_gives_a_warning():
    pictures = Archive(Archive(sample("demo.nds"))["data/pictures.narc"])
    pictures["title.xpm"] = gamelz.decode(pictures["title.xpm"])
    with pytest.warns(gamelz.Warning, match="member title.xpm: it lacks the nlz stream") as caught:
        bytes(pictures)
    assert caught[0].filename == __file__


def test_two_members_of_one_name_give_a_warning_and_refuse_edits():
    archive = Archive(gamelz.decode(sample("course.szs")))
    archive.update({"twin_a": b"first", "twin_b": b"second"})
    with pytest.warns(gamelz.Warning, match="two members are called twin_a"):
        twins = Archive(bytes(archive).replace(b"twin_b", b"twin_a"))
    assert twins["twin_a"] == b"first"
    twins["hello.txt"] = b""
    with pytest.raises(gamelz.Error, match="two members are called twin_a"):
        bytes(twins)


def test_what_is_no_archive_or_too_large_is_refused():
    with pytest.raises(gamelz.Error, match="not a U8"):
        Archive(sample("hello.szs"))
    with pytest.raises(gamelz.Error, match="over the limit of 100 bytes"):
        Archive(sample("course.szs"), max_size=100)
