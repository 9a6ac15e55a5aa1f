"""Wages and unemployment from microdata, and separations from the QWI."""

import numpy as np
import pandas as pd
import pytest

from spatialmw import InputError
from spatialmw.city.readers.surveyed_labor import survey_counties
from spatialmw.city.settings.zone import Microdata
from spatialmw.city.steps.surveyed import county_measures
from spatialmw.config.files import TableFile
from spatialmw.data.qwi import read_qwi, separation_rates

PEOPLE = """year,puma,weight,status,weekly_pay,hours,education
2019,4400100,30,employed,200,20,2
2019,4400100,10,employed,600,30,2
2019,4400100,10,employed,600,40,4
2019,4400100,50,employed,2000,40,4
2019,4400100,6,unemployed,250,25,4
2019,4400100,8,unemployed,,,2
2019,4400100,99,inactive,,,2
"""
QWI = """geography,industry,sex,year,quarter,Emp,SepBeg,EarnBeg
44,722,0,2019,1,9000,9000,1000
44007,00,0,2019,1,9000,9000,1000
44007,31-33,0,2019,1,9000,9000,1000
44007,722,1,2019,1,9000,9000,1000
44007,722,0,2019,1,100,30,1250
44007,722,0,2019,2,300,50,1100
44007,623,0,2019,1,200,20,1251
44007,541,0,2019,1,500,,6000
44001,722,0,2019,1,9000,9000,1000
"""


@pytest.fixture
def survey(tmp_path):
    (tmp_path / "people.csv").write_text(PEOPLE)
    (tmp_path / "pumas.csv").write_text("state,puma,county,afact\n44,100,44001,0.25\n44,100,44003,0.75\n")
    return Microdata(workers="people.csv", pumas="pumas.csv").under(tmp_path)


def test_people_are_grouped_by_pay_or_like_their_peers(survey):
    sums, notes = survey_counties([survey])
    assert sums.groupby("county")["employed"].sum().tolist() == [25, 75]
    wage, jobless, more = county_measures(sums, ["44003"], 2018)
    assert wage.loc["44003"].tolist() == pytest.approx([10, 1200 / 70, 50])
    assert jobless.loc["44003"].tolist() == pytest.approx([(6 + 6) / 30, 2 / 20, 0])
    assert [note.count for note in notes if note.kind in ("dropped", "imputed")] == [1, 1]
    assert [(note.count, note.unit) for note in more] == [(1, "years"), (3, "county-groups")]


def test_a_thin_county_takes_the_zones_figures():
    rows = [
        (2019, county, group, records, 100, jobless, pay, 10)
        for group in ("low", "mid", "high")
        for county, records, jobless, pay in (("44001", 5, 0, 100), ("44003", 50, 10, 300))
    ]
    sums = pd.DataFrame(rows, columns=["year", "county", "group", "records", "employed", "unemployed", "pay", "hours"])
    wage, jobless, _ = county_measures(sums, ["44001", "44003"], 2019)
    assert (wage["mid"].tolist(), jobless["low"].tolist()) == ([20, 30], [0.05, 0.1])
    with pytest.raises(InputError, match="no figures for county 44005"):
        county_measures(sums, ["44005"], 2019)


def test_a_state_and_year_cannot_be_given_twice(survey):
    with pytest.raises(InputError, match="both cover state 44 in 2019"):
        survey_counties([survey, survey])


def test_real_acs_records_keep_their_weight_and_fall_in_their_bands(real_data):
    files = {"workers": "acs_pums/acs2011_person_sample.csv.gz", "pumas": "geocorr/county2010_to_puma2000.csv"}
    sums = survey_counties([Microdata(**files).under(real_data)])[0].drop(columns="county").groupby("group").sum()
    raw = pd.read_csv(real_data / files["workers"], usecols=["ESR", "COW", "PWGTP"]).query("COW not in (6, 7, 8)")
    assert sums["unemployed"].sum() == pytest.approx(raw.query("ESR == 3")["PWGTP"].sum(), rel=0.005)
    assert sums["employed"].sum() == pytest.approx(raw.query("ESR in (1, 2, 4, 5)")["PWGTP"].sum(), rel=0.005)
    sums = sums.loc[["low", "mid", "high"]]
    assert np.searchsorted([1250, 3333], sums["pay"] / sums["employed"] * 52 / 12).tolist() == [0, 1, 2]
    assert (sums["unemployed"] / sums["employed"]).is_monotonic_decreasing


def test_separations_use_the_finest_industries_for_all_workers(tmp_path):
    (tmp_path / "qwi.csv").write_text(QWI)
    source = TableFile(path=tmp_path / "qwi.csv")
    rows, notes = read_qwi([source])
    rates, more = separation_rates(rows, ["44007", "44009"], 2019)
    assert rates == {"low": 0.2, "mid": 0.1}
    counts = [(note.kind, note.count, note.unit) for note in (*notes, *more) if note.kind != "read"]
    assert counts == [
        ("dropped", 4, "rows"),
        ("dropped", 1, "rows"),
        ("dropped", 1, "counties"),
        ("imputed", 1, "groups"),
    ]
    with pytest.raises(InputError, match="no row for 2018"):
        separation_rates(rows, ["44007"], 2018)
    with pytest.raises(InputError, match="overlap"):
        read_qwi([source, source])
    source.path.write_text(QWI.replace("623", "#REF!"))
    with pytest.raises(InputError, match="row 8: industry '#REF!'"):
        read_qwi([source])
