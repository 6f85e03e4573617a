"""Nothing that is kept may show in a result."""

import copy
import os
import pickle
import shutil
from dataclasses import asdict, replace

import numpy as np
import pytest

import viewer
from tests.comparing import assert_same_picture, difference
from tests.maps import hills
from viewer import caching, shader_files
from viewer.scene import world_of

SMALL = {"width": 96, "height": 54, "quality": "low"}


def test_the_least_recently_used_result_makes_room():
    cache, made = caching.Cache(2), []
    for key in "abacab":
        assert cache.get(key, lambda key=key: made.append(key) or key.upper()) == key.upper()
    assert made == list("abcb")


def test_a_scene_keeps_its_map_when_the_file_changes(tmp_path):
    path = tmp_path / "map.npy"
    np.save(path, hills(top=30))
    older = viewer.open_scene(path, **SMALL)
    before, stamps = viewer.render_image(older), os.stat(path)
    for turn in range(1, 6):  # More than are kept.
        np.save(path, hills(top=30)[::-1] + turn)
        os.utime(path, ns=(stamps.st_atime_ns, stamps.st_mtime_ns))
        newer = viewer.open_scene(path, **SMALL)
        assert viewer.heights(newer, 0, 0) == hills(top=30)[0, 0] + turn
    assert difference(before, viewer.render_image(newer)).mean() > 5
    path.unlink()
    caching.drop_all()
    for kept in (older, replace(older, fog=older.fog), copy.deepcopy(older)):
        assert_same_picture(before, viewer.render_image(kept))


def test_drawing_does_not_change_a_world(tmp_path):
    np.save(tmp_path / "map.npy", hills(top=30))
    world = world_of(viewer.open_scene(tmp_path / "map.npy"))
    before = world.height_at(7.3, 9.1)
    with pytest.warns(UserWarning, match="reduced"):
        assert world.shader_inputs(16)["mapHeights"].shape == (16, 16)
    assert world.height_at(7.3, 9.1) == before


@pytest.mark.parametrize("view", [{}, {"look": "classic"}, {"renderer": "map"}], ids=str)
def test_parameters_changed_in_place_show_at_once(view):
    scene = viewer.open_scene("xmountains", **SMALL, **view)
    sibling, before = replace(scene), viewer.render_image(scene)
    scene.params["fdim"] = "0.9"
    after = viewer.render_image(scene)
    assert difference(before, after).mean() > 1
    assert_same_picture(after, viewer.render_image(replace(sibling, params={"fdim": 0.9})))
    assert_same_picture(before, viewer.render_image(sibling))
    del scene.params["fdim"]
    assert_same_picture(before, viewer.render_image(scene))


def test_a_maps_parameters_can_be_changed_in_place_and_saved(tmp_path):
    np.save(tmp_path / "map.npy", hills(top=30))
    scene = viewer.open_scene(tmp_path / "map.npy")
    scene.params.update(scale="2")
    viewer.save_scene(scene, tmp_path / "view.toml")
    for each in (scene, viewer.open_scene(tmp_path / "view.toml"), pickle.loads(pickle.dumps(scene))):
        assert viewer.heights(each, 0, 0) == 2 * hills(top=30)[-1, 0]
    assert asdict(scene)["params"]["scale"] == 2
    scene.params["scale"] = "tall"
    with pytest.raises(viewer.UserError, match="scale"):
        viewer.heights(scene, 0, 0)


def test_dropping_the_caches_reads_the_shaders_again(tmp_path, monkeypatch):
    """The edit reaches the picture only through heights that were already cached on the GPU."""
    scene = viewer.open_scene("lander", renderer="voxel", **SMALL)
    before = viewer.render_depth(scene)
    edited = shutil.copytree(shader_files.SHADER_ROOT, tmp_path / "shaders") / "worlds" / "lander.glsl"
    edited.write_text(edited.read_text().replace("    return total;", "    return 2.0 * total;"))
    with monkeypatch.context() as patch:
        patch.setattr(shader_files, "SHADER_ROOT", tmp_path / "shaders")
        try:
            caching.drop_all()
            assert (viewer.render_depth(scene) != before).mean() > 0.2
        finally:
            caching.drop_all()
    assert np.array_equal(viewer.render_depth(scene), before)
