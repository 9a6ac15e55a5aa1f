"""The sweeps over counties and commuting zones, and what explains their results."""

from pathlib import Path

from spatialmw.commuting.model.explain import ELASTICITY, difference_in_differences, regressions
from spatialmw.commuting.model.sweep import sweep
from spatialmw.commuting.model.trade import distances
from spatialmw.commuting.steps.saved import ECONOMY, load_economy
from spatialmw.config.base import Settings
from spatialmw.config.solver import Solver
from spatialmw.data.results import load_tables, store_tables
from spatialmw.notes import Note

CONTROL_SEED = 2015


class SweepSettings(Settings):
    sweep_percent: float
    longest_commute_km: float
    solver: Solver


def sweep_study(settings: SweepSettings, folder: Path) -> None:
    saved, counties = load_economy(folder / ECONOMY), load_tables(folder / "fit")[0]["counties"]
    by_county, by_zone = (
        sweep(saved.economy, saved.parameters, settings.sweep_percent, zones, settings.solver)
        for zones in (None, counties["zone"].tolist())
    )
    counties = counties.assign(employment=by_county.tidy()["employment"])
    km, reach = distances(saved.economy.places), settings.longest_commute_km
    tables = {
        "county_sweep": by_county.tidy(),
        "zone_sweep": by_zone.tidy(),
        "explained": regressions(counties, ELASTICITY),
        "standardised": regressions(counties, ELASTICITY, standardise=True),
        "deviations": difference_in_differences(by_county, counties, km, reach, CONTROL_SEED),
    }
    alone = int(counties["log_jobs_near"].isna().sum())
    text = f"Counties with no other within {reach:g} km, from the regressions that use neighbours."
    store_tables(folder / "sweep", tables, [Note("dropped", text, alone, "counties")] if alone else [])
