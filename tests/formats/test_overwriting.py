"""Each writer against each kind of file."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import viewer
from viewer.cli import main
from viewer.errors import Notice
from viewer.formats.screenshot import encode_png

SCENE = viewer.open_scene("lander")
PIXELS = np.zeros((2, 2, 3), np.uint8)
TINY = ("--size", "4x4", "--quality", "low")


def export(path, *options):
    return main(["export", "forest", "-o", str(path), "--samples", "4x4", *options])


FILES = {
    "screenshot.png": lambda path: path.write_bytes(encode_png(PIXELS, SCENE, screenshot=True)),
    "render.png": lambda path: path.write_bytes(encode_png(PIXELS, SCENE)),
    "photo.png": lambda path: Image.fromarray(PIXELS).save(path),
    "grey.png": lambda path: Image.fromarray(np.eye(4, dtype=np.uint16)).save(path),
    "mask.png": lambda path: export(path, "--layer", "ground"),
    "export.npy": export,
    "export.r16": export,
    "array.npy": lambda path: np.save(path, np.eye(2)),
    "points.csv": lambda path: path.write_text("x,y\n1,2\n"),
    "features.csv": lambda path: path.write_text("x,y,feature\n"),
    "notes.txt": lambda path: path.write_text("Go north."),
    "project.toml": lambda path: path.write_text("[project]\nname = 'mine'\n"),
    "scene.toml": lambda path: viewer.save_scene(SCENE, path),
    "scene.txt": lambda path: viewer.save_scene(SCENE, path),
    "utf16.txt": lambda path: path.write_text('world = "forest"', "utf-16"),
    "damaged.toml": lambda path: path.write_text("wor"),
    "empty.tmp": Path.touch,
}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def replaced(endings, write):
    """The names of the files that a writer replaces. It must leave the others as they were."""
    names = set()
    for name in filter(lambda name: name.endswith(endings), FILES):
        FILES[name](Path(name))
        before = {path: path.read_bytes() for path in Path().iterdir()}
        if write(name) == 0:
            names.add(name)
        else:
            assert {path: path.read_bytes() for path in Path().iterdir()} == before
    return names


def test_a_scene_replaces_only_a_scene():
    def save(name):
        try:
            viewer.save_scene(SCENE, name)
        except viewer.UserError as error:
            return str(error)
        return 0

    assert replaced("", save) == {"scene.toml", "scene.txt", "utf16.txt", "damaged.toml", "empty.tmp"}


def test_a_render_replaces_only_a_picture():
    assert replaced(".png", lambda name: main(["render", "lander", *TINY, "-o", name])) == {"render.png", "photo.png"}


def test_depths_do_not_replace_exported_heights():
    assert replaced(".npy", lambda name: main(["render", "lander", *TINY, "--depth", name])) == {"array.npy"}


def test_an_export_replaces_only_its_like():
    assert replaced((".png", ".npy"), export) == {"grey.png", "mask.png", "export.npy", "array.npy"}
    assert replaced(".csv", lambda name: export(name, "--layer", "features")) == {"features.csv"}


def test_a_sidecar_does_not_replace_other_json(refused):
    Path("a.npy.json").write_text('{"licence": "mine"}')
    assert "a.npy.json is a file of another kind" in refused("export", "lander", "-o", "a.npy")
    Path("a.npy.json").write_text('{"form')
    assert export("a.npy") == 0


def test_a_render_does_not_replace_a_file_that_its_scene_reads(refused):
    FILES["array.npy"](Path("map.npy"))
    FILES["photo.png"](Path("drape.png"))
    viewer.save_scene(viewer.open_scene("map.npy", params={"colour": "drape.png"}), "a.toml")
    assert "is the source" in refused("render", "a.toml", *TINY, "-o", "drape.png")
    assert "is the source" in refused("render", "a.toml", *TINY, "--depth", "map.npy")


def test_a_screenshot_is_known_under_any_name():
    FILES["screenshot.png"](Path("a.png"))
    shutil.copy("a.png", "a.toml")
    with pytest.raises(viewer.UserError, match="is a screenshot"):
        viewer.save_scene(SCENE, "a.toml")


def test_a_new_scene_with_a_pictures_name_is_written_with_a_warning():
    with pytest.warns(Notice, match="render_image"):
        viewer.save_scene(SCENE, "new.png")
    assert 'world = "lander"' in Path("new.png").read_text()
