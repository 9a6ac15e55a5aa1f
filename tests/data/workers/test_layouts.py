"""Each source's rules, on a few rows written to its codebook."""

import numpy as np
import pandas as pd
import pytest

from spatialmw.errors import InputError

NAN = np.nan


def check(workers, **expected):
    for name, values in expected.items():
        assert workers[name].tolist() == pytest.approx(values, nan_ok=True), name


def counted(notes, words):
    return sum(note.count for note in notes if words in note.text)


MORG = """
    year,intmonth,state,earnwt,age,paidhre,earnhre,earnwke,uhourse,class94,lfsr94,grade92,I25a,I25c,I25d
    2004,1,93,1200,30,1,725,400,40,4,1,39,0,0,1
    2004,2,21,2400,40,2,,2884.61,50,4,1,43,2,0,0
    2004,3,74,1200,50,2,,800,40,4,2,44,0,0,1
    2004,4,11,1200,50,2,,800,,4,1,38,0,0,0
    2004,5,11,1200,50,2,,900,40,6,1,41,0,0,0
    2004,6,11,1200,17,,,,,,3,37,0,0,0
    2004,7,11,0,70,,,,,,5,39,0,0,0
    2004,8,11,1200,30,1,900,360,40,4,1,39,4,0,0
"""


def test_morg_has_cents_census_states_and_twelve_months_of_weights(read):
    workers, notes = read(MORG, "state weight wage education status")
    check(
        workers,
        state=["06", "36", "48", "23", "23", "23", "23"],
        weight=[100, 200, 100, 100, 100, 100, 100],
        wage=[7.25, 2884.61 / 50, 20, NAN, NAN, NAN, 9],
        education=[2, 4, 5, 1, 3, 1, 2],
        status=[*["employed"] * 5, "unemployed", "employed"],
    )
    assert workers.index.tolist() == [2, 3, 4, 5, 6, 7, 9]
    assert [counted(notes, words) for words in ("without a weight", "without hours", "self-employed")] == [1, 1, 1]
    assert any("8 of 12 months" in note.text for note in notes)


def test_the_sample_rules_of_lemieux(read):
    sample = {"min_age": 16, "max_age": 64, "positive_experience": True, "drop_imputed": True, "top_code_factor": 1.4}
    workers, notes = read(MORG, "wage", sample=sample)
    check(workers, wage=[7.25, 1.4 * 2884.61 / 50, NAN, NAN, NAN, NAN])
    assert [counted(notes, words) for words in ("over 64", "experience", "an imputation", "by 1.4")] == [1, 1, 2, 1]


def test_weekly_pay_goes_by_its_own_flag_even_for_hourly_workers(read):
    workers, _ = read(MORG, "weekly_pay hourly_rate", sample={"drop_imputed": True, "max_age": 30, "min_age": 30})
    check(workers, weekly_pay=[NAN, 360], hourly_rate=[7.25, 9])


def test_early_morg_has_its_own_codes(read):
    text = """
        state,paidhre,earnhre,earnwke,uhourse,class,esr,gradeat,gradecp
        93,2,,999,50,1,1,16,2
        93,2,,500,50,5,2,16,1
        93,,,,,1,3,12,1
        93,,,,,,4,0,2
    """
    workers, _ = read(text, "year wage top_coded schooling status", "morg85.csv", sample={"top_code_factor": 1.5})
    check(workers, year=[1985] * 4, wage=[29.97, NAN, NAN, NAN], top_coded=[1, 0, 0, 0], schooling=[15, 16, 12, 0])
    check(workers, status=["employed", "employed", "unemployed", "inactive"])


def test_stacked_morg_years_fall_back_on_the_census_state(read):
    check(read("stfips,state,earnwke\n,93,1\n44,15,1", "state")[0], state=["06", "44"])


def test_morg_in_dollars_is_noticed_and_unflagged_years_are_warned_of(read):
    text = "year,paidhre,earnhre,earnwke,uhourse,I25a,I25c,I25d\n1994,1,7.25,290,40,0,,"
    workers, notes = read(text, "wage", sample={"drop_imputed": True})
    check(workers, wage=[7.25])
    assert any("in dollars" in note.text for note in notes)
    assert counted(notes, "carries no flag") == 1


def test_ipums_cps_reverses_paid_by_the_hour_and_drops_the_asec_copy_of_march(read):
    text = """
        YEAR,ASECFLAG,STATEFIP,METFIPS,EARNWT,PAIDHOUR,HOURWAGE,EARNWEEK,EARNWEEK2,UHRSWORKORG,UHRSWORK1,EDUC,EMPSTAT
        2016,2,6,31080,1200,2,10.50,500,500,40,40,73,10
        2016,1,6,31080,1200,2,10.50,500,500,40,40,73,10
        2016,,6,99998,1200,1,999.99,1000,1000,999,40,111,12
        2016,,6,99999,1200,1,999.99,1000,1000,999,997,999,10
        2016,,6,99998,1200,0,999.99,9999.99,999999.99,999,999,71,21
        2024,,6,99998,1200,1,999.99,,8000,999,40,125,10
    """
    workers, notes = read(text, "metro weight wage education status", sample={"top_code_factor": 1.4})
    check(workers, wage=[10.5, 25, NAN, NAN, 200], education=[2, 4, NAN, 1, 5], weight=[100] * 5)
    check(workers, metro=["31080", *[NAN] * 4], status=[*["employed"] * 3, "unemployed", "employed"])
    assert counted(notes, "ASEC records") == 1


def test_the_asec_wage_is_last_years_pay_over_weeks_and_hours(read):
    text = "YEAR,ASECWT,INCWAGE,WKSWORK1,UHRSWORKLY\n2016,5,40000,50,40\n2016,5,99999999,0,999\n2016,5,99999998,50,40"
    workers, notes = read(text, "weight wage earnings")
    check(workers, wage=[20, NAN, NAN], earnings=[40000, NAN, NAN], weight=[5] * 3)
    assert counted(notes, "code for missing") == 1


def test_epi_with_labels_and_flags(read):
    text = """
        year,statefips,orgwgt,female,wbho,educ,lfstat,wage,paidhre,a_earnhour,a_weekpay
        2019,RI,120,Female,Hispanic,Some college,Employed,15,1,0,1
        2019,CA,120,Male,White,Advanced,Employed,50,0,0,1
        2019,CA,120,Male,Black,Less than high school,NILF,,,,
    """
    workers, _ = read(text, "state weight female race education status wage", sample={"drop_imputed": True})
    check(workers, state=["44", "06", "06"], weight=[10] * 3, female=[1, 0, 0], race=["hispanic", "white", "black"])
    check(workers, education=[3, 5, 1], status=["employed", "employed", "inactive"], wage=[15, NAN, NAN])


def test_a_top_code_factor_that_cannot_apply_is_reported(read):
    workers, notes = read("orgwgt,wage\n1,147.57", "wage", sample={"top_code_factor": 1.4})
    check(workers, wage=[147.57])
    assert any(note.kind == "warning" and "no effect" in note.text for note in notes)


def test_the_two_acs_sources_agree_although_their_weeks_run_opposite_ways(read):
    census = """
        SERIALNO,STATE,PUMA,PWGTP,ADJINC,WAGP,WKHP,WKW,SCHL,ESR,COW,INDP,RAC1P,HISP,SEX,OCCP
        2018HU0000001,6,101,10,1250000,32640,40,1,21,1,1,7860,1,1,2,230
        2018GQ0000002,6,101,20,1250000,1120,20,6,15,3,6,8680,2,1,1,4020
        2018HU0000003,6,102,30,1250000,0,,,17,6,,,1,2,1,
    """
    ipums = """
        YEAR,STATEFIP,PUMA,PERWT,INCWAGE,UHRSWORK,WKSWORK2,EDUCD,EMPSTAT,CLASSWKR,IND,RACE,HISPAN,SEX,OCC
        2018,6,101,10,40800,40,6,101,1,2,7860,1,0,2,230
        2018,6,101,20,1400,20,1,61,2,1,8680,2,0,1,4020
        2018,6,102,30,0,0,0,64,3,0,0,1,1,1,0
    """
    columns = "year puma weight earnings wage weeks hours education status self_employed sector race female"
    columns += " industry occupation"
    workers, _ = read(census, columns)
    pd.testing.assert_frame_equal(workers, read(ipums, columns)[0])
    check(workers, puma=["0600101", "0600101", "0600102"], wage=[20, 10, NAN], earnings=[40800, 1400, 0])
    check(workers, education=[4, 1, 2], sector=["61", "72", NAN], race=["white", "black", "hispanic"])
    check(workers, industry=["7860", "8680", NAN], occupation=["0230", "4020", NAN])


def test_ipums_usa_raises_only_the_top_codes_that_the_bureau_has_not(read):
    text = "YEAR,PERWT,INCWAGE\n1980,1,75000\n1990,1,75000\n1990,1,999999"
    check(read(text, "earnings", sample={"top_code_factor": 1.4})[0], earnings=[105000, 75000, NAN])


def test_an_acs_file_without_its_year_asks_for_it(read):
    with pytest.raises(InputError, match="Set `year:`"):
        read("SERIALNO,PWGTP\n19,1", "year")
    check(read("SERIALNO,PWGTP\n19,1", "year", "ss11pwy.csv")[0], year=[2011])


RAIS = {
    "semicolon": """
        Tipo Estab;Município;Vínculo Ativo 31/12;Vl Remun Dezembro Nom;Idade;Escolaridade após 2005;Tipo Estab
        01; 355030;1;0000001234,56;030;07;CNPJ
        01; 355030;0;0000000000,00;030;07;CNPJ
        01; 999999;1;0000000000,00;{ñ ;-1;CNPJ
        01; 120040;1;0000000622,00;045;09;CNPJ
    """,
    "comma": """
        "Município - Código",Ind Vínculo Ativo 31/12 - Código,Vl Rem Dezembro Nom,Idade,Escolaridade Após 2005 - Codigo
        355030,1,1234.56,30,7
        355030,0,.00,30,7
        999999,1,.00,{ñ class},0-1
        120040,1,622.00,45,9
    """,
    "base_dos_dados": """
        id_municipio,vinculo_ativo_3112,valor_remuneracao_dezembro,idade,grau_instrucao_apos_2005
        3550308,1,1234.56,30,7
        3550308,0,0,30,7
        ,1,0,,
        1200401,1,622,45,9
    """,
}


@pytest.mark.parametrize("layout", RAIS)
def test_the_rais_layouts_give_one_table(read, layout):
    workers, notes = read(RAIS[layout], "year state municipality wage age education", "SP2012.txt", "latin-1")
    check(workers, year=[2012] * 3, state=["35", NAN, "12"], municipality=["355030", NAN, "120040"])
    check(workers, wage=[1234.56, NAN, 622], age=[30, NAN, 45], education=[2, NAN, 4])
    assert (counted(notes, "not active"), counted(notes, "pay of zero")) == (1, 1)


def test_rais_before_1999_is_paid_in_minimum_wages(read):
    text = "Município;Vínculo Ativo 31/12;Vl Remun Dezembro (SM)\n355030;1;000002,50"
    check(read(text, "wage", year=1998)[0], wage=[325])
    for year, message in ((None, "no column 'ano'"), (2005, "no column 'Vl Remun Dezembro Nom'"), (1990, "the real")):
        with pytest.raises(InputError, match=message):
            read(text, "wage", year=year)


def test_rais_pay_is_decembers_unless_the_mean_is_asked_for(read):
    text = "Vl Rem Dezembro Nom,Vl Rem Média Nom,Ind Vínculo Abandonado - Código\n2000,1500,0\n1,1,1"
    check(read(text, "wage")[0], wage=[2000])
    check(read(text, "wage", pay="mean")[0], wage=[1500])


def test_any_table_through_a_mapping(read):
    text = "Area,St,Pay,Hrs,Yrs,Cap\nNorth,Rhode Island,400,40,16,no\nSouth,6,0,40,11,no\nSouth,ma,1000,50,12,yes"
    columns = {"region": "area", "state": "St", "weekly_pay": "Pay", "hours": "Hrs", "schooling": "Yrs"}
    options = {"columns": columns | {"top_coded": "Cap"}, "year": 2020, "sample": {"top_code_factor": 1.5}}
    workers, notes = read(text, "year region state wage education weight", **options)
    check(workers, region=["North", "South", "South"], state=["44", "06", "25"], wage=[10, NAN, 30])
    check(workers, education=[4, 1, 2], weight=[1] * 3, year=[2020] * 3)
    assert any("weight of one" in note.text for note in notes)


def test_a_mapping_overrides_a_layouts_own_column(read):
    check(read("orgwgt,wage,wageotc\n12,10,11", "wage weight", columns={"wage": "wageotc"})[0], wage=[11], weight=[1])


@pytest.mark.parametrize(
    ("text", "columns", "options", "message"),
    [
        ("PERWT,INCWAGE,UHRSWORK\n1,2,3", "wage", {}, "IPUMS USA, has no column 'WKSWORK1', needed for wage"),
        ("orgwgt,wage\n1,2", "wage", {"sample": {"min_age": 16}}, "no column 'age'"),
        ("orgwgt,wage\n1,2", "wage", {"sample": {"drop_imputed": True}}, "no column 'a_earnhour'"),
        ("YEAR,EARNWEEK\n2016,2", "weight", {}, "no column 'EARNWT'.*equal_weights"),
        ("pay\n1", "wage", {"columns": {"wage": "pya"}}, "no column 'pya'.*Did you mean 'pay'"),
        ("pay\n1", "wage", {"columns": {"pay": "wage"}}, "maps 'pay', which is not a worker column"),
        ("wage\n1", "wages", {}, "Did you mean 'wage'"),
        ("wage,Wage\n1,2", "wage", {}, "2 columns named 'wage'"),
        ("wage\n1\nten", "wage", {}, "row 3: wage 'ten' is no number"),
        ("wage\n1\n-5", "wage", {}, "row 3: wage '-5' must be 0 or more"),
        ("wage,education\n1,12", "education", {}, "row 2: education '12' must be from 1 to 5"),
        ("year,wage\n2020,1\n,1", "year", {}, "row 3: year must be a year"),
        ("year,wage\n2020,1", "year", {"year": 2021}, "contradicts `year: 2021`"),
        ("state,earnwke\n5,1", "state", {}, "row 2: state '5' is not a 1960 Census state code"),
        ("puma,wage\n100,1", "puma", {}, "needs its state"),
        ("wage,age\n1,10", "wage", {"sample": {"min_age": 16}}, "every row was dropped: 1 people under 16"),
        ("wage,age", "wage", {}, "no data rows"),
    ],
)
def test_refusals(read, text, columns, options, message):
    with pytest.raises(InputError, match=message):
        read(text, columns, **options)
