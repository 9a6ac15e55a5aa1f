"""For `spatialmw check`: whether a study's survey, law, places and proposals fit together."""

from collections.abc import Callable, Iterator

from spatialmw.impact.plan import ImpactPlan
from spatialmw.impact.settings import ImpactStudy
from spatialmw.impact.steps.places import PlaceSettings, build_places
from spatialmw.impact.steps.study import AnswerSettings, answer_study
from spatialmw.notes import Note, notes_from_records
from spatialmw.pipeline.plan import Plan


def checks(plan: Plan, study: ImpactStudy) -> Iterator[Callable[[], list[Note]]]:
    def rehearse() -> list[Note]:
        own = ImpactPlan(plan, study)
        places = build_places(PlaceSettings.model_validate_json(own.place_settings())) if own.places else None
        settings = AnswerSettings.model_validate_json(own.answer_settings()).model_copy(update={"structural": None})
        return notes_from_records(answer_study(settings, places).summary["notes"])

    yield rehearse
