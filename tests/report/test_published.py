from io import StringIO

import pandas as pd

from spatialmw.report.published import marked, match_count, published_table

CELLS = pd.DataFrame(
    {"matched": [True, True, False, None], "table": "Table 1", "item": list("abcd"), "published": 1.0, "ours": 1.5}
)


def stored(frame):
    return pd.read_csv(StringIO(frame.to_csv(index=False)))


def test_cells_that_set_an_input_are_marked_and_counted_apart():
    frame = stored(marked(CELLS, CELLS["item"].map({"a": "γ"})))
    assert list(frame) == ["table", "item", "published", "ours", "used_to_set", "matched"]
    assert match_count(frame) == "2 of 3 cells are matched, or 1 of 2 without the 1 used to set an input."
    table = published_table("name", "Caption", frame)
    assert [row[4:] for row in table.cells()] == [("yes", "γ"), ("yes", ""), ("no", ""), ("", "")]
    assert table.note.endswith("1 of 4.")


def test_a_table_without_such_cells_says_so_and_one_without_the_column_claims_nothing():
    frame = stored(marked(CELLS))
    assert match_count(frame) == "2 of 3 cells are matched."
    table = published_table("name", "Caption", frame)
    assert "Used to set" not in table.headings()
    assert table.note.endswith("none of 4.")
    assert published_table("name", "Caption", CELLS).note == ""
