"""The border part's sections of a study's report, from its stored results."""

from pathlib import Path
from typing import Any

from spatialmw.border.demo.layout import ELASTICITY
from spatialmw.border.report.charts import strategy_figure
from spatialmw.border.report.outcomes import outcome_sections
from spatialmw.border.report.page import opening, sample_sections
from spatialmw.border.report.tables import truth_table
from spatialmw.border.report.view import View
from spatialmw.border.steps.panel import BorderSample
from spatialmw.border.steps.regressions import read_estimates
from spatialmw.config.report import ReportSettings
from spatialmw.data.boundaries import read_boundaries
from spatialmw.data.storage import read_csv, read_json
from spatialmw.report.document import Block, Section
from spatialmw.report.published import published_table


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    counties = read_boundaries(Path(settings["county_boundaries"])) if settings["county_boundaries"] else None
    found, views = [], []
    for name, title in settings["titles"].items():
        sample, estimates = BorderSample.load(folder / name), read_estimates(folder / name)
        facts = sample.facts | {"notes": sample.facts["notes"] + read_json(folder / name / "estimates.json")["notes"]}
        view = View(
            name, sample.panel, sample.wages, sample.attrition, sample.crossings, estimates, facts, title or name
        )
        views.append(view)
        comparisons: list[Block] = [truth_table(view, ELASTICITY)] if facts["simulated"] and len(estimates) else []
        if name == settings["compare_with_paper"]:
            published = read_csv(folder / "versus_published.csv")
            note = "The paper has other controls, another series of minimum wages and an earlier release of LODES."
            comparisons.append(published_table("border_published", "Beside Pérez Pérez (2022)", published, note))
        heading = "State borders" + (f": {title or name}" if title or len(settings["titles"]) > 1 else "")
        found += sample_sections(view, heading, counties, comparisons)
    if any(len(view.estimates) for view in views):
        found.append(Section("State borders: the designs", [strategy_figure()], folded=True))
    found = [opening(views), *found] if views else []
    return [*found, *outcome_sections(folder / "panels", settings.get("panels", {}))]
