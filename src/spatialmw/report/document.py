"""What a report is made of. Every string is plain text, with `code` in backticks; each output format escapes it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas


Columns = dict[str, tuple[str, Callable[[Any], str]]]  # column → its heading and its format
CODE = re.compile(r"`([^`\n]+)`")  # splits a string into text and code by turns


@dataclass(frozen=True)
class Text:
    text: str
    style: str = ""  # lead, warning or heading


@dataclass(frozen=True)
class Table:
    """`name` names the files. CSV gets `frame` whole; HTML and LaTeX get `columns`."""

    name: str
    caption: str
    frame: pd.DataFrame
    columns: Columns
    note: str = ""
    folded: bool = False
    data: pd.DataFrame | None = None  # for the CSV, where `frame` is numbers already set as text

    def headings(self) -> list[str]:
        return [heading for heading, _ in self.columns.values()]

    def cells(self) -> list[tuple[str, ...]]:
        shown = [
            ["" if pd.isna(value) else show(value) for value in self.frame[name]]
            for name, (_, show) in self.columns.items()
        ]
        return list(zip(*shown, strict=True))

    def numeric(self) -> list[bool]:
        if self.data is not None:
            return [place > 0 for place in range(len(self.columns))]
        return [pd.api.types.is_numeric_dtype(self.frame[name]) for name in self.columns]


@dataclass(frozen=True)
class Figure:
    name: str
    caption: str
    draw: Callable[["Canvas"], None]
    height: float = 3.4  # inches


Block = Text | Table | Figure


@dataclass(frozen=True)
class Panel:
    """A part's own design for its opening. The part escapes whatever it puts in these."""

    html: str
    style: str = ""
    script: str = ""
    served_by: tuple[str, ...] = ()  # parts that it draws on; with no others in a study, the panel still leads


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    simulated: bool = False  # for a simulation on a page that is not wholly simulated
    opening: bool = False  # a part's answer in one screen: a few sentences and a picture, set at the top of the page
    folded: bool = False
    part: str = ""  # in a study, the part that it belongs to
    panel: Panel | None = None  # shown in place of the blocks, which still make the files and the terminal's answer


@dataclass(frozen=True)
class Page:
    title: str
    sections: Sequence[Section] = field(default_factory=list)
    simulated: bool = False
