"""From LODES files to the answer: on a few written blocks, and on the agencies' files."""

import gzip

import pandas as pd
import pytest
from click.testing import CliRunner

from spatialmw.cli import main
from spatialmw.config.files import TableFile
from spatialmw.config.study import load_study
from spatialmw.data.results import store_tables
from spatialmw.errors import InputError
from spatialmw.impact.plan import ImpactPlan
from spatialmw.impact.readers.evidence import read_studies
from spatialmw.impact.settings import Parameters, StudyChoice
from spatialmw.impact.steps.places import PlaceSettings, build_places
from spatialmw.impact.steps.published import ComparisonSettings, versus_published
from spatialmw.impact.steps.study import AnswerSettings, answer_study
from spatialmw.pipeline.plan import Plan
from tests.pipeline.runs import finished_project

CROSSWALK = """tabblk2010,stusps,cty,ctyname,trct,trctname,stplc,stplcname,ctycsub,ctycsubname,blklatdd,blklondd
440070001001000,RI,44007,Providence County,44007000100,1,4459000,Providence city,4400759000,Providence city,41.8,-71.4
440070001001001,RI,44007,Providence County,44007000100,1,9999999,,4400719180,Cranston city,41.7,-71.4
440070001001002,RI,44007,Providence County,44007000100,1,4459000,Providence city,4400759000,Providence city,41.9,-71.4
"""
FLOWS = "w_geocode,h_geocode,S000,SE01,SE02,SE03\n"


def planned(root, name, data):
    study = load_study([root / f"config/{name}.yaml"], {"data_dir": str(data), "impact": {"structural": None}})
    return ImpactPlan(Plan(study, name, root / "scripts"), study.impact)


def test_blocks_are_split_by_city_and_ward_and_no_commuter_is_lost(tmp_path):
    main = "440070001001000,440070001001001,6,1,2,3\n440070001001001,440070001001002,4,4,0,0\n"
    files = {"xwalk": CROSSWALK, "od_main_JT00_2019": FLOWS + main}
    files["od_aux_JT00_2019"] = FLOWS + "440070001001002,090150001001000,5,0,5,0\n"
    (folder := tmp_path / "lodes/LODES7").mkdir(parents=True)
    for name, text in files.items():
        (folder / f"ri_{name}.csv.gz").write_bytes(gzip.compress(text.encode()))
    (tmp_path / "wards.csv").write_text("block,ward\n440070001001000,1\n44007000100,2\n")
    settings = PlaceSettings(lodes={"states": "ri", "years": 2019}, data_dir=tmp_path, areas=tmp_path / "wards.csv")
    tables, _ = build_places(settings)
    flows, locations = tables["flows"], tables["locations"]

    def jobs(end, kind):
        return flows.groupby(flows[end].map(locations[kind]))["workers"].sum().to_dict()

    assert jobs("home", "place") == {"4459000": 4, "44007-rest": 6, "09015": 5}
    assert jobs("home", "area") == {"2": 10, "outside": 5}
    assert jobs("work", "area") == {"1": 6, "2": 9}
    assert flows.groupby("group")["workers"].sum().tolist() == [5, 7, 3]
    (folder / "ri_od_main_JT00_2019.csv.gz").write_text(FLOWS + "440070001001000,440070009001001,1,1,0,0\n")
    with pytest.raises(InputError, match="row 2: block 440070009001001 is not in the crosswalk"):
        build_places(settings)


def test_the_default_elasticities_are_the_repository_s(real_data):
    count, found = read_studies(TableFile(path=real_data / "evidence/mw_owe_repository.csv"), StudyChoice())
    assert (count, found) == (56, pytest.approx(Parameters().job_elasticities, abs=0.03))


@pytest.mark.slow
def test_providence_agrees_with_a_separate_calculation(root, real_data, tmp_path):
    plan = planned(root, "providence_20", real_data)
    plan.places = tmp_path
    store_tables(tmp_path, *build_places(PlaceSettings.model_validate_json(plan.place_settings())))
    result = answer_study(AnswerSettings.model_validate_json(plan.answer_settings())).tables["steps"].iloc[-1]
    separate = {"directly_affected": 15_800, "indirectly_affected": 9_700, "raise_hourly": 1.31, "job_change": -200}
    separate |= {"job_change_lower": -1480, "job_change_upper": 530, "share_inside": 0.28, "share_other_states": 0.18}
    assert result["jobs"] == 118_145
    assert result[list(separate)].to_dict() == pytest.approx(separate, rel=0.02)


@pytest.mark.slow
def test_the_published_figures_are_approached(root, real_data):
    table = versus_published(
        ComparisonSettings.model_validate_json(planned(root, "us_17", real_data).comparison_settings())
    )
    epi, cbo, errors, restaurants = (own for _, own in table.groupby("table", sort=False))
    assert epi["ours"].tolist() == pytest.approx(epi["published"].tolist(), rel=0.06)
    assert cbo["ours"].iloc[0] == pytest.approx(cbo["published"].iloc[0], rel=0.06)
    assert errors["ours"].iloc[0] < min(2.3, errors["ours"].iloc[1])
    assert restaurants["ours"].iloc[0] < 0.17 < 0.20 < restaurants["ours"].iloc[1] < 0.25


@pytest.mark.slow
def test_a_study_without_flows_runs_to_its_report(root, tmp_path):
    inputs = "{workers: impact/workers.csv, state_minimum_wage: impact/state_minimums.csv}"
    study = f"demo: {{}}\nimpact:\n  inputs: {inputs}\n  proposal: {{where: '92', steps: {{2021-01-01: 12}}}}\n"
    results = finished_project(root, tmp_path, study) / "results/small"
    table = pd.read_csv(results / "impact/impact.csv").query("variable == 'raise_total' and value > 0")
    assert set(table["area"]) == {"covered", "92"}
    assert "jobs get a raise" in (results / "report.html").read_text()


@pytest.mark.slow
def test_check_reads_epi_s_lists_and_finds_a_misspelt_city(root, real_data, tmp_path):
    text = (root / "config/providence_20.yaml").read_text().split("  structural:")[0]
    (tmp_path / "study.yaml").write_text(text.replace('["4459000"]', "Provdence"))
    run = CliRunner().invoke(main, ["check", "--config", str(tmp_path / "study.yaml"), "--data-dir", str(real_data)])
    assert "Did you mean 'Providence'?" in run.output
    assert "1 problem found" in run.output
