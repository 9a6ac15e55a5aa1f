"""`model: commuting` in `spatialmw solve`."""

from pathlib import Path

import pandas as pd

from spatialmw.commuting.model.economy import build_economy
from spatialmw.commuting.model.solve import solve_changes
from spatialmw.commuting.readers.tables import read_commuting_tables
from spatialmw.commuting.report.page import scenario_digest, scenario_page
from spatialmw.commuting.settings import CommutingScenario
from spatialmw.commuting.steps.saved import Saved, load_economy
from spatialmw.commuting.steps.shapes import unit_shapes
from spatialmw.config.report import ReportSettings
from spatialmw.data.boundaries import read_outlines
from spatialmw.data.results import Results
from spatialmw.data.table import Column
from spatialmw.data.table.square import read_square
from spatialmw.errors import InputError
from spatialmw.notes import Note, notes_to_records
from spatialmw.report.document import Page

SCENARIO, digest = CommutingScenario, scenario_digest


def results(scenario: CommutingScenario) -> Results:
    fitted, notes = _economy(scenario)
    places = fitted.economy.places
    result = solve_changes(fitted.economy, fitted.parameters, scenario.shocks, scenario.solver)
    named = [code for shock in scenario.shocks for code in shock.where or ()]
    locations = {"id": places.ids, "name": places.names, "lat": places.lat, "lon": places.lon}
    locations |= {"size": fitted.economy.jobs, "treated": places.select(named, "where")}
    weights = fitted.economy.residents / fitted.economy.residents.sum()
    tables = {
        "changes": result.tidy(),
        "locations": pd.DataFrame(locations).join(result.ratios(), on="id"),
        "channels": (weights @ result.decompose()).to_frame().T,
    }
    summary = {
        "model": "commuting",
        "title": scenario.title,
        "simulated": scenario.simulated or fitted.simulated,
        "converged": True,
        "iterations": result.convergence.iterations,
        "residual": result.convergence.residual,
        "welfare": {"all": result.welfare},
        "parameters": fitted.parameters.model_dump(),
        "shocks": [shock.model_dump(exclude_none=True) for shock in scenario.shocks],
        "solver": scenario.solver.model_dump(),
        "notes": notes_to_records([*notes, *fitted.economy.notes, *result.notes]),
    }
    return Results(summary, tables)


def page(results: Results, settings: ReportSettings) -> Page:
    boundaries = results.summary["inputs"].get("boundaries")
    ids = results.tables["locations"]["id"]
    shapes = unit_shapes(Path(boundaries["path"]), ids) if boundaries else None
    return scenario_page(results, shapes, read_outlines(settings.boundaries, ids))


def _economy(scenario: CommutingScenario) -> tuple[Saved, list[Note]]:
    files, parameters = scenario.files(), scenario.parameters
    if "economy" in files:
        return load_economy(files["economy"].path, **parameters.model_dump(exclude_unset=True)), []
    flows, locations, notes = read_commuting_tables(files["flows"], files["locations"])
    shares = None
    if "trade_shares" in files:
        ids = locations["id"].drop_duplicates().tolist()
        shares, more = read_square(files["trade_shares"], ids, Column("share", least=0, most=1))
        notes += more
        if unused := sorted(parameters.model_fields_set & {"distance_elasticity", "own_distance"}):
            notes.append(Note("warning", f"With trade_shares, {' and '.join(unused)} can have no effect."))
    try:
        return Saved(build_economy(flows, locations, parameters, shares), parameters, False), notes
    except InputError as error:
        if not str(error).startswith("trade_shares:"):
            raise
        raise InputError(str(error).replace("trade_shares", str(files["trade_shares"].path), 1)) from None
