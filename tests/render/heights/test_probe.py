"""Each world's GLSL against its NumPy twin, and against the originals."""

import numpy as np
import pytest

from viewer.gl.shaders import assemble
from viewer.render.heights.probe import probe
from viewer.worlds import get_world


def points(count, spread):
    """Near the origin on both sides, and at 10^9."""
    offsets = np.random.default_rng(3).uniform(-spread, spread, (2, 3, count))
    return (offsets + np.array([[0, 1e9, -1e9], [0, -1e9, -7e8]])[..., None]).reshape(2, -1)


@pytest.fixture
def lander_rows(shared):
    return np.loadtxt(shared / "reference/lander_altitudes.csv", np.int64, delimiter=",", skiprows=1).T


def test_landers_integer_altitudes_bit_for_bit(renderer, lander_rows):
    x, z, altitude = lander_rows
    gpu, world = renderer.gpu, get_world("lander")
    source = assemble("worlds/lander.glsl", {"GROUND_SAND": 2, "GROUND_LAUNCHPAD": 6})[0]
    source += "in uvec2 position; flat out int altitude; void main() { altitude = landerAltitude(position); }"
    program = gpu.ctx.program(source, varyings=["altitude"])
    program["landerWaves"] = world.shader_inputs(1024)["landerWaves"]
    sines = gpu.upload(world.shader_inputs(1024)["landerSines"])
    sines.use(0)
    positions, results = gpu.ctx.buffer(np.stack([x, z], axis=1).astype(np.uint32)), gpu.ctx.buffer(reserve=4 * len(x))
    target = gpu.target((1, 1))
    target.use()
    gpu.ctx.vertex_array(program, [(positions, "2u", "position")]).transform(results)
    assert np.array_equal(np.frombuffer(results.read(), np.int32), altitude)


def test_exact_lander_heights_lose_no_bit_on_the_gpu(renderer, lander_rows):
    x, z, altitude = lander_rows
    heights, _ = probe(renderer.terrain, get_world("lander", 0, {"exact": True}), x / 2**24, z / 2**24)
    assert np.array_equal(np.maximum(heights, -0.3125), (0x05000000 - altitude) / 2**24)


def test_relfs_forest_on_the_gpu(renderer, shared):
    world = get_world("forest", 0, {"profile": str(shared / "reference/forest_profile.txt")})
    x, y, surface = np.loadtxt(shared / "reference/forest_points.csv", delimiter=",", skiprows=1, usecols=(0, 1, 3)).T
    assert np.abs(x).max() > 9e8
    heights, ground = probe(renderer.terrain, world, x, y)
    assert np.abs(np.maximum(heights, 204) - surface).max() < 0.02
    assert np.array_equal(ground, world.dry_ground(x, y, world.heights(x, y)))


@pytest.mark.parametrize(
    ("name", "params", "tolerance"),
    [
        ("lander", {}, 1e-4),
        ("lander", {"waves": "article"}, 1e-4),
        ("forest", {}, 0.02),
        ("plasma", {}, 1e-4 * 64),
        ("plasma", {"size": 1024, "u2": 7}, 1e-4 * 256),
    ],
)
@pytest.mark.parametrize("seed", [0, 11])
def test_formula_worlds(renderer, name, seed, params, tolerance):
    world, (x, y) = get_world(name, seed, params), np.round(points(3000, 20000) * 1024) / 1024
    heights, ground = probe(renderer.terrain, world, x, y)
    expected = world.heights(x, y)
    assert np.abs(heights - expected).max() < tolerance
    assert np.array_equal(ground, world.dry_ground(x, y, expected))


@pytest.mark.parametrize(
    ("name", "params"),
    [
        ("diamond-square", {}),
        ("diamond-square", {"roughness": 0.7, "levels": 3}),
        *[("xmountains", {"smoothing": smoothing, "mix": 0.3, "midmix": 0.6}) for smoothing in range(8)],
        ("xmountains", {"smoothing": 2, "cross": False, "fdim": 0.4}),
        ("xmountains", {"noise": "constant", "foreground": 2, "levels": 5}),
    ],
)
def test_fractals_refined_on_the_gpu(renderer, name, params):
    world = get_world(name, 6, params)
    for x, y in (points(6, 3000), np.round(points(200, 40))):
        expected = world.heights(x, y)
        assert np.abs(probe(renderer.terrain, world, x, y)[0] - expected).max() < 1e-4 * np.ptp(expected)
