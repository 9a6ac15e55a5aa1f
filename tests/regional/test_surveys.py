"""The split sample, and the exhibits that come from a panel or from the model alone."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.regional_shuffles import HALVES, as_arrays, misses, split_effects
from spatialmw.regional import NormalProcess, Specification, build_panel, diagnose, estimate
from spatialmw.regional.model.tally import HALF_COLUMNS, HALVED
from spatialmw.regional.report.illustrations import DECLINE, VARIATION, changes
from spatialmw.regional.steps.regressions import AnalysisSettings, analyse_panel
from tests.regional.worlds import drawn_panel

REGIONS = 50


def people(seed, years=2, size=200, effect=0.0, spread=0.15):
    """Regions that never change, save that `effect` times their depth below the mean lifts their last wages."""
    random = np.random.default_rng(seed)
    year, region, _ = np.indices((years, REGIONS, size)).reshape(3, -1)
    level = random.normal(0, spread, REGIONS)[region]
    wage = 10 * np.exp(level * (1 - effect * (year == years - 1)) + random.normal(0, 0.5, len(year)))
    works = random.random(len(year)) < 0.8
    frame = {"region": region + 10, "year": year, "wage": np.where(works, wage, np.nan), "employed": works}
    return pd.DataFrame(frame).assign(weight=1.0, random_half=random.random(len(year)) < 0.5)


def survey(*args, **options):
    return build_panel([people(*args, **options)], lambda _, year: (5.0 + year, 7.0 + year))


def test_each_half_is_the_panel_of_its_own_rows():
    frame = people(0)
    panel = build_panel([frame[:7000], frame[7000:]], lambda *_: (5, 7))
    for prefix, side in zip(HALVES, (True, False), strict=True):
        own = build_panel([frame[frame["random_half"] == side].drop(columns="random_half")], lambda *_: (5, 7))
        own["employment"] *= 200 / own["population"]
        np.testing.assert_allclose(panel[[prefix + name for name in HALVED]], own[list(HALVED)])


@pytest.mark.slow
def test_sampling_error_passes_for_an_effect_only_under_the_papers_estimator():
    rates = misses([survey(seed) for seed in range(40)])  # which also checks the package against the batched version
    assert rates.loc["all", "paper's"] > 0.15
    assert 0.02 < rates.loc["all", "split"] < 0.09


def test_a_real_effect_is_not_shrunk():
    panels = [survey(seed, effect=0.5) for seed in range(20)]
    on_p90 = split_effects("fraction_affected", [as_arrays(panels, prefix) for prefix in HALVES])[0][:, -1]
    # The fraction under 7 is about Φ(−0.71) = 0.24, and falls by φ(−0.71) / 0.5 = 0.62 with the log wage.
    assert on_p90.mean() == pytest.approx(0.5 / 0.62 * 0.25, rel=0.12)


def test_the_checklist_does_not_take_sampling_error_for_mean_reversion():
    panel = survey(1, years=3, spread=0.08)
    for split, expected in ((False, {"mean_reversion", "placebo"}), (True, set())):
        checks = diagnose(panel, Specification(before=1, after=2, split_sample=split)).tidy()
        assert set(checks.query("subject == 'p50' and verdict == 'warns'")["check"]) == expected


def test_the_papers_estimator_stays_and_a_panel_reads_back(tmp_path):
    panel, asked = survey(2), Specification(before=0, after=1, designs=["gap", "effective_mw"], weights="employment")
    split, plain = (estimate(each, asked).tidy() for each in (panel, panel.drop(columns=HALF_COLUMNS)))
    np.testing.assert_array_equal(split[["paper_estimate", "paper_std_error"]], plain[["estimate", "std_error"]])
    panel.to_csv(tmp_path / "panel.csv", index=False)
    analyse_panel(
        AnalysisSettings(data_dir=tmp_path, table="panel.csv", estimate=asked, prices={0: 1, 1: 1.1}), tmp_path / "out"
    )
    stored = pd.read_csv(tmp_path / "out/estimates.csv")
    assert stored["estimate"][:5].to_numpy() == pytest.approx(
        split["estimate"][:5].to_numpy()
    )  # prices are a year effect
    years = pd.read_csv(tmp_path / "out/bite_by_year.csv")
    last = panel[panel["year"] == 1]
    assert list(years["real_minimum"]) == pytest.approx([5, 6 / 1.1])
    assert years["kaitz"][1] == pytest.approx(np.average(last["kaitz"], weights=last["employment"]))

    thin = estimate(panel.assign(half2_gap=panel["half2_gap"].mask(panel.index == 0)), asked)
    assert "a half has no wages in 10" in thin.notes[0].text
    pd.testing.assert_frame_equal(thin.tidy(), plain)


def test_table_8_has_every_estimator_row(tmp_path):
    drawn_panel(NormalProcess(), 30).to_csv(tmp_path / "panel.csv", index=False)
    settings = {"table": "panel.csv", "estimate": {"before": 0, "after": 1}, "table_8": True}
    analyse_panel(AnalysisSettings(data_dir=tmp_path, **settings), tmp_path / "out")
    table, ours = (
        pd.read_csv(tmp_path / f"out/{name}.csv").set_index(["design", "outcome"]).sort_index()
        for name in ("table_8", "estimates")
    )
    rows = table.drop("structural_model")
    assert len(rows) == 35
    assert list(rows["ours"]) == list(ours.loc[rows.index, "estimate"])
    assert table.loc["structural_model", "ours"].isna().all()


def test_the_illustrations_show_what_the_paper_says():
    good, narrow, shock = ([changes(*change) for change in row] for row in VARIATION.values())

    def slope(a, b):
        return (a["p25 − p50"] - b["p25 − p50"]) / (a["mw − p50"] - b["mw − p50"])

    assert list(good[1].values()) == pytest.approx([0, 0, 0], abs=1e-12)
    assert slope(*narrow) < 0 < slope(*good) < slope(*shock) / 2
    low, high = ([changes(*change)["employment"] for change in row] for row in DECLINE.values())
    assert low[0] < high[0] < 0 < high[1] < low[1]
