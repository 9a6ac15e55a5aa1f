"""The skills part of a study's report."""

from dataclasses import replace
from typing import Any

from spatialmw.data.results import Results
from spatialmw.report import formats
from spatialmw.report.document import Block, Section, Text
from spatialmw.report.ledger import ledger_tables
from spatialmw.report.published import published_table
from spatialmw.skills.report import charts, estimates, exhibits

OTHER_DATA = (
    "The data differ from the paper's, so its figures are context and not targets. It has 1,267 places from the 5% "
    "sample of the 2000 census, with trade costs along its own maps of roads, railways and waterways."
)


def skills_sections(results: Results, caveat: str, truth: dict[str, Any] | None) -> list[Section]:
    """`truth` is what simulated data were drawn from. The demo's page is shared, so it gets fewer exhibits."""
    summary, tables = results.summary, results.tables
    evidence: list[Block] = [
        estimates.elasticities_table(results, truth),
        *([charts.instrument_figure(tables["instrument_checks"])] if "instrument_checks" in tables else []),
        *([estimates.modes_table(results, truth)] if "modes" in tables else []),
        *(estimates.mode_variants_tables(tables["mode_variants"]) if "mode_variants" in tables else []),
        estimates.decomposition_table(tables["decomposition"]),
        *([estimates.geography_table(tables["geography_range"])] if "geography_range" in tables else []),
        *([] if truth else [charts.atlas_figure(tables["places"], tables["fundamentals"])]),
        estimates.statistics_table(tables["statistics"]),
        *estimates.regression_tables(tables["regressions"], [3, 2] if truth else list(estimates.CAPTIONS)),
    ]
    assumptions = [
        exhibits.MODEL,
        Text(f"Solved afresh, the model returns the data to within {summary['refit_error']:.0e} in logs."),
        exhibits.starts_text(results),
        exhibits.parameters_table("skills_parameters", results),
        *ledger_tables({"skills": summary["notes"]}, "skills_"),
    ]
    sections = [
        Section("How much of the skill premium is geography", _answer(results, caveat, paper=not truth), opening=True),
        Section("The skill premium: experiments", _experiments(results, brief=truth is not None), folded=True),
        Section("The skill premium: estimates", evidence, folded=True),
        Section("The skill premium: assumptions and data", assumptions, folded=True),
    ]
    if not truth:
        note = "The region's workers are fitted to targets, and nominal changes depend on the numeraire."
        frame, caption = tables["versus_published"], "Beside Farrokhi and Jinkins (2019)"
        table = published_table("skills_versus_published", caption, frame, note if "region" in summary else "")
        blocks: list[Block] = [Text(OTHER_DATA), replace(table, folded=False)]
        sections.insert(3, Section("The skill premium: beside the paper", blocks, folded=True))
    return sections


def _answer(results: Results, caveat: str, paper: bool) -> list[Block]:
    tables = results.tables
    used = formats.share(tables["decomposition"].set_index("term").loc["goods_price", "share"])
    whole = f"of the variation in the skill premium across {len(tables['places']):,} places"
    text, blocks = f"Geography accounts for {used} {whole}.", list[Block]()
    if (shares := tables.get("geography_range")) is not None:  # the first release stored none
        low, high = map(formats.share, shares["share"].agg(["min", "max"]))
        text = f"Geography accounts for {low} to {high} {whole}, over the trade costs tried: {used} at those in use."
        blocks.append(charts.geography_figure(shares, paper))
    times, welfare = formats.setting(tables["path"]["times"].iloc[-1]), results.summary["welfare"]
    text += (
        f" If trade became {times} times as dear, welfare would change by {formats.ratio(welfare['high'])} for the "
        f"high-skilled and {formats.ratio(welfare['low'])} for the low-skilled."
    )
    return [Text(text, "lead"), *blocks, *([Text(caveat, "warning")] if caveat else [])]


def _experiments(results: Results, brief: bool) -> list[Block]:
    summary, tables = results.summary, results.tables
    times = formats.setting(tables["path"]["times"].iloc[-1])
    blocks: list[Block] = [
        Text(f"Suppose that trade cost {times} times as much. {exhibits.concentration_sentence(results)}"),
        charts.path_figure(tables["path"], tables["places"], tables["fundamentals"]),
    ]
    if not brief:
        caption = f"Where workers move at {times} times the trade costs"
        blocks += exhibits.map_figure("skills_trade_map", caption, tables["places"], {"population": "Workers"})
    blocks += [exhibits.extremes_table("skills_places", tables["places"])]
    blocks += [exhibits.sensitivity_table("skills_sensitivity", results)]
    if region := summary.get("region"):
        name, percent = region["name"], formats.percent
        text = (
            f"{name}'s share of all workers changed by {percent(region['population_growth'])}, and its ratio of high "
            f"to low skill by {percent(region['skill_ratio_growth'])}. If technology alone did that, its productivity "
            f"changed by {percent(region['productivity'])} and its skill bias by {percent(region['skill_bias'])}. "
            f"The effects reach the whole country. {exhibits.welfare_sentence(region['welfare'])}"
        )
        blocks += [Text(f"A technology shock in {name}", "heading"), Text(text)]
        blocks.append(exhibits.averages_table("skills_region", tables["region_averages"], name))
        if not brief:
            caption = f"The effect of {name}'s technology"
            blocks += exhibits.map_figure(
                "skills_region_map", caption, tables["region_places"], {"premium": "Skill premium"}
            )
    return blocks
