import math

import pytest

from spatialmw import InputError
from spatialmw.commands.solve import load_scenario
from spatialmw.config.study import load_study

HEAD = "model: city\ndata: {flows: f.csv, locations: l.csv, labor: {path: b.xlsx, sheet: 2019}}\n"


def load(tmp_path, text, encoding="utf-8"):
    (tmp_path / "s.yaml").write_text(text, encoding=encoding)
    return load_scenario(tmp_path / "s.yaml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_values_are_read_as_typed(tmp_path, encoding):
    text = "shocks: [{variable: commuting_cost, where: [06037, NO, 1e3], percent: .inf}]\nsolver: {tolerance: 1e-10}\n"
    scenario = load(tmp_path, HEAD + text, encoding)
    assert scenario.shocks[0].where == ("06037", "NO", "1e3")
    assert (scenario.shocks[0].percent, scenario.solver.tolerance) == (math.inf, 1e-10)
    assert (scenario.data.flows.path, scenario.data.labor.sheet) == (tmp_path / "f.csv", "2019")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("parameters: {epsilom: 3}", "unknown key 'parameters.epsilom'. Did you mean 'epsilon'"),
        ("shock: []", "unknown key 'shock'. Did you mean 'shocks'"),
        ("shocks: [{varible: wage, percent: 1}]", r"unknown key 'shocks\[0\].varible'. Did you mean 'variable'"),
        ("shocks: [{variable: min_wage, percent: 1}]", "Did you mean 'minimum_wage'"),
        ("shocks: [{variable: wage}]", "either `percent` or `level`"),
        ("shocks: [{variable: wage, percent: $5}]", r"'shocks\[0\].percent' is '\$5'"),
        ("shocks: [{variable: wage, percent: .nan}]", "percent"),
        ("shocks: [{variable: wage, percent: .inf}]", "only commuting_cost"),
        ("shocks: [{variable: wage, percent: 5, where: []}]", "at least one"),
        ("shocks: {variable: wage, percent: 5}", "should be a list"),
        ("parameters: {epsilon: 0.5}", "greater than 1"),
        ("parameters: {bite: 1, bite: 2}", "line 3: 'bite' is set twice"),
        ("parameters: {bite: 1", "line 3"),
        ("format_version: 2", "later release"),
    ],
)
def test_mistakes_get_one_line(tmp_path, text, message):
    with pytest.raises(InputError, match=rf"s\.yaml.*{message}"):
        load(tmp_path, HEAD + text)


def test_a_number_is_not_taken_for_an_id():
    shocks = [{"variable": "wage", "where": [6037], "percent": 1}]
    with pytest.raises(InputError, match="leading zero"):
        load_scenario({"model": "city", "data": dict.fromkeys(["flows", "locations", "labor"], "f"), "shocks": shocks})


def test_a_study_takes_overrides_and_scenarios_inherit(root):
    scenarios = {"city_12": {"parameters": {"scale_elasticity": ".inf"}}}
    city = load_study(
        [root / "config/demo.yaml"], {"city": {"parameters": {"bite": "0.5"}, "scenarios": scenarios}}
    ).city
    assert (city.parameters_of("city_12").bite, city.parameters_of("city_12").scale_elasticity) == (0.5, math.inf)
    assert city.parameters_of("state_12").scale_elasticity == 0
    with pytest.raises(InputError, match=r"unknown key 'city.zones.region.center'. Did you mean 'centres'"):
        load_study([root / "config/demo.yaml"], {"city": {"zones": {"region": {"center": "x"}}}})
