import pandas as pd
import pytest

from spatialmw.regional.model.sweep import run_processes, summarise
from spatialmw.regional.steps.published import printed, simulate_tables


def test_every_cell_but_the_misprinted_column_is_matched():
    cells = simulate_tables(replications=1000, seed=0)
    missed = cells[~cells["matched"]]
    assert len(cells) == 634
    assert list(zip(missed["table"], missed["outcome"], strict=True)) == [("4", "p50_p90")] * 2
    # Table 4's other columns imply these: (p10 − p90) less Table 3's (p10 − p50) for the truth.
    assert missed["ours"].iloc[0] == pytest.approx(0.024 - 0.020, abs=0.001)


def test_a_small_sweep_shows_the_published_patterns():
    ours = printed("sweep").merge(summarise(run_processes(range(120), replications=20, seed=0)), how="left")
    assert ours["ours"].notna().all()
    cell = ours.set_index(["table", "panel", "estimator", "statistic", "outcome"])["ours"].sort_index()

    def share(panel, design, sign, outcome, table="6"):
        return cell[table, panel, design, f"share_{sign}_bias", outcome]

    assert share("B", "effective_mw", "positive", "emp") > 0.7 > 0.05 > share("B", "effective_mw", "negative", "emp")
    assert share("A", "fraction_affected", "negative", "emp") > 0.5
    assert share("A", "fraction_affected", "positive", "emp") < 0.05
    for panel in "ABC":
        assert share(panel, "effective_mw", "positive", "p10_p50") > 0.2
        assert share(panel, "effective_mw", "negative", "p10_p50") < 0.1
        assert share(panel, "effective_mw", "negative", "p90_p50") > 0.5
    assert share("B", "effective_mw", "positive", "emp", "A12") > 0.5
    kept = ours[ours["statistic"] == "n_processes"].groupby("table")["ours"].sum() / 120
    assert kept[["6", "A13", "A14"]].to_list() == pytest.approx([1, 77 / 500, 345 / 500], abs=0.12)
    shares = ours[ours["statistic"].str.startswith("share") & ours["table"].isin(["6", "A12"])]
    assert shares["ours"].corr(shares["published"]) > 0.93


def test_the_sweep_does_not_depend_on_how_it_is_split():
    split = pd.concat([run_processes(numbers, 5, seed=3) for numbers in ([0], [1, 2])], ignore_index=True)
    pd.testing.assert_frame_equal(split, run_processes(range(3), 5, seed=3), check_exact=True)
    assert split["parameters"].nunique() == 3
