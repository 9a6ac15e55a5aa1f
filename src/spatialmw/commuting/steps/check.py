"""For `spatialmw check`: the agencies' files are brought onto one list of counties."""

from collections.abc import Iterator

from spatialmw.commuting.settings import CommutingStudy
from spatialmw.commuting.steps.counties import read_counties
from spatialmw.notes import Attempt, Note
from spatialmw.pipeline.plan import Plan
from spatialmw.places import Places


def checks(plan: Plan, study: CommutingStudy) -> Iterator[Attempt]:
    def counties() -> list[Note]:
        found = read_counties(study.under(plan.data_dir))
        if study.close_up:
            Places.from_frame(found.frame).select([study.close_up], "commuting.close_up")
        return found.notes

    yield counties
