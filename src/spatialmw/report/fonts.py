"""Names in any script: drawn in an installed font that has the letters, or else replaced. Never boxes."""

from functools import cache
from itertools import groupby
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

FAMILY = "DejaVu Sans"  # comes with matplotlib


def legible(name: str, otherwise: str) -> str:
    """`name` if the installed fonts can draw it, else `otherwise`, such as the place's id."""
    return name if all(map(_family_with, name)) else otherwise


def mend_text(canvas: "Canvas") -> None:
    """Give each text the fonts that it needs. A run of letters that no font has becomes its first code point."""
    from matplotlib.axis import Axis
    from matplotlib.text import Text

    for axis in canvas.findobj(Axis):
        labels = [label.get_text() for label in axis.get_ticklabels()]
        if labels != (mended := list(map(_replaced, labels))):
            axis.set_ticks(axis.get_ticklocs(), mended)
    for text in canvas.findobj(Text):
        text.set_text(_replaced(text.get_text()))
        text.set_fontfamily([FAMILY, *sorted(set(map(_family_with, text.get_text())) - {FAMILY})])


def _replaced(text: str) -> str:
    runs = groupby(text, lambda letter: bool(_family_with(letter)))
    return "".join("".join(run) if known else f"[U+{ord(next(run)):04X}]" for known, run in runs)


@cache
def _family_with(letter: str) -> str:
    if letter == "\n" or ord(letter) in _letters(FAMILY):
        return FAMILY
    from matplotlib.font_manager import fontManager

    # The others that come with matplotlib hold mathematics under other letters' codes, or only boxes.
    installed = sorted({font.name for font in fontManager.ttflist if "mpl-data" not in font.fname})
    return next((name for name in installed if "Last" not in name and ord(letter) in _letters(name)), "")


@cache
def _letters(family: str) -> frozenset[int]:
    from matplotlib.font_manager import FontProperties, findfont, get_font

    try:
        font = get_font(findfont(FontProperties(family=[family]), fallback_to_default=False))
    except (OSError, RuntimeError, ValueError):
        return frozenset()
    return frozenset(font.get_charmap() if font.scalable else ())
