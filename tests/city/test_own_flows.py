import pandas as pd
import pytest
import yaml

from spatialmw.city.plan import CityPlan
from spatialmw.city.readers.flows import read_own_flows
from spatialmw.city.settings.flows import OwnFlows
from spatialmw.city.steps.own_flows import clean_flows
from spatialmw.errors import InputError
from spatialmw.pipeline.plan import Plan

PLACES = """id,name,county_fips,lat,lon
4901,Alta,49035,40.58,-111.62
4902,Brighton,49035,40.61,-111.58
4903,Coalville,49043,40.92,-111.40
,Rest of Summit,49043,,
"""
FLOWS = """year,residence,workplace,low,mid,high
2018,Alta,Alta,1,2,4
2019,Alta,4902,8,0,16
2019,Alta,Brighton,32,0,0
2019,Coalville,Alta,64,0,0
2019,Idaho,Alta,128,0,0
2019,Rest of Summit,Alta,256,0,0
2019,Alta,Rest of Summit,512,0,0
2017,Nowhere,Alta,1024,0,0
"""


def read(tmp_path, flows=FLOWS, places=PLACES, **keys):
    (tmp_path / "flows.csv").write_text(flows)
    (tmp_path / "places.csv").write_text(places)
    keys = {"years": [2018, 2019], "outside": "Idaho", "repeats": "add"} | keys
    return read_own_flows(OwnFlows(table="flows.csv", locations="places.csv", **keys).under(tmp_path))


def counts(notes, kind, unit="jobs"):
    return [note.count for note in notes if (note.kind, note.unit) == (kind, unit)]


def test_every_job_is_kept_or_counted(tmp_path):
    clean = read(tmp_path)
    assert clean.flows.query("year == 2019").to_numpy().tolist() == [
        [2019, "4901", "4902", "low", 40],
        [2019, "4901", "4902", "high", 16],
        [2019, "4903", "4901", "low", 64],
    ]
    assert counts(clean.notes, "dropped") == [1024, 128, 256 + 512]
    assert counts(clean.notes, "read") == [2047] == [clean.flows["workers"].sum() + 1920]
    assert counts(clean.notes, "read", "rows") == counts(clean.notes, "dropped", "locations") == [1]
    assert clean.inflows.to_numpy().tolist() == [[2019, "4901", 128 + 256]]


def test_the_three_ways_to_give_groups_agree(tmp_path):
    wide = read(tmp_path, "residence,workplace,SE01,SE02,SE03\nAlta,Brighton,2,3,5\n", years=2019).flows
    rows = "residence,workplace,group,workers\nAlta,4902,Low,2\nAlta,4902,mid,3\nAlta,4902,high,5\n"
    pd.testing.assert_frame_equal(read(tmp_path, rows, years=2019, repeats="refuse").flows, wide)
    shares = {"low": 0.2, "mid": 0.3, "high": 0.5}
    split = read(tmp_path, "residence,workplace,workers\n4901,4902,10\n", years=2019, shares=shares).flows
    pd.testing.assert_frame_equal(split, wide)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"outside": None}, r"flows.csv, row 6: residence 'Idaho' is no id or name of places.csv.*flows.outside"),
        ({"repeats": "refuse"}, r"row 4: year 2019, residence 4901, workplace 4902 repeats row 3.*repeats: add"),
        ({"years": [2019, 2020]}, "has no jobs in 2020"),
        ({"shares": {"low": 0.2, "mid": 0.3, "high": 0.5}}, "Remove flows.shares"),
        ({"flows": FLOWS.replace("year", "when")}, "has no column 'year'"),
        ({"flows": FLOWS.replace("low", "workers")}, "does not count workers by group"),
        ({"places": PLACES.replace("Brighton", "Alta")}, "row 2: residence 'Alta' names several locations"),
        ({"places": PLACES.replace("4902", "4901")}, "places.csv, row 3: id 4901 repeats row 2"),
        ({"places": PLACES.replace("49035", "35")}, "row 2: county_fips 00035 is in no state"),
    ],
)
def test_refusals_name_the_row_and_the_fix(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, **change)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"lodes": {"states": "ut", "years": 2019}}, "Give one of the two"),
        ({"baseline": "pooled"}, "needs two years or more"),
        ({"zones": {"z": {"geography": "tract"}}}, "'z' sets `geography`"),
    ],
)
def test_a_study_that_contradicts_its_flows_is_refused(root, tmp_path, change, message):
    city = {"flows": {"table": "f.csv", "locations": "l.csv", "years": 2019}, "zones": {"z": {}}}
    study = {"city": city | {"labor": {"wages": {"mid": 16, "high": 40}}} | change}
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(study))
    with pytest.raises(InputError, match=message):
        Plan.load([tmp_path / "s.yaml"], {}, root)


def test_acs_flows_are_labelled_and_keep_their_total(root, real_data):
    plan = Plan.load([root / "config/acs_cities.yaml"], {"data_dir": str(real_data)}, root)
    clean = clean_flows(CityPlan(plan, plan.study.city).own)
    assert clean.flows["workers"].sum() == pytest.approx(139_679_674)
    assert clean.notes[0].kind == "warning"
    assert "approximation" in clean.notes[0].text
