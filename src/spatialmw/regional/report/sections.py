"""The regional part's sections of a study's report, from its stored results."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from spatialmw.config.report import ReportSettings
from spatialmw.data.storage import read_csv, read_json
from spatialmw.regional.report.charts import answer_figure
from spatialmw.regional.report.laboratory import experiment_section, replication_section
from spatialmw.regional.report.panel import answer, panel_section, verdict
from spatialmw.regional.report.words import main_rows
from spatialmw.report.document import Block, Figure, Section, Text


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    found, answers, estimates = [], [], {}
    for name, given in settings["panels"].items():
        title, summary = given or name, read_json(folder / "panels" / name / "summary.json")
        tables = {table: read_csv(folder / "panels" / name / f"{table}.csv") for table in summary["tables"]}
        found.append(panel_section(name, title, summary, tables))
        if "estimates" in tables and len(main_rows(tables["estimates"])):
            estimates[title if title not in estimates else f"{title} ({name})"] = tables["estimates"]
            answers.append((f"In {title}, {answer(summary, tables['estimates'])}", verdict(tables["checks"])))
    for name, experiment in settings["experiments"].items():
        found.append(experiment_section(name, experiment, read_csv(folder / f"experiments/{name}.csv")))
    if settings["replicate"]:
        found.append(replication_section(settings["replicate"], read_csv(folder / "versus_published.csv")))
    if answers:
        texts = answers[0] if len(answers) == 1 else [sentence for sentence, _ in answers]
        blocks: list[Block] = [Text(texts[0], "lead"), *map(Text, texts[1:]), answer_figure(estimates)]
        return [Section("Regional designs for a national minimum wage", blocks, found[0].simulated, True), *found]
    first, *others = found
    shown = [first.blocks[0], next(block for block in first.blocks if isinstance(block, Figure))]
    rest = [block for block in first.blocks if all(block is not each for each in shown)]
    return [
        Section(first.title, shown, first.simulated, True),
        replace(first, title=f"{first.title}, in detail", blocks=rest),
        *others,
    ]
