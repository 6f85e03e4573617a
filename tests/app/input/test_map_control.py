import pytest
from hypothesis import given
from hypothesis import strategies as st

from viewer import Camera, open_scene
from viewer.app.input.map_control import go_to, pan, point_at, zoom
from viewer.scene import surface_below

MAP = open_scene("forest", renderer="map", camera=Camera(1000, 2000, 900), map_span=600, width=400, height=300)
pixels = st.tuples(st.floats(0, 400), st.floats(0, 300))


def test_north_is_up_and_the_span_is_the_height():
    assert point_at(MAP, 200, 150) == (1000, 2000)
    assert point_at(MAP, 400, 0) == (1400, 2300)


@given(pixels, pixels)
def test_the_ground_follows_a_drag(start, end):
    dragged = pan(MAP, end[0] - start[0], end[1] - start[1])
    assert point_at(dragged, *end) == pytest.approx(point_at(MAP, *start))
    assert dragged.camera == MAP.camera


@given(pixels, st.integers(-1000, 1000))
def test_zooming_keeps_the_ground_under_the_pointer(pixel, notches):
    zoomed = zoom(pan(MAP, 30, 40), notches, *pixel)
    assert point_at(zoomed, *pixel) == pytest.approx(point_at(pan(MAP, 30, 40), *pixel))
    assert (zoomed.map_span < 600) == (notches > 0)


@given(pixels)
def test_a_click_moves_the_camera_and_not_the_map(pixel):
    moved = go_to(MAP, *pixel)
    assert (moved.camera.x, moved.camera.y) == point_at(MAP, *pixel)
    assert moved.camera.z - surface_below(moved) == pytest.approx(900 - surface_below(MAP))
    assert point_at(moved, 0, 0) == pytest.approx(point_at(MAP, 0, 0))
