from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from spatialmw.border.settings import BorderInputs
from spatialmw.border.steps.wages import WageLaws
from spatialmw.config.files import TableFile
from spatialmw.data.law import BEYOND, ENACTED, PROJECTED, Law, match_localities
from spatialmw.data.minimum_wage import read_changes
from spatialmw.errors import InputError
from spatialmw.regional.settings import MinimumWage
from spatialmw.regional.steps.minimums import Minimums

CASES = Path(__file__).parents[1] / "cases"
HEADER = "state,date,minimum_wage\n"


def file(path, text=None):
    if text is not None:
        path.write_text(text)
    return TableFile(path=path)


@pytest.fixture(scope="module")
def real(real_data):
    old, epi = real_data / "minimum_wage/zipperer_2022", real_data / "minimum_wage/epi"
    state = [old / "StateMinimumWage_Changes.xlsx", *sorted(epi.glob("*.csv"))]
    federal, local = (file(old / f"{level}MinimumWage_Changes.xlsx") for level in ("Federal", "Substate"))
    return Law.read([file(path) for path in state], federal, local), Law.read(file(state[0]), federal)


def test_the_yearly_minimum_averages_the_higher_rate_by_day(tmp_path):
    federal = file(tmp_path / "f.csv", "date,mw\n2009-07-24,7.25\n2008-07-24,6.55\n")
    law = Law.read(file(tmp_path / "s.csv", "state,year,month,day,mw\nRI,2009,2,1,7\n"), federal)
    assert law.yearly("44", 2009) == pytest.approx((31 * 6.55 + 173 * 7 + 161 * 7.25) / 365)
    assert law.yearly("44", 2012) == 7.25


@pytest.mark.parametrize("seed", range(5))
def test_several_lists_agree_with_a_search_row_by_row(tmp_path, seed):
    rng = np.random.default_rng(seed)

    def days(count):
        return [date(2010, 1, 1) + timedelta(int(day)) for day in rng.choice(3000, count, replace=False)]

    lists = [[(rng.choice(["06", "44"]), day, rng.integers(5, 20)) for day in days(8)] for _ in range(3)]
    files = [
        file(tmp_path / f"{i}.csv", HEADER + "".join("{},{},{}\n".format(*row) for row in rows))
        for i, rows in enumerate(lists)
    ]
    law = Law.read(files, file(tmp_path / "f.csv", "date,mw\n2009-07-24,7.25\n"))
    asked = [(state, day) for state in ("06", "44") for day in days(50) + [row[1] for row in lists[1]]]
    expected = []
    for state, day in asked:
        started = [own for rows in lists if (own := [row for row in rows if row[0] == state and row[1] <= day])]
        expected.append(max(7.25, max(started[-1])[2]) if started else 7.25)
    assert law.at(*zip(*asked, strict=True))["minimum"].tolist() == expected


def test_years_after_a_list_was_compiled_are_a_warning_that_a_newer_list_ends(tmp_path):
    state, federal, local = (
        file(CASES / f"minimum_wage_after_2022/{name}.csv") for name in ("state", "federal", "local")
    )
    law, chicago = Law.read(state, federal, local), [("17", "Chicago")]
    assert law.at(["24", "31"], "2024-06-01")["basis"].tolist() == [PROJECTED, BEYOND]
    states, localities = law.yearly_warnings(["24", "31"], [2024], chicago)
    assert (states.kind, localities.kind) == ("warning", "warning")
    assert "MD, NE in 2024 may not be the law: state.csv was compiled in December 2022" in states.text
    assert "Chicago" in localities.text

    newer = file(tmp_path / "s.csv", HEADER + "MD,2024-01-01,15\nNebraska,2024-01-01,12\n")
    city = file(tmp_path / "l.csv", "state,locality,date,mw\n17,Chicago,2023-07-01,15.8\n17,Chicago,2024-07-01,16.2\n")
    law = Law.read([state, newer], federal, [local, city])
    assert not law.yearly_warnings(["24", "31"], [2024], chicago)
    assert (law.yearly("24", 2024), law.yearly("31", 2024)) == (15, 12)
    assert law.yearly("17", 2024, "Chicago") == pytest.approx(16, abs=0.01)
    assert law.local_at("2024-07-01").to_numpy().tolist() == [["17", "Chicago", 16.2, ENACTED]]


def test_a_state_or_date_without_law_is_refused_until_it_is_added(tmp_path):
    state = file(tmp_path / "s.csv", HEADER + "44,2026-01-01,16\n")
    with pytest.raises(InputError, match="no row for state 72"):
        Law.read(state).at(["44", "72"], "2026-02-01")
    with pytest.raises(InputError, match="state 44 on 2022-07-01"):
        Law.read(state).at("44", "2022-07-01")
    federal = file(tmp_path / "f.csv", "date,mw\n2009-07-24,7.25\n")
    assert "starts on 2026-01-01" in Law.read(state, federal).warnings(["44"], "2022-07-01")[0].text
    older = file(tmp_path / "o.csv", HEADER + "44,2022-01-01,12.25\n72,2022-01-01,0\n")
    assert Law.read([older, state], federal).at(["44", "72"], "2022-07-01")["minimum"].tolist() == [12.25, 7.25]


def test_two_digit_years_are_never_taken_for_the_first_century(tmp_path):
    source = CASES / "two_digit_year/mw.csv"
    with pytest.raises(InputError, match=r"row 2: year.*four"):
        Law.read(file(source))
    mended = file(tmp_path / "mw.csv", source.read_text().replace("44,", "44,20"))
    assert Law.read(mended).yearly("44", 2019) == 10.5


def test_a_wide_list_takes_its_date_from_its_name(tmp_path):
    text = (
        "CPI Value,Notes,US,RI,VA,\n1,Jan-25,$7.25,$15.00,$12.41,\n1,Jan-26,$7.25,$15.00,$12.67,\n1,Dec-93,$5,$5,$5,\n"
    )
    law = Law.read(file(tmp_path / "mw_20250315.csv", text))
    rows = law.at("51", ["2025-03-15", "2025-03-16", "2026-12-31", "2027-01-01"])
    assert rows["minimum"].tolist() == [12.41, 12.41, 12.67, 12.67]
    assert rows["basis"].tolist() == [ENACTED, PROJECTED, PROJECTED, BEYOND]
    with pytest.raises(InputError, match="row 3: date 'soon'"):
        Law.read(file(tmp_path / "mw.csv", text.replace("Jan-26", "soon")))


def test_localities_match_by_name_state_and_kind():
    areas = {
        "06037": "Los Angeles County",
        "0644000": "Los Angeles city, CA",
        "0649651": "Mountain View CDP",
        "0649670": "Mountain View city",
        "2758000": "St. Paul city, MN",
        "2705300000": "Minneapolis city (Hennepin, MN)",
        "2360545": "Portland city",
        "4159000": "Portland city",
        "36061": "New York County",
        "5500001": "Twin city",
        "5500002": "Twin village",
    }
    expected = {
        ("06", "Los Angeles"): ["0644000"],
        ("06", "Los Angeles County"): ["06037"],
        ("06", "Mountain View"): ["0649670"],
        ("27", "City of Saint Paul"): ["2758000"],
        ("27", "Minneapolis"): ["2705300000"],
        ("23", "Portland"): ["2360545"],
        ("36", "New York City"): ["36061"],
    }
    localities = pd.DataFrame([*expected, ("55", "Twin"), ("44", "Portland")], columns=["state", "locality"])
    assert match_localities(localities, pd.DataFrame(areas.items(), columns=["id", "name"])) == expected


def test_real_lists_give_the_law_and_its_basis(real):
    law, old = real
    assert (old.compiled, law.compiled) == (date(2022, 12, 31), date(2026, 1, 1))
    assert [law.yearly(*key) for key in (("24", 2024), ("31", 2024), ("51", 2025))] == [15, 12, 12.41]
    assert not law.yearly_warnings(law.state.places, range(2002, 2025))
    assert old.yearly_warnings(["51"], [2025])
    rows = law.at(
        ["44", "44", "44", "06", "44"], ["2005-01-01", "2022-06-01", "2029-01-01", "2029-01-01", "2036-01-01"]
    )
    assert rows["basis"].tolist() == [ENACTED, ENACTED, ENACTED, PROJECTED, BEYOND]
    assert rows.loc[1:2, ["minimum", "tipped"]].to_numpy().tolist() == [[12.25, 3.89], [17, 3.89]]
    assert np.isnan(rows.at[0, "tipped"])
    assert len(law.localities) == 61


def test_real_newer_lists_leave_the_years_of_the_old_one_alone(real):
    law, old = real
    states, days = np.meshgrid(old.state.places, np.arange("2002", "2023", 5, dtype="datetime64[D]"))
    assert law.at(states.ravel(), days.ravel())["minimum"].equals(old.at(states.ravel(), days.ravel())["minimum"])


def test_real_minimum_wages_agree_with_the_published_annual_panel(real, real_data):
    panel = pd.read_excel(real_data / "minimum_wage/mw_state_annual.xlsx", engine="calamine")
    panel = panel[panel["Year"].isin([2008, 2019])]
    assert len(panel) == 102
    for state, year, published in panel[["State FIPS Code", "Year", "Annual State Average"]].itertuples(index=False):
        assert real[0].yearly(f"{state:02d}", year) == pytest.approx(published, abs=0.01)


@pytest.mark.parametrize("name", ["wide.csv", "changes.csv"])
def test_published_exports_read_despite_clashing_headers(name):
    rows = read_changes(file(CASES / "mw_published_export" / name), ["state"]).frame
    assert rows.to_numpy().tolist() == [["44", date(2019, 1, 1), 10.5]]


def test_the_real_export_of_local_minimums_reads(real_data):
    law = Law.read(None, local=file(real_data / "minimum_wage/vz_2016/VZ_substate_changes.xlsx"))
    assert law.yearly("35", 2013, "Albuquerque") == 8.5


def test_a_blank_local_rate_has_lapsed_but_a_spreadsheet_error_is_missing(tmp_path):
    text = "state,locality,date,mw\n21,Louisville,2015-01-01,8\n21,Louisville,2017-01-01,\n"
    assert Law.read(None, local=file(tmp_path / "l.csv", text)).local_at("2017-01-01").empty
    with pytest.raises(InputError, match="row 3: minimum_wage '#N/A'"):
        Law.read(None, local=file(tmp_path / "l.csv", text[:-1] + "#N/A\n"))


def test_leads_stop_when_the_list_was_compiled():
    lists = {f"{level}_minimum_wage": CASES / f"border_leads/{level}.csv" for level in ("state", "federal")}
    wages, notes = WageLaws.read(BorderInputs(**lists)).yearly(["15", "31"], [2020, 2021], 3)
    assert wages["year"].max() == 2022
    assert [(note.kind, "stop at 2022" in note.text) for note in notes] == [("assumed", True)]


def test_regional_minimums_warn_until_a_newer_list_is_given(tmp_path):
    def asked(*lists):
        minimums = Minimums(MinimumWage(state=lists), None, CASES / "mw_schedule_unflagged/data")
        return minimums.level("51001", 2025), [note.text for note in minimums.notes if note.kind == "warning"]

    assert "Add a list that covers 2025 to minimum_wage.state" in asked("state.csv")[1][0]
    assert asked("state.csv", file(tmp_path / "new.csv", HEADER + "51,2025-01-01,12.41\n")) == (12.41, [])
