import json
import shutil

import numpy as np
import pandas as pd
import pytest
import yaml
from click.testing import CliRunner

import spatialmw
from spatialmw.cli import main
from spatialmw.commuting import Parameters, build_economy
from spatialmw.commuting.steps.saved import save_economy

TABLES = {"flows": "flows.csv", "locations": "locations.csv"}
SHOCKS = [{"variable": "productivity", "where": ["94009"], "percent": 5}]


@pytest.fixture
def folder(root, tmp_path, monkeypatch):
    shutil.copytree(root / "config/scenarios/simulated_counties", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def run(folder, **scenario):
    (folder / "s.yaml").write_text(yaml.safe_dump({"model": "commuting", "data": TABLES, "shocks": SHOCKS} | scenario))
    return CliRunner().invoke(main, ["solve", "--config", str(folder / "s.yaml"), "--out", str(folder / "out")])


def fitted():
    return build_economy(*(pd.read_csv(name, dtype={"id": str}) for name in TABLES.values()))


def test_the_example_runs_and_says_that_it_is_simulated(root, tmp_path):
    config = root / "config/scenarios/county_productivity.yaml"
    result = CliRunner().invoke(main, ["solve", "--config", str(config), "--out", str(tmp_path)])
    assert result.exit_code == 0, result.output
    assert "SIMULATED" in result.output
    assert list(pd.read_csv(tmp_path / "changes.csv")) == [
        "id",
        "group",
        "variable",
        "baseline",
        "counterfactual",
        "data",
    ]
    assert (tmp_path / "figures/commuting_map.png").exists()


def test_germany_matches_an_independent_implementation(real_data, tmp_path):
    reference = real_data.parent / "reference/germany"
    data = {name: str(reference / f"{name}.csv") for name in ("flows", "locations", "trade_shares")}
    result = run(tmp_path, data=data, shocks=[{"variable": "productivity", "where": ["09162"], "percent": 5}])
    assert result.exit_code == 0, result.output
    changes = pd.read_csv(tmp_path / "out/changes.csv", dtype={"id": str}).set_index(["id", "variable"])
    theirs = pd.read_csv(reference / "munich_productivity.csv", dtype={"id": str}, index_col="id")
    gap = (changes["counterfactual"] / changes["baseline"]).unstack()[theirs.columns] / theirs
    gap[["wage", "rent"]] /= gap["wage"].mean()  # their numeraire differs
    assert np.abs(gap.to_numpy() - 1).max() < 1e-8
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert summary["welfare"]["all"] == pytest.approx(1.00071597016532, abs=1e-8)


@pytest.mark.parametrize("with_shares", [False, True])
def test_a_saved_economy_gives_the_same_answer(folder, with_shares):
    economy = fitted()
    if with_shares:
        tables = economy.tables()
        economy = build_economy(tables["flows"], tables["locations"][["id", "wage"]], trade_shares=economy.trade)
    save_economy("economy.json", economy, Parameters(sigma=6), simulated=True)
    own = {"epsilon": 5} if with_shares else {"epsilon": 5, "distance_elasticity": 1.6}
    saved, direct = (
        spatialmw.solve({"model": "commuting", "data": data, "shocks": SHOCKS, "parameters": parameters})
        for data, parameters in (({"economy": "economy.json"}, own), (TABLES, own | {"sigma": 6}))
    )
    pd.testing.assert_frame_equal(saved.changes, direct.changes, rtol=1e-9)
    assert saved.summary["simulated"]


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ({"data": {"flows": "flows.csv"}}, "give both `flows` and `locations`"),
        ({"data": {"economy": "flows.csv"}}, "flows.csv is not a whole saved economy"),
        ({"data": {"economy": "later.json"}}, "from a later release"),
        ({"data": TABLES | {"trade_shares": "sellers.csv"}}, "sellers.csv: the row of"),
        ({"shocks": [{"variable": "amenity", "percent": float("inf")}]}, "only a cost"),
        ({"shocks": [{"variable": "amenity", "percent": 1, "where": ["1"]}]}, "no location has the id '1'"),
        ({"solver": {"max_iterations": 2}}, "did not converge"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(folder, scenario, message):
    economy = fitted()
    pd.DataFrame(economy.trade.T, economy.places.ids, economy.places.ids).to_csv("sellers.csv")
    (folder / "later.json").write_text('{"format_version": 99}')
    result = run(folder, **scenario)
    assert result.exit_code == 1
    assert message in result.output
    assert len(result.output.splitlines()) == 1
    assert not (folder / "out").exists()
