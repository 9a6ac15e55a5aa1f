"""`model: city` in `spatialmw solve`."""

from spatialmw.city.economy import build_economy
from spatialmw.city.estimate import estimate_epsilon
from spatialmw.config.city_scenario import CityScenario
from spatialmw.data.city_tables import read_city_tables
from spatialmw.data.results import Results
from spatialmw.report.city.page import scenario_digest, scenario_page
from spatialmw.studies.city.analysis import analyse
from spatialmw.studies.city.question import Question
from spatialmw.studies.city.zone_economy import with_estimate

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
