"""Meshes, with a vertex at each sample, measured from the south-west one. Heights are exaggerated."""

import json
import struct
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from viewer.errors import UserError
from viewer.output.export.colours import vertex_colours
from viewer.output.export.job import Job
from viewer.output.export.rasters import Facts, found_range
from viewer.version import __version__
from viewer.worlds.base import Floats

_BASE_SHARE = 0.02  # A solid's thickness under its lowest point, as a share of its longer side.
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_FLOAT, _UNSIGNED_INT, _VERTICES, _INDICES = 5126, 5125, 34962, 34963  # glTF takes these numbers from OpenGL.
_VERTEX_BYTES = 36  # A position, a normal and a colour.


def _all_heights(job: Job) -> tuple[Floats, NDArray[np.bool_]]:
    """[row from the south, column], with the lowest height where one is missing, and which are present."""
    heights = np.empty(job.area.samples[::-1])
    for rows, strip in job.heights("measuring"):
        heights[rows] = strip[::-1]
    present = ~np.isnan(heights)
    heights[~present] = found_range(job)[0]
    return heights, present


def _triangles(width: int, rows: slice, height: int) -> NDArray[np.int64]:
    """The vertex numbers of two triangles for each cell north of these rows, anticlockwise from above."""
    corners = np.arange(rows.start, min(rows.stop, height - 1))[:, None] * width + np.arange(width - 1)
    return (corners.reshape(-1, 1) + np.array([0, 1, width + 1, 0, width + 1, width])).reshape(-1, 3)


def _points(job: Job, heights: Floats, numbers: NDArray[np.int64]) -> NDArray[np.float32]:
    row, column = np.divmod(numbers, heights.shape[1])
    axes = (column * job.area.spacing[0], row * job.area.spacing[1], heights[row, column] * job.scene.exaggeration)
    return np.stack(axes, axis=-1, dtype="<f4")


def _y_up(vectors: NDArray[Any]) -> NDArray[Any]:
    return vectors[..., (0, 2, 1)] * np.array((1, 1, -1), vectors.dtype)


def write_glb(job: Job, file: IO[bytes]) -> Facts:
    """glTF 2.0: x is east, y up and z south. Triangles that touch a missing height are left out."""
    heights, present = _all_heights(job)
    (width, height), (dx, dy), area = job.area.samples, job.area.spacing, job.area
    diagonals = present[:-1, :-1] & present[1:, 1:]
    count = int((diagonals & present[:-1, 1:]).sum() + (diagonals & present[1:, :-1]).sum())
    if not count:
        raise UserError("no three neighbouring samples in that area have heights. Give a smaller --spacing.")
    extremes = _y_up(_points(job, heights, np.array([0, heights.size - 1, heights.argmin(), heights.argmax()])))
    vertex_bytes, index_bytes = _VERTEX_BYTES * heights.size, 12 * count
    text = json.dumps(_gltf(heights.size, count, extremes.min(axis=0).tolist(), extremes.max(axis=0).tolist())).encode()
    text += b" " * (-len(text) % 4)
    file.write(struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + vertex_bytes + index_bytes, len(text), b"JSON"))
    file.write(text + struct.pack("<I4s", vertex_bytes + index_bytes, b"BIN"))
    for rows in job.walk("writing"):
        first = max(rows.start - 1, 0)
        near = np.where(present[first : rows.stop + 1], heights[first : rows.stop + 1], np.nan)
        north, east = (np.nan_to_num(g[rows.start - first : rows.stop - first]) for g in np.gradient(near, dy, dx))
        normals = np.stack([-east, -north, np.full_like(east, 1 / job.scene.exaggeration)], axis=-1)
        normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
        colours = vertex_colours(job.scene, area.xs[None, :], area.ys[rows, None], heights[rows], np.hypot(east, north))
        points = _points(job, heights, np.arange(rows.start * width, rows.stop * width).reshape(-1, width))
        file.write(np.concatenate([_y_up(points), _y_up(normals), colours], axis=-1, dtype="<f4").tobytes())
    for rows in area.strips():
        triangles = _triangles(width, rows, height)
        file.write(triangles[present.ravel()[triangles].all(axis=1)].astype("<u4").tobytes())
    return {"height_range": found_range(job), "triangles": count}


def _gltf(vertices: int, triangles: int, least: list[float], most: list[float]) -> dict[str, Any]:
    vertex_bytes, index_bytes = _VERTEX_BYTES * vertices, 12 * triangles
    vector = {"bufferView": 0, "componentType": _FLOAT, "count": vertices, "type": "VEC3"}
    primitive = {"attributes": {"POSITION": 0, "NORMAL": 1, "COLOR_0": 2}, "indices": 3, "material": 0}
    return {
        "asset": {"version": "2.0", "generator": f"terrain-viewer {__version__}"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": "terrain", "mesh": 0}],
        "meshes": [{"name": "terrain", "primitives": [primitive]}],
        "materials": [{"name": "ground", "pbrMetallicRoughness": {"metallicFactor": 0}}],  # The default is metal.
        "accessors": [
            {**vector, "min": least, "max": most},
            {**vector, "byteOffset": 12},
            {**vector, "byteOffset": 24},
            {"bufferView": 1, "componentType": _UNSIGNED_INT, "count": 3 * triangles, "type": "SCALAR"},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": vertex_bytes, "byteStride": _VERTEX_BYTES, "target": _VERTICES},
            {"buffer": 0, "byteOffset": vertex_bytes, "byteLength": index_bytes, "target": _INDICES},
        ],
        "buffers": [{"byteLength": vertex_bytes + index_bytes}],
    }


def _write_facets(file: IO[bytes], corners: NDArray[np.float32]) -> None:
    facets = np.zeros(len(corners), _FACET)
    sides = corners[:, 1:].astype(np.float64) - corners[:, :1]
    normals = np.cross(sides[:, 0], sides[:, 1])
    facets["normal"], facets["corners"] = normals / np.linalg.norm(normals, axis=1, keepdims=True), corners
    file.write(facets.tobytes())


def write_stl(job: Job, file: IO[bytes]) -> Facts:
    """A closed solid with z up: the ground, four walls and a flat base. Missing heights become the lowest."""
    heights, _ = _all_heights(job)
    width, height = job.area.samples
    across, along = np.arange(width - 1), np.arange(height - 1) * width
    rim = np.concatenate([across, along + width - 1, heights.size - 1 - across, heights.size - width - along])
    count = 2 * (width - 1) * (height - 1) + 3 * len(rim)
    file.write(struct.pack("<80sI", f"terrain-viewer {__version__}".encode(), count))
    for rows in job.walk("writing"):
        _write_facets(file, _points(job, heights, _triangles(width, rows, height)))

    top = _points(job, heights, rim)
    bottom, lowest = top.copy(), job.lowest * job.scene.exaggeration
    bottom[:, 2] = lowest - max(_BASE_SHARE * max(job.area.extent), 1e-5 * abs(lowest))
    next_top, next_bottom = np.roll(top, -1, axis=0), np.roll(bottom, -1, axis=0)
    middle = np.broadcast_to((bottom.min(axis=0) + bottom.max(axis=0)) / 2, top.shape)
    for corners in ((top, bottom, next_bottom), (top, next_bottom, next_top), (middle, next_bottom, bottom)):
        _write_facets(file, np.stack(corners, axis=1))
    return {"height_range": found_range(job), "triangles": count}
