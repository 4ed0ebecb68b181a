import json

import pytest
from support import SAMPLES, sample

import gamelz
from gamelz import cell


@pytest.mark.parametrize("name", ["island.mpd", "robot.mdl", "slime.spranm"])
def test_info_is_what_cellinfo_prints(tool, name):
    for arguments, full in [([], False), (["--full"], True)]:
        printed = json.loads(tool("cellinfo", *arguments, SAMPLES / name))
        del printed["file"]
        assert cell.info(sample(name), full=full) == printed


@pytest.mark.parametrize(
    ("name", "arguments", "options"),
    [
        ("island.mpd", "", {}),
        ("island.mpd", "--atlas --palette 0", {"atlas": True, "palette": 0}),
        (
            "island.mpd",
            "--region 1,2,5,4 --scale 3 --grid --attributes",
            {"region": (1, 2, 5, 4), "scale": 3, "grid": True, "attributes": True},
        ),
        ("robot.mdl", "--face", {"face": True}),
        ("slime.spranm", "--frame 0", {"frame": 0}),
        ("slime.spranm", "--animation 0", {"animation": 0}),
    ],
)
def test_a_picture_is_what_cellrender_draws(tool, name, arguments, options):
    assert cell.render(sample(name), **options) == tool("cellrender", "-c", *arguments.split(), SAMPLES / name)


def test_what_cannot_be_drawn_is_an_error_or_a_warning():
    with pytest.raises(gamelz.Error, match="no palette 99"):
        cell.render(sample("island.mpd"), palette=99)
    with pytest.raises(gamelz.Error, match="over the limit"):
        cell.render(sample("island.mpd"), scale=10_000)
    with pytest.raises(ValueError, match="choose one"):
        cell.render(sample("slime.spranm"), atlas=True, frame=0)
    with pytest.warns(gamelz.Warning, match="there is no map"):
        cell.render(sample("slime.spranm"), grid=True)
