"""The look of every figure, and saving them."""

import gc
import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from typing import TYPE_CHECKING

from spatialmw.numerics.forks import in_forks, usable_cores
from spatialmw.report.document import Figure
from spatialmw.report.fonts import mend_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

Files = dict[str, bytes]  # by format
Job = tuple[Figure, set[str], bool]  # the arguments of `render`

INK, MUTED, GRID = "#1f2933", "#66727f", "#dde2e7"
COLOURS = ("#1b6ca8", "#d1611f", "#3f8f5a", "#7a5aa6", "#8a8f98")
WIDTH = 9.0  # inches
DPI = 130
FEWEST_IN_PARALLEL = 3
STYLE = {
    "font.size": 10,
    "text.color": INK,
    "text.parse_math": False,  # a $ in a place's name is a dollar sign
    "text.hinting": "no_hinting",  # hinting is slow, and lost when the browser scales the picture
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.titlesize": 10.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": GRID,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "legend.frameon": False,
    "legend.fontsize": 9,
}


def render(figure: Figure, formats: set[str], simulated: bool) -> Files:
    """The figure's bytes in each format, free of dates so that a rerun gives the same file."""
    import matplotlib
    from matplotlib.figure import Figure as Canvas

    with matplotlib.rc_context(STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        canvas = Canvas(figsize=(WIDTH, figure.height), dpi=DPI)
        figure.draw(canvas)
        if simulated:
            canvas.text(0.995, 0.01, "Simulated data", ha="right", va="bottom", color=COLOURS[1], fontsize=9)
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("error", "Glyph .* missing")
                return {name: _save(canvas, name) for name in sorted(formats, reverse=True)}
        except UserWarning:
            mend_text(canvas)
            return {name: _save(canvas, name) for name in sorted(formats, reverse=True)}


def _save(canvas: "Canvas", name: str) -> bytes:
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from PIL import Image

    buffer = io.BytesIO()
    if name == "png":
        pixels, size = FigureCanvasAgg(canvas).print_to_buffer()
        Image.frombytes("RGB", size, pixels, "raw", "RGBX").save(buffer, "png", compress_level=3)
    else:
        canvas.savefig(buffer, format=name, dpi=DPI, metadata={"CreationDate": None})
    return buffer.getvalue()


@contextmanager
def rendering(jobs: Sequence[Job], workers: int | None = None) -> Iterator[Iterator[Files]]:
    """Each job's files, in order. With several cores they are drawn while the caller does other work.

    `workers` is the most processes to use; by default, one for each core that this process may use.
    """
    count = min(usable_cores(), workers or len(jobs)) if len(jobs) >= FEWEST_IN_PARALLEL else 1
    with _rare_collections():
        if count > 1:
            load_drawing()  # once, for the workers to share
        with in_forks([partial(render, *job) for job in jobs], count) as files:
            yield files


@cache
def load_drawing() -> None:
    """Import the libraries and read the font."""
    with _rare_collections():
        render(Figure("", "", lambda _: None, 0.1), {"png"}, True)


@contextmanager
def _rare_collections() -> Iterator[None]:
    """A figure is many thousands of small objects, and the collector would search them again and again."""
    before = gc.get_threshold()
    gc.set_threshold(200_000)
    try:
        yield
    finally:
        gc.set_threshold(*before)
