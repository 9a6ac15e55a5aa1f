import os
from pathlib import Path

import pytest
from hypothesis import Phase, settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
# Shrinking a failure among many files takes minutes, so the long run reports the first that it finds.
settings.register_profile(
    "long", settings(derandomize=False, deadline=None, database=None), max_examples=3000, phases=[Phase.generate]
)

ROOT = Path(__file__).parents[1]


def pytest_configure(config):
    settings.load_profile(config.getoption("--hypothesis-profile") or "seeded")


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def real_data():
    folder = ROOT / os.environ.get("SPATIALMW_TEST_DATA", "../shared/data")
    if not (folder / "lodes").is_dir():
        pytest.skip(f"the agencies' files are not in {folder}; set SPATIALMW_TEST_DATA")
    return folder.resolve()
