"""The header of an uncompressed float32 TIFF, after which the rows follow from the north."""

import struct

MAX_BYTES = 2**32 - 2**24
"""Offsets have 32 bits."""

_TYPES = {"B": 2, "H": 3, "I": 4, "d": 12}  # TIFF's numbers for text, short, long and double.


def tiff_header(samples: tuple[int, int], first: tuple[float, float], spacing: tuple[float, float]) -> bytes:
    """`first` is the place of the north-west sample."""
    (width, height), (dx, dy) = samples, spacing

    def header(first_row: int) -> bytes:
        tags: list[tuple[int, str, list[float] | bytes]] = [
            (256, "I", [width]),
            (257, "I", [height]),
            (258, "H", [32]),  # Bits a sample.
            (259, "H", [1]),  # No compression.
            (262, "H", [1]),  # Black is zero.
            (273, "I", [first_row + 4 * width * row for row in range(height)]),  # Where each strip begins.
            (277, "H", [1]),  # Samples a pixel.
            (278, "I", [1]),  # Rows a strip.
            (279, "I", [4 * width] * height),  # Each strip's bytes.
            (339, "H", [3]),  # Floating point.
            (33550, "d", [dx, dy, 0]),  # GeoTIFF: a pixel's size.
            (33922, "d", [0, 0, 0, first[0] - dx / 2, first[1] + dy / 2, 0]),  # GeoTIFF: the north-west corner.
            (42113, "B", b"nan\0"),  # GDAL: the value for missing data.
        ]
        entries, overflow, overflow_start = b"", b"", 16 + 12 * len(tags)
        for tag, code, values in tags:
            data = struct.pack(f"<{len(values)}{code}", *values)
            if len(data) > 4:
                data, overflow = struct.pack("<I", overflow_start + len(overflow)), overflow + data
            entries += struct.pack("<HHI4s", tag, _TYPES[code], len(values), data)
        return b"II*\0" + struct.pack("<IH", 8, len(tags)) + entries + bytes(6) + overflow

    return header(len(header(0)))
