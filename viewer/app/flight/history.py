"""Where the user has been: the way back and forward through jumps, and how each world was left."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from viewer.errors import UserError
from viewer.scene import Scene

LENGTH = 100


class Place(NamedTuple):
    scene: Scene
    walking: bool = False


class History:
    def __init__(self) -> None:
        self.worlds: dict[str, Place] = {}
        """How each was last left."""
        self.behind: deque[Place] = deque(maxlen=LENGTH)
        self.ahead: deque[Place] = deque(maxlen=LENGTH)

    def leave(self, here: Place) -> None:
        """Note the start of a jump."""
        self.ahead.clear()
        self._push(self.behind, here)

    def go_back(self, here: Place, go: Callable[[Place], None]) -> None:
        if not self.behind:
            raise UserError("there is no earlier place to go back to.")
        go(self.behind.pop())  # A place whose file has gone is given up.
        self.come_back_from(here)

    def come_back_from(self, here: Place) -> None:
        self._push(self.ahead, here)

    def go_forward(self, here: Place, go: Callable[[Place], None]) -> None:
        if not self.ahead:
            raise UserError("there is no later place to go forward to.")
        go(self.ahead.pop())
        self._push(self.behind, here)

    def _push(self, places: deque[Place], place: Place) -> None:
        self.worlds[place.scene.world] = place
        # With plain parameters a scene lets go of its height map, of which a hundred would not fit in memory.
        places.append(place._replace(scene=replace(place.scene, params=dict(place.scene.params))))
