import shutil
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

import viewer
from tests.glsl import assert_valid_glsl
from tests.maps import hills, opened
from tests.raycast import pixel_rays
from viewer import storage
from viewer.camera import Camera
from viewer.errors import Notice
from viewer.gl.gpu import SCREEN
from viewer.render.heights.clipmap import RECTS
from viewer.render.heights.probe import probe
from viewer.scene import world_of
from viewer.worlds.ground import Ground

SMALL = {"width": 160, "height": 90, "quality": "medium"}


def saved(folder, heights, name="map.npy"):
    np.save(folder / name, heights)
    return folder / name


def coast():
    """A flat sea, a void inland and a missing corner."""
    heights = np.maximum(hills(50, 37, 900) - 300.0, 0)
    heights[5:8, 36:40] = heights[30:, 44:] = np.nan
    return heights


def from_above(scene, x, y, z, **settings):
    return replace(scene, camera=Camera(x, y, z, pitch=-90, fov=20), width=64, height=64, quality="high", **settings)


def test_heights_are_bilinear_between_samples_counted_from_the_south(tmp_path):
    scene = viewer.open_scene(saved(tmp_path, [[10, 30], [0, 4]]), params={"spacing": 8, "spacing_y": 2})
    heights = viewer.heights(scene, [0, 8, 0, 2, 4, -3.9, -4.1, 0], [0, 0, 2, 0, 1, 0, 0, 3.1])
    np.testing.assert_array_equal(heights, [0, 4, 10, 1, 11, 0, np.nan, np.nan])


def test_a_void_takes_its_own_cell_and_nothing_more(tmp_path, cli):
    heights = np.full((3, 3), 700, np.int16)
    heights[1, 1] = -32768
    (tmp_path / "p.csv").write_text("x,y\n1,1\n1.4,0.6\n1.6,1\n0.4,0.4\n")
    lines = cli("sample", saved(tmp_path, heights), "--points", tmp_path / "p.csv")[1].splitlines()[1:]
    assert [line.split(",", 2)[2] for line in lines] == ["nan,nan,missing"] * 2 + ["700.0,700.0,grass"] * 2


@pytest.mark.parametrize(
    ("wrap", "spacing", "start"), [(False, 1, 0), (False, 927.3, 0), (False, 0.01, 0), (True, 2.7, -1e9)]
)
def test_the_gpu_agrees_with_numpy(tmp_path, renderer, wrap, spacing, start):
    world = opened(saved(tmp_path, coast()), wrap=wrap, spacing=spacing, spacing_y=1.5 * spacing)
    x, y = start + np.random.default_rng(0).uniform(-6, 60, (2, 4000)) * spacing
    heights, ground = probe(renderer.terrain, world, x, y)
    np.testing.assert_allclose(heights, world.heights(x, y), atol=2e-3)
    assert (ground == world.dry_ground(x, y, world.heights(x, y))).all()
    assert {Ground.MISSING, Ground.GRASS} <= set(ground.tolist())


def test_what_is_drawn_has_no_gaps_and_no_spikes(tmp_path):
    heights = coast()
    world = opened(saved(tmp_path, heights))
    xs, ys = np.arange(-3.0, 54), np.arange(39.0, -4, -1)
    drawn = world.survey(xs, ys)
    np.testing.assert_allclose([[world.height_at(x, y) for x in xs] for y in ys], drawn, atol=1e-4)
    assert world.height_range[0] - 1e-4 <= drawn.min() and drawn.max() <= world.height_range[1]
    drawn = drawn[3:40, 3:53]
    np.testing.assert_array_equal(drawn[heights > 0], heights[heights > 0])
    assert (drawn[heights == 0] < world.sea_level).all()
    rim = heights[4:9, 35:41]
    assert np.nanmin(rim) < drawn[5:8, 36:40].min() and drawn[5:8, 36:40].max() < np.nanmax(rim)


@pytest.mark.parametrize("wrap", [False, True])
def test_the_drawn_surface_is_the_same_in_strips_and_on_disk(tmp_path, monkeypatch, wrap):
    heights = coast().repeat(7, 0).repeat(7, 1)
    xs, ys = np.arange(-3.0, 353), np.arange(-3.0, 262)
    whole = opened(saved(tmp_path, heights), wrap=wrap).survey(xs, ys)
    monkeypatch.setattr(storage, "_STRIP_SAMPLES", 2000)
    monkeypatch.setattr(storage, "_IN_MEMORY_BYTES", 2000)
    np.testing.assert_array_equal(opened(saved(tmp_path, heights, "again.npy"), wrap=wrap).survey(xs, ys), whole)


def test_a_reduced_map_has_the_mean_of_the_samples_that_exist(tmp_path, monkeypatch):
    monkeypatch.setattr(storage, "_STRIP_SAMPLES", 300)
    heights = hills(50, 37, 900) + 1.0
    heights[9, 7] = np.nan
    with pytest.warns(Notice, match="reduced to 20x20"):
        drawn = opened(saved(tmp_path, heights)).shader_inputs(20)["mapHeights"]
    rows, columns = np.arange(1, 20) * 37 // 20, np.arange(1, 20) * 50 // 20
    means = [[np.nanmean(block) for block in np.split(strip, columns, 1)] for strip in np.split(heights[::-1], rows)]
    np.testing.assert_allclose(drawn, means, 1e-6)


def test_there_is_a_sea_only_where_the_heights_suggest_one(tmp_path):
    assert opened(saved(tmp_path, coast())).sea_level == 0
    assert opened(saved(tmp_path, coast()), sea=False).sea_level < 0
    assert opened(saved(tmp_path, hills(top=900) - 300.0)).sea_level < -300


@pytest.mark.parametrize("name", ["mesh", "voxel"])
@pytest.mark.parametrize("size", [(50, 37), (9, 80), (40, 1), (1, 1)])
def test_the_opening_view_shows_the_whole_map(tmp_path, size, name):
    heights = hills(*size) + 1000 if size != (1, 1) else [[1000]]
    scene = viewer.open_scene(saved(tmp_path, np.uint16(heights)), renderer=name, **SMALL)
    camera, depth = scene.camera, viewer.render_depth(scene)
    x, y, z = np.moveaxis(pixel_rays(scene) * np.minimum(depth, 1e9)[..., None] + (camera.x, camera.y, camera.z), -1, 0)
    on_map = (x > -0.5) & (x < size[0] - 0.5) & (y > -0.5) & (y < size[1] - 0.5)
    assert max(on_map.any(axis=0).mean(), on_map.any(axis=1).mean()) > (0.6 if size != (1, 1) else 0.1)
    assert not (on_map[0].any() or on_map[-1].any() or on_map[:, 0].any() or on_map[:, -1].any())
    if min(size) > 1:
        inland = (x > 1) & (x < size[0] - 2) & (y > 1) & (y < size[1] - 2)
        errors = np.abs(z[inland] / scene.exaggeration - viewer.heights(scene, x[inland], y[inland]))
        assert np.median(errors) < 0.01 * 60000


def test_a_colour_image_is_draped_north_up(tmp_path, renderer):
    colours = np.full((40, 60, 3), 20, np.uint8)
    colours[:20, :30, 0] = colours[:20, 30:, 1] = colours[20:, :, 2] = 220
    Image.fromarray(colours).save(tmp_path / "colours.png")
    scene = viewer.open_scene(saved(tmp_path, np.ones((32, 32))), params={"colour": tmp_path / "colours.png"})
    image = renderer.image(from_above(scene, 15.5, 15.5, 80))
    assert image[16::32, 16::32].argmax(axis=-1).tolist() == [[0, 1], [2, 2]]


def test_the_shaders_are_valid(tmp_path, renderer):
    world = opened(saved(tmp_path, hills()))
    stages = ((RECTS, "render/heights/evaluate.frag"), (SCREEN, "render/heights/probe.frag"))
    (tmp_path / "glsl").mkdir()
    assert_valid_glsl([renderer.terrain.shader.program(world, *pair) for pair in stages], tmp_path / "glsl")


def test_a_wrapped_map_repeats_far_from_the_origin(tmp_path):
    scene = viewer.open_scene(saved(tmp_path, hills(top=6)), params={"wrap": True})
    assert world_of(scene).bounds is None
    assert viewer.heights(scene, -0.5, 0) == (hills(top=6)[-1, 0] + hills(top=6)[-1, -1]) / 2
    near, far = (viewer.render_depth(from_above(scene, 3 + x, 2 - x, 60)) for x in (0, 96 * 2**23))
    assert np.ptp(near) > 2
    np.testing.assert_allclose(near, far, atol=1e-3)


def test_a_map_beyond_the_texture_limit_is_drawn_reduced_and_says_so(tmp_path, renderer):
    width = 2 * renderer.gpu.max_size + 3
    scene = viewer.open_scene(saved(tmp_path, np.tile(np.arange(width) / 100, (64, 1))))
    with pytest.warns(Notice, match="reduced"):
        depth = renderer.depth(from_above(scene, width - 900, 32, width / 100 + 50, exaggeration=1.0))
    assert depth[32, 32] == pytest.approx(59, abs=0.05)
    assert viewer.heights(scene, width - 2, 0) == (width - 2) / 100


def test_a_changed_file_is_read_again_and_a_lost_one_is_named(tmp_path, cli, refused):
    (tmp_path / "maps").mkdir()
    path, picture = saved(tmp_path / "maps", hills(), "Île à l'est.npy"), tmp_path / "view.png"
    assert cli("render", path, "-o", picture, "--size", "32x18", "--quality", "low", "--set", "scale=2")[0] == 0
    assert viewer.heights(viewer.open_scene(picture), 0, 0) == 2 * hills()[-1, 0]
    np.save(path, hills() + 1)
    assert viewer.heights(viewer.open_scene(picture), 0, 0) == 2 * hills()[-1, 0] + 2
    path.rename(tmp_path / path.name)
    assert viewer.open_scene(picture).params["file"] == str(tmp_path / path.name)
    (tmp_path / path.name).unlink()
    assert f"{path} is not there" in refused("info", picture)


def test_a_scene_moves_with_its_map(tmp_path):
    (tmp_path / "old/maps").mkdir(parents=True)
    scene = viewer.open_scene(saved(tmp_path / "old/maps", hills()))
    viewer.save_scene(scene, tmp_path / "old/view.toml")
    shutil.copytree(tmp_path / "old", tmp_path / "new")
    moved = viewer.open_scene(tmp_path / "new/view.toml")
    assert moved == replace(scene, params={**scene.params, "file": tmp_path / "new/maps/map.npy"})
