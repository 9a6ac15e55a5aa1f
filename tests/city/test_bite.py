import numpy as np
import pandas as pd
import pytest

from spatialmw.city.model.bite import COLUMNS, OPTIONAL_COLUMNS, low_wage_workers
from spatialmw.config.workers import WorkerSource
from spatialmw.data.workers import read_workers
from spatialmw.errors import InputError


def survey(wages, year=2019, state="44", weight=1.0, **more):
    return pd.DataFrame({"year": year, "state": state, "weight": weight, "wage": np.array(wages, float), **more})


def test_bite_by_hand():
    low = low_wage_workers(survey([5, 10, 11, 13, 30, 30, 40, 50, np.nan]), 0.5, 2019)
    # 5 keeps its ratio to the minimum and gains 1; 10 and 11 rise to 12.
    assert low.bite(["44"], 10, 12) == pytest.approx((1 + 2 + 1) / 39 / 0.2)
    assert low.bite(["44"], 10, 10) == pytest.approx(15 / 39)
    assert [note.count for note in low.notes if note.kind == "dropped"] == [1]


def test_uniform_wages_give_the_closed_form():
    wages = np.linspace(10, 50, 40_001)
    both = pd.concat([survey(wages), survey(np.full(9, 7.25), state="01")])
    low = low_wage_workers(both, {"44": 0.25, "01": 0.5}, 2019)
    bites = low.bite(["44", "01", "44"], np.array([10, 7.25, 10]), np.array([15, 15, 12]))
    assert bites == pytest.approx([5**2 / 20 / 15 / 0.5, 1, 2**2 / 20 / 15 / 0.2], rel=1e-3)


def test_weights_count_as_repeated_records_and_ties_share_the_cut_off():
    weighted = low_wage_workers(survey([10, 12, 20], weight=[1.0, 3.0, 4.0]), 0.25, 2019)
    repeated = low_wage_workers(survey([12, 20, 12, 20, 10, 20, 12, 20]), 0.25, 2019)
    for low in (weighted, repeated):
        assert low.bite(["44"], 10, 11) == pytest.approx(1 / 22 / 0.1)


def test_weekly_pay_picks_the_group_and_hours_weigh_it():
    wages, hours = np.array([10, 30, 10, 40]), np.array([20, 5, 40, 40])
    low = low_wage_workers(survey(wages, hours=hours, weekly_pay=wages * hours), 0.5, 2019)
    assert low.bite(["44"], 10, 15) == pytest.approx(200 / 350)


def test_another_years_wages_are_moved_or_refused():
    later = survey(np.array([10, 12, 20, 30]) * 1.05**3, year=2022)
    assert low_wage_workers(later, 0.5, 2019, 0.05).bite(["44"], 10, 11) == pytest.approx(1 / 22 / 0.1)
    with pytest.raises(InputError, match=r"2022 and the study of 2019\. Set wage_growth"):
        low_wage_workers(later, 0.5, 2019)
    with pytest.raises(InputError, match="no wages for state 09"):
        low_wage_workers(later, {"09": 0.2}, 2022)


def test_a_federal_rise_bites_hardest_in_the_south(real_data):
    workers, _ = read_workers(real_data / "epi_org/epi_cpsorg_sample_2022.feather", COLUMNS, OPTIONAL_COLUMNS)
    low = low_wage_workers(workers, 0.22, 2022)
    states = sorted(low.records["state"].unique())
    bites = pd.Series(low.bite(states, 7.25, 15), states)
    assert len(bites) == 51
    assert bites.between(0, 1).all()
    assert bites["28"] > 2 * bites["53"]  # Mississippi, Washington


def test_doing_without_hours_changes_bite_little(real_data):
    source = WorkerSource(path=real_data / "nber_morg/morg-2014-emp-state5.csv.gz", year=2014)
    workers, _ = read_workers(source, COLUMNS, OPTIONAL_COLUMNS)
    weekly, hourly = (
        low_wage_workers(frame, 0.22, 2014).bite(["13", "37", "51"], 7.25, 10.10)
        for frame in (workers, workers[list(COLUMNS)])
    )
    assert ((hourly > weekly) & (hourly < weekly + 0.025)).all()
