"""The national counterfactuals: commuting and trade costs, shocks by sector, and how the answers move."""

from collections.abc import Iterator
from math import inf
from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.commuting.model.economy import Economy, build_economy
from spatialmw.commuting.model.solve import solve_changes
from spatialmw.commuting.settings import Parameters, Sectors, Shock
from spatialmw.commuting.steps.saved import ECONOMY, load_economy
from spatialmw.config.base import Settings
from spatialmw.config.solver import Solver
from spatialmw.data.results import load_tables, store_tables
from spatialmw.errors import ConvergenceError, InputError
from spatialmw.notes import Note
from spatialmw.numerics.arrays import Floats

NO_COMMUTING, CHEAPER_TRADE = Shock(variable="commuting_cost", percent=inf), Shock(variable="trade_cost", percent=-20)
SCENARIOS = {
    "no_commuting": [NO_COMMUTING],
    **{f"commuting_{cut}": [Shock(variable="commuting_cost", percent=-cut)] for cut in (10, 30, 50)},
    "trade": [CHEAPER_TRADE],
    "trade_alone": [NO_COMMUTING, CHEAPER_TRADE],  # reported against no_commuting
}
HEADLINES = ("no_commuting", "commuting_10", "trade")
SHARE_RANGE = (0.001, 0.6)  # for a county's imputed share of jobs in manufacturing


class CounterfactualSettings(Settings):
    sweep_percent: float
    sectors: Sectors
    close_up: str | None
    solver: Solver


def solve_study(settings: CounterfactualSettings, folder: Path) -> None:
    saved, (fit, _) = load_economy(folder / ECONOMY), load_tables(folder / "fit")
    economy, parameters, counties = saved.economy, saved.parameters, fit["counties"]
    focus = int(np.argmax(economy.jobs - economy.residents))
    if settings.close_up:
        focus = int(economy.places.select([settings.close_up], "commuting.close_up").argmax())
    solved = {name: solve_changes(economy, parameters, shocks, settings.solver) for name, shocks in SCENARIOS.items()}
    logs = {
        name: np.log(each.ratios()).join(each.decompose()).assign(welfare=np.log(each.welfare))
        for name, each in solved.items()
    }
    logs["trade_alone"] -= logs["no_commuting"]
    notes = list(solved["trade"].notes)
    tables = {
        "log_changes": pd.concat(logs, names=["scenario"]).reset_index(),
        "zones_without_commuting": _by_zone(economy, counties["zone"], solved["no_commuting"].allocation.jobs[:, 0]),
        "close_up": counties.loc[[focus], ["id", "name", "lat", "lon"]],
        "robustness": _robustness(economy, parameters, fit, economy.places.ids[focus], settings, notes),
    }
    if {"manufacturing_jobs", "manufacturing_shipments"} & set(counties):
        share = manufacturing_shares(counties, settings.sectors.manufacturing_share, notes)
        tables["sectors"] = _sector_shocks(economy, parameters, share, settings)
    store_tables(folder / "counterfactuals", tables, notes)


def _by_zone(economy: Economy, zone: pd.Series, jobs: Floats) -> pd.DataFrame:
    sums = pd.DataFrame({"jobs": economy.jobs, "new": jobs}).groupby(zone).sum()
    local = pd.Series(economy.flows.diagonal() / economy.jobs).groupby(zone).mean()
    return sums[["jobs"]].assign(change=np.log(sums["new"] / sums["jobs"]), local_share=local).reset_index()


def manufacturing_shares(counties: pd.DataFrame, national: float, notes: list[Note]) -> pd.Series:
    """From manufacturing jobs, or else in proportion to shipments, where a zero is taken as suppressed."""
    if "manufacturing_jobs" in counties:
        share = counties["manufacturing_jobs"] / counties["jobs"]
    else:
        shipped = counties["manufacturing_shipments"].where(counties["manufacturing_shipments"] > 0)
        share = shipped / counties["jobs"] * national * counties["jobs"][shipped.notna()].sum() / shipped.sum()
        text = f"Manufacturing jobs are in proportion to manufacturers' shipments, and {national:.0%} of all jobs."
        notes.append(Note("assumed", text))
    filled = share.fillna(share.groupby(counties["id"].str[:2]).transform("median")).fillna(national)
    low, high = SHARE_RANGE
    for text, changed in (
        ("A county with no figure for manufacturing takes its state's median share.", share.isna()),
        (f"Manufacturing shares were kept between {low:.1%} and {high:.0%}.", ~filled.between(low, high)),
    ):
        if changed.any():
            notes.append(Note("imputed", text, int(changed.sum()), "counties"))
    return filled.clip(low, high)


def _sector_shocks(
    economy: Economy, parameters: Parameters, share: pd.Series, settings: CounterfactualSettings
) -> pd.DataFrame:
    """Elasticities to a county's own part of a shock that hits every county at once."""
    made, other = settings.sectors.manufacturing_percent * share, settings.sectors.other_percent * (1 - share)
    rows = []
    for sector, percents in (("manufacturing", made), ("other sectors", other), ("both", made + other)):
        places = zip(economy.places.ids, percents, strict=True)
        shocks = [Shock(variable="productivity", where=(code,), percent=percent) for code, percent in places]
        ratios = solve_changes(economy, parameters, shocks, settings.solver).ratios()[["employment", "residents"]]
        elasticities = np.log(ratios).div(np.log1p(percents.to_numpy() / 100), axis=0)
        rows.append(elasticities.assign(sector=sector, manufacturing_share=share.to_numpy()))
    return pd.concat(rows).reset_index()


def _robustness(
    economy: Economy,
    parameters: Parameters,
    fit: dict[str, pd.DataFrame],
    county: str,
    settings: CounterfactualSettings,
    notes: list[Note],
) -> pd.DataFrame:
    rows, tables = [], economy.tables()
    local = [Shock(variable="productivity", where=(county,), percent=settings.sweep_percent)]
    for key, label, changes, deficit in _variants(economy, parameters, fit):
        row: dict[str, str | float] = {"key": key, "variant": label}
        try:
            varied, other = parameters.replace(**changes), economy
            if deficit is not None or {"own_distance", "distance_elasticity"} & set(changes):
                locations = tables["locations"].assign(deficit=economy.deficit if deficit is None else deficit)
                other = build_economy(tables["flows"], locations, varied)
            jobs = solve_changes(other, varied, local, settings.solver).ratios().loc[county, "employment"]
            row["elasticity"] = np.log(jobs) / np.log1p(settings.sweep_percent / 100)
            for name in HEADLINES:
                row[name] = 100 * (solve_changes(other, varied, SCENARIOS[name], settings.solver).welfare - 1)
        except (ConvergenceError, InputError) as error:
            notes.append(Note("warning", f"The variant '{label}' is incomplete. {error}"))
        rows.append(row)
    return pd.DataFrame(rows)


def _variants(
    economy: Economy, parameters: Parameters, fit: dict[str, pd.DataFrame]
) -> Iterator[tuple[str, str, dict[str, float], pd.Series | float | None]]:
    """A key, a label, the parameters that change, and the deficits if they do."""
    estimates = fit["estimates"].set_index(["column", "term"])["estimate"]
    yield "set", "As set", {}, None
    epsilons = {"estimated": estimates["epsilon", "log_wage"]}
    epsilons |= {"over 1.5": parameters.epsilon / 1.5, "halved": parameters.epsilon / 2}
    for key, epsilon in epsilons.items():
        if epsilon > 1:
            yield key, f"ε {key}: {epsilon:.2f}", {"epsilon": epsilon}, None
    if -10 < (slope := estimates.get(("goods", "log_km"), 0)) < 0:
        yield "distance", f"Distance elasticity of trade estimated: {-slope:.2f}", {"distance_elasticity": -slope}, None
    yield "own_distance", "Own distance halved", {"own_distance": parameters.own_distance / 2}, None
    for name, usual in (("housing_elasticity", 1.0), ("agglomeration", 0.05)):
        value = 0.0 if getattr(parameters, name) else usual
        yield name, f"{name.replace('_', ' ').capitalize()} {value:g}", {name: value}, None
    if economy.deficit.any():
        yield "deficits", "Without deficits", {}, 0.0
    elif "shipments_deficit" in fit["counties"]:
        yield "deficits", "With deficits", {}, fit["counties"]["shipments_deficit"]
