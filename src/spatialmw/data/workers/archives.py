"""A file's bytes as a stream, out of any gzip, zip or 7z, without holding or unpacking the whole."""

import gzip
import io
import lzma
import os
import threading
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath
from types import SimpleNamespace
from typing import IO, Any

from spatialmw.data.table.files import GZIP, ZIP
from spatialmw.errors import InputError, list_some
from spatialmw.files import require_file

SEVEN_ZIP = b"7z\xbc\xaf\x27\x1c"
DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, NotImplementedError)


@contextmanager
def open_bytes(path: Path, member: str | None) -> Iterator[IO[bytes]]:
    require_file(path)
    try:
        with ExitStack() as stack:
            stream: Any = stack.enter_context(path.open("rb"))
            if stream.peek(6).startswith(SEVEN_ZIP):
                stream = stack.enter_context(_seven_zip(path, member))
            elif stream.peek(4).startswith(ZIP):
                archive = stack.enter_context(zipfile.ZipFile(stream))
                if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):  # a workbook
                    stream.seek(0)
                else:
                    names = [entry.filename for entry in archive.infolist() if not entry.is_dir()]
                    stream = stack.enter_context(_zip_member(path, archive, _choose(path, names, member)))
            if stream.peek(2).startswith(GZIP):
                stream = stack.enter_context(gzip.open(stream))
            yield stream
    except DAMAGE as error:
        raise _damaged(path, error) from None


def _damaged(path: Path, error: Exception) -> Exception:
    if isinstance(error, MemoryError):
        return error
    return InputError(
        f"{path} cannot be unpacked: it is damaged, cut short, locked by a password or packed in a rare way. "
        "Download it again, or unpack it yourself and give the file inside."
    )


def _choose(path: Path, names: Sequence[str], member: str | None) -> str:
    # The Census Bureau packs a PDF with each table.
    tables = [name for name in names if not PurePosixPath(name).name.startswith(".") and not name.endswith(".pdf")]
    if member in names or (member is None and len(tables) == 1):
        return member or tables[0]
    if not tables:
        raise InputError(f"{path} holds no table. Download it again.")
    raise InputError(f"{path} holds {list_some(tables)}. Name the one to read with `member:`.")


def _zip_member(path: Path, archive: zipfile.ZipFile, name: str) -> IO[bytes]:
    try:
        return archive.open(name)
    except RuntimeError as error:  # it has a password
        raise _damaged(path, error) from None


@contextmanager
def _seven_zip(path: Path, member: str | None) -> Iterator[IO[bytes]]:
    """py7zr only pushes bytes, so a thread pushes them into a pipe, which holds it to the reader's pace."""
    import py7zr

    try:
        with py7zr.SevenZipFile(path) as listing:
            name = _choose(path, [entry.filename for entry in listing.list() if not entry.is_directory], member)
    except InputError:
        raise
    except Exception as error:  # py7zr lets each codec's own errors through
        raise _damaged(path, error) from None
    failures: list[Exception] = []
    outlet, inlet = os.pipe()

    def unpack() -> None:
        with os.fdopen(inlet, "wb", buffering=0) as pipe:
            try:
                with path.open("rb") as file, py7zr.SevenZipFile(file) as archive:
                    archive.extract(targets=[name], factory=SimpleNamespace(create=lambda _: _Inlet(pipe)))
            except Exception as error:
                failures.append(error)

    class Outlet(io.FileIO):
        def readinto(self, buffer: Any) -> int | None:
            count = super().readinto(buffer)
            if not count and failures:  # else a damaged archive would pass for a short file
                raise _damaged(path, failures[0])
            return count

    thread = threading.Thread(target=unpack, daemon=True)
    thread.start()
    try:
        with io.BufferedReader(Outlet(outlet)) as stream:
            yield stream
    finally:
        thread.join()


class _Inlet:
    """The little that py7zr asks of the file that it extracts to."""

    def __init__(self, pipe: IO[bytes]) -> None:
        self.pipe = pipe

    def write(self, content: bytes) -> int:
        left = memoryview(content)
        while left:
            left = left[self.pipe.write(left) :]
        return len(content)

    def seek(self, offset: int, whence: int = 0) -> int:
        return 0

    def close(self) -> None:
        """The pipe is closed by its owner, once any failure is on record."""
