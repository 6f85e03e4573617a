from dataclasses import replace

import pytest

from viewer.scene import new_scene


@pytest.fixture
def classic():
    """Makes a small scene in the classic look, bare unless asked. `camera` changes some fields of the opening view."""

    def make(world, size=(320, 200), camera=None, quality="low", objects=False, **settings):
        settings["objects"] = objects
        scene = new_scene(world, look="classic", width=size[0], height=size[1], quality=quality, **settings)
        return replace(scene, camera=replace(scene.camera, **camera or {}))

    return make
