"""Whether a raw file is whole, as far as its bytes can show."""

import gzip
import re
import zipfile
import zlib
from pathlib import Path

GZIP = b"\x1f\x8b"
ZIP = b"PK\x03\x04"
_WEB_PAGE = re.compile(rb"(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|error)", re.IGNORECASE)


def damage_in(path: Path) -> str | None:
    """What is wrong, as a phrase like 'is empty'; None if nothing is."""
    with path.open("rb") as file:
        start = file.read(512)
    if not start:
        return "is empty"
    if _WEB_PAGE.match(start):
        return "is a web page, not data"
    try:
        if start.startswith(GZIP):
            with gzip.open(path) as content:
                while content.read(1 << 22):
                    pass
        elif start.startswith(ZIP):
            zipfile.ZipFile(path).close()
    except (EOFError, gzip.BadGzipFile, zlib.error, zipfile.BadZipFile):
        return "is cut short or damaged"
    return None
