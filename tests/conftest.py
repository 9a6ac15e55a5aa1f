import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def real_data():
    folder = ROOT / os.environ.get("SPATIALMW_TEST_DATA", "../shared/data")
    if not (folder / "lodes").is_dir():
        pytest.skip(f"the agencies' files are not in {folder}; set SPATIALMW_TEST_DATA")
    return folder.resolve()
