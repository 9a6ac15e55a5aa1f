"""A study's proposals, on the places that an earlier step built."""

from pathlib import Path

from spatialmw.config.base import Settings
from spatialmw.config.files import TableFile
from spatialmw.data.results import Results, load_tables
from spatialmw.impact.model.workforce import Commutes
from spatialmw.impact.settings import Question, Sources
from spatialmw.impact.steps.answer import answer
from spatialmw.impact.steps.case import Case, build_case
from spatialmw.notes import Note


class AnswerSettings(Settings):
    question: Question
    sources: Sources
    places: Path | None = None
    structural: TableFile | None = None
    simulated: bool = False


def study_case(settings: AnswerSettings) -> tuple[Case, list[Note]]:
    if settings.places is None:
        return build_case(settings.sources, settings.question), []
    tables, notes = load_tables(settings.places)
    commutes = Commutes(**{name: column.to_numpy() for name, column in tables["flows"].items()})
    return build_case(settings.sources, settings.question, tables["locations"], commutes), notes


def answer_study(settings: AnswerSettings) -> Results:
    case, notes = study_case(settings)
    question = settings.question
    if settings.places and question.geography is None:
        question = question.model_copy(update={"geography": "area" if settings.sources.areas else "place"})
    return answer(case, question, notes, settings.structural, simulated=settings.simulated)
