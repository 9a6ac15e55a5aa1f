"""Files that could give a wrong number without a word: several samples, ended variables, missing codes, wrong units."""

import re
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from spatialmw.config.sources import source_of
from spatialmw.config.workers import WorkerSource
from spatialmw.data.workers import acs, delimited, read_workers, stream_workers
from spatialmw.errors import InputError
from spatialmw.regional.steps.tally import TallySettings, tally_workers
from tests.data.workers.test_layouts import check, counted

NAN = np.nan
CASES = Path(__file__).parents[2] / "cases"


def case(name, wanted, **options):
    return read_workers(WorkerSource(path=CASES / name, **options), wanted.split())


def warned(notes):
    return " ".join(note.text for note in notes if note.kind == "warning")


def tally(folder, workers, minimum=7.25):
    levels = dict.fromkeys(range(2013, 2025), minimum)
    return tally_workers(TallySettings(data_dir=folder, workers=workers, minimum_wage={"levels": levels}))


def test_each_2014_asec_sample_stands_for_everyone(read, monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", 1)  # the two samples never meet in one batch
    check(case("asec_2014_double/asec.csv", "weight")[0], weight=[500, 500, 625, 375])
    assert tally(CASES, "asec_2014_double/asec.csv")[0]["employment"].tolist() == [1000, 1000]
    check(read("YEAR,HFLAG,ASECWT\n2014,0,1000", "weight")[0], weight=[1000])
    assert "Add HFLAG" in warned(read("YEAR,ASECWT\n2014,1000", "weight")[1])


def test_several_ipums_samples_of_a_year_share_its_population(read):
    text = "YEAR,SAMPLE,STATEFIP,PERWT\n2000,200001,44,80\n2000,200007,44,80\n2019,201901,44,80\n2019,201902,72,80"
    check(read(text, "weight")[0], weight=[40, 40, 80, 80])


def test_a_five_year_acs_gives_each_year_its_own_dollars_and_population():
    workers, notes = case("acs_5year_dollars/psam_p44.csv", "year wage weight")
    assert (workers.round(2).to_numpy().tolist(), warned(notes)) == ([[2019, 10.5, 100], [2023, 13, 100]], "")
    (whole,) = stream_workers(CASES / "acs_5year_dollars/psam_p44.csv", ["year", "wage", "weight"], pooled=True)
    assert whole.round(2).to_numpy().tolist() == [[2023, 12.55, 20], [2023, 13, 20]]


def test_stacked_one_year_files_are_no_multi_year_file_and_a_part_of_one_is_warned_of(read):
    header = "SERIALNO,ADJINC,PWGTP,WAGP\n"
    workers, _ = read(f"{header}2019HU0000001,1010145,20,1000\n2023HU0000001,1019518,20,1000", "weight earnings")
    check(workers, weight=[20, 20], earnings=[1010.145, 1019.518])
    assert "later year's dollars" in warned(read(f"{header}2019HU0000001,1207712,20,1000", "earnings")[1])
    with pytest.raises(InputError, match="Use the one-year samples"):
        read(f"{header}2026HU0000001,1100000,20,1000\n2030HU0000001,1010000,20,1000", "earnings")


def test_a_five_year_ipums_sample_is_split_likewise(read):
    text = "YEAR,MULTYEAR,PERWT,INCWAGE\n2023,2019,20,30470\n2023,2023,20,30470\n2017,,20,100"
    check(read(text, "year weight earnings")[0], year=[2019, 2023, 2017], weight=[100, 100, 20])
    check(read(text, "earnings")[0], earnings=[25570, 30470, 100])


def test_the_price_index_is_the_published_one(real_data):
    means = pd.read_csv(real_data / "prices/cpi_u_monthly_nsa.csv").groupby("year")["cpi_u"].mean()
    known = pd.Series(acs.CPI_U).dropna()
    np.testing.assert_allclose(known, means[known.index], atol=0.051)


def test_the_serial_number_beats_the_files_name():
    check(case("acs_name_beats_serial/acs2019_2023.csv", "year")[0], year=[2019, 2023])
    check(case("acs_name_beats_serial/acs2023.csv", "year")[0], year=[2023])


@pytest.mark.parametrize("name", ["cps.csv", "cps_empstat.csv"])
def test_earnweek_ends_in_march_2023_and_the_advice_restores_employment(tmp_path, name):
    with pytest.raises(InputError, match=r"row 17: .*HOURWAGE2 and EARNWEEK2.*UHRSWORK1"):
        tally(CASES / "cps_earnweek_ends_2023", name)
    extract = pd.read_csv(CASES / "cps_earnweek_ends_2023" / name)
    extract.assign(HOURWAGE2=15, EARNWEEK2=600, UHRSWORK1=40).to_csv(tmp_path / name, index=False)
    panel, notes = tally(tmp_path, name)
    assert (panel["employment"].tolist(), warned(notes)) == ([1200, 1200], "")


def test_the_variables_that_users_are_told_to_extract_are_enough(read):
    values = {"YEAR": 2024, "STATEFIP": 44, "AGE": 30, "EARNWEEK2": 600, "UHRSWORK1": 40, "UHRSWORKORG": 999}
    values |= {"EDUC": 73, "CLASSWKR": 22, "EMPSTAT": 10, "HOURWAGE2": 999.99}
    advice = source_of(Path("ipums_cps/cps.csv")).manual.split("(")[0]
    row = {name: values.get(name, 1) for name in re.findall(r"[A-Z]{3,}\d?", advice)}
    workers, _ = read(pd.DataFrame([row]).to_csv(index=False), "year month state weight status education wage")
    check(workers, wage=[15])
    del row["UHRSWORK1"]
    assert "Add UHRSWORK1" in warned(read(pd.DataFrame([row]).to_csv(index=False), "wage")[1])


def test_minus_nine_means_that_the_other_pumas_apply():
    workers, notes = case(name := "pums_puma10_puma20/psam_p44.csv", "puma")
    check(workers, puma=["4400101", "4400102"])
    assert "`columns: {puma: PUMA20}`" in warned(notes)
    workers, notes = case(name, "puma", columns={"puma": "PUMA20"})
    check(workers, puma=[NAN, "4400102"])
    assert warned(notes).startswith("psam_p44.csv: puma is mostly missing in 2019")


@pytest.mark.parametrize("options", [{}, {"format": "table"}])
def test_missing_codes_stay_missing_when_mapped(options):
    columns = {"wage": "HOURWAGE2", "weekly_pay": "EARNWEEK2", "hours": "UHRSWORK1"}
    workers, _ = case("mapped_missing_codes/cps.csv", " ".join(columns), columns=columns, **options)
    check(workers, wage=[NAN, 15], weekly_pay=[NAN, 600], hours=[NAN, 40])


def test_mapping_a_sources_own_header_keeps_its_rule(read):
    columns = {"weight": "earnwt", "state": "state"}
    check(read("earnwke,earnwt,state\n1,120,15", "weight state", columns=columns)[0], weight=[10], state=["44"])
    columns = {"region": "METFIPS", "wage": "HOURWAGE"}
    workers, _ = read("METFIPS,HOURWAGE\n99998,99.99\n39300,9\n99999,99.99", "region wage", columns=columns)
    check(workers, region=[NAN, "39300", NAN], wage=[NAN, 9, NAN])


def test_an_asec_with_the_earnings_questions_is_still_an_asec():
    check(case("asec_with_earnweek/asec.csv", "wage weight")[0], wage=[10, 15], weight=[500, 500])


def test_2884_is_the_top_code_of_1998_to_2002():
    workers, _ = case("morg_topcode_1998/morg00.csv", "wage", sample={"top_code_factor": 1.5})
    check(workers, wage=[108.15, 20, 1.5 * 2884.61 / 40])


def test_a_cnae_subclass_gives_its_class():
    check(case("rais_2024_cnae/RAIS_VINC_PUB_NI.COMT", "industry")[0], industry=["56112", "01113"])


@pytest.mark.parametrize(
    "header", ["earnwke,year,occ2012,ind02", "EARNWEEK,YEAR,OCC,IND", "orgwgt,year,occcode,indcode"]
)
def test_tipped_workers_and_restaurants(read, header):
    rows = "1,2014,4110,7860\n1,2014,4130,8680\n1,2014,4130,7860\n1,2014,4020,8680\n1,2014,4130,\n1,2014,,"
    workers, _ = read(f"{header}\n{rows}", "tipped restaurant sector")
    check(workers, tipped=[1, 1, 0, 0, NAN, NAN], restaurant=[0, 1, 0, 1, NAN, NAN])
    check(workers, sector=["61", "72", "61", "72", NAN, NAN])


def test_labelled_industries_give_sectors(real_data):
    labels = pd.read_csv(path := real_data / "nber_morg/morg-2014-emp-state5.csv.gz")["ind02"].to_numpy(str)
    workers, _ = read_workers(path, ["sector", "restaurant"])
    assert workers["sector"].notna().all()
    assert (workers["restaurant"] == np.char.startswith(labels, "Restaurants")).all()
    assert set(workers["sector"][np.char.startswith(labels, "Grocery")]) == {"44"}


@pytest.mark.parametrize(
    ("lose", "warning"),
    [
        ({}, "^$"),
        ({"weight": 0}, r"most rows in 2021-03 are dropped \(10 of 30 remain\)"),
        ({"age": NAN}, "most rows in 2021-03 are dropped"),
        ({"weekly_pay": NAN}, r"wage is mostly missing in 2021-03 \(10 of 30 rows"),
        ({"hours": NAN}, "wage is mostly missing in 2021-03"),
    ],
)
def test_a_month_that_loses_most_of_its_rows_or_pay_is_a_warning(read, lose, warning):
    rows = pd.DataFrame({"year": 2021, "month": np.repeat([2, 3], 30), "weight": 1, "weekly_pay": 600.0})
    rows = rows.assign(hours=40.0, age=30.0)
    rows.loc[40:, list(lose)] = list(lose.values())
    assert re.search(warning, warned(read(rows.to_csv(index=False), "wage weight", sample={"min_age": 16})[1]))


def test_a_files_only_year_can_lose_its_pay_too_but_narrow_ages_are_no_loss(read):
    assert "in 2021" in warned(read("year,weekly_pay,hours\n2021,600,40\n2021,600,\n2021,600,", "wage")[1])
    assert not warned(read("year,age,wage\n2021,17,9\n2021,40,9\n2021,50,9", "wage", sample={"max_age": 19})[1])


def test_yearly_pay_is_no_hourly_wage_and_the_advice_gives_one(read):
    text = "wage,weeks,hours\n20800,52,40\n31200,52,40"
    with pytest.raises(InputError, match=r"looks like pay by the year.*`columns: \{earnings: wage\}`"):
        read(text, "wage")
    check(read(text, "wage", columns={"earnings": "wage"})[0], wage=[10, 15])
    assert "in 2020 are over 100" in warned(read("year,wage\n2019,10\n2020,400", "wage")[1])
    assert "hours a day" in warned(read("weekly_pay,hours\n400,8", "wage hours")[1])
    with pytest.raises(InputError, match="hours a month"):
        read("weekly_pay,hours\n400,160", "wage")


def test_a_panel_takes_pay_in_any_unit_that_is_the_minimum_wages(tmp_path):
    (tmp_path / "jobs.csv").write_text("year,state,wage\n2020,35,2000")
    with pytest.raises(InputError, match="276 times the minimum wage"):
        tally(tmp_path, "jobs.csv")
    assert not warned(tally(tmp_path, "jobs.csv", 1045)[1])
    assert "both cover region 35 in 2020" in warned(tally(tmp_path, ["jobs.csv"] * 2, 1045)[1])


def test_two_digit_years_are_refused(read):
    with pytest.raises(InputError, match="row 2: year '19' must be a year of four digits"):
        read("year,wage\n19,10", "year wage")


@pytest.mark.parametrize("total", ["Total,,25", "North Total,,25", ",Grand total,25", "SUM,,25"])
@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_totals_and_error_marks_are_counted_not_read(tmp_path, total, suffix):
    rows = [line.split(",") for line in f"North,a,10\n#N/A,b,15\nSouth,c,#DIV/0!\n{total}".splitlines()]
    frame, path = pd.DataFrame(rows, columns=["region", "industry", "wage"]), tmp_path / f"survey{suffix}"
    (frame.to_csv if suffix == ".csv" else frame.to_excel)(path, index=False)
    workers, notes = read_workers(path, ["region", "industry", "wage"])
    check(workers, region=["North", NAN, "South"], wage=[10, 15, NAN])
    assert counted(notes, "total rows") == 1
    assert suffix == ".xlsx" or counted(notes, "error marks") == 2


@pytest.mark.parametrize(
    ("text", "wanted", "advice", "options"),
    [
        ("wage\n9", "year", "set `year:`", {"year": 2020}),
        ("SERIALNO,PWGTP\n19,1", "year", "Set `year:`", {"year": 2011}),
        ("EARNWEEK\n9", "weight", "`equal_weights: true`", {"equal_weights": True}),
        ("pay\n9", "wage", "`columns: {wage: YOUR_HEADER}`", {"columns": {"wage": "pay"}}),
        ("earnwke,w\n9,1", "weight", "`columns: {weight: YOUR_HEADER}`", {"columns": {"weight": "w"}}),
        ("puma,st\n100,44", "puma", "Map `state` too", {"columns": {"state": "st"}}),
        ("wage;age\n9.500;30", "wage", 'Set `decimal: "."`', {"decimal": "."}),
        ("year,orgwgt,indcode,s\n1999,1,641,72", "sector", "Map `sector`", {"columns": {"sector": "s"}}),
        (
            "ano;Vl Remun Dezembro (SM)\n1990;2,5",
            "wage",
            "Map `wage` to it",
            {"columns": {"wage": "Vl Remun Dezembro (SM)"}},
        ),
    ],
)
def test_following_the_advice_gets_past_the_error(read, text, wanted, advice, options):
    with pytest.raises(InputError, match=re.escape(advice)):
        read(text, wanted)
    assert read(text, wanted, **options)[0][wanted].notna().all()


@pytest.mark.parametrize("kind", ["parquet", "feather", "stata", "zip", "gz"])
def test_a_cut_file_is_refused_in_plain_words(tmp_path, kind):
    frame, path = pd.DataFrame({"wage": np.arange(5, 50, 0.01)}), tmp_path / f"survey.{kind}"
    frame.to_csv(path) if kind in ("zip", "gz") else getattr(frame, f"to_{kind}")(path)
    assert kind != "zip" or zipfile.is_zipfile(path)
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(InputError, match=r"^[^()]*damaged[^()]*again"):
        read_workers(path, ["wage"])
