"""The city part's sections of a study's report, from its stored results."""

from pathlib import Path
from typing import Any

from spatialmw.city.many.report.page import many_sections
from spatialmw.city.many.steps.results import gathered
from spatialmw.city.report.study import ZoneRecord, city_sections
from spatialmw.config.report import ReportSettings
from spatialmw.data.boundaries import read_outlines
from spatialmw.data.results import Results
from spatialmw.data.storage import read_csv, read_json, read_parquet
from spatialmw.report.document import Section


def sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    found = _zone_sections(folder, settings, report) if settings["zones"] else []
    if settings["many"]:
        published = read_csv(folder / "versus_published.csv") if settings["published"] else None
        found += many_sections(
            gathered(folder / "many"), settings["true_epsilon"], published, not settings["scenarios"]
        )
    return found


def _zone_sections(folder: Path, settings: dict[str, Any], report: ReportSettings) -> list[Section]:
    scenarios = {
        name: (zone, Results.load(folder / "scenarios" / name)) for name, zone in settings["scenarios"].items()
    }
    ids = {code for _, results in scenarios.values() for code in results.tables["locations"]["id"]}
    zones, outlines = {}, read_outlines(report.boundaries if ids else (), ids)
    for name in settings["zones"]:
        data, epsilon, fit = (
            read_json(folder / "zones" / name / f"{part}.json") for part in ("zone", "epsilon", "fit")
        )
        footprint = read_parquet(folder / "zones" / name / "footprint.parquet")
        zones[name] = ZoneRecord(data, epsilon, fit, footprint, outlines)
    truth = read_csv(folder / "versus_truth.csv") if settings["simulated"] else None
    return city_sections(zones, scenarios, truth, report.weekly_hours)
