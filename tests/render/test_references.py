"""Every world, look and view against its reference picture. `scripts/pictures` draws the references again."""

import numpy as np
import pytest
from PIL import Image

from tests import comparing, references


@pytest.mark.parametrize("name", references.CASES)
def test_the_picture_is_its_reference(name):
    references.assert_like_reference(references.draw(name), name)


def test_no_reference_is_left_over():
    assert {path.stem for path in references.FOLDER.iterdir()} == set(references.CASES)


def test_a_failure_writes_the_difference(tmp_path, monkeypatch):
    monkeypatch.setattr(comparing, "FAILURES", tmp_path)
    picture = references.load(references.FOLDER, "lander-mesh").copy()
    picture[40:50, 70:80] = 255, 0, 0
    with pytest.raises(AssertionError, match=r"0\.69% of pixels"):
        references.assert_like_reference(picture, "lander-mesh")
    (path,) = tmp_path.iterdir()
    with Image.open(path) as written:
        assert np.count_nonzero(np.asarray(written)[:, 320:, 0]) == 100
