import gzip
import zipfile
from datetime import date

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spatialmw import InputError
from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, read_table
from spatialmw.data.table.numbers import read_number

COLUMNS = [
    Column("county", "code", width=5),
    Column("name", "text"),
    Column("land_area"),
    Column("workers", "count", least=0),
]
EXPECTED = pd.DataFrame(
    {
        "county": ["06037", "35013"],
        "name": ["L.A., CA", "Doña Ana"],
        "land_area": [1234.5, 0.25],
        "workers": [8635.0, 7],
    }
)
PLAIN = 'county,name,land_area,workers\n06037,"L.A., CA",1234.5,8635\n35013,Doña Ana,0.25,7\n'


def read(tmp_path, content, columns=COLUMNS, **options):
    path = tmp_path / "table.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_table(TableFile(path=path, **options), columns)


def assert_expected(table):
    pd.testing.assert_frame_equal(table.frame.reset_index(drop=True), EXPECTED)


@pytest.mark.parametrize(
    "content",
    [
        *(
            PLAIN.encode(name)
            for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        gzip.compress(PLAIN.encode("utf-16"), mtime=0),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", ",,\n\n"),
        PLAIN.replace("06037", "6037").replace("35013", "35013.0"),
        PLAIN.replace("county,name,land_area", " COUNTY , Name ,Land Area"),
        PLAIN.replace("1234.5", '"$1,234.50 "').replace("8635", '"8,635"'),
        "sep=;\ncounty;name;land_area;workers\n6037;L.A., CA;1.234,5;8.635\n35013;Doña Ana;0,25;7\n",
        "county\tname\tland_area\tworkers\n6037\tL.A., CA\t1\u00a0234,5\t8 635\n35013\tDoña Ana\t,25\t7\n",
    ],
)
def test_what_people_save(tmp_path, content):
    assert_expected(read(tmp_path, content))


def test_titles_and_footnotes_are_skipped_and_counted(tmp_path):
    table = read(
        tmp_path, f"Workers by county, 2019\n\n{PLAIN}\nSource: BLS, LAUS, 2019, revised\nAll rights reserved\n"
    )
    assert_expected(table)
    assert list(table.frame.index) == [4, 5]
    assert (table.notes[0].count, table.notes[0].text[-10:]) == (3, "(1, 7, 8).")


def test_a_last_row_that_starts_like_a_footnote_is_data(tmp_path):
    columns = [Column("name", "text"), Column("jobs"), Column("share", blanks=True)]
    assert read(tmp_path, "name,jobs,share\nA,1,1\n#2,5,\n* Revised, 2020\n", columns).frame["jobs"].tolist() == [1, 5]


def test_a_guessed_code_page_is_noted_and_can_be_set(tmp_path):
    assert "Windows-1252" in read(tmp_path, PLAIN.encode("cp1252")).notes[0].text
    assert_expected(read(tmp_path, PLAIN.encode("cp850"), encoding="cp850"))


@pytest.mark.parametrize("suffix", ["parquet", "xlsx", "dta", "zip"])
def test_other_formats(tmp_path, suffix):
    path = tmp_path / f"table.{suffix}"
    frame = EXPECTED.assign(county=[6037, 35013])
    if suffix == "parquet":
        frame.set_index("county").to_parquet(path)
    elif suffix == "dta":
        frame.astype({"name": "category"}).to_stata(path, write_index=False, version=118)
    elif suffix == "xlsx":
        with pd.ExcelWriter(path) as workbook:
            pd.DataFrame({"about": ["read me"]}).to_excel(workbook, sheet_name="Notes")
            frame.to_excel(workbook, sheet_name="Data", startrow=2, startcol=1, index=False)
    else:
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("data/table.csv", PLAIN)
            archive.writestr("__MACOSX/data/._table.csv", "x")
    assert_expected(read_table(path, COLUMNS))


def test_two_sheets_or_members_need_a_choice(tmp_path):
    with pd.ExcelWriter(tmp_path / "t.xlsx") as workbook, zipfile.ZipFile(tmp_path / "t.zip", "w") as archive:
        for name in ("2018", "2019"):
            EXPECTED.to_excel(workbook, sheet_name=name)
            archive.writestr(name, PLAIN)
    for file, option in (("t.xlsx", "sheet"), ("t.zip", "member")):
        with pytest.raises(InputError, match=f"2018, 2019.*`{option}:`"):
            read_table(tmp_path / file, COLUMNS)
        assert_expected(read_table(TableFile(path=tmp_path / file, **{option: "2019"}), COLUMNS))


def test_columns_can_be_mapped(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text(PLAIN.replace("workers", "Jobs (all)"), encoding="utf-8")
    assert_expected(read_table(TableFile(path=path, columns={"workers": "jobs all"}), COLUMNS))


def test_an_ambiguous_number_stops_until_told(tmp_path):
    text, columns = "name;workers\nA;1.234\nB;7\n", COLUMNS[1::2]
    with pytest.raises(InputError, match=r"row 2: workers '1.234' could be 1.234 or 1234. Set `decimal"):
        read(tmp_path, text, columns)
    assert read(tmp_path, text, columns, decimal=",").frame["workers"].tolist() == [1234, 7]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAIN.replace("8635", "-5"), "row 2: workers '-5' is negative"),
        (PLAIN.replace("8635", "8,635"), "row 2: 5 cells under a header of 4"),
        (PLAIN.replace("0.25", '"0,25"'), "row 3: land_area '0,25' does not use this column's decimal mark"),
        (PLAIN.replace("8635", "12%"), "row 2: workers '12%' is a percentage"),
        (PLAIN + "44007,Provi", "row 4: land_area is missing"),
        (PLAIN + "44007", "row 4: name is missing"),
        (PLAIN.replace("Doña", '"Doña'), "row 3: a quotation mark is out of place"),
        (PLAIN.replace("workers", "wrokers"), "no column 'workers'.*Did you mean 'wrokers'"),
        (PLAIN.replace("workers", "workers,Workers").replace("8635", "8635,1"), "columns 4, 5 could each be 'workers'"),
        (PLAIN.replace("06037", "4.40071E+14"), "rounded by a spreadsheet"),
        (PLAIN.split("\n")[0], "no data rows"),
        ("", "is empty"),
        (gzip.compress(PLAIN.encode(), mtime=0)[:-9], "cannot be unpacked"),
        (b"PAR1 cut short", "damaged parquet"),
    ],
)
def test_refusals_name_the_file_and_the_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=rf"table\.csv.*{message}"):
        read(tmp_path, content)


def test_dates(tmp_path):
    columns = [Column("date", "date")]
    spellings = "date\n2024-02-01\n01feb2024\n20240201\n1 February 2024\n01.02.2024\n13.02.2024\n"
    assert read(tmp_path, spellings, columns).frame["date"].tolist()[:5] == [date(2024, 2, 1)] * 5
    with pytest.raises(InputError, match="could be 2024-01-02 or 2024-02-01"):
        read(tmp_path, "date\n01/02/2024\n", columns)


@given(st.floats(-1e9, 1e9), st.sampled_from([(".", ","), (",", "."), (",", " "), (".", "'")]))
def test_formatted_numbers_read_back(value, marks):
    text = f"{value:,.2f}".translate(str.maketrans(dict(zip(".,", marks, strict=True))))
    assert read_number(text, marks[0]) == float(f"{value:.2f}")
