import json
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from skimage.metrics import structural_similarity

import viewer
from tests import references
from viewer.output.likeness import likeness, sharpness


def luma(image):
    return np.asarray(Image.fromarray(image).convert("F"), np.float64)


def test_likeness_is_scikit_images_ssim():
    first, second = (references.load(references.FOLDER, f"xmountains-{kind}") for kind in ("mesh", "voxel"))
    assert likeness(first, second) == pytest.approx(structural_similarity(luma(first), luma(second), data_range=255))
    assert likeness(first[:6], second[:6]) is None


def test_sharpness_is_the_share_of_the_contrast():
    stripes = np.zeros((8, 8, 3), np.uint8)
    stripes[:, ::2] = 200
    assert sharpness(stripes // 4 + 50, stripes) == pytest.approx(0.25)
    assert sharpness(stripes, 0 * stripes) is None


def test_kept_frames_hold_their_scenes_and_give_the_figures_reported(cli, tmp_path):
    arguments = ("lander", "--renderer", "mesh", "--frames", 25, "--size", "96x54", "--step", 1, "--json")
    (case,) = json.loads(cli("bench", *arguments, "--keep", tmp_path / "kept")[1])
    paths = sorted((tmp_path / "kept").iterdir())
    assert [path.name for path in paths] == ["lander-mesh-step1-0010.png", "lander-mesh-step1-0020.png"]
    pairs = [
        (references.load(path.parent, path.stem), viewer.render_image(replace(viewer.open_scene(path), quality="high")))
        for path in paths
    ]
    assert case["likeness"] == pytest.approx(np.mean([likeness(*pair) for pair in pairs]), abs=1e-3)
    assert case["sharpness"] == pytest.approx(np.mean([sharpness(*pair) for pair in pairs]), abs=1e-3)
    assert 0.3 < case["likeness"] < 0.95


def test_bad_options_are_refused_before_flying(refused, tmp_path):
    (tmp_path / "file").touch()
    assert "1 to 7" in refused("bench", "--step", 8)
    assert "--quality" in refused("bench", "--step", 1, "--quality", "high")
    assert "--keep" in refused("bench", "--keep", tmp_path / "file")
