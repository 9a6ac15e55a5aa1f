"""For `spatialmw check`: the treated areas are found in the crosswalks, and their zones' tables built in memory."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from spatialmw.city.many.plan import ManyCitiesPlan
from spatialmw.city.many.steps.zones import FindSettings, find_zones
from spatialmw.city.plan import CityPlan
from spatialmw.city.settings.study import CityStudy
from spatialmw.city.steps.zone_tables import Sources, TableSettings, build_tables
from spatialmw.data.zone_flows import aggregate_zones
from spatialmw.errors import each_of
from spatialmw.notes import Attempt, Note, notes_from_records
from spatialmw.pipeline.plan import Plan


def checks(plan: Plan, study: CityStudy) -> Iterator[Attempt]:
    city = CityPlan(plan, study)
    if study.many_cities and not city.own:  # a user's own flows are checked with the zones
        yield partial(_zones, ManyCitiesPlan(city, study.many_cities))


def _zones(plan: ManyCitiesPlan) -> list[Note]:
    """Only the last year's flows are summed: it is the one that is solved."""
    city, found = plan.city, find_zones(FindSettings.model_validate_json(plan.find_settings))
    year, needed = max(city.years), set(found.blocks["postal"].str.lower().unique())
    files = json.loads(city.flow_settings(year)).items()
    flows = aggregate_zones(
        found.blocks, {Path(path): (state, part) for path, (state, part) in files if state in needed}
    )
    settings = TableSettings.model_validate_json(city.table_settings(plan.many.centres))
    sources, notes = Sources.read(settings.model_copy(update={"surveyed": None})), list(found.record["notes"])

    def build(key: str) -> None:
        notes.extend(build_tables(found.blocks.query("zone == @key"), {year: flows[key]}, sources, []).record["notes"])

    if not city.inputs.microdata:  # the wages would have to wait for the survey
        each_of(partial(build, key) for key in found.record["zones"] if not flows[key].unpublished)
    return notes_from_records(notes)
