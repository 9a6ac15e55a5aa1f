"""The border steps called as functions, on the demo's files."""

import gzip
import shutil

import numpy as np
import pandas as pd
import pytest

from spatialmw import InputError
from spatialmw.border import simulate_panel
from spatialmw.border.demo.files import write_border_demo
from spatialmw.border.demo.layout import FIRST_STATE, LODES
from spatialmw.border.plan import SamplePlan, placed_inputs
from spatialmw.border.report.sections import sections
from spatialmw.border.settings import BorderInputs
from spatialmw.border.steps import flows
from spatialmw.border.steps.blocks import BlockSettings, locate_blocks
from spatialmw.border.steps.panel import PanelSettings, build_sample
from spatialmw.border.steps.regressions import estimate_all
from spatialmw.border.steps.wages import WageLaws
from spatialmw.config.report import ReportSettings
from spatialmw.config.study import load_study
from spatialmw.data.storage import read_json, write_csv, write_json, write_parquet
from spatialmw.notes import notes_to_records
from spatialmw.pipeline.plan import Plan
from spatialmw.report.document import Page
from spatialmw.report.render import write_report

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("border_steps")]
KEYS = ["residence", "workplace", "year"]
SQUARE, YEARS = ["ya", "yb", "yd", "ye"], [2008, 2009, 2010]


@pytest.fixture(scope="module")
def pristine(tmp_path_factory):
    folder = tmp_path_factory.mktemp("raw")
    write_border_demo(folder, 5)
    return folder


@pytest.fixture
def raw(pristine, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(pristine, tmp_path / "raw")


@pytest.fixture
def run(root, raw):
    def steps(border=None, lodes=None, **sample):
        sample["lodes"] = {"states": SQUARE, "years": YEARS} | (lodes or {})
        overrides = {"demo": None, "data_dir": raw, "border": {"samples": {"nine_states": sample}} | (border or {})}
        study = load_study([root / "tests/border/demo.yaml"], overrides)
        plan = SamplePlan(Plan(study, "test", root / "scripts"), study.border, "nine_states")
        blocks = plan.folder / "blocks"
        locate_blocks(BlockSettings.model_validate_json(plan.block_settings()), blocks)
        for batch in plan.batches:
            settings = flows.FlowSettings.model_validate_json(plan.flow_settings(batch))
            sums = flows.aggregate_states(settings, blocks, plan.folder / "cache", "code")
            write_parquet(plan.folder / "flows" / f"{batch}.parquet", sums)
        settings = PanelSettings.model_validate_json(plan.panel_settings())
        return build_sample(settings, read_json(blocks / "geography.json"))

    return steps


def notes_of(sample):
    return " ".join(note["text"] for note in sample.facts["notes"])


def page_of(sample, folder):
    estimates, notes = estimate_all(sample, poisson=False)
    sample.store(folder / "one")
    write_csv(folder / "one/estimates.csv", estimates)
    write_json(folder / "one/estimates.json", {"notes": notes_to_records(notes)})
    settings = {"titles": {"one": None}, "county_boundaries": None, "compare_with_paper": None}
    write_report(Page("", sections(folder, settings, ReportSettings())), folder, "png")
    return (folder / "report.html").read_text()


def test_the_band_holds_exactly_the_planted_panel(run):
    sample = run(lodes={"states": LODES.states}, least_commuters=0)
    planted = simulate_panel(5, side=3, years=10, first_state=FIRST_STATE).panel.query("year in @YEARS")
    columns = ["low", "mid", "high", "residence_minimum", "workplace_minimum"]
    found, planted = (frame.set_index(KEYS).sort_index() for frame in (sample.panel, planted))
    pd.testing.assert_frame_equal(found[columns], planted[columns])
    assert np.allclose(found["workplace_population"] - np.log(50_000), planted["workplace_population"], atol=1e-4)
    for end, name in (("workplace", "job_share"), ("residence", "resident_share")):
        totals = planted.groupby([end, "year"])[columns[:3]].transform("sum")
        assert np.allclose(found[f"{end}_{name}"], totals["low"] / totals.sum(axis=1))


def test_a_new_band_rereads_nothing_and_a_new_year_or_file_only_itself(run, raw, monkeypatch):
    read, original = [], flows.sum_border_flows
    run(lodes={"years": YEARS[:2]})
    monkeypatch.setattr(flows, "sum_border_flows", lambda path, *rest: read.append(path.name) or original(path, *rest))
    run(lodes={"years": YEARS[:2]}, band_km=30)
    assert read == []
    changed = LODES.flows(raw, "yb", "aux", 2008)
    changed.write_bytes(gzip.decompress(changed.read_bytes()))
    run()
    assert (len(read), [name for name in read if "2010" not in name]) == (9, [changed.name])


@pytest.mark.parametrize("how", ["listed", "main", "aux"])
def test_an_unpublished_year_is_reported_and_skipped(run, raw, how):
    path, listed = LODES.flows(raw, "yb", "aux" if how == "aux" else "main", 2009), {}
    if how == "listed":
        path.unlink()
        listed = {"unpublished": {"yb": 2009}}
    else:
        path.write_bytes(gzip.decompress(path.read_bytes()).splitlines(keepends=True)[0])
    sample = run(missing_years="drop_year", **listed)
    assert set(sample.panel.query("workplace_state == '80'")["year"]) == {2008, 2010}
    assert set(sample.panel.query("residence_state == '80'")["year"]) == set(YEARS)
    assert sample.panel["low"].min() > 0
    assert "in 2009: skipped, not read as zero" in notes_of(sample)
    assert "80" not in run(**listed).panel[["residence_state", "workplace_state"]].to_numpy()


def test_a_crosswalk_of_the_wrong_version_or_state_is_named(run, raw):
    path = LODES.crosswalk(raw, "yb")
    text = gzip.decompress(path.read_bytes())
    for content, message in (
        (text.replace(b"tabblk2010", b"tabblk2020"), "is a LODES 8 crosswalk"),
        (text.replace(b"blklatdd", b"other"), "row 2: blklatdd or blklondd is missing"),
        (LODES.crosswalk(raw, "ya").read_bytes(), "holds another state's blocks"),
    ):
        path.write_bytes(content)
        with pytest.raises(InputError, match=rf"yb_xwalk\.csv\.gz.*{message}"):
            run()


def test_lodes_8_is_read_from_its_own_folder(run, raw):
    expected = run().panel
    folder = (raw / "lodes/LODES7").rename(raw / "lodes/LODES8")
    for path in folder.glob("*xwalk*"):
        path.write_bytes(gzip.decompress(path.read_bytes()).replace(b"tabblk2010", b"tabblk2020"))
    pd.testing.assert_frame_equal(run(lodes={"version": 8}).panel, expected)


def test_without_outlines_distance_runs_to_the_nearest_block(run):
    # The nearest block lies 2 km beyond the line, so the blocks 10 km from it are 12 km away.
    sample = run({"inputs": {"state_boundaries": None}}, band_km=13)
    assert "nearest block" in notes_of(sample)
    crossers = [each.panel.query("residence_state != workplace_state")["low"].sum() for each in (sample, run())]
    assert crossers[0] == crossers[1]


def test_localities_are_placed_by_name_or_by_the_config(run, raw):
    rows = ["County 79003,2009-01-01,20", "Port,2010-01-01,20", "Lost,2010-01-01,20", "Late,2015-01-01,20"]
    (raw / "local.csv").write_text("state,locality,date,minimum_wage\n" + "".join(f"79,{row}\n" for row in rows))
    sample = run({"inputs": {"local_minimum_wage": "local.csv"}, "localities": {"Port": ["79005", "80001"]}})
    assert {code for code in sample.panel["residence"] if code < "80002"} == {"79007", "80001"}
    assert "none is left out for them: Lost." in notes_of(sample)
    named = run({"inputs": {"local_minimum_wage": "local.csv"}, "localities": {"Port": ["county 79005"]}})
    assert named.panel.equals(sample.panel)
    with pytest.raises(InputError, match="'Nowhere County' is no county"):
        run({"inputs": {"local_minimum_wage": "local.csv"}, "localities": {"Port": ["Nowhere County"]}})


def test_a_control_is_lagged_and_its_gaps_are_counted(run, raw):
    rows = [f"{state},{year},{year - 2000}" for state in (79, 80, 82, 83) for year in (2008, 2009)]
    (raw / "gas.csv").write_text("\n".join(["state,year,gas", *rows]))
    control = {"table": "gas.csv", "by": "state", "variables": "gas", "lag": 1}
    sample = run(controls=[control])
    assert sample.panel.groupby("year")["workplace_gas"].max().fillna(0).tolist() == [0, 8, 9]
    assert [note["count"] for note in sample.facts["notes"] if "gas.csv" in note["text"]] == [len(sample.panel) / 3]
    with pytest.raises(InputError, match=r"gas\.csv covers no county pair"):
        run(controls=[control | {"lag": 5}])


@pytest.mark.parametrize(
    ("sample", "text"),
    [
        ({"least_commuters": 1e6}, "keeps no county pair"),
        ({"lodes": {"states": ["ya", "yb"]}}, "too few states for an interval"),
        ({"other_bands_km": [1], "missing_years": "drop_year", "unpublished": dict.fromkeys(SQUARE, 2009)}, "only 4"),
    ],
    ids=["empty", "one_border", "empty_band"],
)
def test_a_thin_sample_still_gets_a_report_that_says_so(run, tmp_path, sample, text):
    assert text in page_of(run(**sample), tmp_path / "page")


def test_states_that_do_not_meet_are_refused(run):
    with pytest.raises(InputError, match="no commuter between two adjacent states"):
        run(lodes={"states": ["ya", "yi"]})


def test_the_years_of_table_h1_follow_from_the_real_minimum_wages(real_data):
    printed = {"04": 2014, "05": 2016, "06": 2008, "09": 2009, "17": 2009, "25": 2008, "34": 2014, "53": 2007}
    wages, _ = WageLaws.read(placed_inputs(BorderInputs(), real_data)).yearly([*printed, "42"], range(2002, 2018), 3)
    assert wages.query("160 * minimum_wage > 1250").groupby("state")["year"].min().to_dict() == printed
