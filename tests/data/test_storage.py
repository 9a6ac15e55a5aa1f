import pandas as pd
import pytest

from spatialmw import InputError
from spatialmw.data import storage


def test_a_failed_write_leaves_the_old_files(tmp_path):
    (tmp_path / "a").write_text("old")

    def fail(context, target):
        with context as path:
            target(path).write_text("new")
            raise OSError("disk full")

    with pytest.raises(OSError, match="disk full"):
        fail(storage.atomic_file(tmp_path / "a"), lambda path: path)
    with pytest.raises(OSError, match="disk full"):
        fail(storage.atomic_folder(tmp_path, last="a"), lambda folder: folder / "a")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]


def test_files_from_a_later_release_are_refused(tmp_path, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(storage, "FORMAT_VERSION", 99)
        storage.write_parquet(tmp_path / "t.parquet", pd.DataFrame({"a": [1]}))
        storage.write_json(tmp_path / "t.json", {})
    for read, name in ((storage.read_parquet, "t.parquet"), (storage.read_json, "t.json")):
        with pytest.raises(InputError, match="format 99, from a later release"):
            read(tmp_path / name)
