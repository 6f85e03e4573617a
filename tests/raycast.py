"""A ray cast in NumPy that shares no geometry with the product: plain trigonometry aims it, and small steps find the
ground."""

import numpy as np

import viewer
from viewer.scene import world_of

_SURVEY_SPACING = 4.0


def pixel_rays(scene):
    """Unit rays [row from the top, column, axis]."""
    camera = scene.camera
    tangent = np.tan(np.radians(camera.fov) / 2)
    across = ((np.arange(scene.width) + 0.5) * 2 - scene.width)[None, :] / scene.height * tangent
    up = (scene.height - (np.arange(scene.height) + 0.5) * 2)[:, None] / scene.height * tangent
    pitch, heading = np.radians(camera.pitch), np.radians(camera.heading)
    level, rise = np.cos(pitch) - up * np.sin(pitch), np.sin(pitch) + up * np.cos(pitch)
    east, north = level * np.sin(heading) + across * np.cos(heading), level * np.cos(heading) - across * np.sin(heading)
    rays = np.stack(np.broadcast_arrays(east, north, rise), axis=-1)
    return rays / np.linalg.norm(rays, axis=-1, keepdims=True)


def _ceiling(scene, rays, limit):
    """A quick function of (x, y) that no ground rises above, for the fractals, whose scattered heights are slow."""
    world, camera = world_of(scene), scene.camera
    if not world.roughness:
        return lambda x, y: np.inf
    ends = 1.2 * limit * rays[:, :2] / np.maximum(np.hypot(rays[:, :1], rays[:, 1:2]), 1e-9)
    xs, ys = (
        np.arange((start + min(end.min(), 0)) // _SURVEY_SPACING, (start + max(end.max(), 0)) // _SURVEY_SPACING + 2)
        for start, end in zip((camera.x, camera.y), ends.T, strict=True)
    )
    nodes = world.survey(xs * _SURVEY_SPACING, ys * _SURVEY_SPACING)
    tops = np.maximum.reduce([nodes[1:, 1:], nodes[1:, :-1], nodes[:-1, 1:], nodes[:-1, :-1]]) + 1.5 * world.roughness

    def at(x, y):
        row, column = (np.clip(v // _SURVEY_SPACING - a[0], 0, len(a) - 2).astype(int) for v, a in ((y, ys), (x, xs)))
        return tops[row, column]

    return at


def cast(scene, rays, limit, step=0.01):
    """Distance along each ray to land or water, or inf if that is more than `limit` away over the ground."""
    camera, ceiling = scene.camera, _ceiling(scene, rays, limit)
    eye = np.array([camera.x, camera.y, camera.z])

    def is_under(directions, distance):
        x, y, z = (eye + directions * distance).T
        z = z / scene.exaggeration
        under = z < scene.sea_level
        unsure = ~under & (z < ceiling(x, y))
        under[unsure] = z[unsure] < viewer.heights(scene, x[unsure], y[unsure])
        return under

    clearance = camera.z - max(viewer.heights(scene, camera.x, camera.y), scene.sea_level) * scene.exaggeration
    assert clearance > 0
    far = np.full(len(rays), np.inf)
    ends = limit / np.maximum(np.hypot(rays[:, 0], rays[:, 1]), 1e-9)
    live, distance = np.arange(len(rays)), clearance / 4 / scene.exaggeration
    while len(live):
        steps = distance * (1 + step) ** np.arange(4)
        under = is_under(rays[live].repeat(4, axis=0), np.tile(steps, len(live))[:, None]).reshape(-1, 4)
        hit = under.any(axis=1)
        far[live[hit]] = steps[under[hit].argmax(axis=1)]
        distance = steps[-1] * (1 + step)
        live = live[~hit & (ends[live] > distance)]
    found = np.flatnonzero(far < ends)
    near, beyond = far[found] / (1 + step), far[found]
    for _ in range(3):
        middle = (near + beyond) / 2
        under = is_under(rays[found], middle[:, None])
        near, beyond = np.where(under, near, middle), np.where(under, middle, beyond)
    distances = np.full(len(rays), np.inf)
    distances[found] = (near + beyond) / 2
    return distances
