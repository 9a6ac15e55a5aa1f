"""A panel's section: the answer, the designs side by side, the checklist and the bias check."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from spatialmw.regional.model.designs import DESIGNS, GAPS, GAPS_TO_P90, LEVELS
from spatialmw.regional.model.diagnostics import WEAK_F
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


def panel_section(name: str, title: str | None, summary: dict[str, Any], tables: dict[str, pd.DataFrame]) -> Section:
    prefix, specification, panel = f"regional_{name}_", summary["specification"], tables["panel"]
    year = specification["before"] if specification else panel["year"].max()
    regions = panel[panel["year"] == year].dropna(subset="kaitz")
    regions = regions.assign(name=regions.reindex(columns=["name"])["name"].astype(object).fillna(regions["region"]))
    bite = _bite(regions, year)
    blocks: list[Block]
    if specification:
        blocks = [*_answer(summary, tables), Text(bite)]
        blocks.append(charts.designs_figure(prefix, tables["estimates"], tables.get("bias")))
        blocks += _specification_tables(prefix, tables["estimates"], specification)
        blocks += [Text("Checklist", "heading"), _checklist(prefix, tables["checks"])]
        if panel["year"].nunique() > 2:
            blocks.append(charts.event_figure(prefix, tables["event_study"], year))
        if "bias" in tables:
            blocks += _bias_check(prefix, tables["bias"], tables["calibration"])
    else:
        blocks = [Text(bite, "lead"), charts.bite_figure(prefix, regions)]
    blocks += [Text("Data", "heading"), _bite_table(prefix, regions, year)]
    blocks += ledger_tables({name: summary["notes"]}, prefix)
    return Section(f"A national minimum wage: {title or name}", blocks, summary["simulated"])


def _answer(summary: dict[str, Any], tables: dict[str, pd.DataFrame]) -> Iterator[Text]:
    before, after = (summary["specification"][key] for key in ("before", "after"))
    estimates, main = tables["estimates"], words.main_rows(tables["estimates"])
    if summary["placebo"]:
        known = estimates.dropna(subset="p_value")
        yield Text(
            f"This is a placebo. The minimum did not rise from {before} to {after}, so the estimates are not effects "
            f"of a rise. Yet {(known['p_value'] < 0.05).sum()} of {len(known)} are significant at 5%.",
            "warning",
        )
    if main.empty:
        yield Text("The panel identifies none of these designs.", "warning")
        return
    rise = "" if summary["placebo"] else f", when the minimum rose by {formats.decimal(summary['rise_percent'], 0)}%"
    found = "; ".join(
        f"{words.DESIGN_LABELS[row.design].lower()} {words.points(row.estimate)} "
        f"(±{words.points(row.upper - row.estimate)})"
        for row in main.itertuples()
    )
    truth = f" The true effect is {words.points(main['truth'].iloc[0])}." if "truth" in main else ""
    unit = words.employment_unit(main["outcome"].iloc[0])
    subject = f"Estimated effect on employment from {before} to {after}{rise}"
    yield Text(f"{subject}, in {unit} with 95% margins: {found}.{truth}", "lead")
    verdicts = tables["checks"].groupby("check")["verdict"]
    warning, open_ = (int(count.sum()) for count in (verdicts.agg(_warns), verdicts.agg(_cannot_tell)))
    unknown = f", and this panel cannot answer {open_}" if open_ else ""
    yield Text(f"Of the {len(verdicts)} checks below, {warning} raise a warning{unknown}.")
    for row in words.employment_rows(estimates).query(f"first_stage_f < {WEAK_F}").itertuples():
        strength = formats.decimal(row.first_stage_f, 1)
        yield Text(f"{words.DESIGN_LABELS[row.design]}: the instruments are weak (F = {strength}).", "warning")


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
    for outcomes, (name, caption) in FAMILIES.items():
        designs = {key: DESIGNS[key].label for key in estimates["design"] if DESIGNS[key].wage_outcomes == outcomes}
        own = estimates[estimates["design"].isin(list(designs))]
        if len(own):
            own = own.assign(term=own["design"], column=own["outcome"].map(words.outcome_label))
            truth = {"True effect": own.drop_duplicates("column")["truth"].map(words.three)} if "truth" in own else {}
            note = " ".join(["Wages are in logs.", *options])
            yield regression_table(f"{prefix}{name}", caption, own, designs, truth, note, digits=3)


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
        f"This is a simulation, not an estimate. Suppose that latent log wages in these regions are normal, and that "
        f"workers keep their jobs if their latent wage is at least m = {markdown:g} of the minimum. The minimum's "
        f"change relative to wages would then move employment by {words.points(main['truth'].iloc[0])} "
        f"{words.employment_unit(main['outcome'].iloc[0])}, and the designs would miss that by: {misses}. Over all "
        f"designs and outcomes, {first['matters'].sum()} of {len(first)} biases are large enough to matter."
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
