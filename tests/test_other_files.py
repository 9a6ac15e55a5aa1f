"""Second examples of each kind of slip, in other states, years and tables, and the mended file beside each."""

import numpy as np
import pandas as pd
import pytest

import spatialmw
from spatialmw import InputError
from spatialmw.border.readers.outcomes import read_own_panel
from spatialmw.border.steps.controls import read_controls
from spatialmw.commuting.readers.tables import read_commuting_tables
from spatialmw.config.files import TableFile
from spatialmw.data.gazetteer import read_gazetteer
from spatialmw.data.laus import read_laus
from spatialmw.data.law import Law
from spatialmw.data.workers import read_workers
from spatialmw.notes import notes_in

STATES = "state,date,minimum_wage "
FEDERAL = "date,minimum_wage 2009-07-24,7.25"


@pytest.fixture
def saved(tmp_path):
    def save(rows, name="a.csv", **options):
        (tmp_path / name).write_text(rows.replace(" ", "\n") if isinstance(rows, str) else rows.to_csv(index=False))
        return TableFile(path=tmp_path / name, **options)

    return save


def warned(*results):
    return " ".join(note.text for note in notes_in(results) if note.kind == "warning")


@pytest.mark.parametrize(
    ("rates", "warning"),
    [
        ((12, 1.23, 13.75), "row 3: minimum_wage falls from 12 to 1.23"),
        ((7.7, 7.85, 86), "row 4: minimum_wage 86 is too high"),
        ((2.48, 2.51, 2.62), "looks like a logarithm"),
    ],
)
def test_a_mistyped_minimum_is_a_warning(saved, rates, warning):
    def law(rates):
        return Law.read(saved(STATES + " ".join(f"MO,{2023 + n}-01-01,{rate}" for n, rate in enumerate(rates))))

    assert warning in warned(law(rates))
    assert not warned(law((12, 12.3, 13.75)))


def test_a_citys_rate_never_passes_for_its_states_nor_a_states_for_the_federal(saved):
    header, state, city = "state,locality,date,mw ", "CO,,2024-01-01,14.42 ", "CO,Denver,2024-01-02,18.29"
    with pytest.raises(InputError, match=r"Denver\. Move .* to local_minimum_wage"):
        Law.read(saved(header + state + city))
    law = Law.read(saved(header + state), local=saved(header + city, "local.csv"))
    assert (law.yearly("08", 2025), law.yearly("08", 2025, "Denver")) == (14.42, 18.29)
    with pytest.raises(InputError, match=r"CO, MO\. Move .* to state_minimum_wage"):
        Law.read(None, saved(STATES + "CO,2024-01-01,14.42 MO,2023-01-01,12"))
    with pytest.raises(InputError, match=r"'US' is no state\. Move its rows to federal_minimum_wage"):
        Law.read(saved(STATES + "US,2009-07-24,7.25 MO,2023-01-01,12"))
    assert Law.read(None, saved(STATES + "US,2009-07-24,7.25")).yearly("13", 2024) == 7.25


def test_a_rate_under_the_federal_one_asks_for_the_federal_list(saved):
    georgia = saved(STATES + "GA,2001-09-01,5.15 GA,2024-12-31,5.15")
    assert "GA is below the federal $7.25" in warned(Law.read(georgia).yearly_warnings(["13"], [2024]))
    assert not Law.read(georgia).yearly_warnings(["13"], [2005])
    assert not Law.read(georgia, saved(FEDERAL, "federal.csv")).yearly_warnings(["13"], [2024])


def test_the_published_lists_bring_no_warning(real_data):
    folder = real_data / "minimum_wage/zipperer_2022"
    lists = (TableFile(path=folder / f"{level}MinimumWage_Changes.xlsx") for level in ("State", "Federal", "Substate"))
    assert not warned(Law.read(*lists))


def test_stacked_acs_years_have_the_state_under_either_name(saved):
    rows = "SERIALNO,ST,STATE,PWGTP 2022HU0000001,29,,10 2023HU0000001,,17,10"
    assert read_workers(saved(rows).path, ["state"])[0]["state"].tolist() == ["29", "17"]


@pytest.mark.parametrize(("counts", "warning"), [("520000,3.4", "is a rate"), ("18000,520000", "which column")])
def test_laus_counts_that_make_no_rate_reach_the_border_controls(saved, counts, warning):
    header = "county,year,employed,unemployed "
    assert warning in warned(read_controls([], [saved(f"{header}29189,2024,{counts}")])[1])
    assert not warned(read_controls([], [saved(f"{header}29189,2024,520000,18000")])[1])


def test_the_census_bureaus_long_ids_are_county_codes(saved):
    table = read_laus(saved("geoid,year,employed,unemployed 0500000US08031,2024,420000,19000"))
    assert table.frame["county"].tolist() == ["08031"]


@pytest.mark.parametrize(("header", "area"), [("ALAND_SQMI", 100), ("square_miles", 100), ("Acres", 64_000)])
def test_a_header_in_square_miles_or_acres_gives_km2(saved, header, area):
    table = read_gazetteer(saved(f"GEOID,{header} 29510,{area}", columns={"land_area": header}))
    assert table.frame["land_area"].item() == pytest.approx(100 * 1.609344**2)
    assert "turned into km²" in table.notes[0].text


def test_a_list_of_land_areas_in_square_metres(saved):
    assert "square metres" in warned(read_gazetteer(saved("id,land_area 29510,160000000")))


def test_a_payroll_is_no_wage(root, saved):
    folder = root / "config/scenarios/simulated_counties"
    flows, places = TableFile(path=folder / "flows.csv"), pd.read_csv(folder / "locations.csv")
    payroll = places["wage"] * places["id"].map(pd.read_csv(flows.path).groupby("workplace")["workers"].sum())
    assert "total payroll" in warned(read_commuting_tables(flows, saved(places.assign(wage=payroll)))[2])
    assert not warned(read_commuting_tables(flows, saved(places))[2])


PANEL = pd.DataFrame(
    [(county, 2019 + n, 900 + 7 * n, 400 + 9 * n, 9 + n / 2) for county in ("29189", "17163") for n in range(6)],
    columns=["place", "year", "jobs", "pay", "minimum_wage"],
)
LATE = PANEL["year"] > 2021


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        *(({name: np.log(PANEL[name])}, f"{name} looks like a logarithm") for name in ("jobs", "pay", "minimum_wage")),
        ({"pay": PANEL["pay"].mask(LATE, PANEL["pay"] * 52 / 12)}, "In 2022 a typical place has 4.43 times the pay"),
        ({"jobs": PANEL["jobs"].mask(LATE, PANEL["jobs"] / 1000)}, "times the jobs of the period before"),
        ({"minimum_wage": PANEL["minimum_wage"].replace(10.5, 1.05)}, "falls from 10 to 1.05"),
        ({"place": PANEL["place"].replace("17163", "17999")}, "in no one county"),
    ],
)
def test_a_border_panel_in_the_wrong_units(saved, change, warning):
    assert warning in warned(read_own_panel([saved(PANEL.assign(**change))], [])[1])


@pytest.mark.parametrize("nation", ["00000", "US", "United States"])
def test_the_nation_is_no_place_in_a_border_panel(saved, nation):
    frame, notes = read_own_panel([saved(pd.concat([PANEL[:6].assign(place=nation), PANEL]))], [])
    assert frame["place"].tolist() == PANEL["place"].tolist()
    assert [(note.kind, note.count) for note in notes] == [("dropped", 6)]


def test_a_failed_solve_repeats_the_doubts_about_its_tables(root, tmp_path):
    folder = root / "config/scenarios/simulated_zone"
    pd.read_csv(folder / "labor.csv").assign(unemployed=5.2).to_csv(tmp_path / "labor.csv", index=False)
    data = {name: folder / f"{name}.csv" for name in ("flows", "locations")} | {"labor": tmp_path / "labor.csv"}
    shock = {"variable": "minimum_wage", "where": "9250000", "level": 12}
    with pytest.raises(spatialmw.ConvergenceError, match=r"But first: labor\.csv: unemployed"):
        spatialmw.solve({"model": "city", "data": data, "parameters": {"epsilon": 9}, "shocks": [shock]}, report=False)


def test_a_gazetteer_in_square_kilometres_is_noticed(tmp_path):
    (tmp_path / "g.csv").write_text("GEOID,ALAND\n0500000US29189,1315\n0500000US29510,160\n")
    table = read_gazetteer(TableFile(path=tmp_path / "g.csv"))
    assert table.frame["id"].tolist() == ["29189", "29510"]
    assert "too low for an area in square metres" in table.notes[-1].text
