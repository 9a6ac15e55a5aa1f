"""The opening picture: who is reached, where the money goes, and jobs."""

from typing import TYPE_CHECKING

import pandas as pd

from spatialmw.report import formats
from spatialmw.report.figures import COLOURS, INK, MUTED

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

MOST_BARS = 9


def draw_answer(canvas: "Canvas", steps: pd.DataFrame, homes: pd.DataFrame) -> None:
    """`steps` has a `label` for each row: a date, or a proposal. `homes` is sorted by its share of the raise."""
    from matplotlib.ticker import EngFormatter, MaxNLocator

    canvas.set_layout_engine("constrained")
    reached, jobs, *rest = canvas.subplots(1, 3 if len(homes) > 1 else 2)
    rows = range(len(steps))
    reached.barh(rows, steps["directly_affected"], color=COLOURS[0], label="directly")
    reached.barh(
        rows, steps["indirectly_affected"], left=steps["directly_affected"], color="#a9c8e0", label="by ripple"
    )
    reached.set(title="Jobs with a raise", yticks=rows, yticklabels=steps["label"])
    reached.legend(loc="upper left", ncols=2, columnspacing=0.8, handlelength=1, borderaxespad=0)
    jobs.hlines(rows, steps["job_change_lower"], steps["job_change_upper"], color=MUTED, linewidth=2)
    jobs.plot(steps["job_change"], rows, "o", color=COLOURS[1])
    jobs.axvline(0, color=INK, linewidth=0.6)
    jobs.set(title="Job change: studies' range", yticks=[])
    for axes in (reached, jobs):
        axes.set_ylim(len(steps) - 0.4, -0.6 - 0.15 * len(steps))
        axes.xaxis.set(major_formatter=EngFormatter(sep=""), major_locator=MaxNLocator(4))
    for axes in rest:
        top = homes.head(MOST_BARS)[::-1]
        bars = axes.barh(range(len(top)), top["share_of_raise"], color=COLOURS[2])
        axes.bar_label(bars, [formats.share(own, 0) for own in top["share_of_raise"]], padding=2, fontsize=8.5)
        axes.set_yticks(range(len(top)), [name.split(" (")[0][:28] for name in top["name"]], fontsize=8.5)
        axes.set(title="Share of the raise, by home", xticks=[])
        axes.margins(x=0.2)
