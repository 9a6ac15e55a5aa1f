"""The many-city results beside those of Pérez Pérez (2022), section 6."""

from collections.abc import Iterator

import pandas as pd

from spatialmw.city.model.compare import WELFARE_MEASURES, welfare_summary
from spatialmw.data.results import Results
from spatialmw.report.published import FIRST_COLUMNS, marked

Row = tuple[str, str, float, float]
STATISTICS = ("mean", "median", "least", "most")
# By table and rise, then group: `STATISTICS` for each of `WELFARE_MEASURES`, in percent.
WELFARE = {
    ("Table 7", 5): {
        "all": ((0.07, 0.07, -0.30, 0.21), (0.36, 0.25, -0.02, 1.06), (-0.04, -0.04, -0.10, 0.03)),
        "low": ((0.15, 0.13, -0.34, 0.57), (1.77, 1.24, 0.03, 4.90), (-0.04, -0.05, -0.11, 0.02)),
        "mid": ((-0.03, 0.04, -2.28, 0.23), (-0.04, -0.04, -0.11, 0.03), (-0.04, -0.03, -0.10, 0.03)),
        "high": ((0.10, 0.06, 0.00, 1.07), (-0.05, -0.05, -0.12, 0.01), (-0.04, -0.04, -0.10, 0.03)),
    },
    ("Table H.5", 1): {
        "all": ((0.01, 0.02, -0.41, 0.05), (0.07, 0.04, -0.01, 0.21), (-0.01, -0.01, -0.02, 0.02)),
        "low": ((0.07, 0.04, -0.01, 0.23), (0.33, 0.21, 0.01, 0.97), (-0.01, -0.01, -0.02, 0.01)),
        "mid": ((-0.08, 0.01, -2.37, 0.05), (-0.01, -0.01, -0.02, 0.02), (-0.01, -0.01, -0.02, 0.02)),
        "high": ((0.05, 0.01, 0.00, 1.00), (-0.01, -0.01, -0.03, 0.01), (-0.01, -0.01, -0.02, 0.02)),
    },
    ("Table H.6", 10): {
        "all": ((0.11, 0.08, -0.21, 0.37), (0.81, 0.60, 0.01, 2.12), (-0.08, -0.07, -0.20, 0.01)),
        "low": ((0.09, 0.13, -1.09, 0.77), (3.87, 2.95, 0.04, 9.85), (-0.08, -0.09, -0.20, 0.01)),
        "mid": ((0.04, 0.08, -2.16, 0.48), (-0.07, -0.06, -0.19, 0.01), (-0.07, -0.06, -0.22, 0.02)),
        "high": ((0.17, 0.13, 0.01, 1.19), (-0.08, -0.08, -0.21, 0.00), (-0.07, -0.07, -0.20, 0.02)),
    },
}
# The readings of κ and ζ were chosen on these figures, though with other zones than the paper's.
USED_TO_SET = dict.fromkeys(("Figure 9: lowest ε", "Figure 9: highest ε"), "κ") | dict.fromkeys(
    (
        "Figure 10: counties that gain job seekers",
        "Figure 11: mean resident elasticity",
        "Figure H.10: median employment probability elasticity",
        "Table 7: low, search: mean % change",
        "Table 7: high, search: mean % change",
    ),
    "κ and ζ",
)


def versus_published(results: Results) -> pd.DataFrame:
    """A rise that no zone solved has no rows."""
    frame = pd.DataFrame([*_text_rows(results), *_welfare_rows(results)], columns=FIRST_COLUMNS)
    cells = frame["table"] + ": " + frame["item"].str.replace(r" \(.*", "", regex=True)
    return marked(frame, cells.map(USED_TO_SET))


def _text_rows(results: Results) -> Iterator[Row]:
    """The figures are not tabulated; these are the values, some rounded, that the text gives for them."""
    by_method = results.tables["epsilon"].dropna(subset="estimate")
    likelihood, gmm = (by_method.loc[by_method["method"] == name, "estimate"] for name in ("likelihood", "gmm"))
    yield "Figure 9", "zones with an estimate of ε", 20, len(likelihood)
    yield "Figure 9", "lowest ε (about)", 6, likelihood.min()
    yield "Figure 9", "highest ε (about)", 20, likelihood.max()
    yield "Figure H.9", "zones with a GMM estimate", 7, len(gmm)
    if results.tables["elasticities"].empty:
        return
    for column, least, most in (("commuter_share", 0.03, 0.77), ("employment_probability", 0.70, 0.96)):
        yield "Figure 8", f"lowest {column.replace('_', ' ')}", least, results.tables["areas"][column].min()
        yield "Figure 8", f"highest {column.replace('_', ' ')}", most, results.tables["areas"][column].max()
    low = results.tables["elasticities"].query("percent == 5 and group == 'low'")
    commuters = low["in_commuters"]
    yield "Figure 10", "counties solved", 26, len(low)
    yield "Figure 10", "counties that gain job seekers", 15, (low["job_seekers"] > 0).sum()
    yield "Figure 11", "counties that lose in-commuters", 5, (commuters < 0).sum()
    yield "Figure 11", "mean in-commuter elasticity where it falls (about)", -0.5, commuters[commuters < 0].mean()
    yield "Figure 11", "mean in-commuter elasticity where it rises (about)", 1, commuters[commuters > 0].mean()
    yield "Figure 11", "mean resident elasticity (about)", -0.5, low["residents"].mean()
    item = "median employment probability elasticity (mostly −1.3 to −1.5)"
    yield "Figure H.10", item, -1.4, low["employment_probability"].median()


def _welfare_rows(results: Results) -> Iterator[Row]:
    if results.tables["welfare"].empty:
        return
    ours = welfare_summary(results.tables["welfare"]).set_index(["percent", "group", "measure"])
    for (table, percent), groups in WELFARE.items():
        for group, measures in groups.items():
            for measure, values in zip(WELFARE_MEASURES, measures, strict=True):
                if (key := (percent, group, measure)) in ours.index:
                    for statistic, value in zip(STATISTICS, values, strict=True):
                        yield table, f"{group}, {measure}: {statistic} % change", value, ours.loc[key, statistic]
