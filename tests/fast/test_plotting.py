"""Users' names in a figure, in any script."""

import pytest

from gospa._plotting import figure

pytestmark = pytest.mark.filterwarnings("error:Glyph", "error:Matplotlib")


def draw(path, name):
    with figure(path, (3, 2)) as drawing:
        axes = drawing.subplots()
        axes.bar([name], [1], label=name)
        axes.legend()
    return axes


def test_a_character_comes_from_any_font_that_has_it(tmp_path, caplog):
    axes = draw(tmp_path / "plot.png", "\N{SCRIPT SMALL G}")  # Matplotlib's own STIX fonts do.
    for text in (*axes.get_xticklabels(), *axes.get_legend().get_texts()):
        assert len(text.get_fontfamily()) == 2
    assert not caplog.messages


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_one_plain_note_tells_of_characters_that_no_font_has(tmp_path, caplog, monkeypatch, suffix):
    from matplotlib.font_manager import fontManager

    kept = [font for font in fontManager.ttflist if font.name == "DejaVu Sans"]
    monkeypatch.setattr(fontManager, "ttflist", kept)
    path = tmp_path / f"plot.{suffix}"
    draw(path, "跟踪 क")
    assert caplog.messages == [
        f"note: no installed font has क 跟 踪, so {path} shows boxes instead"
    ]
    assert path.stat().st_size
