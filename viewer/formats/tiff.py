"""TIFF's tags, and the header of an uncompressed float32 TIFF, after which the rows follow from the north."""

import struct
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from viewer.worlds.place import Transform

MAX_BYTES = 2**32 - 2**24
"""Offsets have 32 bits."""

BITS, COMPRESSION, PHOTOMETRIC, ORIENTATION, SAMPLE_FORMAT = 258, 259, 262, 274, 339
PIXEL_SCALE, TIE_POINT, TRANSFORM, GEO_KEYS, GEO_NUMBERS, GEO_TEXT = 33550, 33922, 34264, 34735, 34736, 34737
METADATA, NODATA = 42112, 42113  # GDAL's.

Tags = Mapping[int, Sequence[Any]]

_TYPES = {"B": 2, "H": 3, "I": 4, "d": 12}  # TIFF's numbers for text, short, long and double.
_GEO_TYPES = {GEO_KEYS: "H", GEO_NUMBERS: "d", GEO_TEXT: "B"}
_IN_METRES = b'<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">metre</Item></GDALMetadata>\0'


def is_tiff(start: bytes) -> bool:
    return start[:4] in (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def read_tags(path: Path, *wanted: int) -> Tags:
    """Those of the first image, as far as they can be read. GDAL gives none by number, and Pillow opens few TIFFs."""
    tags, codes = {}, {number: code for code, number in _TYPES.items()}
    with path.open("rb") as file:
        start = file.read(16)
        order = "<" if start[:2] == b"II" else ">"
        count_code, offset_code = ("Q", "Q") if b"+" in start[2:4] else ("H", "I")
        width = struct.calcsize(offset_code)

        def read(layout: str) -> tuple[Any, ...]:
            return struct.unpack(order + layout, file.read(struct.calcsize(order + layout)))

        try:
            file.seek(width)
            file.seek(*read(offset_code))
            entries = [read(f"HH{offset_code}{width}s") for _ in range(min(*read(count_code), 4096))]
            for tag, kind, count, inline in entries:
                if tag in wanted and kind in codes and 0 < count < 1 << 16:
                    layout = f"{count}{codes[kind]}"
                    if struct.calcsize(layout) <= width:
                        tags[tag] = struct.unpack_from(order + layout, inline)
                    else:
                        file.seek(*struct.unpack(order + offset_code, inline))
                        tags[tag] = read(layout)
        except (struct.error, ValueError, OverflowError, OSError):
            pass
    return tags


def tiff_header(samples: tuple[int, int], transform: Transform, system: Tags, in_metres: bool) -> bytes:
    """`system` is GeoTIFF's tags for the coordinate system, if there is one."""
    (width, height), (a, b, x, d, e, y) = samples, transform
    further: list[tuple[int, str, Sequence[Any]]] = [(tag, _GEO_TYPES[tag], system[tag]) for tag in system]
    if b == d == 0 and a > 0 > e:
        further += [(PIXEL_SCALE, "d", [a, -e, 0]), (TIE_POINT, "d", [0, 0, 0, x, y, 0])]
    else:
        further.append((TRANSFORM, "d", [a, b, 0, x, d, e, 0, y, *[0] * 7, 1]))
    if in_metres:
        further.append((METADATA, "B", _IN_METRES))

    def header(first_row: int) -> bytes:
        tags: list[tuple[int, str, Sequence[Any]]] = [
            (256, "I", [width]),
            (257, "I", [height]),
            (BITS, "H", [32]),
            (COMPRESSION, "H", [1]),  # None.
            (PHOTOMETRIC, "H", [1]),  # Black is zero.
            (273, "I", [first_row + 4 * width * row for row in range(height)]),  # Where each strip begins.
            (277, "H", [1]),  # Samples a pixel.
            (278, "I", [1]),  # Rows a strip.
            (279, "I", [4 * width] * height),  # Each strip's bytes.
            (SAMPLE_FORMAT, "H", [3]),  # Floating point.
            (NODATA, "B", b"nan\0"),
            *further,
        ]
        entries, overflow, overflow_start = b"", b"", 16 + 12 * len(tags)
        for tag, code, values in sorted(tags):
            data = struct.pack(f"<{len(values)}{code}", *values)
            if len(data) > 4:
                data, overflow = (
                    struct.pack("<I", overflow_start + len(overflow)),
                    overflow + data + bytes(len(data) % 2),
                )
            entries += struct.pack("<HHI4s", tag, _TYPES[code], len(values), data)
        return b"II*\0" + struct.pack("<IH", 8, len(tags)) + entries + bytes(6) + overflow

    return header(len(header(0)))
