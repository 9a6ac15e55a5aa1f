import pandas as pd
import pytest

from tests.pipeline.runs import finished_project, planned

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("regional_pipeline")]
STUDY = ("--configfile", "config/small.yaml")
SMALL = """
demo: {}
regional:
  panels:
    states:
      workers: regional/cps_org.csv
      minimum_wage: {levels: {2015: 7.25, 2016: 7.25, 2017: 7.25, 2018: 9}}
      estimate: {before: 2017, after: 2018, designs: [fraction_affected, quadratic_gap, binary_50]}
      bias_check: {markdowns: 0.7, replications: 100}
    microregions:
      workers: [regional/XA2010.txt, regional/XA2014.txt]
      regions: microregion
      microregions: regional/municipios.csv
      covariates: regional/population.csv
      assumed_rise_percent: 30
      minimum_wage: {levels: {2010: 500, 2014: 650}}
  experiments:
    canonical: {ces: {}, replications: 5}
  replicate: {replications: 5, processes: 4}
"""


@pytest.fixture(scope="module")
def project(root, tmp_path_factory):
    return finished_project(root, tmp_path_factory.mktemp("a project"), SMALL)


def test_the_truth_is_recovered_and_the_bias_check_foresees_each_miss(project):
    folder = project / "results/small/regional/panels/states"
    found, bias = (
        pd.read_csv(folder / name).set_index(["design", "outcome"]) for name in ("estimates.csv", "bias.csv")
    )
    best = found.loc["quadratic_gap", "emp"]
    assert best["estimate"] == pytest.approx(best["truth"], rel=0.05)
    assert bias["truth"].to_numpy() == pytest.approx(found["truth"].to_numpy(), rel=0.05)
    assert bias["bias"].to_numpy() == pytest.approx((found["estimate"] - found["truth"]).to_numpy(), abs=0.003)
    assert set(found["data"]) == {"simulated"}


def test_every_published_cell_is_listed(project):
    table = pd.read_csv(project / "results/small/regional/versus_published.csv")
    assert list(table.columns[:5]) == ["table", "item", "published", "ours", "used_to_set"]
    assert (table["used_to_set"][:634].count(), table["used_to_set"][634:].count()) == (402, 5)
    assert len(table.drop_duplicates(["table", "item"])) == 634 + 204
    assert table["ours"][:634].notna().all()
    assert (project / "results/small/figures/regional_microregions_bite_ranked.png").is_file()


def test_a_new_specification_does_not_read_the_workers_again(project):
    (project / "config/small.yaml").write_text(SMALL.replace("binary_50]", "binary_90]"))
    assert planned(project, *STUDY) == {"analyse_regional_panel": 1, "write_report": 1}
