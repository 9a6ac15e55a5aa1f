"""A study's scenario, solved on its zone's clean tables."""

from pathlib import Path

import pandas as pd

from spatialmw.city.settings.parameters import Shock
from spatialmw.city.steps.answer import analyse
from spatialmw.city.steps.areas import expand_areas
from spatialmw.city.steps.question import Question
from spatialmw.city.steps.zone_economy import stored_economy, zone_parameters
from spatialmw.data.results import Results
from spatialmw.data.storage import read_json, read_parquet


def located(shocks: tuple[Shock, ...], locations: pd.DataFrame) -> tuple[Shock, ...]:
    """The shocks with counties and states in `where` replaced by their locations."""
    return tuple(
        shock.model_copy(update={"where": tuple(expand_areas(shock.where, locations))}) if shock.where else shock
        for shock in shocks
    )


def solve_in_zone(folder: Path, question: Question) -> Results:
    parameters, notes = zone_parameters(folder, question.parameters)
    locations, curve = read_parquet(folder / "locations.parquet"), question.policy_curve
    if curve:
        areas = {name: tuple(expand_areas(codes, locations)) for name, codes in curve if codes and name != "levels"}
        curve = curve.model_copy(update=areas)
    shocks = located(question.shocks, locations)
    asked = question.model_copy(update={"parameters": parameters, "shocks": shocks, "policy_curve": curve})
    jackknife = read_json(folder / "epsilon.json").get("jackknife") if question.parameters.epsilon is None else None
    tables = ["flows", "locations", "labor", *["flows_by_year"] * (question.years > 1)]
    inputs = {name: folder / f"{name}.parquet" for name in tables}
    surveys = question.evidence.cps if question.evidence else ()
    inputs |= {f"cps_{number}": source.path for number, source in enumerate(surveys, 1)}
    return analyse(stored_economy(folder, question.years), asked, notes, jackknife).made_from(inputs)
