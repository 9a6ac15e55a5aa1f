"""Generated LODES flow files, sound and damaged, through the compiled parser and against a plain parse."""

import gzip
import re
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spatialmw.data import lodes
from spatialmw.data.digits import parse_pieces
from spatialmw.errors import InputError

HEADER = [*lodes.FLOW_COLUMNS, "SA01", "createdate"]
NOISE = st.sampled_from([b"", *(bytes([c]) for c in b',\n\r-+ ."09/:x\x00\xff'), b"9" * 19, b"\n\n", b"\r\n"])
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 3), NOISE), max_size=2)


@st.composite
def files(draw):
    """A header in any order, and the lines under it with up to two edits."""
    header, ending = draw(st.permutations(HEADER)), draw(st.sampled_from(["\n", "\n", "\n", "\r\n"]))
    blocks, jobs = st.integers(0, 10**15 - 1).map("{:015d}".format), st.integers(0, 5000)
    lines = []
    for work, home, *groups in draw(st.lists(st.tuples(blocks, blocks, jobs, jobs, jobs), max_size=25)):
        cells = dict(zip(HEADER, [work, home, sum(groups), *groups, 0, 20211018], strict=True))
        lines.append(",".join(str(cells[name]) for name in header) + ending)
    body = "".join(lines).encode()
    for share, length, noise in draw(EDITS):
        at = round(share * len(body))
        body = body[:at] + noise + body[at + length :]
    return header, (",".join(header) + ending).encode(), body


def plain_parse(header, body):
    """The flow columns by row; None unless every line has the header's width, with whole numbers that add up."""
    rows = []
    for line in filter(None, re.split(rb"[\r\n]", body)):
        cells = line.split(b",")
        wanted = [cell.strip(b" ") for name in lodes.FLOW_COLUMNS for cell in cells[header.index(name) :][:1]]
        if len(cells) != len(header) or not all(re.fullmatch(rb"-?\d+", cell) for cell in wanted):
            return None
        work, home, total, *jobs = numbers = list(map(int, wanted))
        if sum(jobs) != total or min(jobs) < 0 or max(map(abs, numbers)) >= 2**63:  # the crosswalk judges the blocks
            return None
        rows.append([work, home, *jobs])
    return rows


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("lodes") / "ri_od_main_JT00_2019.csv.gz"


@given(files(), st.integers(200, 1500), st.booleans())
def test_a_file_is_read_as_a_plain_parse_reads_it_or_refused(path, file, batch_bytes, packed):
    header, first_line, body = file
    path.write_bytes(gzip.compress(first_line + body) if packed else first_line + body)
    with patch.multiple(lodes, COMPILE_FROM_BYTES=0, BATCH_BYTES=batch_bytes):
        try:
            batches = [np.vstack([b.workplace, b.residence, b.jobs]).T.tolist() for b in lodes.stream_flows(path)]
            rows = [row for batch in batches for row in batch]
        except InputError as error:
            rows = None
            assert path.name in str(error)  # noqa: PT017
    # Arrow also reads quoted and hexadecimal numbers, which the plain parse does not.
    assert re.search(rb'"|\b0x', body) or rows == plain_parse(header, body)


@given(files(), st.integers(70, 600))
def test_the_compiled_parser_gives_the_regular_lines_and_stops_at_any_other(file, size):
    header, first_line, body = file
    text = first_line + body
    pieces = [bytearray(text[start : start + size]) for start in range(0, len(text), size)]
    parsed = list(parse_pieces(pieces, np.arange(len(header))))
    rows = [row for columns in parsed if columns is not None for row in columns.T.tolist()]
    *lines, rest = body.split(b"\n")
    regular = [bool(re.fullmatch(rb"\d{1,18}(,\d{1,18}){7}", line)) for line in lines]
    assert all(regular[: len(rows)])
    assert rows == [list(map(int, line.split(b","))) for line in lines[: len(rows)]]
    assert parsed[-1] is None or (len(rows) == len(lines) and not rest)
    if all(regular) and not rest and all(b"\n" in piece for piece in pieces):
        assert parsed[-1] is not None
