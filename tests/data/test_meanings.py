"""Every model's tables, written as people write them: the clean result, or a message that names the cause."""

import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spatialmw import InputError
from spatialmw.careers.readers.job_histories import read_histories
from spatialmw.city.readers.tables import read_city_tables
from spatialmw.commuting.readers.tables import read_commuting_tables
from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, read_table
from spatialmw.data.table.square import read_square
from spatialmw.notes import notes_in
from spatialmw.regional.steps.tables import PANEL, read_by_region_and_year
from spatialmw.skills.readers.tables import read_locations

IDS = [f"4400{n}" for n in range(1, 9)]
QUICK = settings(max_examples=3)


def clean_tables(seed):
    random = np.random.default_rng(seed)

    def between(low, high, digits=2):
        return random.uniform(low, high, len(IDS)).round(digits)

    points = {"id": IDS, "lat": between(41, 43), "lon": between(-74, -71)}
    land, wage = between(300, 900), between(9, 12)
    flows = {"residence": IDS, "workplace": [IDS[0], *IDS[:0:-1]], "group": "low", "workers": between(2000, 3000, 0)}
    tables = {
        "flows": flows,
        "places": points | {"land_area": land},
        "labor": {"id": IDS, "group": "low", "wage": wage, "unemployed": between(100, 200, 0), "benefit": wage / 2},
        "counties": points | {"land_area": land, "wage": between(30_000, 60_000)},
        "cities": points
        | {"high_workers": between(900, 2000, 0), "low_workers": between(900, 2000, 0)}
        | {"high_wage": between(30, 40), "low_wage": between(15, 20)},
        "histories": {"person": IDS, "year": 2001, "quarter": 1, "job": "j", "city": "c", "size": "small"}
        | {"unemployed_weeks": 0, "wage": wage, "schooling": 12, "age": 25, "price_index": between(0.9, 1.2)},
        "panel": {"region": IDS, "year": 2001, "minimum_wage": 5.15}
        | {f"wage_p{level}": wage + level / 10 for level in (10, 25, 50, 90)}
        | {"employment": between(500, 700, 0), "population": 1000}
        | {"fraction_affected": between(0.1, 0.4), "gap": between(0.02, 0.1)},
        "costs": {"id": IDS} | {code: between(1, 2) for code in IDS},
    }
    return {name: pd.DataFrame(columns) for name, columns in tables.items()}


def read(folder, tables, name):
    """The table `name` as its model reads it, and the notes."""
    files = {key: TableFile(path=folder / f"{key}.csv") for key in tables}
    for key in {name, "flows", "places", "labor"}:
        tables[key].to_csv(files[key].path, index=False)
    if name in ("flows", "places", "labor"):
        frames, notes = read_city_tables(files | {"locations": files["places"]})
        return frames[name.replace("places", "locations")], notes
    if name == "counties":
        return read_commuting_tables(files["flows"], files[name])[1:]
    if name == "cities":
        return read_locations(files[name])
    if name == "costs":
        costs, notes = read_square(files[name], IDS, Column("trade cost", least=1))
        return pd.DataFrame(costs), notes
    table = read_histories(files[name]) if name == "histories" else read_by_region_and_year(files[name], PANEL)
    return table.frame, notes_in(table)


def complaints(folder, tables, name):
    try:
        return " ".join(note.text for note in read(folder, tables, name)[1] if note.kind == "warning")
    except InputError as error:
        return str(error)


def times(column, factor):
    return lambda table: table.assign(**{column: table[column] * factor})


def swapped(one, other):
    return lambda table: table.rename(columns={one: other, other: one})


def one_row(column, factor):
    return times(column, np.array([1, 1, factor, 1, 1, 1, 1, 1]))


MISTAKES = [
    *((name, swapped("lat", "lon"), "look swapped") for name in ("places", "counties", "cities")),
    *((name, one_row("lon", -1), "row 4: .*minus sign") for name in ("places", "counties", "cities")),
    *((name, times("land_area", 1e6), "square metres") for name in ("places", "counties")),
    *((name, times("wage", 2080), "too high for an hourly wage") for name in ("labor", "histories")),
    ("places", lambda table: table.assign(lat=table["lon"] - 40, lon=table["lat"]), "look swapped"),
    ("places", lambda table: table.assign(lon=table["lon"] + 360), "Subtract 360"),
    ("places", lambda table: table.assign(lat=np.radians(table["lat"]), lon=np.radians(table["lon"])), "in degrees"),
    ("counties", times("land_area", 500), "acres"),
    ("counties", one_row("wage", 1 / 2080), "row 4: .*in one unit"),
    ("flows", times("workers", 1e-4), "a rate or a share"),
    ("flows", lambda table: table.assign(workers=[*table["workers"][:-1], table["workers"][:-1].sum()]), "a total"),
    ("flows", lambda table: table.assign(workers=table["workers"] / table["workers"].sum() * 100), "percentages"),
    ("flows", lambda table: table.assign(workplace=IDS[::-1]), "nobody works in the location where they live"),
    ("counties", lambda table: table.assign(wage=np.log(table["wage"])), "logarithm"),
    ("cities", times("high_workers", 1 / 250), "percentage or in thousands"),
    ("cities", lambda table: table.assign(high_workers=table["lat"], low_workers=100 - table["lat"]), "percentages"),
    ("labor", times("wage", 40), "weekly"),
    ("labor", lambda table: table.assign(wage=np.log(table["wage"])), "logarithm"),
    ("labor", times("unemployed", 1 / 2500), "a rate or a share"),
    ("labor", times("unemployed", 1 / 25), "If it is a rate"),
    ("labor", times("unemployed", 20), "labor force"),
    ("labor", times("benefit", 0.1), "looks like a share"),
    ("labor", lambda table: table.assign(benefit="40%"), "is a percentage. Give dollars an hour"),
    ("labor", lambda table: table.assign(unemployed="5%"), "is a percentage"),
    ("cities", swapped("high_wage", "low_wage"), "look swapped"),
    ("cities", times("high_wage", 2080), "one unit"),
    ("cities", times("high_workers", 1e-4), "a rate or a share"),
    ("cities", lambda table: table.assign(high_wage=10.9, low_wage=10.4), "logarithms"),
    ("histories", lambda table: table.assign(year=98), "four-digit year"),
    ("histories", times("price_index", 100), "divide it by 100"),
    ("histories", times("schooling", 0.25), "survey's code"),
    ("panel", lambda table: table.assign(year=98), "write it in full"),
    ("panel", times("fraction_affected", 100), "If it is a percentage"),
    ("panel", times("gap", 100), "If it is a percentage"),
    ("panel", swapped("employment", "population"), "times population"),
    ("panel", one_row("wage_p90", 173), "row 4: .*in one unit"),
    ("costs", lambda table: (table.set_index("id") * 100).reset_index(), "1.2 for 20%"),
    ("costs", lambda table: (table.set_index("id") - 1).reset_index(), "1 plus the rate"),
]
NAMES = list(clean_tables(0))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("tables")


@pytest.mark.parametrize(("name", "mistake", "cause"), MISTAKES)
@QUICK
@given(seed=st.integers(0, 1000))
def test_a_wrong_unit_is_named(folder, name, mistake, cause, seed):

    tables = clean_tables(seed)
    assert re.search(rf"{name}\.csv.*{cause}", complaints(folder, tables | {name: mistake(tables[name])}, name))


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=6)
@given(
    seed=st.integers(0, 1000),
    label=st.sampled_from(["Total", "TOTAL:", "Grand Total", "44 Total", "Total (all)", "Gesamtergebnis"]),
    place=st.integers(0, len(IDS)),
)
def test_a_clean_table_has_no_warning_and_a_total_changes_nothing(folder, name, seed, label, place):
    tables = clean_tables(seed)
    table = tables[name]
    expected, notes = read(folder, tables, name)
    assert [note.text for note in notes if note.kind in ("warning", "dropped")] == []
    total = pd.DataFrame([{table.columns[0]: label, **table.select_dtypes("number").sum()}])
    found, notes = read(folder, tables | {name: pd.concat([table[:place], total, table[place:]])}, name)
    assert found.to_numpy().tolist() == expected.to_numpy().tolist()
    assert [note.count for note in notes if note.kind == "dropped"] == [1]


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=8)
@given(
    st.sampled_from(["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NV", "########"]), st.integers(0, 7), st.integers(0, 99)
)
def test_an_error_mark_is_never_a_value(folder, name, mark, row, column):
    tables = clean_tables(0)
    table = tables[name].astype(object)
    table.iloc[row, column % table.shape[1]] = mark
    said = complaints(folder, tables | {name: table}, name)
    assert f"'{mark}' is missing" in said or f"({mark}) were read as missing" in said or "has no row for" in said


def test_percentages_are_shares(folder):
    tables = clean_tables(0)
    shown = {name: tables["panel"][name].map("{:.0%}".format) for name in ("fraction_affected", "gap")}
    found, _ = read(folder, tables | {"panel": tables["panel"].assign(**shown)}, "panel")
    pd.testing.assert_frame_equal(found, read(folder, tables, "panel")[0])


@pytest.mark.parametrize(
    ("rows", "ids"),
    [
        ("A,x,1\nB,y,2\n,,3", "AB"),
        ("A,x,1\nB,y,2\nAll,,3", "AB"),
        ("Total Wine,x,1\nSum,y,2\nNA,z,3", ["Total Wine", "Sum", "NA"]),
        ("A,Total,1\nB,Total,2", "AB"),
    ],
)
def test_what_is_and_is_not_a_total(tmp_path, rows, ids):
    (tmp_path / "t.csv").write_text(f"id,group,jobs\n{rows}\n")
    table = read_table(tmp_path / "t.csv", [Column("id", "code"), Column("group", "text"), Column("jobs", "count")])
    assert list(table.frame["id"]) == list(ids)
