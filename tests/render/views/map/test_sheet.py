from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from viewer.render.views.map import overlay
from viewer.render.views.map.legend import Card
from viewer.render.views.map.sheet import Sheet, figure, round_above, round_below
from viewer.scene import new_scene


@given(st.floats(1e-9, 1e12) | st.sampled_from([0.001, 0.2, 5.0, 1000.0, 999.9999999999999]))
def test_round_numbers_are_the_nearest_of_1_2_and_5(value):
    series = [float(f"{digit}e{power}") for power in range(-10, 14) for digit in (1, 2, 5)]
    assert round_below(value) == max(number for number in series if number <= value)
    assert round_above(value) == min(number for number in series if number >= value)


def test_figures_have_the_decimals_of_their_step():
    cases = [(3 * 0.1, 0.1), (-1e-17, 0.05), (1e9, 500), (-2.5, 0.5), (0.002, 0.001), (187.5, 2.5), (0.75, 5 * 0.05)]
    assert [figure(*case) for case in cases] == ["0.3", "0.00", "1,000,000,000", "-2.5", "0.002", "187.5", "0.75"]


def test_the_contour_interval_follows_the_zoom_but_not_the_pan():
    scene = new_scene("forest", renderer="map")
    intervals = [Sheet(replace(scene, map_span=span)).contour_interval for span in (5, 50, 500, 5000)]
    assert intervals == sorted(set(intervals))
    assert Sheet(replace(scene, map_span=500, map_east=1e7)).contour_interval == intervals[2]


@given(st.integers(1, 6000), st.integers(1, 6000), st.floats(0.01, 1e8), st.floats(-1e12, 1e12))
def test_lettering_stays_on_the_sheet_and_out_of_the_top_left_corner(width, height, span, east):
    sheet = Sheet(new_scene("lander", width=width, height=height, map_span=span, map_east=east))
    card = Card(sheet)
    for text in (*card.texts, *overlay.grid_figures(sheet, card.left)[1], *overlay.north(sheet)[1]):
        assert 0 < text.x < width
        assert 0 < text.y < height - text.size
        assert text.x > width / 2 or text.y + text.size < height - 36
