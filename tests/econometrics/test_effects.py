import numpy as np
import pandas as pd
import pytest

from spatialmw.econometrics.effects import codes_of


@pytest.mark.parametrize("rows", [0, 1, 300])
@pytest.mark.parametrize("grouping", ["text", "level", "day", ["year", "text"], ["level", "flag", "size", "day"]])
def test_groups_are_numbered_as_pandas_numbers_them(rows, grouping):
    random = np.random.default_rng(0)
    frame = pd.DataFrame(
        {
            "text": random.choice(["10", "9", "b", "A"], rows),
            "level": pd.Categorical(random.choice(["low", "high"], rows), ["low", "unused", "high"]),
            "year": random.integers(-3, 2020, rows),
            "flag": random.random(rows) < 0.5,
            "size": random.choice([0.5, -1.0], rows),
            "day": pd.to_datetime(random.integers(0, 5, rows), unit="D"),
        }
    )
    np.testing.assert_array_equal(codes_of(frame, grouping), frame.groupby(grouping, observed=True).ngroup())
