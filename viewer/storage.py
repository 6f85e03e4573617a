"""Where a grid is kept: in memory if it is small, and otherwise in a temporary file that is mapped."""

import math
import mmap
import shutil
import tempfile
from collections.abc import Iterator
from typing import IO, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from viewer.errors import UserError

_IN_MEMORY_BYTES = 128 << 20
_STRIP_SAMPLES = 1 << 20


def strips_of(shape: tuple[int, ...], multiple: int = 1) -> list[slice]:
    """Runs of rows that are small enough to hold as float64, each a multiple of so many rows."""
    rows = max(_STRIP_SAMPLES // shape[1] // multiple, 1) * multiple
    return [slice(start, min(start + rows, shape[0])) for start in range(0, shape[0], rows)]


class Store:
    """Gathers an array strip by strip, from its first row. The file has no name, and goes when the array does."""

    def __init__(self, shape: tuple[int, ...], dtype: DTypeLike) -> None:
        self._shape, self._dtype, self._rows = shape, np.dtype(dtype), 0
        self._file: IO[bytes] | None = None
        length = math.prod(shape) * self._dtype.itemsize
        self.is_large = length > _IN_MEMORY_BYTES
        if self.is_large and shutil.disk_usage(tempfile.gettempdir()).free > 2 * length:
            self._file = tempfile.TemporaryFile()  # noqa: SIM115
        else:
            self._array = np.empty(shape, dtype)

    def __del__(self) -> None:
        if self._file:
            self._file.close()

    def append(self, strip: NDArray[Any]) -> None:
        if self._file is None:
            self._array[self._rows : self._rows + len(strip)] = strip
        else:
            try:
                self._file.write(np.ascontiguousarray(strip, self._dtype).data)
                self._file.flush()
            except OSError as error:
                folder = tempfile.gettempdir()
                raise UserError(f"cannot keep a large map in {folder}: {error.strerror}. Make room there.") from error
        self._rows += len(strip)

    def array(self) -> NDArray[Any]:
        if self._file is None:
            return self._array
        return np.ndarray(self._shape, self._dtype, mmap.mmap(self._file.fileno(), 0, access=mmap.ACCESS_READ))


def stowed(array: NDArray[Any]) -> NDArray[Any]:
    """The same values, out of memory if they are many."""
    if array.nbytes <= _IN_MEMORY_BYTES:
        return array
    store = Store(array.shape, array.dtype)
    store.append(array)
    return store.array()


def mapping_of(array: NDArray[Any] | None) -> mmap.mmap | None:
    owner: Any = array
    while isinstance(owner, np.ndarray):
        owner = owner.base
    return owner if isinstance(owner, mmap.mmap) else None


def release(array: NDArray[Any] | None) -> None:
    """Give back the pages of a mapped array that were just read. Windows does that by itself."""
    if (mapping := mapping_of(array)) is not None and hasattr(mmap, "MADV_DONTNEED"):
        mapping.madvise(mmap.MADV_DONTNEED)


def walk(*arrays: NDArray[Any] | None) -> Iterator[Any]:
    """Strips of arrays that have the same rows and columns, with no more than one strip in memory.

    They are for work that the order does not matter to: an array that has been turned is walked as it is stored.
    """
    first = arrays[0]
    assert first is not None
    if abs(first.strides[0]) < abs(first.strides[1]):
        arrays = tuple(None if array is None else array.swapaxes(0, 1) for array in arrays)
        first = first.swapaxes(0, 1)
    for rows in strips_of(first.shape):
        yield tuple(None if array is None else array[rows] for array in arrays)
        for array in arrays:
            release(array)
