"""A study's scenario, solved on its zone's clean tables."""

from pathlib import Path

import pandas as pd

from spatialmw.config.city import Shock
from spatialmw.data.results import Results
from spatialmw.data.storage import read_parquet
from spatialmw.studies.city.analysis import Question, analyse
from spatialmw.studies.city.areas import expand_areas
from spatialmw.studies.city.zone_economy import stored_economy, zone_parameters


def located(shocks: tuple[Shock, ...], locations: pd.DataFrame) -> tuple[Shock, ...]:
    """The shocks with counties and states in `where` replaced by their locations."""
    return tuple(
        shock.model_copy(update={"where": tuple(expand_areas(shock.where, locations))}) if shock.where else shock
        for shock in shocks
    )


def solve_in_zone(folder: Path, question: Question) -> Results:
    parameters, notes = zone_parameters(folder, question.parameters)
    shocks = located(question.shocks, read_parquet(folder / "locations.parquet"))
    asked = question.model_copy(update={"parameters": parameters, "shocks": shocks})
    inputs = {name: folder / f"{name}.parquet" for name in ("flows", "locations", "labor")}
    return analyse(stored_economy(folder), asked, notes).made_from(inputs)
