"""The same rises solved in every treated zone. A zone that cannot be solved is listed with the reason."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.city.model.compare import area_baselines, area_elasticities
from spatialmw.city.model.matching import matching_technology
from spatialmw.city.model.solve import solve_changes
from spatialmw.city.settings.parameters import POOLED_YEARS, Baseline, Parameters, PooledYears, Shock
from spatialmw.city.steps.answer import strain_warnings
from spatialmw.city.steps.areas import expand_areas
from spatialmw.city.steps.zone_economy import separation_rates, stored_economy, with_estimate
from spatialmw.config.base import Settings
from spatialmw.config.solver import Solver
from spatialmw.data.results import Results, store_tables
from spatialmw.data.storage import read_json, read_parquet, write_json
from spatialmw.errors import ConvergenceError, InputError
from spatialmw.notes import notes_to_records
from spatialmw.places import code_called

TABLES = ("areas", "elasticities", "welfare", "matching", "locations", "skipped", "notes")


class RiseSettings(Settings):
    percents: tuple[float, ...]
    estimate_only: tuple[str, ...]
    baseline: Baseline
    pooled_years: PooledYears = POOLED_YEARS
    parameters: Parameters
    solver: Solver
    simulated: bool


def solve_rises(folder: Path, settings: RiseSettings) -> Results:
    """`TABLES`, each with a `zone` column, or empty. All of a zone's treated areas rise together."""
    estimates = read_json(folder / "epsilon.json")["zones"]
    parts = defaultdict(list)
    for key, zone in read_json(folder / "built.json")["zones"].items():
        try:
            for name, frame in _zone_tables(folder / "zones" / key, zone, estimates[key], settings):
                parts[name].append(frame.assign(zone=key))
        except (InputError, ConvergenceError) as error:
            parts["skipped"].append(pd.DataFrame([{"name": zone["name"], "reason": str(error), "zone": key}]))
    tables = {name: pd.concat(parts[name] or [pd.DataFrame()], ignore_index=True) for name in TABLES}
    return Results(settings.model_dump(), tables)


def store_rises(folder: Path, results: Results) -> None:
    write_json(folder / "summary.json", results.summary)
    store_tables(folder / "analysis", results.tables)


def _zone_tables(
    folder: Path, zone: dict[str, Any], estimate: dict[str, Any], settings: RiseSettings
) -> Iterator[tuple[str, pd.DataFrame]]:
    years = settings.pooled_years if settings.baseline == "pooled" else 1
    economy, locations = stored_economy(folder, years), read_parquet(folder / "locations.parquet")
    if economy.groups[0] != "low":
        raise InputError("It has no low-wage jobs.")
    areas = {code: economy.places.select(expand_areas([code], locations), "many_cities") for code in zone["areas"]}
    baselines = area_baselines(economy, areas)
    yield "areas", baselines.assign(name=baselines["area"].map(zone["areas"]))
    treated = np.any(list(areas.values()), axis=0)
    yield "locations", locations[["id", "lat", "lon"]].assign(treated=treated, minimum_wage=economy.observed.wage[0])
    yield "notes", pd.DataFrame(notes_to_records(economy.notes))
    yield (
        "matching",
        matching_technology(economy.observed, economy.groups, settings.parameters, separation_rates(folder)),
    )

    spared = {code_called(typed, zone["areas"], "estimate_only") or typed for typed in settings.estimate_only}
    for code in sorted(set(areas) & spared):
        yield "skipped", pd.DataFrame([{"name": zone["areas"][code], "reason": "It is listed under estimate_only."}])
        del areas[code]
    if not areas:
        return
    parameters = settings.parameters if settings.parameters.epsilon else with_estimate(settings.parameters, estimate)[0]
    where = tuple(expand_areas(list(areas), locations))
    for percent in settings.percents:
        rise = Shock(variable="minimum_wage", where=where, percent=percent)
        try:
            result = solve_changes(economy, parameters, [rise], baseline=settings.baseline, solver=settings.solver)
        except ConvergenceError as error:
            yield "skipped", pd.DataFrame([{"name": zone["name"], "reason": f"At {percent:g}%: {error}"}])
            continue
        used = {"percent": percent, "epsilon": parameters.epsilon}
        yield "elasticities", area_elasticities(result, areas, percent).assign(**used)
        yield "welfare", result.welfare().assign(**used)
        yield "notes", pd.DataFrame(notes_to_records(strain_warnings(economy, result)))
