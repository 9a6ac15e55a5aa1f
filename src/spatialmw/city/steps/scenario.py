"""`model: city` in `spatialmw solve`."""

from spatialmw.city.model.economy import build_economy
from spatialmw.city.model.estimate import estimate_epsilon
from spatialmw.city.readers.tables import read_city_tables
from spatialmw.city.report.page import scenario_digest, scenario_page
from spatialmw.city.settings.scenario import CityScenario
from spatialmw.city.steps.answer import analyse
from spatialmw.city.steps.question import Question
from spatialmw.city.steps.zone_economy import with_estimate
from spatialmw.data.results import Results

SCENARIO, page, digest = CityScenario, scenario_page, scenario_digest


def results(scenario: CityScenario) -> Results:
    frames, notes = read_city_tables(scenario.files())
    economy = build_economy(**frames)
    settings = {name: getattr(scenario, name) for name in Question.model_fields}
    jackknife = None
    if scenario.parameters.epsilon is None:
        estimate = estimate_epsilon(economy).tidy().to_dict("records")[0]
        settings["parameters"], note = with_estimate(scenario.parameters, estimate)
        notes.append(note)
        if scenario.uncertainty:
            jackknife = estimate_epsilon(economy, jackknife=True).tidy().to_dict("records")[0]
    return analyse(economy, Question(**settings), notes, jackknife)
