"""A border sample's figures."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from spatialmw.border.report.view import GAP, HOME, INTERVAL, WORK, View, band_name
from spatialmw.report import formats
from spatialmw.report.choropleth import Atlas, draw_choropleths
from spatialmw.report.document import Figure
from spatialmw.report.figures import COLOURS, INK, MUTED

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

HEADLINES = {
    "Panel, workplace minimum": ("1", "(3)", WORK),
    "Panel, residence minimum": ("1", "(3)", HOME),
    "Same residence": ("2", "(3)", GAP),
    "Corner counties": ("H.3", "(3)", GAP),
}
# A design → the area that its comparison flow leaves, and the one it enters.
COMPARED = {"Panel": ("C", "D"), "Same residence": ("A", "A"), "Corner": ("A", "D")}


def headline_figure(views: Sequence[View]) -> Figure | None:
    found = [
        view.rows(*key).assign(label=f"{view.title}: {label}" if len(views) > 1 else label)
        for view in views
        for label, key in HEADLINES.items()
    ]
    rows = pd.concat(found).dropna(subset="estimate")
    if rows.empty:
        return None
    height = 1.5 + 0.45 * len(rows)

    def draw(canvas: "Canvas") -> None:
        left, places = min(0.03 + 0.009 * rows["label"].str.len().max(), 0.6), np.arange(len(rows))
        axes = canvas.add_axes((left, 0.7 / height, 0.98 - left, 1 - 1.1 / height))
        axes.axvline(0, color=INK, linewidth=0.8)
        axes.hlines(
            places, rows[INTERVAL[0]], rows[INTERVAL[1]], COLOURS[0], linewidth=2, label="Jackknife over states"
        )
        axes.hlines(places + 0.2, rows["lower"], rows["upper"], COLOURS[4], linewidth=1, label="The paper's clusters")
        axes.plot(rows["estimate"], places, "o", color=COLOURS[0])
        axes.set_yticks(places, rows["label"])
        axes.set(ylim=(len(rows) - 0.4, -0.5), xlabel="Elasticity")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2)

    caption = "How low-wage commuting across a border responds to the minimum wage, with 95% intervals"
    return Figure("border_elasticities", caption, draw, height)


def strategy_figure() -> Figure:
    centres = {"A": np.array([0, 1]), "B": np.array([1.6, 1]), "C": np.array([0, 0]), "D": np.array([1.6, 0])}

    def arrow(axes: "Axes", start: np.ndarray, end: np.ndarray, colour: str, style: str = "-") -> None:
        axes.annotate(
            "", tuple(end), tuple(start), arrowprops={"arrowstyle": "-|>", "color": colour, "ls": style, "lw": 1.6}
        )

    def draw(canvas: "Canvas") -> None:
        for place, (design, (home, work)) in enumerate(COMPARED.items()):
            axes = canvas.add_axes((0.02 + place / 3, 0.08, 0.29, 0.78), xlim=(-0.6, 2.2), ylim=(-0.45, 1.45))
            axes.set_title(design)
            axes.set_axis_off()
            for name in {"A", "B", home, work}:
                x, y = centres[name]
                axes.bar(x, 0.8, 1.1, y - 0.4, color=COLOURS[name == "B"], alpha=0.15)
                axes.text(x - 0.48, y - 0.32, "B raises" if name == "B" else name, fontsize=9)
            axes.axvline(0.8, color=MUTED, linestyle=":", linewidth=1)
            arrow(axes, centres["A"], centres["B"], COLOURS[1], "--")
            within = np.array([0, 0.36]) * (home == work)
            arrow(axes, centres[home], centres[work] - within, INK)

    caption = "Each design sets the dashed flow, whose workplace raises its minimum, against the solid one"
    return Figure("border_designs", caption, draw, height=2.2)


def event_figure(view: View) -> Figure | None:
    rows = view.rows("events")
    if rows.empty or rows["estimate"].isna().any():
        return None
    reach = int(rows["years_since"].max())

    def draw(canvas: "Canvas") -> None:
        axes = canvas.add_axes((0.1, 0.16, 0.88, 0.78))
        _intervals(axes, rows["years_since"], rows)
        axes.plot(-1, 0, "o", color=COLOURS[0], markerfacecolor="white")
        axes.axvline(-0.5, color=MUTED, linestyle=":", linewidth=1)
        labels = [f"≤ −{reach}", *map(formats.count, range(1 - reach, reach)), f"≥ {reach}"]
        axes.set_xticks(range(-reach, reach + 1), labels)
        axes.set_xlabel("Years since the workplace's minimum rose relative to the residence's")

    caption = "Event study: low-wage commuters from the same home county, against the year before, with 95% intervals"
    return Figure(view.exhibit("event_study"), caption, draw, height=3.1)


def bands_figure(view: View) -> Figure | None:
    rows = view.rows("bands")
    rows = rows[rows["term"].isin([GAP, WORK])].set_index("column").reindex(view.bands)
    if rows.empty or rows["estimate"].isna().all():
        return None

    def draw(canvas: "Canvas") -> None:
        axes = canvas.add_axes((0.1, 0.24, 0.88, 0.7))
        _intervals(axes, np.arange(len(rows)), rows)
        sizes = [
            f"N = {row.observations:,.0f}" if pd.notna(row.estimate) else "not identified" for row in rows.itertuples()
        ]
        axes.set_xticks(range(len(rows)), [f"{band_name(b)}\n{n}" for b, n in zip(rows.index, sizes, strict=True)])
        axes.set_xlim(-0.5, len(rows) - 0.5)

    design = "same-residence" if view.facts["own_state_flows"] else "panel"
    caption = f"The {design} design's elasticity by the width of the band, with 95% intervals"
    return Figure(view.exhibit("band_widths"), caption, draw, height=2.7)


def _intervals(axes: "Axes", places: object, rows: pd.DataFrame) -> None:
    axes.axhline(0, color=INK, linewidth=0.8)
    axes.vlines(np.asarray(places), rows[INTERVAL[0]], rows[INTERVAL[1]], COLOURS[0])
    axes.plot(np.asarray(places), rows["estimate"], "o", color=COLOURS[0])
    axes.set_ylabel("Elasticity")
    axes.grid(axis="y")


def trends_figure(view: View) -> Figure:
    years = view.facts["years"]
    wages = view.wages[view.wages["year"].isin(years)].pivot(index="year", columns="state", values="minimum_wage")
    sides = view.crossings[["residence_state", "workplace_state"]].to_numpy()
    borders = sorted({tuple(sorted(both)) for both in sides})
    gaps = pd.concat([(wages[a] - wages[b]).abs() for a, b in borders], axis=1)
    # A state with missing years would make the totals jump.
    steady = view.crossings[~view.crossings["workplace_state"].isin(list(view.facts["unpublished"]))]
    totals = steady.pivot_table("low", "year", "band", "sum").reindex(columns=view.bands) / 1000

    def draw(canvas: "Canvas") -> None:
        panels = [canvas.add_axes((0.05 + 0.335 * place, 0.16, 0.265, 0.72)) for place in range(3)]
        _cloud(panels[0], wages, "Minimum wage by state, $")
        _cloud(panels[1], gaps, "Gap between neighbours, $")
        for shade, band in zip(np.linspace(1, 0.3, len(view.bands)), view.bands, strict=True):
            colour = (COLOURS[1], 1.0) if band == view.band else (COLOURS[0], shade)
            panels[2].plot(totals[band], ".-", color=colour, label=band_name(band))
        panels[2].set(
            title="Low-wage crossers, thousands", ylim=(0, 1.4 * totals.fillna(0).to_numpy().max(initial=0.001))
        )
        panels[2].legend(loc="upper left", ncols=3, fontsize=7.5, handlelength=1, columnspacing=0.8)
        for axes in panels:
            axes.set_xticks(range(years[0], years[-1] + 1, (years[-1] - years[0]) // 4 or 1))

    caption = "Minimum wages and commuting over time. Points are spread sideways to be seen; the line is their median"
    return Figure(view.exhibit("trends"), caption, draw, height=3.0)


def _cloud(axes: "Axes", by_year: pd.DataFrame, title: str) -> None:
    spread = np.linspace(-0.25, 0.25, by_year.shape[1] + 2)[1:-1]
    axes.scatter(by_year.index.to_numpy()[:, None] + spread, by_year, 7, COLOURS[0], alpha=0.4, linewidths=0)
    axes.plot(by_year.median(axis=1), color=COLOURS[1])
    axes.set_title(title)


def map_figure(view: View, counties: pd.Series) -> Figure | None:
    shown = counties[counties.index.str[:2].isin(list(view.facts["postal"]))]
    if shown.empty or view.crossers.empty:
        return None
    yearly = view.crossers.groupby(["residence", "workplace"])["low"].mean()
    panels = {"Sent": yearly.groupby("residence").sum(), "Received": yearly.groupby("workplace").sum()}
    draw = partial(draw_choropleths, atlas=Atlas.of(shown), panels=panels, label="Low-wage commuters a year")
    caption = "The sample's counties, and the commuters they send and receive across a border. Grey is outside it"
    if absent := len({*view.crossers["residence"], *view.crossers["workplace"]} - set(shown.index)):
        caption += f". The boundary file lacks {absent} of them"
    return Figure(view.exhibit("map"), caption, draw, height=3.8)
