"""Which 12 x 10 tiles Lander shows for a free camera, and from where. Needs no GL.

The game looks north from a fixed place: the patch lies 10 to 20 tiles ahead and the screen is upright. Here the
camera picks the patch, and the view of it stays as near the game's as the camera's heading and pitch allow.
"""

import math

import numpy as np
from numpy.typing import NDArray

from viewer.camera import Camera
from viewer.facing import square_heading
from viewer.render.frame import Frame

COLUMNS, ROWS = 12, 10

_TILE_METRES = 16
_DISTANCE = 15.0  # To the middle of the patch, in tiles.
_EYE_HEIGHT = 5.3125  # The game's lowest, above its sea.
_CLIMB = 2.5  # The most that altitude adds to that. The game lets the patch slide off the screen instead.
_HILL_ROOM = 2.0  # The view rises with ground that averages more than this above the sea.
_LEVEL_PITCH = -20.0  # Below this the patch tips toward the viewer, until straight down it is a plan.
_FALL_ALLOWED = 0.08  # Ground that falls away more steeply than this is seen from higher, not edge on.
_MOST_EXAGGERATION = 10.0  # More would leave only a sliver in view.
_NEARBY = np.indices((17, 17)).reshape(2, -1).T - 8


class Patch:
    def __init__(self, frame: Frame) -> None:
        self._frame, camera = frame, frame.camera
        self._tip = max((camera.pitch - _LEVEL_PITCH) / (-90 - _LEVEL_PITCH), 0)
        heading, ahead = math.radians(camera.heading % 360), _DISTANCE * (1 - self._tip)
        self.tile_size = size = _TILE_METRES * frame.world.metre
        """In the world's unit. All else here is in tiles."""
        (column, x), (row, y) = divmod(camera.x / size, 256), divmod(camera.y / size, 256)
        self.origin = np.array((column, row)) * 256
        x, y = x + ahead * math.sin(heading), y + ahead * math.cos(heading)
        self.centre = np.round((x, y), 9)
        """From `origin`, as are the tiles' corners."""
        turn = math.radians(square_heading(camera.heading))
        sine, cosine = round(math.sin(turn), 12), round(math.cos(turn), 12)
        self._right, self._forward = np.array((cosine, -sine)), np.array((sine, cosine))

        self.exaggeration = min(frame.scene.exaggeration, _MOST_EXAGGERATION)
        lowest, highest = (height / size for height in frame.world.height_range)
        self.sea_level = min(max(frame.scene.sea_level / size, lowest - 1), highest + 1)
        """The scene's, kept within a tile of the land's range so that the game's fixed point can hold it."""
        mean, self._fall = self._lie_of_land()
        self.base_height = max(self.sea_level * self.exaggeration, mean - _HILL_ROOM)
        """The drawn height that stays at one place on the screen: the sea's, unless the ground is far above it."""
        altitude = max((camera.z / frame.scene.exaggeration - frame.world.sea_level) / size - _EYE_HEIGHT, 0)
        self.climb = altitude / (altitude + 25)
        """0 at the game's lowest eye, and toward 1 from high up."""

    def tiles(self) -> NDArray[np.int32]:
        """Rows of (x, y, row), far ones first. x and y are a tile's south-west corner. Row 1 is at the back."""
        corners = _NEARBY + np.floor(self.centre)
        offsets = corners + 0.5 - self.centre
        across, along = offsets @ self._right, offsets @ self._forward
        row = np.ceil(ROWS / 2 - along)
        inside = (row >= 1) & (row <= ROWS) & (across >= -COLUMNS / 2) & (across < COLUMNS / 2)
        order = np.argsort(-np.hypot(across, along + _DISTANCE * (1 - self._tip))[inside], kind="stable")
        return np.column_stack([corners, row])[inside][order].astype(np.int32)

    def _lie_of_land(self) -> tuple[float, float]:
        """The patch's mean drawn height, and its fall away from the viewer. Both change smoothly as it moves."""
        corners = _NEARBY + np.floor(self.centre)
        offsets = corners - self.centre
        weights = np.maximum(1 - (offsets**2).sum(axis=1) / 49, 0)
        ground = self._frame.world.heights(*((corners + self.origin) * self.tile_size).T) / self.tile_size
        heights = np.fmax(ground, self.sea_level) * self.exaggeration
        mean, along = weights @ heights / weights.sum(), offsets @ self._forward
        return float(mean), float(-(weights * along) @ (heights - mean) / (weights @ along**2))

    def projection(self) -> NDArray[np.float64]:
        """The 3 x 4 matrix from (x, y, height, 1), measured from `centre` and `base_height`, to clip x, y and w."""
        frame, (width, height), tip = self._frame, self._frame.size, self._tip
        lift = (_EYE_HEIGHT + _CLIMB * self.climb) / _DISTANCE
        lift = (lift + min(max(self._fall - _FALL_ALLOWED, 0), 0.5)) * (1 - tip)
        sine, cosine = math.sin(tip * math.pi / 2), math.cos(tip * math.pi / 2)
        distance = _DISTANCE * (1 + 0.35 * sine) * max(1, 0.8 + 0.2 * self.exaggeration)
        across = np.array((*self._right, 0, 0))
        depth = np.array((*self._forward * cosine, -sine, distance))
        up = np.array((*self._forward * sine, cosine, 0))
        up += lift * (depth - (0, 0, 0, distance))  # The screen is upright, and sheared to keep the centre in place.

        # At 320 x 256 this is the game's 256 pixels. A wider picture has room for a little more.
        focal = min(0.8 * width, 1.25 * height) * math.tan(math.radians(Camera.fov / 2)) / frame.tan_y
        drop = (1 - tip) * np.interp(focal / height, (0, 1, 1.25), (0, 1 / 3, 1 / 6))  # Of the centre, on the screen.
        return np.array([2 * focal / width * across, 2 * focal / height * up - drop * depth, depth])
