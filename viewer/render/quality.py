"""What each quality level spends. All of them draw the same ground to the same distance."""

from dataclasses import dataclass
from enum import IntEnum


class Tier(IntEnum):
    """Shaders compare QUALITY with QUALITY_LOW and so on."""

    LOW = 0
    """Baked sunlight, and reflections of the sky."""
    MEDIUM = 1
    """Per-pixel sunlight, reflected terrain and clouds."""
    HIGH = 2
    """Per-pixel materials, finer reflections, heaped clouds."""


_TIERS = {f"QUALITY_{tier.name}": tier.value for tier in Tier}


def quality_defines(tier: Tier) -> dict[str, int]:
    return {"QUALITY": tier, **_TIERS}


@dataclass(frozen=True)
class Quality:
    tier: Tier
    ring_cells: tuple[int, int]
    """Mesh cells from the camera to the outer edge of a level of detail, near and far. See `patches.Rings`."""
    voxel_fans: tuple[int, int]
    """The search tree's top fan-out and its depth below that. See `voxel.slice_count`."""
    voxel_columns: float
    """Columns marched for each pixel of width."""
    shadow_shift: int
    """Shadows are cached at 2**shadow_shift times the spacing of the colours."""
    shadow_growth: float
    """The ratio of each step toward the sun to the step before."""
    supersample: int
    """Samples a pixel, along each axis."""

    def cache_size(self, picture_height: int) -> int:
        """Texels along a side of each level of the ground cache."""
        return 1024 if picture_height > (1400, 900, 400)[self.tier] else 512


LEVELS = {
    "low": Quality(Tier.LOW, (40, 124), (4, 2), 0.75, 2, 1.2, 1),
    "medium": Quality(Tier.MEDIUM, (44, 128), (4, 2), 1.0, 1, 1.16, 1),
    "high": Quality(Tier.HIGH, (150, 236), (4, 3), 1.0, 1, 1.08, 2),
}


def quality_of(name: str) -> Quality:
    """`auto` is for the window to settle, frame by frame. Anywhere else it means `high`."""
    return LEVELS["high" if name == "auto" else name]
