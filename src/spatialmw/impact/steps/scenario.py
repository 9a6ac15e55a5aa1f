"""`model: impact` in `spatialmw solve`."""

from os import PathLike
from pathlib import Path

from spatialmw.config.loading import read_yaml, validate
from spatialmw.data.results import Results
from spatialmw.impact.readers.areas import place_in_areas
from spatialmw.impact.readers.flows import read_commutes, read_locations
from spatialmw.impact.report.page import scenario_digest, scenario_page
from spatialmw.impact.settings import ImpactScenario
from spatialmw.impact.steps.answer import answer
from spatialmw.impact.steps.case import Case, build_case

SCENARIO, page, digest = ImpactScenario, scenario_page, scenario_digest


def load_case(scenario: ImpactScenario | str | PathLike[str]) -> Case:
    """Read a scenario's files once, to try any number of proposals with `Case.assess`."""
    if not isinstance(scenario, ImpactScenario):
        path = Path(scenario)
        scenario = validate(ImpactScenario, read_yaml(path), path).under(path.parent)
    data = scenario.data
    if not (data.flows and data.locations):
        return build_case(data, scenario)
    locations, notes = read_locations(data.locations)
    commutes, more = read_commutes(data.flows, locations["id"])
    if data.areas:
        areas, placed = place_in_areas(locations["id"], data.areas)
        locations, more = locations.join(areas), more + placed
    return build_case(data, scenario, locations, commutes, notes + more)


def results(scenario: ImpactScenario, report: bool = True) -> Results:
    """Without `report`, the grid behind the brief is skipped, and a page opens with text and a chart instead."""
    facts = {"title": scenario.title, "simulated": scenario.simulated}
    return answer(load_case(scenario), scenario, scenario.data.structural, report, **facts)
