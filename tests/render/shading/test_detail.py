"""A finished picture shows all the detail that its pixels can hold."""

import numpy as np
import pytest
from PIL import Image

import viewer
from viewer.scene import world_of
from viewer.worlds.heightmap import surface


def ripple_contrast(folder, pixels, height, fov, kind):
    """The amplitude in the picture of ripples so many pixels long and all equally steep, seen from above."""
    altitude = 3000.0
    pixel = 2 * altitude * np.tan(np.radians(fov / 2)) / height
    wave = np.sin(2 * np.pi * np.arange(400) * 0.8 / pixels) * 0.3 * pixels * pixel / (2 * np.pi)
    np.save(folder / "ripples.npy", np.tile(wave, (100, 1)).astype(np.float32))
    Image.new("RGB", (2, 2), (128, 128, 128)).save(folder / "grey.png")
    scene = viewer.open_scene(
        folder / "ripples.npy", params={"spacing": 0.8 * pixel, "sea": False, "colour": folder / "grey.png"},
        camera=viewer.Camera(160 * pixel, 40 * pixel, altitude, 0, -90, fov), width=192, height=height, renderer=kind,
        quality="high", fog=0, clouds=0, exaggeration=1, sun_azimuth=270, sun_elevation=40,
    )  # fmt: skip
    row = viewer.render_image(scene)[height // 2 - 10 : height // 2 + 10].mean(axis=(0, 2))
    return abs((row - row.mean()) @ np.exp(2j * np.pi * np.arange(192) / pixels))


@pytest.mark.parametrize(("height", "fov", "kind"), [(720, 55, "mesh"), (1440, 55, "voxel"), (200, 2, "mesh")])
def test_ripples_six_pixels_long_keep_their_contrast(tmp_path, height, fov, kind):
    short, long = (ripple_contrast(tmp_path, pixels, height, fov, kind) for pixels in (6, 48))
    assert long > 500
    assert 0.6 < short / long < 1.2


def test_a_round_island_in_a_flat_sea_has_a_round_coast(tmp_path, monkeypatch):
    """As in SRTM, the sea is all at 0 and the land begins a little above it. The control has no shallows."""
    radius = np.hypot(*np.mgrid[-40:41, -40:41])
    np.save(tmp_path / "island.npy", np.where(radius < 30.2, 3 + np.maximum(24 - radius, 0) * 60, 0).astype(np.int16))

    def coast(spacing):
        world = world_of(viewer.open_scene(tmp_path / "island.npy", params={"spacing": spacing}))
        runs, angles = np.arange(28, 33, 0.02), np.linspace(0, np.pi / 2, 90)
        rays = spacing * (40 + runs * np.array([np.cos(angles), np.sin(angles)])[..., None])
        return runs[np.argmax(np.vectorize(world.height_at)(*rays) < 0, axis=1)]

    rounded = coast(90)
    monkeypatch.setattr(surface, "_round_shores", lambda *_: None)
    assert rounded.mean() == pytest.approx(30.2, abs=0.15)
    assert np.abs(np.diff(rounded)).mean() < 0.7 * np.abs(np.diff(coast(91))).mean()


def test_a_cliff_is_not_streaked(tmp_path):
    """Seen square on, its rock must vary nearly as much from row to row as from column to column."""
    np.save(tmp_path / "cliff.npy", np.tile(np.clip((np.arange(256)[::-1, None] - 128) * 12.0, 0, 120), 256))
    scene = viewer.open_scene(
        tmp_path / "cliff.npy", params={"spacing": 1, "sea": False}, camera=viewer.Camera(128, 110, 60), width=160,
        height=160, fog=0, sun_azimuth=220, quality="low",
    )  # fmt: skip
    luma = viewer.render_image(scene).mean(axis=2)
    down, across = np.abs(luma[6:] - luma[:-6]).mean(), np.abs(luma[:, 6:] - luma[:, :-6]).mean()
    assert across > 2
    assert down > 0.7 * across
