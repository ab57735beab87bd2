"""Paths, URLs, bytes and file objects as sources that can be read again, in any process."""

import io
import os
import re
import threading
from importlib import import_module
from typing import Any

from .._native import FieldSource

_URL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*(://|::)")

# One for all file objects, since several datasets may share one and its position.
_POSITION_LOCK = threading.RLock()


class _FileObject:
    """A file object that can seek. It must stay open while values are read."""

    def __init__(self, file: Any) -> None:
        self.file = file

    def read_at(self, offset: int, length: int) -> bytes:
        parts = []
        with _POSITION_LOCK:
            self.file.seek(offset)
            while length > 0 and (part := self.file.read(length)):
                parts.append(part)
                length -= len(part)
        return b"".join(parts)


class _RemoteFile:
    """A file of an fsspec file system, which is asked for ranges of bytes and never held open."""

    def __init__(self, system: Any, path: str) -> None:
        self.system, self.path, self.size = system, path, system.size(path)

    def read_at(self, offset: int, length: int) -> bytes:
        end = min(offset + length, self.size)
        if offset >= end:
            return b""
        part = bytes(self.system.cat_file(self.path, start=offset, end=end))
        if len(part) > end - offset:
            raise OSError(f"{self.path}: the server does not send ranges of bytes")
        return part

    def has_ranges(self) -> bool:
        """Some web servers don't tell the size, and some answer with the whole file."""
        return bool(self.size) and len(self.system.cat_file(self.path, start=0, end=1)) == 1


def source_of(given: Any) -> FieldSource:
    if isinstance(given, bytes | bytearray | memoryview):
        return FieldSource(bytes(given), "<bytes>")
    if isinstance(given, str) and _URL.match(given) and not os.path.exists(given):
        system, remote_path = import_module("fsspec.core").url_to_fs(given)
        return _remote(system, remote_path, given)
    if isinstance(given, io.TextIOBase):
        raise TypeError("open the file in binary mode")
    if _is_of_fsspec(given):
        return _remote(given.fs, given.path, given.path)
    if hasattr(given, "read"):
        return _file_object(given)
    if hasattr(given, "fs") and hasattr(given, "open"):
        with given as file:
            return FieldSource(file.read(), str(given.path))
    if not isinstance(given, str | os.PathLike):
        raise TypeError(f"can't read GRIB from {type(given).__name__}")
    # A link is followed now, so that a name such as `latest` may later point elsewhere.
    path = os.path.expanduser(os.fsdecode(given))
    name = os.path.abspath(path).encode(errors="replace").decode()
    if os.path.isfile(path):
        return FieldSource(os.path.realpath(path), name)
    with open(path, "rb") as pipe:
        return FieldSource(pipe.read(), name)


def _is_of_fsspec(given: Any) -> bool:
    """Whether it has the bytes of a path in a file system, and not those of a decompressor."""
    has_path = isinstance(getattr(given, "path", None), str)
    has_system = hasattr(getattr(given, "fs", None), "cat_file")
    return has_path and has_system and not getattr(given, "compression", None)


def _remote(system: Any, path: str, name: str) -> FieldSource:
    file = _RemoteFile(system, path)
    return FieldSource(file if file.has_ranges() else bytes(system.cat_file(path)), name)


def _file_object(file: Any) -> FieldSource:
    if path := _path_of(file):
        return source_of(path)
    name = f"<{type(file).__name__}>"
    if isinstance(file, io.BytesIO):
        return FieldSource(file.getvalue(), name)
    can_seek = hasattr(file, "seekable") and file.seekable()
    return FieldSource(_FileObject(file) if can_seek else file.read(), name)


def _path_of(file: Any) -> str | None:
    """The path of a file from `open`, which outlives the object and can be pickled."""
    if not isinstance(getattr(file, "raw", file), io.FileIO) or not isinstance(file.name, str):
        return None
    is_same = os.path.isfile(file.name) and os.path.samestat(
        os.stat(file.name), os.fstat(file.fileno())
    )
    return file.name if is_same and not file.writable() else None
