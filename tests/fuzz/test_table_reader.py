"""The table reader on generated files, against a plain parse. `make fuzz` runs thousands."""

import csv
import gzip
import io
import math
import re
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spatialmw import InputError
from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, read_table
from spatialmw.data.table.square import read_square

COLUMNS = [
    Column("id", "code", width=5),
    Column("name", "text", blanks=True),
    Column("year", "integer"),
    Column("jobs", "count", least=0),
    Column("share", least=0, most=1, blanks=True),
]
OTHERS = [
    Column("date", "date", required=False),
    *(Column(name, required=False) for name in ("lat", "lon", "land_area")),
]
HEADER = [column.name for column in COLUMNS]
NAMES = st.text("abcXYZé ,;|\t\"'\n#*-1", max_size=6).filter(lambda name: "##" not in name)  # an error mark
ROWS = st.lists(
    st.tuples(
        st.integers(1, 99_999),
        NAMES,
        st.integers(1900, 2100),
        st.integers(0, 10**8),
        st.none() | st.integers(0, 100),
    ),
    min_size=1,
    max_size=8,
)
SCRAPS = st.sampled_from(
    [
        *',;\t|"\n\r .-+%$#e0',
        "#N/A",
        "Total",
        "1e999",
        "nan",
        "inf",
        "٣",
        "²",
        "\x00",
        "\ufeff",
        "1,234",
        "9" * 400,
        "é",
    ]
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "table.csv"


def written(rows, delimiter=",", **options):
    text = io.StringIO(newline="")
    csv.writer(text, delimiter=delimiter, **options).writerows(rows)
    return text.getvalue()


def values(table):
    return [[None if cell != cell else cell for cell in row] for row in table.frame[HEADER].to_numpy().tolist()]


@given(ROWS, st.data())
def test_every_dress_of_a_table_reads_alike(path, rows, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    decimal, grouped, percent, padded = pick(".", ","), pick(True, False), pick(True, False), pick(True, False)
    marks = str.maketrans(".,", ".," if decimal == "." else ",.")
    cells = [
        [
            f"{code:05}" if padded else code,
            name,
            year,
            f"{jobs:,}".translate(marks) if grouped else jobs,
            pick("", "#N/A", "#DIV/0!", "NA")
            if share is None
            else f"{share}%"
            if percent
            else f"{share / 100}".translate(marks),
        ]
        for code, name, year, jobs, share in rows
    ]
    if label := pick(None, "Total", "Grand total"):
        cells.insert(data.draw(st.integers(0, len(cells))), [label, "", "", sum(row[3] for row in rows), ""])
    order = data.draw(st.permutations(range(len(HEADER))))
    table = [[row[i] for i in order] for row in [list(map(pick(str.lower, str.upper), HEADER)), *cells]]
    table = [*pick([], [["Jobs by county"], []]), *table, *pick([], [[], ["Source: a survey"]])]
    text = written(
        table, pick(*",;\t|"), quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL), lineterminator=pick("\n", "\r\n")
    )
    path.write_bytes(pick(bytes, gzip.compress)(text.encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252"))))
    expected = [
        [f"{code:05}", name.strip(), year, jobs, None if share is None else share / 100]
        for code, name, year, jobs, share in rows
    ]
    assert values(read_table(TableFile(path=path, decimal=decimal), COLUMNS)) == expected


def plain_parse(text):
    """The rows, if the file is as plain as can be."""
    header, *rows = csv.reader(io.StringIO(text, newline=""), strict=True)
    forms = (r"[0-9]{5}", r"[a-z]*", r"(19|20)[0-9]{2}", r"[0-9]{1,15}", r"0\.[0-9]{1,2}")
    if header != HEADER or not rows or not all(all(map(re.fullmatch, forms, row)) and len(row) == 5 for row in rows):
        raise ValueError
    return [[code, name, int(year), int(jobs), float(share)] for code, name, year, jobs, share in rows]


@given(ROWS, st.lists(st.tuples(st.integers(0, 400), st.integers(0, 3), SCRAPS), max_size=3))
def test_a_damaged_table_is_refused_or_every_row_is_accounted_for(path, rows, damage):
    text = written([HEADER, *([f"{row[0]:05}", "abc", 2019, row[3], (row[4] or 0) % 100 / 100] for row in rows)])
    for place, cut, scrap in damage:
        place %= len(text)
        text = text[:place] + scrap + text[place + cut :]
    path.write_bytes(text.encode())
    expected = None
    with suppress(ValueError, csv.Error):
        expected = plain_parse(text)
    try:
        table = read_table(path, COLUMNS)
    except InputError as error:
        refusal = str(error)
    else:
        assert expected in (None, values(table))
        assert all(math.isfinite(jobs) and jobs >= 0 for jobs in table.frame["jobs"])
        lines = [
            row for row in csv.reader(io.StringIO(text, newline=""), skipinitialspace=True) if "".join(row).strip()
        ]
        skipped = sum(note.count for note in table.notes if note.kind == "dropped")
        assert len(table.frame) + skipped == len(lines) - 1 or "\ufeff" in text or "\x00" in text
        return
    assert expected is None
    assert path.name in refusal


@given(
    st.sampled_from(
        ["", "id,name,year,jobs,share,date,lat,lon,land_area\n1,a,2019,1,,", "id,1,2\n1,", "PAR1", "PK\x03\x04"]
    ),
    st.lists(SCRAPS | st.sampled_from(["1", "2", "2019-01-01", ",1,1,1", "\n2,1,1"]), max_size=12),
    st.binary(max_size=3),
)
def test_anything_at_all_ends_without_a_traceback(path, start, scraps, tail):
    path.write_bytes((start + "".join(scraps)).encode() + tail)
    with suppress(InputError):
        assert len(read_table(path, COLUMNS + OTHERS).frame)
    with suppress(InputError):
        assert read_square(TableFile(path=path), ["1", "2"], Column("cost", least=1))[0].min() >= 1
