import numpy as np
import pandas as pd
import pytest

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column
from spatialmw.data.table.square import read_square
from spatialmw.errors import InputError

IDS = ["01001", "06037"]
SHARE = Column("share", least=0)
EXPECTED = [[0.75, 0.25], [0.1, 0.9]]


def read(tmp_path, text):
    (tmp_path / "t.csv").write_text(text)
    return read_square(TableFile(path=tmp_path / "t.csv"), IDS, SHARE)


@pytest.mark.parametrize(
    "text",
    [
        "buyer,01001,06037\n01001,0.75,0.25\n06037,0.1,0.9\n",
        ",6037,1001\n6037,0.9,0.1\n1001,0.25,0.75\n",
        "Shares\nid;name;01001;06037\n01001;A;0,75;0,25\n06037;B;0,1;0,9\nSource: a survey\n",
        "id\tX01001\tX06037\n01001\t0.75\t0.25\n06037\t0.1\t0.9\n",
    ],
    ids=["plain", "shuffled", "european", "r"],
)
def test_cells_come_in_the_order_of_the_ids(tmp_path, text):
    assert read(tmp_path, text)[0].tolist() == EXPECTED


@pytest.mark.parametrize("suffix", ["parquet", "xlsx"])
def test_other_formats(tmp_path, suffix):
    frame, path = pd.DataFrame(EXPECTED, pd.Index(IDS, name="buyer"), IDS), tmp_path / f"t.{suffix}"
    frame.to_parquet(path) if suffix == "parquet" else frame.to_excel(path, engine="openpyxl")
    np.testing.assert_array_equal(read_square(TableFile(path=path), IDS, SHARE)[0], EXPECTED)


def test_rows_of_other_places_are_counted(tmp_path):
    _, notes = read(tmp_path, "id,01001,06037\n01001,1,0\n06037,0,1\n44007,0,1\n")
    assert [note.count for note in notes if note.kind == "dropped"] == [1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,01001\n01001,1\n06037,1\n", "no column for 06037"),
        ("id,01001,06037\n01001,1,0\n", "no row for 06037"),
        ("id,01001,06037\n01001,1,0\n1001,1,0\n06037,0,1\n", "rows 2, 3 are 01001"),
        ("id,01001,06037\n01001,1,0\n06037,-1,1\n", "row 3, column 01001: share '-1' is negative"),
        ("id,01001,06037\n01001,1,nan\n06037,0,1\n", "row 2, column 06037: share 'nan' is missing"),
        ("id,01001,06037\n01001,1,0\n06037,0\n", "row 3, column 06037: share is missing"),
        ("a,b\n1,2\n", "no row names the locations"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
