"""For `spatialmw check`: each zone's tables are built in memory, and its scenarios' places found in them."""

import json
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from spatialmw.city.model.economy import build_economy
from spatialmw.city.plan import CityPlan
from spatialmw.city.readers.surveyed_labor import survey_counties
from spatialmw.city.settings.study import CityStudy, StudyScenario
from spatialmw.city.steps.areas import expand_areas
from spatialmw.city.steps.zone_blocks import BlockSettings, zone_blocks
from spatialmw.city.steps.zone_tables import Sources, TableSettings, build_tables
from spatialmw.data.zone_flows import aggregate_flows
from spatialmw.errors import each_of
from spatialmw.notes import Attempt, Note, notes_from_records
from spatialmw.pipeline.plan import Plan
from spatialmw.places import Places


def checks(plan: Plan, study: CityStudy) -> Iterator[Attempt]:
    city = CityPlan(plan, study)
    for zone in study.zones:
        yield partial(_zone, city, study, zone)


def _zone(city: CityPlan, study: CityStudy, zone: str) -> list[Note]:
    blocks, notes = zone_blocks(BlockSettings.model_validate_json(city.block_settings(zone)))
    yearly = {}
    for year in city.years:
        files = {Path(path): (state, part) for path, (state, part) in json.loads(city.flow_settings(year)).items()}
        yearly[year] = aggregate_flows(blocks, files)
    settings = TableSettings.model_validate_json(city.table_settings(study.zones[zone].centres))
    sources = Sources.read(settings.model_copy(update={"surveyed": None}))
    if city.inputs.microdata:
        sources = replace(sources, surveyed=survey_counties(list(city.inputs.microdata)))
    tables = build_tables(blocks.query("location != ''"), yearly, sources, notes)
    flows, locations, labor = (tables.frames[name] for name in ("flows", "locations", "labor"))
    own = [name for name in study.scenarios if study.zone_of(name) == zone]
    each_of(partial(_find_places, f"city.scenarios.{name}", study.scenarios[name], locations) for name in own)
    return [*notes_from_records(tables.record["notes"]), *build_economy(flows, locations, labor).notes]


def _find_places(key: str, scenario: StudyScenario, locations: pd.DataFrame) -> None:
    named = {f"shocks[{number}].where": shock.where for number, shock in enumerate(scenario.shocks)}
    if curve := scenario.policy_curve:
        named |= {"policy_curve.city": curve.city, "policy_curve.neighbours": curve.neighbours}
    places = Places.from_frame(locations)
    each_of(
        partial(places.select, expand_areas(codes, locations), f"{key}.{name}")
        for name, codes in named.items()
        if codes
    )
