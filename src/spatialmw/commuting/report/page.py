"""The report of one commuting scenario, and the short table that the command prints."""

import math
from functools import partial
from typing import Any

import pandas as pd

from spatialmw.commuting.report.charts import draw_bars
from spatialmw.commuting.report.labels import MODEL, channels_table, parameters_table
from spatialmw.data.results import Results
from spatialmw.errors import list_some
from spatialmw.report import formats
from spatialmw.report.choropleth import Atlas, draw_choropleths
from spatialmw.report.document import Block, Columns, Figure, Page, Section, Table, Text
from spatialmw.report.ledger import ledger_tables
from spatialmw.report.maps import draw_maps

SHOWN = {"employment": "Jobs", "residents": "Residents", "wage": "Wage", "rent": "Rent", "real_income": "Real income"}


def scenario_page(results: Results, shapes: pd.Series | None, outlines: pd.Series | None = None) -> Page:
    summary, locations = results.summary, results.tables["locations"]
    columns: Columns = {"name": ("Location", str), "size": ("Jobs before", formats.count)}
    columns |= {name: (heading, formats.ratio) for name, heading in SHOWN.items()}
    note = "Shocked locations first, then those that gain or lose most jobs. The CSV has all, as new over old."
    effects: list[Block] = [
        Table("commuting_locations", "Changes by location", _leading(locations, 15), columns, note, data=locations),
        channels_table(results.tables["channels"].set_axis(["Change"])),
    ]
    assumptions = [MODEL, parameters_table(summary["parameters"]), *ledger_tables({"scenario": summary["notes"]})]
    lead = Text(f"{_shocks(results)}. {_answer(results)}" if summary["title"] else _answer(results), "lead")
    sections = [
        Section("The answer", [lead, *(_maps(locations, shapes, outlines) or [_bars(locations)])], opening=True),
        Section("What changes, and where", effects, folded=True),
        Section("Assumptions and data", assumptions, folded=True),
    ]
    return Page(summary["title"] or _shocks(results), sections, summary["simulated"])


def scenario_digest(results: Results) -> str:
    summary, rows = results.summary, _leading(results.tables["locations"], 6)
    table = rows[["name"]].join(rows[list(SHOWN)].map(formats.ratio)).set_axis(["Location", *SHOWN.values()], axis=1)
    lines = [
        _shocks(results) + (" (SIMULATED DATA)" if summary["simulated"] else ""),
        f"\n{table.to_string(index=False, col_space=9)}\n",
        _answer(results),
        f"Converged in {summary['iterations']} iterations, largest error {summary['residual']:.0e}.",
        *(f"Warning: {note['text']}" for note in summary["notes"] if note["kind"] == "warning"),
    ]
    if changed := sum(note["kind"] in ("dropped", "imputed") for note in summary["notes"]):
        lines.append(f"Some data were dropped or imputed: the report lists {changed} such steps.")
    return "\n".join(lines).replace("−", "-")


def _shocks(results: Results) -> str:
    names = results.tables["locations"].set_index("id")["name"]

    def describe(shock: dict[str, Any]) -> str:
        size = "prohibitive" if math.isinf(shock["percent"]) else f"{shock['percent']:+g}%"
        places = [names.get(code, code) for code in shock.get("where", ())]
        return (
            f"{shock['variable'].replace('_', ' ')} {size} {f'in {list_some(places, 3)}' if places else 'everywhere'}"
        )

    text = list_some(map(describe, results.summary["shocks"]), 3) or "no shock"
    return text[0].upper() + text[1:]


def _answer(results: Results) -> str:
    locations, welfare = results.tables["locations"], 100 * (results.summary["welfare"]["all"] - 1)
    gained, treated = locations["size"] * (locations["employment"] - 1), locations["treated"]
    # A local shock moves national welfare by less than two decimals show.
    digits = 2 if abs(welfare) >= 0.1 or abs(welfare) < 1e-7 else 1 - math.floor(math.log10(abs(welfare)))
    text = f"Workers' welfare changes by {formats.decimal(welfare, digits)}%."
    if treated.any() and not treated.all():
        change = formats.percent(100 * gained[treated].sum() / locations["size"][treated].sum())
        return (
            f"{text} Jobs in the shocked locations change by {formats.signed_count(gained[treated].sum())} ({change})."
        )
    return f"{text} {formats.count(gained.clip(lower=0).sum())} jobs move from one location to another."


def _leading(locations: pd.DataFrame, most: int) -> pd.DataFrame:
    moved = (locations["size"] * (locations["employment"] - 1)).abs()
    return locations.assign(moved=moved).sort_values(["treated", "moved"], ascending=False).head(most)


def _bars(locations: pd.DataFrame) -> Figure:
    rows = _leading(locations, 8)
    draw = partial(draw_bars, names=rows["name"], percents=100 * (rows["employment"] - 1))
    return Figure("commuting_changes", "Changes in jobs", draw)


def _maps(locations: pd.DataFrame, shapes: pd.Series | None, outlines: pd.Series | None) -> list[Figure]:
    panels = {SHOWN[name]: 100 * (locations.set_index("id")[name] - 1) for name in ("employment", "residents")}
    caption = "Changes in jobs and residents"
    if shapes is not None:
        # The few locations in the tails are the point of a local shock, so the scale spans them.
        draw = partial(draw_choropleths, atlas=Atlas.of(shapes), panels=panels, label="percent", centre=0, tail=0)
        return [Figure("commuting_map", caption, draw, 3.7)]
    if locations["lat"].isna().any():
        return []
    circles = {title: values.to_numpy() for title, values in panels.items()}
    return [
        Figure(
            "commuting_map", caption, partial(draw_maps, locations=locations, panels=circles, outlines=outlines), 4.2
        )
    ]
