"""Opening a file: its compression and its format, both told from its bytes."""

import gzip
import io
import zipfile
import zlib
from pathlib import Path, PurePosixPath

from spatialmw import limits
from spatialmw.data.integrity import GZIP, ZIP
from spatialmw.errors import InputError, list_some
from spatialmw.files import require_file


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
    except (EOFError, OSError, RuntimeError, zlib.error, zipfile.BadZipFile):
        raise InputError(f"{path} cannot be unpacked. Download or save it again, with no password.") from None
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
