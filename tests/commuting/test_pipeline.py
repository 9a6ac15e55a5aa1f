import pandas as pd
import pytest

import spatialmw
from spatialmw.commuting.settings import DEMO_INPUTS, DEMO_STATES, Sources
from spatialmw.commuting.steps.compare import compare_study
from spatialmw.commuting.steps.fit import fit_economy
from tests.pipeline.runs import finished_project, planned

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("commuting_pipeline")]
STUDY = ("--configfile", "config/small.yaml")


@pytest.fixture(scope="module")
def project(root, tmp_path_factory):
    return finished_project(root, tmp_path_factory.mktemp("a nation"), "demo: {}\ncommuting: {}\n")


def test_the_truth_is_recovered(project):
    table = pd.read_csv(project / "results/small/commuting/versus_truth.csv")
    assert len(table) == 7
    assert list(table["estimate"]) == pytest.approx(list(table["truth"]), rel=0.05)


def test_the_saved_economy_gives_the_studys_elasticity(project):
    county = pd.read_csv(project / "results/small/tables/commuting_counties.csv", dtype={"id": str}).iloc[40]
    data = {"economy": project / "results/small/commuting/economy.json"}
    data["boundaries"] = project / "results/small/raw" / DEMO_INPUTS.boundaries.path
    shock = {"variable": "productivity", "where": county["id"], "percent": 5}
    solution = spatialmw.solve({"model": "commuting", "data": data, "shocks": [shock]})
    row = solution.changes.set_index(["id", "variable"]).loc[county["id"], "employment"]
    assert row["counterfactual"] / row["baseline"] == pytest.approx(1.05 ** county["employment_elasticity"], abs=1e-7)
    solution.write(project / "solved")
    assert "simulated" in (project / "solved/report.html").read_text()


def test_a_new_sweep_does_not_refit(project):
    jobs = planned(project, *STUDY, "--config", "commuting={sweep_percent: 1}")
    assert "sweep_commuting" in jobs
    assert "fit_commuting" not in jobs


def test_every_printed_cell_gets_a_figure_of_ours(project):
    compare_study(project / "results/small/commuting", None)
    table = pd.read_csv(project / "results/small/commuting/versus_published.csv")
    assert len(table) > 200
    assert table["ours"].notna().all()


def test_a_few_states_with_deficits_count_who_is_left_out(project):
    inputs = DEMO_INPUTS.model_copy(update={"area_shipments": None, "house_values": None, "manufacturing": None})
    sources = Sources(states=list(DEMO_STATES)[:2], inputs=inputs, deficits=True)
    economy, _ = fit_economy(sources.under(project / "results/small/raw"))
    assert len(economy.places) == 72
    assert economy.deficit.any()
    assert any("outside the study's states" in note.text and note.count > 0 for note in economy.notes)
