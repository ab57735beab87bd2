"""Reading from all kinds of source, and writing."""

import bz2
import gzip
import io
import mmap
import os
import tarfile
import threading
import zipfile

import fsspec
import gribforge
import pytest
from fields import large, small
from gribforge import GribError

MESSAGES = [small(subCentre=1), large(20_000), small(subCentre=3)]
PARTS = [bytes(message) for message in MESSAGES]
DATA = b"header\r\n".join(PARTS)


class Trickle:
    """Has nothing but `read`, gives 7 bytes at a time, and may then raise."""

    def __init__(self, data, error=None):
        self.file, self.error = io.BytesIO(data), error

    def read(self, size):
        data = self.file.read(min(size, 7))
        if self.error and not data:
            raise self.error
        return data


def parts(source):
    return [bytes(message) for message in gribforge.open(source)]


@pytest.fixture
def path(tmp_path):
    path = tmp_path / os.fsdecode(b"field\xff.grib")
    path.write_bytes(DATA)
    return path


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress])
@pytest.mark.parametrize("kind", [bytes, bytearray, memoryview, io.BytesIO, Trickle])
def test_memory_and_streams(kind, compress):
    assert parts(kind(compress(DATA))) == PARTS


def test_paths_and_files(path):
    assert parts(path) == parts(str(path)) == PARTS
    with path.open("rb") as file:
        assert parts(mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)) == PARTS
        file.seek(len(PARTS[0]))
        assert parts(file) == PARTS[1:] and not file.closed


def test_archives_and_fsspec(tmp_path):
    (tmp_path / "a").write_bytes(DATA)
    with tarfile.open(tmp_path / "a.tgz", "w:gz") as tar:
        tar.add(tmp_path / "a", "a")
    with tarfile.open(tmp_path / "a.tgz", "r|gz") as tar:
        assert parts(tar.extractfile(tar.next())) == PARTS
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive, archive.open("a", "w") as member:
        gribforge.write(member, MESSAGES)
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        assert parts(archive.open("a")) == PARTS
    with fsspec.open(f"zip://a::{tmp_path}/a.zip") as file:
        assert parts(file) == PARTS


def test_a_pipe_that_another_thread_fills(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    threading.Thread(target=gribforge.write, args=(tmp_path / "pipe", MESSAGES)).start()
    assert parts(tmp_path / "pipe") == PARTS


def test_a_message_is_given_as_soon_as_it_has_arrived():
    reading, writing = os.pipe()
    with open(reading, "rb") as source, open(writing, "wb", buffering=0) as sink:
        gribforge.write(sink, MESSAGES[0])
        assert next(gribforge.open(source))["subCentre"] == 1


@pytest.mark.parametrize("error", [ConnectionError(), InterruptedError(), KeyboardInterrupt()])
@pytest.mark.parametrize("data", [b"", DATA[:2], PARTS[0], DATA[:5000], gzip.compress(DATA)[:999]])
def test_an_exception_of_the_file_reaches_the_caller(error, data):
    with pytest.raises(type(error)) as raised:
        parts(Trickle(data, error))
    assert raised.value is error


def test_what_is_no_source_is_named(path):
    with pytest.raises(FileNotFoundError, match="absent.grib: No such file or directory$"):
        gribforge.open("absent.grib")
    with pytest.raises(IsADirectoryError):
        parts(path.parent)
    with pytest.raises(TypeError, match="binary mode"):
        parts(io.StringIO("GRIB"))
    with pytest.raises(TypeError, match="not int"):
        gribforge.open(3)
    with pytest.raises(GribError, match="GRIB"):
        parts(b"<html>404</html>")


def test_reading_goes_on_after_a_damaged_message(path):
    path.write_bytes(PARTS[0][:-1] + b"8" + PARTS[2])
    reader = gribforge.open(path)
    with pytest.raises(GribError, match="grib: .*byte 0"):
        next(reader)
    assert [message["subCentre"] for message in reader] == [3]


def test_messages_outlive_their_reader(path):
    with gribforge.open(path) as reader:
        first = next(reader)
    assert first.values[0] == 1
    with pytest.raises(ValueError, match="closed"):
        next(reader)


def test_a_header_has_no_values_and_is_not_written(path):
    header = next(gribforge.open(path, headers_only=True))
    assert header["subCentre"] == 1
    with pytest.raises(GribError):
        _ = header.values
    with pytest.raises(GribError):
        gribforge.write(path, header)


def test_a_file_can_be_rewritten_from_itself_through_a_link(path):
    path.chmod(0o640)
    link = path.with_name("link")
    link.symlink_to(path)
    gribforge.write(link, (message for message in gribforge.open(path) if message["subCentre"]))
    assert path.read_bytes() == PARTS[0] + PARTS[2] and path.stat().st_mode & 0o777 == 0o640


def test_a_failed_write_leaves_the_old_file(path):
    with pytest.raises(TypeError, match="not int"):
        gribforge.write(path, [small(), 5])
    assert path.read_bytes() == DATA and list(path.parent.iterdir()) == [path]
    with pytest.raises(FileNotFoundError, match="absent/x"):
        gribforge.write(path.parent / "absent/x", small())
    with pytest.raises(OSError, match="No space"):
        gribforge.write("/dev/full", small())


def test_short_writes_are_continued():
    class Narrow(io.BytesIO):
        def write(self, data):
            return super().write(data[:100])

    gribforge.write(file := Narrow(), MESSAGES)
    assert file.getvalue() == b"".join(PARTS)
