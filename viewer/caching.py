"""The one way in which results are kept.

A key holds everything that its result depends on, by content: a World equals another of the same seed, parameters and
files. Nothing is ever marked stale. A new key just finds nothing, and the least recently used result makes room.
"""

import hashlib
import os
from collections import OrderedDict
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import wraps
from typing import Any, Generic, ParamSpec, TypeVar
from weakref import WeakSet

Value = TypeVar("Value")
Arguments = ParamSpec("Arguments")

_HASHED_BYTES = 32 << 20
_MISSING: Any = object()
_NOTHING = (_MISSING, _MISSING)
_every: "WeakSet[Cache[Any]]" = WeakSet()


class Cache(Generic[Value]):
    """Keeps up to `limit` results. Two threads may share one; at worst a result is made twice."""

    def __init__(self, limit: int = 1) -> None:
        self.limit = limit
        self._results: OrderedDict[Hashable, Value] = OrderedDict()
        self._latest: tuple[Hashable, Value] = _NOTHING
        _every.add(self)

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        latest_key, result = self._latest
        if key == latest_key:  # The usual case, which then needs no hashing.
            return result
        result = self._results.pop(key, _MISSING)
        if result is _MISSING:
            self._latest = _NOTHING
            self._trim(self.limit - 1)  # First, so that two large results are not held at once.
            result = make()
        return self.put(key, result)

    def find(self, key: Hashable) -> Value | None:
        """With `put`, for results that are made several at a time."""
        result = self._results.pop(key, _MISSING)
        if result is _MISSING:
            return None
        self._results[key], self._latest = result, (key, result)
        return result

    def put(self, key: Hashable, result: Value) -> Value:
        self._results[key], self._latest = result, (key, result)
        if len(self._results) > self.limit:
            self._trim(self.limit)
        return result

    def changed(self: "Cache[None]", key: Hashable) -> bool:
        """For a result that lives elsewhere, such as in a texture: whether it must be made again for this key."""
        if key in self._results:
            return False
        self.put(key, None)
        return True

    def values(self) -> list[Value]:
        return list(self._results.values())

    def clear(self) -> None:
        self._results.clear()
        self._latest = _NOTHING

    def __contains__(self, key: Hashable) -> bool:
        return key in self._results

    def __len__(self) -> int:
        return len(self._results)

    def _trim(self, count: int) -> None:
        while len(self._results) > count:
            with suppress(KeyError):
                self._results.popitem(last=False)


def cached(limit: int) -> Callable[[Callable[Arguments, Value]], Callable[Arguments, Value]]:
    """Keeps a function's results in a Cache, by its arguments."""

    def decorate(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
        cache: Cache[Value] = Cache(limit)

        @wraps(function)
        def lookup(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Value:
            return cache.get((*args, *kwargs.items()) if kwargs else args, lambda: function(*args, **kwargs))

        return lookup

    return decorate


def drop_all() -> None:
    """Empty every cache. Shader files are then read and compiled again, and whatever they painted is painted again."""
    for cache in list(_every):
        cache.clear()


def fingerprint(path: str | os.PathLike[str]) -> Hashable:
    """A key for what a file holds, or None if it cannot be read.

    Time stamps are too coarse to tell two quick writes apart, so they serve only for files that are slow to write.
    """
    try:
        if not os.path.isfile(path):
            return None
        status = os.stat(path)
        if status.st_size > _HASHED_BYTES:
            return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
        with open(path, "rb") as file:
            return hashlib.file_digest(file, "sha256").digest()
    except OSError:
        return None
