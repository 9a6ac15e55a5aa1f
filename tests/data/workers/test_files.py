"""One table must come out of every container, encoding and block size."""

import gzip
import threading
import zipfile

import numpy as np
import pandas as pd
import py7zr
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spatialmw.config.workers import WorkerSource
from spatialmw.data.workers import delimited, fixed_width, raw, read_workers, stream_workers
from spatialmw.errors import InputError

TABLE = pd.DataFrame({"region": ["São Paulo", "a,b;c", "x"] * 40, "wage": [7.15, np.nan, 1234.5] * 40, "age": 30.0})
CSV = TABLE.to_csv(index=False)


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def seven_zipped(path, members):
    with py7zr.SevenZipFile(path, "w", filters=[{"id": py7zr.FILTER_LZMA2, "preset": 0}]) as archive:
        for name, content in members.items():
            archive.writestr(content, name)


WRITERS = {
    "csv": lambda path: path.write_text(CSV, "utf-8"),
    "bom": lambda path: path.write_text(CSV, "utf-8-sig", newline="\r\n"),
    "utf16": lambda path: TABLE.to_csv(path, sep="\t", encoding="utf-16", index=False),
    "latin": lambda path: TABLE.to_csv(path, sep=";", decimal=",", encoding="latin-1", index=False),
    "titled": lambda path: path.write_text(f"Pay survey\n\n{CSV}\n,,\nSource: mine\nNote: padded,,\n", "utf-8"),
    "joined": lambda path: path.write_text(TABLE[:9].to_csv(index=False) + TABLE[9:].to_csv(index=False), "utf-8"),
    "latin footnote": lambda path: path.write_text(f"{CSV}Source: Ministério\n", "latin-1"),
    "gz": lambda path: path.write_bytes(gzip.compress(CSV.encode())),
    "zip": lambda path: zipped(path, {"psam.csv": CSV, "README.pdf": "%PDF"}),
    "7z": lambda path: seven_zipped(path, {"jobs.txt": CSV}),
    "parquet": lambda path: TABLE.to_parquet(path),
    "feather": lambda path: TABLE.to_feather(path, chunksize=50),
    "dta": lambda path: TABLE.astype({"wage": "float32"}).to_stata(path, version=118, write_index=False),
    "old.dta.gz": lambda path: TABLE.to_stata(path, version=114, write_index=False),
    "xlsx": lambda path: TABLE.to_excel(path, index=False, startrow=2),
}


@pytest.mark.parametrize("kind", WRITERS)
def test_every_format_gives_the_same_table_in_small_batches(tmp_path, monkeypatch, kind):
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", 500)
    monkeypatch.setattr(raw, "BATCH_ROWS", 50)
    WRITERS[kind](path := tmp_path / f"workers.{kind}")
    workers, _ = read_workers(path, list(TABLE))
    pd.testing.assert_frame_equal(workers.reset_index(drop=True), TABLE, check_exact=True)


@given(
    st.integers(1, 300),
    st.lists(st.tuples(st.integers(0, 40), st.sampled_from(["a", "b\nc", 'd"']), st.integers(0, 3))),
)
def test_every_row_is_kept_or_counted_whatever_the_block_size(tmp_path_factory, size, rows):
    table = pd.DataFrame([*rows, (30, "a", 1)], columns=["age", "region", "weight"])
    table.to_csv(path := tmp_path_factory.mktemp("blocks") / "workers.csv", index=False)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(delimited, "BLOCK_CHARACTERS", size)
        workers, notes = read_workers(WorkerSource(path=path, sample={"min_age": 16}), list(table))
    kept = table[(table["age"] >= 16) & (table["weight"] > 0)]
    assert workers.to_numpy().tolist() == kept.to_numpy().tolist()
    assert workers.index.tolist() == (kept.index + 2).tolist()
    assert notes[0].count == len(table) == len(kept) + sum(note.count for note in notes if note.kind == "dropped")


def test_stata_labels_do_not_replace_codes(tmp_path):
    table = pd.DataFrame({"stfips": [10], "intmonth": [4], "earnwke": [400.0]})
    table.to_stata(tmp_path / "morg14.dta", value_labels={"stfips": {10: "Del."}, "intmonth": {4: "Spring"}})
    assert read_workers(tmp_path / "morg14.dta", ["year", "month", "state"])[0].iloc[0].tolist() == [2014, 4, "10"]


def test_optional_columns_come_only_where_the_file_has_them_and_a_stream_can_be_read_again(tmp_path):
    WRITERS["titled"](path := tmp_path / "workers.csv")
    stream = stream_workers(path, ["wage"], optional=["age", "race"])
    first = (pd.concat(stream).shape, stream.notes)
    assert first == (pd.concat(stream).shape, stream.notes)
    assert (stream.columns, first[0]) == (("wage", "age"), (120, 2))


@pytest.mark.parametrize("pack", [zipped, seven_zipped])
def test_an_archive_of_several_tables_needs_a_member(tmp_path, pack):
    pack(path := tmp_path / "both", {"a.csv": "wage\n1\n", "b.csv": "wage\n2\n"})
    with pytest.raises(InputError, match=r"holds a.csv, b.csv"):
        read_workers(path, ["wage"])
    assert read_workers(WorkerSource(path=path, member="b.csv"), ["wage"])[0]["wage"].tolist() == [2]


@pytest.mark.parametrize("kind", ["gz", "zip", "7z", "parquet", "feather", "dta"])
def test_a_file_cut_short_is_refused(tmp_path, kind):
    WRITERS[kind](path := tmp_path / f"workers.{kind}")
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    with pytest.raises(InputError, match=r"cannot be unpacked|damaged"):
        read_workers(path, ["wage"])


def test_a_7z_with_a_wrong_checksum_is_refused_and_one_left_unfinished_leaves_no_thread(tmp_path, monkeypatch):
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", 1 << 17)
    with py7zr.SevenZipFile(path := tmp_path / "jobs.7z", "w", filters=[{"id": py7zr.FILTER_COPY}]) as archive:
        archive.writestr("wage\n" + "1000\n" * 200_000 + "2222\n", "jobs.txt")
    threads = threading.active_count()
    batches = iter(stream_workers(path, ["wage"]))
    next(batches)
    batches.close()
    assert threading.active_count() == threads
    path.write_bytes(path.read_bytes().replace(b"2222", b"2223"))
    with pytest.raises(InputError, match="cannot be unpacked"):
        read_workers(path, ["wage"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"wage,age\n" + b"1,2\n" * 50 + b"1\n", "row 52: 1 cells under a header of 2"),
        (b"wage,age\n1,2\n1,5,2\n", "row 3: 3 cells"),
        (b'wage,age\n1,2\n1,"2\n3,4\n5,6\n', "row 3: a quotation mark is never closed"),
        (b"wage;age\n1,234;2\n", "row 2: wage '1,234' can be read two ways"),
        (b"wage;age\n" + b"1,5;2\n" * 50 + b"2.5;2\n", "row 52: wage '2.5' is not a number with the decimal mark ','"),
        (b"wage,region\n" + b"1,a\n" * 70_000 + b"1,\xe3\n", "stops being utf-8"),
        (b"20160001234\n", "put its DDI codebook workers.xml beside it"),
    ],
    ids=["empty", "short", "long", "quote", "ambiguous", "two marks", "encoding", "no codebook"],
)
def test_malformed_text_is_refused_by_its_row(tmp_path, monkeypatch, content, message):
    monkeypatch.setattr(delimited, "BLOCK_CHARACTERS", max(100, len(content) // 4))
    (path := tmp_path / "workers.csv").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_workers(path, ["wage"])


def hierarchical(folder, lines):
    variables = [("RECTYPE", 1, 1, 0, "H P"), ("YEAR", 2, 5, 0, "H P"), ("STATEFIP", 6, 7, 0, "H")]
    variables += [("ASECWT", 6, 11, 4, "P"), ("AGE", 12, 13, 0, "P")]
    described = "".join(
        f'<var name="{name}" dcml="{places}" rectype="{records}"><location StartPos="{start}" EndPos="{end}"/></var>'
        for name, start, end, places, records in variables
    )
    (folder / "ddi.xml").write_text(
        f'<codeBook xmlns="ddi:codebook:2_5"><serName abbr="cps"/><fileStrc type="hierarchical"/>{described}</codeBook>'
    )
    (folder / "cps.dat").write_text("\n".join(lines) + "\n")
    return WorkerSource(path="cps.dat", codebook="ddi.xml").under(folder)


@pytest.mark.parametrize("block", [1, 20, 1000])
def test_persons_get_their_households_variables_across_blocks(tmp_path, monkeypatch, block):
    monkeypatch.setattr(fixed_width, "BLOCK_BYTES", block)
    source = hierarchical(tmp_path, ["H201606", "P201612500030", "P2016010000  ", "H201644", "P201602000050"])
    workers, _ = read_workers(source, ["state", "weight", "age"])
    assert workers.fillna(-1).to_numpy().tolist() == [["06", 12.5, 30], ["06", 1, -1], ["44", 2, 50]]
    assert workers.index.tolist() == [2, 3, 5]
    assert source.files == [tmp_path / "cps.dat", tmp_path / "ddi.xml"]


def test_the_codebook_of_another_extract_is_refused(tmp_path):
    source = hierarchical(tmp_path, ["H201606", "P2016125000300"])
    with pytest.raises(InputError, match=r"row 2: this line of 14 characters does not fit ddi.xml"):
        read_workers(source, ["age"])
    source.codebook.write_text("<html>Log in</html>")
    with pytest.raises(InputError, match="not a DDI codebook"):
        read_workers(source, ["age"])
