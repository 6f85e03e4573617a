"""Random numbers as integer hashes of an address. Twin of common/hash.glsl.

A seed must keep its landscape, so nothing here may ever change.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Words = NDArray[np.uint32]

MASK = 0xFFFFFFFF
# The multipliers of Chris Wellons's public-domain "lowbias32" (2018).
_FIRST, _SECOND = 0x7FEB352D, 0x846CA68B


def mix(v: Any) -> Any:
    v = (v ^ v >> 16) * _FIRST & MASK
    v = (v ^ v >> 15) * _SECOND & MASK
    return v ^ v >> 16


def make_key(seed: int, *labels: int) -> int:
    """One 32-bit key for a seed of up to 64 bits and any further whole numbers, such as level and step."""
    key = 0x9E3779B9
    for part in (seed, seed >> 32, *labels):
        key = mix(key ^ part & MASK) + 0x9E3779B9 & MASK
    return key


def words(index: NDArray[np.integer]) -> Words:
    """The low 32 bits of each index."""
    return index.astype(np.uint32)


def hash_node(i: Words, j: Words, key: int) -> Words:
    """Hash addresses that broadcast against each other. Use the high bits of the result.

    Each axis is mixed alone first, so a grid costs only five operations a node.
    """
    h = mix(i ^ np.uint32(key)) ^ mix(j + np.uint32(key * _FIRST + 1 & MASK))
    h *= np.uint32(_FIRST)
    h ^= h >> np.uint32(15)
    h *= np.uint32(_SECOND)
    return h


def uniform(count: int, key: int) -> NDArray[np.float64]:
    """`count` numbers in [0, 1)."""
    return hash_node(np.arange(count, dtype=np.uint32), np.zeros(1, np.uint32), key) / 2.0**32
