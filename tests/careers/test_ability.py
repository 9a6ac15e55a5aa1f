import numpy as np
import pandas as pd
import pytest

from spatialmw.careers.model.describe import entry_wages
from spatialmw.careers.steps.ability import compare_abilities
from spatialmw.config.files import TableFile
from spatialmw.errors import InputError


def test_entry_wages_are_each_persons_first():
    rows = [
        ("a", "small", None, 1),
        ("a", "large", 8, 2),
        ("a", "large", 30, 2),
        ("b", "large", 18, 2),
        ("c", "small", 5, 1),
    ]
    found = entry_wages(pd.DataFrame(rows, columns=["person", "size", "wage", "price_index"])).set_index("size")
    assert np.exp(found.loc[["small", "large"], ["entry_wage", "entry_wage_real"]]).to_numpy().ravel() == pytest.approx(
        [5, 5, 12, 6]
    )


def test_table_8_recovers_planted_effects(tmp_path):
    random, person = np.random.default_rng(0), np.arange(40).repeat(5)
    types, score = (
        pd.DataFrame({"person": np.arange(40).astype(str), "high_type": random.random(40)}),
        random.normal(50, 9, 40),
    )
    size, years = random.integers(3, size=200), random.uniform(0, 15, 200)
    standard = (score - score[1:].mean()) / score[1:].std(ddof=1)
    log = (
        2
        + np.take([0, 0.15, 0.09], size)
        + (0.05 * standard + 0.3 * types["high_type"].to_numpy())[person]
        + 0.002 * years**2
    )
    histories = pd.DataFrame({"person": person.astype(str), "size": np.take(["small", "medium", "large"], size)})
    histories = histories.assign(experience=years, price_index=1 + size / 10, wage=np.exp(log) * (1 + size / 10))
    file = TableFile(path=tmp_path / "scores.csv")
    pd.DataFrame({"person": range(1, 40), "AFQT": score[1:]}).to_csv(file.path, index=False)

    table, notes = compare_abilities(histories, types, file)
    assert list(table.query("specification == 5")["estimate"]) == pytest.approx([0.15, 0.09, 0.05, 0.3])
    assert set(table["observations"]) == {195}
    assert (notes[-1].kind, notes[-1].count) == ("dropped", 1)
    assert set(compare_abilities(histories, types, None)[0]["specification"]) == {2, 4}
    file.path.write_text("person,test_score\nx,1\ny,2\n")
    with pytest.raises(InputError, match=r"scores.csv has no two different scores"):
        compare_abilities(histories, types, file)
