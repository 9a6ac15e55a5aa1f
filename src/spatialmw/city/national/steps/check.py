"""For `spatialmw check`: the counties' tables are built, unless that means summing the nation's LODES files."""

from collections.abc import Iterator

from spatialmw.city.national.plan import NationalPlan
from spatialmw.city.national.settings import NationalStudy
from spatialmw.city.national.steps.tables import TableSettings, national_tables
from spatialmw.notes import Attempt, notes_from_records
from spatialmw.pipeline.plan import Plan


def checks(plan: Plan, study: NationalStudy) -> Iterator[Attempt]:
    national = NationalPlan(plan, study)
    if not national.lodes:
        settings = TableSettings.model_validate_json(national.table_settings())
        yield lambda: notes_from_records(national_tables(settings)[1]["notes"])
