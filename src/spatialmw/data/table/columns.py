"""What a caller expects of a table's columns."""

import math
import re
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Column:
    """One column. A `code` is an identifier kept as text; a `count` is a number that is usually whole."""

    name: str
    kind: Literal["text", "code", "number", "count", "integer", "date"] = "number"
    aliases: tuple[str, ...] = ()
    required: bool = True
    blanks: bool = False
    least: float = -math.inf
    most: float = math.inf
    positive: bool = False
    width: int | None = None  # a numeric code shorter than this has lost its leading zeros

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "count", "integer")


def header_key(header: object) -> str:
    """A header without case, spaces or punctuation, so that `Land Area` matches `land_area`."""
    return re.sub(r"[\W_]+", "", str(header).casefold())
