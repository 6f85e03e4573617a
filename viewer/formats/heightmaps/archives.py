"""Unpacks zip and gzip files into a scratch folder, in two steps so that sizes can be checked in between."""

import gzip
import os
import re
import shutil
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from viewer.errors import UserError
from viewer.formats.heightmaps.limits import MAX_SQUARE, TooLarge, check_count, damaged, start_of
from viewer.formats.heightmaps.readers import ARRAY, BY_SUFFIX, RAW, SRTM
from viewer.progress import tracked

_SUFFIXES = (".zip", ".gz")
MAX_BYTES = 8 * MAX_SQUARE**2
"""As much as the largest map takes in doubles."""

_HEAD_BYTES = 1 << 16
_CHUNK_BYTES = 1 << 22
_DEPTH = 3
_FAULTS = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError, UnicodeError)


def is_archive(path: Path, by_content: bool = True) -> bool:
    suffix = path.suffix.lower()
    if suffix in _SUFFIXES or not by_content or BY_SUFFIX.get(suffix) in (RAW, SRTM, ARRAY) or suffix == ".hfz":
        return suffix in _SUFFIXES
    return start_of(path, 4).startswith((b"PK\x03\x04", b"\x1f\x8b\x08"))


class _Member(NamedTuple):
    archive: Path
    target: Path
    length: int
    """As the archive states it."""
    open: Callable[[], IO[bytes]]


class Unpacker:
    """`begin` gives each file its length and its first bytes, which hold most headers. `finish` gives it the rest."""

    def __init__(self, scratch: Path, closing: ExitStack) -> None:
        self._scratch = scratch
        self._unfinished: list[_Member] = []
        self._origins: dict[Path, Path] = {}
        self._bytes = self._files = 0
        self._last: tuple[Path, zipfile.ZipFile] | None = None
        closing.callback(self._close)

    @property
    def is_finished(self) -> bool:
        return not self._unfinished

    def begin(self, archive: Path, depth: int = 1) -> list[Path]:
        """The files that it holds, and those of the archives among them."""
        if depth > _DEPTH:
            raise UserError(f"{archive} lies within too many archives. Unpack it, and open what it holds.")
        folder = self._scratch / str(len(self._origins)) / archive.name
        self._origins[folder] = archive
        with _reading(archive):
            is_zip = start_of(archive, 2) != b"\x1f\x8b" and archive.suffix.lower() != ".gz"
            members = self._zip_members(archive, folder) if is_zip else [_gzip_member(archive, folder)]
        self._files += len(members)
        check_count(archive, self._files)
        self._spend(archive, sum(member.length for member in members))
        for member in members:
            self._write(member, _HEAD_BYTES if member.length > _HEAD_BYTES else None)
        files = []
        for member in members:
            if is_archive(member.target, by_content=False):
                self._write(member, None)
                files += self.begin(member.target, depth + 1)
            else:
                files.append(member.target)
                self._unfinished += [member] if member.length > _HEAD_BYTES else []
        return files

    def finish(self) -> None:
        needed, free = sum(member.length for member in self._unfinished), shutil.disk_usage(self._scratch).free
        if needed > free:
            raise UserError(
                f"unpacking needs {needed >> 20} MB in {self._scratch.parent}, which has {free >> 20} MB free."
            )
        for member in tracked(self._unfinished, "unpacking"):
            self._write(member, None)
        self._unfinished = []

    def as_named(self, message: str) -> str:
        """A message with the user's archives in place of our folders."""
        for folder, archive in reversed(self._origins.items()):
            message = message.replace(str(folder), str(archive))
        return message

    def _spend(self, archive: Path, length: int) -> None:
        self._bytes += length
        if self._bytes > MAX_BYTES:
            raise TooLarge(f"{archive} is too large: the limit is {MAX_BYTES / 1e9:g} GB unpacked. Open a part of it.")

    def _zip(self, archive: Path) -> zipfile.ZipFile:
        """One is open at a time, as a folder may hold thousands."""
        if self._last is None or self._last[0] != archive:
            self._close()
            self._last = archive, zipfile.ZipFile(archive)
        return self._last[1]

    def _close(self) -> None:
        if self._last:
            self._last[1].close()
            self._last = None

    def _zip_members(self, archive: Path, folder: Path) -> list[_Member]:
        members = {}
        for entry in self._zip(archive).infolist():
            if entry.flag_bits & 1:
                raise UserError(f"{archive} is locked with a password. Unzip it, and open what it holds.")
            # No name may lead out of the folder, on any system.
            parts = [
                re.sub(r'[:*?"<>|\0]', "_", part) for part in re.split(r"[/\\]", entry.filename) if part.strip(". ")
            ]
            if parts and not entry.is_dir() and "__MACOSX" not in parts:
                target = folder.joinpath(*parts)
                members[target] = _Member(archive, target, entry.file_size, partial(self._entry, archive, entry))
        return list(members.values())

    def _entry(self, archive: Path, entry: zipfile.ZipInfo) -> IO[bytes]:
        return self._zip(archive).open(entry)

    def _write(self, member: _Member, head: int | None) -> None:
        member.target.parent.mkdir(parents=True, exist_ok=True)
        with _reading(member.archive), member.open() as source, member.target.open("wb") as target:
            if head:
                target.write(source.read(head))
                target.truncate(member.length)
                return
            stated = member.length
            while chunk := source.read(_CHUNK_BYTES):
                self._spend(member.archive, max(len(chunk) - stated, 0))  # gzip's own figure is a mere hint.
                stated = max(stated - len(chunk), 0)
                target.write(chunk)


def _gzip_member(archive: Path, folder: Path) -> _Member:
    with archive.open("rb") as file:
        file.seek(max(archive.stat().st_size - 4, 0), os.SEEK_SET)
        length = min(int.from_bytes(file.read(4), "little"), 1032 * archive.stat().st_size)  # Deflate's best ratio.
    name = archive.stem if archive.suffix.lower() == ".gz" else archive.name
    return _Member(archive, folder / name, length, lambda: gzip.open(archive))  # type: ignore[arg-type, return-value]


@contextmanager
def _reading(archive: Path) -> Iterator[None]:
    try:
        yield
    except NotImplementedError as error:
        raise UserError(f"{archive} is compressed in a way that we cannot read. Unzip it, and open that.") from error
    except _FAULTS as error:
        raise damaged(archive, error) from error
    except Exception as error:  # Some builds of Python have no lzma, so its error cannot be imported.
        if type(error).__name__ == "LZMAError":
            raise damaged(archive, error) from error
        raise
