"""A panel's answer, and its section: the designs side by side, the checklist and the bias check."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

import pandas as pd

from spatialmw.regional.model.designs import DESIGNS, GAPS, GAPS_TO_P90, LEVELS
from spatialmw.regional.model.diagnostics import WEAK_F
from spatialmw.regional.model.estimate import PAPER_COLUMNS
from spatialmw.regional.report import charts, words
from spatialmw.regional.report.laboratory import EXPERIMENT_COLUMNS
from spatialmw.report import formats
from spatialmw.report.document import Block, Columns, Section, Table, Text
from spatialmw.report.formats import share
from spatialmw.report.ledger import ledger_tables
from spatialmw.report.regressions import regression_table

FAMILIES = {
    LEVELS: ("exposure", "Average effects: designs that use exposure before the rise"),
    GAPS: ("effective", "Average effects: designs that use the effective minimum, log minimum less log median"),
    GAPS_TO_P90: ("effective_p90", "Average effects: the effective minimum against the 90th percentile"),
}
CALIBRATION: Columns = {
    "markdown": ("m", formats.setting),
    "regions": ("Regions", formats.count),
    "fitted_to": ("Fitted to", str),
    "level_dispersion_before": ("Latent level and dispersion, corr.", words.three),
    "affected_model": ("Affected, model", share),
    "affected_panel": ("Affected, panel", share),
    "p90_p10_model": ("p90 − p10, model", formats.decimal),
    "p90_p10_panel": ("p90 − p10, panel", formats.decimal),
    "at_minimum_model": ("At the minimum, model", share),
    "at_minimum_panel": ("At the minimum, panel", share),
}


def panel_section(name: str, title: str, summary: dict[str, Any], tables: dict[str, pd.DataFrame]) -> Section:
    prefix, specification, panel = f"regional_{name}_", summary["specification"], tables["panel"]
    year = specification["before"] if specification else panel["year"].max()
    regions = panel[panel["year"] == year].dropna(subset="kaitz")
    regions = regions.assign(name=regions.reindex(columns=["name"])["name"].astype(object).fillna(regions["region"]))
    long = panel["year"].nunique() > 2
    blocks: list[Block] = [Text(_bite(regions, year), "" if specification else "lead")]
    if specification:
        blocks += _warnings(title, tables["estimates"])
        blocks.append(charts.designs_figure(prefix, tables["estimates"], tables.get("bias")))
        blocks += _specification_tables(prefix, tables["estimates"], specification)
        if "table_8" in tables:
            blocks.append(_table_8(prefix, tables["table_8"]))
        blocks += [Text("Checklist", "heading"), _checklist(prefix, tables["checks"])]
        if long:
            blocks.append(charts.event_figure(prefix, tables["event_study"], year))
        if "bias" in tables:
            blocks += _bias_check(prefix, tables["bias"], tables["calibration"])
    else:
        blocks.append(charts.bite_figure(prefix, regions))
    blocks += [Text("Data", "heading"), _bite_table(prefix, regions, year)]
    if long and "bite_by_year" in tables:
        blocks.append(charts.history_figure(prefix, tables["bite_by_year"]))
    blocks += ledger_tables({name: summary["notes"]}, prefix)
    return Section(f"A national minimum wage: {title}", blocks, summary["simulated"], folded=True)


def answer(summary: dict[str, Any], estimates: pd.DataFrame) -> str:
    """One sentence without its capital, for a panel that identifies some design."""
    if summary["placebo"]:
        found, paper = (
            (estimates[name] < 0.05).sum() if name in estimates else None for name in ("p_value", "paper_p_value")
        )
        beside = (
            "" if paper is None else f" ({paper} by the paper's estimator, which takes sampling error for an effect)"
        )
        total = estimates["p_value"].count()
        return f"the minimum did not rise, yet {found} of {total} placebo estimates are significant at 5%{beside}."
    first, every = words.main_rows(estimates).iloc[0], words.employment_rows(estimates)["estimate"].dropna()
    text = (
        f"a {formats.decimal(summary['rise_percent'], 0)}% rise moved employment by {words.points(first['estimate'])} "
        f"{words.employment_unit(first['outcome'])} (±{words.points(first['upper'] - first['estimate'])}; "
        f"{words.DESIGN_LABELS[first['design']].lower()})"
    )
    if len(every) > 1:
        text += f", and all {len(every)} designs run from {words.points(every.min())} to {words.points(every.max())}"
    return text + (f"; the truth is {words.points(first['truth'])}." if "truth" in first else ".")


def verdict(checks: pd.DataFrame) -> str:
    verdicts = checks.groupby("check")["verdict"]
    warning, open_ = (int(count.sum()) for count in (verdicts.agg(_warns), verdicts.agg(_cannot_tell)))
    return f"Of {len(verdicts)} checks on the designs, {warning} warn{f' and {open_} cannot tell' if open_ else ''}."


def _warnings(title: str, estimates: pd.DataFrame) -> Iterator[Text]:
    weak = words.employment_rows(estimates).query(f"first_stage_f < {WEAK_F}")
    if len(weak):
        split = "paper_estimate" in estimates
        problem = "the sample is too small to measure the regressor well" if split else "the instruments are weak"
        named = "; ".join(
            f"{words.DESIGN_LABELS[row.design].lower()} (F = {formats.decimal(row.first_stage_f, 1)})"
            for row in weak.itertuples()
        )
        yield Text(f"In {len(weak)} of the designs for {title}, {problem}: {named}.", "warning")


def _warns(verdicts: pd.Series) -> bool:
    return bool((verdicts == "warns").any())


def _cannot_tell(verdicts: pd.Series) -> bool:
    return bool((verdicts == "cannot tell").all())


def _bite(regions: pd.DataFrame, year: int) -> str:
    low, high = (regions.loc[place] for place in (regions["kaitz"].idxmin(), regions["kaitz"].idxmax()))
    text = (
        f"Across {len(regions)} regions in {year}, the minimum ran from {share(low['kaitz'])} of the median wage "
        f"({low['name']}) to {share(high['kaitz'])} ({high['name']})."
    )
    if "exposure_minimum" not in regions:
        return text
    rise, affected = (regions["exposure_minimum"] / regions["minimum_wage"]).mean() - 1, regions["fraction_affected"]
    return (
        f"{text} A minimum {share(rise)} higher would have affected between {share(affected.min())} and "
        f"{share(affected.max())} of a region's workers."
    )


def _bite_table(prefix: str, regions: pd.DataFrame, year: int) -> Table:
    columns: Columns = {
        "name": ("Region", str),
        "employment": ("Jobs", formats.count),
        "observations": ("Wages seen", formats.count),
        "wage_p50": ("Median wage", formats.decimal),
        "kaitz": ("Kaitz index", formats.decimal),
        "below_minimum": ("Below the minimum", share),
        "fraction_affected": ("Fraction affected", share),
        "gap": ("Gap", lambda gap: f"{words.points(gap)}%"),
    }
    shown = {name: column for name, column in columns.items() if name in regions}
    note = "The Kaitz index is the minimum over the median. The gap is the rise in the wage bill needed to comply."
    ranked = regions.sort_values("kaitz", ascending=False)
    return Table(f"{prefix}bite", f"The bite by region in {year}", ranked, shown, note, folded=True)


def _specification_tables(prefix: str, estimates: pd.DataFrame, specification: dict[str, Any]) -> Iterator[Table]:
    options = [f"Weighted by {specification['weights']}." if specification["weights"] else "Unweighted."]
    options += [f"Controls: {', '.join(specification['controls'])}."] * bool(specification["controls"])
    options += ["With region trends."] * specification["trends"]
    versions = [("", "", estimates)]
    if "paper_estimate" in estimates:
        papers = estimates.assign(**{name: estimates[f"paper_{name}"] for name in PAPER_COLUMNS})
        versions = [("", " (split sample)", estimates), ("_paper", " (the paper's estimator)", papers)]
    for (suffix, method, table), (outcomes, (name, caption)) in product(versions, FAMILIES.items()):
        designs = {key: DESIGNS[key].label for key in table["design"] if DESIGNS[key].wage_outcomes == outcomes}
        own = table[table["design"].isin(list(designs))]
        if len(own):
            own = own.assign(term=own["design"], column=own["outcome"].map(words.outcome_label))
            truth = {"True effect": own.drop_duplicates("column")["truth"].map(words.three)} if "truth" in own else {}
            note = " ".join(["Wages are in logs.", *options])
            shown = regression_table(prefix + name + suffix, caption + method, own, designs, truth, note, digits=3)
            yield replace(shown, folded=bool(suffix))


def _table_8(prefix: str, cells: pd.DataFrame) -> Table:
    labels = words.DESIGN_LABELS | {"structural_model": "The author's structural model"}
    columns: Columns = {"panel": ("Panel", str), "design": ("Design", labels.__getitem__)}
    columns |= {"outcome": ("Outcome", words.outcome_label)}
    numbers = {"ours": "This panel", "our_se": "Error", "published": "Published", "published_se": "Error"}
    columns |= {name: (heading, words.three) for name, heading in numbers.items()}
    note = "Published: 151 microregions in RAIS, 1998 to 2012. Its p50 − p90 is misprinted as zero."
    return Table(f"{prefix}table_8", "Beside Haanwinckel's Table 8", cells, columns, note, folded=True)


def _checklist(prefix: str, checks: pd.DataFrame) -> Table:
    labels, meanings = (checks["check"].map(lambda name, at=at: words.CHECKS[name][at]) for at in (0, 1))
    frame = checks.assign(label=labels, meaning=meanings.where(checks["verdict"] == "warns"))
    columns: Columns = {"label": ("Check", str), "subject": ("Of", words.outcome_label)}
    columns |= {"value": ("Value", words.three), "p_value": ("p", words.three)}
    columns |= {"verdict": ("Verdict", str), "meaning": ("Why it matters", str)}
    note = "A check that passes is no proof. Most of those on exposure need two or more years before the rise."
    return Table(f"{prefix}checklist", "How far the designs can be trusted here", frame, columns, note)


def _bias_check(prefix: str, bias: pd.DataFrame, calibration: pd.DataFrame) -> list[Block]:
    markdown = bias["markdown"].iloc[0]
    first = bias[bias["markdown"] == markdown]
    main = words.main_rows(first)
    if main.empty:
        return []
    misses = "; ".join(
        f"{words.DESIGN_LABELS[row.design].lower()} {words.points(row.bias)}" for row in main.itertuples()
    )
    text = (
        f"In a simulation of these regions, with normal latent log wages and jobs kept down to m = {markdown:g} of the "
        f"minimum, employment moves by {words.points(main['truth'].iloc[0])} "
        f"{words.employment_unit(main['outcome'].iloc[0])}. The designs miss that by: {misses}. In all, "
        f"{first['matters'].sum()} of {len(first)} biases matter."
    )
    columns: Columns = {"markdown": ("m", formats.setting), **EXPERIMENT_COLUMNS}
    columns["matters"] = ("Matters", lambda matters: "yes" if matters else "")
    simulated = bias.assign(data="simulated")
    fit = "The last six columns were not fitted. Where model and panel differ much, the biases are a rough guide only."
    return [
        Text("Bias check", "heading"),
        Text(text),
        Table(f"{prefix}bias", "Simulated bias of each design", simulated, columns, words.THRESHOLD, folded=True),
        Table(f"{prefix}calibration", "The calibrated model", calibration, CALIBRATION, fit),
    ]
