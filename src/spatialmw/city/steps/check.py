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
from spatialmw.city.settings.flows import OwnFlows
from spatialmw.city.settings.study import CityStudy, StudyScenario
from spatialmw.city.steps.areas import expand_areas
from spatialmw.city.steps.own_flows import clean_flows
from spatialmw.city.steps.own_tables import OwnTableSettings, own_many, own_zones
from spatialmw.city.steps.zone_blocks import BlockSettings, zone_blocks
from spatialmw.city.steps.zone_tables import Sources, TableSettings, ZoneTables, build_tables
from spatialmw.data.zone_flows import aggregate_flows
from spatialmw.errors import each_of
from spatialmw.notes import Attempt, Note, notes_from_records
from spatialmw.pipeline.plan import Plan
from spatialmw.places import Places


def checks(plan: Plan, study: CityStudy) -> Iterator[Attempt]:
    city = CityPlan(plan, study)
    if city.own:
        yield partial(_own, city, city.own)
    else:
        yield from (partial(_zone, city, zone) for zone in study.zones)


def _own(city: CityPlan, flows: OwnFlows) -> list[Note]:
    clean, settings = clean_flows(flows), OwnTableSettings.model_validate_json(city.own_table_settings())
    sources, notes = _sources(city), list(clean.notes)
    if many := own_many(clean, settings, sources):
        record, build = many
        each_of(partial(build, key) for key in record["zones"])
        notes += notes_from_records(record["notes"])
    for zone, tables in own_zones(clean, settings, sources):
        notes += _checked(city.city, zone, tables)
    return list(dict.fromkeys(notes))


def _sources(city: CityPlan) -> Sources:
    sources = Sources.read(
        TableSettings.model_validate_json(city.table_settings()).model_copy(update={"surveyed": None})
    )
    return replace(sources, surveyed=survey_counties(list(city.inputs.microdata))) if city.inputs.microdata else sources


def _zone(city: CityPlan, zone: str) -> list[Note]:
    blocks, notes = zone_blocks(BlockSettings.model_validate_json(city.block_settings(zone)))
    yearly = {}
    for year in city.years:
        files = {Path(path): (state, part) for path, (state, part) in json.loads(city.flow_settings(year)).items()}
        yearly[year] = aggregate_flows(blocks, files)
    sources = _sources(city).with_centres(city.city.zones[zone].centres)
    return _checked(city.city, zone, build_tables(blocks.query("location != ''"), yearly, sources, notes))


def _checked(study: CityStudy, zone: str, tables: ZoneTables) -> list[Note]:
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
