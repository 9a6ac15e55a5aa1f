"""Whether a raw file is whole, as far as its bytes can show."""

import gzip
import re
import zipfile
import zlib
from pathlib import Path

GZIP = b"\x1f\x8b"
ZIP = b"PK\x03\x04"
START_BYTES = 1 << 16
# Any declarations and comments, then a tag of HTML or of a server's error, or a comment too long to see past.
_WEB_PAGE = re.compile(
    rb"(\xef\xbb\xbf)?(?>\s+|<\?xml[^>]*>|<!--.*?-->)*+"
    rb"<(!--|(!doctype\s+html|html|head|body|error|script|meta|title|style|link|div|center|h1|br|p)\b)",
    re.IGNORECASE | re.DOTALL,
)


def is_web_page(start: bytes) -> bool:
    return bool(_WEB_PAGE.match(start))


def damage_in(path: Path) -> str | None:
    """What is wrong, as a phrase like 'is empty'; None if nothing is."""
    with path.open("rb") as file:
        start = file.read(START_BYTES)
    if not start:
        return "is empty"
    if is_web_page(start):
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
