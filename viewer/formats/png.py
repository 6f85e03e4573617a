"""Writes a PNG a strip at a time, which Pillow cannot."""

import struct
import zlib
from collections import deque
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

_GREY, _PALETTE = 0, 3
_FILTER_NONE, _FILTER_UP = 0, 2
_WORKERS = 4


def _chunk(file: IO[bytes], name: bytes, data: bytes) -> None:
    file.write(struct.pack(">I", len(data)) + name)
    file.write(data)
    file.write(struct.pack(">I", zlib.crc32(data, zlib.crc32(name))))


def _deflated(lines: NDArray[np.uint8]) -> bytes:
    """Blocks that end on a byte and refer to nothing earlier, so that strips can be packed at once and joined."""
    # Rough ground has no repeats to find, and looking only for runs is several times quicker.
    packer = zlib.compressobj(1, wbits=-15, memLevel=9, strategy=zlib.Z_RLE)
    return packer.compress(lines.data) + packer.flush(zlib.Z_SYNC_FLUSH)


def write_png(file: IO[bytes], size: tuple[int, int], strips: Iterable[NDArray[Any]], palette: bytes = b"") -> None:
    """16-bit grey or, given a palette, 8-bit indices."""
    depth, colour_type = (8, _PALETTE) if palette else (16, _GREY)
    file.write(b"\x89PNG\r\n\x1a\n")
    _chunk(file, b"IHDR", struct.pack(">IIBBBBB", *size, depth, colour_type, 0, 0, 0))
    if palette:
        _chunk(file, b"PLTE", palette)
    _chunk(file, b"IDAT", b"\x78\x01")
    checksum = zlib.adler32(b"")
    pending: deque[Future[bytes]] = deque()
    with ThreadPoolExecutor(_WORKERS) as pool:
        for strip in strips:
            rows = np.ascontiguousarray(strip, f">u{depth // 8}").view(np.uint8)
            lines = np.empty((len(rows), rows.shape[1] + 1), np.uint8)
            lines[0, 0], lines[0, 1:], lines[1:, 0] = _FILTER_NONE, rows[0], _FILTER_UP
            np.subtract(rows[1:], rows[:-1], out=lines[1:, 1:])
            checksum = zlib.adler32(lines.data, checksum)
            pending.append(pool.submit(_deflated, lines))
            if len(pending) > 2 * _WORKERS:
                _chunk(file, b"IDAT", pending.popleft().result())
        for packed in pending:
            _chunk(file, b"IDAT", packed.result())
    _chunk(file, b"IDAT", zlib.compressobj(wbits=-15).flush() + struct.pack(">I", checksum))
    _chunk(file, b"IEND", b"")
