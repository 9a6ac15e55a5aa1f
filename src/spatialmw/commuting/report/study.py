"""The commuting part of a study's report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.commuting.report import tables
from spatialmw.commuting.report.charts import draw_clouds, draw_densities, draw_deviations
from spatialmw.commuting.report.labels import MODEL, SCENARIOS, channels_table, parameters_table
from spatialmw.numerics.distance import haversine_km
from spatialmw.report import formats
from spatialmw.report.choropleth import Atlas, draw_choropleths
from spatialmw.report.document import Block, Figure, Section, Text
from spatialmw.report.ledger import ledger_tables

CLOSE_UP_KM = 110
MAP_ROW = 3.7  # inches
RESPONSES = {"employment": "Jobs", "residents": "Residents"}


@dataclass(frozen=True)
class Study:
    tables: Mapping[str, pd.DataFrame]
    shapes: pd.Series
    parameters: Mapping[str, float]
    percent: float

    @cached_property
    def atlas(self) -> Atlas:
        return Atlas.of(self.shapes)

    def by_id(self, table: str) -> pd.DataFrame:
        return self.tables[table].set_index("id")

    def logs(self, scenario: str) -> pd.DataFrame:
        return self.by_id("log_changes").query("scenario == @scenario").drop(columns="scenario")

    def percents(self, scenario: str) -> pd.DataFrame:
        return 100 * np.expm1(self.logs(scenario))

    def welfare(self, scenario: str) -> str:
        return formats.percent(self.percents(scenario)["welfare"].iloc[0])

    def maps(
        self, name: str, caption: str, panels: Mapping[str, pd.Series], label: str, centre: float | None
    ) -> Figure:
        draw = partial(draw_choropleths, atlas=self.atlas, panels=panels, label=label, centre=centre)
        return Figure(f"commuting_{name}", caption, draw, MAP_ROW * -(-len(panels) // 2))


def commuting_sections(study: Study, comparison: pd.DataFrame, notes: Sequence[Mapping[str, Any]]) -> list[Section]:
    closing = [MODEL, parameters_table(study.parameters), *ledger_tables({"commuting": notes}, "commuting_")]
    own = _responses(study.by_id("county_sweep"))
    picture = study.maps("elasticity_map", "Elasticities to a county's own productivity", own, "elasticity", None)
    return [
        Section("How far jobs follow a local shock", [_answer(study), picture], opening=True),
        Section("Why counties respond differently", _elasticities(study), folded=True),
        Section("What commuting and trade are worth", _counterfactuals(study), folded=True),
        Section("How far to trust the national model", [*tables.comparison(comparison), *_fit(study)], folded=True),
        Section("The national model: assumptions and data", closing, folded=True),
    ]


def _answer(study: Study) -> Text:
    jobs = study.tables["county_sweep"]["employment"]
    low, high = jobs.quantile([0.05, 0.95])
    return Text(
        f"A county gains {jobs.mean():.2f}% more jobs for each 1% of productivity, on average, and nine in ten gain "
        f"between {low:.2f}% and {high:.2f}%. So one place's estimate can mislead in another. Without commuting "
        f"between counties, welfare changes by {study.welfare('no_commuting')}.",
        "lead",
    )


def _elasticities(study: Study) -> list[Block]:
    own = study.by_id("county_sweep")
    sweeps = {"Each county in turn": own, "Each commuting zone in turn": study.tables["zone_sweep"]}
    explained = study.tables["explained"].groupby("column")["r_squared"].first()
    blocks: list[Block] = [
        Text(
            f"Each of {len(own):,} counties is shocked in turn by {study.percent:g}%. The share of residents who work "
            f"in their own county explains {explained['5']:.0%} of the variation; size, wages, land and neighbours "
            f"explain {explained['4']:.0%}."
        ),
        _densities("elasticities", "The spread of elasticities, with 95% bands", sweeps),
        tables.counties(study.by_id("counties"), own),
        *tables.explanations(study.tables),
        Text(
            "Difference-in-differences errs because the shock also reaches the controls. Standard covariates are log "
            "jobs, wage and land; the model's are the two links and the partial wage elasticity."
        ),
        Figure(
            "commuting_deviations",
            "The error of difference-in-differences",
            partial(draw_deviations, deviations=study.tables["deviations"]),
            6,
        ),
    ]
    if "sectors" in study.tables:
        sectors = study.by_id("sectors")
        panels = {f"Shock to {sector}": rows for sector, rows in sectors.groupby("sector", sort=False)}
        blocks.append(Text("The nation's jobs are fixed, so when all counties gain, those that gain least lose jobs."))
        blocks.append(_densities("sectors", "Elasticities when a sector's growth reaches every county at once", panels))
    return blocks


def _responses(frame: pd.DataFrame) -> dict[str, pd.Series]:
    return {label: frame[name] for name, label in RESPONSES.items()}


def _densities(name: str, caption: str, frames: Mapping[str, pd.DataFrame]) -> Figure:
    panels = {title: _responses(frame) for title, frame in frames.items()}
    return Figure(f"commuting_{name}", caption, partial(draw_densities, panels=panels, label="Elasticity"))


def _counterfactuals(study: Study) -> list[Block]:
    counties, focus = study.by_id("counties"), study.tables["close_up"].iloc[0]
    closed, trade, alone = (study.percents(name) for name in ("no_commuting", "trade", "trade_alone"))
    weights = counties["residents"] / counties["residents"].sum()
    channels = pd.DataFrame({label: weights @ study.logs(name) for name, label in SCENARIOS.items()}).T
    lead = (
        f"Without commuting, jobs in {focus['name']} change by "
        f"{formats.percent(closed.loc[focus['id'], 'employment'])}. Commuting that is 10% cheaper "
        f"is worth {study.welfare('commuting_10')}. Trade that is 20% cheaper is worth {study.welfare('trade')}, or "
        f"{study.welfare('trade_alone')} where nobody commutes."
    )
    national = {"Jobs, with no commuting": closed["employment"], "Jobs, with trade 20% cheaper": trade["employment"]}
    local = {"Jobs less residents, as observed": 100 * (counties["jobs_per_resident"] - 1)}
    local |= {
        f"{label}, with no commuting": closed[name]
        for name, label in (RESPONSES | {"real_income": "Real income"}).items()
    }
    local |= {"Jobs, with cheaper trade": trade["employment"], "The same, where nobody commutes": alone["employment"]}
    km = haversine_km(counties["lat"], counties["lon"], focus["lat"], focus["lon"])
    around = replace(study, shapes=study.shapes[study.shapes.index.isin(counties.index[km <= CLOSE_UP_KM])])
    jobs, zones = study.logs("no_commuting")["employment"], study.tables["zones_without_commuting"]
    up = "Log change in jobs"
    who_loses = {
        "Counties": ("Log jobs per resident", np.log(counties["jobs_per_resident"]), up, jobs),
        "Zones, by commuting": ("Share of jobs held by residents", zones["local_share"], up, zones["change"]),
        "Zones, by size": ("Log jobs", np.log(zones["jobs"]), up, zones["change"]),
    }
    both = {
        label: ("With commuting, percent", trade[name], "Without commuting, percent", alone[name])
        for name, label in (("employment", "Jobs"), ("real_income", "Real income"))
    }
    return [
        Text(lead),
        channels_table(channels),
        study.maps("cost_maps", "Where jobs go", national, "percent", 0),
        *([around.maps("close_up", f"Around {focus['name']}", local, "percent", 0)] if len(around.shapes) else []),
        Figure("commuting_losers", "Who loses jobs without commuting", partial(draw_clouds, panels=who_loses)),
        Figure(
            "commuting_trade",
            "Cheaper trade, with and without commuting",
            partial(draw_clouds, panels=both, diagonal=True),
        ),
        tables.intensity(study.tables["intensity"]),
        tables.robustness(study.tables["robustness"], focus["name"]),
    ]


def _fit(study: Study) -> list[Block]:
    clouds = {}
    for name, title, across, up in (
        ("commuting_points", "Commuting, net of both ends' effects", "Log distance", "Log commuters"),
        ("goods_points", "Shipments, net of both ends' effects", "Log distance", "Log value"),
        ("trade_points", "Shares of an area's outside purchases", "Log share in the data", "Log share in the model"),
        ("rent_points", "Rents", "Log median house value", "Log rent in the model"),
    ):
        if name in study.tables:
            clouds[title] = (across, study.tables[name].iloc[:, 0], up, study.tables[name].iloc[:, 1])
    inferred = {"Productivity": study.by_id("counties")["productivity"]}
    if "sectors" in study.tables:
        inferred["Manufacturing's share of jobs"] = study.by_id("sectors")["manufacturing_share"].groupby("id").first()
    return [
        tables.shares(study.tables["shares"]),
        *tables.estimates(study.tables["estimates"]),
        Figure(
            "commuting_fit",
            "The model against the data",
            partial(draw_clouds, panels=clouds),
            6.2 if len(clouds) > 3 else 3.4,
        ),
        study.maps("inferred", "What is inferred for each county", inferred, "", None),
    ]
