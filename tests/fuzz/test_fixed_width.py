"""Generated IPUMS fixed-width extracts, sound and damaged, against slicing each line by hand."""

import gzip
import math
import re
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spatialmw.config.workers import WorkerSource
from spatialmw.data.workers import fixed_width, read_workers
from spatialmw.data.workers.cells import Cells
from spatialmw.errors import InputError

NAMES = ("earnings", "weekly_pay", "hourly_rate")  # the first is the household's in a hierarchical file
NOISE = st.sampled_from([b"", *(bytes([c]) for c in b"\n\r 09HPx-.,\x00\x1a\xe9"), b"\n\n"])
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 2), NOISE), max_size=2)


@st.composite
def extracts(draw):
    """Variables as (name, record, start, end, decimals), and the text with up to two edits."""
    hierarchical = draw(st.booleans())
    variables, ends = [], dict.fromkeys("HP" if hierarchical else "P", 4 + hierarchical)
    for name in NAMES:
        record = "H" if hierarchical and name == NAMES[0] else "P"
        start = ends[record] + draw(st.integers(0, 2))
        ends[record] = start + draw(st.integers(1, 9))
        variables.append((name, record, start, ends[record], draw(st.integers(0, 4))))
    lines = []
    for record in [*ends, *draw(st.lists(st.sampled_from(list(ends)), max_size=12))]:
        line = record * hierarchical + "2016"
        for _, _, start, end, _ in (variable for variable in variables if variable[1] == record):
            value = draw(st.none() | st.integers(1, 10 ** (end - start) - 1))
            line = line.ljust(start, "7") + (" " * (end - start) if value is None else str(value).zfill(end - start))
        lines.append(line)
    ending = draw(st.sampled_from(["\n", "\r\n"]))
    text = (ending.join(lines) + ending * draw(st.integers(0, 2))).encode()
    for share, length, noise in draw(EDITS):
        at = round(share * len(text))
        text = text[:at] + noise + text[at + length :]
    return variables, text


def codebook(variables):
    hierarchical = variables[0][1] == "H"
    entries = "".join(
        f'<var name="{name}" dcml="{places}" rectype="{record}"><location StartPos="{start + 1}" EndPos="{end}"/></var>'
        for name, record, start, end, places in variables
    )
    structure = "hierarchical" if hierarchical else "rectangular"
    return f'<codeBook xmlns="ddi:codebook:2_5"><fileStrc type="{structure}"/>{entries}</codeBook>'


def plain_parse(variables, text):
    """The cells of each person by row number; None if a line does not fit."""
    widths, held, people = {record: end for _, record, _, end, _ in variables}, {}, {}
    for row, line in enumerate(text.splitlines(), 1):
        if not line:
            continue
        record = chr(line[0]) if "H" in widths else "P"
        held[record] = line
        if len(line) != widths.get(record) or ("H" in widths and "H" not in held):
            return None
        if record == "P":
            people[row] = [held[record][start:end] for _, record, start, end, _ in variables]
    return people or None


def value(cell, places):
    """Blank is missing. None for what is no whole number, where implied decimals mean nothing."""
    if not cell.strip(b" ").strip(b"-.") and len(cell.strip(b" ")) < 2:
        return math.nan
    return int(cell) / 10**places if re.fullmatch(rb" *-?\d+ *", cell) else None


def numbers_in(source):
    """Only what is particular to fixed width: cutting the lines up, and reading their cells."""
    raw = fixed_width.open_fixed_width(source)
    cells = Cells(source, raw)
    cells.frame = pd.concat([cells.frame.iloc[:0], *raw.batches([0, 1, 2])])
    cells.marked = np.zeros(len(cells), bool)
    if not len(cells):
        raise InputError("no rows")
    return pd.DataFrame({name: cells.number(name, least=0) for name in NAMES}, cells.frame.index)


def workers_in(source):
    with patch("spatialmw.data.workers.reader.UNITS", {}):  # any size of pay: the units have tests of their own
        return read_workers(source, NAMES)[0]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("extract")


# The whole reader takes five times as long, so it gets one example in six.
@given(extracts(), st.integers(1, 200), st.booleans(), st.sampled_from([*[numbers_in] * 5, workers_in]))
def test_an_extract_is_read_as_slicing_reads_it_or_refused(folder, extract, block_bytes, packed, read):
    variables, text = extract
    (folder / "cps.xml").write_text(codebook(variables))
    (path := folder / "cps.dat.gz").write_bytes(gzip.compress(text) if packed else text)
    people = plain_parse(variables, text) or {}
    expected = [[value(cell, v[4]) for cell, v in zip(cells, variables, strict=True)] for cells in people.values()]
    sound = bool(people) and not any(number is None or number < 0 for row in expected for number in row)
    with patch.object(fixed_width, "BLOCK_BYTES", block_bytes):
        try:
            workers = read(WorkerSource(path=path, codebook=folder / "cps.xml"))
        except InputError as error:
            assert not sound, error  # noqa: PT017
            return
    assert sound
    assert workers.index.tolist() == list(people)
    np.testing.assert_allclose(np.nan_to_num(workers), np.nan_to_num(np.array(expected)), rtol=1e-12)
