import pandas as pd
import pytest

from spatialmw import InputError
from spatialmw.city.readers.benefits import read_replacement_rates, replacement_rate
from spatialmw.config.files import TableFile
from spatialmw.data.commuting_zones import counties_around, read_commuting_zones
from spatialmw.data.counties import match_counties, restore_zeros
from spatialmw.data.gazetteer import read_gazetteer
from spatialmw.data.laus import read_laus
from spatialmw.data.minimum_wage import read_changes


def file(path, text=None):
    if text is not None:
        path.write_text(text)
    return TableFile(path=path)


def test_bad_changes_are_refused(tmp_path):
    with pytest.raises(InputError, match="row 2: year, month and day are not a date"):
        read_changes(file(tmp_path / "s.csv", "year,month,day,mw\n2009,2,30,7\n"))
    with pytest.raises(InputError, match="row 3: date 2009-02-01 repeats row 2"):
        read_changes(file(tmp_path / "s.csv", "date,mw\n2009-02-01,7\n2009-02-01,8\n"))


def test_laus_as_text_workbook_or_plain_table(tmp_path):
    row = ["CN0603700000000", "06", "037", "Los Angeles County, CA", "2019", "", 5121584, 4894296, 227288, 4.4]
    pd.DataFrame([["Labor Force Data", *[""] * 9], row]).to_excel(tmp_path / "l.xlsx", header=False, index=False)
    text = "Title\n\nCN0603700000000   06  037  Los Angeles County, CA  2019  5,121,584  4,894,296  227,288  4.4\n"
    plain = "FIPS;Year;Employed;Unemployed\n6037;2019;4.894.296;227.288\n"
    for source in (file(tmp_path / "l.xlsx"), file(tmp_path / "l.txt", text), file(tmp_path / "l.csv", plain)):
        assert read_laus(source).frame.iloc[0].tolist() == ["06037", 2019, 4894296, 227288]
    with pytest.raises(InputError, match="row 3: it should end in the year"):
        read_laus(file(tmp_path / "l.txt", text[:-14]))


def test_a_state_that_would_never_match_is_refused(tmp_path):
    with pytest.raises(InputError, match="row 2: state 'Rhode Island' is no postal code"):
        read_replacement_rates([file(tmp_path / "r.csv", "year,state,rr1\n2018,Rhode Island,0.4\n")])


def test_changed_county_codes_are_matched_and_noted(tmp_path):
    codes, notes = match_counties(["46102", "44007"], {"46113", "44007"}, tmp_path, borrow=False)
    assert (codes, len(notes)) == (["46113", "44007"], 1)
    with pytest.raises(InputError, match="no figures for county 51515"):
        match_counties(["51515"], {"51019"}, tmp_path, borrow=False)
    assert match_counties(["09120"], {"09001", "09003"}, tmp_path, borrow=True)[0] == ["09001"]


@pytest.mark.parametrize(
    ("ids", "lat", "elsewhere", "expected"),
    [
        (["6037", "6059"], 34, [], ["06037", "06059"]),
        (["6037", "32003"], 0, [], ["06037", "32003"]),
        (["17", "6059"], 0, ["06059"], ["17", "06059"]),
        (["1001", "1002"], 34, [], ["1001", "1002"]),  # not in Alabama, so not its counties
        (["6037", "06037"], 34, ["06037"], ["6037", "06037"]),
    ],
)
def test_leading_zeros_return_only_on_evidence(ids, lat, elsewhere, expected):
    assert restore_zeros(pd.DataFrame({"id": ids, "lat": lat, "lon": -118}), elsewhere).tolist() == expected


def test_real_laus(real_data):
    for year, counties in ((2005, 3217), (2019, 3219), (2020, 3219)):
        frame = read_laus(file(real_data / f"laus/laucnty{year % 100:02d}.txt.gz")).frame
        assert (len(frame), set(frame["year"])) == (counties, {year})
        assert frame["unemployed"].isna().sum() == {2005: 7, 2019: 0, 2020: 78}[year]


def test_real_replacement_rates(real_data):
    rates, _ = read_replacement_rates([file(path) for path in sorted((real_data / "ui").glob("*.csv"))])
    assert len(rates) == 27 + 52
    assert replacement_rate(rates, "RI", 2018) == (0.445, [])
    rate, notes = replacement_rate(rates, "GU", 2023)
    assert (rate, notes[0].kind) == (0.427, "imputed")


def test_real_gazetteers_agree(real_data):
    tabs, commas = (read_gazetteer(file(path)).frame for path in sorted((real_data / "gazetteer").iterdir()))
    assert len(tabs) == 3221
    pd.testing.assert_frame_equal(tabs, commas)


@pytest.mark.parametrize(("name", "count"), [("czlma903.xls", 741), ("cz00_eqv_v1.xls", 709), ("county20.csv", 593)])
def test_real_commuting_zones(real_data, name, count):
    zones = read_commuting_zones(file(real_data / "commuting_zones" / name))
    assert zones.frame["zone"].nunique() == count
    assert {"06037", "06059"} <= set(counties_around(zones, ["06037"], set())[0])
