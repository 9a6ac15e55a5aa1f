import pandas as pd
import pytest

from spatialmw.regional.model.sweep import run_processes, summarise
from spatialmw.regional.model.tables import beyond_chance
from spatialmw.regional.steps.published import matches, printed, simulate_tables

KNOWN_MISSES = [
    ("4", "", "true_ate", "p50_p90"),  # this and the next are misprinted as zero
    ("4", "", "effective_mw_p90", "p50_p90"),
    ("A6", "C", "fraction_affected", "p90"),
    ("A8", "D", "gap_iv_fraction_affected", "p50"),
]
KNOWN_SWEEP_MISSES = ["A13", "mean p10_p50"]


@pytest.mark.slow
def test_every_cell_but_the_known_misses_is_matched():
    cells = simulate_tables(replications=1000, seed=0)
    missed = cells[~cells["matched"]]
    assert len(cells) == 634
    assert list(missed.set_index(["table", "panel", "estimator", "outcome"]).index) == KNOWN_MISSES
    # Table 4's other columns imply these: (p10 − p90) less Table 3's (p10 − p50) for the truth.
    assert missed["ours"].iloc[0] == pytest.approx(0.024 - 0.020, abs=0.001)


def test_zero_matches_only_a_printed_zero():
    cells = printed("tables")
    exact = cells.assign(ours=cells["published"], our_se=cells["published_se"])
    assert matches(exact.assign(ours=0.0)).equals(cells["published"] == 0)
    assert matches(exact.assign(our_se=0.0)).equals(cells["published_se"].fillna(0) == 0)


@pytest.mark.slow
def test_the_sweep_shows_the_published_patterns_and_the_known_misses():
    runs = run_processes(range(500), replications=20, seed=0)  # fewer could not tell a miss from chance
    ours = printed("sweep").merge(summarise(runs), how="left")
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
    shares = ours[ours["statistic"].str.startswith("share") & ours["table"].isin(["6", "A12"])]
    assert shares["ours"].corr(shares["published"]) > 0.96

    counts = ours[ours["statistic"] == "n_processes"]
    panels = counts[counts["table"] == "6"].set_index("panel")[["ours", "published"]]
    kept = pd.concat([panels, counts.groupby("table")[["ours", "published"]].sum().loc[["A13", "A14"]]])
    missed = [row.Index for row in kept.itertuples() if beyond_chance(row.ours, 500, row.published)]
    for outcome, truths in runs.drop_duplicates(["process", "outcome"]).groupby("outcome")["truth"]:
        means = ours.query("table == '6' and statistic == 'mean' and outcome == @outcome").set_index("panel")
        published = means["published"] @ panels["published"] / 500
        if abs(truths.mean() - published) > 0.0005 + 1.96 * 2**0.5 * truths.sem():
            missed.append(f"mean {outcome}")
    assert missed == KNOWN_SWEEP_MISSES


def test_the_sweep_does_not_depend_on_how_it_is_split():
    split = pd.concat([run_processes(numbers, 5, seed=3) for numbers in ([0], [1, 2])], ignore_index=True)
    pd.testing.assert_frame_equal(split, run_processes(range(3), 5, seed=3), check_exact=True)
    assert split["parameters"].nunique() == 3
