"""What a caller expects of a table's columns."""

import math
import re
from dataclasses import dataclass
from typing import Literal

FIRST_YEAR, LAST_YEAR = 1800, 2200


@dataclass(frozen=True)
class Meaning:
    """What a column's numbers stand for. Values outside `low` to `high`, zero apart, bring a warning.

    `if_low` and `if_high` give the likely mistake and its fix. They also explain the refusal of a value outside the
    column's `least` and `most`. No warning comes until more than the share `tolerated` of the values is outside.
    A value more than `spread` times above or below the median is taken to be in another unit than the rest.
    """

    name: str  # with its article: "an hourly wage"
    low: float = -math.inf
    high: float = math.inf
    if_low: str = "Check the units"
    if_high: str = "Check the units"
    tolerated: float = 0.0
    spread: float = math.inf


@dataclass(frozen=True)
class Column:
    """One column. A `code` is an identifier kept as text; a `count` is a number that is usually whole.

    Some checks follow from the name: an integer `year` has four digits, unless it is given another meaning; `lat` and
    `lon` are an inhabited point; and the places with a `land_area` have room for it.
    """

    name: str
    kind: Literal["text", "code", "number", "count", "integer", "date"] = "number"
    aliases: tuple[str, ...] = ()
    required: bool = True
    blanks: bool = False
    least: float = -math.inf
    most: float = math.inf
    positive: bool = False
    width: int | None = None  # a numeric code shorter than this has lost its leading zeros
    meaning: Meaning | None = None
    empty_is: float | None = None  # what an empty cell stands for; #N/A and its like stay missing

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "count", "integer")

    @property
    def takes_percent(self) -> bool:
        """A share does, and so does a number of which nothing is known."""
        usually = min(self.most, self.meaning.high if self.meaning else math.inf)
        return self.kind == "number" and (usually <= 1 or (usually == math.inf and self.meaning is None))


def header_key(header: object) -> str:
    """A header without case, spaces or punctuation, so that `Land Area` matches `land_area`."""
    return re.sub(r"[\W_]+", "", str(header).casefold())
