"""What every report of the city model opens with: whose model it is, and how it stands against the evidence."""

import textwrap
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from spatialmw.config import evidence
from spatialmw.report import formats
from spatialmw.report.document import Figure, Text
from spatialmw.report.figures import COLOURS, GRID, INK, MUTED

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

WHOSE = "In the model of Pérez Pérez (2022)"
MODEL = Text(
    "Workers choose where to live and where to look for a job, and may not find one. Job chances and rents adjust; "
    "wages, hours and prices do not. Land, benefits and each group's size are fixed, and nobody enters or leaves the "
    "zone. Firms have no power to set wages."
)


def against_studies(elasticities: Iterable[float | None]) -> list[Text]:
    """Nothing where no low wage moved."""
    found = sorted(value for value in elasticities if pd.notna(value) and value is not None)
    if not found:
        return []
    ours = " to ".join(dict.fromkeys(formats.decimal(value) for value in (found[0], found[-1])))
    median, lower, upper = map(formats.decimal, (evidence.MEDIAN, evidence.LOWER, evidence.UPPER))
    verdict = ", so the model loses more jobs than most studies find" if found[-1] < evidence.LOWER else ""
    return [
        Text(
            f"Its own-wage elasticity (% change in low-wage jobs over % change in their pay) is {ours}. Published US "
            f"studies have a median of {median} and a middle two-thirds of {lower} to {upper} ({evidence.SOURCE})"
            f"{verdict}. For a figure to quote, use `impact`."
        )
    ]


def span(percents: pd.Series) -> str:
    return " to ".join(dict.fromkeys(map(formats.percent, (percents.min(), percents.max()))))


def comparison_figure(name: str, caption: str, frame: pd.DataFrame) -> Figure:
    """`frame` has scenario, wage_percent, employment_percent and own_wage_elasticity."""
    panels = {"wage_percent": "Pay", "employment_percent": "Jobs", "own_wage_elasticity": "Own-wage elasticity"}
    height, rows = 1.3 + min(0.7 * len(frame), 4.2), np.arange(len(frame))

    def draw(canvas: "Canvas") -> None:
        for place, (column, title) in enumerate(panels.items()):
            axes = canvas.add_axes((0.27 + 0.243 * place, 0.65 / height, 0.228, 1 - 1.05 / height))
            values, own_wage = frame[column].astype(float), column == "own_wage_elasticity"
            show = formats.decimal if own_wage else formats.percent
            bars = axes.barh(rows, values.fillna(0), 0.5, color=np.where(values < 0, COLOURS[1], COLOURS[0]))
            axes.bar_label(bars, ["" if pd.isna(value) else show(value) for value in values], padding=3, fontsize=11)
            ends = np.array([0, *values.dropna(), *[evidence.LOWER, evidence.UPPER] * own_wage])
            room = 0.6 * (np.ptp(ends) or 1)
            axes.set_xlim(ends.min() - room * (values < 0).any(), ends.max() + room * (values >= 0).any() + room / 9)
            axes.set(ylim=(len(frame) - 0.5, -0.5), xticks=[], yticks=[], frame_on=False)
            axes.axvline(0, color=MUTED, linewidth=0.8)
            axes.set_title(title, fontsize=12)
            if own_wage:
                axes.axvspan(evidence.LOWER, evidence.UPPER, color=GRID, zorder=0)
                axes.set_xlabel("Grey: middle two-thirds of studies", color=MUTED, loc="right")
            elif place == 0:
                labels = [textwrap.fill(text, 25, max_lines=3, placeholder="…") for text in frame["scenario"]]
                axes.set_yticks(rows, labels, fontsize=11 if len(frame) <= 8 else 7)
                axes.tick_params(length=0, pad=8, labelcolor=INK)

    return Figure(name, caption, draw, height)
