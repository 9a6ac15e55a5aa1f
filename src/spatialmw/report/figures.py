"""The look of every figure, and saving one."""

import io
import warnings

from spatialmw.report.document import Figure

INK, MUTED, GRID = "#1f2933", "#66727f", "#dde2e7"
COLOURS = ("#1b6ca8", "#d1611f", "#3f8f5a", "#7a5aa6", "#8a8f98")
WIDTH = 9.0  # inches
STYLE = {
    "font.size": 10,
    "text.color": INK,
    "text.parse_math": False,  # a $ in a place's name is a dollar sign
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


def render(figure: Figure, formats: set[str], simulated: bool) -> dict[str, bytes]:
    """The figure's bytes in each format, free of dates so that a rerun gives the same file."""
    import matplotlib
    from matplotlib.figure import Figure as Canvas

    files = {}
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        canvas = Canvas(figsize=(WIDTH, figure.height))
        figure.draw(canvas)
        if simulated:
            canvas.text(0.995, 0.01, "Simulated data", ha="right", va="bottom", color=COLOURS[1], fontsize=9)
        for name in formats:
            buffer = io.BytesIO()
            canvas.savefig(buffer, format=name, dpi=130, metadata={"CreationDate": None} if name == "pdf" else None)
            files[name] = buffer.getvalue()
    return files
