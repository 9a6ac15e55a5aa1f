"""The real files, against a plain reading by pandas and against facts from other sources."""

import gzip
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from spatialmw.config.workers import WorkerSource
from spatialmw.data.workers import COLUMNS, read_workers, stream_workers
from spatialmw.data.workers.codes import FIPS_OF_CENSUS_CODE, naics_sector
from spatialmw.data.workers.rais import DECEMBER_MINIMUM
from spatialmw.errors import InputError
from spatialmw.regional.readers.brazil import read_minimum_wages

# Each file's format, and the header that it lacks for a panel of wages by state and year.
FILES = {
    "epi_org/epi_cpsorg_sample_2022.feather": ("epi", None),
    "epi_org/epi_cpsorg_sample_2023.feather": ("epi", None),
    "nber_morg/morg-2014-emp-state5.csv.gz": ("morg", None),
    "ipums_cps/cps_00001.dat.gz": ("ipums_cps", "EARNWT"),
    "ipums_cps/cps_00005.dat.gz": ("ipums_cps", "WKSWORK1"),
    "ipums_cps/cps_00159.dat.gz": ("ipums_cps", "INCWAGE"),
    "ipums_cps/cps_00160.dat.gz": ("ipums_cps", "INCWAGE"),
    "ipums_usa/usa_00002.csv.gz": ("ipums_usa", "STATEFIP"),
    "ipums_usa/usa_00196.dat.gz": ("ipums_usa", "STATEFIP"),
    "acs_pums/acs2011_person_sample.csv.gz": ("acs_pums", None),
    "rais/rais2013_2019_bdd_sample.csv.gz": ("rais", None),
    "rais/rais2020_ports_bdd.csv.gz": ("rais", None),
    "cps_state_panel/CPS.csv": ("table", "wage"),
}


def same(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=1e-12)


@pytest.mark.parametrize("name", FILES)
def test_each_file_gives_a_wage_panel_or_names_the_column_that_it_lacks(real_data, name):
    layout, lacks = FILES[name]
    everything = stream_workers(real_data / name, ["year"], optional=COLUMNS if layout != "table" else ())
    assert everything.format == layout
    assert pd.concat(everything).notna().any().all()
    if lacks:
        with pytest.raises(InputError, match=f"has no column '{lacks}'"):
            stream_workers(real_data / name, ["year", "state", "weight", "wage"])
    else:
        workers, _ = read_workers(real_data / name, ["year", "state", "weight", "wage"])
        assert workers.drop(columns="wage").notna().all(axis=None)
        assert workers["wage"].median() == pytest.approx(2500 if layout == "rais" else 20, rel=0.5)


def test_epi_weights_sum_to_the_adult_population(real_data):
    workers, _ = read_workers(
        path := real_data / "epi_org/epi_cpsorg_sample_2022.feather", ["weight", "wage", "status"]
    )
    same(workers["wage"], pd.read_feather(path)["wage"])
    people = workers.groupby("status")["weight"].sum()
    assert people.sum() == pytest.approx(264.0e6, rel=1e-3)
    assert people["unemployed"] / (people["unemployed"] + people["employed"]) == pytest.approx(0.036, abs=0.002)


def test_the_labelled_morg_extract(real_data):
    plain = pd.read_csv(path := real_data / "nber_morg/morg-2014-emp-state5.csv.gz")
    workers, _ = read_workers(WorkerSource(path=path, sample={"top_code_factor": 1.4}), ["wage", "state", "month"])
    same(workers["wage"], plain["earnwke"] * np.where(plain["earnwke"] == 2884.61, 1.4, 1) / plain["uhours"])
    assert set(workers["state"]) == {"10", "11", "12", "13", "24", "37", "45", "51", "54"}
    assert set(workers["month"]) == set(range(4, 13))


def sliced(path, name):
    """A variable of a fixed-width extract, cut out line by line."""
    variable = ElementTree.parse(path.with_suffix("").with_suffix(".xml")).find(f".//{{*}}var[@ID='{name}']")
    location, places = variable.find("{*}location"), int(variable.get("dcml"))
    start, end = int(location.get("StartPos")), int(location.get("EndPos"))
    with gzip.open(path, "rt") as lines:
        return pd.Series([float(line[start - 1 : end].strip() or "nan") for line in lines]) / 10**places


@pytest.mark.parametrize(
    ("name", "column", "variable", "unknown", "known"),
    [
        ("ipums_cps/cps_00001", "hourly_rate", "HOURWAGE", 999.99, 15_477),
        ("ipums_cps/cps_00001", "weekly_pay", "EARNWEEK", 9999.99, 26_388),
        ("ipums_cps/cps_00005", "earnings", "INCWAGE", 99_999_999, 28_552),
        ("ipums_cps/cps_00160", "weight", "ASECWT", -1, 10_883),
        ("ipums_usa/usa_00196", "weight", "PERWT", -1, 33_057),
    ],
)
def test_fixed_width_extracts(real_data, name, column, variable, unknown, known):
    workers, _ = read_workers(path := real_data / f"{name}.dat.gz", [column])
    same(workers[column], sliced(path, variable).replace(unknown, np.nan))
    assert workers[column].count() == known


def test_the_hierarchical_extract(real_data):
    workers, _ = read_workers(path := real_data / "ipums_cps/cps_00159.dat.gz", ["state", "weight"])
    persons = []
    with gzip.open(path, "rt") as lines:
        for line in lines:
            if line[0] == "H":
                state = line[23:25]
            elif int(line[12:23]) > 0:
                persons.append([state, int(line[12:23]) / 1e4])
    assert workers.to_numpy().tolist() == persons


def test_ipums_usa_as_csv(real_data):
    plain = pd.read_csv(path := real_data / "ipums_usa/usa_00002.csv.gz")
    workers, _ = read_workers(path, ["earnings", "education"])
    same(workers["earnings"], plain["INCWAGE"].replace(999_999, np.nan))
    same(workers["education"] >= 4, plain["EDUC"] >= 10)


def test_acs_pay_and_sectors(real_data):
    plain = pd.read_csv(path := real_data / "acs_pums/acs2011_person_sample.csv.gz", dtype={"NAICSP": str})
    workers, _ = read_workers(path, ["earnings", "weight", "sector"])
    same(workers["earnings"], plain["WAGP"] * 1.018237)
    assert workers["weight"].sum() == 645_569
    # The Bureau's own NAICS recode is an independent check of the ranges of Census codes.
    assert workers["sector"].fillna("").tolist() == [naics_sector(code) or "" for code in plain["NAICSP"].fillna("")]


def test_a_textbook_table_through_a_mapping(real_data):
    path = real_data / "acs_pums/census2000.csv.gz"
    source = WorkerSource(path=path, columns={"log_weekly_pay": "lweekinc", "schooling": "educ"})
    workers, _ = read_workers(source, ["puma", "weekly_pay", "education"])
    same(np.log(workers["weekly_pay"]), pd.read_csv(path)["lweekinc"])
    assert workers["puma"].nunique() == 2024


def test_rais_pay_over_its_multiple_is_decembers_minimum_wage(real_data):
    plain = pd.read_csv(path := real_data / "rais/rais2013_2019_bdd_sample.csv.gz")
    jobs, _ = read_workers(path, ["year", "wage"])
    active = plain[plain["vinculo_ativo_3112"] == 1]
    assert jobs.index.tolist() == (active.index + 2).tolist()
    implied = (jobs["wage"] / active["valor_remuneracao_dezembro_sm"].to_numpy()).groupby(jobs["year"]).median()
    wages, _ = read_minimum_wages(real_data / "brazil/ipeadata_salario_minimo.xls")
    december = wages[wages["month"] == 12].set_index("year")["minimum_wage"]
    np.testing.assert_allclose(implied, december[implied.index], rtol=0.005)
    assert all(december[year] == DECEMBER_MINIMUM[year] for year in range(1994, 1999))


def test_the_census_state_codes(real_data):
    codes = pd.read_csv(real_data / "minimum_wage/state_geocodes.csv")
    assert {str(row.statecensus): f"{row.statefips:02}" for row in codes.itertuples()} == FIPS_OF_CENSUS_CODE
