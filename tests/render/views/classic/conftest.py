from dataclasses import replace

import pytest

from viewer.scene import new_scene


@pytest.fixture
def classic():
    """Makes a small scene in the classic look. `camera` changes some fields of the opening view."""

    def make(world, size=(320, 200), camera=None, quality="low", **settings):
        scene = new_scene(world, look="classic", width=size[0], height=size[1], quality=quality, **settings)
        return replace(scene, camera=replace(scene.camera, **camera or {}))

    return make
