"""Opening a file: its compression, its format and its encoding, all told from its bytes."""

import codecs
import gzip
import io
import zipfile
import zlib
from pathlib import Path, PurePosixPath

from spatialmw import limits
from spatialmw.data.integrity import GZIP, ZIP
from spatialmw.errors import InputError, did_you_mean, list_some
from spatialmw.notes import Note

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def require_file(path: Path) -> None:
    if path.is_file():
        return
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give the path of a file in it.")
    neighbours = [entry.name for entry in path.parent.iterdir()] if path.parent.is_dir() else []
    raise InputError(f"{path}: file not found. Put it there or correct the path.{did_you_mean(path.name, neighbours)}")


def read_bytes(path: Path, member: str | None = None) -> bytes:
    """The file's content, out of any gzip or zip wrapping."""
    require_file(path)
    require_size(path, path.stat().st_size)
    content = path.read_bytes()
    try:
        if content.startswith(ZIP):
            content = _unzip(path, content, member)
        if content.startswith(GZIP):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.TABLE_BYTES + 1)
            require_size(path, len(content))
    except (EOFError, OSError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
        raise InputError(f"{path} cannot be unpacked ({error}). Download or save it again.") from None
    if not content.strip():
        raise InputError(f"{path} is empty. Save the table again with a header row and its data.")
    return content


def require_size(path: Path, size: int) -> None:
    if size > limits.TABLE_BYTES:
        raise InputError(
            f"{path} unpacks to over {limits.TABLE_BYTES >> 20} MB, the limit for a table, and would need at least "
            f"{size * limits.TABLE_MEMORY_PER_BYTE / 1e9:,.0f} GB of memory. Keep only the rows and columns needed."
        )


def _unzip(path: Path, content: bytes, member: str | None) -> bytes:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = [entry.filename for entry in archive.infolist() if not entry.is_dir()]
        if "[Content_Types].xml" in names or "mimetype" in names:
            require_size(path, sum(entry.file_size for entry in archive.infolist()))
            return content  # a workbook, not an archive
        names = [name for name in names if not PurePosixPath(name).name.startswith(".")]
        chosen = names[0] if member is None and len(names) == 1 else member
        if chosen in names:
            require_size(path, archive.getinfo(chosen).file_size)
            return archive.read(chosen)
    raise InputError(f"{path} holds {list_some(names) or 'no file'}. Name the one to read with `member:`.")


def format_of(content: bytes) -> str:
    if content.startswith(b"PAR1"):
        return "parquet"
    if content.startswith((ZIP, b"\xd0\xcf\x11\xe0")):
        return "workbook"
    old_stata = len(content) > 3 and 104 <= content[0] <= 115 and content[1] in (1, 2) and content[2] == 1
    return "stata" if old_stata or content.startswith(b"<stata_dta>") else "text"


def decode(path: Path, content: bytes, encoding: str | None = None) -> tuple[str, list[Note]]:
    """The file as text. A byte-order mark outranks `encoding`; Windows-1252 is the noted last resort."""
    marked = next((name for mark, name in BYTE_ORDER_MARKS if content.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(content)
    notes = []
    try:
        text = content.decode(known or "utf-8")
    except LookupError:
        raise InputError(f"{path}: unknown encoding '{known}'. Use a name such as utf-8 or cp1252.") from None
    except UnicodeDecodeError as error:
        if known:
            raise InputError(
                f"{path} is not {known} text at byte {error.start:,}. Set `encoding:` or save it as UTF-8."
            ) from None
        text = content.decode("cp1252", errors="replace")
        doubt = "If names with accents look wrong, set `encoding:`."
        notes.append(Note("assumed", f"{path.name} is not UTF-8 and was read as Windows-1252. {doubt}"))
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError(f"{path} is not a text, Excel, Parquet or Stata file. Save it as one of those.")
    return text, notes


def _unmarked_utf16(content: bytes) -> str | None:
    start = content[:400]
    if start[1::2].count(0) > len(start) / 4:
        return "utf-16-le"
    return "utf-16-be" if start[0::2].count(0) > len(start) / 4 else None
