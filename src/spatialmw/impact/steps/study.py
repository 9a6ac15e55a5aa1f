"""A study's proposals, on the places that an earlier step built."""

from pathlib import Path

import pandas as pd

from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.data.results import Results, load_tables
from spatialmw.impact.model.workforce import Commutes
from spatialmw.impact.settings import Question, Sources
from spatialmw.impact.steps.answer import answer
from spatialmw.impact.steps.case import Case, build_case
from spatialmw.notes import Note

Built = tuple[dict[str, pd.DataFrame], list[Note]]


class AnswerSettings(Settings):
    question: Question
    sources: Sources
    places: Path | None = None
    structural: TableFile | None = None
    simulated: bool = False


def study_case(settings: AnswerSettings, places: Built | None = None) -> Case:
    """`places` stands in for the stored ones."""
    if settings.places is None:
        return build_case(settings.sources, settings.question)
    tables, notes = places or load_tables(settings.places)
    commutes = Commutes(**{name: column.to_numpy() for name, column in tables["flows"].items()})
    return build_case(settings.sources, settings.question, tables["locations"], commutes, notes)


def answer_study(settings: AnswerSettings, places: Built | None = None) -> Results:
    question = settings.question
    if settings.places and question.geography is None:
        question = question.model_copy(update={"geography": "area" if settings.sources.areas else "place"})
    return answer(study_case(settings, places), question, settings.structural, simulated=settings.simulated)
