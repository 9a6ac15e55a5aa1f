import json

import numpy as np
import pandas as pd
import pytest
import yaml
from click.testing import CliRunner

import spatialmw
from spatialmw.cli import main
from spatialmw.skills import Shock, invert, solve_changes
from tests.skills.economies import random_economy, random_locations

SHOCK = {"variable": "productivity", "where": ["0001"], "percent": 10}


def run(folder, locations, **settings):
    locations.to_csv(folder / "locations.csv", index=False)
    scenario = {"model": "skills", "data": {"locations": "locations.csv"}, "shocks": [SHOCK]} | settings
    (folder / "scenario.yaml").write_text(yaml.safe_dump(scenario))
    return CliRunner().invoke(main, ["solve", "--config", str(folder / "scenario.yaml"), "--out", str(folder / "out")])


def test_the_example_keeps_the_contract(root, tmp_path):
    solution = spatialmw.solve(root / "config/scenarios/skills_technology.yaml")
    solution.write(tmp_path)
    changes = pd.read_csv(tmp_path / "changes.csv")
    assert list(changes) == ["id", "group", "variable", "baseline", "counterfactual", "data"]
    totals = changes.query("variable == 'residents'").groupby("group")[["baseline", "counterfactual"]].sum()
    np.testing.assert_allclose(totals["baseline"], totals["counterfactual"])
    assert (changes.query("variable == 'rent'")[["group", "baseline"]] == ["all", 1]).all(axis=None)
    assert solution.summary["welfare"]["high"] > solution.summary["welfare"]["low"] > 1
    assert "SIMULATED" in repr(solution)
    assert "nan" not in repr(solution)


def test_a_square_table_has_buyers_in_its_rows_and_needs_no_coordinates(tmp_path):
    economy = random_economy(6, asymmetric=True)
    pd.DataFrame(economy.trade_costs, economy.places.ids, economy.places.ids)[::-1].to_csv(tmp_path / "costs.csv")
    locations = random_locations(6).drop(columns=["lat", "lon"])
    result = run(tmp_path, locations, data={"locations": "locations.csv", "trade_costs": "costs.csv"})
    assert result.exit_code == 0, result.output
    expected = solve_changes(invert(economy), [Shock(**SHOCK)]).welfare
    assert json.loads((tmp_path / "out/summary.json").read_text())["welfare"] == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("shocks", [[], [{"variable": "trade_cost", "percent": float("inf")}]], ids=["none", "autarky"])
def test_the_edge_cases_get_a_report(tmp_path, shocks):
    result = run(tmp_path, random_locations(2), shocks=shocks)
    assert result.exit_code == 0, result.output
    assert ("by 0.00% for low" in result.output) == (not shocks)


def test_an_unstable_equilibrium_is_flagged(tmp_path):
    result = run(tmp_path, random_locations(4), parameters={"alpha": 1.5})
    assert "Warning: The equilibrium is unstable" in result.output


@pytest.mark.parametrize(
    ("edit", "settings", "message"),
    [
        ({"low_wage": [1, 0, 1]}, {}, "locations.csv, row 3: low_wage"),
        ({"id": ["0001", "b", "b"]}, {}, "repeats row 3"),
        ({"id": ["a", "b", "c"]}, {}, "no location has the id '0001'"),
        ({}, {"parameters": {"rho": 1}}, "rho"),
        ({}, {"parameters": {"thetta": 3}}, "Did you mean 'theta'"),
        ({}, {"solver": {"max_iterations": 2}}, "did not converge"),
    ],
)
def test_a_failure_is_one_line_and_writes_nothing(tmp_path, edit, settings, message):
    result = run(tmp_path, random_locations(3).assign(**edit), **settings)
    assert result.exit_code != 0
    assert message in result.output
    assert len(result.output.strip().splitlines()) == 1
    assert not (tmp_path / "out").exists()
