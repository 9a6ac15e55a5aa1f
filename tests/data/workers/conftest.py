import pytest

from spatialmw.config.workers import WorkerSource
from spatialmw.data.workers import read_workers


@pytest.fixture
def read(tmp_path):
    def read(text, wanted, name="workers.csv", encoding="utf-8", **options):
        (tmp_path / name).write_text("\n".join(line.strip() for line in text.strip().splitlines()), encoding)
        return read_workers(WorkerSource(path=tmp_path / name, **options), wanted.split())

    return read
