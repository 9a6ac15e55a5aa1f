"""For `spatialmw check`: the scenarios' places are found, and the counties' tables built unless they need LODES."""

from collections.abc import Iterator
from functools import partial

from spatialmw.city.national.plan import NationalPlan
from spatialmw.city.national.settings import NationalStudy
from spatialmw.city.national.steps.flows import read_counties
from spatialmw.city.national.steps.tables import TableSettings, national_tables
from spatialmw.city.steps.areas import expand_areas
from spatialmw.errors import each_of
from spatialmw.notes import Attempt, notes_from_records
from spatialmw.pipeline.plan import Plan
from spatialmw.places import Places


def checks(plan: Plan, study: NationalStudy) -> Iterator[Attempt]:
    national = NationalPlan(plan, study)
    yield partial(_find_places, national)
    if not national.lodes:
        settings = TableSettings.model_validate_json(national.table_settings())
        yield lambda: notes_from_records(national_tables(settings)[1]["notes"])


def _find_places(national: NationalPlan) -> None:
    counties, _ = read_counties(national.inputs.land_area, national.study.states)
    select = Places.from_frame(counties.drop(columns="land_area")).select
    each_of(
        partial(select, expand_areas(shock.where, counties), f"national.scenarios.{name}.shocks[{number}].where")
        for name, scenario in national.study.scenarios.items()
        for number, shock in enumerate(scenario.shocks)
        if shock.where
    )
