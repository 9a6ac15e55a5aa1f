"""`model: skills` in `spatialmw solve`."""

from spatialmw.data.results import Results
from spatialmw.data.table import Column
from spatialmw.data.table.square import read_square
from spatialmw.skills.model.economy import build_economy
from spatialmw.skills.model.invert import invert
from spatialmw.skills.readers.tables import read_locations
from spatialmw.skills.report.page import scenario_digest, scenario_page
from spatialmw.skills.settings import SkillsScenario
from spatialmw.skills.steps.answer import answer

SCENARIO, page, digest = SkillsScenario, scenario_page, scenario_digest


def results(scenario: SkillsScenario) -> Results:
    locations, notes = read_locations(scenario.data.locations, needs_points=scenario.data.trade_costs is None)
    costs = None
    if scenario.data.trade_costs:
        costs, more = read_square(scenario.data.trade_costs, list(locations["id"]), Column("trade cost", least=1))
        notes += more
    economy = build_economy(locations, costs, scenario.great_circle)
    return answer(
        invert(economy, scenario.parameters, scenario.solver),
        scenario.shocks,
        scenario.starts,
        scenario.solver,
        [*notes, *economy.notes],
        title=scenario.title,
        simulated=scenario.simulated,
    )
