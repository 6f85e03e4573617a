"""The map's pixels, against the NumPy worlds and Relf's own values."""

import csv
import gc
from dataclasses import replace

import moderngl
import numpy as np
import pytest
from PIL import Image, ImageFilter

from tests.frames import fly
from tests.glsl import assert_valid_glsl
from viewer import open_scene
from viewer.camera import Camera
from viewer.render.renderer import Renderer
from viewer.render.steps import run
from viewer.render.views.map import relief, view
from viewer.render.views.map.contour_labels import ContourLabels
from viewer.render.views.map.legend import Card
from viewer.render.views.map.sheet import Sheet
from viewer.scene import new_scene, world_of
from viewer.worlds.ground import Ground

BLACK, BLUE, BROWN, PURPLE = (26, 26, 28), (0, 148, 217), (194, 97, 23), (199, 26, 158)
FAR = 1e9


def contour_labels(sheet):
    labels = ContourLabels()
    run(labels.prepare(sheet))
    return labels.texts(sheet)


def map_of(world, x, y, span, size=(800, 720), params=None, **settings):
    """A map centred on (x, y), with the camera out of sight."""
    return new_scene(
        world, params=params, renderer="map", camera=Camera(x, y - 8 * span), map_north=8 * span, map_span=span,
        width=size[0], height=size[1], **settings,
    )  # fmt: skip


def axes(scene):
    """The x of each column's centre and the y of each row's."""
    pixel = scene.map_span / scene.height
    xs = scene.camera.x + scene.map_east + (np.arange(scene.width) + 0.5 - scene.width / 2) * pixel
    ys = scene.camera.y + scene.map_north - (np.arange(scene.height) + 0.5 - scene.height / 2) * pixel
    return xs, ys


def survey(renderer, scene):
    """The part of an 800 x 720 map that has no lettering, with each pixel's height, rise per pixel and ground."""
    rows, columns = slice(20, 680), slice(110, 540)
    xs, ys = axes(scene)
    xs, ys, world = xs[columns], ys[rows], world_of(scene)
    heights = world.grid(xs, ys)
    ground = world.ground(xs[None, :], ys[:, None], heights, scene.sea_level)
    return renderer.image(scene)[rows, columns].astype(int), heights, np.hypot(*np.gradient(heights)) + 1e-12, ground


def spread(values, size, kind=ImageFilter.MaxFilter):
    return np.asarray(Image.fromarray(values.astype(np.uint8)).filter(kind(size)))


def interior(mask, size):
    return spread(mask, size, ImageFilter.MinFilter) > 0


def is_ink(image, ink, tolerance=40):
    return np.abs(image.astype(int) - ink).max(axis=-1) <= tolerance


def written(scene):
    return [text.words for text in Card(Sheet(scene)).texts]


@pytest.fixture
def relf(shared):
    return {"profile": str(shared / "reference" / "forest_profile.txt")}


def check_contours(renderer, scene):
    [interval] = [float(words.split()[2]) for words in written(scene) if words.startswith("Contours every")]
    image, heights, rise, ground = survey(renderer, scene)
    plain = (ground == Ground.WOOD) if world_of(scene).map_style == "orienteering" else (ground > Ground.LAKE)
    # Where contours stand well apart, away from the north lines.
    plain = interior(plain & (image[..., 0] > image[..., 2] - 30), 9) & (interval / rise > 7) & (interval / rise < 80)
    for label in contour_labels(Sheet(scene)):
        row, column = np.indices(plain.shape)
        plain &= np.hypot(column + 110 - label.x, 700 - row - label.y) > 25
    ink = 1 - image[..., 2] / spread(image[..., 2], 7)
    number = np.rint(heights / interval)
    away = np.abs(heights - number * interval) / rise

    inked, on_contour = plain & (ink > 0.33), plain & (away < 0.25)
    assert min(inked.sum(), on_contour.sum()) > 1000
    assert np.mean(away[inked] < 1.5) > 0.99
    assert np.mean(ink[on_contour] > 0.2) > 0.97
    widths = [ink[plain & (away < 2.5) & (number % 5 == n)].mean() for n in range(5)]
    assert widths[0] > 1.5 * max(widths[1:])


@pytest.mark.parametrize(
    ("world", "x", "y", "span"),
    [
        ("lander", 30, -35, 40),
        ("lander", FAR + 30, -FAR - 35, 40),
        ("plasma", -180, -150, 24),
        ("forest", FAR, FAR, 250),
    ],
)
def test_contours_lie_at_numpy_heights_and_every_fifth_is_thicker(renderer, world, x, y, span):
    check_contours(renderer, map_of(world, x, y, span, objects=False))


@pytest.mark.parametrize("x", [300, FAR])
def test_contours_of_a_fractal(renderer, x):
    check_contours(renderer, map_of("xmountains", x, 900, 8, params={"fdim": 1.0}, sea_level=-1e4))


@pytest.mark.parametrize(
    ("world", "span"), [("lander", 90), ("plasma", 100), ("diamond-square", 40), ("xmountains", 900)]
)
def test_a_label_gives_the_height_of_the_contour_under_it(world, span):
    scene = map_of(world, FAR, 0, span, (1600, 900), sea_level=-1e4)
    sheet, (xs, ys) = Sheet(scene), axes(scene)
    labels = contour_labels(sheet)
    assert len(labels) > 4
    for label in labels:
        height = world_of(scene).height_at(xs[int(label.x)], ys[::-1][int(label.y + 0.35 * label.size)])
        assert float(label.words) == pytest.approx(height, abs=0.6 * sheet.contour_interval)


def test_contours_lie_at_relfs_heights(renderer, relf):
    check_contours(renderer, map_of("forest", 15300, 5200, 300, params=relf, objects=False))


@pytest.mark.parametrize(
    ("world", "span"), [("lander", 100), ("plasma", 120), ("diamond-square", 22.5), ("forest", 900)]
)
def test_water_is_where_numpy_says(renderer, world, span):
    scene = map_of(world, -FAR, 5000, span, objects=False)
    xs, ys = axes(scene)
    scene = replace(scene, sea_level=float(np.median(world_of(scene).survey(xs[110:540:8], ys[::8]))))
    image, heights, _, _ = survey(renderer, scene)
    blue, wet = image[..., 2] > image[..., 0] + 30, heights < scene.sea_level
    assert 0.2 < wet.mean() < 0.8
    assert blue[interior(wet, 7)].mean() > 0.999
    assert blue[interior(~wet, 7)].mean() < 0.012  # The Forest's north lines are blue too.


def test_slopes_that_face_north_west_are_the_lighter(renderer):
    image, heights, _, ground = survey(renderer, map_of("lander", 30, -35, 100))
    southward, eastward = np.gradient(heights)
    land, facing = ground == Ground.GRASS, southward + eastward
    lightness = image.mean(axis=-1)
    assert lightness[land & (facing > 0.03)].mean() > lightness[land & (facing < -0.03)].mean() + 25


def test_ground_types_have_the_orienteering_colours(renderer, relf):
    image, _, _, ground = survey(renderer, map_of("forest", 15500, 5500, 1500, params=relf, objects=False))
    colours = {
        Ground.WOOD: (255, 255, 255), Ground.THICKET: (122, 206, 118), Ground.GRASS: (255, 200, 84),
        Ground.MOOR: (255, 229, 168), Ground.LAKE: (128, 208, 244),
    }  # fmt: skip
    for kind, colour in colours.items():
        found, counts = np.unique(image[interior(ground == kind, 5)], axis=0, return_counts=True)
        assert tuple(found[counts.argmax()]) == colour


@pytest.mark.parametrize(
    ("world", "span", "size"), [("forest", 3, (640, 360)), ("lander", 77, (800, 720)), ("plasma", 4e5, (1500, 1400))]
)
def test_the_scale_bar_is_as_long_as_it_says(renderer, world, span, size):
    scene = map_of(world, 0, 0, span, size)
    card = Card(Sheet(scene))
    [label] = [t for t in card.texts if t.words[0].isdigit() and t.words.split()[-1].isalpha()]
    length, unit = label.words.replace(",", "").split()
    assert world_of(scene).unit.startswith(unit)
    top = scene.height - round(label.y)
    below = renderer.image(scene)[top + 2 : top + round(label.size), card.left + 2 : -round(1.7 * label.size)]
    drawn = np.clip((247 - below[..., 2].astype(float)) / (247 - BLACK[2]), 0, 1).sum(axis=1).max()
    assert drawn == pytest.approx(float(length) / span * scene.height, abs=0.1)


def test_symbols_are_where_relf_puts_the_features(renderer, shared, relf):
    scene = map_of("forest", 15512, 5512, 1080, (1800, 1080), params={**relf, "paths": False, "streams": False})
    image, bare = renderer.image(scene), renderer.image(replace(scene, objects=False))
    # The ink, offsets in pixels that have it, and offsets that do not. North is up the rows.
    dot, vee = ([(0, 0), (2, 0)], [(4, 4)]), ([(0, 4), (-4, -4), (3, -4)], [(0, -3), (3, 3)])
    cross, ring = ([(0, 0), (3, 3), (-4, -4)], [(0, 5), (5, 0)]), ([(4, 0), (0, -5)], [(0, 0)])
    symbols = {
        "boulder": (BLACK, *dot), "knoll": (BROWN, *dot), "pond": (BLUE, *vee), "mine": (BLACK, *vee),
        "root": (BROWN, *cross), "x": (BLACK, *cross), "cone": (BLACK, *ring),
    }  # fmt: skip
    with (shared / "reference" / "forest_features.csv").open() as file:
        features = [(int(r["x"]) - 15512 + 900, 540 - (int(r["y"]) - 5512), r["feature"]) for r in csv.DictReader(file)]
    places, explained = np.array([feature[:2] for feature in features]), np.zeros(image.shape[:2], bool)
    checked = set()
    for column, row, name in features:
        explained[row - 11 : row + 11, column - 11 : column + 11] = True
        if (np.abs(places - (column, row)).max(axis=1) < 16).sum() == 1:
            ink, inked, clear = symbols[name]
            assert all(is_ink(image[row + j, column + i], ink, 60) for i, j in inked), (name, column, row)
            assert ink == BROWN or not any(is_ink(image[row + j, column + i], ink) for i, j in clear), name
            checked.add(name)
    assert checked == symbols.keys()

    # All else that objects add to the square is buildings.
    xs, ys = axes(scene)
    town = world_of(scene).dry_ground(xs[None, :], ys[:, None], None) == Ground.TOWN
    stray = (image != bare).any(axis=-1) & ~explained & (spread(town, 7) == 0)
    assert not stray[40:-40, 400:-400].any()


def test_streams_paths_and_buildings_are_drawn_where_they_are(renderer):
    scene = map_of("forest", 1000, 2700, 720, (1600, 720))
    image, (xs, ys), world = renderer.image(scene)[:, :1300], axes(scene), world_of(scene)

    def pixels(points):
        column, row = np.rint(points[:, 0] - xs[0] - 0.01).astype(int), np.rint(ys[0] - points[:, 1]).astype(int)
        inside = (column > 80) & (column < 1300) & (row > 0) & (row < 690)
        assert inside.sum() > 20
        return row[inside], column[inside]

    box = (200, 2340, 1800, 3060)
    middles = np.concatenate([(s[:-2] + s[1:-1]) / 2 for s in world.streams.touching(box, scene.sea_level)])
    assert is_ink(image[pixels(middles)], BLUE, 80).mean() > 0.95
    plans = world.props.buildings(box, scene.sea_level)
    assert is_ink(image[pixels(plans[:, :2] + plans[:, 2:] / 2 - 1.5)], BLACK).all()
    assert not is_ink(image[pixels(plans[:, :2] + plans[:, 2:] / 2 + 1.5)], BLACK).any()
    path = world.paths(xs[None, :1300], ys[:, None])
    assert interior(path, 3).sum() > 1000
    assert is_ink(image, (102, 100, 100), 12)[interior(path, 3)].mean() > 0.9


def test_symbols_are_left_off_beyond_the_stated_span(renderer):
    for span, shown in ((2000, True), (2001, False)):
        scene = map_of("forest", 1000, 2700, span, (200, 150))
        assert (renderer.image(scene) != renderer.image(replace(scene, objects=False))).any() == shown


@pytest.mark.parametrize("heading", [0, 90, 215])
def test_the_camera_is_marked_with_its_heading(renderer, heading):
    scene = replace(map_of("lander", 0, 0, 72), camera=Camera(FAR, 5, heading=heading), map_east=10, map_north=-4)
    rows, columns = np.nonzero(is_ink(renderer.image(scene)[:500], PURPLE))
    east, north = columns + 0.5 - (400 - 100), (360 - 40) - (rows + 0.5)
    ring, tip = np.abs(np.hypot(east, north) - 12) < 2, np.hypot(east, north) > 25
    assert np.hypot(east[ring].mean(), north[ring].mean()) < 1
    assert (np.degrees(np.arctan2(east[tip].mean(), north[tip].mean())) - heading + 2) % 360 < 4


@pytest.mark.parametrize("x", [-300, FAR])
def test_the_mine_map_matches_the_cells(renderer, x):
    scene = map_of("forest", x + 3, 2700, 720, underground=True)
    image, (xs, ys) = renderer.image(scene)[20:680, 110:540], axes(scene)
    xs, ys = xs[110:540], ys[20:680]
    i, j = np.floor(xs / 16 + 0.5).astype(int), np.floor(ys / 16 + 0.5).astype(int)
    cells = world_of(scene).mines.cells((i[0], j[-1], i[-1] + 1, j[0] + 1))
    is_open, shaft = (layer[np.ix_(j - j[-1], i - i[0])] for layer in cells)
    red, light = image[..., 0] > image[..., 2].astype(int) + 100, image.min(axis=-1) > 200
    assert shaft.any()
    assert light[interior(is_open & ~shaft, 3)].all()
    assert (image.max(axis=-1)[interior(~is_open, 3)] < 110).all()
    assert red[shaft].mean() > 0.6
    assert not red[~shaft].any()
    assert {"Gallery", "Rock", "Shaft", "You"} <= set(written(scene))


def holed_ramp(folder):
    """A map of a plane that rises to the east, with a hole in it. Its 60 x 60 cells are 5 pixels each."""
    heights = np.tile(np.arange(100, 160, dtype=np.float32), (60, 1))
    heights[20:30, 30:45] = np.nan
    np.save(folder / "ramp.npy", heights)
    scene = open_scene(folder / "ramp.npy", params={"sea": False}, renderer="map", width=800, height=720)
    return replace(scene, camera=Camera(44.5, -500), map_east=0, map_north=529.5, map_span=144)


def test_gaps_in_a_file_and_all_beyond_it_read_as_no_data(renderer, tmp_path):
    scene = holed_ramp(tmp_path)
    image, heights, _, _ = survey(renderer, scene)
    missing, grey = np.isnan(heights), np.ptp(image, axis=-1) < 9
    assert missing[290:320, 220:280].all()  # The hole.
    assert grey[interior(missing, 5)].all()
    assert grey[interior(~missing, 5)].mean() < 0.1  # The highest tint is white.
    assert {"No data", "ramp"} <= set(written(scene))

    # The edges have no cliff: along a contour's direction the colour is the same right up to them.
    column = image[:, 270][interior(~missing, 5)[:, 270]]
    assert np.mean(np.abs(column - np.median(column, axis=0)).max(axis=1) < 6) > 0.96


def assorted():
    size = (601, 503)
    scenes = [map_of("forest", 1000.3, 2700, 500, size), map_of("xmountains", FAR, -77.7, 900, size)]
    scenes.append(replace(scenes[0], underground=True))
    return [
        replace(scene, camera=replace(scene.camera, y=scene.camera.y + scene.map_north), map_north=9)
        for scene in scenes
    ]


def test_tiles_equal_the_whole(renderer):
    tiled = Renderer(renderer.gpu, tile_limit=167)
    for scene in assorted():
        assert np.array_equal(tiled.image(scene), renderer.image(scene))


def test_the_picture_does_not_depend_on_what_was_drawn_before(renderer):
    for scene in assorted():
        expected, used = Renderer(renderer.gpu).image(scene), Renderer(renderer.gpu)
        for changes in (
            {"seed": 1}, {"map_east": 310}, {"map_span": 1.1 * scene.map_span}, {"sea_level": 260}, {"objects": False},
            {"exaggeration": 3}, {"quality": "low"}, {"map_span": 7, "width": 90},
        ):  # fmt: skip
            used.image(replace(scene, **changes))
            assert np.array_equal(used.image(scene), expected), changes


def test_a_repeating_world_has_the_same_map_far_away(renderer):
    near, far = (renderer.image(map_of("plasma", x + 0.25, x, 3))[20:680, 140:540] for x in (0, 256 * 4_000_000))
    assert np.abs(near.astype(int) - far).max() <= 2  # The blocks fall differently, which changes only the rounding.


def test_a_long_pan_keeps_memory_flat(renderer):
    scene, target, counts = map_of("lander", 0, 0, 40, (40, 40), quality="low"), renderer.gpu.target((40, 40)), []
    for first in (0, 80):
        for step in range(first, first + 80):
            renderer.draw(replace(scene, map_east=600.0 * step), target)
        gc.collect()
        counts.append(sum(type(thing) is moderngl.Framebuffer for thing in gc.get_objects()))
    assert counts[1] <= counts[0] + 4


@pytest.mark.parametrize("world", ["lander", "forest", "diamond-square"])
def test_extreme_sizes_and_spans(renderer, world):
    for size, span in (
        ((1, 1), 1000),
        ((1, 1), 1e8),
        ((3, 700), 0.01),
        ((2500, 2), 30),
        ((300, 200), 1e8),
        ((300, 200), 0.01),
    ):
        scene = replace(map_of(world, 0, 0, span, size, quality="low"), camera=Camera(1e12, -1e12), map_north=0)
        for underground in {False, world == "forest"}:
            image = renderer.image(replace(scene, underground=underground))
            assert image.shape == (size[1], size[0], 3)
            assert image.max(axis=-1).min() > 20  # Even the black ink is not 0, as a pixel left undrawn is.


def test_a_poster_is_the_same_map_enlarged(renderer):
    scene = map_of("forest", 1000, 2700, 500)
    poster = Image.fromarray(renderer.image(replace(scene, width=1600, height=1440)))
    small = Image.fromarray(renderer.image(scene))
    assert np.abs(np.asarray(poster.reduce(8), int) - np.asarray(small.reduce(4))).mean() < 3


def test_the_shaders_are_valid(renderer, tmp_path):
    for world in ("lander", "forest", "plasma", "xmountains"):
        for span in (100, 1e6):
            renderer.image(map_of(world, 0, 0, span, (300, 200)))
    renderer.image(map_of("forest", 0, 0, 100, (300, 200), underground=True))
    renderer.image(holed_ramp(tmp_path))
    (tmp_path / "ramp.npy").unlink()
    programs = [p for p in renderer.gpu.programs.values() if p.name.startswith("render/views/map/")]
    assert_valid_glsl(programs, tmp_path)


@pytest.mark.parametrize("world", ["forest", "xmountains"])
def test_a_zoom_makes_one_block_a_frame_and_then_catches_up(renderer, monkeypatch, world):
    scene, made = new_scene(world, seed=5, renderer="map", quality="low", width=640, height=360), []
    fly(renderer, [scene] * 6)
    block = relief.Relief._block
    monkeypatch.setattr(relief.Relief, "_block", lambda *args: made.append(1) or block(*args))
    monkeypatch.setattr(view, "_LIVE_SECONDS", 0)
    closer = replace(scene, map_span=scene.map_span / 2.3)
    first = fly(renderer, [closer])
    assert len(made) <= 1
    finished = renderer.image(closer)
    assert 0 < np.abs(first.astype(int) - finished).mean() < 15
    monkeypatch.setattr(view, "_LIVE_SECONDS", 60)
    assert np.array_equal(fly(renderer, [closer]), finished)
