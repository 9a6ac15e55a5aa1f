import gzip
import zipfile

import pandas as pd
import pytest

from spatialmw import InputError, commuting, limits, skills
from spatialmw.config.loading import read_yaml
from spatialmw.data.table import Column, read_table

DOUBLING = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))
CONFIGS = {
    "large": ("# " + "x" * limits.CONFIG_BYTES, "too large for a config"),
    "deep": ("a: " + "[" * 5000 + "]" * 5000, "nests deeper"),
    "doubling": (DOUBLING, "expands to over"),
    "circular": ("a: &a [*a]", "expands to over"),
}


@pytest.mark.parametrize("name", CONFIGS)
def test_an_outsize_config_is_refused(tmp_path, name):
    (tmp_path / "c.yaml").write_text(CONFIGS[name][0])
    with pytest.raises(InputError, match=CONFIGS[name][1]):
        read_yaml(tmp_path / "c.yaml")


def test_ordinary_aliases_work(tmp_path):
    (tmp_path / "c.yaml").write_text("a: &a {x: 1}\nb: {<<: *a, y: [*a]}\n")
    assert read_yaml(tmp_path / "c.yaml")["b"] == {"x": "1", "y": [{"x": "1"}]}


def test_an_archive_that_expands_too_far_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_BYTES", 10_000)
    content = b"a\n" + b"1\n" * 100_000
    (tmp_path / "t.gz").write_bytes(gzip.compress(content))
    with zipfile.ZipFile(tmp_path / "t.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("t.csv", content)
    for name in ("t.gz", "t.zip"):
        with pytest.raises(InputError, match=r"unpacks to over .* GB of memory"):
            read_table(tmp_path / name, [Column("a")])


def test_too_many_locations_are_refused_with_the_memory_needed():
    columns = ["wage", "lat", "lon", "land_area", "high_workers", "low_workers", "high_wage", "low_wage"]
    locations = pd.DataFrame({"id": range(100_000), **dict.fromkeys(columns, 1.0)})
    with pytest.raises(InputError, match="at most 20,000 locations; these 100,000 would need about 400 GB"):
        commuting.build_economy(pd.DataFrame(), locations)
    with pytest.raises(InputError, match="at most 10,000 locations"):
        skills.build_economy(locations)
