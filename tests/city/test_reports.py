import numpy as np
import pandas as pd
import pytest

from spatialmw.city import Parameters, Shock, Solver, build_economy, solve_changes
from spatialmw.city.model.illustration import two_markets
from spatialmw.city.model.sensitivity import rerun, sensitivity
from spatialmw.city.report.page import scenario_digest, scenario_page
from spatialmw.city.report.study import ZoneRecord, city_sections
from spatialmw.city.steps.answer import analyse
from spatialmw.city.steps.question import Question
from spatialmw.config.report import ReportSettings
from spatialmw.report.document import Figure, Text
from tests.city.slow_solver import solve_slowly
from tests.city.zones import make_zone

ZONE = make_zone(4)


def answer(bite=1.0, report=True, **shock):
    shocks = [Shock(**{"variable": "minimum_wage", "where": ["44001"], "percent": 10} | shock)]
    question = Question(parameters=Parameters(epsilon=9, bite=bite, scale_elasticity=1), shocks=shocks)
    return analyse(build_economy(**ZONE.tables), question, [], report=report)


def words(section):
    return " ".join(block.text for block in section.blocks if isinstance(block, Text))


@pytest.mark.parametrize("bite", [0.1, 1])
def test_the_opening_says_whose_model_it_is_and_bite_cannot_flatter_its_elasticity(bite):
    wage = ZONE.wage.copy()
    wage[0, 0] *= 1 + bite / 10
    old, new = (solve_slowly(ZONE, wage=pay, zeta=1)["employment"][0, 0] for pay in (ZONE.wage, wage))
    results = answer(bite)
    assert results.summary["own_wage_elasticity"] == pytest.approx(expected := (new / old - 1) / (bite / 10))
    opening = scenario_page(results, ReportSettings()).sections[0]
    assert opening.opening
    assert isinstance(opening.blocks[-1], Figure)
    assert len(words(opening).split()) < 100
    for text in (words(opening).replace("−", "-"), scenario_digest(results).replace("\n", " ")):
        assert text.startswith("In the model of Pérez Pérez")
        assert all(part in text for part in (f"is {expected:.2f}.", "-0.11", "-0.82 to 0.29", "impact"))


def test_another_shock_has_no_own_wage_elasticity():
    assert "own-wage" not in scenario_digest(answer(variable="benefit"))


def test_several_scenarios_open_with_their_comparison():
    data = {"year": 2019, "locations": 4, "jobs": 1, "jobs_by_group": {}, "notes": []}
    epsilon = {"estimate": 9, "gmm": {"estimate": None}, "by_year": [{"year": 2019, "estimate": 9, "std_error": 1}]}
    zone = ZoneRecord(data, epsilon, {"largest_job_error": 0, "misplaced_share": 0}, pd.DataFrame())
    first, *rest = city_sections({"z": zone}, {"a": ("z", answer()), "b": ("z", answer(0.1))}, None, 20)
    assert [block.name for block in first.blocks if isinstance(block, Figure)] == ["scenarios"]
    assert all(section.folded and "own-wage" not in words(section) for section in rest)
    assert "own-wage" in words(first)


def test_without_the_report_the_answer_is_the_same_and_nothing_is_rerun():
    full, bare = answer(), answer(report=False)
    assert bare.summary == full.summary
    assert set(full.tables) - set(bare.tables) == {"sensitivity", "by_size", "decomposition"}
    assert scenario_digest(bare) == scenario_digest(full)


def test_reruns_from_the_answer_equal_those_from_the_baseline():
    economy, parameters = build_economy(**ZONE.tables), Parameters(epsilon=9, scale_elasticity=1)
    shocks = [Shock(variable="minimum_wage", where=["44001"], percent=40)]
    runs = sensitivity(
        economy, parameters, shocks, "low", "observed", Solver(), solve_changes(economy, parameters, shocks)
    )
    assert set(runs["status"]) == {"solved", "no equilibrium"}
    for warm in runs.query("parameter != 'benefits'").to_dict("records"):
        cold = rerun(
            economy, parameters.replace(**{warm["parameter"]: warm["value"]}), shocks, "low", "observed", Solver()
        )
        assert warm["status"] == cold.pop("status")
        assert all(warm[name] == pytest.approx(cold[name], rel=1e-7) for name in cold.keys() & warm.keys())


@pytest.mark.parametrize(("recruiting_cost", "grows"), [(0.25, True), (0.025, False)])
def test_the_illustrations_curves_cross_at_the_equilibrium(recruiting_cost, grows):
    curves = two_markets(recruiting_cost).groupby(["state", "location"])
    for _, own in curves:
        crossing = np.interp(0, own["supply"] - own["demand"], own["tightness"])
        assert crossing == pytest.approx(own["equilibrium"].iloc[0], rel=1e-3)
    jobs = curves["jobs"].first()
    assert (jobs["after", "1"] > jobs["before", "1"]) == grows
