"""Finding a file and decoding its text, for configs and tables alike."""

import codecs
from pathlib import Path

from spatialmw.errors import InputError, did_you_mean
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
