"""`model: city` in `spatialmw solve`."""

from contextlib import nullcontext

import pandas as pd
from threadpoolctl import threadpool_limits

from spatialmw.city.model.economy import build_economy
from spatialmw.city.model.estimate import estimate_epsilon
from spatialmw.city.readers.tables import read_city_tables
from spatialmw.city.readers.years import by_year
from spatialmw.city.report.page import scenario_digest, scenario_page
from spatialmw.city.settings.scenario import CityScenario
from spatialmw.city.steps.answer import analyse
from spatialmw.city.steps.question import Question
from spatialmw.city.steps.zone_economy import with_estimate
from spatialmw.data.results import Results
from spatialmw.errors import ConvergenceError
from spatialmw.notes import Note

SCENARIO, page, digest = CityScenario, scenario_page, scenario_digest
ONE_THREAD = range(30, 1000)  # locations; with fewer, no threads would start


def results(scenario: CityScenario, report: bool = True) -> Results:
    frames, notes = read_city_tables(scenario.files())
    # Threads gain nothing on a zone's small matrices, and where the cores are busy they wait on each other.
    with threadpool_limits(1) if len(frames["locations"]) in ONE_THREAD else nullcontext():
        return _solve(scenario, frames, notes, report)


def _solve(scenario: CityScenario, frames: dict[str, pd.DataFrame], notes: list[Note], report: bool) -> Results:
    question = Question(**{name: getattr(scenario, name) for name in Question.model_fields if name != "survey"})
    flows, earlier, dated = by_year(frames["flows"], scenario.data.flows, question.years)
    economy = build_economy(flows, frames["locations"], frames["labor"], earlier)
    notes, jackknife = [*notes, *dated], None
    if scenario.parameters.epsilon is None:
        fit = estimate_epsilon(economy)
        estimate = {"estimate": fit.coefficient("epsilon"), "std_error": fit.covariance[0, 0] ** 0.5}
        parameters, note = with_estimate(scenario.parameters, estimate)
        question = question.model_copy(update={"parameters": parameters})
        notes.append(note)
        if scenario.uncertainty:
            jackknife = estimate_epsilon(economy, jackknife=True).tidy().to_dict("records")[0]
    try:
        return analyse(economy, question, notes, jackknife, report)
    except ConvergenceError as error:  # a wrong unit is the likelier cause
        doubts = [note.text for note in notes if note.kind == "warning"]
        raise type(error)(f"{error} But first: {' '.join(doubts)}" if doubts else str(error)) from None
