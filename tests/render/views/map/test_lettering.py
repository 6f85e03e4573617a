"""Titles beyond ASCII. The system's fonts are replaced by a known few, so that every machine gives the same result."""

import shutil
import subprocess
import sys
import unicodedata

import numpy as np
import pytest

from tests.maps import hills
from viewer import fonts, open_scene
from viewer.render.views.map import scripts
from viewer.render.views.map.legend import Card
from viewer.render.views.map.lettering import set_type, text_width
from viewer.render.views.map.scripts import legible, runs
from viewer.render.views.map.sheet import Sheet

STAR = "\N{WHITE MEDIUM STAR}"  # The font of icons has it, and Roboto does not.


@pytest.fixture(scope="module", autouse=True)
def system_font(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fonts")
    (folder / "DejaVuSans.ttf").write_bytes(b"damaged")
    (folder / "more").mkdir()
    shutil.copy(fonts.bundled_font().parents[1] / "Font_Awesome_6_Free-Solid-900.otf", folder / "more" / "Icons.OTF")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fonts, "font_folders", lambda: [str(folder), str(folder / "absent")])
        fonts.system_fonts.cache_clear()
        yield folder / "more" / "Icons.OTF"
    fonts.system_fonts.cache_clear()


@pytest.mark.parametrize("name", ["Jökulsárlón", "Łysa Góra", "Phan Xi Păng", "Όλυμπος", "Эльбрус"])
def test_a_title_is_the_files_name(tmp_path, name):
    path = tmp_path / f"{unicodedata.normalize('NFD', name)}.npy"
    np.save(path, hills())
    assert name in [text.words for text in Card(Sheet(open_scene(path, renderer="map"))).texts]


def test_every_letter_has_a_shape_of_its_own():
    letters = "öőøłβλЖя"
    assert len({set_type(letter, 19, False, 0)[0].tobytes() for letter in letters}) == len(letters)


def test_a_line_takes_from_the_systems_fonts_what_roboto_lacks(system_font):
    assert runs(f"Ж{STAR}") == (("Ж", fonts.bundled_font()), (STAR, system_font))
    inks = [int(set_type(words, 40, False, 0)[0][..., 0].sum()) for words in ("Ж", STAR, f"Ж{STAR}")]
    assert inks[2] == pytest.approx(inks[0] + inks[1], rel=0.02)
    assert text_width(f"Ж{STAR}", 19) == pytest.approx(text_width("Ж", 19) + text_width(STAR, 19))


@pytest.mark.parametrize(
    ("name", "title"),
    [("\U00013000 dem", None), ("caf\udce9", None), (" ", None), ("Fuji \U0001fb00", "Fuji"), ("a\tb\u200e", "a b")],
)
def test_what_no_font_has_is_never_drawn_as_boxes(name, title):
    assert legible(name) == title


def test_right_to_left_needs_a_pillow_that_can_set_it(monkeypatch, system_font):
    monkeypatch.setattr(scripts, "font_for", lambda _: system_font)
    for has_raqm, name in ((True, "חרמון"), (False, "מירון")):
        monkeypatch.setattr(scripts.features, "check", lambda _, answer=has_raqm: answer)
        assert legible(name) == (name if has_raqm else None)


def test_lettering_does_not_import_imgui():
    program = (
        "import sys; from viewer.render.views.map.lettering import text_width; text_width('\\u0416', 9); "
        "print('imgui_bundle' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "False"
