"""Each format's `decode` and `encode`, and those for any format."""

import array
import json
import mmap
import pickle
import random
import struct
import warnings

import pytest
from support import LEVELS, MODULES, SAMPLES, sample, text

import gamelz
from gamelz import lxp, lz77, lzss, nlz, yaz0

PLAIN = text(20_000)


@pytest.mark.parametrize("module", MODULES)
@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("size", [0, 1, 100, 300_000])
def test_what_is_encoded_decodes(module, level, size):
    packed = module.encode(text(size), level)
    plain = module.decode(packed)
    assert type(packed) is bytes and type(plain) is bytes
    assert plain == text(size)


@pytest.mark.parametrize("module", MODULES)
def test_any_format_is_detected(module):
    packed = module.encode(PLAIN)
    assert gamelz.decode(packed) == PLAIN
    assert "gamelz." + gamelz.identify(packed)["kind"] == module.__name__


def mapped(data):
    mapping = mmap.mmap(-1, len(data))
    mapping.write(data)
    return mapping


def strided(data):
    return memoryview(bytes(byte for byte in data for _ in range(2)))[::2]


@pytest.mark.parametrize("kind", [bytearray, memoryview, mapped, strided, lambda data: array.array("I", data)])
def test_any_bytes_like_object_is_taken(kind):
    packed = yaz0.encode(PLAIN, pad=4)
    assert yaz0.encode(kind(PLAIN), like=kind(packed), pad=4) == packed
    assert yaz0.decode(kind(packed)) == gamelz.decode(kind(packed)) == PLAIN


@pytest.mark.parametrize("data", ["text", 5, None, [1, 2], SAMPLES / "hello.szs"])
def test_other_objects_are_not_taken_for_bytes(data):
    for call in [yaz0.decode, yaz0.encode, gamelz.decode, gamelz.identify, gamelz.Archive, gamelz.cell.info]:
        with pytest.raises(TypeError, match="bytes-like"):
            call(data)


def flags(options):
    names = {name: "--" + name.replace("_", "-") for name in options}
    return [names[name] if value is True else f"{names[name]}={value}" for name, value in options.items()]


@pytest.mark.parametrize(
    ("name", "level", "options"),
    [
        ("yaz0", "fast", {"alignment": 0x80, "pad": 32, "jobs": 2}),
        ("yaz0", "best", {"variant": "mio0", "little_endian": True}),
        ("yaz0", "original", {"compressor": "wiiu"}),
        ("nlz", "best", {"variant": "lz11", "prefix": "COMP"}),
        ("nlz", "fast", {"variant": "blz"}),
        ("nlz", "original", {"compressor": "nearest", "pad": 4}),
        ("lzss", "best", {"headerless": True, "fill": 0x20}),
        ("lxp", "fast", {"method": "huffman8"}),
        ("lz77", "best", {"variant": "flag-byte"}),
    ],
)
def test_the_keywords_do_what_the_tools_options_do(tool, name, level, options):
    module = getattr(gamelz, name)
    packed = module.encode(PLAIN, level, **options)
    assert packed == tool(name, f"--{level}", *flags(options), data=PLAIN)
    for_decoding = {key: options[key] for key in ["little_endian", "headerless", "fill"] if key in options}
    assert module.decode(packed, **for_decoding) == PLAIN


def test_identify_says_what_lzscan_says(tool):
    for path in SAMPLES.iterdir():
        line = json.loads(tool("lzscan", "--identify", path))
        assert {"file": str(path), **gamelz.identify(path.read_bytes())} == line


def test_like_keeps_the_settings_and_the_bytes_away_from_an_edit():
    plain = text(200_000)
    old = yaz0.encode(plain, "best", alignment=0x2000, pad=32)
    edited = plain[:1000] + b"an edit" + plain[1000:]
    new = yaz0.encode(edited, like=old)
    assert yaz0.decode(new) == edited
    assert new[8:12] == old[8:12] and len(new) % 32 == 0
    assert old[len(old) // 2 : -100] in new
    assert yaz0.encode(edited, like=old, alignment=0)[8:12] == bytes(4)


def test_like_gives_a_prefix_unless_it_is_refused():
    old = nlz.encode(PLAIN, variant="lz11", prefix="CMPR")
    assert nlz.encode(PLAIN[1:], like=old).startswith(b"CMPR\x11")
    assert nlz.encode(PLAIN[1:], like=old, prefix="none").startswith(b"\x11")
    with pytest.raises(gamelz.Error, match="like: not Yaz0"):
        yaz0.encode(PLAIN, like=old)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: yaz0.encode(b"", "9"), 'the level has to be fast, default, best or original, not "9"'),
        (lambda: yaz0.encode(b"", variant="lz10"), "the variant has to be yaz0, yaz1, yay0 or mio0"),
        (lambda: yaz0.encode(b"", variant="yay0", alignment=16), "no alignment field"),
        (lambda: nlz.encode(PLAIN, variant="blz", prefix="COMP"), "blz takes no prefix"),
        (lambda: lxp.encode(b"", pad=0), "pad has to be from 1"),
        (lambda: lz77.encode(b"", jobs=5000), "jobs has to be from 0"),
        (lambda: lzss.decode(b"", size=5), "size needs headerless"),
    ],
)
def test_a_wrong_option_is_a_value_error(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_an_error_has_its_offset_even_in_another_process():
    rom = bytes(100) + sample("hello.szs")[:30]
    with pytest.raises(ValueError, match="input ends at 0x82") as caught:
        yaz0.decode(rom, offset=100)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (type(error), error.offset, str(error)) == (gamelz.Error, 130, str(caught.value))


@pytest.mark.parametrize("module", [*MODULES, gamelz])
def test_data_of_another_kind_is_refused(module):
    with pytest.raises(gamelz.Error):
        module.decode(sample("demo.nds"))


@pytest.mark.parametrize("module", MODULES)
def test_max_size_caps_a_decode(module):
    packed = module.encode(PLAIN)
    for decode in [module.decode, gamelz.decode]:
        assert decode(packed, max_size=len(PLAIN)) == PLAIN
        with pytest.raises(gamelz.Error, match="over the limit of 19999 bytes"):
            decode(packed, max_size=len(PLAIN) - 1)


def test_without_max_size_the_tools_limit_applies():
    longest_match = b"\x1f\xff\xf0\x00"
    bomb = b"\x11\0\0\0" + struct.pack("<I", 1 << 31) + b"\x7f\0" + 7 * longest_match
    bomb += (b"\xff" + 8 * longest_match) * 4079
    for decode in [nlz.decode, gamelz.decode]:
        with pytest.raises(gamelz.Error, match=r"over the limit of 1073741824 bytes"):
            decode(bomb)


def test_a_warning_names_the_callers_line():
    file = sample("hello.szs") + PLAIN
    for decode in [yaz0.decode, gamelz.decode]:
        with pytest.warns(gamelz.Warning, match="more bytes follow the stream") as caught:
            plain = decode(file)
        assert caught[0].filename == __file__
        assert yaz0.decode(file, offset=0) == plain


def test_an_encoder_warns_as_its_tool_does():
    with pytest.warns(gamelz.Warning, match="compressed twice"):
        yaz0.encode(sample("hello.szs"))
    with pytest.warns(gamelz.Warning, match="no known compressor"):
        yaz0.encode(PLAIN, "original", like=yaz0.encode(PLAIN, "fast"))
    with pytest.warns(gamelz.Warning, match="compressor does nothing"):
        nlz.encode(PLAIN, compressor="nearest")


def test_damaged_data_gives_a_result_or_an_error_and_nothing_else():
    def edit(data):
        archive = gamelz.Archive(data)
        archive.update({name: member + b"more" for name, member in list(archive.items())[-1:]})
        return bytes(archive)

    calls = [module.decode for module in MODULES]
    calls += [gamelz.decode, gamelz.identify, edit, gamelz.cell.info, gamelz.cell.render]
    calls += [lambda data: yaz0.encode(PLAIN[:500], like=data), lambda data: nlz.encode(PLAIN[:500], like=data)]
    seeds = [path.read_bytes() for path in sorted(SAMPLES.iterdir())]
    seeds += [gamelz.decode(sample(name)) for name in ["course.szs", "robot.mdl", "slime.spranm"]]
    seeds += [nlz.encode(PLAIN[:900], variant=variant) for variant in ["lz11", "huffman4", "rle", "blz"]]
    rng = random.Random(1)
    errors = 0
    for seed in seeds * 100:
        data = bytearray(seed[: rng.choice([len(seed), len(seed), rng.randrange(1, len(seed))])])
        for _ in range(rng.randrange(4)):
            data[rng.randrange(min(len(data), rng.choice([20, 200, len(data)])))] = rng.randrange(256)
        for call in calls:
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore", gamelz.Warning)
                    call(data)
            except gamelz.Error:
                errors += 1
    assert 0 < errors < len(seeds) * 100 * len(calls)
