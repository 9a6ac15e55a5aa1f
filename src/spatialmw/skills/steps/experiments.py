"""A study's estimates, fundamentals and experiments, from its prepared tables."""

from pathlib import Path

import numpy as np
import pandas as pd

from spatialmw.config.base import Settings
from spatialmw.config.solver import Solver
from spatialmw.data.results import Results
from spatialmw.data.storage import labelled, write_csv
from spatialmw.errors import InputError, list_some
from spatialmw.notes import Note, notes_from_records
from spatialmw.numerics.arrays import Floats
from spatialmw.places import id_key
from spatialmw.skills.model.counterfactual import solve_changes
from spatialmw.skills.model.decompose import decompose, geography_by_cost
from spatialmw.skills.model.describe import city_regressions, instrument_checks, summary_statistics
from spatialmw.skills.model.economy import build_economy
from spatialmw.skills.model.estimate import estimate_elasticities
from spatialmw.skills.model.experiments import fit_regional_shock, trade_cost_path
from spatialmw.skills.model.invert import Inversion, invert
from spatialmw.skills.model.solve import solve_levels, tighter
from spatialmw.skills.plan import PUBLIC_TABLES
from spatialmw.skills.settings import Parameters, Region, Shock, TradeCostPath
from spatialmw.skills.steps.answer import answer, place_changes
from spatialmw.skills.steps.prepare import Prepared
from spatialmw.skills.steps.published import versus_published
from spatialmw.states import state_fips

NUDGE = 1.0  # percent, for elasticities at the data


class AnalysisSettings(Settings):
    parameters: Parameters
    free: tuple[str, ...]
    path: TradeCostPath
    region: Region | None
    starts: int
    solver: Solver


def analyse(prepared: Prepared, settings: AnalysisSettings) -> Results:
    locations, record, solver, wanted = prepared.locations, prepared.record, settings.solver, settings.path
    economy = build_economy(locations, prepared.trade_costs)
    quality, notes = _quality_of_life(locations, settings.parameters)
    estimates = estimate_elasticities(
        economy, locations.get("industry_instrument"), quality, settings.parameters, settings.free, solver
    )
    inversion = invert(economy, estimates.parameters, solver)
    regressions, left_out = city_regressions(locations)
    notes = [*notes_from_records(record["notes"]), *notes, *estimates.notes, *left_out]
    top = Shock(variable="trade_cost", percent=100 * (wanted.up_to - 1), scale=wanted.scale)
    results = answer(inversion, [top], settings.starts, solver, notes, simulated=record["simulated"])

    times = np.linspace(1, wanted.up_to, wanted.steps + 1)
    tables = results.tables | {
        "places": results.tables["places"].assign(**_elasticities(inversion, top, solver)),
        "statistics": summary_statistics(locations),
        "regressions": pd.concat([regressions, pd.DataFrame(record.get("regressions"))], ignore_index=True),
        "elasticities": estimates.tidy(),
        "fundamentals": inversion.tidy().assign(
            premium=economy.wages[0] / economy.wages[1], remoteness=locations["remoteness"].to_numpy()
        ),
        "decomposition": decompose(inversion).tidy(),
        "geography_range": geography_by_cost(inversion, solver),
        "path": trade_cost_path(inversion, times, wanted.scale, solver).tidy(),
    }
    refit = solve_levels(inversion.fundamentals, tighter(solver)).gap_to(inversion.baseline)
    summary = results.summary | {"refit_error": refit, "distance_cost": record.get("distance_cost")}
    if "modes" in record:
        tables["modes"] = pd.DataFrame(record["modes"]).astype({"variable": float, "fixed": float})
    if record.get("mode_variants"):
        tables["mode_variants"] = pd.DataFrame(record["mode_variants"])
    if "industry_instrument" in locations:
        tables["instrument_checks"] = instrument_checks(locations.assign(quality_of_life=quality))
    if region := settings.region:
        shock = fit_regional_shock(
            inversion, region_members(region, locations), region.population_growth, region.skill_ratio_growth, solver
        )
        fitted = {name: getattr(shock, name) for name in ("productivity", "normalised_productivity", "skill_bias")}
        summary["region"] = region.model_dump(exclude_none=True) | fitted | {"welfare": shock.effects.welfare}
        tables |= {"region_averages": shock.tidy(), "region_places": place_changes(inversion, shock.effects)}
    return Results(summary, tables | {"versus_published": versus_published(Results(summary, tables))})


def write_analysis(results: Results, folder: Path) -> None:
    for name in PUBLIC_TABLES:
        write_csv(folder / f"{name}.csv", labelled(results.tables[name], results.summary["simulated"]))
    results.store(folder)


def _quality_of_life(locations: pd.DataFrame, given: Parameters) -> tuple[Floats | None, list[Note]]:
    if "quality_of_life" in locations or "log_housing_cost" not in locations:
        return locations.get("quality_of_life"), []
    log_wage = np.log(locations[["high_wage", "low_wage"]]).mean(axis=1)
    text = "Quality of life is the housing share times the log housing cost, less the two groups' mean log wage."
    return (1 - given.goods_share) * locations["log_housing_cost"] - log_wage, [Note("assumed", text)]


def _elasticities(inversion: Inversion, shock: Shock, solver: Solver) -> dict[str, Floats]:
    """Of each group's numbers to a uniform rise in trade costs, by a central difference."""
    up, down = (
        solve_changes(inversion, [shock.model_copy(update={"percent": percent})], tighter(solver)).after.workers
        for percent in (NUDGE, -NUDGE)
    )
    high, low = np.log(up / down) / (2 * NUDGE / 100)
    return {"high_elasticity": high, "low_elasticity": low}


def region_members(region: Region, locations: pd.DataFrame) -> list[str]:
    if region.states is None:
        return list(region.where or ())
    if "state" not in locations:
        raise InputError("skills.region.states: the locations have no `state` column. Add one, or use `where`.")
    states = locations["state"].dropna()

    def key(written: str) -> str:
        return state_fips(written) or id_key(written)

    for state in region.states:
        if key(state) not in set(states.map(key)):
            raise InputError(f"skills.region.states: no location is in '{state}'. Use {list_some(states.unique())}.")
    return list(locations["id"][states.index[states.map(key).isin(map(key, region.states))]])
