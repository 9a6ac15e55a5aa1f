"""How `current_law` combines with the lists, and with itself."""

import pandas as pd
import pytest

from spatialmw.errors import InputError
from tests.impact.worlds import values, write

CITY = {"where": "4459000", "steps": {2026: 19.5}}
STATE = {"where": "44", "steps": {2026: 16}}
LOCAL = pd.DataFrame({"state": ["44"], "locality": "Providence", "date": "2026-01-01", "minimum_wage": 19.5})


def test_a_state_rate_leaves_a_higher_city_minimum_standing(tmp_path):
    expected = values(write(tmp_path, current_law=[STATE, CITY]))
    assert expected != values(write(tmp_path, current_law=STATE))
    assert values(write(tmp_path, current_law=[CITY, STATE])) == expected
    assert values(write(tmp_path, current_law=STATE, data={"local_minimum_wage": LOCAL})) == expected


def test_a_city_rate_replaces_its_listed_one(tmp_path):
    lower = CITY | {"steps": {2026: 18}}
    listed = values(write(tmp_path, current_law=lower, data={"local_minimum_wage": LOCAL}))
    assert listed == values(write(tmp_path, current_law=lower))


def test_a_state_rate_leaves_a_higher_federal_one_standing(tmp_path):
    data = {"federal_minimum_wage": pd.DataFrame({"date": ["2009-07-24", "2026-01-01"], "minimum_wage": [7.25, 17]})}
    found = values(write(tmp_path, current_law=STATE, data=data))
    assert found == values(write(tmp_path, current_law=STATE | {"steps": {2026: 17}}, data=data))


def test_a_step_before_both_the_survey_and_the_lists_blames_the_date(tmp_path):
    with pytest.raises(InputError, match="1927-01-01 comes before the survey"):
        values(write(tmp_path, proposal={"steps": {"1927-01-01": 18}}))
