"""Reading and writing the messages of a file."""

from __future__ import annotations

import errno
import io
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Protocol, cast

from gribforge._native import Message, Reader

if TYPE_CHECKING:
    from gribforge._native import _Source


# /dev/stdout and its like may lead to a file that others write to as well.
DESCRIPTOR_FOLDERS = (Path("/dev"), Path("/dev/fd"), Path("/proc/self/fd"))


class Writable(Protocol):
    def write(self, data: bytes, /) -> object: ...


def open(source: _Source, *, headers_only: bool = False) -> Reader:
    """Iterates over the fields of a path, bytes or a binary file object, compressed or not.

    A file object is read from where it stands, and is left open. With `headers_only`, the packed
    data are skipped, so the messages have no values.

    A damaged message raises GribError. Iterating again goes on with the next one.
    """
    return Reader(source, headers_only=headers_only)


def write(target: str | os.PathLike[str] | Writable, messages: Message | Iterable[Message]) -> None:
    """Writes messages to a path or a binary file object.

    A file at the path is replaced only once all are written, so it may be their source too.
    """
    # Some file objects have a path too, which need not be on this machine.
    if isinstance(target, str | os.PathLike) and not hasattr(target, "write"):
        with replacing(Path(target)) as file:
            return write(file, messages)
    for message in [messages] if isinstance(messages, Message) else messages:
        if not isinstance(message, Message):
            raise TypeError(f"only messages can be written, not {type(message).__name__}")
        write_all(cast(Writable, target), bytes(message))


def write_all(file: Writable, data: bytes) -> None:
    """An unbuffered file may take only a part. Some file objects don't say how much they took."""
    while data:
        count = file.write(data)
        if count == 0 or (count is None and isinstance(file, io.RawIOBase)):
            raise BlockingIOError("the file takes no more bytes")
        data = data[count:] if isinstance(count, int) else b""


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that replaces `path` if all goes well. A pipe or a device is opened as it is."""
    if path.exists() and (not path.is_file() or path.parent in DESCRIPTOR_FOLDERS):
        with path.open("ab") as file:
            yield file
        return
    path = path.resolve()
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    unfinished = path.with_name(f".gribforge-{os.urandom(8).hex()}")
    try:
        file = unfinished.open("xb")
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    try:
        with file:
            if path.exists():
                shutil.copymode(path, unfinished)
            yield file
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)
